from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import taxigui
from taxigui.model import Event
from taxigui.operations.controls.following import Following
from taxigui.operations.draws import TYPICAL
from taxigui.operations.simulator import Simulator
from tests.realistic.field import airfield, flight, scenario_of

CALM = {"pushback_mean_s": 0, "landing_sd_s": 0, "speed_loss": 0}
FIELD = airfield(drive_out=True)


@pytest.fixture(scope="module")
def thread():
    with ThreadPoolExecutor(1) as executor:
        yield executor


def planned(scenario, **times):
    """The tower's own day, had the flights been ready at these times."""
    flights = tuple(replace(each, time=times.get(each.id, each.time)) for each in scenario.flights)
    return taxigui.solve(replace(scenario, flights=flights), method="controller").plan


def two_departures():
    return scenario_of(flight("A", "departure", 1000), flight("B", "departure", 1000, "G3"), network=FIELD)


def take_offs(scenario, plan, **errors_s):
    day = Simulator(scenario, TYPICAL).draw(control=Following(scenario, plan, errors_s))
    assert not day.violations
    return [each.flight.id for each in sorted(day.flights, key=lambda each: each.end_s)]


def test_push_times_routes_and_landing_times_are_the_plans():
    scenario = scenario_of(flight("D", "departure", 1000), flight("L", "arrival", 2000, "G2"))
    detour = replace(scenario, flights=(replace(scenario.flights[0], via=("C700",)), scenario.flights[1]))
    plan = planned(detour, D=1300, L=2090)
    assert plan.movement["D"].nodes != planned(scenario).movement["D"].nodes
    day = Simulator(scenario, TYPICAL).draw(control=Following(scenario, plan))
    assert [each.start_s for each in day.flights] == pytest.approx([1300, 2090], abs=0.5)
    assert [each.nodes for each in day.plan.movements] == [each.nodes for each in plan.movements]


def test_the_order_holds_for_a_flight_that_is_a_little_late_but_not_for_a_very_late_one():
    scenario = two_departures()
    plan = planned(scenario, A=1140)
    assert take_offs(scenario, plan) == take_offs(scenario, plan, B=70) == ["B", "A"]
    assert take_offs(scenario, plan, B=600) == ["A", "B"]


def test_undisturbed_the_baseline_is_the_controllers_day_and_a_hold_is_kept(thread):
    scenario = two_departures()
    found = taxigui.stress(scenario, planned(scenario, B=1400), runs=1, executor=thread, **CALM)
    assert found.fcfs.cost.mean == pytest.approx(found.fcfs.cost.planned, abs=0.1)
    assert found.plan.delay_s.mean == pytest.approx(found.plan.delay_s.planned, abs=0.1)
    assert found.plan.delay_s.mean >= 200 and found.plan.knock_on_s.mean == 0


def test_a_flight_alone_loses_its_own_draws_and_has_no_knock_on(thread):
    scenario = scenario_of(flight("A", "departure", 1000))
    found = taxigui.stress(scenario, planned(scenario), runs=30, speed_loss=0, executor=thread)
    drawn_s = found.disturbances.draw([True], range(30))[0].mean()
    assert found.plan.delay_s.mean - found.plan.delay_s.planned == pytest.approx(drawn_s, abs=0.1)
    assert found.plan.knock_on_s.p95 == 0 and found.plan == found.fcfs


def test_a_late_flight_waits_for_a_closure_that_its_plan_just_missed(thread):
    scenario = scenario_of(flight("A", "departure", 1000))
    plan = planned(scenario)
    closes_s = plan.movement["A"].end_s + 200
    closed = replace(scenario, events=(Event("close", closes_s, closes_s + 500, "09R"),))
    found = taxigui.stress(closed, plan, runs=10, pushback_mean_s=120, speed_loss=0, executor=thread)
    assert found.plan.knock_on_s.p95 > 200 and found.plan.knock_on_s.p5 == 0


def test_it_runs_on_the_runner_and_resumes(tmp_path, thread):
    scenario, seen = two_departures(), []
    runner = taxigui.Runner(keep=tmp_path, progress=lambda done, total: seen.append((done, total)))
    found = taxigui.stress(scenario, planned(scenario), runs=7, runner=runner)
    assert seen[0] == (0, 2)
    seen.clear()
    assert taxigui.stress(scenario, planned(scenario), runs=7, runner=runner) == found
    assert seen == [(2, 2), (2, 2)]
    assert taxigui.stress(scenario, planned(scenario), runs=7, executor=thread) == found
