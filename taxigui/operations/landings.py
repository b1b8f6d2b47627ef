"""Arrivals, from joining the approach until they have their exit and their stand."""

import math
from typing import NamedTuple

from taxigui.errors import InputError
from taxigui.model import Flight
from taxigui.operations.allocation import Destination
from taxigui.operations.approach import CLEARED_S, SEQUENCED_S, Approach, Slot
from taxigui.operations.apron import Stay
from taxigui.operations.bookings import Booking
from taxigui.operations.core.movers import Mover
from taxigui.operations.core.surface import TRAFFIC, Refusal
from taxigui.operations.departures import Departures
from taxigui.operations.field import Field
from taxigui.operations.ground import Obstacle
from taxigui.operations.tower import booking_for
from taxigui.operations.trips import CLOSURE, METERED, STAND, Trip
from taxigui.operations.ways import Way

# What speed control on final approach can still add.
_SLOWER_S = (0.0, 6.0, 12.0, 20.0, 30.0)
_GO_AROUND_S = 420.0
_HOLDING_S = 240.0  # once round a holding pattern
_MOST_EXITS = 5


class _Option(NamedTuple):
    way: Way
    stay: Stay | None
    unimpeded_s: float


class Landings:
    """Lands arrivals: it sequences each, and finds it an exit, a route and a stand."""

    def __init__(self, field: Field, departures: Departures) -> None:
        self._field, self._airside, self._surface = field, field.airside, field.surface
        self._departures, self._book = departures, field.tower.book
        reaction_s = field.airside.rules.realistic.reaction_s
        self.approach = Approach(field.tower, reaction_s, departures.expected)
        self._sequence_s = math.inf
        self._offered: Booking | None = None
        self._slot: Slot | None = None

    def join(self, trip: Trip, from_s: float) -> None:
        """Put an arrival that could land from this time into its runway's sequence."""
        field, now_s = self._field, self._surface.now_s
        field.inbound[trip.name] = trip
        trip.ready_s = trip.due_s
        asked_s = min(field.control.landing_s(trip.flight), self._airside.rules.window(trip.planned)[1])
        if asked_s > from_s:
            trip.hold(now_s, METERED)
            from_s = asked_s
        trip.flight = field.runways.flight_at(trip.flight, from_s)
        shape = self._airside.shape(drawn := trip.as_drawn(trip.flight), field.routing.route(trip.flight))
        way = Way(self._airside, drawn, trip.pilot, shape)
        self.approach.join(trip, booking_for(self._book, self._airside, way, 0, False), from_s)
        self._sequence()

    def ask(self, trip: Trip) -> Refusal | None:
        """Check the landing that is being tried against the runways' book. Uncleared take-offs give way to
        it.
        """
        assert self._slot
        self._offered = booking = booking_for(self._book, self._airside, trip.way, 0)
        sooner = [s.booking for s in self.approach.slots if s.booking.time_s < self._slot.booking.time_s]
        opening = self._book.opening(booking, booking.time_s, sooner)
        return Refusal(opening.time_s, opening.cause, opening.other) if opening.cause else None

    def cleared(self) -> None:
        assert self._offered and self._slot
        self._book.add(self._offered, self._surface.now_s)

    def _sequence(self, planned_s: float | None = None) -> None:
        now_s, agenda = self._surface.now_s, self._field.agenda
        if planned_s is not None and planned_s != self._sequence_s:
            return
        known = set(self.approach.slots)
        again_s = self.approach.sequence(now_s)
        for slot in self.approach.slots:
            if slot not in known:
                agenda.at(slot.booking.time_s - CLEARED_S, self._land, slot)
        if again_s == math.inf:
            self._divert()
        elif again_s is not None:
            self._sequence_s = max(again_s, now_s + 1)
            agenda.at(self._sequence_s, self._sequence, self._sequence_s)

    def _divert(self) -> None:
        """Send to another runway the arrivals whose own is closed for good."""
        now_s = self._surface.now_s
        for slot in self.approach.take_waiting():
            trip = slot.trip
            other = self._field.runways.flight_at(trip.flight, max(slot.from_s, now_s) + 2 * SEQUENCED_S)
            if other is trip.flight:
                raise InputError(
                    f"flight {trip.name}: by its turn to land, its last runway is closed for good"
                )
            trip.flight = other
            self._field.agenda.at(now_s, self.join, trip, max(slot.from_s, now_s + SEQUENCED_S))

    def _land(self, slot: Slot) -> None:
        field, trip, now_s = self._field, slot.trip, self._surface.now_s
        if (time_s := slot.booking.time_s - CLEARED_S) > now_s + 1e-6:
            field.agenda.at(time_s, self._land, slot)
            return
        field.apron.refresh(now_s)
        self._slot = slot
        obstacle = self._to_a_stand(trip, max(slot.booking.time_s, now_s + CLEARED_S))
        self.approach.remove(slot)
        if obstacle is None:
            del field.inbound[trip.name]
            field.apron.landed(trip.planned)
            self.approach.respace()
            return
        if obstacle.until_s == math.inf:
            raise InputError(
                f"flight {trip.name}: by its turn to land, {obstacle.other or 'a closure'} has closed the "
                f"last way from runway {trip.flight.runway} to a stand, and the event has no end"
            )
        trip.hold(slot.booking.time_s, obstacle.cause, obstacle.other)
        # With no stand or no way to one it would have been told to hold, and never have begun its approach.
        goes_round = obstacle.cause == TRAFFIC
        trip.go_arounds += goes_round
        again_s = now_s + (_GO_AROUND_S if goes_round else _HOLDING_S)
        again_s = max(again_s, obstacle.until_s or again_s)
        field.agenda.at(max(now_s + 1, again_s - SEQUENCED_S), self.join, trip, again_s)

    def _to_a_stand(self, trip: Trip, time_s: float) -> Obstacle | None:
        field, first = self._field, None
        for goal in field.allocation.destinations(trip, trip.flight):
            obstacle = self._by_an_exit(trip, goal, time_s)
            if obstacle is None or (obstacle.cause == TRAFFIC and not goal.awaited):
                return obstacle
            is_brief = obstacle.cause == CLOSURE and (obstacle.until_s or 0) < time_s + SEQUENCED_S
            if is_brief and not first:
                return obstacle
            if first is None or first.until_s == math.inf:
                first = obstacle if obstacle.cause != TRAFFIC else obstacle._replace(cause=STAND)
        stays = field.apron.at(trip.flight.stand)
        return Obstacle(STAND, stays[0].name) if stays else first

    def _by_an_exit(self, trip: Trip, goal: Destination, time_s: float) -> Obstacle | None:
        """Try to land by the exit that the pilot would take, or else by another; failing that, a little
        later.
        """
        if goal.awaited and (leaver := goal.awaited.leaver) and not self._departures.make_way(leaver):
            return Obstacle(STAND, leaver.name)
        obstacle, options = Obstacle(CLOSURE, "", math.inf), list[_Option]()
        for first in self._exits(trip, goal.flight):
            option = self._option(trip, goal, first, time_s)
            if isinstance(option, Obstacle):
                obstacle = option if obstacle.until_s == math.inf else obstacle
                if option.cause == STAND and not options:
                    break  # the trouble is at the stand, whatever the exit
            elif self._touch_down(trip, goal, option, time_s, _SLOWER_S[:1]):
                return None
            else:
                options.append(option)
        if any(self._touch_down(trip, goal, option, time_s, _SLOWER_S[1:]) for option in options):
            return None
        return Obstacle(TRAFFIC, "") if options else obstacle

    def _exits(self, trip: Trip, flight: Flight) -> list[int]:
        assert self._slot
        is_hurried = self._field.tower.is_waiting_for(self._slot.booking, self._surface.now_s)
        return self._field.routing.exits(flight, trip.pilot.exit, is_hurried)[:_MOST_EXITS]

    def _option(self, trip: Trip, goal: Destination, first: int, time_s: float) -> _Option | Obstacle:
        field, (flight, awaited, _) = self._field, goal
        given = field.given_route(flight)
        given = given if given and self._airside.routes.arc_between[given[0], given[1]] == first else ()
        usual = field.ground.open_way(trip, flight, time_s, first, given)
        if isinstance(usual, Obstacle):
            return usual
        if isinstance(way := field.ground.clear_way(trip, usual, awaited), Obstacle):
            return way
        if awaited and not field.allocation.gate(way, awaited):
            return Obstacle(STAND, awaited.name)
        stay = field.allocation.stay_for(trip, way, goal) if self._airside.has_occupancy else None
        if isinstance(stay, Obstacle):
            return stay
        return _Option(way, stay, field.ground.usual_s(trip, flight, given) if given else usual.free_s)

    def _touch_down(
        self, trip: Trip, goal: Destination, option: _Option, time_s: float, shifts_s: tuple[float, ...]
    ) -> bool:
        field, before, way, awaited = self._field, trip.flight, option.way, goal.awaited
        trip.flight, trip.way, trip.mover, trip.awaited = goal.flight, way, Mover(trip.name, way.run), awaited
        trip.unimpeded_s = option.unimpeded_s
        if awaited:
            trip.gate = field.allocation.gate(way, awaited)
            way.hops[trip.gate].needs_permission = True
        if option.stay:
            field.allocation.promise(option.stay)
        self._surface.admit(trip.mover)
        for shift_s in shifts_s:
            if self._surface.start_at(trip.mover, time_s + shift_s + way.course.roll.seconds):
                trip.is_admitted = True
                if awaited and awaited.leaver:
                    trip.stand_holders.add(awaited.leaver.name)
                if shift_s and not trip.held:
                    trip.hold(time_s, TRAFFIC)
                return True
        self._surface.remove(trip.mover)
        trip.flight, trip.awaited = before, None
        if option.stay:
            field.apron.stays.remove(option.stay)
        return False
