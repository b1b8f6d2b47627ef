"""Shapefiles, GeoPackages, plain GeoJSON, PBF and GraphML; and a network written as GeoJSON and DXF."""

import gzip
import json
import math
import shutil
from dataclasses import replace

import ezdxf
import networkx
import pyogrio
import pytest

from taxigui import InputError, cli
from taxigui.formats.airports import is_airport_file, read_airport
from taxigui.formats.airports.layers.writing import write_drawing
from taxigui.formats.tables.options import AmbiguousInput, TableOptions
from taxigui.model.earth import to_degrees
from tests.formats.airports import test_osm
from tests.formats.airports.drawings import (
    EDGES,
    LEAD_IN,
    RUNWAY,
    TAXIWAY,
    osmnx_graph,
    write_layer,
    write_layers,
    write_pbf,
)
from tests.formats.airports.samples import NODES, assert_is_the_airfield, degrees
from tests.formats.tables.samples import MAP


def read(path, **options):
    return read_airport(path, options=TableOptions(**options))


def place_of_stand(network):
    return tuple(map(float, to_degrees(network.origin, *network.stands[0].point)))


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:32632", "EPSG:3857"])
@pytest.mark.parametrize("name", ["layout.gpkg", "taxiways.shp"])
def test_layers_are_placed_by_their_projection(tmp_path, name, crs):
    assert_is_the_airfield(airport := read(write_layers(tmp_path / name, crs)))
    assert place_of_stand(airport.network) == pytest.approx(degrees(NODES[6]), abs=1e-5)
    assert not airport.network.attribution and is_airport_file(tmp_path / name)


def test_shapefiles_in_a_zip_or_beside_those_of_another_airport(tmp_path):
    (folder := tmp_path / "gis").mkdir()
    write_layers(folder / "ZZZA_taxiways.shp")
    assert_is_the_airfield(read(shutil.make_archive(tmp_path / "all", "zip", tmp_path, "gis")))
    write_layer(folder / "ZZZB_stands.shp", "", [[(1200, -260)]], name=["G2"])
    assert_is_the_airfield(read(folder / "ZZZA_stands.shp"))


@pytest.mark.filterwarnings("ignore:'crs' was not provided")
def test_a_layer_with_no_projection(tmp_path):
    with pytest.raises(AmbiguousInput, match="--drawing-unit"):
        read(path := write_layers(tmp_path / "taxiways.shp", None))
    assert_is_the_airfield(read(path, drawing_unit="m"))
    assert read(path, crs="EPSG:3857").network.origin == (0, 0.03)


def test_one_layer_is_divided_by_its_column_of_kinds(tmp_path):
    lines, names = [RUNWAY, TAXIWAY, LEAD_IN, [(0, 99), (99, 99)]], ["09/27", "A", "G1", ""]
    write_layer(
        path := tmp_path / "a.gpkg", "lines", lines, TYPE=["RWY", "TWY_CTL", "Lead-in", "Fence"], DESIG=names
    )
    assert_is_the_airfield(read(path))
    write_layer(path := tmp_path / "b.gpkg", "lines", lines, TYPE=[1, 2, 3, 4], DESIG=names)
    with pytest.raises(AmbiguousInput, match="lines/2"):
        read(path)
    assert_is_the_airfield(read(path, layers={"lines/1": "runway", "lines/2": "taxiway", "lines/3": "stand"}))


def test_attributes_reach_the_network(tmp_path):
    columns = {"TWY_ID": ["B", "C"], "ONEWAY": ["Y", "N"], "STATUS": ["Open", "Closed"], "Owner": ["x", "y"]}
    columns |= {"max_span_ft": [118, 200], "speed_kt": [7, 20]}
    lines = [[(x, 0), (x, -200)] for x in (2000, 2500)]
    write_layer(write_layers(path := tmp_path / "layout.gpkg"), "exits", lines, **columns)
    network, notices = (airport := read(path)).network, " ".join(airport.notices)
    own = [link for link in network.links if link.name == "B"]
    assert {(k.one_way, round(k.max_wingspan_m), k.max_speed_mps) for k in own} == {(True, 36, 3.601)}
    assert all(network.node[link.source].y > network.node[link.target].y for link in own)
    assert (
        "closed or being built: taxiway C" in notices and "Layer exits: Columns not used: Owner." in notices
    )


def test_layers_with_openstreetmaps_tags_are_read_by_them(tmp_path):
    tags = {
        "aeroway": ["runway", "taxiway", "parking_position"],
        "other_tags": ['"ref"=>"09/27"', "", '"ref"=>"G1"'],
    }
    write_layer(path := tmp_path / "osm.gpkg", "lines", [RUNWAY, TAXIWAY, LEAD_IN], "EPSG:32632", **tags)
    assert_is_the_airfield(airport := read(path))
    assert "OpenStreetMap" in airport.network.attribution


def test_pbf_gives_what_the_same_map_does_in_json(tmp_path):
    expected = test_osm.read(tmp_path, test_osm.separate(test_osm.FEATURES)).network
    path = write_pbf(tmp_path / "map.osm.pbf")
    (tmp_path / "packed").write_bytes(gzip.compress(path.read_bytes()))
    assert read(path).network == read(tmp_path / "packed").network == expected


MERGED = [([3, 2, 1, 5, 4, 3], {"aeroway": ["taxiway", "runway"], "ref": ["A", "09/27"]}), EDGES[3]]
UNTAGGED = [(nodes, {"ref": tags["ref"]}) for nodes, tags in EDGES]


