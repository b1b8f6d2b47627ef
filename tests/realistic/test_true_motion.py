"""The search gives away its margins and nothing else. Set TAXIGUI_CASES for more cases."""

import math
import os
import random
from dataclasses import replace

import numpy as np
import pytest
import shapely

import taxigui
from taxigui.planning.bounds.relaxation import Relaxation
from taxigui.planning.budget import Effort
from taxigui.planning.core.board import Board
from taxigui.planning.core.clashes import past
from taxigui.planning.core.poses import Hull, are_too_close, poses_of
from taxigui.planning.core.traffic import Tracks, Traffic
from taxigui.planning.methods.runway_order import runway_order_tracks
from taxigui.planning.problem import Problem
from taxigui.planning.search.first_plan import first_plan
from taxigui.planning.search.rerouting import Rerouter
from taxigui.planning.search.tracing import stock_of
from tests.planning.test_cluster_bound import assert_solves
from tests.realistic.field import airfield, flight, scenario_of, traffic
from tests.realistic.test_properties import is_sound, no_process_start, random_case  # noqa: F401

CASES = range(int(os.environ.get("TAXIGUI_CASES", "6")))


def busy_field(**rules):
    return scenario_of(*traffic(random.Random(1), 16, 2400), network=airfield(400), gap2_s=600, **rules)


def rerouter_of(problem, plan, seed=0):
    return Rerouter(problem, plan, list(plan.tracks), random.Random(seed), stock_of(problem, remembers=False))


def assert_safe(problem, plan):
    assert taxigui.check(problem.scenario, problem.plan(plan.tracks.values()), allow_late=True) == []


def test_hulls_are_as_far_apart_as_their_polygons():
    rng, verdicts = random.Random(0), set()
    for _ in range(2000):
        hulls, poses, outlines = [], [], []
        for _ in range(2):
            length, span, x, y = (rng.uniform(10, 80) for _ in range(4))
            angle = rng.uniform(0, math.tau)
            hulls.append(Hull(length, span))
            poses += poses_of(0.0, [x], [y], [angle], 1)  # pushed, so that no gap in trail is needed
            corners = length * np.array([0.5, 0, -0.5, -0.5, 0]) + 1j * span * np.array(
                [0, 0.5, 0.17, -0.17, -0.5]
            )
            corners = complex(x, y) + corners * np.exp(1j * angle)
            outlines.append(shapely.Polygon(zip(corners.real, corners.imag, strict=True)))
        verdict = are_too_close(hulls[0], poses[0], hulls[1], poses[1], 7.5, 25.0)
        assert verdict == (outlines[0].distance(outlines[1]) < 7.5)
        verdicts.add(verdict)
    assert verdicts == {True, False}


@pytest.mark.parametrize("seed", range(2 * len(CASES)))
def test_two_flights_clash_at_the_lags_that_the_checker_refuses(seed):
    """Only the ends of the clashes are tried. Some rules are a few seconds stricter than the checker's."""
    rng = random.Random(seed)
    flights = [replace(f, time=5000 + rng.random()) for f in traffic(rng, 2, 1)]
    network = airfield(rng.choice([200, 400]), drive_out=seed % 4 == 3)
    weather = rng.choice(["visual", "instrument"])
    problem = Problem(scenario_of(*flights, network=network, weather=weather, gap1_s=4000, gap2_s=4000))
    board = Board(stock_of(problem, remembers=False))
    moved, still = (board.add(problem.alone(job)) for job in problem.layout.jobs)
    clash = moved.shape.clash(still.shape)

    def is_safe(move):
        plan = problem.plan([moved.track().shifted(problem.layout, float(move)), still.track()])
        return all(found.rule == 2 for found in taxigui.check(problem.scenario, plan))

    def is_free(move):
        return past(clash, still.start, moved.start + move, True) == moved.start + move

    assert is_free(-1500) and is_free(1500)
    for move in range(-1500, 1500):
        if is_free(move) != is_free(move + 1):
            free, inwards = (move, 1) if is_free(move) else (move + 1, -1)
            assert is_safe(free)
            assert not all(is_safe(free + inwards * step) for step in (1, 2, 3, 5, 10, 20, 30))
        elif is_free(move) and abs(move) < 600 and move % 97 == 0:
            assert is_safe(move)


@pytest.mark.parametrize("seed", CASES)
def test_each_step_keeps_the_plan_safe_and_no_dearer_and_within_the_bound(seed):
    scenario = random_case(seed, 10)
    problem = Problem(replace(scenario, rules=replace(scenario.rules, buffer_s=0)))
    plan = Tracks(problem.layout, runway_order_tracks(problem)) if seed % 2 else first_plan(problem)
    rerouter = rerouter_of(problem, plan, seed)
    for step in (
        lambda: rerouter.retime(math.inf),
        lambda: rerouter.run(Effort().progress(15), heat=20),
        lambda: rerouter.run(Effort().progress(5), heat=20, afresh=problem.layout.jobs[:6]),
        lambda: rerouter.retime(math.inf),
    ):
        before = plan.score()
        step()
        assert_safe(problem, plan)
        assert plan.score() <= before + 1e-6
    assert_solves(Relaxation(problem), problem.plan(plan.tracks.values()))


def test_retiming_moves_a_queue_s_waits_back_to_the_stands():
    flights = [flight(f"D{k}", "departure", 1000 + 20 * k, f"G{k}", code="B77W") for k in range(4)]
    problem = Problem(scenario_of(*flights, network=airfield(drive_out=True)))
    plan = Tracks(problem.layout, runway_order_tracks(problem))

    def waits_s():
        return sum(track.end - track.unhindered(problem.layout).end for track in plan.tracks.values())

    before_s, last_s = waits_s(), max(track.end for track in plan.tracks.values())
    rerouter_of(problem, plan).retime(math.inf)
    assert_safe(problem, plan)
    assert waits_s() < before_s - 100 and max(track.end for track in plan.tracks.values()) <= last_s


def is_within_margins(problem, plan):
    """Either flight's view of a pair is enough to keep it safe, and the later one to be planned had that."""
    traffic = Traffic(problem.layout, plan.tracks.values())
    blocked = {(index, other) for index, track in plan.tracks.items() for other in traffic.in_the_way(track)}
    return not any((other, index) in blocked for index, other in blocked)


@pytest.mark.parametrize("buffer_s", [0, 5])
def test_only_a_buffer_keeps_the_margins(buffer_s):
    problem = Problem(busy_field(buffer_s=buffer_s))
    rerouter_of(problem, plan := first_plan(problem)).run(Effort().progress(30), heat=10)
    assert_safe(problem, plan)
    assert is_within_margins(problem, plan) == bool(buffer_s)


def test_a_plan_without_margins_can_be_planned_again():
    scenario = busy_field()
    result = taxigui.solve(scenario, work_limit=4)
    assert is_sound(result) and taxigui.check(scenario, result.plan) == []
    assert taxigui.solve(scenario, previous=result.plan).plan == result.plan
    now = sorted(movement.start_s for movement in result.plan.movements)[8] + 60
    again = taxigui.solve(scenario, previous=result.plan, keep_until=now, work_limit=2)
    assert again.notices == () and again.cost <= result.cost + 0.01
