"""The alternative routes that the annealing starts with."""

from dataclasses import replace

import taxigui
from taxigui.planning.problem import Problem
from tests.paths import THESIS

HOUSTON = THESIS.with_name("houston")


def test_each_is_a_permitted_route_of_its_own_that_costs_a_little_more():
    scenario = taxigui.load(HOUSTON / "network.json", HOUSTON / "peak-hour.csv", profile="realistic")
    problem, found = Problem(scenario), 0
    for job, flight in list(zip(problem.layout.jobs, scenario.flights, strict=True))[:20]:
        alone, *others = problem.usual_tracks(job)
        routes = {problem.movement(track).nodes for track in (alone, *others)}
        assert len(routes) == 1 + len(others)
        for track in others:
            assert alone.excess - 1e-6 <= track.excess < alone.excess + 45 * job.weight
            assert taxigui.check(replace(scenario, flights=(flight,)), problem.plan([track])) == []
        found += len(others)
    assert found >= 10


def test_the_classic_profile_has_none():
    problem = Problem(taxigui.load(HOUSTON / "network.json", HOUSTON / "peak-hour.csv"))
    assert all(list(problem.usual_tracks(job)) == [problem.alone(job)] for job in problem.layout.jobs[:5])
