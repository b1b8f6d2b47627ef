"""With stand occupancy, a parked aircraft is an obstacle."""

import os
import random
from dataclasses import replace

import pytest

import taxigui
from taxigui.analysis.waits import waits
from taxigui.assignment import assign
from taxigui.model import Flight
from tests.realistic.field import airfield, flight, scenario_of, traffic
from tests.realistic.test_properties import is_sound, no_process_start  # noqa: F401

METHODS = "auto", "fcfs", "controller", "rolling"
OCCUPIED = {"stand_occupancy": True, "min_ground_s": 600, "gap1_s": 3000, "gap2_s": 1500}
# It stands at G0 from before 1,300 s until after 1,700 s.
PARKED = flight("P", "arrival", 1000, "G0", code="B77W")


def cramped(*stands, east_is_open=True):
    """These stands lie only 40 m from the lane, so that a wide-body's tail reaches across it."""
    network = airfield()
    nodes = tuple(replace(node, y=-440) if node.id in stands else node for node in network.nodes)
    links = (k for k in network.links if east_is_open or (k.source, k.target) != ("L4", "A1700"))
    return replace(network, nodes=nodes, links=tuple(links))


def solved(scenario, method):
    result = taxigui.solve(scenario, method=method, work_limit=1)
    assert is_sound(result) and not result.late
    return result.plan


def collisions(scenario):
    """What the checker says of the plan that is made with no stand occupancy."""
    unaware = replace(scenario, rules=replace(scenario.rules, stand_occupancy=False))
    return [(v.rule, v.cause) for v in taxigui.check(scenario, solved(unaware, "fcfs"))]


@pytest.mark.parametrize("method", METHODS)
def test_a_departure_goes_round_a_parked_aircraft(method):
    scenario = scenario_of(PARKED, flight("D", "departure", 1300, "G2"), network=cramped("G0"), **OCCUPIED)
    assert collisions(scenario) == [(10, "D runs into P, which is parked at stand G0")]
    departure = solved(scenario, method).movement["D"]
    assert "L0" not in departure.nodes and departure.start_s < 1500


@pytest.mark.parametrize("method", METHODS)
def test_with_no_way_round_it_waits_until_the_stand_is_left(method):
    network = cramped("G0", east_is_open=False)
    scenario = scenario_of(PARKED, flight("D", "departure", 1400, "G2"), network=network, **OCCUPIED)
    assert collisions(scenario) == [(10, "D runs into P, which is parked at stand G0")]
    plan = solved(scenario, method)
    departure = plan.movement["D"]
    assert departure.arrive_s[departure.nodes.index("L0")] > plan.movement["P"].end_s + 600
    assert all(str(wait) for wait in waits(scenario, plan, "D"))


@pytest.mark.parametrize("method", METHODS)
def test_a_tow_is_kept_off_it_too(method):
    tow = Flight("T", "tow", "large", "G2", "", 1400, type="B738", to_stand="G0")
    scenario = scenario_of(replace(PARKED, stand="G1"), tow, network=cramped("G1"), **OCCUPIED)
    assert collisions(scenario) == [(10, "T runs into P, which is parked at stand G1")]
    assert taxigui.check(scenario, solved(scenario, method)) == []


def test_a_blank_stand_boxes_nobody_in():
    """G0 is the nearest, but an aircraft there shuts the only way to the others."""
    network = cramped("G0", east_is_open=False)
    rules = scenario_of(stand_occupancy=True).rules
    stay = [
        flight("In", "arrival", 1000, "", code="B77W"),
        flight("Out", "departure", 20_000, "", code="B77W"),
    ]
    stay = [replace(each, tail="N1") for each in stay]
    assert assign(network, stay, rules).flight["In"].stand == "G0"
    for stand in ("", "G3"):
        scenario = assign(network, [*stay, flight("D", "departure", 9000, stand)], rules)
        assert solved(scenario, "fcfs").movement["D"].start_s == 9000


@pytest.mark.parametrize("seed", range(int(os.environ.get("TAXIGUI_CASES", "3"))))
def test_random_traffic_on_a_cramped_apron_is_safe_and_its_bound_holds(seed):
    rng = random.Random(seed)
    network = cramped(*rng.sample(["G0", "G1", "G2", "G3"], 2), east_is_open=rng.random() < 0.7)
    flights = [
        replace(each, tail=rng.choice(["", each.stand]))
        for each in traffic(rng, 6, 3000, codes=("B738", "A333", "E145"))
    ]
    scenario = scenario_of(*flights, network=network, **OCCUPIED)
    results = [taxigui.solve(scenario, method=method, work_limit=1) for method in METHODS]
    for result in results:
        assert is_sound(result) and taxigui.check(scenario, result.plan, allow_late=True) == []
        assert result.late or max(r.lower_bound for r in results if not r.late) <= result.cost + 0.5
