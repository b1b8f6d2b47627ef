"""Checking only what changed finds just what a whole check does."""

import random
from dataclasses import replace

import pytest

import taxigui
from taxigui.checker import check
from taxigui.checker.nearby import near
from tests.random_airports import random_scenario
from tests.realistic.field import scenario_of, traffic


def spread_out(seed):
    if seed % 2:
        return scenario_of(*traffic(random.Random(seed), 16, 9000))
    scenario = random_scenario(seed, flights=12, columns=3)
    flights = (
        replace(flight, time=flight.time + 3000 * (k % 3)) for k, flight in enumerate(scenario.flights)
    )
    return replace(scenario, flights=tuple(flights))


def moved(movement, by_s):
    arrive_s, leave_s = (tuple(t + by_s for t in times) for times in (movement.arrive_s, movement.leave_s))
    return replace(movement, arrive_s=arrive_s, leave_s=leave_s)


@pytest.mark.parametrize("seed", range(8))
def test_a_flight_is_moved_to_the_time_of_another(seed):
    scenario, rng, between_two = spread_out(seed), random.Random(seed), 0
    plan = taxigui.solve(scenario, work_limit=0).plan
    assert len(near(scenario, plan.movements, plan.movements[:1])) < len(plan.movements)
    for _ in range(30):
        one, other = rng.sample(plan.movements, 2)
        fresh = moved(one, other.start_s - one.start_s + rng.uniform(-300, 300))
        changed = replace(plan, movements=tuple(fresh if m is one else m for m in plan.movements))
        whole = check(scenario, changed, allow_late=True)
        partial = check(scenario, changed, allow_late=True, sound=plan.movement.keys() - {one.flight})
        assert sorted((v.rule, sorted(v.flights)) for v in partial) == sorted(
            (v.rule, sorted(v.flights)) for v in whole
        )
        between_two += any(len(violation.flights) == 2 for violation in whole)
    assert between_two
