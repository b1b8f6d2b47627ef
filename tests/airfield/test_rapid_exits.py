"""Adding a rapid exit of standard shape."""

import math
from dataclasses import replace

import networkx as nx
import pytest

import taxigui
from taxigui import cli
from taxigui.formats.airports import read_airport
from taxigui.formats.airports.network_json import write_network
from taxigui.model import ARRIVAL, Flight, Link, Network, Node, Rules, Runway, RunwayEnd, Scenario
from taxigui.model.procedures.book import procedure_book

# Runway 09 runs east. Taxiway A lies 180 m to its left, from the stand in the west to the only exit.
POINTS = {"W": (0, 180), "M": (1200, 180), "E": (2950, 180), "H": (2950, 90), "R": (2950, 0)}
NETWORK = Network(
    (Node("G", 0, 260, "stand"), *(Node(name, *point) for name, point in POINTS.items())),
    (
        Link("G", "W"),
        Link("W", "M", name="A"),
        Link("M", "E", name="A"),
        Link("E", "H"),
        Link("H", "R", runways=("09/27",)),
    ),
    (
        Runway(
            "09/27", ((0, 0), (3000, 0)), (RunwayEnd("09", exits=("R",), displaced_m=100), RunwayEnd("27"))
        ),
    ),
    max_turn_deg=120,
)


def new_links(network):
    return [link for link in network.links if link.name.startswith("X")]


def test_it_turns_through_30_degrees_and_joins_the_parallel_taxiway():
    network = taxigui.add_rapid_exit(NETWORK, "09", 1700)
    start = network.node[network.end["09"].exits[-1]]
    assert start.point == (1800, 0)  # the threshold is displaced by 100 m
    graph = nx.DiGraph((link.source, link.target) for link in new_links(network))
    ends = sorted(network.node[node].point for node in graph if not graph.out_degree(node))
    curve_x, curve_y = 1800 + 550 / 2, 550 * (1 - math.cos(math.radians(30)))
    assert ends == [
        pytest.approx((curve_x + (y - curve_y) * math.sqrt(3), 180), abs=0.2) for y in (180 - 45, 180)
    ]
    assert all(link.one_way for link in new_links(network))
    protected = [network.node[link.target].y for link in new_links(network) if link.runways == ("09/27",)]
    assert max(protected) == pytest.approx(90, abs=0.2)  # as at the other exit
    assert sum(network.length(link) for link in network.links if link.name == "A") == pytest.approx(2950)


def test_a_landing_takes_it_and_turns_back_to_its_stand():
    flight = Flight("F", ARRIVAL, "large", "G", "09", 0, type="A320")
    before = Scenario(NETWORK, (flight,), Rules(profile="realistic"))
    after = replace(before, network=taxigui.add_rapid_exit(NETWORK, "09", 1700))
    old, new = (taxigui.solve(each, method="fcfs").plan for each in (before, after))
    assert taxigui.check(after, new) == []
    assert new.movement["F"].nodes[0] == after.network.end["09"].exits[-1]
    assert new.movement["F"].end_s < old.movement["F"].end_s - 60


def test_a_runway_on_the_way_is_protected_and_a_taxiway_is_joined():
    second = Runway("09L/27R", ((0, 200), (3000, 200)), (RunwayEnd("09L"), RunwayEnd("27R")))
    nodes = (Node("P", 0, 400), Node("Q", 3000, 400), Node("U", 2000, -50), Node("V", 2000, 60))
    links = (Link("P", "Q"), Link("U", "V", runways=("09/27",)))
    runway = replace(NETWORK.runways[0], ends=(RunwayEnd("09"), RunwayEnd("27")))
    network = taxigui.add_rapid_exit(Network(nodes, links, (runway, second)), "09", 1800)
    for link in new_links(network):
        y = (network.node[link.source].y + network.node[link.target].y) / 2
        assert link.runways == (("09/27",) if y < 75 else ("09L/27R",) if 125 < y < 275 else ())
    assert nx.has_path(nx.Graph(list(network.link)), "V", "Q")


def test_an_early_one_serves_only_short_landings_and_one_among_tracks_is_in_use():
    links = (*NETWORK.links[:-1], replace(NETWORK.links[-1], landings=40))
    network = taxigui.add_rapid_exit(replace(NETWORK, links=links), "09", 900)
    (start,) = network.end["09"].early_exits
    assert network.end["09"].exits == ("R",)
    assert [(link.source, link.landings) for link in new_links(network) if link.landings] == [(start, 40)]


def test_it_gets_a_share_where_the_procedures_give_exit_shares():
    rows = (taxigui.Procedure("exits", "09: R 100%"), taxigui.Procedure("one-way", "A westbound"))
    network = taxigui.add_rapid_exit(replace(NETWORK, procedures=rows), "09", 1700)
    assert [row.what for row in network.procedures] == ["09: R 50%, X09-1700L 50%", "A westbound"]
    first = new_links(network)[0]
    assert procedure_book(network).clauses[0].shares[1] == ({(first.source, first.target)}, 0.5)


@pytest.mark.parametrize(
    ("runway", "distance_m", "side", "cause"),
    [
        ("09R", 1700, None, "no runway '09R'; the nearest are 09"),
        ("09", 2800, None, "between 500 and 2,625 m from the threshold, not at 2,800 m"),
        ("09", math.nan, None, "between 500 and"),
        ("09", 1700, "right", "meets no taxiway within 450 m to the right"),
        ("09", 1700, "north", "left or right, not 'north'"),
    ],
)
def test_one_that_does_not_fit_is_refused_with_the_cause(runway, distance_m, side, cause):
    with pytest.raises(taxigui.InputError, match=cause):
        taxigui.add_rapid_exit(NETWORK, runway, distance_m, side=side)


def test_convert_adds_each_that_is_named_once(tmp_path, capsys):
    write_network(NETWORK, source := tmp_path / "in.json")
    command = ["convert", str(source), "-o", str(tmp_path / "out.json"), "--rapid-exit", "09:1700"]
    assert cli.main([*command, "--rapid-exit", "27:1600:right"]) == 0
    assert "X09-1700L. It turns left and joins taxiway A." in capsys.readouterr().err
    written = read_airport(tmp_path / "out.json").network
    assert {link.name for link in new_links(written)} == {"X09-1700L", "X27-1600R"}
    assert cli.main([*command, "--rapid-exit", "09:1700"]) == 2
    assert "--rapid-exit: the airport already has" in capsys.readouterr().err
