"""Which runway a flight gets when the flow has changed since its time, or its own is closed."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from taxigui.assignment.procedures import keeps_places
from taxigui.assignment.spacing import Spacing
from taxigui.assignment.usage import far_sides
from taxigui.model import Flight
from taxigui.model.conditions import Closure
from taxigui.operations.airside import Airside

# It waits for a closed runway rather than take another, if that opens within this time.
_WORTH_WAITING_S = 600.0
# Nobody is sent to a runway so soon before it closes for good, since there may be a queue.
_LAST_CALL_S = 900.0
_WRONG_SIDE = 0.9  # as `far_sides` counts: a course more than some 27° off the runways' line, the other way


class RunwayChoice:
    """Chooses a flight's runway under the flow and the closures of the moment."""

    def __init__(self, airside: Airside) -> None:
        self._airside, self._conditions = airside, airside.conditions
        self._closures = [closure for closure in airside.conditions.closures if closure.stopped]
        self._usual_ends = cache(self._find_usual_ends)
        self._spacing = Spacing(airside.network, airside.rules)

    def flight_at(self, flight: Flight, time_s: float) -> Flight:
        """Give the flight with the runway that it should use for a take-off or landing at that time."""
        if (
            flight.is_tow
            or self._airside.keeps_assignments
            or not (self._closures or self._conditions.changes_flow)
        ):
            return flight
        start_s = time_s - self._airside.routes.least(flight)[1] * flight.is_departure
        flow = self._conditions.flow_at(flight.kind, start_s)
        ends = flow or self._usual_ends(flight.kind)
        is_kept = flow == self._conditions.flow_at(flight.kind, flight.time) or flight.runway in ends
        closure = self.closing(flight.runway, time_s)
        if is_kept and not closure:
            return flight
        others = list(self._open(flight, ends, time_s))
        if not others and closure and closure.event.end_s == math.inf:
            others = list(self._open(flight, tuple(self._airside.network.end), time_s))
        return min(others, key=lambda other: self._airside.routes.least(other)[0], default=flight)

    def would_do(self, flight: Flight, end: str) -> bool:
        """Whether a departure could be moved to this end to save time, with no loss that is not counted.

        The runway must be as long as it needs, and not on the wrong side of the airport for its destination.
        A flight with a fix or a given route keeps its runway.
        """
        airside, other = self._airside, replace(flight, runway=end)
        if flight.fix or airside.conditions.via(flight) or not keeps_places(other, airside.conditions):
            return end == flight.runway
        if self._spacing.shortfall_m(other) > self._spacing.shortfall_m(flight):
            return False
        bearing_deg = math.nan if flight.bearing_deg is None else flight.bearing_deg
        own, new = far_sides(airside.network, (flight.runway, end), np.array([bearing_deg]))[:, 0]
        return bool(new <= max(own, _WRONG_SIDE))

    def in_use(self, kind: str, time_s: float) -> list[str]:
        ends = self._conditions.flow_at(kind, time_s) or self._usual_ends(kind)
        return [end for end in ends if not self.closing(end, time_s + _WORTH_WAITING_S)]

    def closing(self, end: str, time_s: float) -> Closure | None:
        runway = self._airside.network.runway_of[end].id
        for closure in self._closures:
            event = closure.event
            from_s = event.start_s - (_LAST_CALL_S if event.until_s is None else 0.0)
            if runway in closure.stopped and from_s <= time_s < event.end_s - _WORTH_WAITING_S:
                return closure
        return None

    def _find_usual_ends(self, kind: str) -> tuple[str, ...]:
        flow_at, flights = self._conditions.flow_at, self._airside.scenario.flights
        return tuple(sorted({f.runway for f in flights if f.kind == kind and not flow_at(kind, f.time)}))

    def _open(self, flight: Flight, ends: tuple[str, ...], time_s: float) -> Iterator[Flight]:
        network = self._airside.network
        for end in ends:
            has_access = network.end[end].entries if flight.is_departure else network.end[end].exits
            if has_access and end not in network.closed_ends and not self.closing(end, time_s):
                other = replace(flight, runway=end)
                if keeps_places(other, self._conditions) and self._airside.routes.least(other)[0] < math.inf:
                    yield other
