"""Whether a stand really serves a flight: by a route that a plan may take, on the day's events."""

from dataclasses import replace
from functools import cache, partial

from taxigui.model import Flight
from taxigui.model.conditions import Conditions
from taxigui.routes import route_map
from taxigui.routes.detours import closed_arcs, way_round

_TAXI_S = 1800.0  # a closure that begins this long after its window may still catch a flight


class Serving:
    """Taxi times alone do not tell: they let a route pass a node twice, and know of no pad."""

    def __init__(self, conditions: Conditions) -> None:
        self._routes = route_map(conditions.network, conditions.rules, conditions.events)
        self._closed = cache(partial(closed_arcs, self._routes))

    def serves(self, flight: Flight, stand: str, *, may_wait: bool = False) -> bool:
        """With the flight's runway, and round the closures of its time. It `may_wait` for those that end."""
        earliest, latest = self._routes.rules.window(flight)
        met = (
            self._closed(closure)
            for closure in self._routes.conditions.closures
            if closure.event.start_s < latest + _TAXI_S and earliest < closure.event.end_s
            if not (may_wait and closure.event.until_s)
        )
        return bool(way_round(self._routes, replace(flight, stand=stand), frozenset[int]().union(*met)))
