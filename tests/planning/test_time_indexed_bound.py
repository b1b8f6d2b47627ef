"""The time-indexed bound of a queue of take-offs. Set TAXIGUI_CASES for more."""

import os
import random
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import taxigui
from taxigui.planning.bounds import time_indexed
from taxigui.planning.bounds.runways import runway_bound, unimpeded_bound
from taxigui.planning.bounds.time_indexed import TimeIndexedBound
from taxigui.planning.problem import Problem
from taxigui.planning.search.second_plan import second_plan
from tests.operations.airfields import many_stands
from tests.realistic.field import flight, scenario_of

CASES = int(os.environ.get("TAXIGUI_CASES", "4"))


def queue(rng, codes, count=12, **rules):
    flights = (
        flight(f"D{k}", "departure", 1000 + 400 * rng.random(), f"S{k % 10}", code=rng.choice(codes))
        for k in range(count)
    )
    weighted = (replace(each, weight=rng.choice([1, 1, len(codes)])) for each in flights)
    return Problem(scenario_of(*weighted, network=many_stands(), **rules))


def in_order(problem):
    return sorted(problem.layout.jobs, key=lambda job: job.runway_time)


@pytest.mark.parametrize("seed", range(CASES))
def test_the_best_use_of_the_runway_is_that_of_plain_recursion(seed, monkeypatch):
    monkeypatch.setattr(time_indexed, "_SPAN_S", span := 30)
    rng = np.random.default_rng(seed)
    firsts, gaps, costs = rng.integers(0, 80, 6), rng.choice([7, 7, 12, 20], 6), rng.random((6, span))
    prizes = rng.random(6) / 2

    @cache
    def best(second):
        there = [k for k in range(6) if 0 <= second - firsts[k] < span]
        served = (costs[k, second - firsts[k]] - prizes[k] + best(second + gaps[k]) for k in there)
        return min([best(second + 1), *served]) if second < 120 else 0

    cost, served = time_indexed._Runway(firsts, costs, gaps).best_use(prizes)
    assert cost == pytest.approx(best(0))
    assert time_indexed._Runway(firsts, costs, gaps).best_use(prizes + 1e-7)[0] == pytest.approx(
        cost - 1e-7 * served.sum(), abs=1e-10
    )


@pytest.mark.parametrize("seed", range(CASES))
def test_it_is_below_a_checked_plan_and_so_is_each_flight_s_cost(seed):
    rng = random.Random(seed)
    rules = {"hold_cost": rng.choice([0.1, 0.25, 1]), "gap1_s": rng.choice([900, 1800])}
    problem = queue(rng, ("B738", "E145", "B77W")[: 1 + seed % 3], 10, **rules)
    bound, tracks = TimeIndexedBound(problem), second_plan(problem, None, lambda: False).tracks.values()
    assert taxigui.check(problem.scenario, problem.plan(tracks), allow_late=True) == []
    assert 0 < bound.delay(in_order(problem)) <= sum(track.excess for track in tracks)
    for job in problem.layout.jobs:
        first, costs, _ = bound._costs(job)
        for track in problem.usual_tracks(job):
            for held in (track, track.shifted(problem.layout, 300 * rng.random())):
                assert costs[int(held.end) - first] <= held.excess + 1e-6


def test_it_beats_the_runway_bound_where_a_quicker_entry_costs_more():
    problem = queue(random.Random(0), ("E145",))
    jobs = in_order(problem)
    assert TimeIndexedBound(problem).delay(jobs) > 1.05 * (
        runway_bound(problem, jobs) - unimpeded_bound(jobs)
    )
