"""A worker's task: move flights towards their own times, as far as their true motion lets them."""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np

from taxigui.planning.bounds.nearness import near_pairs
from taxigui.planning.closing.moves import Mover
from taxigui.planning.core.layout import HOLD_TIE
from taxigui.planning.core.track import Packed, Track, unpack
from taxigui.planning.core.traffic import Traffic, shortfall_s
from taxigui.planning.mip.program import Program
from taxigui.planning.problem import Problem

_TINY = 1e-3


def close_up(
    problem: Problem, packed: list[Packed], free: list[int], span: tuple[float, float]
) -> list[Packed]:
    """The `free` flights stay within the span. The others do not move."""
    closer = _Closer(problem, [unpack(problem.layout, entry) for entry in packed], free, span)
    closer.retime()
    for job in free:
        closer.place_again(job)
    return [closer.track(job).pack() for job in free]


class _Closer:
    """Between its steps, the movers at their `moves` are a safe plan."""

    def __init__(
        self, problem: Problem, tracks: list[Track], free: list[int], span: tuple[float, float]
    ) -> None:
        self.problem, self.free, self.span = problem, set(free), span
        self.movers = {track.job.index: Mover(problem, track) for track in tracks}
        self.moves = dict.fromkeys(self.movers, 0)
        self._ruled_out, self._too_close = cache(Mover.ruled_out), cache(Mover.too_close)
        self._closures = Traffic(problem.layout)

    def track(self, job: int) -> Track:
        return self.movers[job].track.shifted(self.problem.layout, float(self.moves[job]))

    def retime(self) -> None:
        """One LP, which learns of two flights only when they conflict, and then keeps them in their order.

        Its rows are differences with whole bounds, so its solution is in whole seconds.
        """
        program, move, rate = Program(), {}, self.problem.layout.hold_cost + HOLD_TIE
        for job, mover in self.movers.items():
            own, (least, most) = mover.track.job, self._range(mover.track) if job in self.free else (0, 0)
            move[job] = program.variable(min(0, least), max(0, most))
            if most < 0:  # it is late
                late = program.variable(0, -most, "late", self.problem.layout.late_cost_per_s)
                program.at_most({move[job]: 1.0, late: -1.0}, most)
            # Between two whole seconds, each has its share.
            wanted, part = divmod(own.time - mover.track.start, 1)
            for target, share in ((wanted, 1 - part), (wanted + 1, part)) if job in self.free else ():
                program.charge_distance(move[job], target, share * own.weight * rate)
        for job in self.free:
            for turn in (*self.movers[job].track.job.follows, *self.movers[job].track.job.precedes):
                first, second = turn.first.index, turn.second.index
                short_s = shortfall_s(turn, self.movers[first].track, self.movers[second].track)
                program.precede(move[first], min(0, math.ceil(short_s - _TINY)), move[second])
        while values := program.solve().values:
            moves, rows = {job: round(values[variable]) for job, variable in move.items()}, len(program.rows)
            for i, j, lag in self._conflicts(moves):
                lag = self._clear_lag(self.movers[i], self.movers[j], lag, 1 if lag < 0 else -1, 0)
                sign = 1.0 if lag > moves[j] - moves[i] else -1.0
                program.at_least({move[j]: sign, move[i]: -sign}, sign * lag)
            for job in self.free:
                if moves[job] and self._is_shut_out(self.movers[job], moves[job]):
                    program.equal({move[job]: 1.0}, 0)
            if len(program.rows) == rows:
                self.moves = moves
                return

    def place_again(self, job: int) -> None:
        """Alone, it may change its order with others, or go back to its unimpeded route."""
        layout, mover = self.problem.layout, self.movers[job]
        own, now = mover.track.job, self.track(job)
        if now.excess < _TINY or own.past_arcs:
            return
        is_slow = now.excess > own.weight * (layout.hold_cost * abs(now.start - own.time) + 0.5)
        best, movers = now.excess - _TINY, [mover]
        if is_slow or abs(now.start - own.time) < 1:  # this also drops a fraction of a second of holding
            movers.insert(0, Mover(self.problem, self.problem.alone(own)))
        for mover in movers:
            for step in (1, -1):
                move = self._nearest_clear(job, mover, step, best)
                if move is not None:
                    self.movers[job], self.moves[job] = mover, move
                    best = self.track(job).excess - _TINY

    def _nearest_clear(self, job: int, mover: Mover, step: int, allowance: float) -> int | None:
        """The first safe move from its own time in one direction, if that costs less than the allowance."""
        layout, track = self.problem.layout, mover.track
        (least, most), move = (
            self._range(track),
            step * math.ceil(step * (track.job.time - track.start) - _TINY),
        )
        while least <= move <= most and (moved := track.shifted(layout, float(move))).excess < allowance:
            since, until = moved.start - layout.longest_gap_s, moved.end + layout.longest_gap_s
            for index, other in self.movers.items():
                at = self.moves[index]
                is_near = index != job and other.track.start + at < until and other.track.end + at > since
                if is_near and self._is_conflict(other, mover, move - at):
                    move = at + self._clear_lag(other, mover, move - at, step)
                    break
            else:
                return move if self._fits_stand(moved) and not self._is_shut_out(mover, move) else None
        return None

    def _range(self, track: Track) -> tuple[int, int]:
        job, (since, until) = track.job, self.span
        least = max(max(job.earliest, since) - track.start, job.end_from - track.end)
        most = min(job.latest - track.start, min(job.end_by, until) - track.end)
        return math.ceil(least - _TINY / 2), math.floor(most + _TINY / 2)

    def _fits_stand(self, track: Track) -> bool:
        return all(
            shortfall_s(turn, self.track(turn.first.index), track) < _TINY for turn in track.job.follows
        ) and all(
            shortfall_s(turn, track, self.track(turn.second.index)) < _TINY for turn in track.job.precedes
        )

    def _is_shut_out(self, mover: Mover, move: int) -> bool:
        layout = self.problem.layout
        return bool(layout.closed) and self._closures.is_shut_out(mover.track.shifted(layout, float(move)))

    def _conflicts(self, moves: dict[int, int]) -> Iterator[tuple[int, int, int]]:
        """Two flights, and how much more the second is moved."""
        movers = self.movers
        near = near_pairs(
            np.repeat(list(movers), [len(mover.motion.times_s) for mover in movers.values()]),
            np.concatenate([mover.motion.times_s + moves[job] for job, mover in movers.items()]),
            np.concatenate([mover.motion.points for mover in movers.values()]),
            max(mover.reach_m for mover in movers.values()),
        )
        starts = sorted((mover.track.start + moves[job], job) for job, mover in movers.items())
        for rank, (_, job) in enumerate(starts):
            until = movers[job].track.end + moves[job] + self.problem.layout.longest_gap_s
            for start, other in starts[rank + 1 :]:
                if start > until:
                    break
                i, j = min(job, other), max(job, other)
                lag = moves[j] - moves[i]
                if lag and self._is_conflict(movers[i], movers[j], lag, (i, j) in near):
                    yield i, j, lag

    def _is_conflict(self, one: Mover, other: Mover, lag: int, is_near: bool | None = None) -> bool:
        if any(low < lag < high for low, high in self._ruled_out(one, other)):
            return True
        is_near = one.comes_near(other, lag) if is_near is None else is_near
        return is_near and any(low < lag < high for low, high in self._too_close(one, other))

    def _clear_lag(self, one: Mover, other: Mover, lag: int, step: int, safe: int | None = None) -> int:
        """The next lag in one direction that has no conflict, or that is known to be safe."""
        spans = [*self._ruled_out(one, other), *self._too_close(one, other)]
        while span := next(((low, high) for low, high in spans if low < lag < high), None):
            lag = math.ceil(span[1]) if step > 0 else math.floor(span[0])
        return safe if safe is not None and step * (lag - safe) > 0 else lag
