"""Tells the airport formats apart and hands each to its reader."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.airports.apt_dat import apt_dat_survey, is_apt_dat
from taxigui.formats.airports.gm import gm_airport, is_gm
from taxigui.formats.airports.groundnet import groundnet_survey
from taxigui.formats.airports.matrix import is_matrix, matrix_links
from taxigui.formats.airports.network_json import parse_network
from taxigui.formats.airports.node_tables import LAID_OUT, tables_airport
from taxigui.formats.airports.osm import osm_survey
from taxigui.formats.airports.osm_features import geojson_features, overpass_features, xml_features
from taxigui.formats.airports.sketch import laid_out, named_runway_nodes, sketch_airport, with_stands
from taxigui.formats.airports.table_columns import header_kind, records
from taxigui.formats.repair.airport import Airport
from taxigui.formats.repair.steps import repair
from taxigui.formats.tables import read_tables, stream_rows
from taxigui.formats.text import is_workbook, read_text, stream_text

_HEAD_CHARACTERS = 1 << 16
_HEAD_ROWS = 12
_TABLE_WORDS = "nodes?|links?|edges?|arcs?|runways?"


def read_airport(
    path: PathLike, *, code: str | None = None, stands: Sequence[str] = (), runway_nodes: Sequence[str] = ()
) -> Airport:
    """`code` picks an airport from a file of several. The last two name the nodes of a table or matrix."""
    with _naming(path):
        match _kind(path):
            case "json":
                return _json_airport(path, code)
            case "xml":
                return _xml_airport(Path(path), code)
            case "gm":
                return gm_airport(read_text(path))
            case "apt.dat":
                with stream_text(path) as stream:
                    survey = apt_dat_survey(stream, code)
                return repair(survey)
            case _:
                return _table_airport(Path(path), stands, runway_nodes)


def is_airport_file(path: PathLike) -> bool:
    try:
        if _kind(path) != "table":
            return True
        rows = list(islice(stream_rows(path), _HEAD_ROWS))
        return any(map(header_kind, rows)) or is_matrix(rows)
    except InputError:
        return False


@contextmanager
def _naming(path: PathLike) -> Iterator[None]:
    """Puts the file's name on each problem, and keeps the error's class and its choices."""
    try:
        yield
    except InputError as error:
        error.args = error.problems = tuple(
            problem if problem.startswith(f"{path}:") else f"{path}: {problem}" for problem in error.problems
        )
        raise


def _kind(path: PathLike) -> str:
    if is_workbook(path):
        return "table"
    with stream_text(path) as stream:
        head = stream.read(_HEAD_CHARACTERS).lstrip("\ufeff \t\n")
    if head.startswith(("{", "<")):
        return "json" if head[0] == "{" else "xml"
    return "gm" if is_gm(head) else "apt.dat" if is_apt_dat(head) else "table"


def _json_airport(path: PathLike, code: str | None) -> Airport:
    try:
        document: dict[str, Any] = json.loads(read_text(path))
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: is not valid JSON: {error.msg}"
        ) from None
    except RecursionError:
        raise InputError("is not an airport: its JSON is nested too deeply") from None
    if "elements" not in document and "features" not in document:
        return Airport(parse_network(document))
    with _openstreetmap_shape():
        if "elements" in document:
            features = list(overpass_features(document["elements"], document.get("remark", "")))
        else:
            features = list(geojson_features(document["features"]))
    return repair(osm_survey(features, code))


def _xml_airport(path: Path, code: str | None) -> Airport:
    root = _xml(path)
    if root.tag == "osm":
        with _openstreetmap_shape():
            features = list(xml_features(root))
        return repair(osm_survey(features, code))
    prefix = path.name.split(".")[0]
    if root.tag == "groundnet":
        return repair(groundnet_survey(root, _xml(_beside(path, "threshold", "runways")), prefix.upper()))
    if root.find("runway/threshold") is not None:
        return repair(groundnet_survey(_xml(_beside(path, "groundnet", "taxiways")), root, prefix.upper()))
    raise InputError(
        f"is XML that starts with <{root.tag}>, so neither OpenStreetMap nor a FlightGear groundnet"
    )


def _table_airport(path: Path, stands: Sequence[str], runway_nodes: Sequence[str]) -> Airport:
    tables, named = read_tables(path), named_runway_nodes(runway_nodes)
    if found := list(records(tables)):
        given = {record.kind for record in found}
        for companion in _companions(path):
            found += [record for record in records(read_tables(companion)) if record.kind not in given]
        return tables_airport(found, stands, named)
    for table in tables:
        if is_matrix(table.rows[:_HEAD_ROWS]):
            ids, links = matrix_links(table)
            return sketch_airport(with_stands(laid_out(ids, links), stands), links, named, [LAID_OUT])
    raise InputError(
        "is not an airport in a format that taxigui reads: a taxigui network, OpenStreetMap, apt.dat, "
        "a FlightGear groundnet, a GM file, node and link tables, or an adjacency matrix"
    )


def _companions(path: Path) -> list[Path]:
    """`iah-nodes.csv`, `iah-links.csv` and `iah-runways.csv` belong together."""

    def pattern(file: Path) -> str:
        return re.sub(_TABLE_WORDS, "/", file.name.lower())

    return [f for f in sorted(path.parent.iterdir()) if f.name != path.name and pattern(f) == pattern(path)]


@contextmanager
def _openstreetmap_shape() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        cause = f"an element has no {error}" if isinstance(error, KeyError) else error
        raise InputError(f"is not well-formed OpenStreetMap data: {cause}") from None


def _xml(path: Path) -> ElementTree.Element:
    try:
        # The text is decoded already, so the encoding that it declares no longer applies.
        return ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", read_text(path)))
    except ElementTree.ParseError as error:
        raise InputError(f"{path}: is not valid XML: {error}") from None


def _beside(path: Path, part: str, content: str) -> Path:
    name = f"{path.name.split('.')[0]}.{part}.xml"
    for other in sorted(path.parent.iterdir()):
        if other.name.lower() == name.lower():
            return other
    raise InputError(f"FlightGear keeps the {content} in {name}, which must be in the same folder")
