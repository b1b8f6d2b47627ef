"""Departures and tows, from being ready until they are on the taxiways."""

import math
from collections.abc import Iterator
from dataclasses import replace

from taxigui.assignment.procedures import keeps_places
from taxigui.errors import InputError
from taxigui.model import Flight
from taxigui.operations.allocation import PATIENCE_S, Destination
from taxigui.operations.apron import Stay
from taxigui.operations.bookings import Booking
from taxigui.operations.control import FROZEN_S
from taxigui.operations.core.movers import Mover
from taxigui.operations.core.surface import Refusal
from taxigui.operations.field import Field
from taxigui.operations.ground import Obstacle
from taxigui.operations.routing import Nodes
from taxigui.operations.tower import booking_for
from taxigui.operations.trips import CLOSURE, HOLDOVER, METERED, SLOT, STAND, Trip
from taxigui.operations.ways import Way

_RETRY_S = 15.0
_FAR_S, _METERED_S = 120.0, 20.0  # it is not asked about less often
# One with a slot leaves so as to reach the runway this long after the slot opens, if it meets nobody.
_INTO_SLOT_S = 60.0
# A take-off ahead in the queue is taken to use this much of the holdover time.
_PER_TAKE_OFF_S = 130.0


class Departures:
    """Starts departures and tows: it waits for their aircraft, asks the control, and gives each a route."""

    def __init__(self, field: Field) -> None:
        self._field, self._airside, self._surface = field, field.airside, field.surface
        self._ground_s = field.airside.rules.min_ground_s
        self.asking: Trip | None = None  # the one that the control is being asked about

    def due(self, trip: Trip) -> None:
        """Make a flight ready at its drawn time, or once its aircraft has been here for its ground time."""
        trip.is_due = True
        self.turned_round(trip)

    def turned_round(self, trip: Trip) -> None:
        before, now_s = trip.before, self._surface.now_s
        if not trip.is_due or (before and before.in_block_s is None):
            return
        off_block_s = max(now_s, (before.in_block_s or 0.0) + self._ground_s) if before else now_s
        self._field.agenda.at(off_block_s + trip.pilot.off_block_wait_s, self._ready, trip)

    def ask_again(self) -> None:
        for trip in list(self._field.held.values()):
            self._try(trip)

    def make_way(self, trip: Trip) -> bool:
        """Give a departure its route before it is ready, so that an arrival can be ordered behind it."""
        if not trip.is_admitted:
            trip.flight = (
                replace(trip.flight, stand=trip.before.flight.last_stand) if trip.before else trip.flight
            )
            if not trip.flight.is_departure or isinstance(way := self._way(trip), Obstacle):
                return False
            self._admit(trip, way)
            trip.mover.expected_s = trip.planned.time
        return True

    def expected(self) -> Iterator[Booking]:
        """Yield the take-offs of those that have pushed back, each at the soonest that it could be."""
        for trip in self._field.outbound.values():
            if trip.mover.limit:
                yield self.take_off(trip).at(self._field.at_runway_s(trip))

    def take_off(self, trip: Trip) -> Booking:
        if trip.take_off is None or trip.take_off[0] is not trip.way:
            number = len(trip.way.hops) - 1
            trip.take_off = (
                trip.way,
                booking_for(self._field.tower.book, self._airside, trip.way, number, False),
            )
        return trip.take_off[1]

    def holdover(self, trip: Trip) -> Refusal | None:
        """Keep an aircraft on the de-icing pad until the queue is short enough for the fluid to last."""
        field, way, now_s = self._field, trip.way, self._surface.now_s
        ahead = sum(
            other is not trip and other.flight.runway == trip.flight.runway and other.is_past_pad
            for other in field.outbound.values()
        )
        left_s = way.hops[-1].to_s - way.hops[way.run.cleared].from_s
        opens_s = self._airside.scenario.end_window(trip.flight)[0]
        take_off_s = field.tower.book.opening(self.take_off(trip), max(now_s + left_s, opens_s)).time_s
        spare_s = self._airside.rules.realistic.holdover_s - left_s
        if take_off_s - now_s - left_s + ahead * _PER_TAKE_OFF_S > max(_RETRY_S, spare_s - _PER_TAKE_OFF_S):
            return Refusal(now_s + _RETRY_S, HOLDOVER)
        return None

    def _ready(self, trip: Trip) -> None:
        trip.ready_s = self._surface.now_s
        if trip.before and not trip.is_admitted:
            trip.flight = replace(trip.flight, stand=trip.before.flight.last_stand)
        self._field.held[trip.name] = trip
        self._try(trip)

    def _again(self, trip: Trip, time_s: float) -> None:
        if trip.retry_s == time_s and trip.name in self._field.held:
            self._try(trip)

    def _try(self, trip: Trip) -> None:
        field, now_s = self._field, self._surface.now_s
        field.apron.refresh(now_s)
        if not (obstacle := self._start(trip)):
            del field.held[trip.name]
            return
        if obstacle.until_s == math.inf:
            origin, goal = trip.flight.ends
            raise InputError(
                f"flight {trip.name}: by the time that it is ready, {obstacle.other or 'a closure'} has "
                f"closed the last way from {origin} to {goal}, and the event has no end"
            )
        trip.hold(now_s, obstacle.cause, obstacle.other)
        until_s = now_s + _RETRY_S if obstacle.until_s is None else obstacle.until_s
        trip.retry_s = min(now_s + _FAR_S, max(now_s + 1, until_s))
        field.agenda.at(trip.retry_s, self._again, trip, trip.retry_s)

    def _start(self, trip: Trip) -> Obstacle | None:
        field, now_s = self._field, self._surface.now_s
        is_unparked = self._airside.has_occupancy and not field.apron.stay_of(trip, trip.flight.stand)
        if is_unparked:
            flight = self._with_runway(trip)
            if obstacle := field.allocation.appear(trip, flight, field.given_route(flight)):
                return obstacle
        if trip.flight.is_departure:
            opens_s = self._airside.scenario.end_window(trip.flight)[0] + _INTO_SLOT_S
            if opens_s > now_s and (push_s := opens_s - self._field.routing.usual_s(trip.flight)) > now_s:
                return Obstacle(SLOT, "", push_s)
            if (push_s := self._push_s(trip)) > now_s:
                return Obstacle(METERED, "", min(push_s, now_s + _METERED_S))
        if not trip.is_admitted:
            if isinstance(way := self._tow(trip) if trip.flight.is_tow else self._way(trip), Obstacle):
                return way
            self._admit(trip, way)
        if trip.flight.is_departure and trip.ready_s is not None:
            field.control.released(trip.flight, now_s - trip.ready_s)
        trip.mover.ready_s, trip.mover.expected_s = now_s, 0.0
        self._surface.wake(trip.mover, now_s)
        if trip.flight.is_departure and (rank := field.control.rank(trip.flight)) is not None:
            trip.mover.rank, trip.mover.patience_s = rank, field.control.patience_s
            self._surface.promote(trip.mover)
        return None

    def _push_s(self, trip: Trip) -> float:
        """Ask the control when a departure pushes. One that is held misses its time a little."""
        control, now_s = self._field.control, self._surface.now_s
        if trip.told_s is None:
            self.asking = trip
            push_s, self.asking = control.push_s(trip.flight), None
            if control.compliance_s and (push_s > now_s or trip.is_metered):
                trip.is_metered = push_s > -math.inf
                error_s = control.compliance_s * self._field.deviate(trip.name, "compliance")
                if trip.is_metered and push_s <= now_s:
                    trip.told_s = max(push_s, now_s - _METERED_S) + error_s
                if trip.told_s is None:  # it cannot be early for a time that it has not been given
                    return push_s + min(0.0, max(-FROZEN_S, error_s))
                return trip.told_s
            return push_s
        return trip.told_s

    def _with_runway(self, trip: Trip) -> Flight:
        if (
            trip.flight.is_departure
            and (end := self._field.control.runway(trip.flight)) != trip.flight.runway
        ):
            advised = replace(trip.flight, runway=end)
            if keeps_places(advised, self._airside.conditions) and self._field.routing.route(advised):
                trip.flight = advised
        if not self._airside.conditions.events:
            return trip.flight
        there_s = self._surface.now_s + self._field.routing.usual_s(trip.flight)
        return self._field.runways.flight_at(trip.flight, there_s)

    def _way(self, trip: Trip) -> Way | Obstacle:
        """Find a departure's way. If a parked aircraft blocks it, try the way out that was kept free."""
        field, flight = self._field, self._with_runway(trip)
        way = self._way_by(trip, flight, field.given_route(flight))
        stay = field.apron.stay_of(trip, flight.stand)
        if not (isinstance(way, Obstacle) and way.cause == STAND and stay and stay.way_out):
            return way
        kept = replace(flight, runway=stay.way_out.flight.runway)
        if field.runways.flight_at(kept, self._surface.now_s + stay.way_out.free_s) is not kept:
            return way
        other = self._way_by(trip, kept, stay.way_out.nodes)
        return other if isinstance(other, Way) else way

    def _way_by(self, trip: Trip, flight: Flight, given: Nodes) -> Way | Obstacle:
        ground, now_s = self._field.ground, self._surface.now_s
        usual = ground.open_way(trip, flight, now_s, given=given)
        if isinstance(usual, Obstacle):
            return usual
        closure = self._field.runways.closing(flight.runway, now_s + usual.free_s)
        if closure and closure.event.start_s < now_s + usual.free_s:
            return Obstacle(CLOSURE, closure.name, closure.event.end_s - usual.free_s)
        if isinstance(way := ground.clear_way(trip, usual), Way):
            trip.flight, trip.has_given_route = flight, way.nodes == given
            trip.unimpeded_s = ground.usual_s(trip, flight, given) if given else usual.free_s
        return way

    def _tow(self, trip: Trip) -> Way | Obstacle:
        """Find a tow's way. It waits on its own stand for the other to be free, and in the end goes
        elsewhere.
        """
        field, now_s = self._field, self._surface.now_s
        assert trip.ready_s is not None
        if first := self._due_out_of_target(trip):
            return Obstacle(STAND, first.name)
        flights = [] if (stays := field.apron.at(trip.flight.to_stand)) else [trip.flight]
        obstacle = Obstacle(STAND, stays[0].trip.name if stays else "")
        is_late = self._airside.has_occupancy and now_s > trip.ready_s + PATIENCE_S
        if is_late:
            flights += field.allocation.others(trip, trip.flight)
        for flight in flights:
            found: Way | Stay | Obstacle
            found = way = field.ground.open_way(trip, flight, now_s, given=field.given_route(flight))
            if isinstance(way, Way):
                found = way = field.ground.clear_way(trip, way)
            if isinstance(way, Way) and self._airside.has_occupancy:
                found = field.allocation.stay_for(trip, way, Destination(flight, None, is_late))
            if isinstance(found, Obstacle):
                obstacle = found if flight is trip.flight else obstacle
                continue
            assert isinstance(way, Way)
            trip.flight, trip.unimpeded_s = flight, way.free_s
            if isinstance(found, Stay):
                field.allocation.promise(found)
            return way
        return obstacle

    def _due_out_of_target(self, tow: Trip) -> Trip | None:
        """Find a departure that is soon due out of a tow's target stand, and cannot be given another."""
        if not (self._airside.keeps_assignments and self._airside.has_occupancy):
            return None
        now_s, after = self._surface.now_s, tow.after
        until_s = after.planned.time if after else now_s + self._field.routing.usual_s(tow.flight)
        for trip in self._field.trips.values():
            flight = trip.planned
            is_there = flight.is_departure and not trip.before and flight.stand == tow.flight.to_stand
            if is_there and trip.ready_s is None and flight.time < until_s + self._ground_s * (not after):
                return trip
        return None

    def _admit(self, trip: Trip, way: Way) -> None:
        field = self._field
        trip.way, trip.mover, trip.is_admitted = way, Mover(trip.name, way.run), True
        trip.mover.stream = trip.flight.runway
        self._surface.admit(trip.mover)
        if way.pad:
            field.ground.bound_for_pad[way.nodes[way.pad]] += 1
        if trip.flight.is_departure:
            field.outbound[trip.name] = trip
