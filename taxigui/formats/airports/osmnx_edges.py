"""The edges of an OSMnx graph as OpenStreetMap's ways again.

OSMnx gives a two-way edge twice, and merges ways that meet end to end, with a list of their values for a tag.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import shapely

from taxigui.airfield.geometry import angle_between
from taxigui.formats.airports.osm_features import Feature
from taxigui.model.earth import Position, Projection
from taxigui.model.network import heading

UNTAGGED, _PARKING = "?", "parking_position"
_RUNWAY_NAME = re.compile(r"\d\d?[LCR]? ?[/-] ?\d\d?[LCR]?")
_STRAIGHT_M = 3.0
_IN_LINE_M = 15.0
_LONGEST_LEAD_IN_M = 250.0
_UNTAGGED_NOTICE = (
    "The edges have no aeroway tag, so those with a name such as 09/27 were taken as runways. "
    "To keep the tag, add it to OSMnx's settings.useful_tags_way."
)
_NO_STANDS = "The graph has no stands, so its short dead ends were taken as stands; to choose, use --stands."


def as_ways(features: Iterable[Feature], notices: list[str]) -> list[Feature]:
    """Turn OSMnx's edges into ways.

    Features that have no `aeroway` tag are of the kind `UNTAGGED`.
    """
    once: dict[object, Feature] = {}
    for feature in features:
        line = tuple(feature.lines[0])
        is_one_way = feature.tags.get("oneway", "").lower() in ("true", "yes", "1")
        once.setdefault(
            (line if is_one_way else min(line, line[::-1]), len(line) == 1 and feature.kind), feature
        )
    edges = list(once.values())
    if not edges:
        return []
    project = Projection.amid(edge.lines[0][0] for edge in edges)
    ends = Counter(e.lines[0][end] for e in edges for end in (0, -1) if len(e.lines[0]) > 1)
    if all(edge.kind == UNTAGGED for edge in edges if len(edge.lines[0]) > 1):
        notices.append(_UNTAGGED_NOTICE)
        edges = [_guessed(edge, project) if edge.kind == UNTAGGED else edge for edge in edges]
    runways = [edge for edge in edges if edge.kind == "runway"]
    taxiway_names = {edge.label for edge in edges if edge.kind == "taxiway"}
    ways: list[Feature] = []
    for edge in edges:
        kinds = _listed(edge.kind)
        if len(kinds) > 1 and "runway" in kinds:
            ways += _off_the_runway(edge, runways, project)
        elif len(kinds) > 1 and _PARKING in kinds:
            names = [n for n in _names(edge) if n not in taxiway_names and re.search(r"\d", n)]
            ways.append(_as("taxiway", edge, [name for name in _names(edge) if name not in names]))
            dead_ends = [end for end in (edge.lines[0][0], edge.lines[0][-1]) if ends[end] == 1]
            ways += [replace(_as(_PARKING, edge, names), lines=[[end]]) for end in dead_ends]
        else:
            ways.append(_as("taxiway" if "taxiway" in kinds else kinds[0], edge, _names(edge)))
    if not any(way.kind in (_PARKING, "gate", "stand") for way in ways):
        notices.append(_NO_STANDS)
        ways = [_as(_PARKING, way, _names(way)) if _is_spur(way, ends, project) else way for way in ways]
    return [*(way for way in ways if way.kind != "runway"), *_whole_runways(ways)]


def _is_spur(way: Feature, ends: Counter[Position], project: Projection) -> bool:
    line = way.lines[0]
    is_dead_end = way.kind in ("taxiway", "taxilane") and 1 in (ends[line[0]], ends[line[-1]])
    return is_dead_end and shapely.LineString(project.line(line)).length < _LONGEST_LEAD_IN_M


def _whole_runways(ways: Sequence[Feature]) -> Iterator[Feature]:
    """The pieces that came from one way are joined again."""
    pieces: dict[object, list[Feature]] = {}
    for way in (way for way in ways if way.kind == "runway" and len(way.lines[0]) > 1):
        pieces.setdefault((way.tags.get("osmid"), way.label), []).append(way)
    for own in pieces.values():
        whole = shapely.line_merge(shapely.MultiLineString([way.lines[0] for way in own]))
        yield from (replace(own[0], lines=[list(line.coords)]) for line in shapely.get_parts(whole))


def _listed(text: str) -> list[str]:
    """The values of `['A', 'B']`, or the one value."""
    return (re.findall(r"""['"]([^'"]+)['"]""", text) if text.startswith("[") else []) or [text]


def _names(edge: Feature) -> list[str]:
    return [name for name in _listed(edge.label) if name]


def _as(kind: str, edge: Feature, names: Sequence[str]) -> Feature:
    """Make a feature of this kind from an edge. If it has several names, it keeps none."""
    tags = {k: v for k, v in edge.tags.items() if k not in ("ref", "name") and not v.startswith("[")}
    named = {"ref": names[0]} if len(names) == 1 else {}
    own = {key: edge.tags[key] for key in ("ref", "name") if key in edge.tags and edge.tags[key][0] != "["}
    return Feature(tags | {"aeroway": kind} | (own if names == [edge.label] else named), edge.lines)


def _guessed(edge: Feature, project: Projection) -> Feature:
    line, of_runways = edge.lines[0], [bool(_RUNWAY_NAME.fullmatch(name)) for name in _names(edge)]
    # A taxiway with no name leaves no mark on the runway that it was merged with, but for a bend.
    is_bent = len(shapely.LineString(project.line(line)).simplify(_STRAIGHT_M).coords) > 2
    kind = "['runway', 'taxiway']" if is_bent or not all(of_runways) else "runway"
    return replace(edge, tags=edge.tags | {"aeroway": kind if any(of_runways) else "taxiway"})


def _off_the_runway(edge: Feature, runways: Sequence[Feature], project: Projection) -> Iterator[Feature]:
    """Split an edge in which OSMnx has merged a runway with a taxiway.

    The runway is the straight stretch in line with the one that the edge meets, or else the longest.
    """
    line, points = edge.lines[0], project.line(edge.lines[0])
    corners, at = [0], 0
    for corner in shapely.LineString(points).simplify(_STRAIGHT_M).coords[1:]:
        corners.append(at := points.index(corner, at + 1))
    names = [name for name in _names(edge) if _RUNWAY_NAME.fullmatch(name)]
    met = [
        project.line([runway.lines[0][0], runway.lines[0][-1]])
        for runway in runways
        if {runway.lines[0][0], runway.lines[0][-1]} & {line[0], line[-1]}
    ]

    def likeness(stretch: tuple[int, int]) -> tuple[bool, bool, float]:
        a, b = points[stretch[0]], points[stretch[1]]
        is_in_line = any(max(_beside_m(c, d, a), _beside_m(c, d, b)) < _IN_LINE_M for c, d in met)
        numbers = (10 * int(re.findall(r"\d+", name)[0]) for name in names)
        fits = any(not 35 < angle_between(heading(a, b), number) < 145 for number in numbers)
        return is_in_line, fits, math.dist(a, b)

    first, last = max(pairwise(corners), key=likeness)
    yield replace(_as("runway", edge, names), lines=[line[first : last + 1]])
    rest = _as("taxiway", edge, [name for name in _names(edge) if name not in names])
    yield from (replace(rest, lines=[part]) for part in (line[: first + 1], line[last:]) if len(part) > 1)


def _beside_m(start: Position, finish: Position, point: Position) -> float:
    along = complex(*finish) - complex(*start)
    return abs(((complex(*point) - complex(*start)) / along).imag * abs(along)) if along else math.inf
