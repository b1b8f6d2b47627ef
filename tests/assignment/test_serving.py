"""A stand that taxigui chose never stops a solve."""

from dataclasses import replace
from itertools import pairwise

import pytest

import taxigui
from taxigui.assignment import assign
from taxigui.model import Event, Link, Node
from taxigui.motion.kinetics import trajectory_of
from taxigui.motion.trajectory import DEICE
from tests.realistic.field import RULES, airfield, flight, scenario_of

EITHER_OCCUPANCY = pytest.mark.parametrize("rules", [RULES, replace(RULES, stand_occupancy=True)])


def extended(network, *chains, stands=()):
    """Each chain is a name, and then nodes: one that exists by its id, and a new one with its place."""
    nodes, links = [], []
    for name, *stops in chains:
        nodes += [Node(*stop) for stop in stops if isinstance(stop, tuple)]
        ids = [stop[0] if isinstance(stop, tuple) else stop for stop in stops]
        links += [Link(a, b, name=name) for a, b in pairwise(ids)]
    nodes = [replace(node, kind="stand") if node.id in stands else node for node in nodes]
    return replace(network, nodes=(*network.nodes, *nodes), links=(*network.links, *links))


def with_one_old_stand(network):
    """A flight then has two stands to choose from."""
    gone = {"G0", "G1", "G2"}
    return replace(
        network,
        nodes=tuple(node for node in network.nodes if node.id not in gone),
        links=tuple(link for link in network.links if link.target not in gone),
    )


def stands_planned(network, kind, rules, *events):
    blanks = [flight(f"F{k}", kind, 5000 * k, "") for k in range(1, 5)]
    result = taxigui.solve(assign(network, blanks, rules, events=events), method="fcfs")
    assert not result.late
    return {movement.stand for movement in result.plan.movements}


@EITHER_OCCUPANCY
def test_a_blank_stand_is_one_from_which_a_pad_lies_on_the_way(rules):
    """From Near it could reach the pad, turn in the lane, and come back by the nodes that it has passed."""
    near = "N", "A200", ("N1", 200, -280), ("Near", 200, -350)
    network = extended(with_one_old_stand(airfield()), near, stands=["Near"])
    assert "Near" in stands_planned(network, "departure", rules)
    assert stands_planned(network, "departure", rules, Event("deice", 0, None, "A900")) == {"G3"}


@EITHER_OCCUPANCY
def test_a_blank_stand_is_not_one_that_a_closure_leaves_only_a_loop_to(rules):
    """The turn from the west into Near's lane is too sharp. With `Short` closed, only a loop leads round."""
    near = "N", "A2600", ("N1", 2500, -230), ("N2", 2400, -280), ("Near", 2350, -305)
    short = "Short", "A2400", ("S1", 2450, -215), "N2"
    loop = "Loop", "A2800", ("O1", 2900, -280), ("O2", 3000, -280), "A3000"
    network = extended(with_one_old_stand(airfield()), near, short, loop, stands=["Near"])
    assert "Near" in stands_planned(network, "arrival", rules)
    assert stands_planned(network, "arrival", rules, Event("close", 0, None, "Short, C3400")) == {"G3"}


@pytest.mark.parametrize("pad", ["P1", "P2"], ids=["inside", "tip"])
def test_a_pad_in_a_dead_end_is_served_at_its_mouth(pad):
    network = extended(airfield(), ("P", "A900", ("P1", 900, -300), ("P2", 900, -420)))
    scenario = scenario_of(flight("D", "departure", 1000), network=network)
    scenario = replace(scenario, events=(Event("deice", 0, None, pad),))
    motion = trajectory_of(scenario, taxigui.solve(scenario, work_limit=1).plan.movements[0])
    assert (motion.phases == DEICE).sum() == 300
    assert motion.points[motion.phases == DEICE] == pytest.approx(900 - 180j, abs=0.1)


@EITHER_OCCUPANCY
def test_a_stand_that_is_reached_only_along_a_runway_comes_last(rules):
    field = airfield()
    nodes = Node("s200", 200, 0), Node("h200", 200, 80), Node("H", 200, 200, "stand")
    links = (
        Link("s200", "s0", name="09R/27L", runways=("09R/27L",)),
        Link("s200", "h200", runways=("09R/27L",)),
        Link("h200", "H"),
    )
    network = replace(field, nodes=(*field.nodes, *nodes), links=(*field.links, *links), max_turn_deg=None)
    flights = [flight(f"D{k}", "departure", 1000 + 4000 * k, "") for k in range(12)]
    assert assign(network, [replace(flights[0], stand="H")], rules).flights[0].stand == "H"
    assert "H" not in {each.stand for each in assign(network, flights, rules).flights}
