"""What must hold of any realistic plan. Set TAXIGUI_CASES for more cases than CI has time for."""

import math
import os
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import taxigui
from taxigui.analysis.waits import waits
from taxigui.exports.trajectories import write_trajectories
from taxigui.loading import save_inputs
from taxigui.motion.kinetics import trajectories, trajectory_of
from taxigui.planning.running import pool
from tests.paths import REFEREE
from tests.random_airports import with_options
from tests.realistic.field import airfield, scenario_of, traffic
from tests.test_properties import WorkerInThisProcess

CASES = range(int(os.environ.get("TAXIGUI_CASES", "4")))
MOTION_REFEREE = REFEREE.with_name("motion_referee.py")


@pytest.fixture(autouse=True)
def no_process_start(monkeypatch):
    monkeypatch.setattr(pool, "Worker", WorkerInThisProcess)


def random_case(seed, count=7):
    rng = random.Random(seed)
    scenario = scenario_of(
        *traffic(rng, count, 100 * count),
        network=airfield(rng.choice([200, 400, 900]), drive_out=seed % 4 == 3),
        weather=rng.choice(["visual", "instrument"]),
        hold_cost=rng.choice([0, 0.25, 0.25, 2]),
        gap2_s=rng.choice([120, 600]),
        realistic={"intersection_charge_s": rng.choice([0, 120]), "long_roll_charge_s": rng.choice([0, 20])},
    )
    return with_options(scenario, seed) if seed % 3 == 2 else scenario


def is_sound(result):
    return not any("safety check" in notice or "was lost" in notice for notice in result.notices)


@pytest.mark.parametrize("seed", CASES)
def test_every_method_is_safe_and_honest_and_its_files_read_back(seed, tmp_path):
    scenario = random_case(seed)
    methods = ("auto", "fcfs", "controller", "rolling")
    results = [taxigui.solve(scenario, method=method, work_limit=1) for method in methods]
    least = min((result.cost for result in results if not result.late), default=math.inf)
    for result in results:
        assert taxigui.check(scenario, result.plan, allow_late=bool(result.late)) == []
        assert is_sound(result) and result.lower_bound <= min(least + 0.5, result.cost)
        assert result.status != "infeasible" or least == math.inf

    save_inputs(scenario, tmp_path)
    files = [tmp_path / name for name in ("network.json", "flights.csv", "rules.toml", "motion.csv")]
    assert taxigui.load(*files[:3]) == scenario
    for result in results[:3] if MOTION_REFEREE.is_file() else ():
        write_trajectories(scenario, result.plan, files[3])
        subprocess.run([sys.executable, "-S", MOTION_REFEREE, *files], check=True)


@pytest.mark.parametrize("seed", CASES)
def test_the_bound_holds_for_plans_without_the_search_s_margins(seed):
    """Each flight is moved towards its time for as long as the checker lets it."""
    scenario = random_case(3 * seed, count=4)
    result = taxigui.solve(scenario, work_limit=1)
    movements, cost = list(result.plan.movements), result.cost
    for index, flight in [*enumerate(scenario.flights)] * 2 if not result.late else ():
        for step in (64, 32, 16, 8, 4, 2, 1):
            old = movements[index]
            moved = trajectory_of(scenario, old).start_s - flight.time
            shift = -math.copysign(min(step, abs(moved)), moved)
            times = (tuple(time + shift for time in column) for column in (old.arrive_s, old.leave_s))
            movements[index] = taxigui.Movement(old.flight, old.stand, old.runway, old.nodes, *times)
            if taxigui.check(scenario, taxigui.Plan(tuple(movements))):
                movements[index] = old
            else:
                cost -= scenario.rules.hold_cost * abs(shift)
    assert result.lower_bound <= cost + 0.1


@pytest.mark.parametrize("seed", CASES)
def test_planning_again_keeps_the_motion_that_has_happened(seed):
    scenario = random_case(3 * seed)
    before = taxigui.solve(scenario, method="controller").plan
    now = sorted(m.start_s for m in before.movements)[3] + 100
    after = taxigui.solve(scenario, previous=before, keep_until=now, work_limit=1)
    assert is_sound(after) and not any("afresh" in notice for notice in after.notices)
    for old, new in zip(trajectories(scenario, before), trajectories(scenario, after.plan), strict=True):
        count = int((old.times_s < now - 0.01).sum())  # a start is rounded to its first whole second
        assert int((new.times_s < now - 0.01).sum()) == count
        assert np.abs(old.points[:count] - new.points[:count]).max(initial=0) < 0.1


@pytest.mark.parametrize("seed", CASES)
def test_an_edit_moves_only_the_edited_flight(seed):
    scenario = random_case(3 * seed)
    scenario = replace(scenario, rules=replace(scenario.rules, gap1_s=5000, gap2_s=2000))
    before = taxigui.solve(scenario, method="controller").plan
    edited = replace(scenario, flights=(replace(scenario.flights[0], time=1500), *scenario.flights[1:]))
    after = taxigui.solve(edited, previous=before, edited=["F0"], work_limit=1)
    assert is_sound(after) and after.plan.movements[1:] == before.movements[1:]
    assert all(str(wait) for flight in edited.flight for wait in waits(edited, after.plan, flight))


@pytest.mark.parametrize("seed", CASES)
def test_the_simulator_follows_any_plan_safely(seed):
    scenario = random_case(3 * seed)
    result = taxigui.solve(scenario, work_limit=1)
    with ThreadPoolExecutor(1) as thread:  # a replay that the checker fails raises
        found = taxigui.stress(scenario, result.plan, runs=5, pushback_mean_s=200, executor=thread)
    assert found.baseline == "controller"
    assert found.plan.cost.planned == pytest.approx(result.cost, abs=0.1)
    assert found.plan.taxi_s.planned * len(scenario.flights) == pytest.approx(result.taxi_s, abs=0.1)
    assert found.plan.cost.mean > result.cost
