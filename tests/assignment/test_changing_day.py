from dataclasses import replace

import pytest

from taxigui.assignment import assign
from taxigui.model import Event, Movement, Plan, Rules
from taxigui.routes import route_map
from tests.realistic.field import RULES, airfield, flight

NETWORK = airfield()
both_profiles = pytest.mark.parametrize("rules", [Rules(), RULES], ids=["classic", "realistic"])
EXCLUSIVE = replace(RULES, stand_occupancy=True)


def assigned(flights, *events, rules=RULES, **options):
    return assign(NETWORK, flights, rules, events=[Event(*event) for event in events], **options)


def places(scenario, column):
    return [getattr(each, column) for each in scenario.flights]


@both_profiles
def test_the_flow_changes_for_flights_that_name_no_runway(rules):
    flights = [flight(f"D{t}", "departure", t, runway="") for t in (4999, 5000)]
    flights += [flight("A", "arrival", 6000, runway=""), flight("Own", "departure", 9000)]
    scenario = assigned(flights, ("depart", 5000, None, "27L"), rules=rules, depart=["09R"])
    assert places(scenario, "runway")[:2] == ["09R", "27L"] and scenario.flight["Own"].runway == "09R"
    assert scenario.flight["A"].runway.startswith("27")
    assert any("keep the runway that they name" in notice for notice in scenario.notices)


@both_profiles
def test_a_closed_runway_is_avoided_for_one_that_faces_the_same_way(rules):
    flights = [flight(f"D{t}", "departure", t, runway="") for t in (1000, 6000, 12_000)]
    scenario = assigned(flights, ("close", 5000, 9000, "09L"), rules=rules, depart=["09L"])
    assert places(scenario, "runway") == ["09L", "09R", "09L"]
    assert "Closures keep some departures off those runways: D6000 on 09R." in scenario.notices


@both_profiles
def test_a_runway_that_is_cut_off_is_avoided(rules):
    scenario = assigned([flight("D", "departure", 100, runway="09L")], ("close", 0, None, "k0"), rules=rules)
    assert places(scenario, "runway") != ["09L"]


@both_profiles
def test_a_flight_keeps_what_it_names_if_it_can_wait_within_its_window(rules):
    flights = [
        flight("Early", "departure", 6000, runway="09L"),
        flight("Waits", "departure", 8500, runway="09L"),
    ]
    scenario = assigned(flights, ("close", 5000, 9000, "09L"), rules=rules, depart=["09R"])
    assert places(scenario, "runway") == ["09R", "09L"]
    assert "The closure of runway 09L/27R reassigns 1 flight: Early from 09L to 09R." in scenario.notices


@pytest.mark.parametrize("rules", [Rules(), RULES, EXCLUSIVE])
@pytest.mark.parametrize("stand", ["", "G0"])
def test_a_turnaround_avoids_a_stand_that_closes_during_its_stay(rules, stand):
    turn = [
        flight("A", "arrival", 1000, stand, tail="N1"),
        flight("D", "departure", 30_000, stand, tail="N1"),
    ]
    assert places(assigned(turn, ("close", 15_000, 16_000, "G0 G1 G3"), rules=rules), "stand") == ["G2", "G2"]


def test_a_plan_decides_only_what_a_closure_frees():
    flights = [flight("Moved", "departure", 100), flight("Kept", "departure", 100, "G1")]
    plan = Plan(tuple(Movement(f.id, "G3", "09L", ("G3", "L3"), (0, 9), (0, 9)) for f in flights))
    scenario = assigned(flights, ("close", 0, None, "G0"), plan=plan)
    assert [(f.stand, f.runway) for f in scenario.flights] == [("G3", "09R"), ("G1", "09R")]


def test_with_everything_closed_a_flight_keeps_its_runway_and_waits():
    scenario = assigned([flight("D", "departure", 100)], ("close", 0, 9000, "09L 09R"))
    assert places(scenario, "runway") == ["09R"]


@pytest.mark.parametrize("rules", [RULES, EXCLUSIVE])
def test_an_aircraft_arrives_where_its_tow_begins_and_keeps_one_size(rules):
    day = [
        flight("A", "arrival", 0, "", code="B752", tail="N1"),
        replace(flight("T", "tow", 4000, "G1", "", tail="N1", to_stand="G3"), type="", wingspan_m=None),
        flight("D", "departure", 20_000, "", code="B752", tail="N1"),
        flight("Other", "arrival", 9000, ""),
    ]
    scenario = assigned(day, rules=rules)
    assert places(scenario, "stand")[:3] == ["G1", "G1", "G3"] and scenario.flight["Other"].stand != "G3"
    assert len(set(places(scenario, "wingspan_m")[:3])) == 1


def test_a_long_stay_is_towed_off_a_stand_that_is_needed_only_when_asked():
    day = [
        flight(f"{kind[0].upper()}{tail}", kind, time, tail=tail)
        for tail, times in {"1": (0, 30_000), "2": (10_000, 14_000)}.items()
        for kind, time in zip(("arrival", "departure"), times, strict=True)
    ]
    offered = assigned(day, rules=EXCLUSIVE)
    assert len(offered.flights) == 4 and "A1/D1 from G0 to G1, for A2" in offered.notices[-1]
    off, back = assigned(day, rules=EXCLUSIVE, tow_long_stays=True).flights[4:]
    assert (off.stand, off.to_stand, back.stand, back.to_stand) == ("G0", "G1", "G1", "G0")
    assert RULES.min_ground_s < off.time < 10_000 and 14_000 < back.time < 30_000 - RULES.min_ground_s


@both_profiles
def test_a_blank_runway_is_chosen_so_that_the_via_can_be_followed(rules):
    scenario = assigned([flight("D", "departure", 0, "", "", via=("k0",))], rules=rules, depart=["09R"])
    assert places(scenario, "runway") == ["09L"]
    assert "The via of some departures cannot be followed by those runways: D on 09L." in scenario.notices


@both_profiles
@pytest.mark.parametrize("via", [("C2300",), ("C3400", "A"), ("L2",), ("L3", "L2"), ("k0",), ("L1", "A1700")])
def test_one_search_finds_the_stands_that_a_landing_can_reach_by_its_via(rules, via):
    routes, landing = route_map(NETWORK, rules), flight("A", "arrival", 0, "", via=via)
    each = [bool(routes.unimpeded_nodes(replace(landing, stand=stand.id))) for stand in NETWORK.stands]
    assert routes.stands_by_via(landing) == each
