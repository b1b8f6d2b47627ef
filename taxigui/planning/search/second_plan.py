"""Builds a second starting plan, for a congested day, by prioritised planning in runway order.

The first plan puts the narrow windows of the arrivals first. Their crossings then cut a take-off runway's
time into pieces too short to use. Here each flight comes in its turn at the runway.
"""

import random
from collections.abc import Callable

from taxigui.planning.core.annealing import Annealer
from taxigui.planning.core.board import Board
from taxigui.planning.core.traffic import Tracks
from taxigui.planning.problem import Problem
from taxigui.planning.search.tracing import stock_of
from taxigui.planning.stands import by_runway_time, soonest_starts

_BEHIND_SHARE = 0.15


def second_plan(problem: Problem, first: Tracks, is_over: Callable[[], bool]) -> Tracks | None:
    """Place each flight in its turn at the runway, and return the plan.

    Return None if the time runs out, if some flight finds no place, or once the plan is well behind the
    first.
    """
    layout, board = problem.layout, Board(stock_of(problem, remembers=False))
    annealer = Annealer(board, problem.request, random.Random(0).random)
    jobs = by_runway_time(layout.jobs)
    spare = _BEHIND_SHARE * sum(track.excess for track in first.tracks.values())
    for job, soonest in zip(jobs, soonest_starts(jobs), strict=True):
        board.retire(soonest - layout.longest_gap_s)
        if spare < 0 or is_over() or not annealer.fit(piece := board.add(problem.alone(job))):
            return None
        spare += first.tracks[job.index].excess - piece.excess
    return Tracks(layout, (piece.track() for piece in board.piece_of.values()))
