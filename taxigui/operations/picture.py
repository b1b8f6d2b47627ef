"""What a control can see: the present, the schedule, and the estimates that a tower has."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from taxigui.model import DEPARTURE, Flight
from taxigui.model.airlines import airline_of
from taxigui.operations.approach import Approach
from taxigui.operations.departures import Departures
from taxigui.operations.field import Field
from taxigui.operations.outlook import Outlook
from taxigui.operations.routing import Nodes
from taxigui.operations.trips import METERED, Trip
from taxigui.separation import RunwayMoment

# An estimate's error is largest this long ahead, and falls to a fifth of that as the time comes.
ESTIMATED_S = 1800.0
_LAST_ERROR = 0.2
_WIDEST = 3.0


class Picture:
    """A control's view of the airport. It hides every drawn time that has not yet come."""

    def __init__(self, field: Field, departures: Departures, approach: Approach) -> None:
        self._field, self._departures, self._approach = field, departures, approach
        self.scenario, self.gaps = field.airside.scenario, field.airside.gaps
        self._gaps_s: dict[tuple[int, int], float | None] = {}
        self._usual: dict[Flight, tuple[float, RunwayMoment] | None] = {}

    @property
    def now_s(self) -> float:
        return self._field.surface.now_s

    def held(self) -> Iterator[tuple[Flight, float]]:
        """The departures that wait for nothing but leave to push, each with when it was ready."""
        for trip in self._field.held.values():
            is_free = trip is self._departures.asking or (trip.held and trip.held[-1][1] == METERED)
            if is_free and trip.ready_s is not None:
                yield trip.flight, trip.ready_s

    def outbound(self) -> Iterator[tuple[Flight, float]]:
        """The departures that have leave to push but not to take off, each with the soonest that it could
        roll.
        """
        for trip in self._field.outbound.values():
            if trip.ready_s is not None and trip.name not in self._field.held:
                yield trip.flight, self._field.at_runway_s(trip)

    def last_take_offs(self) -> list[tuple[RunwayMoment, float]]:
        """The take-offs that were cleared in the last minutes, each with the start of its roll."""
        return [
            (each.use, each.time_s) for each in self._field.tower.book.firm if each.use and each.use.departs
        ]

    def gap_s(self, leader: RunwayMoment, follower: RunwayMoment) -> float | None:
        key = id(leader), id(follower)  # equal uses are one object, which `gaps` keeps
        if key not in self._gaps_s:
            is_near = self.gaps.may_depend(leader.end, follower.end)
            self._gaps_s[key] = self.gaps.gap_s(leader, follower) if is_near else None
        return self._gaps_s[key]

    def other_runways(self, flight: Flight) -> list[str]:
        """The ends in use that a departure could be advised to take instead."""
        planned, runways = self._field.trips[flight.id].planned, self._field.runways
        in_use = runways.in_use(DEPARTURE, self.now_s)
        return [end for end in in_use if end != flight.runway and runways.would_do(planned, end)]

    def is_ready(self, flight: Flight) -> bool:
        return self._field.trips[flight.id].ready_s is not None

    def usual_route(self, flight: Flight) -> Nodes:
        return self._field.routing.route(flight)

    def outlook(self, issued: Mapping[Flight, tuple[float, Nodes]]) -> Outlook:
        return Outlook(self._field, self._approach, issued)

    def lost_s(self, end: str) -> float:
        """What a queue at this runway has lately lost with each take-off, beyond the rules' gaps."""
        return self._field.tower.lost_s(end)

    def lost_spread_s(self, end: str) -> float:
        """How much that loss has varied from one take-off to the next, as a standard deviation."""
        return self._field.tower.lost_spread_s(end)

    def usual(self, flight: Flight) -> tuple[float, RunwayMoment] | None:
        """A departure's time from off-block to its roll, by the usual route and pace; and that roll."""
        if flight not in self._usual:
            routing = self._field.routing
            nodes = routing.route(flight)
            self._usual[flight] = (routing.usual_s(flight), self.gaps.use(flight, nodes)) if nodes else None
        return self._usual[flight]

    def stand_wanted_s(self, flight: Flight) -> float:
        """When an arrival that is on approach or on the ground could be at this departure's stand."""
        field, times_s = self._field, [math.inf]
        if not field.airside.has_occupancy:
            return math.inf
        for slot in (*self._approach.slots, *self._approach.waiting()):
            if slot.trip.flight.stand == flight.stand:
                times_s.append(
                    max(slot.from_s, slot.booking.time_s) + field.routing.usual_s(slot.trip.flight)
                )
        for stay in field.apron.at(flight.stand):
            trip = stay.trip
            if trip.awaited and trip.in_block_s is None:
                times_s.append(trip.mover.eta_s(len(trip.way.run.cells), self.now_s))
        if any(trip.flight.to_stand == flight.stand for trip in field.held.values()):
            times_s.append(self.now_s)
        return min(times_s)

    def estimates(self, error_s: float) -> Iterator[tuple[Flight, float]]:
        """The departures that are expected to be ready within half an hour, each with when.

        That is the drawn time with an error, whose standard deviation is `error_s` half an hour ahead. If
        that is infinite, it is the schedule's time, for as long as that is still to come.
        """
        field, now_s, rules = self._field, self.now_s, self.scenario.rules
        for trip in field.trips.values():
            flight, before = trip.flight, trip.before
            if trip.ready_s is not None or not flight.is_departure:
                continue
            if before and before.in_block_s is None:
                continue
            turned_s = (before.in_block_s or 0.0) + rules.min_ground_s if before else 0.0
            if error_s == math.inf:
                wait_s, _ = rules.operations.wait(True, airline_of(flight))
                time_s = max(trip.planned.time, turned_s) + wait_s
            else:
                time_s = self._blurred(trip, max(trip.due_s, turned_s) + trip.pilot.off_block_wait_s, error_s)
            if now_s <= time_s <= now_s + ESTIMATED_S:
                yield replace(flight, stand=before.flight.last_stand) if before else flight, time_s

    def _blurred(self, trip: Trip, time_s: float, error_s: float) -> float:
        ahead_s = time_s - self.now_s
        if ahead_s > ESTIMATED_S + _WIDEST * error_s:
            return math.inf
        share = _LAST_ERROR + (1 - _LAST_ERROR) * min(1.0, max(0.0, ahead_s) / ESTIMATED_S)
        deviate = max(-_WIDEST, min(_WIDEST, self._field.deviate(trip.name, "estimate")))
        return max(self.now_s, time_s + deviate * error_s * share)
