"""The bound from clusters must hold for every plan that the checker passes. Set TAXIGUI_CASES for more."""

import math
import os
import random
from dataclasses import replace

import numpy as np
import pytest

import taxigui
from taxigui.motion.kinetics import taxi_span
from taxigui.planning.bounds.relaxation import Relaxation
from taxigui.planning.bounds.runways import runway_bound, unimpeded_bound
from taxigui.planning.bounds.sequence import RunwayTask, Toll, least_delay
from taxigui.planning.budget import Effort
from taxigui.planning.core.track import cost_within_windows
from taxigui.planning.mip.giving_way import added_up
from taxigui.planning.problem import Problem
from taxigui.planning.proofs.clusters import cluster_bound
from taxigui.planning.search.first_plan import first_plan
from tests.planning.brute_force import least_cost
from tests.planning.test_against_brute_force import model_optimum
from tests.random_airports import random_scenario, with_options
from tests.realistic.field import airfield, flight, scenario_of
from tests.realistic.test_properties import random_case

CASES = int(os.environ.get("TAXIGUI_CASES", "4"))


def bound_of(scenario):
    """The known plan is a very dear one, so that it hides no fault."""
    return cluster_bound(Problem(scenario), [3000.0] * len(scenario.flights), Effort()).bound


@pytest.mark.parametrize("seed", range(5 * CASES))
def test_it_is_below_what_brute_force_finds(seed):
    scenario = random_scenario(seed, min_distance_m=0, gap1_s=600)
    assert bound_of(scenario) <= least_cost(scenario) + 0.01


@pytest.mark.parametrize("seed", range(2 * CASES))
def test_it_is_below_the_optimum_with_the_distance_rule_and_options(seed):
    scenario = random_scenario(seed, min_distance_m=50, gap1_s=600, gap2_s=120)
    scenario = with_options(scenario, seed) if seed % 2 else scenario
    scenario = replace(scenario, rules=replace(scenario.rules, fairness_cap_s=None))
    assert bound_of(scenario) <= model_optimum(scenario, "exact") + 0.05


def test_it_proves_a_clash_that_the_runways_do_not_force():
    scenario = random_scenario(1, flights=1, min_distance_m=50, pushback_s=300, gap1_s=600, hold_cost=0.25)
    one = replace(scenario.flights[0], kind="departure", runway="09", weight=1)
    wake_s = max(row[one.wake_class] for row in scenario.rules.departure_wake_s.values())
    scenario = replace(scenario, flights=(one, replace(one, id="other", time=one.time + wake_s + 60)))
    problem = Problem(scenario)
    best = cost_within_windows(problem.layout, first_plan(problem).tracks.values())
    assert runway_bound(problem, problem.layout.jobs) + 3 < bound_of(scenario) <= best


def test_it_knows_the_gap_between_two_take_offs_on_one_course():
    pair = (flight(f"D{k}", "departure", 1000 + 30 * k, f"G{k}", fix="ONE") for k in (0, 1))
    scenario = scenario_of(*pair, network=airfield(drive_out=True))
    problem, result = Problem(scenario), taxigui.solve(scenario, work_limit=1)
    unimpeded = unimpeded_bound(problem.layout.jobs)
    assert runway_bound(problem, problem.layout.jobs) - unimpeded < 0.7 * result.delay
    assert 0.95 * result.delay < bound_of(scenario) - unimpeded <= result.delay


def test_a_late_flight_joins_no_cluster():
    scenario = scenario_of(*(flight(f"A{k}", "arrival", 1000 + 40 * k, f"G{k}") for k in range(3)))
    whole = cluster_bound(Problem(scenario), [3000.0] * 3, Effort())
    late = max(whole.delays, key=whole.delays.get)[0]
    proof = cluster_bound(Problem(scenario), [math.inf if k == late else 3000.0 for k in range(3)], Effort())
    assert proof.delays and not any(late in group for group in proof.delays)


def test_overlapping_groups_add_up_without_counting_a_flight_twice():
    assert sum(added_up({(0, 1): 10, (1, 2): 10, (0, 2): 10, (3, 4): 1}).values()) == pytest.approx(16)


