"""Layers as the tagged features of a map: with their attributes, and named by the texts beside them."""

import heapq
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import shapely

from taxigui.airfield.geometry import turn
from taxigui.airfield.strips import is_helicopter_strip
from taxigui.errors import raise_if_any
from taxigui.formats.airports.layers.attributes import LayerPart
from taxigui.formats.airports.layers.drawing import AREA, POINT, TEXT, DrawnShape
from taxigui.formats.airports.layers.roles import (
    DISPLACED,
    GATE,
    HOLD,
    LABEL,
    RUNWAY,
    STAND,
    TAXILANE,
    TAXIWAY,
)
from taxigui.formats.airports.osm_features import Feature
from taxigui.formats.airports.rows import noting
from taxigui.formats.airports.table_rows import AirportRow
from taxigui.model import Point
from taxigui.model.validation import number_problems

SPEED_TAG = "max_speed_mps"
_PARKING = "parking_position"
_AEROWAYS = {STAND: _PARKING, HOLD: "holding_position", DISPLACED: RUNWAY}
_LABEL_WITHIN_M = {"runway": 300, "taxiway": 50, "taxilane": 50, _PARKING: 60, "gate": 60}
_BEFORE_A_NAME = re.compile(r"(?i)^(taxiway|taxilane|twy|t/w|runway|rwy|r/w|stand|gate)\b[ .:#-]*")
_RUNWAY_NAME = re.compile(r"(?i)(0?[1-9]|[12]\d|3[0-6])[LCR]?( ?[-/] ?\d\d?[LCR]?)?")
_LONGEST_NAME = 12
_TOUCHING_M = 1.0
_STOP_BAR_M = 12.0
_BEND_DEG, _FORK_DEG = 30, 2


def features_of(parts: Sequence[LayerPart]) -> list[Feature]:
    """Turn the layers' shapes into named features. The parts must be in metres, and have roles."""
    features, labels, problems = list[Feature](), list[Feature](), list[str]()
    for part in parts:
        for shape, row in zip(part.layer.shapes, part.columns.body, strict=True):
            with noting(problems, f"layer {part.name}, feature {row.number}"):
                feature = Feature(_tags(part.role, shape, AirportRow(part.columns, row)), [shape.points])
                is_mark = shape.form == POINT and part.role in (RUNWAY, TAXIWAY, TAXILANE, LABEL)
                if shape.form == TEXT or is_mark:
                    labels += [feature] * (0 < len(feature.label) <= _LONGEST_NAME)
                elif part.role != LABEL:
                    features.append(feature)
    raise_if_any(problems)
    if not any(feature.kind in (_PARKING, GATE) for feature in features):  # only their numbers are drawn
        features += [label for label in labels if label.kind in (_PARKING, GATE)]
    features = [*_joined(features, RUNWAY, "apron", "terminal"), *_with_lead_ins(features)]
    return _labelled(features, labels)


def _tags(role: str, shape: DrawnShape, record: AirportRow) -> dict[str, str]:
    text = record.columns.text
    name = _BEFORE_A_NAME.sub("", shape.text) or text(record.row, "name")
    if not name and (role in (STAND, GATE) or not text(record.row, "id").isdigit()):
        name = text(record.row, "id")
    sizes = {field: record.optional(field) for field in ("max_wingspan", "width", "max_speed")}
    raise_if_any(p for field, size in sizes.items() if size for p in number_problems(field, size, 0.1, 1000))
    tags = {
        "aeroway": _AEROWAYS.get(role, role),
        "name" if role in ("apron", "terminal") else "ref": name,
        "alt_ref": text(record.row, "aliases"),
        "runway": "displaced_threshold" * (role == DISPLACED),
        "area": "yes" * (shape.form == AREA),
        "closed": "yes" * record.is_closed,
        "oneway": str(record.flow or "") if role in (TAXIWAY, TAXILANE) else "",
        "maxspan": str(sizes["max_wingspan"] or ""),
        "width": str(sizes["width"] or ""),
        SPEED_TAG: str(sizes["max_speed"] or ""),
    }
    return {key: value for key, value in tags.items() if value}


def _joined(features: Sequence[Feature], *kinds: str) -> Iterator[Feature]:
    """The features of these kinds. CAD draws an outline as loose lines, which are joined end to end."""
    alike: dict[tuple[tuple[str, str], ...], list[list[Point]]] = defaultdict(list)
    for feature in (feature for feature in features if feature.kind in kinds):
        if "area" in feature.tags or len(set(feature.lines[0])) < 2:
            yield feature
        else:
            alike[tuple(feature.tags.items())] += feature.lines
    for tags, lines in alike.items():
        for line in shapely.get_parts(shapely.line_merge(shapely.MultiLineString(lines))):
            yield Feature(dict(tags), [list(line.coords)])


