"""Small maps that were once misread."""

import math

import pytest

import taxigui
from taxigui.formats.airports import read_airport
from taxigui.routes import RouteMap
from tests.airfield.fields import problems
from tests.formats.airports.samples import CASES, case


def load(name, **options):
    return taxigui.load(case(name), CASES / name / "flights.csv", **options)


def stands(network):
    return [stand.id for stand in network.stands]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("gate-beside-stand", ["201", "203"]),
        ("gate-two-names", ["7/8", "9;9A", "10"]),
        ("one-way-stands", ["J1"]),
        ("aptdat-equipment", ["GATE1", "GATE1"]),
    ],
)
def test_flights_get_the_right_stands(name, expected):
    assert [flight.stand for flight in load(name).flights] == expected


def test_matched_gates_are_told():
    assert "K1 (201), K2 (202), K3 (203)" in read_airport(case("gate-beside-stand")).notices[0]


def test_a_line_and_the_point_at_its_end_are_one_stand():
    assert stands(read_airport(case("stand-twice")).network) == ["1", "2"]


def test_what_is_being_built_is_left_out():
    airport = read_airport(case("closed-runway"))
    assert "runway 09L/27R, taxiway N, taxiway N2" in airport.notices[0]
    assert not {"N", "N2"} & {link.name for link in airport.network.links}
    assert {flight.runway for flight in load("closed-runway").flights} <= {"09", "27"}


def test_a_barred_taxiway_is_left_out_and_a_way_of_two_kinds_is_a_stand():
    network = read_airport(case("osm-closed-taxiways")).network
    assert "SHUT" not in {link.name for link in network.links}
    assert stands(network) == ["1", "2"]
    assert not network.node["2"].drive_out


def test_a_helicopter_strip_is_no_runway():
    airport = read_airport(case("helicopter-strip"))
    assert [runway.id for runway in airport.network.runways] == ["09/27"]
    assert not any("no name" in notice for notice in airport.notices)


def test_a_polygon_is_no_centreline():
    network = read_airport(case("taxiway-polygon")).network
    assert (len(network.nodes), len(network.links)) == (30, 30)


def test_hold_lines_count_under_their_other_tag():
    network = read_airport(case("hold-lines")).network
    assert sum(network.length(link) for link in network.links if link.runways) == pytest.approx(330, abs=1)


def test_a_boolean_makes_a_taxiway_one_way():
    scenario = load("gis-oneway-boolean")
    assert {link.name for link in scenario.network.links if link.one_way} == {"B"}
    taxi_s = RouteMap(scenario.network, scenario.rules).unimpeded_s(scenario.flights[0])
    assert taxi_s == pytest.approx(200, abs=5)


@pytest.mark.parametrize("name", ["gis-other-tags", "gis-projected"])
def test_gis_exports_are_read(name):
    network = load(name).network
    assert stands(network) == ["1", "2", "3"]
    assert [runway.id for runway in network.runways] == ["09/27"]
    assert math.dist(*network.runways[0].centerline) == pytest.approx(2500, abs=10)
    assert network.origin == pytest.approx((47, 9), abs=0.05)


def test_stands_beside_a_one_way_lane_have_both_ways():
    airport = read_airport(case("one-way-stands"))
    assert not problems(airport)
    assert all(link.one_way for link in airport.network.links if link.name == "L")


def test_headings_that_hold_known_words_make_a_node_table():
    network = read_airport(CASES / "node-table" / "nodes.csv").network
    assert [node.point for node in network.nodes] == [(0, 0), (0, 200), (-600, 400), (900, 400)]
    assert [link.one_way for link in network.links] == [False] * 3
    assert stands(network) == ["1"]
    assert [(end.entries, end.exits) for end in network.end.values()] == [(("3",), ()), ((), ("4",))]


def test_inf_is_no_time(tmp_path):
    (tmp_path / "gm.txt").write_text(case("gm-inf").read_text().replace("inf", "-1"))
    assert read_airport(case("gm-inf")) == read_airport(tmp_path / "gm.txt")
