"""Files with procedures, destinations, wake distances and a suspended runway, as a release saved them.

Never change those in version_3/.
"""

from dataclasses import replace

from taxigui import Event, Flight, Procedure, check, load, read_plan
from taxigui.formats.procedures_csv import read_procedures
from taxigui.formats.scenario_file import read_scenario_file
from taxigui.model.operations import Operations
from tests.paths import ROOT

SAVED = ROOT / "tests" / "formats" / "version_3"
B738 = {"type": "B738", "wingspan_m": 35.8}
FLIGHTS = (
    Flight("A1", "arrival", "large", "G2", "09R", 1000, tail="N1", **B738),
    Flight("D1", "departure", "large", "G0", "09R", 2000, bearing_deg=9, destination="OSL", **B738),
    Flight("D2", "departure", "large", "G2", "09R", 4000, tail="N1", fix="NORTH", **B738),
)
EVENTS = (Event("suspend", 5000, 6000, "09R"), Event("close", 7000, None, "C700"))
PROCEDURES = (
    Procedure("flow", "depart 09R; arrive 09R; tailwind 10 kt", "East"),
    Procedure("one-way", "A westbound", "East", note="=works"),
    Procedure("forbid", "C1200", flights="size E F"),
    Procedure("route", "G0 to 09R via L A C0", "East"),
    Procedure("runway", "09R", "East", "departures; fix NORTH"),
    Procedure("exits", "09R: R 70%, C2300 30%", "East"),
    Procedure("pushback", "G0 facing west"),
    Procedure("stands", "G2 G3", flights="class heavy"),
    Procedure("drive-out", "G3"),
)
OPERATIONS = Operations(
    pace_spread=0.1, unrecorded_share=0.2, off_block_waits_s={"ZZ": 40}, fleet={"ZZ": "B738 A320"}
)


def assert_are_the_inputs(inputs):
    assert tuple(replace(flight, flow="") for flight in inputs.flights) == FLIGHTS
    assert (inputs.events, inputs.network.procedures) == (EVENTS, PROCEDURES)
    assert (inputs.network.name, len(inputs.network.stands)) == ("Synthetic airfield", 4)
    rules = inputs.rules
    assert (rules.profile, rules.stand_occupancy, rules.operations) == ("realistic", True, OPERATIONS)
    assert {kind: each.preset for kind, each in rules.wake_distances.items()} == {
        "arrival": "faa",
        "departure": "faa",
    }


def test_inputs_and_plan():
    files = (SAVED / name for name in ("network.json", "flights.csv", "rules.toml"))
    assert_are_the_inputs(scenario := load(*files, events=SAVED / "events.csv"))
    plan = read_plan(SAVED / "plan.csv")
    assert (len(plan.movements), check(scenario, plan)) == (3, [])


def test_procedures():
    assert read_procedures(SAVED / "procedures.csv") == (PROCEDURES, ())


def test_scenario():
    content = read_scenario_file(SAVED / "scenario.taxigui")
    for each in (content, content.pinned):
        assert_are_the_inputs(each)
        assert check(load(SAVED / "scenario.taxigui"), each.plan) == []
    [(name, alternative)] = content.alternatives
    assert (name, alternative.events, alternative.network.procedures) == ("Free", (), ())
    assert (content.method, content.depart, content.context.first_day) == ("fcfs", ("09R",), "2026-05-31")
