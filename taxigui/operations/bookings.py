"""The runways' book: who has each for a take-off, a landing or a crossing, and when another can."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from taxigui.motion.rolls import FLARE_S
from taxigui.operations.airside import Airside
from taxigui.operations.trips import CLOSURE
from taxigui.separation import RunwayMoment

TAKE_OFF, LANDING, CROSSING = "take-off", "landing", "crossing"
_IN_HAND_S = 0.1
# A controller lets nobody cross so close ahead of a landing.
_BEFORE_LANDING_S = 10.0
_AROUND_CLOSURE_S = 10.0
_AFTER_CROSSING_S = FLARE_S + _BEFORE_LANDING_S + 1


class Passage(NamedTuple):
    """A stay in a runway's protected area, timed from its booking. `nodes` begin with the hold line's."""

    runway: str
    start_s: float
    end_s: float
    nodes: tuple[str, ...]


@dataclass(slots=True, eq=False)
class Booking:
    """A reservation of runways for one take-off, landing or crossing.

    `time_s` is the start of its roll, its touchdown, or when a crossing moves off.
    """

    flight: str
    use: RunwayMoment | None
    passages: tuple[Passage, ...]
    time_s: float = 0.0
    runway: str = ""  # that of its roll
    # Sets of runways, as bits: that of its roll, those whose rolls may depend on that, and its passages'.
    rolled: int = 0
    affected: int = 0
    crossed: int = 0

    @property
    def kind(self) -> str:
        return CROSSING if self.use is None else TAKE_OFF if self.use.departs else LANDING

    @property
    def end_s(self) -> float:
        return self.time_s + max((passage.end_s for passage in self.passages), default=0.0)

    def at(self, time_s: float) -> "Booking":
        return Booking(
            self.flight,
            self.use,
            self.passages,
            time_s,
            self.runway,
            self.rolled,
            self.affected,
            self.crossed,
        )


class Opening(NamedTuple):
    """A time that is free, and what last stood in the way."""

    time_s: float
    cause: str = ""
    other: str = ""


class RunwayBook:
    """Holds the runways' reservations, and finds the first free time for a new one.

    `firm` bookings are cleared and cannot change. The tower and the approach keep those that are only
    intended.
    """

    def __init__(self, airside: Airside) -> None:
        self._gaps, self._runway_of = airside.gaps, airside.network.runway_of
        self._closures = [closure for closure in airside.conditions.closures if closure.stopped]
        self._after_s = airside.crossing_after_s
        rules = airside.limits.buffered()
        tables = (rules.departure_wake_s, rules.arrival_wake_s)
        longest_s = max(seconds for table in tables for row in table.values() for seconds in row.values())
        self._kept_s = max(300.0, 1.5 * longest_s + 60, rules.realistic.same_fix_s) + airside.limits.buffer_s
        self.firm: list[Booking] = []
        self._bits = {runway.id: 1 << k for k, runway in enumerate(airside.network.runways)}
        ends = {end: self._bits[runway.id] for end, runway in self._runway_of.items()}
        self._affected = {
            end: sum({bit for other, bit in ends.items() if self._gaps.may_depend(end, other)})
            for end in ends
        }

    def booking(self, flight: str, use: RunwayMoment | None, passages: Iterable[Passage]) -> Booking:
        booking = Booking(flight, use, tuple(passages), 0.0, self._runway_of[use.end].id if use else "")
        for passage in booking.passages:
            booking.crossed |= self._bits[passage.runway]
        if use:
            booking.rolled, booking.affected = self._bits[booking.runway], self._affected[use.end]
        return booking

    def add(self, booking: Booking, now_s: float) -> None:
        self.firm = [each for each in self.firm if each.end_s + self._kept_s > now_s]
        self.firm.append(booking)

    def opening(
        self, new: Booking, from_s: float, intended: Sequence[Booking] = (), margin_s: float = 0.0
    ) -> Opening:
        """Find the first time from then that suits all bookings. Each wait behind one has a margin more."""
        spans = sorted(self._spans(new, from_s - margin_s, (*self.firm, *intended)))
        found = Opening(from_s)
        for begins_s, ends_s, cause, other in spans:
            ends_s += _IN_HAND_S + (margin_s if new.kind != LANDING or cause == LANDING else 0.0)
            if begins_s - _IN_HAND_S < found.time_s < ends_s - 1e-6:
                found = Opening(ends_s, cause, other)
        return found

    def depend(self, one: Booking, other: Booking) -> bool:
        is_near = one.rolled & (other.affected | other.crossed) or one.crossed & other.rolled
        return bool(is_near) and any(self._between(one, other))

    def _spans(
        self, new: Booking, from_s: float, bookings: Iterable[Booking]
    ) -> Iterator[tuple[float, float, str, str]]:
        """Yield the intervals that a new booking cannot have, each with its cause."""
        rolled, near = new.rolled, new.affected | new.crossed
        for old in bookings:
            if (old.rolled & near or old.crossed & rolled) and old.flight != new.flight:
                if old.use is None and old.end_s + _AFTER_CROSSING_S < from_s:
                    continue
                for before_s, after_s in self._between(old, new):
                    if old.time_s + after_s + _IN_HAND_S > from_s:
                        yield old.time_s - before_s, old.time_s + after_s, old.kind, old.flight
        for closure in self._closures:
            if new.use and new.runway in closure.stopped and closure.event.end_s + 60 > from_s:
                begins_s = closure.event.start_s - new.use.roll.seconds - _AROUND_CLOSURE_S
                yield begins_s, closure.event.end_s + _AROUND_CLOSURE_S, CLOSURE, closure.name

    def _between(self, old: Booking, new: Booking) -> Iterator[tuple[float, float]]:
        """How long before the old booking, or else after it, the new one must be."""
        gaps = self._gaps
        if old.use and new.use and old.rolled & new.affected:
            before_s, after_s = gaps.gap_s(new.use, old.use), gaps.gap_s(old.use, new.use)
            if before_s is not None or after_s is not None:
                yield max(1.0, before_s or 0.0), max(1.0, after_s or 0.0)
        for passage in new.passages:
            if old.use and passage.runway == old.runway:
                ahead_s, behind_s = self._around(old.use, passage, new)
                yield passage.end_s + ahead_s, behind_s - passage.start_s
        for passage in old.passages:
            if new.use and passage.runway == new.runway:
                ahead_s, behind_s = self._around(new.use, passage, old)
                yield behind_s - passage.start_s, passage.end_s + ahead_s

    def _around(self, use: RunwayMoment, passage: Passage, owner: Booking) -> tuple[float, float]:
        """How long before the roll the passage must be over, and how long after it may begin."""
        ahead_s = 0.0 if use.departs else FLARE_S + _BEFORE_LANDING_S * (owner.runway != passage.runway)
        return ahead_s, self._after_s(use, passage.nodes)
