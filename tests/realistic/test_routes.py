"""Which exit a landing takes, and when a route enters a runway."""

from dataclasses import replace
from itertools import pairwise

import pytest

import taxigui
from taxigui.model import Link, Node
from taxigui.routes import routes_of
from tests.realistic.field import SOUTH, airfield, flight, scenario_of

BRAKING = {"landing_braking_mps2": 2.3, "usual_braking_mps2": 1.5}


def extended(nodes=(), links=(), network=None):
    network = network or airfield()
    return replace(network, nodes=(*network.nodes, *nodes), links=(*network.links, *links))


def chain(*nodes, **traits):
    return [Link(a, b, **traits) for a, b in pairwise(nodes)]


def changed(network, step, **traits):
    links = (replace(link, **traits) if link is network.link[step] else link for link in network.links)
    return replace(network, links=tuple(links))


def route(one, network, **realistic):
    return routes_of(scenario_of(one, network=network, realistic=realistic)).unimpeded_nodes(one)


def shares(network=None, realistic=None, **traits):
    landing = flight("F", "arrival", 0, **traits)
    routes = routes_of(scenario_of(landing, network=network, realistic=BRAKING | (realistic or {})))
    found = routes.exit_shares(landing)
    assert sum(found.values()) == pytest.approx(1) and list(found.values()) == sorted(found.values())[::-1]
    assert routes.arcs[next(iter(found))][:2] == routes.unimpeded_nodes(landing)[:2]
    return {routes.arcs[arc][:2]: share for arc, share in found.items()}


def with_a_way_over_the_runway(slow_mps):
    """North of 09R, from C700 to C1200, beside a slow stretch of taxiway A."""
    nodes = [Node(f"{row}{x}", x, y) for x in (700, 1200) for row, y in (("m", 80), ("p", 180))]
    links = [Link(f"s{x}", f"m{x}", runways=(SOUTH,)) for x in (700, 1200)]
    network = extended(nodes, links + chain("m700", "p700", "p1200", "m1200"))
    return changed(network, ("A900", "A1000"), max_speed_mps=slow_mps)


def test_a_runway_is_not_crossed_twice_to_save_a_little_time():
    network, departure = with_a_way_over_the_runway(0.35), flight("F", "departure", 0)
    full_length = {"intersection_charge_s": 900}
    assert "p700" in route(departure, network, runway_entry_charge_s=0, **full_length)
    assert "p700" not in route(departure, network, **full_length)


def test_a_charge_is_no_part_of_the_taxi_time():
    results = [
        taxigui.solve(
            scenario_of(flight("F", "arrival", 0, runway="09L"), realistic={"runway_entry_charge_s": charge}),
            work_limit=0,
        )
        for charge in (0, 600)
    ]
    assert results[0].taxi_s == results[1].taxi_s == pytest.approx(results[1].cost, abs=0.01)
    assert results[1].status == "optimal"


def with_a_dip(**stretch):
    """A second taxiway to the entry at 700 m, so that the two go round a stretch of taxiway A."""
    links = [Link("A900", "d"), Link("d", "s700", runways=(SOUTH,))]
    network = extended([Node("d", 800, -80)], links)
    return changed(replace(network, max_turn_deg=160), ("A700", "A800"), **stretch)


@pytest.mark.parametrize(("stretch", "dips"), [({"max_speed_mps": 0.25}, False), ({"closed": True}, True)])
def test_a_dip_onto_a_runway_is_a_last_resort(stretch, dips):
    departure = flight("F", "departure", 0, code="B77W")
    assert ("s700" in route(departure, with_a_dip(**stretch), turn_charge_s=0)) == dips


@pytest.mark.parametrize(("stretch", "goes_up"), [({}, False), ({"closed": True}, True)])
def test_a_rapid_exit_is_taken_the_wrong_way_only_as_a_last_resort(stretch, goes_up):
    nodes = [Node("u", 1700, 80), Node("v", 1700, 200)]
    links = [Link("s1700", "u", runways=(SOUTH,)), *chain("u", "v", "q0-180")]
    network = extended(nodes, links)
    for step in (("A100", "A200"), ("A3200", "A3300")):
        network = changed(network, step, closed=True)
    network = extended(links=[Link("m2300", "v")], network=changed(network, ("A2200", "A2300"), **stretch))
    assert ("s1700" in route(flight("F", "departure", 0, runway="09L"), network)) == goes_up


def test_few_landings_brake_as_hard_as_they_can():
    found = shares(code="E145")
    assert next(iter(found)) == ("s1700", "h1840") and found["s1700", "h1840"] > 0.8
    hard = shares(code="E145", realistic={"landing_braking_mps2": 3})
    assert next(iter(hard)) == ("s1700", "h1840") and hard.get(("s1200", "h1200"), 0) < 0.1
    eager = shares(code="E145", realistic={"landing_braking_mps2": 3, "usual_braking_mps2": 3})
    assert next(iter(eager)) == ("s1200", "h1200")


def test_a_stand_at_the_far_end_draws_landings_on():
    network = extended([Node("far", 3300, -260, "stand")], [Link("A3300", "far")])
    near, far = (shares(network, stand=stand, code="B77W") for stand in ("G0", "far"))
    assert far["s2300", "h2300"] > 1.5 * near["s2300", "h2300"] > 0


def test_no_landing_vacates_on_the_far_side_from_its_stand():
    links = [
        Link("m2300", "w"),
        Link("w", "s2400", runways=(SOUTH,)),
        Link("s2400", "A2400", runways=(SOUTH,)),
    ]
    network = extended([Node("w", 2400, 80), Node("s2400", 2400, 0)], links)
    found = shares(network, code="B748", realistic={"runway_entry_charge_s": 10})
    assert ("s2300", "h2300") in found and ("s2300", "m2300") not in found


def test_each_landing_rolls_on_to_an_exit_on_the_side_of_its_own_stand():
    """The rapid exit leads south, and the next exit to the north is 600 m on."""
    network = extended([Node("north", 2400, 180, "stand")], [Link("q2300-180", "north")])
    landings = flight("N", "arrival", 0, "north", code="E145"), flight("S", "arrival", 900, code="E145")
    scenario = scenario_of(*landings, network=network, realistic={"long_roll_charge_s": 60})
    result = taxigui.solve(scenario, work_limit=0)
    assert [m.nodes[:2] for m in result.plan.movements] == [("s2300", "m2300"), ("s1700", "h1840")]
    assert result.status == "optimal" and result.cost == pytest.approx(result.unimpeded_s, abs=0.01)


def test_an_exit_that_tracks_show_in_use_is_the_usual_one():
    network = changed(airfield(), ("s2300", "h2300"), landings=20)
    assert next(iter(shares())) == ("s1700", "h1840")
    assert next(iter(shares(network))) == ("s2300", "h2300")


def test_a_high_airport_needs_more_runway():
    found = []
    for elevation_m in (None, 1500):
        departure, network = flight("F", "departure", 0), replace(airfield(), elevation_m=elevation_m)
        scenario = scenario_of(departure, network=network, realistic={"intersection_charge_s": 0})
        result = taxigui.solve(scenario, work_limit=0)
        found.append((result.plan.movements[0].nodes[-1], routes_of(scenario).take_off_s(departure)))
    (low_entry, low_s), (high_entry, high_s) = found
    assert (low_entry, high_entry) == ("s700", "s0") and high_s == pytest.approx(1.35 * low_s)
