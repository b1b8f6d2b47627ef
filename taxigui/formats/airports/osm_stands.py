"""Stands from OpenStreetMap's parking positions and gates."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import repeat

import shapely

from taxigui.airfield.geometry import angle_between, rounded
from taxigui.airfield.stand_labels import name_key, names_in
from taxigui.airfield.stands import ONE_SPOT_M, SAME_STAND_M
from taxigui.airfield.survey import Parking, Survey
from taxigui.formats.airports.osm_features import Feature
from taxigui.formats.airports.osm_tags import metres
from taxigui.messages import listed
from taxigui.model import Point, limits
from taxigui.model.network import heading

_NAME_KEYS = (
    "ref",
    "name",
    "name:en",
    "local_ref",
    "loc_ref",
    "alt_ref",
    "alt_name",
    "loc_name",
    "short_name",
)
_ON_THE_LINE_M = 3
_OWN_DOOR_M = 50
_GATE_TO_STAND_M = 70
_LONE_GATE_M = 120


@dataclass
class _Position:
    """`line` ends at the nose wheel."""

    stand: Parking
    line: shapely.Geometry


def osm_stands(positions: Sequence[Feature], gates: Sequence[Feature], survey: Survey) -> list[Parking]:
    """Find the stands of an OpenStreetMap airport.

    Parking positions are the stands. A gate is one only where no parking position serves it.
    """
    limits.STANDS.check(len(gates))
    # A stand may be mapped as a point and as a line from each direction.
    limits.STANDS.check(len(positions) // 3)
    taxiways = shapely.MultiLineString([points for points, _ in survey.taxiways])
    terminals = shapely.MultiPolygon([(o.points, ()) for o in survey.outlines if o.kind == "terminal"])
    drawn = _facing_apart([_position(feature, taxiways, terminals) for feature in positions], taxiways)
    stands = _with_gates(_once_each(drawn, taxiways), [_named(g, _middle(g)) for g in gates], survey.notices)
    return sorted(stands, key=lambda stand: (_natural_order(stand.name), stand.point))


def _named(feature: Feature, point: Point) -> Parking:
    name, *aliases = names_in(filter(None, map(feature.tags.get, _NAME_KEYS))) or [""]
    return Parking(name, point, max_wingspan_m=metres(feature.tags.get("maxspan")), aliases=tuple(aliases))


def _middle(feature: Feature) -> Point:
    xs, ys = zip(*set(feature.lines[0]), strict=True)
    return rounded((sum(xs) / len(xs), sum(ys) / len(ys)))


def _position(feature: Feature, taxiways: shapely.Geometry, terminals: shapely.Geometry) -> _Position:
    """Read one parking position.

    A way should be drawn towards the nose wheel, but many run the other way.
    """
    points, stand = list(dict.fromkeys(feature.lines[0])), _named(feature, _middle(feature))
    if len(points) == 1 or (len(points) > 2 and feature.lines[0][0] == feature.lines[0][-1]):
        return _Position(stand, shapely.Point(stand.point))
    line, ends = shapely.LineString(points), shapely.points([points[0], points[-1]])
    to_taxiway, to_terminal = taxiways.distance(ends), terminals.distance(ends)
    if max(to_taxiway) < 1:  # drive-through
        middle = rounded(line.interpolate(0.5, normalized=True).coords[0])
        return _Position(replace(stand, point=middle, drive_out=True), line)
    at_a_gate = min(to_taxiway) > 1 and min(to_terminal) < _GATE_TO_STAND_M
    is_backwards = to_terminal[0] < to_terminal[1] if at_a_gate else to_taxiway[0] > to_taxiway[1]
    return _along(stand, line.reverse() if is_backwards else line)


def _along(stand: Parking, line: shapely.LineString) -> _Position:
    nose, behind = line.coords[-1], line.reverse().interpolate(30).coords[0]
    return _Position(replace(stand, point=nose, pushback_deg=heading(nose, behind)), line)


def _facing_apart(positions: Sequence[_Position], taxiways: shapely.Geometry) -> list[_Position]:
    """Move two stands whose lines meet head on to either side of that spot."""
    lines = [p for p in positions if p.stand.pushback_deg is not None]

    def is_backwards(one: _Position) -> bool:
        return one.stand.pushback_deg is not None and any(
            math.dist(one.stand.point, other.stand.point) < ONE_SPOT_M
            and one.stand.name != other.stand.name
            and angle_between(one.stand.pushback_deg, other.stand.pushback_deg or 0) > 120
            and taxiways.distance(shapely.Point(one.line.coords[0])) > SAME_STAND_M
            for other in lines
        )

    def turned(one: _Position) -> _Position:
        middle = rounded(one.line.interpolate(0.5, normalized=True).coords[0])
        return _along(one.stand, shapely.LineString([one.stand.point, middle]))

    return [turned(position) if is_backwards(position) else position for position in positions]


def _once_each(positions: Sequence[_Position], taxiways: shapely.Geometry) -> list[Parking]:
    """Merge the positions that are one stand.

    A stand is often mapped twice: as a line and a point, or as a line from each direction.
    """
    kept, reaches_m = list[_Position](), list[float]()
    for new in sorted(positions, key=lambda p: (not p.line.length, not p.stand.name)):
        spot = shapely.Point(new.stand.point)
        near = [
            n
            for n, reach_m in enumerate(reaches_m)
            if math.dist(new.stand.point, kept[n].stand.point) < reach_m
        ]
        to_lines = spot.distance([kept[n].line for n in near]).tolist() if near else []
        same = [
            (d, n)
            for n, d in zip(near, to_lines, strict=True)
            if d < _GATE_TO_STAND_M and _is_same(new, kept[n], d)
        ]
        if not same:
            kept.append(new)
            reaches_m.append(new.line.length + _GATE_TO_STAND_M + 1)
            continue
        old = kept[min(same, key=lambda pair: (kept[pair[1]].stand.name != new.stand.name, pair))[1]]
        is_at_tail = old.line.length > 2 * SAME_STAND_M and old.line.project(spot) < SAME_STAND_M
        if is_at_tail and not new.line.length and taxiways.distance(spot) > 2 * SAME_STAND_M:
            turned = _along(old.stand, old.line.reverse())  # the point shows which end is the stand
            old.stand, old.line = turned.stand, turned.line
        old.stand = old.stand.with_twin(new.stand)
    return [position.stand for position in kept]


def _is_same(new: _Position, old: _Position, to_line_m: float) -> bool:
    if new.stand.name and old.stand.name:
        return name_key(new.stand.name) == name_key(old.stand.name)
    is_on_line = not new.line.length and to_line_m < _ON_THE_LINE_M
    return is_on_line or math.dist(new.stand.point, old.stand.point) < SAME_STAND_M


def _with_gates(positions: Sequence[Parking], gates: Sequence[Parking], notices: list[str]) -> list[Parking]:
    stands, mapped = list(positions), range(len(positions))
    by_name = {name_key(name): n for n in mapped for name in (*stands[n].aliases, stands[n].name) if name}
    # Where the parking is mapped throughout, the gates left over are bus gates and second doors.
    served_m = _LONE_GATE_M if 2 * len(stands) >= len(gates) else SAME_STAND_M
    has_door = {by_name[key] for gate in gates for key in map(name_key, gate.names) if key in by_name}
    matched, points = [], [position.point for position in positions]

    def away(gate: Parking) -> list[tuple[float, int]]:
        return sorted(zip(map(math.dist, points, repeat(gate.point)), mapped, strict=True)) or [(math.inf, 0)]

    for distances, gate in sorted(((away(gate), gate) for gate in gates), key=lambda pair: pair[0][0]):
        distance, nearest = distances[0]
        namesakes = {by_name[key] for key in map(name_key, gate.names) if key in by_name}
        # Gate 35 of terminal A is the door of stand A35.
        namesakes = namesakes or {
            n
            for d, n in distances
            if d < _LONE_GATE_M and re.sub(r"^\D+", "", stands[n].name) == gate.name != ""
        }
        if namesakes:
            nearest = next(n for _, n in distances if n in namesakes)
        elif distance > max(served_m, 0 if nearest in has_door else _door_m(stands[nearest : nearest + 1])):
            _add_gate(stands, gate, len(positions))
            continue
        elif gate.name and stands[nearest].name:
            matched.append((gate.name, stands[nearest].name))
        has_door.add(nearest)
        stands[nearest] = stands[nearest].with_names(gate.names)
    if matched:
        pairs = [f"{gate} ({stand})" for gate, stand in sorted(matched, key=lambda p: _natural_order(p[0]))]
        notices.append(
            f"Gates with no stand of their name were matched to the nearest stand: {listed(pairs)}."
        )
    return stands


def _door_m(stands: Sequence[Parking]) -> float:
    """How far the first gate of a stand may be from it."""
    return _OWN_DOOR_M if any(stand.name for stand in stands) else _GATE_TO_STAND_M


def _add_gate(stands: list[Parking], gate: Parking, first_gate: int) -> None:
    """Add a gate as a stand, unless it is there already.

    A gate may be mapped on each floor, or at each of its doors.
    """
    for number, other in enumerate(stands[first_gate:], first_gate):
        if gate.name and gate.name == other.name and math.dist(gate.point, other.point) < _LONE_GATE_M:
            stands[number] = other.with_names(gate.names)
            return
    stands.append(gate)


def _natural_order(name: str) -> str:
    return re.sub(r"\d+", lambda number: number[0].zfill(6), name) or "~"
