import math
import random

import pytest

import taxigui
from taxigui.planning.bounds.runways import runway_bound
from taxigui.planning.budget import Effort
from taxigui.planning.core.track import cost_within_windows, unpack
from taxigui.planning.fairness import with_deadlines
from taxigui.planning.mip.program import MOST_ROWS
from taxigui.planning.problem import Problem
from taxigui.planning.proofs.groups import group_bound
from taxigui.planning.proofs.proving import prove
from taxigui.planning.search.first_plan import first_plan
from tests.planning.brute_force import least_cost
from tests.random_airports import random_scenario, with_options


def model_optimum(scenario, model):
    """The model on its own, with no plan to start from."""
    problem = Problem(scenario)
    proof = prove(problem, list(range(len(scenario.flights))), math.inf, model, Effort(60), MOST_ROWS)
    tracks = [unpack(problem.layout, entry) for entry in proof.tracks]
    if tracks:
        assert taxigui.check(scenario, problem.plan(tracks)) == []
    cost = cost_within_windows(problem.layout, tracks) if tracks else math.inf
    assert proof.bound == pytest.approx(cost, abs=0.02)
    return cost


@pytest.mark.parametrize("seed", range(25))
def test_the_exact_model_and_the_bounds(seed):
    scenario = random_scenario(seed, min_distance_m=0)
    best, problem = least_cost(scenario), Problem(scenario)
    assert model_optimum(scenario, "exact") == pytest.approx(best, abs=0.02)
    assert runway_bound(problem, problem.layout.jobs) <= best + 0.01
    packed = [track.pack() for track in first_plan(problem).tracks.values()]
    assert group_bound(problem, packed, Effort()).bound <= best + 0.01


@pytest.mark.parametrize("seed", range(100, 115))
def test_the_thesis_model_agrees_with_the_exact_one(seed):
    speed = random.Random(seed).choice([0.5, 2])
    scenario = random_scenario(seed, min_distance_m=0, min_speed_mps=speed, separation_s=10)
    assert model_optimum(scenario, "thesis") == pytest.approx(model_optimum(scenario, "exact"), abs=0.02)


@pytest.mark.parametrize("seed", range(15, 31))
def test_both_models_keep_the_optional_rules(seed):
    plain = random_scenario(seed, min_distance_m=0, min_speed_mps=0.5, separation_s=10, gap1_s=600)
    scenario = with_deadlines(with_options(plain, seed))
    best, problem = model_optimum(scenario, "exact"), Problem(scenario)
    assert model_optimum(scenario, "thesis") == pytest.approx(best, abs=0.02)
    assert runway_bound(problem, problem.layout.jobs) <= best + 0.01
    assert best <= cost_within_windows(problem.layout, first_plan(problem).tracks.values()) + 0.02


@pytest.mark.parametrize("seed", range(200, 210))
def test_auto_proves_what_brute_force_finds(seed):
    scenario = random_scenario(seed, min_distance_m=0)
    best, result = least_cost(scenario), taxigui.solve(scenario, work_limit=8)
    if best == math.inf:
        assert result.status == "infeasible"
    else:
        assert (result.status, result.cost) == ("optimal", pytest.approx(best, abs=0.15))


@pytest.mark.parametrize("seed", range(300, 308))
def test_the_distance_rule_only_ever_adds_cost(seed):
    scenario = random_scenario(seed, flights=2, min_distance_m=50, gap1_s=600, gap2_s=120)
    problem = Problem(scenario)
    without = least_cost(random_scenario(seed, flights=2, min_distance_m=0, gap1_s=600, gap2_s=120))
    first = cost_within_windows(problem.layout, first_plan(problem).tracks.values())
    assert without - 0.02 <= model_optimum(scenario, "exact") <= first + 0.02