def _with_lead_ins(features: Sequence[Feature]) -> Iterator[Feature]:
    """Yield the taxiways and the stands, with each lead-in line as a stand.

    A lead-in that forks is one stand at its free end, and its curves are lanes.
    """
    yield from (f for f in features if f.kind not in (RUNWAY, "apron", "terminal", _PARKING))
    stands = list(_joined(features, _PARKING))
    is_line = [f.lines[0][0] != f.lines[0][-1] for f in stands]
    spots = [f for f, line in zip(stands, is_line, strict=True) if not line]
    lines = [f for f, line in zip(stands, is_line, strict=True) if line]
    lines = [f for f in lines if f.label or _geometry(f).length >= _STOP_BAR_M] or lines
    points = [f for f in spots if len(f.lines[0]) == 1]
    # An outline round a stand that is also marked otherwise is no second stand.
    marks = shapely.GeometryCollection([_geometry(f) for f in (*points, *lines)])
    yield from points
    yield from (
        f
        for f in spots
        if len(f.lines[0]) > 3 and not shapely.Polygon(f.lines[0]).buffer(0).intersects(marks)
    )
    routes = shapely.STRtree([_geometry(f) for f in features if f.kind in (TAXIWAY, TAXILANE)])
    own = shapely.STRtree([_geometry(f) for f in lines])

    def met_by_each_end(line: Feature) -> Iterator[tuple[bool, bool]]:
        for end in shapely.points([line.lines[0][0], line.lines[0][-1]]):
            yield (
                len(routes.query(end, "dwithin", _TOUCHING_M)) > 0,
                len(own.query(end, "dwithin", _TOUCHING_M)) > 1,
            )

    for line in lines:
        met = list(met_by_each_end(line))
        is_curve = all(map(any, met)) and any(forks for _, forks in met) and not all(r for r, _ in met)
        yield replace(line, tags={"aeroway": TAXILANE}) if is_curve else line


def _labelled(features: list[Feature], labels: Sequence[Feature]) -> list[Feature]:
    """Name the features from the drawing's texts.

    A text names the nearest feature of its layer's kind, unless that one has a name or a nearer text.
    """
    trees = {}
    for kind in _LABEL_WITHIN_M:
        indexes = [index for index, feature in enumerate(features) if feature.kind == kind]
        trees[kind] = indexes, shapely.STRtree([_geometry(features[index]) for index in indexes])
    offers = []
    for label in labels:
        kinds = [label.kind] if label.kind != LABEL else list(trees)
        kinds += [TAXILANE] * (label.kind == TAXIWAY)
        nearest = []
        for kind in (k for k in kinds if k in trees and (k != RUNWAY or _names_a_runway(label.label))):
            indexes, tree = trees[kind]
            found, away_m = tree.query_nearest(_geometry(label), _LABEL_WITHIN_M[kind], return_distance=True)
            # A bare number among the taxiways is a stand's.
            if len(found) and not (
                label.kind == LABEL and kind in (TAXIWAY, TAXILANE) and label.label[0].isdigit()
            ):
                nearest.append((float(away_m[0]), indexes[found.min()], label.label))
        offers += sorted(nearest)[:1]
    names = {index: name for _, index, name in sorted(offers, reverse=True) if not features[index].label}
    names |= _carried_on(features, names)
    return [replace(f, tags=f.tags | {"ref": names[n]}) if n in names else f for n, f in enumerate(features)]


def _names_a_runway(text: str) -> bool:
    return bool(_RUNWAY_NAME.fullmatch(text)) or is_helicopter_strip(text)


def _carried_on(features: Sequence[Feature], names: Mapping[int, str]) -> dict[int, str]:
    """Carry each taxiway's name on along the lines that have none.

    A taxiway is drawn as many lines and labelled once, so a text's name runs on to the next name.
    """
    leaving = defaultdict(list)
    for index, feature in enumerate(features):
        if feature.kind in (TAXIWAY, TAXILANE) and len(line := list(dict.fromkeys(feature.lines[0]))) > 1:
            leaving[line[0]].append((index, line))
            leaving[line[-1]].append((index, line[::-1]))
    carried, ends = dict(names), [each for lines in leaving.values() for each in lines if each[0] in names]
    heapq.heapify(waiting := [(0.0, index, line) for index, line in ends])
    while waiting:
        far_m, index, line = heapq.heappop(waiting)
        onward = [(turn(line[-2], line[-1], own[1]), n, own) for n, own in leaving[line[-1]] if n != index]
        bend, other, own = min(onward, default=(180, index, line))
        is_straight_on = bend < (_BEND_DEG if len(onward) == 1 else _FORK_DEG)
        if is_straight_on and other not in carried and not features[other].label:
            carried[other] = carried[index]
            heapq.heappush(waiting, (far_m + math.dist(own[0], own[-1]), other, own))
    return carried


def _geometry(feature: Feature) -> shapely.Geometry:
    points = feature.lines[0]
    return shapely.LineString(points) if len(points) > 1 else shapely.Point(points[0])
