"""Picks one airport's features from a map that may hold several."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from taxigui.formats.airports.osm_features import Feature
from taxigui.formats.airports.osm_tags import PAVEMENT
from taxigui.formats.airports.questions import which_airport
from taxigui.messages import listed
from taxigui.model.earth import Position, to_metres

_ONE_FIELD_M = 100
_OUTLYING_M = 1500
_NAMED_BY = ("icao", "iata", "faa", "ref", "name")


@dataclass(frozen=True, eq=False)
class _Aerodrome:
    tags: dict[str, str]
    shape: shapely.Geometry

    @property
    def code(self) -> str:
        return next((self.tags[key] for key in _NAMED_BY if key in self.tags), "")


@dataclass(frozen=True, eq=False)
class _Field:
    """Pavement that hangs together, which is never shared out between airports."""

    shape: shapely.Geometry
    has_taxiways: bool


def one_aerodrome(
    features: Sequence[Feature], code: str | None, notices: list[str]
) -> tuple[dict[str, str], list[Feature]]:
    """The aerodrome's tags and its features."""
    marked = [feature for feature in features if feature.kind == "aerodrome"]
    if not marked or not any(feature.kind in PAVEMENT for feature in features):
        return {}, list(features)
    shapes = list(_shapes(features, marked[0].lines[0][0]))
    aerodromes = _aerodromes([(f, s) for f, s in zip(features, shapes, strict=True) if f.kind == "aerodrome"])
    fields = _fields([(f, s) for f, s in zip(features, shapes, strict=True) if f.kind in PAVEMENT])
    owned = {aerodrome: _own_fields(aerodrome, aerodromes, fields) for aerodrome in aerodromes}
    choices = [a for a in aerodromes if any(field.has_taxiways for field in owned[a])]
    if not choices:
        return aerodromes[0].tags, list(features)
    chosen = _choose({aerodrome: owned[aerodrome] for aerodrome in choices}, code, notices)
    if len(owned[chosen]) == len(fields):
        return chosen.tags, list(features)
    nearest = shapely.STRtree([field.shape for field in fields]).nearest(shapes)
    if strays := [field for field in fields if not any(field in own for own in owned.values())]:
        notices.append(f"Pieces of runway or taxiway far from the airport were left out: {len(strays)}.")
    return chosen.tags, [f for f, n in zip(features, nearest, strict=True) if fields[n] in owned[chosen]]


def _choose(owned: dict[_Aerodrome, list[_Field]], code: str | None, notices: list[str]) -> _Aerodrome:
    """Pick the aerodrome that was asked for.

    An ICAO code comes before an IATA code, and that before an FAA code.
    """
    wanted = (code or "?").upper()
    matches = {key: [a for a in owned if a.tags.get(key, "").upper() == wanted] for key in _NAMED_BY}
    best = next((found for found in matches.values() if found), list(owned))
    if any(owned[aerodrome] != owned[best[0]] for aerodrome in best):
        raise which_airport([aerodrome.code for aerodrome in best], None if any(matches.values()) else code)
    chosen = max(best, key=lambda aerodrome: ("iata" in aerodrome.tags, "icao" in aerodrome.tags))
    if others := sorted({a.code for found in matches.values() for a in found if a not in best}):
        notices.append(f"{wanted} was taken to be {chosen.code}; it is also a code of {listed(others)}.")
    return chosen


def _shapes(features: Sequence[Feature], origin: Position) -> Iterator[shapely.Geometry]:
    degrees = np.array([position for feature in features for line in feature.lines for position in line])
    points, done = np.column_stack(to_metres(origin, *degrees.T)), 0
    for feature in features:
        lines = []
        for line in feature.lines:
            own, done = points[done : done + len(line)], done + len(line)
            lines.append(shapely.linestrings(own) if len(own) > 1 else shapely.points(own[0]))
        yield shapely.GeometryCollection(lines) if len(lines) > 1 else lines[0]


def _aerodromes(marked: Sequence[tuple[Feature, shapely.Geometry]]) -> list[_Aerodrome]:
    """List the aerodromes, each once.

    One airport is often mapped twice, as a point and as an area that may have no name.
    """
    found: list[_Aerodrome] = []
    for feature, outline in sorted(marked, key=lambda pair: pair[1].length):
        area = shapely.build_area(shapely.union_all([outline]))
        new = _Aerodrome(feature.tags, outline.convex_hull if area.is_empty else area)
        for old in found:
            is_alike = new.code == old.code and (new.code or new.shape.intersects(old.shape))
            is_boundary = not new.code and new.shape.contains(old.shape)
            if (is_alike and new.shape.distance(old.shape) < 10 * _OUTLYING_M) or is_boundary:
                found.remove(old)
                new = _Aerodrome(old.tags | new.tags, new.shape.union(old.shape))
                break
        found.append(new)
    return found


def _fields(pavement: Sequence[tuple[Feature, shapely.Geometry]]) -> list[_Field]:
    shapes = [shape for _, shape in pavement]
    # Most of it is joined at shared points, which leaves few distances to measure.
    first_at: dict[Position, int] = {}
    joined = {
        (first_at.setdefault(position, index), index)
        for index, (feature, _) in enumerate(pavement)
        for line in feature.lines
        for position in line
    }
    largest = sorted(_groups(joined), key=len)[-1]
    rest = sorted(set(range(len(shapes))).difference(largest))
    others = np.array(shapes, object)[rest]
    joined.update(
        (rest[k], near)
        for k, near in shapely.STRtree(shapes).query(others, "dwithin", _ONE_FIELD_M).T.tolist()
    )
    return [
        _Field(
            shapely.GeometryCollection([shapes[index] for index in group]),
            any(pavement[index][0].kind != "runway" for index in group),
        )
        for group in _groups(joined)
    ]


def _groups(pairs: Iterable[tuple[int, int]]) -> list[list[int]]:
    """The connected parts. Loading networkx for this would take a tenth of the whole import."""
    group_of: dict[int, list[int]] = {}
    for pair in pairs:
        small, large = sorted((group_of.setdefault(index, [index]) for index in pair), key=len)
        if small is not large:
            large += small
            group_of.update(dict.fromkeys(small, large))
    return sorted(map(sorted, {id(group): group for group in group_of.values()}.values()))


def _own_fields(
    aerodrome: _Aerodrome, everyone: Sequence[_Aerodrome], fields: Sequence[_Field]
) -> list[_Field]:
    """The fields that it lies on or is nearest to, but for those far from its main one."""

    def gap(owner: _Aerodrome, field: _Field) -> float:
        return float(owner.shape.distance(field.shape if owner.shape.area else field.shape.convex_hull))

    near = [f for f in fields if gap(aerodrome, f) == min(gap(other, f) for other in everyone)]
    if not near:
        return []
    least = min(gap(aerodrome, field) for field in [f for f in near if f.has_taxiways] or near)
    main = shapely.GeometryCollection([f.shape for f in near if gap(aerodrome, f) <= least + _OUTLYING_M])
    return [field for field in near if main.distance(field.shape) <= _OUTLYING_M]
