"""Closing up gives away the search's margins and nothing else. Set TAXIGUI_CASES for more cases."""

import math
import os
import random
from dataclasses import replace

import pytest

import taxigui
from taxigui.planning.bounds.relaxation import Relaxation
from taxigui.planning.closing.closing_up import close_up
from taxigui.planning.core.track import unpack
from taxigui.planning.problem import Problem
from taxigui.planning.running import closing, pool
from taxigui.planning.search.first_plan import first_plan
from tests.planning.test_cluster_bound import assert_solves
from tests.realistic.field import airfield, scenario_of, traffic
from tests.realistic.test_properties import is_sound, random_case
from tests.test_properties import WorkerInThisProcess

CASES = range(int(os.environ.get("TAXIGUI_CASES", "6")))


@pytest.fixture(autouse=True)
def no_process_start(monkeypatch):
    monkeypatch.setattr(pool, "Worker", WorkerInThisProcess)


def busy_field(**rules):
    return scenario_of(*traffic(random.Random(1), 16, 2400), network=airfield(400), gap2_s=600, **rules)


@pytest.mark.parametrize("seed", CASES)
def test_a_closed_plan_is_safe_and_no_dearer_and_within_the_bound(seed):
    scenario = random_case(seed, 10)
    scenario = replace(scenario, rules=replace(scenario.rules, buffer_s=0))
    problem = Problem(scenario)
    before = first_plan(problem).tracks
    free = list(before)
    packed = close_up(problem, [track.pack() for track in before.values()], free, (-math.inf, math.inf))
    after = before | {entry[0]: unpack(problem.layout, entry) for entry in packed}
    plan = problem.plan(after.values())
    assert taxigui.check(scenario, plan, allow_late=True) == []
    assert all(before[job].late for job in free if after[job].late)
    assert sum(after[job].score - before[job].score for job in free) < 0.001
    assert_solves(Relaxation(problem), plan)


def test_auto_closes_up_in_parts_and_the_plan_can_be_planned_again(monkeypatch):
    monkeypatch.setattr(closing, "_PART_FLIGHTS", 8)
    scenario = busy_field()
    result = taxigui.solve(scenario, work_limit=4)
    assert is_sound(result) and taxigui.check(scenario, result.plan) == []
    monkeypatch.setattr("taxigui.planning.methods.auto.closed_up", lambda _, plan: list(plan.tracks.values()))
    assert result.lower_bound <= result.cost < taxigui.solve(scenario, work_limit=4).cost - 10

    assert taxigui.solve(scenario, previous=result.plan).plan == result.plan
    now = sorted(movement.start_s for movement in result.plan.movements)[8] + 60
    again = taxigui.solve(scenario, previous=result.plan, keep_until=now, work_limit=2)
    assert again.notices == () and again.cost <= result.cost + 0.01


def test_a_buffer_keeps_the_margins(monkeypatch):
    monkeypatch.setattr("taxigui.planning.methods.auto.closed_up", lambda *_: pytest.fail("it closed up"))
    assert taxigui.solve(busy_field(buffer_s=5), work_limit=1).status == "feasible"
