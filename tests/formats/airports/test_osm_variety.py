"""The many ways in which mappers and GIS tools say the same thing."""

import json

import networkx as nx
import pyproj
import pytest

from taxigui.assignment import assign
from taxigui.errors import InputError
from taxigui.formats.airports import read_airport
from taxigui.formats.airports.network_json import write_network
from taxigui.formats.schedules.values import stand_names
from taxigui.model import Flight, Rules
from tests.formats.airports.samples import assert_is_the_airfield
from tests.formats.airports.test_osm import FEATURES, as_geojson, inline, read

CONNECTOR = [(2000, 0), (2000, -200)]
STAND_LINE = [(2000, -200), (2000, -270)]


def with_features(tmp_path, *features):
    return read(tmp_path, inline([*FEATURES, *features]))


def position(line, **tags):
    return ({"aeroway": "parking_position", **tags}, line)


def test_other_names_survive_saving_and_serve_flights(tmp_path):
    gate = ({"aeroway": "gate", "ref": "K1 to K3", "name": "Bus"}, [(2000, -300)])
    write_network(with_features(tmp_path, position(STAND_LINE, ref="7/8"), gate).network, tmp_path / "n.json")
    network = read_airport(tmp_path / "n.json").network
    assert {stand_names(network).find(name) for name in ("8", "Gate k02", "bus")} == {"7/8"}
    assert (
        assign(network, [Flight("A", "arrival", "large", "K2", "09", 0)], Rules()).flights[0].stand == "7/8"
    )


def test_a_stands_own_name_wins_and_a_shared_name_is_not_guessed(tmp_path):
    labels = {1500: "5/6", 2000: "6/7", 2500: "07"}
    airport = with_features(tmp_path, *(position([(x, -260)], ref=ref) for x, ref in labels.items()))
    names = stand_names(airport.network)
    assert names.find("7") == "07"
    with pytest.raises(InputError, match="could be stand 5/6 or 6/7"):
        names.find("6")


@pytest.mark.parametrize(
    "features",
    [
        [position(STAND_LINE), position([(2000, -245)], ref="S")],
        [position(STAND_LINE, ref="S"), position([(2000, -245)])],
        [position(STAND_LINE, ref="S"), position([(2030, -200), (2001, -270)], ref="T")],
        [position([(1990, -260), (2010, -260), (2010, -280), (1990, -280), (1990, -260)], ref="S")],
    ],
)
def test_one_place_is_one_stand(tmp_path, features):
    network = with_features(tmp_path, *features).network
    assert [stand.id for stand in network.stands] == ["G1", "S"]
    assert network.node["S"].y - network.node["G1"].y == pytest.approx(-10, abs=2)


def test_a_stand_between_two_taxiways_is_left_under_power(tmp_path):
    lane = ({"aeroway": "taxilane"}, [(1900, -200), (1900, -270), (2100, -270), (2100, -200)])
    lane[1].insert(2, STAND_LINE[1])
    network = with_features(tmp_path, lane, position(STAND_LINE, ref="S")).network
    assert [stand.drive_out for stand in network.stands] == [False, True]


@pytest.mark.parametrize(
    ("tags", "is_open"),
    [
        ({"access": "no"}, False),
        ({"construction": "taxiway"}, False),
        ({"proposed": "yes"}, False),
        ({"operational_status": "closed"}, False),
        ({"disused:aeroway": "taxiway"}, False),
        ({"name": "X (closed)"}, False),
        ({"disused:aeroway": "runway"}, True),
        ({"access": "private"}, True),
        ({"access": "no", "aircraft": "yes"}, True),
        ({"construction": "no"}, True),
    ],
)
def test_only_open_pavement_is_used(tmp_path, tags, is_open):
    network = with_features(tmp_path, ({"aeroway": "taxiway", "ref": "X", **tags}, CONNECTOR)).network
    assert any(link.name == "X" for link in network.links) == is_open


