"""The approach controller, who times each landing, and leaves gaps for waiting departures."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from taxigui.operations.bookings import LANDING, TAKE_OFF, Booking, Opening
from taxigui.operations.tower import Tower
from taxigui.operations.trips import Trip

# The order and the spacing are settled this long before touchdown, some 8 NM out.
SEQUENCED_S = 210.0
# The landing is cleared, and its exit taken, this long before.
CLEARED_S = 12.0
# A gap is made for a departure that would be able to go no more than this after the arrival could land.
_WORTH_A_GAP_S = 10.0
# A queue this long earns a second take-off in a gap, if that can follow the first within this time.
_LONG_QUEUE, _QUICK_SECOND_S = 6, 65.0


@dataclass(eq=False)
class Slot:
    """An arrival's place in the landing sequence.

    `gap_s` is how long after the landing ahead it is spaced, if that was to let a departure out.
    """

    trip: Trip
    booking: Booking
    from_s: float
    gap_s: float = 0.0


class Approach:
    """Sequences arrivals onto each runway, and spaces them for departures.

    `departures` gives those on their way to the runways, each booked for when it could be there.
    """

    def __init__(self, tower: Tower, reaction_s: float, departures: Callable[[], Iterable[Booking]]) -> None:
        self._tower, self._book, self._reaction_s, self._departures = (
            tower,
            tower.book,
            reaction_s,
            departures,
        )
        self._stacks: dict[str, deque[Slot]] = defaultdict(deque)
        self.slots: list[Slot] = []

    def join(self, trip: Trip, booking: Booking, from_s: float) -> None:
        """Add an arrival that could land from this time. Its booking assumes the usual exit."""
        self._stacks[trip.flight.runway].append(Slot(trip, booking, from_s))

    def waiting(self) -> Iterator[Slot]:
        return (slot for stack in self._stacks.values() for slot in stack)

    def take_waiting(self) -> list[Slot]:
        slots = list(self.waiting())
        self._stacks.clear()
        return slots

    def sequence(self, now_s: float) -> float | None:
        """Give times to those that can land soon enough. Returns when to look again, if any is left."""
        again_s = None
        while heads := [stack[0] for stack in self._stacks.values() if stack]:
            openings = [(self._opening(slot, now_s), slot) for slot in heads]
            opening, slot = min(openings, key=lambda pair: (pair[0].time_s, pair[1].from_s))
            if opening.time_s > now_s + SEQUENCED_S + 1:
                for each, waiting in openings:
                    waiting.trip.hold(now_s, each.cause or LANDING, each.other)
                again_s = opening.time_s - SEQUENCED_S
                break
            self._stacks[slot.trip.flight.runway].popleft()
            self._give(slot, opening, now_s)
        return again_s

    def remove(self, slot: Slot) -> None:
        self.slots.remove(slot)
        self._tower.landings.remove(slot.booking)

    def respace(self) -> None:
        """Move back those that a cleared take-off or landing has left too little room."""
        ahead: list[Booking] = []
        last = {each.use.end: each for each in self._book.firm if each.use and not each.use.departs}
        for slot in self.slots:
            booking, end = slot.booking, slot.trip.flight.runway
            from_s = max(booking.time_s, last[end].time_s + slot.gap_s) if end in last else booking.time_s
            opening = self._book.opening(booking, from_s, ahead)
            if opening.time_s > booking.time_s + 0.2:
                if not slot.trip.held:
                    slot.trip.hold(booking.time_s, opening.cause or LANDING, opening.other)
                booking.time_s = opening.time_s
            ahead.append(booking)
            last[end] = booking

    def _opening(self, slot: Slot, now_s: float, gaps: Iterable[Booking] = ()) -> Opening:
        ahead = self._ahead(slot)
        from_s = max(slot.from_s, now_s + CLEARED_S, ahead.time_s if ahead else 0.0)
        intended = [*self._tower.landings, *self._tower.intended_crossings(now_s), *gaps]
        return self._book.opening(slot.booking, from_s, intended, slot.trip.pilot.margin_s)

    def _ahead(self, slot: Slot) -> Booking | None:
        """The last landing on its runway."""
        for booking in reversed((*self._book.firm, *self._tower.landings)):
            if booking.kind == LANDING and booking.use and booking.use.end == slot.trip.flight.runway:
                return booking
        return None

    def _give(self, slot: Slot, opening: Opening, now_s: float) -> None:
        ahead = self._ahead(slot)
        if gaps := self._take_offs_before(slot, opening.time_s, ahead, now_s):
            opening = self._opening(slot, now_s, gaps)
            if opening.cause == TAKE_OFF and ahead:
                slot.gap_s = opening.time_s - ahead.time_s - self._reaction_s
        if opening.cause:
            slot.trip.hold(now_s, opening.cause, opening.other)
        slot.booking = slot.booking.at(opening.time_s)
        self.slots.append(slot)
        self.slots.sort(key=lambda each: each.booking.time_s)
        self._tower.landings.append(slot.booking)

    def _take_offs_before(
        self, slot: Slot, time_s: float, ahead: Booking | None, now_s: float
    ) -> list[Booking]:
        """Choose the departures to let out before this landing, each with its expected time and a margin."""
        book, after_s = self._book, ahead.time_s if ahead else now_s
        queue = sorted(
            (b for b in self._departures() if book.depend(b, slot.booking)), key=lambda b: b.time_s
        )
        served = [*self._tower.landings, *self._tower.intended_crossings(now_s)]
        found: list[Booking] = []
        for place, booking in enumerate(queue):
            if booking.time_s > time_s + _WORTH_A_GAP_S:
                break
            expected = booking.at(book.opening(booking, booking.time_s, served, self._reaction_s).time_s)
            served.append(expected)
            if expected.time_s <= after_s:
                continue
            late = expected.at(expected.time_s + self._reaction_s)
            fits = late.time_s < time_s and book.opening(slot.booking, time_s, [late]).time_s <= time_s
            if not fits and not _is_worth_a_gap(late, found, time_s, queue[place:]):
                break
            found.append(late)
        return found


def _is_worth_a_gap(take_off: Booking, found: list[Booking], landing_s: float, queue: list[Booking]) -> bool:
    """Whether a landing is put back for this take-off too: one from each runway, or two from a long queue."""
    if not found:
        return take_off.time_s <= landing_s + _WORTH_A_GAP_S + _QUICK_SECOND_S
    if take_off.time_s > found[0].time_s + _QUICK_SECOND_S:
        return False
    ahead = sum(each.runway == take_off.runway for each in found)
    return not ahead or (ahead == 1 and sum(each.time_s < landing_s for each in queue) >= _LONG_QUEUE)
