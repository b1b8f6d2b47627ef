"""The tower: who takes off or crosses next. It intends a time for each, and clears it as it must move."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from taxigui.operations.airside import Airside
from taxigui.operations.bookings import CROSSING, TAKE_OFF, Booking, Opening, Passage, RunwayBook
from taxigui.operations.core.order import outranks
from taxigui.operations.core.surface import Refusal
from taxigui.operations.trips import SLOT, Trip
from taxigui.operations.ways import Way

_ASK_EVERY_S = 6.0
_SAME_S = 0.25
# A request that is not renewed within this time has lapsed.
_LAPSES_S = _ASK_EVERY_S + 1
# A departure goes ahead of an earlier one at another entry if it can go this much sooner, but not for ever.
_SOONER_S, _TAKE_OFF_PATIENCE_S = 15.0, 180.0
# Take-offs stop for a crossing once it would have waited this long, or when so many wait.
_CROSSING_PATIENCE_S, _CROSSING_GROUP = 110.0, 3
# One more joins a crossing if it holds the runway no more than this much longer.
_JOINING_S = 20.0
# So many may cross nose to tail, each about this long after the last.
_MOST_IN_TRAIL, _IN_TRAIL_S = 4, 25.0
_IN_HAND_S = 2.0
_QUEUE_HOPS, _MOST_LOST_S, _LEARNING = 12, 120.0, 0.06


@dataclass(slots=True)
class _Request:
    """An aircraft at a hold line, with the time that is intended for it, if any."""

    trip: Trip
    since_s: float
    asked_s: float = 0.0
    intended: Booking | None = None
    follows: int = 0  # how many have just crossed ahead of it, nose to tail


def booking_for(book: RunwayBook, airside: Airside, way: Way, number: int, is_exact: bool = True) -> Booking:
    """Make the runway booking for a proposed hop. If not `is_exact`, it goes by the free run alone."""
    hop, course = way.hops[number], way.course
    lands, takes_off = course.lands and number == 0, course.departs and hop is way.hops[-1]
    moment_s = -course.roll.seconds if lands else hop.to_s if takes_off else hop.from_s
    offset_s, passages = hop.leave_s - hop.from_s, []
    for runway, first, last, nose_m, tail_m in way.shape.stretches.get(number, ()):
        enters_s, leaves_s = way.time_at_s(nose_m), way.time_at_s(tail_m)
        if is_exact:
            enters_s = way.run.reaches_s(nose_m, enters_s, number, True) - offset_s
            leaves_s = way.run.reaches_s(min(tail_m, hop.to_m), leaves_s, number, False) - offset_s
        if nose_m <= 0 and not course.lands:  # it begins too near for the path to tell
            enters_s = (
                way.run.node_times[course.pushed] - airside.window_s if first >= course.pushed > 0 else 0.0
            )
        start_s = max(0.0, min(enters_s, way.run.node_times[first]))
        end_s = min(way.run.node_times[-1], max(leaves_s, way.run.node_times[last]))
        nodes = way.nodes[first : last + 1]
        passages.append(Passage(runway, float(start_s - moment_s), float(end_s - moment_s), nodes))
    use = airside.gaps.use(way.flight, way.nodes) if lands or takes_off else None
    return book.booking(way.flight.id, use, passages).at(offset_s + moment_s)


class Tower:
    """Clears take-offs and runway crossings.

    `landings` are the times intended for arrivals on approach, which the approach controller keeps.
    """

    def __init__(self, airside: Airside) -> None:
        self._airside, self.book = airside, RunwayBook(airside)
        self.landings: list[Booking] = []
        self._requests: dict[str, _Request] = {}
        self._offered: Booking | None = None
        self._reaction_s = airside.rules.realistic.reaction_s
        self._lost_s: dict[str, float] = {}
        self._lost_variance: dict[str, float] = {}
        self._reacting: dict[str, float] = {}

    def ask(self, trip: Trip, now_s: float) -> Refusal | None:
        """Decide on an aircraft's proposed take-off or crossing. None means that it may go."""
        booking = booking_for(self.book, self._airside, trip.way, trip.way.run.cleared)
        request = self._requests.setdefault(trip.name, _Request(trip, now_s))
        request.asked_s, self._offered = now_s, booking
        others = [r for r in self._requests.values() if r is not request and now_s - r.asked_s < _LAPSES_S]
        if booking.kind == TAKE_OFF:
            opening, is_intended = self._take_off(request, booking, others)
        else:
            opening, is_intended = self._crossing(request, booking, others)
        if (wait_s := opening.time_s - booking.time_s) <= 0:
            request.intended = None  # should it fail to go, it holds nobody back
            return None
        request.intended = self._padded(trip, booking).at(opening.time_s) if is_intended else None
        return Refusal(now_s + min(_ASK_EVERY_S, max(_SAME_S, wait_s)), opening.cause, opening.other)

    def cleared(self, trip: Trip, now_s: float, behind: Iterable[Trip]) -> None:
        """Book the take-off or crossing that was just allowed. `behind` were waiting for that aircraft to
        move.
        """
        assert self._offered and self._offered.flight == trip.name
        request = self._requests.pop(trip.name)
        if self._offered.kind == TAKE_OFF:
            self._note_loss(self._offered, request.trip)
        elif request.follows + 1 < _MOST_IN_TRAIL:
            self._keep_open(self._offered, behind, request.follows + 1, now_s)
        self.book.add(self._offered, now_s)
        self._reacting.pop(trip.name, None)

    def _keep_open(self, crossing: Booking, behind: Iterable[Trip], follows: int, now_s: float) -> None:
        """Hold the take-offs for the next in line at the same crossing, which has yet to move up and ask."""
        for trip in behind:
            stretches, number = trip.way.shape.stretches, trip.way.run.cleared
            lines = (trip.way.nodes[s.first] for k in range(number, number + 4) for s in stretches.get(k, ()))
            if trip.name not in self._requests and next(lines, "") == crossing.passages[0].nodes[0]:
                intended = self.book.booking(trip.name, None, crossing.passages).at(
                    crossing.time_s + _IN_TRAIL_S
                )
                self._requests[trip.name] = _Request(trip, now_s, now_s + _IN_TRAIL_S, intended, follows)

    def lost_s(self, end: str) -> float:
        """What each take-off from a queue has lately lost to reaction, line-up, crossings and landings."""
        return self._lost_s.get(end, self._reaction_s)

    def lost_spread_s(self, end: str) -> float:
        """The standard deviation of those losses."""
        return math.sqrt(self._lost_variance.get(end, 0.0))

    def _note_loss(self, booking: Booking, trip: Trip) -> None:
        assert booking.use
        gaps, hops, end = self._airside.gaps, trip.way.hops, booking.use.end
        free_s = max(
            (
                each.time_s + gap_s
                for each in self.book.firm
                if each.use and each.use.departs and (gap_s := gaps.gap_s(each.use, booking.use)) is not None
            ),
            default=-math.inf,
        )
        # It could have been there by then if it had not queued over its last few hops.
        back = max(0, len(hops) - _QUEUE_HOPS)
        back = max(back, max((k for k, hop in enumerate(hops) if hop.stop_s), default=0))
        if hops[back].leave_s + hops[-1].to_s - hops[back].from_s < free_s:
            surprise_s = min(booking.time_s - free_s, _MOST_LOST_S) - self.lost_s(end)
            variance = self._lost_variance.get(end, 0.0)
            self._lost_s[end] = self.lost_s(end) + _LEARNING * surprise_s
            self._lost_variance[end] = variance + _LEARNING * (surprise_s**2 - variance)

    def intended_crossings(self, now_s: float) -> Iterator[Booking]:
        for request in self._requests.values():
            if request.intended and request.intended.kind == CROSSING and now_s - request.asked_s < _LAPSES_S:
                yield request.intended

    def is_waiting_for(self, landing: Booking, now_s: float) -> bool:
        """Whether a departure is at the hold line of the runway that this landing is about to use."""
        return any(
            request.intended
            and request.intended.rolled & landing.rolled
            and now_s - request.asked_s < _LAPSES_S
            for request in self._requests.values()
        )

    def _take_off(self, request: _Request, booking: Booking, others: list[_Request]) -> tuple[Opening, bool]:
        trip, book = request.trip, self.book
        opens_s = self._airside.scenario.end_window(trip.flight)[0]
        from_s = max(booking.time_s, opens_s)
        binding = [
            *self.landings,
            *(r.intended for r in others if r.intended and r.intended.kind == CROSSING),
        ]
        if (reacts_s := self._reacting.get(trip.name)) is not None:
            # It has its clearance, so only what is firm can stop it now.
            opening = book.opening(booking, max(from_s, reacts_s))
            if opening.time_s < reacts_s + self._reaction_s:
                return opening if opening.cause else _still_held(trip, opening.time_s), True
            del self._reacting[trip.name]
        ahead = [r for r in others if r.intended and r.intended.kind == TAKE_OFF and _is_ahead(r, request)]
        opening = book.opening(booking, from_s, binding)
        if ahead:
            binding += [r.intended for r in ahead if r.intended and not _may_pass(r, request, opening.time_s)]
            opening = book.opening(booking, from_s, binding)
        if opening.time_s > booking.time_s:
            return opening if opening.cause else Opening(opening.time_s, SLOT), True
        if request.since_s < request.asked_s and trip.pilot.margin_s:
            self._reacting[trip.name] = booking.time_s + trip.pilot.margin_s
            return _still_held(trip, self._reacting[trip.name]), True
        return opening, True

    def _crossing(self, request: _Request, booking: Booking, others: list[_Request]) -> tuple[Opening, bool]:
        book = self.book
        cleared = [r.intended for r in others if r.intended and r.trip.name in self._reacting]
        binding = [*self.landings, *cleared]
        opening = book.opening(booking, booking.time_s, binding)
        take_offs = [r.intended for r in others if r.intended and r.intended.kind == TAKE_OFF]
        behind = book.opening(booking, booking.time_s, [*binding, *take_offs])
        if behind.time_s <= opening.time_s + _SAME_S:
            # It delays nobody who is waiting now. Whether the next take-off waits for it depends on its turn.
            return opening, self._is_due(request, booking.at(opening.time_s), others)
        if self._is_due(request, booking.at(opening.time_s), others):
            return opening, True
        return behind, False

    def _is_due(self, request: _Request, booking: Booking, others: list[_Request]) -> bool:
        """Whether take-offs should wait for this crossing."""
        has_waited = booking.time_s - request.since_s > _CROSSING_PATIENCE_S
        if has_waited or request.follows or request.trip.mover.watchers:
            return True
        runways = {passage.runway for passage in booking.passages}
        crossings = [
            each
            for each in (*self.book.firm, *(r.intended for r in others if r.intended))
            if each.kind == CROSSING and any(passage.runway in runways for passage in each.passages)
        ]
        if any(
            each.time_s - _JOINING_S <= booking.time_s and booking.end_s <= each.end_s + _JOINING_S
            for each in crossings
        ):
            return True
        waiting = sum(not runways.isdisjoint(_crosses(r.trip)) for r in others)
        return waiting + 1 >= _CROSSING_GROUP

    def _padded(self, trip: Trip, booking: Booking) -> Booking:
        """Lengthen a crossing's booking, to keep room for the aircraft that waits behind it."""
        if booking.kind != CROSSING:
            return booking
        more_s = _IN_HAND_S + _JOINING_S * bool(trip.mover.watchers)
        return self.book.booking(
            booking.flight, None, (p._replace(end_s=p.end_s + more_s) for p in booking.passages)
        )


def _still_held(trip: Trip, until_s: float) -> Opening:
    """Hold a departure for its pilot's reaction, under the cause of the wait that came before."""
    last = trip.mover.holds[-1] if trip.mover.holds else None
    return Opening(until_s, last.cause, last.other) if last else Opening(until_s, TAKE_OFF)


def _crosses(trip: Trip) -> list[str]:
    number = trip.way.run.cleared
    is_take_off = trip.flight.is_departure and number == len(trip.way.hops) - 1
    return [] if is_take_off else [stretch.runway for stretch in trip.way.shape.stretches.get(number, ())]


def _is_ahead(one: _Request, other: _Request) -> bool:
    if outranks(other.trip.mover, one.trip.mover):
        return False
    return outranks(one.trip.mover, other.trip.mover) or one.since_s < other.since_s


def _may_pass(ahead: _Request, request: _Request, time_s: float) -> bool:
    assert ahead.intended
    is_patient = ahead.intended.time_s - ahead.since_s < _TAKE_OFF_PATIENCE_S
    mover = request.trip.mover
    sooner_s = _SOONER_S + mover.patience_s * outranks(ahead.trip.mover, mover)
    return is_patient and time_s + sooner_s < ahead.intended.time_s
