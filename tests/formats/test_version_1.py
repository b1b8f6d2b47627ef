"""Files that a released taxigui saved must open for ever. Never change those in version_1/."""

from taxigui import check
from taxigui.formats.airports import read_airport
from taxigui.formats.plan_csv import read_plan
from taxigui.formats.rules_toml import read_rules
from taxigui.formats.scenario_file import read_scenario_file
from taxigui.loading import load, scenario_of
from taxigui.model import DrawnArea, Flight, Link, Movement, Node, Rules, Runway, RunwayEnd
from tests.formats.valid_files import SAVED

WAKE_S = {
    "small": {"small": 59, "large": 59, "heavy": 59},
    "large": {"small": 88, "large": 61, "heavy": 61},
    "heavy": {"small": 109, "large": 109, "heavy": 90},
}
RULES = Rules(
    gap1_s=800,
    gap2_s=100,
    hold_cost=0.5,
    separation_s=12,
    min_distance_m=45,
    max_speed_mps=9,
    min_speed_mps=0.5,
    pushback_s=60,
    takeoff_occupancy_s={"small": 40, "large": 41, "heavy": 42},
    landing_occupancy_s=55,
    departure_wake_s=WAKE_S,
    arrival_wake_s=WAKE_S,
    stand_occupancy=True,
    min_ground_s=1500,
    buffer_s=2,
    airline_weights={"ZZ": 1.5},
    fairness_cap_s=300,
    objective="fuel",
)
FLIGHTS = (
    Flight("5", "arrival", "large", "G1", "26R", 150, airline="YY", tail="N1"),
    Flight(
        "3",
        "departure",
        "heavy",
        "G20",
        "26L",
        280.5,
        weight=2.5,
        airline="ZZ",
        type="B763",
        tail="N2",
        ctot=600,
        wingspan_m=47.6,
    ),
    Flight("1", "departure", "large", "G18", "26L", 200),
)


def assert_is_the_network(network):
    assert (len(network.nodes), len(network.links), len(network.stands)) == (23, 27, 8)
    assert network.name.startswith("IAH 26L/26R")
    assert (network.codes, network.attribution, network.max_turn_deg) == (
        ("IAH", "KIAH"),
        "Synthetic test data",
        179,
    )
    assert network.node["G18"] == Node("G18", 752, -718, "stand", max_wingspan_m=65, airlines=("ZZ", "YY"))
    assert network.link["A2", "B2"] == Link(
        "A2", "B2", length_m=125.5, max_speed_mps=7.5, name="NE", passing=True, max_wingspan_m=70
    )
    assert network.link["S1", "S3"] == Link("S1", "S3", one_way=True, closed=True)
    assert network.link["CB", "CA"].runways == ("08R/26L",)
    assert network.runways == (
        Runway(
            "08R/26L",
            ((-826, -100), (2040, -100)),
            (RunwayEnd("26L", ("THR",)),),
            conflicts_with=("08L/26R",),
            width_m=60,
        ),
        Runway(
            "08L/26R",
            ((-700, 1280), (2043, 1280)),
            (RunwayEnd("26R", (), ("EXIT",)),),
            conflicts_with=("08R/26L",),
        ),
    )
    assert network.outlines == (
        DrawnArea("terminal", ((600, -900), (900, -900), (900, -1000)), "Terminal Ä"),
    )


def assert_is_the_plan(plan, scenario):
    times = (280.5, 428.5, 472.944, 486.278, 535.167)
    assert plan.movement["3"] == Movement("3", "G20", "26L", ("G20", "B3", "B4", "A4", "THR"), times, times)
    assert [(m.flight, m.end_s) for m in plan.movements] == [("5", 503.111), ("3", 535.167), ("1", 646.167)]
    assert plan.attribution == "Synthetic test data"
    assert check(scenario, plan) == []


def saved_inputs():
    return load(SAVED / "network.json", SAVED / "flights.csv", SAVED / "rules.toml")


def test_network():
    assert_is_the_network(read_airport(SAVED / "network.json").network)


def test_flights():
    assert saved_inputs().flights == FLIGHTS


def test_rules():
    assert read_rules(SAVED / "rules.toml") == RULES


def test_plan():
    assert_is_the_plan(read_plan(SAVED / "plan.csv"), saved_inputs())


def test_scenario():
    content = read_scenario_file(SAVED / "scenario.taxigui")
    assert_is_the_network(content.network)
    assert (content.flights, content.rules, content.method) == (FLIGHTS, RULES, "auto")
    assert (content.depart, content.arrive, content.start_s, content.until_s) == (
        ("26L",),
        ("26R",),
        100,
        3600,
    )
    assert_is_the_plan(content.plan, scenario_of(content))
