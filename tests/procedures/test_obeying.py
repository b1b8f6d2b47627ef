"""Each rule is kept by the planners and the simulator, and a plan that breaks it is caught by the checker."""

import os
import random
from collections import Counter
from dataclasses import replace

import pytest

import taxigui
from taxigui import Event, InputError, Rules
from taxigui.assignment import assign
from taxigui.motion.kinetics import trajectory_of
from taxigui.motion.trajectory import PUSHBACK
from tests.procedures.airport import EAST, WEST, airport, assigned, planned, taxiways
from tests.realistic.field import RULES, flight, traffic

every_method = pytest.mark.parametrize("method", ["auto", "fcfs", "controller", "simulator"])
OUT, BIG = flight("D1", "departure", 1000), flight("D2", "departure", 3000, code="B77W")
BY_B, BY_A = ["L", "B", "C0"], ["L", "A", "C0"]


def routes(method, flights, *rows, **options):
    scenario, plan = planned(assigned(flights, *rows, **options), method)
    return [taxiways(scenario, movement) for movement in plan.movements]


def broken(flights, *rows):
    """What the checker says of the plan that is made with no procedures."""
    scenario, plan = planned(assigned(flights), "fcfs")
    return [str(each) for each in taxigui.check(replace(scenario, network=airport(*rows)), plan)]


def test_with_no_procedures_all_take_the_quickest_way():
    assert routes("fcfs", [OUT, BIG]) == [BY_B, BY_B]


@every_method
@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("forbid||size E F|B", [BY_B, BY_A]),
        ("forbid||wingspan under 118 ft|B between L and A", [BY_A, BY_B]),
        ("forbid||type B77*; departures|B500", [BY_B, BY_A]),
        ("one-way|||B from A to L", [BY_A, BY_A]),
        ("one-way|||B from L to A", [BY_B, BY_B]),
        ("one-way|East||B eastbound", [BY_A, BY_A]),
        ("one-way|West||B eastbound", [BY_B, BY_B]),
        ("route||class heavy|G* to 09R via A", [BY_B, BY_A]),
    ],
)
def test_a_row_holds_only_for_its_flow_and_its_flights(method, row, expected):
    assert routes(method, [OUT, BIG], EAST, WEST, row) == expected


@pytest.mark.parametrize("method", ["auto", "fcfs", "rolling", "exact"])
def test_the_classic_profile_keeps_them_too(method):
    flights = [replace(OUT, via=()), replace(OUT, id="D2", stand="G1", time=1010, airline="ZZ")]
    found = routes(method, flights, "forbid||airline ZZ|A", "forbid||stand G0|B", rules=Rules())
    assert found == [BY_A, BY_B]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("forbid||size C|B", "D1 at link L-1–B1100"),
        (
            "one-way|||B eastbound",
            "goes the wrong way, against 'one-way B eastbound' (row 1 of the procedures)",
        ),
        ("route|||G0 to 09R via A", "leaves its standard route"),
        ("pushback|||G0 facing east", "leaves its stand facing another way"),
        ("runway||departures|09L", "uses another runway than 'runway 09L for departures'"),
        ("stands|||G2 G3", "D1 at stand G0"),
    ],
)
def test_the_checker_names_the_row_that_a_plan_breaks(row, cause):
    assert any(each.startswith("rule 15 (procedure)") and cause in each for each in broken([OUT], row))


@every_method
def test_a_standard_route_is_more_than_waypoints(method):
    """As a waypoint, A is merely touched at its end. As a standard route it is followed all the way."""
    event = Event("route", 0, None, "G0 to 09R via L A0")
    assert routes(method, [OUT], events=[event]) == [BY_B]
    assert routes(method, [OUT], "route|||G0 to 09R via L A") == [BY_A]
    landing = flight("A1", "arrival", 1000)
    assert routes(method, [landing], "route|||09R to G* via C3400 A L") == [["C3400", "A", "L"]]


