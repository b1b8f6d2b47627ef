from dataclasses import replace
from itertools import pairwise

import pytest

import taxigui
from tests.planning.cases import peak_hour, with_rules
from tests.random_airports import random_scenario, with_options


@pytest.fixture(scope="module")
def solved():
    scenario = peak_hour(
        flights=30, gap1_s=900, gap2_s=120, hold_cost=0.25, min_speed_mps=0, min_distance_m=50
    )
    return scenario, taxigui.solve(scenario, work_limit=1).plan


def edited(scenario, name, **changes):
    return replace(
        scenario, flights=tuple(replace(f, **changes) if f.id == name else f for f in scenario.flights)
    )


def closed(scenario, *pair):
    links = tuple(
        replace(link, closed={link.source, link.target} == set(pair)) for link in scenario.network.links
    )
    return replace(scenario, network=replace(scenario.network, links=links))


def changed(before, after):
    return {m.flight for m in after.movements if m != before.movement.get(m.flight)}


def past(movement, now):
    rows = zip(movement.nodes, movement.arrive_s, movement.leave_s, strict=True)
    return [
        (node, round(arrive, 1), round(min(leave, now), 1)) for node, arrive, leave in rows if arrive < now
    ]


def test_an_edit_moves_only_the_edited_flight(solved):
    scenario, plan = solved
    flight = next(f for f in scenario.flights[10:] if f.is_departure)
    scenario = edited(scenario, flight.id, time=flight.time + 1000)
    result = taxigui.solve(scenario, previous=plan, edited=[flight.id])
    assert changed(plan, result.plan) == {flight.id}
    assert taxigui.check(scenario, result.plan) == []


def test_others_give_way_to_a_flight_that_would_be_late():
    scenario = peak_hour(flights=1, gap2_s=40)
    plan = taxigui.solve(scenario).plan
    first = scenario.flights[0]
    scenario = replace(scenario, flights=(first, replace(first, id="new", time=first.time + 1)))
    result = taxigui.solve(scenario, previous=plan)
    assert (result.late, changed(plan, result.plan)) == ((), {first.id, "new"})


def test_stricter_rules_replan_the_flights_that_break_them(solved):
    scenario, plan = solved
    stricter = with_rules(scenario, separation_s=40)
    result = taxigui.solve(stricter, previous=plan)
    assert 0 < len(changed(plan, result.plan)) < 30
    assert taxigui.check(stricter, result.plan, allow_late=True) == []


def test_a_moving_aircraft_turns_off_before_a_link_that_was_closed():
    scenario = peak_hour(flights=0)
    scenario = replace(scenario, flights=(taxigui.Flight("D", "departure", "large", "G1", "26L", 0),))
    before = taxigui.solve(scenario).plan
    nodes = before.movement["D"].nodes
    now = before.movement["D"].leave_s[1] + 5
    result = taxigui.solve(closed(scenario, *nodes[-3:-1]), previous=before, keep_until=now, work_limit=0)
    after = result.plan.movement["D"]
    assert past(after, now) == past(before.movement["D"], now) and after.nodes[:3] == nodes[:3]
    assert nodes[-3:-1] not in pairwise(after.nodes) and result.notices == ()


def test_a_past_that_edits_undo_is_reported(solved):
    scenario, plan = solved
    first = next(m for m in plan.movements if scenario.flight[m.flight].is_departure)
    result = taxigui.solve(
        edited(scenario, first.flight, time=first.start_s + 200), previous=plan, keep_until=1000, work_limit=0
    )
    assert first.flight in result.notices[0]


@pytest.mark.parametrize("seed", range(6))
def test_planning_from_now_keeps_all_that_has_happened(seed):
    scenario, now = random_scenario(seed, flights=14, columns=3, gap1_s=900, gap2_s=400), 1300
    before = taxigui.solve(scenario, method="fcfs").plan
    result = taxigui.solve(scenario, previous=before, keep_until=now, work_limit=2)
    assert all(past(m, now) == past(before.movement[m.flight], now) for m in result.plan.movements)
    assert changed(before, result.plan) and not any("safety check" in notice for notice in result.notices)


@pytest.mark.parametrize("seed", range(30))
def test_turning_stand_occupancy_on_in_mid_traffic_still_gives_a_safe_plan(seed):
    scenario = with_options(random_scenario(seed, flights=13, columns=3), seed)
    scenario = with_rules(scenario, stand_occupancy=False)
    before = taxigui.solve(scenario, method="fcfs").plan
    scenario = with_rules(scenario, stand_occupancy=True, min_ground_s=60)
    result = taxigui.solve(scenario, previous=before, keep_until=1400, work_limit=0)
    assert taxigui.check(scenario, result.plan, allow_late=True) == []


@pytest.mark.parametrize("change", [{"time": 900}, {"wake_class": "heavy"}])
def test_what_is_remembered_of_the_last_plan_changes_nothing(solved, change):
    """The flight is not named as edited, so the planner must see for itself that it is not the same."""
    scenario, plan = solved
    taxigui.solve(scenario, previous=plan)
    after = edited(scenario, scenario.flights[12].id, **change)
    remembering = taxigui.solve(after, previous=plan)
    afresh = taxigui.solve(replace(after, network=replace(after.network)), previous=plan)
    assert (remembering.plan, remembering.cost) == (afresh.plan, afresh.cost)
    assert taxigui.check(after, remembering.plan, allow_late=True) == []
