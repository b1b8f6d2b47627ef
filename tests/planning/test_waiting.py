"""Late landings start sooner, and wait on the way."""

import pytest

import taxigui
from taxigui.planning.core.board import Board
from taxigui.planning.core.waiting import start_sooner
from taxigui.planning.problem import Problem
from taxigui.planning.search.tracing import stock_of
from tests.realistic.field import airfield, flight, scenario_of

LATE_S = 10


@pytest.fixture
def row():
    """Two landings as close as they may be, of which the second is late."""
    flights = [flight(f"A{k}", "arrival", 1000, f"G{k}", "09L") for k in range(2)]
    problem = Problem(scenario_of(*flights, network=airfield(900)))
    board = Board(stock_of(problem, remembers=False))
    leader, late = (board.add(problem.alone(job)) for job in problem.layout.jobs)
    board.put(late, late.shape, start := late.job.latest + LATE_S)
    while board.in_the_way(leader, leader.shape, start):
        start -= 1
    board.put(leader, leader.shape, start)
    leader.is_free = late.is_free = True
    return problem, board, leader, late


def test_the_landing_ahead_moves_up_too_and_both_end_as_before(row):
    problem, board, *pieces = row
    before = [(piece.start - LATE_S, piece.end) for piece in pieces]
    start_sooner(board, pieces[1], 0.5)
    assert [(piece.start, piece.end) for piece in pieces] == [pytest.approx(times) for times in before]
    assert taxigui.check(problem.scenario, problem.plan(piece.track() for piece in pieces)) == []


def test_nothing_changes_if_the_landing_ahead_may_not_move(row):
    _, board, leader, late = row
    leader.is_free, before = False, (leader.start, late.start, late.shape)
    start_sooner(board, late, 0.5)
    assert (leader.start, late.start, late.shape) == before and late.is_late()