def test_a_standard_route_bridges_a_gap_in_its_taxiways_name():
    network = airport("route|||G0 to 09R via A")
    links = tuple(replace(link, name="") if link.source == "A500" else link for link in network.links)
    scenario, plan = planned(assign(replace(network, links=links), [OUT], RULES), "fcfs")
    assert taxiways(scenario, plan.movements[0]) == BY_A


def test_a_flight_waits_on_its_standard_route_unless_the_events_give_another():
    row, closure = "route|||G0 to 09R via A", Event("close", 0, 1500, "A between C0 and C700")
    assert routes("auto", [OUT], row, events=[closure]) == [BY_A]
    assert routes("auto", [OUT], row, events=[closure, Event("route", 0, 1500, "G0 to 09R via B")]) == [BY_B]


@every_method
@pytest.mark.parametrize("what", ["G0 facing east", "G* tail west", "G0 towards L3", "G0 facing 80°"])
def test_a_pushback_faces_the_given_way(method, what):
    _, plan = planned(assigned([OUT], f"pushback|||{what}"), method)
    assert plan.movements[0].nodes[:3] == ("G0", "L0", "L1")


@every_method
def test_a_drive_out_stand_has_no_pushback(method):
    flights = [OUT, replace(OUT, id="D2", stand="G1", time=2000)]
    scenario, plan = planned(assigned(flights, "drive-out|||G1"), method)
    assert [PUSHBACK in trajectory_of(scenario, each).phases for each in plan.movements] == [True, False]


@every_method
def test_exits_are_taken_in_their_shares(method):
    flights = [flight(f"A{k}", "arrival", 1000 + 400 * k, f"G{k % 4}") for k in range(40)]
    _, plan = planned(assigned(flights, "exits|||09R: C2300 75%, 3420 m 25%"), method)
    taken = Counter(movement.nodes[0] for movement in plan.movements)
    assert taken.keys() == {"s2300", "s3400"} and 24 <= taken["s2300"] <= 36


def test_the_share_of_an_exit_that_a_type_cannot_make_goes_to_the_others():
    flights = [flight(f"A{k}", "arrival", 1000 + 400 * k, code="B77W") for k in range(4)]
    _, plan = planned(assigned(flights, "exits|||09R: C1200 99%, C3400 1%"), "simulator")
    assert {movement.nodes[0] for movement in plan.movements} == {"s3400"}


@pytest.mark.parametrize(
    ("flights", "traits"),
    [
        ("fix north", {"fix": "NORTH"}),
        ("destination EGLL, LAX", {"destination": "LHR"}),
        ("departures; bearing 350 to 20", {"bearing_deg": 5}),
        ("departures and airline UAL", {"airline": "UA"}),
        ("departures, terminal North", {"stand": "G3"}),
        ("departures; type 777-300ER", {"type": "B77W"}),
    ],
)
def test_a_runway_is_given_by(flights, traits):
    blank = replace(OUT, runway="")
    both = [blank, replace(blank, id="D2", time=2000, **traits)]
    rows = f"runway||{flights}|09L", "runway||departures|09R"
    rows = rows[::-1] if "departures" not in flights else rows  # the later of equals holds
    scenario = assigned(both, *rows, depart=["09R", "09L"], choose=True)
    assert [each.runway for each in planned(scenario, "auto")[0].flights] == ["09R", "09L"]


def test_a_procedure_overrules_the_schedule_and_says_so():
    scenario = assigned([replace(OUT, airline="ZZ")], "runway||departures|09L", "stands||airline ZZ|G3")
    assert (scenario.flights[0].stand, scenario.flights[0].runway) == ("G3", "09L")
    assert "changes the runway of 1 flight: D1 from 09R to 09L" in " ".join(scenario.notices)


def test_a_given_runway_is_given_up_while_it_is_closed():
    flights = [replace(OUT, runway=""), replace(BIG, runway="", time=20_000)]
    events = [Event("suspend", 0, 9000, "09L")]
    scenario = assigned(flights, "runway||departures|09L", events=events, depart=["09R", "09L"])
    assert [each.runway for each in planned(scenario, "simulator")[0].flights] == ["09R", "09L"]


