"""Finds a few good routes besides a flight's cheapest, by the via-arc method with limited sharing.

A via route is the cheapest way to some arc, and then the cheapest way on. Taken in order of cost, one is kept
if enough of it is on none of those before.
"""

import heapq
import math
from collections.abc import Iterator, Mapping

from taxigui.routes.graph import RouteMap
from taxigui.routes.ways import ENDS, Move, Ways

_MOST_EXCESS_S, _LEAST_NEW_S = 45.0, 30.0


def alternatives(routes: RouteMap, ways: Ways, starts: Mapping[int, Move]) -> Iterator[list[int]]:
    """Yield the alternative routes as arcs, cheapest first. The errand must have no gates and no pads."""
    used: set[int] = set()
    for route in _via_routes(routes, ways, starts):
        new_s = sum(routes.arcs[arc].least_s for arc in route if arc not in used)
        if not used:
            used.update(route)
        elif new_s > _LEAST_NEW_S and not _repeats_a_node(routes, route):
            used.update(route)
            yield route


def _repeats_a_node(routes: RouteMap, route: list[int]) -> bool:
    return len({routes.arcs[route[0]].source, *(routes.arcs[arc].target for arc in route)}) <= len(route)


def _via_routes(routes: RouteMap, ways: Ways, starts: Mapping[int, Move]) -> Iterator[list[int]]:
    """Yield each via route once, by Dijkstra's algorithm on the cost above the cheapest route's."""
    costs, came_by = ways.costs, dict[int, int]()
    queue = sorted((costs[arc] + sum(move), arc, ENDS) for arc, move in starts.items())
    most = queue[0][0] + _MOST_EXCESS_S if queue else math.inf
    while queue and queue[0][0] < most:
        cost, arc, before = heapq.heappop(queue)
        if arc in came_by:
            continue
        back, onward = [before], ways.route(arc)
        while back[-1] != ENDS:
            back.append(came_by[back[-1]])
        yield back[-2::-1] + onward
        for arc in onward:  # these all have this via route
            if arc in came_by:
                break
            came_by[arc], before = before, arc
            so_far = cost - costs[arc] + routes.arcs[arc].least_s
            for after, turn in zip(routes.successors[arc], routes.turns[arc], strict=True):
                heapq.heappush(queue, (so_far + sum(turn) + costs[after], after, arc))