def test_access_no_on_everything_means_the_public(tmp_path):
    assert_is_the_airfield(read(tmp_path, inline([({**t, "access": "no"}, line) for t, line in FEATURES])))


def test_a_short_closure_is_not_repaired_as_a_gap(tmp_path):
    network = with_features(
        tmp_path,
        ({"aeroway": "taxiway", "ref": "X"}, [(2000, 0), (2000, -180)]),
        ({"aeroway": "taxiway", "access": "no"}, [(2000, -180), (2000, -200)]),
    ).network
    taxiways = nx.Graph((link.source, link.target) for link in network.links)
    assert not any(nx.has_path(taxiways, "G1", k.source) for k in network.links if k.name == "X")


@pytest.mark.parametrize("tags", [{"ref": "09H/27H"}, {"name": "FATO"}, {"ref": "H1"}, {"surface": "water"}])
def test_strips_for_other_craft_go_with_their_unnamed_ends(tmp_path, tags):
    strip = ({"aeroway": "runway", **tags}, [(0, -600), (300, -600)])
    stub = ({"aeroway": "runway"}, [(300, -600), (600, -600)])
    assert_is_the_airfield(with_features(tmp_path, strip, stub))


def test_a_thin_ring_is_an_outline_and_a_wide_one_a_loop(tmp_path):
    def ring(top, bottom):
        corners = [(1500, top), (2000, top), (2000, bottom), (1500, bottom)]
        return with_features(tmp_path, ({"aeroway": "taxiway", "ref": "X"}, [*corners, corners[0]])).network

    assert ring(-188, -212) == with_features(tmp_path).network
    assert any(link.name == "X" for link in ring(-150, -300).links)


@pytest.mark.parametrize(
    "spell",
    [
        lambda tags: {key.upper(): value for key, value in tags.items()} | {"oneway": None, "area": False},
        lambda tags: {"tags": json.dumps(tags)},
        lambda tags: {"all_tags": ",".join(f'"{key}"=>"{value}"' for key, value in tags.items())},
    ],
)
def test_tags_are_found_where_gis_tools_put_them(tmp_path, spell):
    spelt = as_geojson([(spell(tags), line) for tags, line in FEATURES])
    assert read(tmp_path, spelt) == with_features(tmp_path)


def test_web_mercator_keeps_true_lengths_and_metres_need_a_crs(tmp_path):
    document, project = json.loads(as_geojson(FEATURES)), pyproj.Proj("EPSG:3857")

    def projected(part):
        return [projected(inner) for inner in part] if isinstance(part[0], list) else project(*part)

    for feature in document["features"]:
        feature["geometry"]["coordinates"] = projected(feature["geometry"]["coordinates"])
    with pytest.raises(InputError, match="export the file as EPSG:4326"):
        read(tmp_path, json.dumps(document))
    document["crs"] = {"type": "name", "properties": {"name": "EPSG:3857"}}
    assert_is_the_airfield(read(tmp_path, json.dumps(document)))
    document["crs"]["properties"]["name"] = "site grid"
    with pytest.raises(InputError, match="'site grid' is not known"):
        read(tmp_path, json.dumps(document))


@pytest.mark.parametrize(
    "line", [[(3100, -300)], [(-99, 99), (3099, 99), (3099, -400), (-99, -400), (-99, 99)]]
)
def test_a_neighbouring_or_unnamed_aerodrome_takes_no_taxiways(tmp_path, line):
    far_part = ({"aeroway": "taxiway", "ref": "X"}, [(2900, 0), (2900, -200)])
    airport = with_features(tmp_path, far_part, ({"aeroway": "aerodrome"}, line))
    assert airport.network == with_features(tmp_path, far_part).network


def test_a_far_strip_of_no_aerodrome_is_left_out(tmp_path):
    strip = ({"aeroway": "runway", "ref": "09/27"}, [(0, 6000), (800, 6000)])
    assert_is_the_airfield(with_features(tmp_path, strip))
