"""Tells the airport formats apart and hands each to its reader. The rarer readers are loaded when needed."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from taxigui.airfield.airport import Airport
from taxigui.airfield.steps import repair
from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.airports.apt_dat import apt_dat_survey, is_apt_dat
from taxigui.formats.airports.cache import imported
from taxigui.formats.airports.geojson import geojson_features, has_aeroways
from taxigui.formats.airports.gm import gm_airport, is_gm
from taxigui.formats.airports.groundnet import groundnet_survey
from taxigui.formats.airports.matrix import is_matrix, matrix_links
from taxigui.formats.airports.network_json import parse_network
from taxigui.formats.airports.node_tables import LAID_OUT, tables_airport
from taxigui.formats.airports.osm import osm_survey
from taxigui.formats.airports.osm_features import WANTED_KEY, overpass_features, xml_features
from taxigui.formats.airports.sketch import laid_out, named_runway_nodes, sketch_airport, with_stands
from taxigui.formats.airports.table_sections import header_schema, network_tables
from taxigui.formats.parsing.documents import read_json, read_xml
from taxigui.formats.parsing.signatures import (
    DXF,
    GEOPACKAGE,
    GRAPHML,
    JSON,
    JSON_MAP,
    PBF,
    SHAPEFILE,
    XML,
    format_of,
)
from taxigui.formats.parsing.tables import read_tables, read_tops
from taxigui.formats.parsing.text import read_decoded, read_text, stream_text
from taxigui.formats.parsing.unpacking import is_workbook
from taxigui.formats.tables.matching import chosen_sheets
from taxigui.formats.tables.options import TableOptions
from taxigui.messages import naming

_HEAD_CHARACTERS = 1 << 16
_HEAD_ROWS = 12
_TAKEN_AS_WESTERN = "The airport's text was taken to be cp1252; if names look wrong, save it as UTF-8."
_KINDS = {DXF: "drawing", SHAPEFILE: "drawing", GEOPACKAGE: "drawing", PBF: "pbf", GRAPHML: "graphml"}
_MAP_KEYS = {"elements", "features", "format", "nodes"}
_TABLE_WORDS = "nodes?|links?|edges?|arcs?|runways?"


def read_airport(
    path: PathLike,
    *,
    code: str | None = None,
    stands: Sequence[str] = (),
    runway_nodes: Sequence[str] = (),
    options: TableOptions | None = None,
) -> Airport:
    """Read an airport file of any format.

    `code` picks an airport from a file of several. `stands` and `runway_nodes` name a matrix's nodes.
    """
    options = options or TableOptions()
    with naming(path):
        match _kind(path):
            case "drawing":
                return _drawn_airport(Path(path), code, options)
            case "pbf":
                return imported(path, code, lambda: _pbf_airport(Path(path), code))
            case "graphml":
                airport = _graph_airport(path, code, stands, runway_nodes, options)
            case "apt.dat":
                return imported(path, code, lambda: _apt_dat_airport(path, code))
            case "json":
                airport = _json_airport(path, code, options)
            case "xml":
                airport = _xml_airport(Path(path), code)
            case "gm":
                airport = gm_airport(read_text(path))
            case _:
                airport = _table_airport(Path(path), stands, runway_nodes, options)
    if not is_workbook(path) and "cp1252" in read_decoded(path, options.encoding)[1] and not options.encoding:
        return replace(airport, notices=(*airport.notices, _TAKEN_AS_WESTERN))
    return airport


def is_airport_file(path: PathLike, options: TableOptions | None = None) -> bool:
    try:
        if (known := format_of(path)) == JSON:  # a long map may not say so at its top
            return isinstance(content := read_json(path), dict) and not _MAP_KEYS.isdisjoint(content)
        if known:
            return known.is_map or known == XML
        if _kind(path) != "table":
            return True
        rows = [row for table in read_tops(path)[:1] for row in table.rows[:_HEAD_ROWS]]
        return any(header_schema(row, options or TableOptions()) for row in rows) or is_matrix(rows)
    except InputError:
        return False


def _kind(path: PathLike) -> str:
    if is_workbook(path):
        return "table"
    if (known := format_of(path)) in _KINDS and known:
        return _KINDS[known]
    if known not in (None, JSON, JSON_MAP, XML) and known:
        raise known.refusal("an airport")
    with stream_text(path) as stream:
        head = stream.read(_HEAD_CHARACTERS).lstrip("\ufeff \t\n")
    if head.startswith(("{", "<")):
        return "json" if head[0] == "{" else "xml"
    return "gm" if is_gm(head) else "apt.dat" if is_apt_dat(head) else "table"


def _apt_dat_airport(path: PathLike, code: str | None) -> Airport:
    with stream_text(path) as stream:
        survey = apt_dat_survey(stream, code)
    return repair(survey)


def _pbf_airport(path: Path, code: str | None) -> Airport:
    from taxigui.formats.airports.osm_pbf import pbf_features

    return repair(osm_survey(pbf_features(path), code))


def _json_airport(path: PathLike, code: str | None, options: TableOptions) -> Airport:
    document = read_json(path)
    if not isinstance(document, dict):
        raise InputError("is not an airport: its JSON is not an object")
    key = next((key for key in ("elements", "features") if key in document), None)
    if key is None:
        return Airport(parse_network(document))
    if not isinstance(items := document[key], list):
        raise InputError(f'is not well-formed OpenStreetMap data: "{key}" must be a list')
    if key == "features" and items and not has_aeroways(items):
        from taxigui.formats.airports.layers.gis import geojson_drawing
        from taxigui.formats.airports.layers.reading import drawing_airport

        name = str(document.get("name") or Path(path).name.split(".")[0])
        return drawing_airport(geojson_drawing(document, name), options)
    if key == "features" and options.crs:
        return _map_airport(document | {"crs": options.crs}, key, items, code)
    return imported(path, code, lambda: _map_airport(document, key, items, code))


def _map_airport(document: dict[str, Any], key: str, items: list[Any], code: str | None) -> Airport:
    remark = str(document.get("remark", ""))
    features = (
        overpass_features(items, remark)
        if key == "elements"
        else geojson_features(items, document.get("crs"))
    )
    return repair(osm_survey(features, code or str(document.get(WANTED_KEY, ""))))


def _drawn_airport(path: Path, code: str | None, options: TableOptions) -> Airport:
    """Read an airport from a CAD or GIS file.

    Layers that were made from OpenStreetMap are read by its tags.
    """
    from taxigui.formats.airports.layers.dxf import dxf_drawing
    from taxigui.formats.airports.layers.gis import as_geojson, gis_drawing
    from taxigui.formats.airports.layers.reading import drawing_airport
    from taxigui.formats.airports.osmnx_edges import as_ways

    if (known := format_of(path)) == DXF or not known:
        return drawing_airport(dxf_drawing(path, options), options)
    drawing = gis_drawing(path, known, options.encoding)
    features = [
        feature
        for layer in drawing.layers
        for feature in geojson_features(as_geojson(layer), options.crs or layer.crs)
    ]
    if options.layers or not features:
        return drawing_airport(drawing, options)
    if any("osmid" in feature.tags and "reversed" in feature.tags for feature in features):
        features = as_ways(features, drawing.notices)
    return repair(osm_survey(features, code, drawing.notices))


def _graph_airport(
    path: PathLike,
    code: str | None,
    stands: Sequence[str],
    runway_nodes: Sequence[str],
    options: TableOptions,
) -> Airport:
    from taxigui.formats.airports.graphml import graph_features, graph_in, graph_tables
    from taxigui.formats.airports.osmnx_edges import as_ways

    if (graph := graph_in(read_xml(path))).is_map:
        ways = as_ways(graph_features(graph, stands), notices := list[str]())
        return repair(osm_survey(ways, code, notices))
    if not (found := network_tables(graph_tables(graph), [], options)):
        raise InputError("is GraphML with no edges")
    return tables_airport(found, stands, named_runway_nodes(runway_nodes))


def _xml_airport(path: Path, code: str | None) -> Airport:
    root = read_xml(path)
    if root.tag == "osm":
        return imported(path, code, lambda: repair(osm_survey(xml_features(root), code)))
    prefix = path.name.split(".")[0]
    if root.tag == "groundnet":
        return repair(groundnet_survey(root, read_xml(_beside(path, "threshold", "runways")), prefix.upper()))
    if root.find("runway/threshold") is not None:
        return repair(
            groundnet_survey(read_xml(_beside(path, "groundnet", "taxiways")), root, prefix.upper())
        )
    raise InputError(
        f"is XML that starts with <{root.tag}>, so neither OpenStreetMap nor a FlightGear groundnet"
    )


def _table_airport(
    path: Path, stands: Sequence[str], runway_nodes: Sequence[str], options: TableOptions
) -> Airport:
    tables, named = read_tables(path, options.encoding), named_runway_nodes(runway_nodes)
    if not any(is_matrix(t.rows[:_HEAD_ROWS]) for t in tables) or network_tables(tables, [], options):
        beside = [table for other in companions(path) for table in read_tables(other, options.encoding)]
        if found := network_tables(tables, beside, options):
            return tables_airport(found, stands, named)
    for table in chosen_sheets(tables, options):
        if is_matrix(table.rows[:_HEAD_ROWS]):
            ids, links = matrix_links(table)
            return sketch_airport(with_stands(laid_out(ids, links), stands), links, named, [LAID_OUT])
    raise InputError(
        "is not an airport in a format that taxigui reads: a taxigui network, OpenStreetMap, apt.dat, "
        "a FlightGear groundnet, DXF, a shapefile, a GeoPackage, GraphML, a GM file, node and link tables, "
        "or an adjacency matrix. "
        "A node table needs the headings id, x and y (or lat and lon), and a link table from and to; "
        "name others with --column, as in --column links.from=HEADING"
    )


def companions(path: Path) -> list[Path]:
    """List the tables that belong with this one, as `iah-links.csv` does with `iah-nodes.csv`."""

    def pattern(file: Path) -> str:
        return re.sub(_TABLE_WORDS, "/", file.name.lower())

    beside = sorted(path.parent.iterdir()) if path.is_file() else []
    return [f for f in beside if f.name != path.name and pattern(f) == pattern(path)]


def _beside(path: Path, part: str, content: str) -> Path:
    name = f"{path.name.split('.')[0]}.{part}.xml"
    for other in sorted(path.parent.iterdir()):
        if other.name.lower() == name.lower():
            return other
    raise InputError(f"FlightGear keeps the {content} in {name}, which must be in the same folder")
