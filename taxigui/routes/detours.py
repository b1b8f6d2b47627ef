"""Finds the arcs that a closure bars, and a flight's way round them."""

import math

from taxigui.model import Flight
from taxigui.model.conditions import Closure
from taxigui.motion.closed import barred_swings
from taxigui.routes.graph import RouteMap
from taxigui.routes.realistic import RealisticRoutes


def closed_arcs(routes: RouteMap, closure: Closure) -> frozenset[int]:
    """Return the arcs of the closure's links, and of the pushbacks that can end on it."""
    swings = barred_swings(routes.ground, closure) if isinstance(routes, RealisticRoutes) else {}
    steps = (*closure.steps, *swings)
    return frozenset(routes.arc_between[step] for step in steps if step in routes.arc_between)


def way_round(routes: RouteMap, flight: Flight, closed: frozenset[int]) -> list[int]:
    """Return the arcs of the flight's cheapest route that avoids the `closed` arcs.

    Return none if it has no route, or if that one would pass a node twice.
    """
    ways, starts = routes.ways(flight, closed), routes.starts(flight)
    cost, first = min(
        ((ways.costs[arc] + sum(move), arc) for arc, move in starts.items()), default=(math.inf, 0)
    )
    route = ways.route(first) if cost < math.inf else []
    nodes = {node for arc in route for node in (routes.arcs[arc].source, routes.arcs[arc].target)}
    return route if len(nodes) > len(route) else []
