"""A simulated flight's waits, as a person would tell them: a creeping queue is one wait, not twenty."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from taxigui.operations.bookings import CROSSING, LANDING, TAKE_OFF
from taxigui.operations.trips import Operated, Wait

RUNWAY = "runway"
NOTICED_S = 10.0
# Holds are one wait if it rolls no longer than this between them; the second, if they are for one aircraft.
_CREEP_S, _FOLLOWING_S = 30.0, 150.0


@dataclass(frozen=True)
class WaitingSpell:
    """Holds with one kind of cause, with little or no rolling between them."""

    holds: tuple[Wait, ...]

    @property
    def start_s(self) -> float:
        return self.holds[0].start_s

    @property
    def seconds(self) -> float:
        return sum(hold.seconds for hold in self.holds)

    @property
    def cause(self) -> str:
        """Take-offs, landings and crossings all count as `RUNWAY`."""
        return _kind(self.holds[0])

    @property
    def places(self) -> list[str]:
        return list(dict.fromkeys(hold.node for hold in self.holds))

    def awaited(self, most: int) -> list[Wait]:
        """List the first hold for each of the flights that it waited longest for, in order of time."""
        lost, first = Counter[str](), dict[str, Wait]()
        for hold in self.holds:
            if hold.other:
                lost[hold.other] += round(1000 * hold.seconds)
                first.setdefault(hold.other, hold)
        return sorted(first[other] for other, _ in lost.most_common(most))


def spells(operated: Operated) -> list[WaitingSpell]:
    """Merge a flight's waits into spells.

    Those before it starts, at the stand or in the air, are kept apart from those on the way.
    """
    before = [wait for wait in operated.waits if is_before_start(operated, wait)]
    return [*_merged(before), *_merged(operated.waits[len(before) :])]


def is_before_start(operated: Operated, wait: Wait) -> bool:
    return wait.start_s < operated.movement.start_s


def _merged(waits: Iterable[Wait]) -> list[WaitingSpell]:
    groups: list[list[Wait]] = []
    for wait in waits:
        if groups and _continues(groups[-1][-1], wait):
            groups[-1].append(wait)
        else:
            groups.append([wait])
    return [WaitingSpell(tuple(group)) for group in groups]


def _continues(last: Wait, wait: Wait) -> bool:
    rolled_s = wait.start_s - last.start_s - last.seconds
    return _kind(last) == _kind(wait) and rolled_s <= (_FOLLOWING_S if last.other == wait.other else _CREEP_S)


def _kind(wait: Wait) -> str:
    return RUNWAY if wait.cause in (TAKE_OFF, LANDING, CROSSING) else wait.cause
