"""The taxiways: each aircraft is cleared one hop at a time, just before it would have to slow down."""

from collections.abc import Callable
from heapq import heappop, heappush
from typing import Final

from taxigui.operations.core.movers import NEVER, Hold, Mover, Side, zones_between
from taxigui.operations.core.order import Order, outranks
from taxigui.operations.core.right_of_way import claims, has_right_of_way, last_to_come
from taxigui.operations.core.runs import Hop, Run

TRAFFIC: Final = "traffic"
_RETRY_S: Final = 5.0
_SOON_S: Final = 2.0
# It looks this often for a block on its route, and this far ahead.
_LOOK_EVERY_S: Final = 20.0
_LOOK_AHEAD_S: Final = 150.0
_LONG_BLOCK_S: Final = 45.0
_MOST_HURRIED: Final = 12


class Refusal:
    """When to ask again, and what it waits for: a cause, and perhaps a flight."""

    def __init__(self, retry_s: float, cause: str, other: str = "") -> None:
        self.retry_s = retry_s
        self.cause = cause
        self.other = other


class Surface:
    """Clears taxiing aircraft hop by hop, keeping them apart. It calls the airport back through three
    functions.

    `ask` says whether a hop that needs permission may be begun at a time. `granted` hears that such a hop is
    cleared, and `blocked` that an aircraft can expect a long wait ahead.
    """

    def __init__(
        self,
        node_count: int,
        separation_s: float,
        window_s: float,
        ask: Callable[[Mover, float], Refusal | None],
        granted: Callable[[Mover], None],
        blocked: Callable[[Mover], None],
    ) -> None:
        self._ask = ask
        self._granted = granted
        self._blocked = blocked
        self.now_s = 0.0
        self.moved_s = 0.0  # when anybody was last cleared
        self.movers: list[Mover] = []
        self.lead_s = window_s / 2
        self._separation_s = separation_s
        self._free_s = [-NEVER] * node_count
        self._last_at = [""] * node_count
        self._order = Order()
        self._agenda: list[tuple[float, int, Mover]] = []
        self._turns = 0

    def next_s(self) -> float:
        return self._agenda[0][0] if self._agenda else NEVER

    def step_until(self, until_s: float) -> None:
        """Take turns up to this time, but stop after any that may have concerned the airport."""
        while self._agenda and self._agenda[0][0] <= until_s:
            time_s, turn, mover = heappop(self._agenda)
            if turn != mover.turn:
                continue
            self.now_s = time_s
            if mover.is_cleared_to_end():
                self.remove(mover)
                continue
            is_told = mover.run.hops[mover.run.cleared].needs_permission
            if time_s >= mover.look_ahead_s:
                mover.look_ahead_s = time_s + _LOOK_EVERY_S
                if self.expected_loss_s(mover) > _LONG_BLOCK_S:
                    self._blocked(mover)
                    is_told = True
                    if turn != mover.turn:  # it was given another route
                        return
            self._try_hop(mover, max(self._due_s(mover), time_s + (self.lead_s if mover.limit else 0.0)))
            if is_told:
                return

    def wake(self, mover: Mover, time_s: float) -> None:
        self._turns += 1
        mover.turn = self._turns
        heappush(self._agenda, (max(time_s, self.now_s), self._turns, mover))

    def admit(self, mover: Mover) -> None:
        """Add an aircraft, last in every zone. It waits to be woken."""
        for side in self._zones(mover):
            side.other.leads = True
            _attach(side)
        mover.is_active = True
        self.movers.append(mover)

    def remove(self, mover: Mover) -> None:
        self.movers.remove(mover)
        mover.is_active, mover.turn = False, 0
        for side in mover.sides:
            side.is_live = side.other.is_live = False
        mover.sides = []
        self._wake_watchers(mover)

    def start_at(self, mover: Mover, time_s: float) -> bool:
        """Clear a first hop for just this time, as a landing needs. Others are hurried out of its way."""
        end = mover.run.hops[0].end_cell
        for side in list(mover.sides):
            if side.first < end and side.other.has_entered():
                self._hurry(side.other.mover, side.awaited(0, end) + 2)
        return self._try_hop(mover, time_s, True)

    def reroute(self, mover: Mover, run: Run, most_loss_s: float) -> bool:
        """Change to a run with the same cleared hops, if all can finish and it can expect no greater loss."""
        old_run, old_sides = mover.run, mover.sides
        for number in range(old_run.cleared):
            run.propose(old_run.hops[number].leave_s)
            run.cleared += 1
        for side in old_sides:
            side.other.is_live = False
        self._note_passed(mover)
        mover.run, mover.sides = run, []
        forced: list[Side] = []
        is_sound = True
        for side in self._zones(mover):
            side.other.leads = True
            _attach(side)
            if _must_lead(side):
                forced.append(side)
                is_sound = is_sound and not _must_lead(side.other)
        is_better = is_sound and self.expected_loss_s(mover) <= most_loss_s
        if is_better and self._order.put_first(forced, mover, self.now_s):
            self._wake_watchers(mover)
            self.wake(mover, self._due_s(mover) - (self.lead_s if mover.limit else 0.0))
            return True
        for side in mover.sides:
            side.is_live = side.other.is_live = False
        mover.run, mover.sides = old_run, old_sides
        for side in old_sides:
            if side.is_live:
                side.other.is_live = True
                if side.other not in side.other.mover.sides:
                    side.other.mover.sides.append(side.other)
        return False

    def promote(self, mover: Mover) -> None:
        """Put an aircraft ahead of those that it outranks, wherever that is within their patience."""
        now_s = self.now_s
        for side in list(mover.sides):
            other = side.other
            if side.is_live and not side.leads and not other.has_entered() and outranks(mover, other.mover):
                until_s = other.mover.eta_s(other.first, now_s) + other.mover.patience_s
                if mover.eta_s(side.first, now_s) < until_s:
                    self._order.put_first([side], mover, now_s)
                else:
                    mover.rank = other.mover.rank

    def expected_loss_s(self, mover: Mover) -> float:
        side = self.worst_block(mover)
        return 0.0 if side is None else self._loss_s(side)

    def worst_block(self, mover: Mover) -> Side | None:
        """Find the zone ahead in which an aircraft should wait longest for one that is already there."""
        found: Side | None = None
        most_s = 0.0
        for side in mover.sides:
            if side.is_live and not side.leads and side.last >= mover.limit and side.other.has_entered():
                loss_s = self._loss_s(side)
                if loss_s > most_s:
                    found, most_s = side, loss_s
        return found

    def _loss_s(self, side: Side) -> float:
        mover, leader, now_s = side.mover, side.other.mover, self.now_s
        cell = max(side.first, mover.limit)
        there_s = mover.eta_s(cell, now_s)
        if there_s > now_s + _LOOK_AHEAD_S or _must_lead(side):
            return 0.0
        awaited = side.awaited(cell, cell + 3)
        if awaited < leader.limit:
            return leader.run.surely_left_s(leader.run.cells[awaited]) - there_s
        # One that has been held will be for as long again, but there is no going round one's own queue.
        held_s = (
            max(0.0, now_s - leader.held_since_s)
            if leader.stream != mover.stream or not mover.stream
            else 0.0
        )
        return leader.eta_s(awaited, now_s) + held_s - there_s

    def _zones(self, mover: Mover) -> list[Side]:
        found: list[Side] = []
        for other in self.movers:
            if other is not mover:
                self._note_passed(other)
                found += zones_between(mover, other)
        return found

    def _note_passed(self, mover: Mover) -> None:
        """Note the cells that an aircraft has surely left. It may stop in its last cleared one, so that
        stays.
        """
        run = mover.run
        while mover.passed < mover.limit - 1 and run.surely_left_s(run.cells[mover.passed]) < self.now_s:
            mover.passed += 1

    def _due_s(self, mover: Mover) -> float:
        """Give the soonest that an aircraft can begin its next hop."""
        run = mover.run
        return run.at_limit_s() + run.hops[run.cleared].stop_s if run.cleared else mover.ready_s

    def _hurry(self, mover: Mover, cell: int) -> None:
        """Clear an aircraft past this cell now, as far as it would not have to wait."""
        for _ in range(_MOST_HURRIED):
            if not mover.limit or mover.limit > cell or mover.is_cleared_to_end():
                return
            due_s = max(self._due_s(mover), self.now_s + self.lead_s)
            if mover.run.hops[mover.run.cleared].stop_s or not self._try_hop(mover, due_s, True):
                return

    def _try_hop(self, mover: Mover, leave_s: float, is_aside: bool = False) -> bool:
        """Clear an aircraft for its next hop, or have it try again. A try that `is_aside` fails with no
        trace.
        """
        run = mover.run
        hop = run.propose(leave_s)
        yielding: list[Side] = []
        blocker: Mover | None = None
        is_standing, late_s = False, 0.0
        for side in mover.sides:
            if side.leads or side.first >= hop.end_cell or side.last < hop.first_cell or not side.is_live:
                continue
            if not side.other.has_entered():
                yielding.append(side)
            elif side.awaited(hop.first_cell, hop.end_cell) >= side.other.mover.limit:
                if not is_standing or side.first <= hop.first_cell:
                    blocker, is_standing = side.other.mover, True
            elif not is_standing:
                by_s = self._too_soon_s(side, hop)
                if by_s > late_s:
                    blocker, late_s = side.other.mover, by_s
        if blocker is not None:
            if not is_aside and (claimed := claims(mover, yielding, blocker, self.now_s)):
                self._order.put_first(claimed, mover, self.now_s)
            retry_s = _RETRY_S if is_standing else max(min(late_s, _SOON_S), late_s - self.lead_s) + 0.01
            if not is_aside:
                self._hold(mover, self.now_s + retry_s, TRAFFIC, blocker.name, blocker)
            return False
        return self._try_free_hop(mover, hop, yielding, is_aside)

    def _try_free_hop(self, mover: Mover, hop: Hop, yielding: list[Side], is_aside: bool) -> bool:
        """Clear a hop that nobody is in, if the gaps at its nodes, the tower and the right of way allow."""
        refusal = self._at_nodes(mover.run, hop)
        if refusal is None and hop.needs_permission:
            refusal = self._ask(mover, hop.leave_s)
        if refusal is not None:
            if not is_aside:
                self._hold(mover, max(refusal.retry_s, self.now_s + 0.01), refusal.cause, refusal.other, None)
            return False
        if yielding:
            leader = None if is_aside else has_right_of_way(mover, yielding, self.now_s)
            if leader is not None or not self._order.put_first(yielding, mover, self.now_s):
                leader = leader or last_to_come(yielding, self.now_s)
                if not is_aside:
                    self._hold(mover, self.now_s + _RETRY_S, TRAFFIC, leader.name, leader)
                return False
        self._clear(mover, hop)
        return True

    def _too_soon_s(self, side: Side, hop: Hop) -> float:
        """Find by how much an aircraft could reach a cell before the leader has left those that conflict."""
        run, ahead, most_s = side.mover.run, side.other.mover.run, 0.0
        for index in range(max(hop.first_cell, side.first), min(hop.end_cell, side.last + 1)):
            cell, theirs = run.cells[index], ahead.cells[side.highs[index - side.first]]
            soonest_s = (
                hop.leave_s - self.lead_s + (0.0 if cell.is_pushed else run.cuts_s[index] - hop.from_s)
            )
            if ahead.surely_left_s(theirs) > soonest_s:
                most_s = max(most_s, ahead.leaves_s(theirs) - run.enters_s(cell))
        return most_s

    def _at_nodes(self, run: Run, hop: Hop) -> Refusal | None:
        most_s, other = 0.0, ""
        for k in range(hop.first_node + (1 if run.cleared else 0), hop.last_node + 1):
            by_s = self._free_s[run.nodes[k]] - (hop.leave_s + run.node_times[k] - hop.from_s)
            if by_s > most_s:
                most_s, other = by_s, self._last_at[run.nodes[k]]
        if most_s <= 1e-6:
            return None
        return Refusal(self.now_s + (_RETRY_S if most_s > NEVER / 2 else most_s), TRAFFIC, other)

    def _clear(self, mover: Mover, hop: Hop) -> None:
        run, leave_s = mover.run, hop.leave_s
        run.cleared += 1
        mover.limit, mover.blocker, mover.held_since_s = hop.end_cell, None, NEVER
        mover.expected_s = 0.0
        self.moved_s = self.now_s
        for k in range(hop.first_node, hop.last_node + 1):
            self._free_s[run.nodes[k]] = leave_s + run.node_times[k] - hop.from_s + self._separation_s
            self._last_at[run.nodes[k]] = mover.name
        if mover.is_cleared_to_end():
            self.wake(mover, run.end_s() + run.gone_after_s)
        else:
            self._free_s[run.nodes[hop.last_node]] = NEVER
            self.wake(mover, self._due_s(mover) - self.lead_s)
        if run.cleared % 4 == 0:
            mover.sides = [s for s in mover.sides if s.is_live and (s.leads or s.last >= mover.limit)]
        if hop.needs_permission:
            self._granted(mover)
        self._wake_watchers(mover)

    def _hold(self, mover: Mover, retry_s: float, cause: str, other: str, blocker: Mover | None) -> None:
        self._note_hold(mover, cause, other)
        mover.held_since_s = min(mover.held_since_s, self.now_s)
        if blocker is not None and mover not in blocker.watchers:
            blocker.watchers.append(mover)
        mover.blocker = blocker
        self.wake(mover, retry_s)

    def _note_hold(self, mover: Mover, cause: str, other: str) -> None:
        hop = mover.run.cleared
        if mover.holds:
            last = mover.holds[-1]
            if last.hop == hop and last.cause == cause and last.other == other:
                return
        mover.holds.append(Hold(hop, self.now_s + (self.lead_s if hop else 0.0), cause, other))

    def _wake_watchers(self, mover: Mover) -> None:
        if mover.watchers:
            for watcher in mover.watchers:
                if watcher.blocker is mover and watcher.is_active:
                    self.wake(watcher, self.now_s)
            mover.watchers = []


def _attach(side: Side) -> None:
    side.mover.sides.append(side)
    side.other.mover.sides.append(side.other)


def _must_lead(side: Side) -> bool:
    """Whether an aircraft is cleared into a place that the other has yet to be cleared through."""
    return side.is_pinned or side.awaited(0, side.mover.limit) >= side.other.mover.limit
