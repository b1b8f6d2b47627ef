"""What a control can see: the present, the schedule, and the estimates that a tower has."""

from collections.abc import Iterator

from taxigui.model import Flight
from taxigui.operations.approach import Approach
from taxigui.operations.departures import Departures
from taxigui.operations.field import Field


class Picture:
    def __init__(self, field: Field, departures: Departures, approach: Approach) -> None:
        self._field, self._departures, self._approach = field, departures, approach
        self.scenario = field.airside.scenario

    @property
    def now_s(self) -> float:
        return self._field.surface.now_s

    def held(self) -> Iterator[tuple[Flight, float]]:
        """The departures that are at their stands with no leave to push, each with when it was ready."""
        for trip in self._field.held.values():
            if trip.flight.is_departure and trip.ready_s is not None:
                yield trip.flight, trip.ready_s

    def outbound(self) -> Iterator[tuple[Flight, float]]:
        """Those that have leave to push but not to take off, each with the soonest that it could roll."""
        for trip in self._field.outbound.values():
            if trip.ready_s is not None and trip.name not in self._field.held:
                yield trip.flight, self._field.at_runway_s(trip)