def test_a_take_off_pays_a_toll_or_waits_whichever_is_cheaper():
    first, second = (RunwayTask(time, time, math.inf, math.inf, 0.25, 1) for time in (0.0, 40.0))
    delays = [
        least_delay([[first], [second]], [[60, 40], [400, 60]], {1: Toll([100, 0], excess_s)})
        for excess_s in (4, 40)
    ]
    assert delays == [0.25 * 4 + 0.75 * 4, 0.25 * 60]


def moved(movement, seconds, from_node):
    """From a node on, it is later by so much, having been slower on the link before."""
    times = (
        tuple(time + seconds * (rank >= from_node) for rank, time in enumerate(column))
        for column in (movement.arrive_s, movement.leave_s)
    )
    return taxigui.Movement(movement.flight, movement.stand, movement.runway, movement.nodes, *times)


def delays_of(problem, plan):
    rows = []
    for flown, job in zip(problem.scenario.flights, problem.layout.jobs, strict=True):
        movement = plan.movement[flown.id]
        start, end = taxi_span(problem.scenario, movement)
        lag = end - job.roll_s - job.unimpeded_s - job.time + problem.routes.charge_s(flown, movement.nodes)
        at_runway = movement.end_s - job.unimpeded_s if job.departure else start
        rows.append([start - job.time, lag, at_runway - job.time])
    return rows


def assert_solves(relaxation, plan):
    delays = delays_of(relaxation.problem, plan)
    # With all flights at one time, every two are near each other.
    together = np.array([[-job.time, -job.time, -job.runway_time] for job in relaxation.jobs])
    choices = [*relaxation.choices(np.array(delays)), *relaxation.choices(together)]
    assert choices
    assert [choice for _, choice in choices if min(way.shortfall_s(delays) for way in choice) > 0.03] == []


def tight_plans(scenario, problem, rng):
    """Checked plans without the search's margins: each flight in turn is moved until it meets another."""
    movements = list(problem.plan(first_plan(problem).tracks.values()).movements)
    for _ in range(4 * len(movements)):
        index, sign = rng.randrange(len(movements)), rng.choice([-1, -1, 1])
        from_node = rng.choice([0, 0, rng.randrange(len(movements[index].nodes))])
        for step in (64, 32, 16, 8, 4, 2, 1, 0.5):
            trial = [*movements]
            trial[index] = moved(movements[index], sign * step, from_node)
            if not taxigui.check(scenario, taxigui.Plan(tuple(trial)), allow_late=True):
                movements = trial
        yield taxigui.Plan(tuple(movements))


@pytest.mark.parametrize("profile", ["classic", "realistic"])
@pytest.mark.parametrize("seed", range(CASES))
def test_every_checked_plan_is_a_solution_of_the_relaxation(profile, seed):
    scenario = random_case(seed, 4) if profile == "realistic" else random_scenario(seed, flights=6, columns=3)
    problem, bound = Problem(scenario), bound_of(scenario)
    relaxation, jobs = Relaxation(problem), problem.layout.jobs
    for plan in tight_plans(scenario, problem, random.Random(seed)):
        assert_solves(relaxation, plan)
        if not taxigui.check(scenario, plan):
            rate, delays = scenario.rules.hold_cost, delays_of(problem, plan)
            delay = sum(j.weight * (rate * abs(a) + b - a) for j, (a, b, _) in zip(jobs, delays, strict=True))
            assert bound <= unimpeded_bound(jobs) + delay + 0.1 < math.inf


def test_with_no_time_to_trace_the_flights_it_is_the_runway_bound():
    problem = Problem(scenario_of(*(flight(f"A{k}", "arrival", 1000 + 40 * k, f"G{k}") for k in range(3))))
    jobs, proof = problem.layout.jobs, cluster_bound(problem, [3000.0] * 3, Effort(0))
    assert unimpeded_bound(jobs) + 1 < proof.bound == pytest.approx(runway_bound(problem, jobs))