@pytest.mark.parametrize("edges", [EDGES, MERGED, UNTAGGED], ids=["plain", "merged", "untagged"])
def test_graphml_from_osmnx(tmp_path, edges):
    (path := tmp_path / "graph").write_text(osmnx_graph(edges))
    assert_is_the_airfield(airport := read(path))
    assert {link.name for link in airport.network.links} - {""} == {"A"}
    assert not any(link.one_way for link in airport.network.links)
    assert ("no aeroway tag" in " ".join(airport.notices)) == (edges is UNTAGGED)


def test_the_stands_of_a_graph_can_be_named(tmp_path):
    (path := tmp_path / "graph").write_text(osmnx_graph([*EDGES[:3], ([3, 6], {"aeroway": "taxiway"})]))
    assert_is_the_airfield(read_airport(path, stands=["6"]), "6")
    assert "dead ends were taken as stands" in " ".join(read(path).notices)


def test_a_one_way_edge_from_osmnx(tmp_path):
    edges = [*EDGES[:2], ([5, 4, 3], {"aeroway": "taxiway", "ref": "B", "oneway": True}), EDGES[3]]
    (path := tmp_path / "graph").write_text(osmnx_graph(edges))
    network = read(path).network
    steps = [(network.node[k.source], network.node[k.target], k) for k in network.links if k.name == "B"]
    assert steps and all(link.one_way and (a.x > b.x or a.y > b.y) for a, b, link in steps)


def test_other_graphml_is_read_as_tables(tmp_path):
    graph = networkx.Graph([("G", "E", {"length_ft": 1000}), ("G", "X")])
    graph.add_node("G", x=0, y=0, kind="stand")
    graph.add_nodes_from(
        [("E", {"x": 0, "kind": "entry"}), ("X", {"x": 900, "kind": "exit"})], y=200, runway="09"
    )
    networkx.write_graphml(graph, path := tmp_path / "graph")
    network = read(path).network
    assert network.link["G", "E"].length_m == 304.8 and network.end["09"].exits == ("X",)


def summary(network):
    places = {s.id: tuple(map(float, to_degrees(network.origin, *s.point))) for s in network.stands}
    rules = {(k.name, k.one_way, k.max_wingspan_m) for k in network.links}
    exits = {
        name: (len(end.entries), len(end.exits), round(end.displaced_m)) for name, end in network.end.items()
    }
    about = network.name, network.codes, network.attribution, len(network.outlines)
    return {name: (round(a, 5), round(b, 5)) for name, (a, b) in places.items()}, rules, exits, about


@pytest.mark.parametrize(("name", "crs"), [("a.geojson", None), ("a.dxf", None), ("a.dxf", "EPSG:2056")])
def test_a_network_that_is_written_reads_back(tmp_path, name, crs):
    network = read(MAP).network
    links = [replace(k, max_wingspan_m=36) if k.name == "B" else k for k in network.links]
    links[-1] = replace(links[-1], max_speed_mps=2)
    (runway,) = network.runways
    runway = replace(runway, ends=(runway.ends[0], replace(runway.ends[1], displaced_m=150)))
    network = replace(network, runways=(runway,), links=tuple(links), name="Zürich 北", codes=("ZZA", "ZZZA"))
    write_drawing(network, tmp_path / name, crs)
    again = read(tmp_path / name, crs=crs).network
    assert summary(again) == summary(network) and min(k.max_speed_mps or 9 for k in again.links) == 2
    assert math.isclose(*(sum(map(each.length, each.links)) for each in (again, network)), rel_tol=0.002)


def test_what_convert_writes_opens_in_other_programs(tmp_path):
    for name in ("a.geojson", "a.dxf"):
        assert cli.main(["convert", str(MAP), "-o", str(tmp_path / name)]) == 0
        assert pyogrio.read_info(tmp_path / name, force_feature_count=True)["features"] > len(
            read(MAP).network.links
        )
        assert "OpenStreetMap" in (tmp_path / name).read_text(encoding="utf-8")
    assert not ezdxf.readfile(tmp_path / "a.dxf").audit().has_errors
    assert json.loads((tmp_path / "a.geojson").read_bytes())["features"][-1]["properties"]["layer"] == "stand"


def test_the_grid_that_is_asked_for_does_not_displace_the_inputs_own(tmp_path):
    path, drawn = write_layers(tmp_path / "layout.gpkg"), tmp_path / "a.dxf"
    assert cli.main(["convert", str(path), "-o", str(drawn), "--crs", "EPSG:32633"]) == 0
    assert place_of_stand(read(drawn, crs="EPSG:32633").network) == pytest.approx(degrees(NODES[6]), abs=1e-5)


def test_an_airport_with_no_place_on_the_earth_is_not_written_in_degrees(tmp_path):
    with pytest.raises(InputError, match="write it as DXF"):
        write_drawing(replace(read(MAP).network, origin=None), tmp_path / "a.geojson")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"AC1032\0\0\0\0\0", "AutoCAD DWG drawing, .* save it as DXF"),
        (b'<?xml version="1.0"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"></kml>', "KML, .*ogr2ogr"),
        (b'{"type": "Topology", "objects": {}}', "TopoJSON"),
        (b'<a:AIXMBasicMessage xmlns:a="http://www.aixm.aero/schema/5.1/message"/>', "AIXM"),
        (b"SQLite format 3\0" + bytes(100), "SQLite database"),
        (b"%PDF-1.7\n", "PDF document"),
        (b"BZh91AY&SY", "bzip2 archive, .* unpack it"),
    ],
)
def test_a_format_that_is_not_read_is_refused_by_its_name(tmp_path, content, message):
    (tmp_path / "layout").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read(tmp_path / "layout")
