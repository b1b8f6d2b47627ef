"""Retimes many flights at once by linear programming, choosing new starts and waits.

Moving a few flights at a time would seldom find these.

Routes and orders stay, so this is one LP, and its rows are differences of two moves. Those of true motions
have whole bounds, and so the solution is in whole seconds, which leaves every pose as it is.
"""

import math
import time
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate, product
from typing import NamedTuple

import numpy as np

from taxigui.planning.core.board import Board, Piece
from taxigui.planning.core.clashes import NO_CLASH, TOUCH_S, room
from taxigui.planning.core.encounters import Orders
from taxigui.planning.core.layout import FOREVER, HOLD_TIE
from taxigui.planning.core.shapes import TrueShape
from taxigui.planning.core.track import Track
from taxigui.planning.mip.program import Program

# Most rows never bind. Those with this much slack join the program only once a solution breaks them.
_SLACK_S = 40.0
_Row = tuple[int, float, int]  # one move plus a gap is at most another


class _Mover(NamedTuple):
    """A flight in the LP. `moves` has a variable for each leg, or just one if it moves as a whole."""

    piece: Piece
    moves: list[int]


def retimed(board: Board, reach_s: float, seconds: float) -> list[Track]:
    """Solve the LP, and return the new tracks of the free pieces that change.

    No time moves by more than `reach_s`.
    """
    return _Retiming(board, reach_s).solve(time.monotonic() + seconds)


class _Retiming:
    def __init__(self, board: Board, reach_s: float) -> None:
        self.board, self.layout, self.reach_s, self.program = board, board.layout, reach_s, Program()
        self.still = self.program.variable(0, 0)
        self.movers = {piece.job: self._mover(piece) for piece in board.pieces}

    def solve(self, deadline: float) -> list[Track]:
        rows = [*self._orders(), *self._stand_orders()]
        befores, gaps_s, afters = np.array(rows).reshape(-1, 3).T
        is_wanted, is_in = gaps_s > -_SLACK_S, np.zeros(len(rows), bool)
        while not (is_wanted & is_in).any():  # a solution that breaks a row of its own is CBC's fault
            is_in |= is_wanted
            for index in np.flatnonzero(is_wanted):
                self.program.precede(*rows[index])
            if not (values := self.program.solve(seconds=deadline - time.monotonic()).values):
                return []
            moves = np.round(values, 0 if self.board.stock.tracer else 7)
            is_wanted = moves[befores.astype(int)] + gaps_s > moves[afters.astype(int)] + TOUCH_S / 2
            if not is_wanted.any():
                movers = (mover for mover in self.movers.values() if moves[mover.moves].any())
                return [self._track(mover, moves[mover.moves].tolist()) for mover in movers]
        return []

    def _mover(self, piece: Piece) -> _Mover:
        shape, job, program, layout = piece.shape, piece.job, self.program, self.layout
        if not piece.is_free or job.past_arcs:
            return _Mover(piece, [self.still])
        shut = shape.blocked_by(self.board.closures) if layout.closed else NO_CLASH
        least, most = (self._whole(side) for side in room(shut, piece.start, self.reach_s))
        moves = [program.variable(least, most)]
        # A change of its waits could take it into a closure, or past its holdover time.
        if isinstance(shape, TrueShape) and shut is NO_CLASH and not job.pads:
            for room_s in shape.motion().room_s:
                moves.append(program.variable(least, most))
                program.precede(moves[-2], -room_s, moves[-1])
        first, last = moves[0], moves[-1]
        program.cost[first] -= job.weight
        program.cost[last] += job.weight
        for move, spare_s in ((first, piece.start - job.earliest), (last, piece.end - job.end_from)):
            program.low[move] = max(program.low[move], -self._whole(max(0, spare_s)))
        for move, spare_s in ((first, job.latest - piece.start), (last, job.end_by - piece.end)):
            program.high[move] = min(program.high[move], self._whole(max(0, spare_s)))
            if piece.is_late() and spare_s < 0:
                late_s = math.ceil(-spare_s) if self.board.stock.tracer else -spare_s
                late = program.variable(0, late_s, "late", layout.late_cost_per_s)
                program.at_most({move: 1.0, late: -1.0}, -late_s)
        rate, wanted = job.weight * (layout.hold_cost + HOLD_TIE), job.time - piece.start
        if wanted <= program.low[first] + 0.5:
            program.cost[first] += rate
        else:
            program.charge_distance(first, self._whole(wanted), rate)
        return _Mover(piece, moves)

    def _whole(self, seconds: float) -> float:
        """Round the seconds towards 0 if moves are in whole seconds, and otherwise leave them."""
        return math.trunc(seconds + math.copysign(TOUCH_S, seconds)) if self.board.stock.tracer else seconds

    def _stand_orders(self) -> Iterator[_Row]:
        """Yield the rows that keep the flights in their order at each stand.

        A flight that passes a stand is held to the order on every leg, whichever of them passes.
        """
        for job, second in self.movers.items():
            for turn in job.follows:
                spare_s = self.board.at_stand(turn, False, FOREVER) - self.board.opens(turn)
                if (first := self.movers.get(turn.first)) and spare_s <= 2 * self.reach_s:
                    befores = first.moves if turn.first_zone else [first.moves[turn.first_leaves - 1]]
                    afters = second.moves if turn.second_zone else [second.moves[turn.second_leaves - 1]]
                    for before, after in product(befores, afters):
                        yield before, -self._whole(max(0, spare_s)), after

    def _orders(self) -> Iterator[_Row]:
        movers = sorted(self.movers.values(), key=lambda mover: mover.piece.start)
        starts, apart_s = [mover.piece.start for mover in movers], 2 * self.reach_s
        for rank, one in enumerate(movers):
            last = bisect_left(starts, one.piece.end + self.layout.longest_gap_s + apart_s)
            for other in movers[rank + 1 : last]:
                if len(one.moves) + len(other.moves) > 2:
                    yield from self._orders_of_legs(one, other)
                elif one.moves != other.moves:
                    clash = one.piece.shape.clash(other.piece.shape)
                    if clash is not NO_CLASH:
                        least, most = room(clash, one.piece.start - other.piece.start, apart_s)
                        if least > -apart_s:
                            yield other.moves[0], self._whole(least), one.moves[0]
                        if most < apart_s:
                            yield one.moves[0], -self._whole(most), other.moves[0]

    def _orders_of_legs(self, one: _Mover, other: _Mover) -> list[_Row]:
        own, theirs, tracer = one.piece.shape, other.piece.shape, self.board.stock.tracer
        assert tracer and isinstance(own, TrueShape) and isinstance(theirs, TrueShape)
        lag = round(one.piece.start - own.track.start) - round(other.piece.start - theirs.track.start)
        orders = Orders(own.motion(), theirs.motion(), float(lag), 2 * self.reach_s)
        tracer.encounters.find(own.motion(), theirs.motion(), orders)
        return orders.rows(one.moves, other.moves)

    def _track(self, mover: _Mover, moves: Sequence[float]) -> Track:
        shape, track = mover.piece.shape, mover.piece.track()
        changes = [moves[0], *[0.0] * len(track.places)]
        for leg, node in enumerate(
            shape.motion().waits if isinstance(shape, TrueShape) and moves[1:] else ()
        ):
            changes[2 * node + (not track.places[2 * node - 1].holds)] = moves[leg + 1] - moves[leg]
        times = [time + move for time, move in zip(track.times, accumulate(changes), strict=True)]
        return Track(self.layout, track.job, track.places, times)
