"""One simulated day: flights appear when they are ready, and are moved until all have finished."""

import math
from collections.abc import Iterator, Mapping

from taxigui.errors import InputError
from taxigui.model import Flight
from taxigui.model.times import clock
from taxigui.model.visits import visits
from taxigui.operations.airside import Airside
from taxigui.operations.allocation import PATIENCE_S
from taxigui.operations.approach import SEQUENCED_S
from taxigui.operations.control import Control
from taxigui.operations.core.movers import Mover
from taxigui.operations.core.surface import Refusal, Surface
from taxigui.operations.departures import Departures
from taxigui.operations.draws import Pilot
from taxigui.operations.field import Field
from taxigui.operations.landings import Landings
from taxigui.operations.picture import Picture
from taxigui.operations.routing import Routing
from taxigui.operations.trips import CLOSURE, STAND, Operated, Trip

_STALLED_S = 3600.0
_RETRY_S = 10.0
_LOOK_S = 30.0
_MOST_NAMED = 8


class GridlockError(InputError):
    """Aircraft that can never finish. That is a defect of the simulator, or an airport with no way out."""


class Day:
    """Runs one draw under one control, and passes messages between the taxiways and the controllers."""

    def __init__(
        self, airside: Airside, routing: Routing, pilots: Mapping[str, Pilot], control: Control, luck: str
    ) -> None:
        self._airside, self._control = airside, control
        separation_s = float(airside.limits.buffered().separation_s)
        self._surface = Surface(
            len(airside.number), separation_s, airside.window_s, self._ask, self._granted, self._blocked
        )
        self._field = field = Field(airside, routing, self._surface, control, luck)
        self._departures = Departures(field)
        self._landings = Landings(field, self._departures)
        self._finished: list[Operated] = []
        field.trips = {
            flight.id: self._trip(flight, pilots[flight.id]) for flight in airside.scenario.flights
        }
        for visit in visits(airside.scenario.flights) if airside.has_occupancy else ():
            if visit.arrival and visit.departure:
                before, after = field.trips[visit.arrival.id], field.trips[visit.departure.id]
                before.after, after.before = after, before
        control.begin(Picture(field, self._departures, self._landings.approach))

    def run(self) -> Iterator[Operated]:
        """Run the day, and yield each flight once it is cleared to its end."""
        field, surface, agenda = self._field, self._surface, self._field.agenda
        trips = list(field.trips.values())
        for trip in trips:
            if trip.flight.is_arrival:
                agenda.at(trip.due_s - SEQUENCED_S, self._landings.join, trip, trip.due_s)
            else:
                agenda.at(trip.due_s, self._departures.due, trip)
        surface.now_s = min((trip.due_s for trip in trips), default=0.0) - SEQUENCED_S
        if self._control.review_s < math.inf:
            agenda.at(surface.now_s // self._control.review_s * self._control.review_s, self._review)
        left, last_s = len(trips), self._last_reason_to_wait_s()
        del trips
        while left:
            agenda.step()
            if self._finished:
                left -= len(self._finished)
                yield from self._finished
                self._finished.clear()
            elif surface.now_s > max(last_s, surface.moved_s) + _STALLED_S + self._airside.rules.min_ground_s:
                raise GridlockError(self._gridlock())

    def _trip(self, flight: Flight, pilot: Pilot) -> Trip:
        due_s = max(0.0, flight.time + pilot.late_s, flight.earliest or 0.0)
        is_early = due_s < self._airside.rules.window(flight)[0]
        return Trip(flight, pilot, due_s, due_s if is_early else None)

    def _review(self) -> None:
        self._field.apron.refresh(self._surface.now_s)
        self._control.review()
        self._departures.ask_again()
        every_s = self._control.review_s
        self._field.agenda.at((self._surface.now_s // every_s + 1) * every_s, self._review)

    def _ask(self, mover: Mover, leave_s: float) -> Refusal | None:
        trip, now_s = self._field.trips[mover.name], self._surface.now_s
        way, number = trip.way, mover.run.cleared
        hop, lands = way.hops[number], way.course.lands and number == 0
        half_s = self._airside.window_s / 2
        for closure in way.shape.shut.get(number, ()):
            event = closure.event
            if event.start_s < leave_s + hop.to_s - hop.from_s + half_s and leave_s - half_s < event.end_s:
                return Refusal(
                    min(now_s + _LOOK_S, now_s + event.end_s + half_s - leave_s), CLOSURE, closure.name
                )
        if lands:
            return self._landings.ask(trip)
        if trip.awaited and number >= trip.gate and trip.awaited.until_s > leave_s - half_s:
            return Refusal(now_s + _RETRY_S, STAND, trip.awaited.name)
        if way.pad and hop.first_node == way.pad and (refusal := self._departures.holdover(trip)):
            return refusal
        return self._field.tower.ask(trip, now_s) if self._needs_tower(trip, number) else None

    def _needs_tower(self, trip: Trip, number: int) -> bool:
        return number in trip.way.shape.stretches or (
            trip.way.course.departs and number == len(trip.way.hops) - 1
        )

    def _granted(self, mover: Mover) -> None:
        field, now_s = self._field, self._surface.now_s
        trip, number = field.trips[mover.name], mover.run.cleared - 1
        way, hop = trip.way, trip.way.hops[number]
        if way.course.lands and number == 0:
            self._landings.cleared()
            if trip.awaited:
                field.agenda.at(now_s + _LOOK_S, self._watch_stand, trip, None)
        elif self._needs_tower(trip, number):
            field.tower.cleared(
                trip, now_s, [field.trips[each.name] for each in mover.watchers if each.is_active]
            )
        if number == 0 and not way.course.lands:
            self._left_stand(trip, hop.leave_s)
        if way.pad and hop.first_node == way.pad:
            field.ground.bound_for_pad[way.nodes[way.pad]] -= 1
        elif way.pad and hop.last_node == way.pad:
            mover.expected_s = mover.run.at_limit_s() + way.deicing_s
        if mover.is_cleared_to_end():
            self._finish(trip)

    def _left_stand(self, trip: Trip, time_s: float) -> None:
        if stay := self._field.apron.stay_of(trip, trip.flight.stand):
            stay.until_s, stay.way_out = time_s, None
        if trip.way.shape.stops_at_release:
            trip.mover.expected_s = time_s + trip.way.usual_s - trip.way.usual_taxi_s

    def _finish(self, trip: Trip) -> None:
        field, run = self._field, trip.way.run
        field.outbound.pop(trip.name, None)
        self._finished.append(operated := trip.operated())
        if self._airside.has_occupancy:
            field.apron.passed(run.trail, run.end_s())
            field.apron.moved(trip.flight)
        if not trip.flight.is_departure:
            trip.in_block_s = operated.end_s
            if trip.after:
                self._departures.turned_round(trip.after)
            elif stay := field.apron.stay_of(trip, trip.flight.last_stand):
                stay.until_s = operated.end_s + self._airside.rules.min_ground_s
        field.agenda.at(run.end_s() + _STALLED_S / 6, trip.forget)

    def _blocked(self, mover: Mover) -> None:
        self._field.apron.refresh(self._surface.now_s)
        self._field.ground.detour(self._field.trips[mover.name])

    def _watch_stand(self, trip: Trip, since_s: float | None) -> None:
        """Give an arrival another stand once it has waited long for its own, or is in somebody's way."""
        field, now_s = self._field, self._surface.now_s
        if not trip.awaited or trip.awaited.until_s <= now_s or trip.in_block_s is not None:
            return
        mover = trip.mover
        if since_s is None and mover.held_since_s <= now_s and trip.waits_for_stand():
            since_s = mover.held_since_s
        if since_s is not None and (now_s > since_s + PATIENCE_S - _LOOK_S or mover.watchers):
            field.apron.refresh(now_s)
            if not field.allocation.move_on(trip):
                field.agenda.at(now_s + _LOOK_S, self._watch_stand, trip, since_s)
            return
        field.agenda.at(now_s + _LOOK_S / 2, self._watch_stand, trip, since_s)

    def _last_reason_to_wait_s(self) -> float:
        scenario = self._airside.scenario
        ends = [event.until_s or event.start_s for event in scenario.events]
        slots = [scenario.end_window(flight)[0] for flight in scenario.flights]
        return max([0.0, *ends, *slots, *(trip.due_s for trip in self._field.trips.values())])

    def _gridlock(self) -> str:
        field, stuck = self._field, []
        for mover in sorted(self._surface.movers, key=lambda each: each.held_since_s):
            way, hold = field.trips[mover.name].way, mover.holds[-1] if mover.holds else None
            node = way.nodes[way.hops[min(mover.run.cleared, len(way.hops) - 1)].first_node]
            stuck.append(
                f"{mover.name} at node {node}" + (f", for {hold.other or hold.cause}" if hold else "")
            )
        for trip in (*field.held.values(), *field.inbound.values()):
            place = "in the air" if trip.flight.is_arrival else f"at stand {trip.flight.stand}"
            stuck.append(
                f"{trip.name} {place}"
                + (f", for {trip.held[-1][2] or trip.held[-1][1]}" if trip.held else "")
            )
        more = f"; and {len(stuck) - _MOST_NAMED} more" if len(stuck) > _MOST_NAMED else ""
        since = clock(max(0.0, self._surface.moved_s))
        return (
            f"gridlock: nothing has moved since {since}. These wait: {'; '.join(stuck[:_MOST_NAMED])}{more}"
        )
