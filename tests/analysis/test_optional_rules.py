"""Stands, slots, fairness and fuel, end to end. Alone, a departure taxis 130 s and an arrival 140 s."""

from dataclasses import replace

import pytest

import taxigui
from taxigui import Flight, Plan, Scenario
from taxigui.analysis.airlines import delay_by_airline
from taxigui.analysis.flight_times import flight_times
from taxigui.analysis.fuel import fuel_assumptions, fuel_by_flight
from taxigui.analysis.waits import waits
from taxigui.model.aircraft import aircraft_type
from taxigui.planning.fairness import with_deadlines
from tests.analysis.small_airport import NETWORK, RULES

STANDS = {"stand_occupancy": True, "min_ground_s": 600, "gap2_s": 0}
each_method = pytest.mark.parametrize("method", ["auto", "exact", "rolling"])


def out(name, time, stand="P", **more):
    return Flight(name, "departure", "large", stand, "27", time, **more)


def back(name, time, stand="Q", **more):
    return Flight(name, "arrival", "large", stand, "26", time, **more)


def solved(*flights, method="auto", **rules):
    scenario = Scenario(NETWORK, flights, replace(RULES, **rules))
    result = taxigui.solve(scenario, method=method, work_limit=4)
    assert taxigui.check(scenario, result.plan, allow_late=bool(result.late)) == []
    return scenario, result


def ends(result):
    return {m.flight: round(m.end_s, 1) for m in result.plan.movements}


def broken(scenario, plan):
    return [(violation.rule, violation.flights) for violation in taxigui.check(scenario, plan)]


def moved(plan, name, seconds):
    def shift(m):
        times = {key: tuple(t + seconds for t in getattr(m, key)) for key in ("arrive_s", "leave_s")}
        return replace(m, **times) if m.flight == name else m

    return Plan(tuple(map(shift, plan.movements)))


@each_method
def test_a_turnaround_lasts_the_least_ground_time(method):
    flights = back("A", 1000, tail="N1"), out("D", 1500, "Q", tail="N1")
    scenario, result = solved(*flights, method=method, **STANDS)
    assert ends(result) == {"A": 1140, "D": 1140 + 600 + 130}
    assert result.cost == pytest.approx(140 + 130 + 0.25 * 240, abs=0.1)
    assert broken(scenario, moved(result.plan, "D", -5)) == [(10, ("A", "D"))]
    assert "cut its turnaround with A to less than 600 s" in waits(scenario, result.plan, "D")[0].why


@each_method
def test_an_arrival_waits_aside_until_its_stand_is_free(method):
    """D passes J at 1010, so A passes it at 1020, having come round by L to let D by."""
    flights = back("A", 800), out("D", 1000, "Q")
    scenario, result = solved(*flights, method=method, **STANDS)
    assert ends(result) == {"A": 1030, "D": 1130}
    assert "L" in result.plan.movement["A"].nodes
    _, free = solved(*flights, gap2_s=0)
    assert ends(free)["A"] == 940
    assert broken(scenario, free.plan) == [(10, ("D", "A"))]


def test_the_departure_whose_stand_is_needed_goes_first():
    """Whichever goes second is held about 60 s, and E's time counts a little more."""
    flights = out("D", 1000, "Q"), out("E", 1000, weight=1.1), back("A", 800)
    assert ends(solved(*flights, gap2_s=0)[1])["E"] == 1130
    assert ends(solved(*flights, **STANDS)[1])["D"] == 1130


@each_method
def test_a_departure_is_held_at_its_stand_for_its_slot(method):
    scenario, result = solved(out("D", 0, ctot=1000), method=method)
    assert (ends(result), round(result.hold_s), result.late) == ({"D": 700}, 570, ())
    assert broken(scenario, moved(result.plan, "D", -5)) == [(11, ("D",))]
    assert "outside its slot of 00:11:40 to 00:26:40" in waits(scenario, result.plan, "D")[0].why


@each_method
def test_a_closing_slot_changes_the_order(method):
    _, result = solved(out("A", 1000), out("B", 1001, "Q", ctot=540), method=method)
    assert (ends(result), result.late) == ({"A": 1191, "B": 1131}, ())


@each_method
def test_a_missed_slot_is_reported_late(method):
    scenario, result = solved(out("D", 1000, ctot=400), method=method)
    assert result.late == ("D",) and result.status in ("late", "infeasible")
    assert flight_times(scenario, result.plan)["D"].late_s == pytest.approx(130, abs=0.1)
    assert broken(scenario, result.plan) == [(11, ("D",))]


RIVALS = out("A", 0, airline="AA", type="E145"), out("B", 1, "Q", airline="BB", type="B738")


@each_method
def test_a_weight_puts_an_airline_first(method):
    scenario, result = solved(*RIVALS, method=method, airline_weights={"BB": 3})
    assert ends(result) == {"A": 191, "B": 131}
    assert result.cost == pytest.approx(3 * 130 + 130 + 0.25 * 61, abs=0.1)
    rows = delay_by_airline(scenario, result.plan, taxigui.solve(scenario, method="fcfs").plan)
    figures = [(r.airline, round(r.mean_s), round(r.fcfs_mean_s), round(r.most_behind_fcfs_s)) for r in rows]
    assert figures == [("AA", 61, 0, 61), ("BB", 0, 59, 0)]


@each_method
def test_the_cap_overrules_a_weight(method):
    scenario, result = solved(*RIVALS, method=method, airline_weights={"BB": 3}, fairness_cap_s=30)
    assert ends(result) == {"A": 130, "B": 190}
    _, unfair = solved(*RIVALS, airline_weights={"BB": 3})
    assert broken(scenario, unfair.plan) == [(12, ("A",))]
    assert flight_times(with_deadlines(scenario), unfair.plan)["A"].late_s == pytest.approx(31, abs=0.1)


@each_method
def test_for_fuel_the_thirstier_aircraft_goes_first(method):
    """With no hold allowed, the second to take off waits with its engines on."""
    flights = RIVALS[0], replace(RIVALS[1], time=10)
    assert ends(solved(*flights, method=method, gap1_s=0)[1]) == {"A": 130, "B": 190}
    scenario, result = solved(*flights, method=method, gap1_s=0, objective="fuel")
    assert ends(result) == {"A": 200, "B": 140}
    small, large = (aircraft_type(flight.type).idle_fuel_kgps for flight in flights)
    burns = fuel_by_flight(scenario, result.plan)
    assert (burns["A"].fuel_kg, burns["B"].co2_kg) == pytest.approx(
        (200 * small, 3.16 * 130 * large), abs=0.1
    )
    assert (result.fuel_kg, result.cost) == pytest.approx((200 * small + 130 * large,) * 2, abs=0.1)


def test_the_assumptions_count_flights_of_no_known_type():
    assert "no known type (1 of 3)" in fuel_assumptions(Scenario(NETWORK, (*RIVALS, back("C", 0))))
    assert "no known type" not in fuel_assumptions(Scenario(NETWORK, RIVALS))


def test_a_wait_is_explained_by_the_buffered_gap():
    scenario, result = solved(*RIVALS, buffer_s=20)
    assert ends(result) == {"A": 130, "B": 210}
    assert "Any sooner, it would take off on 27 less than the wake gap of 80 s" in str(
        waits(scenario, result.plan, "B")[0]
    )
