"""This package turns the permitted moves into a graph, and finds each flight's unimpeded route over it."""

from collections import deque

from taxigui.model import Event, Network, Rules, Scenario
from taxigui.model.conditions import Conditions
from taxigui.routes.arcs import Arc
from taxigui.routes.graph import RouteMap
from taxigui.routes.realistic import RealisticRoutes

__all__ = ["Arc", "RealisticRoutes", "RouteMap", "route_map", "routes_of"]


_recent: deque[RouteMap] = deque(maxlen=2)


def route_map(network: Network, rules: Rules, events: tuple[Event, ...] = ()) -> RouteMap:
    """Return the route map for the rules' profile. A plain `RouteMap` is always classic.

    The last ones are kept, so that measuring a plan does not repeat the searches of its solve.
    """
    for routes in tuple(_recent):
        if routes.network is network and routes.rules == rules and routes.conditions.events == events:
            return routes
    routes = (RealisticRoutes if rules.is_realistic else RouteMap)(
        network, rules, Conditions(network, rules, events)
    )
    _recent.appendleft(routes)
    return routes


def routes_of(scenario: Scenario) -> RouteMap:
    """Return the scenario's route map.

    It knows standard routes, weather and de-icing. It ignores closures, which count as delay.
    """
    return route_map(scenario.network, scenario.rules, tuple(scenario.events))
