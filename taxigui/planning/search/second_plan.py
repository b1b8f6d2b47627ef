"""Builds a second starting plan by a rolling horizon: flights are placed in runway order, and annealed.

The first plan puts the narrow windows of the arrivals first. Their crossings then cut a take-off runway's
time into pieces too short to use. Here each flight comes in its turn at the runway, and the last few dozen
are improved before the next come. Their conflicts are all in memory then, and no later flight hems them in,
so a step of annealing gains far more here than it does in the search.
"""

import math
import random
import time
from collections import deque
from collections.abc import Callable, Mapping
from statistics import fmean
from typing import NamedTuple

from taxigui.planning.core.annealing import Annealer
from taxigui.planning.core.board import Board, Piece
from taxigui.planning.core.layout import Job
from taxigui.planning.core.traffic import Tracks
from taxigui.planning.problem import Problem
from taxigui.planning.search.tracing import stock_of
from taxigui.planning.stands import in_order, soonest_starts

_BEHIND_SHARE = 0.15
# A landing with an aim is placed this long before its turn, so that no delayed take-off has taken its time.
_AIMED_AHEAD_S = 300.0
# One that crosses a runway comes this long after its crossing is due, so it finds the take-offs' gaps.
_CROSSING_BEHIND_S = 200.0
_HORIZON_FLIGHTS, _FLIGHTS_AT_ONCE, _HEAT_S = 56, 4, 4.0
_USUAL_DELAY_S = 30.0


class _Care(NamedTuple):
    """The work for one flight. It gets up to twice the `steps` if the horizon has over the usual delay."""

    steps: int
    has_alternatives: bool


_HURRIED, _BRISK, _USUAL, _THOROUGH = _Care(10, False), _Care(80, False), _Care(80, True), _Care(300, True)


def second_plan(
    problem: Problem,
    first: Tracks | None,
    is_over: Callable[[], bool],
    aims: Mapping[Job, float] | None = None,
    seconds: float = math.inf,
) -> Tracks | None:
    """Place each flight in its turn at the runway, and return the plan.

    `aims` gives landing times to use in place of the flights' own. The work on each flight is paced to end in
    `seconds`. Return None if the time runs out, if some flight finds no place, or once the plan is well
    behind the `first`.
    """
    layout, board, aims = problem.layout, Board(stock_of(problem, remembers=False)), aims or {}
    began, annealer = time.monotonic(), Annealer(board, problem.request, random.Random(0).random)
    jobs = in_order(layout.jobs, lambda job: _turn_s(problem, job, aims), bring_forward=False)
    spare = _BEHIND_SHARE * sum(track.excess for track in first.tracks.values()) if first else math.inf
    soonest, horizon = soonest_starts(jobs), deque[Piece]()
    for done, job in enumerate(jobs, 1):
        board.retire(soonest[done - 1 - len(horizon)] - layout.longest_gap_s)
        if spare < 0 or is_over():
            return None
        care = _care(time.monotonic() - began, seconds * done / len(jobs))
        piece = board.add(problem.alone(job))
        for track in problem.usual_tracks(job) if care.has_alternatives else ():
            board.stock.learn(piece.shapes, track)
        if not annealer.fit(piece, aims.get(job, job.time)):
            return None
        piece.is_free = True
        horizon.append(piece)
        if len(horizon) > _HORIZON_FLIGHTS:
            (settled := horizon.popleft()).is_free = False
            spare += first.tracks[settled.job.index].excess - settled.excess if first else 0.0
        if done % _FLIGHTS_AT_ONCE == 0:
            _anneal(annealer, horizon, _FLIGHTS_AT_ONCE * care.steps)
    return Tracks(layout, (piece.track() for piece in board.piece_of.values()))


def _care(spent_s: float, allowed_s: float) -> _Care:
    """Choose the work for the next flight, from the time that those so far took and were allowed."""
    if spent_s > 0.85 * allowed_s:
        return _HURRIED if spent_s > allowed_s else _BRISK
    return _THOROUGH if spent_s / 0.7 < allowed_s < math.inf else _USUAL


def _turn_s(problem: Problem, job: Job, aims: Mapping[Job, float]) -> float:
    if job in aims:
        return aims[job] - _AIMED_AHEAD_S
    if job.departure or not (alone := problem.alone(job)).crosses:
        return job.runway_time
    return alone.turn + _CROSSING_BEHIND_S


def _anneal(annealer: Annealer, horizon: deque[Piece], usual_steps: int) -> None:
    delay_s = fmean(min(piece.excess / piece.job.weight, 4 * _USUAL_DELAY_S) + 2 for piece in horizon)
    annealer.movable = list(horizon)
    heat = _HEAT_S * fmean(piece.job.weight for piece in horizon)
    annealer.run(round(usual_steps * min(2, delay_s / _USUAL_DELAY_S)), heat, 0.0)
    annealer.hurry(1)
