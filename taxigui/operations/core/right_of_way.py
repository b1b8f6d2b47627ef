"""The right of way: whom an aircraft may pass at a zone that neither has yet entered."""

from typing import Final

from taxigui.operations.core.movers import NEVER, Mover, Side
from taxigui.operations.core.order import outranks

# After this wait, nobody that follows the aircraft in its way may pass it too.
_PATIENCE_S: Final = 45.0
_ABOUT_TO_PASS_S: Final = 45.0
_PUSH_PATIENCE_S: Final = 60.0


def has_right_of_way(mover: Mover, yielding: list[Side], now_s: float) -> Mover | None:
    """Find an aircraft that this one may not pass, by a control's order or because it has waited long."""
    for side in yielding:
        leader = side.other.mover
        if outranks(leader, mover) and _is_worth_waiting_for(side, now_s):
            return leader
        if not mover.limit and leader.limit and _is_about_to_pass(side, now_s):
            return leader
        if leader.blocker is not None and now_s - leader.held_since_s > _PATIENCE_S:
            is_next = side.other.first < leader.run.hops[leader.run.cleared].end_cell
            if is_next and _follows(mover, leader.blocker):
                return leader
    return None


def _is_worth_waiting_for(side: Side, now_s: float) -> bool:
    """Whether one that a control put first will be here within the other's patience."""
    since_s = min(now_s, side.mover.held_since_s)
    return side.other.mover.eta_s(side.other.first, now_s) < since_s + side.mover.patience_s


def _is_about_to_pass(side: Side, now_s: float) -> bool:
    """Whether a pushback should wait a little for a taxiing aircraft that it would hold for minutes."""
    leader = side.other.mover
    waited_s = now_s - side.mover.held_since_s
    if leader.held_since_s < now_s:  # one that has long waited for the lane, in the way of others, is next
        is_due = leader.blocker is not None and now_s - leader.held_since_s > 2 * _PATIENCE_S
        if not (is_due and leader.watchers and side.is_opposed()) or waited_s > 2 * _PUSH_PATIENCE_S:
            return False
    elif waited_s > _PUSH_PATIENCE_S:
        return False
    return leader.eta_s(side.other.first, now_s) < now_s + _ABOUT_TO_PASS_S


def claims(mover: Mover, yielding: list[Side], blocker: Mover, now_s: float) -> list[Side]:
    """Find the zones in which one that has waited long goes next, ahead of those that follow its blocker."""
    if now_s - mover.held_since_s <= _PATIENCE_S:
        return []
    return [s for s in yielding if _follows(s.other.mover, blocker) and not outranks(s.other.mover, mover)]


def _follows(mover: Mover, leader: Mover) -> bool:
    for side in mover.sides:
        is_behind = side.other.mover is leader and side.is_live and not side.leads
        if is_behind and side.last >= mover.limit and side.other.has_entered():
            return True
    return False


def last_to_come(yielding: list[Side], now_s: float) -> Mover:
    found, latest_s = yielding[0].other.mover, -NEVER
    for side in yielding:
        there_s = side.other.mover.eta_s(side.other.first, now_s)
        if there_s > latest_s:
            found, latest_s = side.other.mover, there_s
    return found
