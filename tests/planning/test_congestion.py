"""The other starts, for a day whose first plan leaves many flights late."""

import math
import os
import random
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import pairwise

import pytest

import taxigui
from taxigui.planning.budget import Budget, Effort
from taxigui.planning.core.track import unpack
from taxigui.planning.fairness import with_deadlines
from taxigui.planning.methods.auto import auto
from taxigui.planning.methods.congestion import spaced_plan
from taxigui.planning.mip.spacing import landing_times
from taxigui.planning.problem import Problem
from taxigui.planning.search.first_plan import first_plan
from taxigui.planning.search.second_plan import second_plan
from taxigui.planning.solving import improving_results, results_of
from taxigui.studies.shared.measuring import as_in_a_study, measure
from tests.random_airports import random_scenario, with_options
from tests.realistic.field import airfield, flight, scenario_of, traffic
from tests.realistic.test_properties import no_process_start, random_case  # noqa: F401
from tests.untimed import ENDLESS_S


def shared_runway(pairs, landings_apart_s, **rules):
    """Landing takes the runway for 50 s and a take-off for 40 s, and the two runways count as one."""
    network = airfield(400, drive_out=True)
    south, north = network.runways
    network = replace(network, runways=(replace(south, conflicts_with=(north.id,)), north))
    landings = [flight(f"A{k}", "arrival", 1500 + landings_apart_s * k, "G3") for k in range(pairs)]
    take_offs = [flight(f"D{k}", "departure", 1000 + 80 * k, f"G{k % 2}", "09L") for k in range(pairs)]
    return scenario_of(*landings, *take_offs, network=network, profile="classic", pushback_s=20, **rules)


def test_landings_are_spaced_for_the_take_offs_that_wait():
    """80 s apart, no take-off fits between two landings. 90 s apart, one does."""
    problem = Problem(shared_runway(16, 80))
    times = landing_times(problem)
    assert all(job.earliest - 1e-6 <= time <= job.latest for job, time in times.items())
    gaps = [after - before for before, after in pairwise(times.values())]
    assert len(gaps) == 15 and min(gaps) >= 60 and sum(gap >= 90 for gap in gaps) >= 10


def test_landings_keep_their_times_where_take_offs_fit_anyway():
    times = landing_times(Problem(shared_runway(3, 400)))
    assert len(times) == 3 and all(time == pytest.approx(job.time) for job, time in times.items())


def test_landings_on_a_runway_of_their_own_are_left_alone():
    flights = (
        flight("A", "arrival", 1000),
        flight("B", "arrival", 1100),
        flight("D", "departure", 900, runway="09L"),
    )
    assert landing_times(Problem(scenario_of(*flights, network=airfield(900)))) == {}


def test_only_with_cbc_is_a_congested_day_on_time():
    scenario, late = shared_runway(28, 80, gap1_s=300), []
    for cbc in (False, True):
        method = partial(as_in_a_study, partial(auto, cbc=cbc))
        *_, result = results_of(method, "auto", scenario, Budget(None, 1, None), 0)
        late.append(len(result.late))
    assert late[0] > 3 and late[1] == 0


def test_in_turn_at_the_runway_fewer_are_late_than_with_the_arrivals_first():
    departures = [flight(f"D{k}", "departure", 1000 + 70 * k, f"G{k % 3}") for k in range(30)]
    arrivals = [flight(f"A{k}", "arrival", 1200 + 110 * k, "G3", "09L") for k in range(20)]
    problem = Problem(scenario_of(*departures, *arrivals, network=airfield(900, drive_out=True), gap1_s=300))
    first = first_plan(problem)
    second = second_plan(problem, first, lambda: False)
    assert sum(t.late for t in second.tracks.values()) < sum(t.late for t in first.tracks.values())
    assert second_plan(problem, first, lambda: True) is None


def test_the_start_in_turn_gains_by_annealing_and_is_still_safe_with_no_time_for_it():
    flights = traffic(random.Random(0), 60, 3000)
    problem = Problem(scenario_of(*flights, network=airfield(900, drive_out=True)))
    hurried, thorough = (second_plan(problem, None, lambda: False, None, s) for s in (-1, math.inf))
    assert thorough.score() < hurried.score()
    for plan in (hurried, thorough):
        assert taxigui.check(problem.scenario, problem.plan(plan.tracks.values()), allow_late=True) == []


def test_aimed_landings_keep_the_gaps_that_were_made_for_take_offs():
    problem = Problem(shared_runway(28, 80, gap1_s=300))
    plans = [second_plan(problem, None, lambda: False, aims) for aims in ({}, landing_times(problem))]
    plain, aimed = (sum(track.late for track in plan.tracks.values()) for plan in plans)
    assert aimed < plain
    assert taxigui.check(problem.scenario, problem.plan(plans[1].tracks.values()), allow_late=True) == []


def test_a_busy_realistic_day_gets_its_second_start_from_a_worker(monkeypatch):
    monkeypatch.setattr("taxigui.planning.methods.auto._MANY_FLIGHTS", 10)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1}, raising=False)
    departures = [flight(f"D{k}", "departure", 1000 + 70 * k, f"G{k % 3}") for k in range(30)]
    arrivals = [flight(f"A{k}", "arrival", 1200 + 110 * k, "G3", "09L") for k in range(20)]
    scenario = scenario_of(*departures, *arrivals, network=airfield(900, drive_out=True), gap1_s=300)
    problem = Problem(scenario)
    start = second_plan(problem, None, lambda: False, landing_times(problem), ENDLESS_S)
    expected = problem.plan(start.tracks.values())
    with closing(improving_results(scenario, time_limit=ENDLESS_S)) as results:
        first, second = next(results), next(results)
    assert len(second.late) < len(first.late) and second.plan == expected


def test_a_study_s_quiet_day_gets_the_second_start_too():
    flights = [flight(f"D{k}", "departure", 1000 + 10 * k, f"G{k}") for k in range(4)]
    flights += [flight(f"A{k}", "arrival", 1300 + 400 * k, "G3", "09L") for k in range(10)]
    first = taxigui.solve(scenario := scenario_of(*flights, gap2_s=600), work_limit=0)
    assert not first.late and measure(scenario, "auto", 0, 0)["cost"] < first.cost


@pytest.mark.parametrize("seed", range(16))
def test_both_starts_are_safe(seed):
    scenario = random_case(seed, 12) if seed < 6 else random_scenario(seed, flights=12, columns=3)
    problem = Problem(with_deadlines(with_options(scenario, seed) if seed > 10 else scenario))
    plans = [[unpack(problem.layout, entry) for entry in spaced_plan(problem, Effort())]]
    if second := second_plan(problem, first_plan(problem), lambda: False):
        plans.append(second.tracks.values())
    for tracks in plans:
        assert taxigui.check(problem.scenario, problem.plan(tracks), allow_late=True) == []
