"""The aircraft on the move, and the zones in which the routes of two of them meet."""

from typing import Final

from taxigui.operations.core.cells import conflict
from taxigui.operations.core.runs import Run

NEVER: Final = 1e18
_FAR: Final = 1 << 30


class Hold:
    """Why an aircraft was not cleared on for a while: a cause, and the flight that it waited for, if any."""

    def __init__(self, hop: int, since_s: float, cause: str, other: str) -> None:
        self.hop = hop
        self.since_s = since_s
        self.cause = cause
        self.other = other


class Mover:
    """An aircraft on the taxiways, with its clearance and its zones.

    `limit` is its first cell that is not cleared, and `passed` the first that it may still be in.
    """

    def __init__(self, name: str, run: Run) -> None:
        self.name = name
        self.run = run
        self.limit = 0
        self.passed = 0
        self.sides: list[Side] = []
        self.holds: list[Hold] = []
        self.watchers: list[Mover] = []
        self.blocker: Mover | None = None
        self.held_since_s = NEVER
        self.ready_s = 0.0  # it does not start before this
        self.expected_s = 0.0  # nor, as far as anybody can tell, go on before this
        self.look_ahead_s = 0.0  # when it next looks for a long block
        self.stream = ""  # those of one stream are queueing for the same thing
        self.rank = -1.0  # if given, its place in that queue
        self.patience_s = 0.0  # how long it waits for one that has an earlier place
        self.turn = 0  # which of its entries on the agenda counts
        self.is_active = False
        self.trial = 0  # how far it gets in a trial of the order
        self.trial_number = 0
        self.trial_goal = 0
        self.trial_side: Side | None = None

    def is_cleared_to_end(self) -> bool:
        return self.limit == len(self.run.cells)

    def eta_s(self, cell: int, now_s: float) -> float:
        """Estimate when it would get to a cell that it is not yet cleared into, if nothing more held it."""
        run = self.run
        start_s = max(now_s, max(self.expected_s, run.at_limit_s() if run.cleared else now_s))
        if self.is_cleared_to_end():
            return start_s
        return start_s + run.cuts_s[max(cell, self.limit)] - run.hops[run.cleared].from_s


class Side:
    """One aircraft's part of a zone: its cells from `first`, each with the other's that it conflicts with.

    Whoever `leads` has the whole zone before the other. It has entered once it is cleared into it.
    """

    def __init__(self, mover: Mover, first: int, lows: list[int], highs: list[int]) -> None:
        self.mover = mover
        self.first = first
        self.last = first + len(highs) - 1
        self.lows = lows
        self.highs = highs
        self.leads = False
        self.is_live = True
        self.is_pinned = False  # the other will be parked in its way
        self.swap_number = 0
        self.other: Side = self

    def has_entered(self) -> bool:
        return self.is_pinned or self.mover.limit > self.first

    def awaited(self, start: int, stop: int) -> int:
        """The other's last cell that conflicts with any of these."""
        found = -1
        for cell in range(max(start, self.first), min(stop, self.last + 1)):
            found = max(found, self.highs[cell - self.first])
        return found

    def is_opposed(self) -> bool:
        return self.highs[0] > self.highs[-1]


def zones_between(new: Mover, old: Mover) -> list[Side]:
    """Find each stretch ahead where two aircraft could be too close, as the new one's side of that zone."""
    found: list[Side] = []
    reach_m = new.run.outline.reach_m(old.run.outline)
    first, lows, highs = 0, list[int](), list[int]()
    for own in new.run.groups:
        if own.last < new.passed:
            continue
        near = [
            group for group in old.run.groups if group.last >= old.passed and own.is_within(group, reach_m)
        ]
        if not near:
            continue
        for cell in own.cells:
            low, high = _FAR, -1
            for group in near:
                if cell.index >= new.passed and cell.is_within(group, reach_m):
                    for other in group.cells:
                        if (
                            other.index >= old.passed
                            and cell.is_within(other, reach_m)
                            and conflict(cell, other)
                        ):
                            low, high = min(low, other.index), other.index
            if high < 0:
                continue
            if highs and (cell.index > first + len(highs) or low > highs[-1] + 1 or high < lows[-1] - 1):
                found.append(_zone(Side(new, first, lows, highs), old))
                lows, highs = [], []
            if not highs:
                first = cell.index
            lows.append(low)
            highs.append(high)
    if highs:
        found.append(_zone(Side(new, first, lows, highs), old))
    return found


def _zone(side: Side, old: Mover) -> Side:
    first, last = min(side.lows), max(side.highs)
    lows, highs = [_FAR] * (last - first + 1), [-1] * (last - first + 1)
    for k in range(len(side.highs)):
        for other in range(side.lows[k] - first, side.highs[k] - first + 1):
            lows[other], highs[other] = min(lows[other], side.first + k), side.first + k
    side.other = Side(old, first, lows, highs)
    side.other.other = side
    side.is_pinned, side.other.is_pinned = _is_pinned(side), _is_pinned(side.other)
    return side


def _is_pinned(side: Side) -> bool:
    run, theirs = side.mover.run, side.other.mover.run
    parked = theirs.parked
    if parked is not None and side.other.last == len(theirs.cells) - 1:
        for index in range(side.other.lows[-1], side.other.highs[-1] + 1):
            if conflict(parked, run.cells[index]):
                return True
    return False
