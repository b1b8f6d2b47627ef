"""The airport as it is operated."""

from dataclasses import replace
from itertools import groupby

import pytest

import taxigui
from taxigui.checker.runway_use import crossings
from taxigui.motion.kinetics import taxi_span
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
    assert [m.end_s - plan.movements[0].end_s for m in plan.movements] == pytest.approx(
        range(0, 720, 120), abs=0.01
    )
    assert (
        taxigui.solve(scenario, work_limit=0).taxi_s
        < sum(b - a for a, b in (taxi_span(scenario, m) for m in plan.movements)) - 600
    )


def test_arrivals_land_when_due_in_spite_of_a_queue_for_their_runway():
    arrivals = [flight(f"A{k}", "arrival", time, "G3") for k, time in enumerate((1500, 1510, 1900))]
    scenario, plan = operated(*heavies(10), *arrivals)
    first, second, third = (taxi_span(scenario, plan.movement[f.id])[0] for f in arrivals)
    assert (first, third) == pytest.approx((1500, 1900), abs=0.01) and 1560 <= second < 1590


def test_arrivals_cross_between_take_offs_in_groups():
    departures = [flight(f"D{k}", "departure", 1000 + 45 * k, "G0") for k in range(24)]
    arrivals = [flight(f"A{k}", "arrival", 1400 + 85 * k, "G3", "09L") for k in range(8)]
    scenario, plan = operated(*departures, *arrivals)
    uses = [(use.start_s, "crossing") for use in crossings(scenario, plan)]
    uses += [(plan.movement[f.id].end_s, "take-off") for f in departures]
    groups = [len(list(row)) for kind, row in groupby(kind for _, kind in sorted(uses)) if kind == "crossing"]
    assert sum(groups) == 8 and len(groups) <= 5
    assert max(plan.movement[f.id].end_s - f.time for f in arrivals) < 900
    assert all(taxi_span(scenario, plan.movement[f.id])[0] < f.time + 1 for f in arrivals)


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