@every_method
def test_an_airline_keeps_to_its_stands_even_when_they_are_taken(method):
    flights = [flight(f"ZZ{k}", "arrival", 1000 + 200 * k, "") for k in range(4)]
    rules = replace(RULES, stand_occupancy=True)
    scenario = assigned(flights, "stands||airline ZZ|terminal North", rules=rules, choose=True)
    assert {each.stand for each in planned(scenario, method)[0].flights} == {"G2", "G3"}


def test_the_first_flow_is_used_unless_runways_are_named():
    blank = [replace(OUT, runway=""), flight("A1", "arrival", 2000, runway="")]
    assert [(f.runway, f.flow) for f in assigned(blank, WEST, EAST).flights] == [("27L", "West")] * 2
    assert [f.runway for f in assigned(blank, WEST, EAST, depart=["09R"]).flights] == ["09R"] * 2


def test_two_flows_with_one_departure_runway_are_told_apart_by_their_landings():
    rows = EAST, "flow|Split||depart 09R; arrive 09L", "forbid|Split||B"
    late = replace(OUT, id="D2", time=5000)
    assert routes("auto", [OUT, late], *rows, events=[Event("arrive", 4000, None, "09L")]) == [BY_B, BY_A]


def test_a_blank_stand_is_one_that_the_procedures_leave_a_route_and_the_others_are_named():
    flights = [flight(f"D{k}", "departure", 1000 + 100 * k, "") for k in range(4)]
    scenario = assigned(flights, "forbid|||G0, G1, G2")
    assert {each.stand for each in scenario.flights} == {"G3"}
    assert any(notice.startswith("Warning: the procedures cut") for notice in scenario.notices)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (
            ["forbid|||B", "one-way|||A eastbound"],
            "row 2 of the procedures: 'one-way A eastbound' strands flight D2: every route from stand G0 to "
            "runway 09R is barred, the shortest at taxiway A from A1200 to A1100",
        ),
        (["route|||G0 to 09R via B R"], "strands flight D2: no route from stand G0 to runway 09R follows it"),
        (
            ["forbid|||C0", "route|||G0 to 09R via B"],
            "row 1 of the procedures: 'forbid C0' strands flight D2",
        ),
    ],
)
def test_a_procedure_that_strands_a_flight_is_refused(rows, message):
    with pytest.raises(InputError) as refused:
        assigned([replace(BIG, type="A388", wingspan_m=79.8)], *rows)
    assert message in str(refused.value)


ROWS = (
    "one-way|||B westbound",
    "forbid||size E F|B",
    "forbid||arrivals|R",
    "route||size C|G* to 09R via A",
    "route|||09L to G0 G1 via C2300 A L",
    "pushback|||G1 G2 facing east",
    "drive-out|||G3",
    "exits|||09R: C2300 50%, C3400 50%",
    "stands||class heavy|G0 G3",
    "runway||departures; stand G1|09L",
    "runway||arrivals; size A B|09R",
)


@pytest.mark.parametrize("seed", range(int(os.environ.get("TAXIGUI_CASES", "6"))))
def test_random_days_keep_random_procedures(seed):
    rng = random.Random(seed)
    flights = [replace(f, **{rng.choice(["stand", "runway", "fix"]): ""}) for f in traffic(rng, 7, 2400)]
    rules = replace(RULES, stand_occupancy=seed % 2 == 0, min_ground_s=300)
    flow = {"depart": ["09R", "09L"], "arrive": ["09R", "09L"]}
    scenario = assigned(flights, *rng.sample(ROWS, 5), rules=rules, choose=True, **flow)
    planned(scenario, "simulator")
    result = taxigui.solve(scenario, work_limit=1)
    assert taxigui.check(scenario.as_planned(result.plan), result.plan, allow_late=True) == []
    assert result.lower_bound <= result.cost + 1e-6
