"""Who goes first in each zone. The order always lets everybody finish, so there can be no gridlock.

A new aircraft comes last everywhere, which blocks nobody. It gets ahead in a zone that the other has not yet
entered only if a trial shows that everybody could still finish.
"""

from typing import Final

from taxigui.operations.core.movers import Mover, Side

_MOST_REPAIRS: Final = 12


class Order:
    """Changes who goes first in zones, avoiding deadlock as the banker's algorithm does."""

    def __init__(self) -> None:
        self._trials = 0
        self._swaps = 0

    def put_first(self, sides: list[Side], checked: Mover, now_s: float) -> bool:
        """Let these sides lead, and change other zones as far as that needs; or else change nothing."""
        self._swaps += 1
        swapped: list[Side] = []
        for side in sides:
            self._swap(side, swapped)
        for _ in range(_MOST_REPAIRS):
            circle = self._circle(checked, swapped)
            if not circle:
                return True
            remedy = self._remedy(circle, now_s)
            if remedy is None:
                break
            self._swap(remedy, swapped)
        for side in swapped:
            side.leads, side.other.leads = False, True
        return False

    def _swap(self, side: Side, swapped: list[Side]) -> None:
        side.leads, side.other.leads = True, False
        side.swap_number = side.other.swap_number = self._swaps
        swapped.append(side)

    def _remedy(self, circle: list[Side], now_s: float) -> Side | None:
        """Choose the wait in a circle to reverse: that whose leader is furthest behind."""
        best: Side | None = None
        most_s = 0.0
        for side in circle:
            other = side.other
            if (
                side.swap_number != self._swaps
                and not other.has_entered()
                and not outranks(other.mover, side.mover)
            ):
                ahead_s = other.mover.eta_s(other.first, now_s) - side.mover.eta_s(side.first, now_s)
                if best is None or ahead_s > most_s:
                    best, most_s = side, ahead_s
        return best

    def _circle(self, checked: Mover, swapped: list[Side]) -> list[Side]:
        """Find aircraft that would wait for each other for ever, as the sides that they wait in."""
        self._trials += 1
        circle = self._finish(checked)
        for side in swapped:
            if not circle:
                circle = self._finish(side.mover)
        return circle

    def _finish(self, first: Mover) -> list[Side]:
        """Move an aircraft to its end in the trial, and whoever it waits for as far as that needs."""
        self._begin(first)
        first.trial_goal = len(first.run.cells)
        stack = [first]
        while stack:
            mover = stack[-1]
            side = self._advance(mover) if mover.trial < mover.trial_goal else None
            if side is None or mover.trial >= mover.trial_goal:
                stack.pop().trial_side = None
                continue
            mover.trial_side, leader = side, side.other.mover
            if leader.trial_side is not None:
                return [
                    each.trial_side for each in stack[stack.index(leader) :] if each.trial_side is not None
                ]
            hop = mover.run.hops[mover.run.cells[mover.trial].hop]
            leader.trial_goal = side.awaited(hop.first_cell, hop.end_cell) + 1
            stack.append(leader)
        return []

    def _advance(self, mover: Mover) -> Side | None:
        """Move an aircraft as far as the trial allows. Returns the side that stops it, if any."""
        blocked = len(mover.run.cells)
        found: Side | None = None
        for side in mover.sides:
            if side.leads or side.last < mover.trial or side.first >= blocked or not side.is_live:
                continue
            leader = side.other.mover
            self._begin(leader)
            if leader.trial <= side.other.last:
                for cell in range(max(side.first, mover.trial), min(side.last + 1, blocked)):
                    if side.highs[cell - side.first] >= leader.trial:
                        blocked, found = cell, side
                        break
        mover.trial = blocked if found is None else mover.run.hops[mover.run.cells[blocked].hop].first_cell
        return found

    def _begin(self, mover: Mover) -> None:
        if mover.trial_number != self._trials:
            mover.trial_number, mover.trial, mover.trial_side = self._trials, mover.limit, None


def outranks(one: Mover, other: Mover) -> bool:
    """Whether a control has put the one ahead of the other in their queue."""
    return 0 <= one.rank < other.rank and one.stream == other.stream
