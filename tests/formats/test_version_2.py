"""Realistic files with events and a tow, as a release saved them. Never change those in version_2/."""

from dataclasses import replace

from taxigui import Event
from taxigui.formats.events_csv import read_events
from taxigui.formats.plan_csv import read_plan
from taxigui.formats.scenario_file import read_scenario_file
from taxigui.loading import load
from taxigui.model import Flight
from tests.paths import SAVED_2 as SAVED

B738 = {"type": "B738", "wingspan_m": 35.8}
FLIGHTS = (
    Flight("=D1", "departure", "large", "G0", "09R", 1000, airline="ZZ", latest=1500, fix="NORTH", **B738),
    Flight(
        "D2", "departure", "heavy", "G1", "09R", 2000, type="B77W", wingspan_m=64.8, earliest=1900, via=("A",)
    ),
    Flight("A1", "arrival", "large", "G2", "09L", 3000, type="A320", wingspan_m=35.8),
    Flight("T1", "tow", "large", "G3", "", 4000, to_stand="G0"),
)
EVENTS = (Event("close", 5000, 6000, "C700"), Event("weather", 7000, None, "instrument"))


def assert_are_the_inputs(inputs):
    assert (inputs.flights, inputs.events) == (FLIGHTS, EVENTS)
    network, rules = inputs.network, inputs.rules
    assert (network.name, network.origin, len(network.stands)) == ("Synthetic airfield", (50, 8), 4)
    assert (network.end["09R"].intersections, network.end["09R"].early_exits) == (("s700",), ("s1200",))
    assert network.link["G0", "L0"].apron
    assert (rules.profile, rules.realistic.pushback_s, rules.realistic.same_fix_s) == ("realistic", 70, 150)
    assert (rules.departure_wake_s["large"]["large"], rules.arrival_wake_s["heavy"]["small"]) == (60, 144)


def assert_is_the_plan(plan):
    assert [movement.flight for movement in plan.movements] == [flight.id for flight in FLIGHTS]
    first = plan.movement["=D1"]
    assert (first.nodes[:3], first.arrive_s[:3]) == (("G0", "L0", "L-1"), (1000, 1230, 1246.667))


def test_inputs():
    files = (SAVED / name for name in ("network.json", "flights.csv", "rules.toml"))
    scenario = load(*files, events=SAVED / "events.csv")
    *flying, tow = scenario.flights  # loading assumes a wingspan for the tow
    assert_are_the_inputs(replace(scenario, flights=(*flying, replace(tow, wingspan_m=None))))


def test_guarded_text():
    flights = load(SAVED / "network.json", SAVED / "guarded-flights.csv").flights
    assert flights == (replace(FLIGHTS[0], latest=None, fix=""),)
    assert read_events(SAVED / "guarded-events.csv")[0] == (Event("close", 5000, 6000, "@A"),)


def test_plan():
    assert_is_the_plan(read_plan(SAVED / "plan.csv"))


def test_scenario():
    content = read_scenario_file(SAVED / "scenario.taxigui")
    for each in (content, content.pinned):
        assert_are_the_inputs(each)
        assert_is_the_plan(each.plan)
    [(name, alternative)] = content.alternatives
    assert (name, alternative.flights, alternative.events) == ("Dry", FLIGHTS, ())
    assert (content.method, content.context.first_day) == ("controller", "2026-05-31")
