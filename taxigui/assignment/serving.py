"""Tests whether a stand serves a flight by a route that a plan may take, given the day's events."""

from dataclasses import replace
from functools import cache, partial

from taxigui.assignment.procedures import keeps_places
from taxigui.model import Flight
from taxigui.model.conditions import Conditions
from taxigui.routes import route_map
from taxigui.routes.detours import closed_arcs, way_round

_TAXI_S = 1800.0  # a closure that begins this long after its window may still catch a flight


class Serving:
    """Tests stands by searching for real routes.

    Taxi times alone do not tell: they let a route pass a node twice, and know of no pad or procedure.
    """

    def __init__(self, conditions: Conditions) -> None:
        self._routes = route_map(conditions.network, conditions.rules, conditions.events)
        self._closed = cache(partial(closed_arcs, self._routes))
        self._closed_during = cache(self._find_closed_during)

    def serves(self, flight: Flight, stand: str, *, may_wait: bool = False) -> bool:
        """Return whether a route joins this stand to the flight's runway, round the closures of its time.

        If it `may_wait`, closures that end do not count.
        """
        if not keeps_places(flight := replace(flight, stand=stand), self._routes.conditions):
            return False
        closed = self._closed_during(*self._routes.rules.window(flight), may_wait)
        return bool(way_round(self._routes, flight, closed))

    def is_cut_off(self, flight: Flight, stand: str) -> bool:
        """Return whether procedures bar the flight from some links, and it has no route by this stand."""
        flight = replace(flight, stand=stand)
        return bool(self._routes.conditions.bars(flight)) and not self._routes.has_route(flight)

    def _find_closed_during(self, earliest: float, latest: float, may_wait: bool) -> frozenset[int]:
        met = {
            self._closed(closure)
            for closure in self._routes.conditions.closures
            if closure.event.start_s < latest + _TAXI_S and earliest < closure.event.end_s
            if not (may_wait and closure.event.until_s)
        }
        return frozenset[int]().union(*met)
