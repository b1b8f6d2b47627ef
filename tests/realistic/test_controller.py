"""The method `controller`, which is one day of the simulator."""

from dataclasses import replace
from itertools import pairwise

import pytest

import taxigui
from taxigui.motion.kinetics import taxi_span
from taxigui.operations.draws import TYPICAL
from taxigui.operations.simulator import Simulator
from taxigui.planning.operated import operated_plan
from taxigui.planning.running.reporting import UnsafePlanError
from tests.realistic.field import airfield, flight, scenario_of


def operated(*flights):
    scenario = scenario_of(
        *flights, network=airfield(900, drive_out=True), realistic={"intersection_charge_s": 900}
    )
    result = taxigui.solve(scenario, method="controller")
    assert result.status == "baseline"
    return scenario, result.plan


def heavies(count):
    """They are ready every 70 s, and the runway takes one every 120 s."""
    return [flight(f"D{k}", "departure", 1000 + 70 * k, "G0", code="B763") for k in range(count)]


def test_departures_leave_when_ready_and_queue_at_the_runway():
    scenario, plan = operated(*heavies(6))
    assert [m.start_s for m in plan.movements] == [f.time for f in scenario.flights]
    gaps = [b.end_s - a.end_s for a, b in pairwise(plan.movements)]
    assert min(gaps) >= 120 and max(gaps) < 121 + scenario.rules.realistic.reaction_s
    assert (
        taxigui.solve(scenario, work_limit=0).taxi_s
        < sum(b - a for a, b in (taxi_span(scenario, m) for m in plan.movements)) - 600
    )


def test_it_is_the_simulators_typical_day():
    scenario, plan = operated(*heavies(4), flight("A", "arrival", 1500, "G3"))
    assert plan == Simulator(scenario, TYPICAL).draw().plan


def test_it_keeps_the_stands_that_it_was_given_and_its_plan_passes_for_them():
    flights = flight("first", "arrival", 1000, "G3"), flight("second", "arrival", 1200, "G3")
    scenario = scenario_of(*flights, stand_occupancy=True)
    assert Simulator(scenario, TYPICAL).draw().scenario.flight["second"].stand != "G3"
    plan = taxigui.solve(scenario, method="controller").plan
    assert plan.movement["second"].stand == "G3" and not taxigui.check(scenario, plan, allow_late=True)


def test_it_meets_any_fairness_cap_since_the_cap_is_measured_from_it():
    scenario = scenario_of(*heavies(5), fairness_cap_s=0)
    assert not taxigui.check(scenario, taxigui.solve(scenario, method="controller").plan)


def test_a_day_that_fails_the_checker_is_not_returned(monkeypatch):
    scenario = scenario_of(*heavies(2))
    alone = [operated_plan(replace(scenario, flights=(each,))) for each in scenario.flights]
    both = taxigui.Plan(tuple(plan.movements[0] for plan in alone))
    monkeypatch.setattr("taxigui.planning.operated.operated_plan", lambda scenario: both)
    with pytest.raises(UnsafePlanError):
        taxigui.solve(scenario, method="controller")


def test_in_the_classic_profile_it_says_that_it_is_no_simulation():
    result = taxigui.solve(scenario_of(*heavies(2), profile="classic"), method="controller")
    assert result.status == "baseline" and "cannot be simulated" in result.notices[0]


def with_a_pushback_ahead(network):
    """The holds and the movements of a departure, and of a later one whose stand it would pass."""
    flights = flight("far", "departure", 1000, "G3"), flight("near", "departure", 1070, "G0")
    slow = {"intersection_charge_s": 900, "engine_start_s": 300}
    plan = taxigui.solve(scenario_of(*flights, network=network, realistic=slow), method="controller").plan
    return [plan.movement[f.id].start_s - f.time for f in flights], *plan.movements


def test_a_departure_goes_round_a_pushback():
    holds, far, _ = with_a_pushback_ahead(airfield())
    assert max(holds) < 1 and "L0" not in far.nodes


def test_in_a_dead_end_it_waits_for_the_pushback_if_that_loses_less():
    links = tuple(link for link in airfield().links if (link.source, link.target) != ("L4", "A1700"))
    holds, far, near = with_a_pushback_ahead(replace(airfield(), links=links))
    assert holds[1] < 1 and near.end_s < far.end_s
