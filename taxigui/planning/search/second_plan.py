"""Builds a second starting plan by prioritised planning in runway order.

The first plan puts the narrow windows of the arrivals first. Their crossings then cut a take-off runway's
time into pieces too short to use. Here each flight comes in its turn at the runway.
"""

import math
import random
from collections.abc import Callable, Mapping

from taxigui.planning.core.annealing import Annealer
from taxigui.planning.core.board import Board
from taxigui.planning.core.layout import Job
from taxigui.planning.core.traffic import Tracks
from taxigui.planning.problem import Problem
from taxigui.planning.search.tracing import stock_of
from taxigui.planning.stands import in_order, soonest_starts

_BEHIND_SHARE = 0.15
# A landing with an aim is placed this long before its turn, so that no delayed take-off has taken its time.
_AIMED_AHEAD_S = 300.0


def second_plan(
    problem: Problem,
    first: Tracks | None,
    is_over: Callable[[], bool],
    aims: Mapping[Job, float] | None = None,
) -> Tracks | None:
    """Place each flight in its turn at the runway, and return the plan.

    `aims` gives landing times to use in place of the flights' own. Return None if the time runs out, if some
    flight finds no place, or once the plan is well behind the `first`.
    """
    layout, board, aims = problem.layout, Board(stock_of(problem, remembers=False)), aims or {}
    annealer = Annealer(board, problem.request, random.Random(0).random)
    turns_s = {job: time - _AIMED_AHEAD_S for job, time in aims.items()}
    jobs = in_order(layout.jobs, lambda job: turns_s.get(job, job.runway_time), bring_forward=False)
    spare = _BEHIND_SHARE * sum(track.excess for track in first.tracks.values()) if first else math.inf
    for job, soonest in zip(jobs, soonest_starts(jobs), strict=True):
        board.retire(soonest - layout.longest_gap_s)
        if spare < 0 or is_over():
            return None
        if not annealer.fit(piece := board.add(problem.alone(job)), aims.get(job, job.time)):
            return None
        spare += first.tracks[job.index].excess - piece.excess if first else 0.0
    return Tracks(layout, (piece.track() for piece in board.piece_of.values()))
