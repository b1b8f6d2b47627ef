"""OpenStreetMap's aeroway features as a survey."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import shapely

from taxigui.airfield.geometry import between, rounded
from taxigui.airfield.strips import Piece, join_pieces
from taxigui.airfield.survey import Parking, Survey, Way
from taxigui.formats.airports.osm_features import Feature
from taxigui.formats.airports.questions import which_airport
from taxigui.model import Outline, Point, limits
from taxigui.model.earth import Projection
from taxigui.model.network import heading

ATTRIBUTION = "© OpenStreetMap contributors, ODbL"
_FLOW = {"yes": 1, "true": 1, "1": 1, "-1": -1, "reverse": -1}
_FOOT_M = 0.3048
_WIDEST_RUNWAY_M = 90
_SAME_STAND_M = 12
_GATE_TO_STAND_M = 70
_LONE_GATE_M = 120


@dataclass(frozen=True)
class _Shape:
    tags: dict[str, str]
    lines: list[list[Point]]

    @property
    def label(self) -> str:
        return self.tags.get("ref") or self.tags.get("name", "")

    @property
    def codes(self) -> tuple[str, ...]:
        return tuple(self.tags[key].upper() for key in ("iata", "icao") if self.tags.get(key))

    def polygons(self) -> list[shapely.Polygon]:
        lines = [shapely.LineString(line) for line in self.lines if len(line) > 1]
        return list(shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union_all(lines)))))


def osm_survey(features: Iterable[Feature], code: str | None) -> Survey:
    in_use = [f for f in features if "yes" not in (f.tags.get("disused"), f.tags.get("abandoned"))]
    aerodrome, in_use = _one_aerodrome(in_use, code)
    runways = [feature for feature in in_use if feature.tags["aeroway"] == "runway"]
    project = Projection.amid(position for runway in runways for line in runway.lines for position in line)
    shapes = defaultdict(list)
    for feature in in_use:
        lines = [[project(*position) for position in line] for line in feature.lines]
        shapes[feature.tags["aeroway"]].append(_Shape(feature.tags, lines))
    survey = Survey(name=aerodrome.tags.get("name", ""), codes=aerodrome.codes, attribution=ATTRIBUTION)
    survey.origin = project.origin
    survey.taxiways = [
        (line, _way(shape))
        for shape in shapes["taxiway"] + shapes["taxilane"]
        if shape.tags.get("area") != "yes" and shape.tags.get("type") != "multipolygon"
        for line in shape.lines
        if len(line) > 1
    ]
    survey.strips = join_pieces((p for shape in shapes["runway"] for p in _pieces(shape)), survey.notices)
    survey.hold_points = [between(s.lines[0][0], s.lines[0][-1], 0.5) for s in shapes["holding_position"]]
    survey.outlines = [
        Outline(
            kind, tuple(map(rounded, polygon.simplify(1).exterior.coords[:-1])), shape.tags.get("name", "")
        )
        for kind in ("apron", "terminal")
        for shape in shapes[kind]
        for polygon in shape.polygons()
    ]
    survey.stands = _stands(shapes["parking_position"], shapes["gate"], survey)
    return survey


def _one_aerodrome(features: list[Feature], code: str | None) -> tuple[_Shape, list[Feature]]:
    """Where the file holds several aerodromes, each feature belongs to the nearest."""
    aerodromes = [_Shape(f.tags, f.lines) for f in features if f.tags["aeroway"] == "aerodrome"]
    # One airport is often mapped twice, as a point and as an area.
    aerodromes.sort(key=lambda shape: sum(map(len, shape.lines)))
    aerodromes = list({shape.codes[-1:] or shape.label: shape for shape in aerodromes}.values())
    if len(aerodromes) < 2:
        return (aerodromes[0] if aerodromes else _Shape({}, [])), features
    tree = shapely.STRtree(
        [shapely.MultiPoint([p for line in a.lines for p in line]).convex_hull for a in aerodromes]
    )
    owned = defaultdict(list)
    for feature in features:
        owned[int(tree.nearest(shapely.Point(feature.lines[0][0])))].append(feature)
    choices = [n for n in sorted(owned) if any(f.tags["aeroway"] == "taxiway" for f in owned[n])]
    if len(choices) > 1:
        listed = [(aerodromes[n].label, *aerodromes[n].codes)[-1] for n in choices]
        wanted = (code or "?").upper()
        choices = [n for n in choices if wanted in (*aerodromes[n].codes, aerodromes[n].label.upper())]
        if not choices:
            raise which_airport(listed, code)
    return (aerodromes[choices[0]], owned[choices[0]]) if choices else (aerodromes[0], features)


def _metres(text: str | None) -> float | None:
    if number := re.match(r"\s*(\d+(?:[.,]\d+)?)\s*(ft|feet|')?", text or ""):
        value = float(number[1].replace(",", ".")) * (_FOOT_M if number[2] else 1)
        return value if 5 <= value <= 1000 else None
    return None


def _way(shape: _Shape) -> Way:
    return Way(
        name=shape.label,
        flow=_FLOW.get(shape.tags.get("oneway", ""), 0),
        max_wingspan_m=_metres(shape.tags.get("maxspan") or shape.tags.get("maxwidth")),
        is_apron=shape.tags["aeroway"] == "taxilane",
    )


def _pieces(shape: _Shape) -> Iterator[Piece]:
    width = _metres(shape.tags.get("width"))
    if width and width > _WIDEST_RUNWAY_M:  # feet, with the unit left off
        width *= _FOOT_M
    if shape.tags.get("runway") not in ("blast_pad", "stopway"):
        outlines = [list(polygon.exterior.coords) for polygon in shape.polygons()]
        for points in outlines or shape.lines:
            yield Piece(points, shape.label, width, shape.tags.get("runway") == "displaced_threshold")


def _stands(positions: Sequence[_Shape], gates: Sequence[_Shape], survey: Survey) -> list[Parking]:
    """Parking positions are the stands. A gate is one only where no parking position serves it."""
    limits.STANDS.check(max(len(positions), len(gates)))
    taxiways = shapely.MultiLineString([points for points, _ in survey.taxiways])
    terminals = shapely.MultiPolygon([(o.points, ()) for o in survey.outlines if o.kind == "terminal"])
    stands: list[Parking] = []
    for shape in sorted(positions, key=lambda shape: (len(shape.lines[0]) == 1, not shape.label)):
        new = _parking(shape, taxiways, terminals)
        if not any(_is_same_stand(new, old) for old in stands):
            stands.append(new)
    mapped = range(len(stands))
    # Where the parking is mapped throughout, the gates left over are bus gates and second doors.
    served_m = _LONE_GATE_M if 2 * len(stands) >= len(gates) else _SAME_STAND_M
    for gate in gates:
        point = gate.lines[0][0]
        distance, nearest = min(
            ((math.dist(stands[n].point, point), n) for n in mapped), default=(math.inf, 0)
        )
        if gate.label and any(stand.name == gate.label for stand in stands):
            continue
        if distance < _GATE_TO_STAND_M and not stands[nearest].name:
            stands[nearest] = replace(stands[nearest], name=gate.label)
        elif distance > served_m:
            stands.append(Parking(gate.label, point))
    return sorted(stands, key=lambda stand: (_natural_order(stand.name), stand.point))


def _parking(shape: _Shape, taxiways: shapely.Geometry, terminals: shapely.Geometry) -> Parking:
    """A way should be drawn towards the nose wheel, but many run the other way."""
    points = list(dict.fromkeys(shape.lines[0]))
    wingspan = _metres(shape.tags.get("maxspan"))
    if len(points) == 1:
        return Parking(shape.label, points[0], max_wingspan_m=wingspan)
    ends = shapely.points([points[0], points[-1]])
    to_taxiway, to_terminal = taxiways.distance(ends), terminals.distance(ends)
    if max(to_taxiway) < 1:  # drive-through
        middle = shapely.LineString(points).interpolate(0.5, normalized=True)
        return Parking(shape.label, rounded(middle.coords[0]), max_wingspan_m=wingspan, drive_out=True)
    at_a_gate = min(to_taxiway) > 1 and min(to_terminal) < _GATE_TO_STAND_M
    if to_terminal[0] < to_terminal[1] if at_a_gate else to_taxiway[0] > to_taxiway[1]:
        points.reverse()
    behind = shapely.LineString(points[::-1]).interpolate(30).coords[0]
    return Parking(shape.label, points[-1], heading(points[-1], behind), wingspan)


def _is_same_stand(new: Parking, old: Parking) -> bool:
    """A stand is often mapped twice: as a line and a point, or as a line from each direction."""
    distance = math.dist(new.point, old.point)
    return distance < (_GATE_TO_STAND_M if new.name else _SAME_STAND_M) and new.name in ("", old.name)


def _natural_order(name: str) -> str:
    return re.sub(r"\d+", lambda number: number[0].zfill(6), name) or "~"
