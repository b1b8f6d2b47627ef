"""Whole, named runways from the pieces and labels that sources give."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import shapely

from taxigui.airfield.geometry import angle_between, between
from taxigui.airfield.survey import SurveyedRunway
from taxigui.model import Point, limits

_SHORTEST_M = 250
_IN_LINE_M = 35
_WIDEST_GAP_M = 400
_INDEPENDENT_M = 762  # 2,500 ft


@dataclass(frozen=True)
class RunwayPiece:
    """A stretch of centreline or, if it ends where it began, the runway's outline."""

    points: Sequence[Point]
    label: str = ""
    width_m: float | None = None
    is_displaced: bool = False


def end_name(text: str) -> str:
    """Write a runway end's name in its usual form: `8r` becomes `08R`."""
    return re.sub(r"^(\d)(?!\d)", r"0\1", text.strip().upper())


def is_helicopter_strip(label: str) -> bool:
    """Return whether a label names a helicopter strip, as `H18/H36`, `09H` and `FATO` do."""
    return bool(re.search(r"^H ?\d*(/|-|$)|^\d\d?H\b|\bFATO\b|\bHELI(COPTER|PAD|PORT|STRIP)", label.upper()))


def join_pieces(pieces: Iterable[RunwayPiece], notices: list[str]) -> list[SurveyedRunway]:
    """Join the pieces that lie in line into runways. One with no usable label is named by its bearing."""
    lines = [_centreline(piece) for piece in pieces if len(set(piece.points)) > 1]
    limits.RUNWAY_PIECES.check(len(lines))
    waiting = sorted(lines, key=lambda piece: (-math.dist(*piece.points), piece.points))
    strips = []
    while waiting:
        group = [waiting.pop(0)]
        while found := [piece for piece in waiting if _continues(_span(group), piece)]:
            group += found
            waiting = [piece for piece in waiting if piece not in found]
        if (strip := _span(group)).length >= _SHORTEST_M:
            strips.append(_described(strip, group))
    named = {end for strip in strips for end in strip.ends}
    for index, strip in enumerate(strips):
        if not all(strip.ends):
            strips[index] = replace(strip, ends=_names_by_bearing(strip, strips, named))
            named.update(strips[index].ends)
            notices.append(f"A runway has no name in the file; by its true bearing it is {strips[index].id}.")
    return strips


def conflicts(strips: Sequence[SurveyedRunway]) -> dict[str, tuple[str, ...]]:
    """Runways conflict if they meet, or are parallel and under 2,500 ft apart."""
    found = defaultdict(list)
    for one in strips:
        for other in strips:
            gap = shapely.LineString([one.start, one.finish]).distance(
                shapely.LineString([other.start, other.finish])
            )
            limit = _INDEPENDENT_M if _are_parallel(one, other) else (one.width_m + other.width_m) / 2
            if other is not one and gap < limit:
                found[one.id].append(other.id)
    return {strip.id: tuple(found[strip.id]) for strip in strips}


def _are_parallel(one: SurveyedRunway, other: SurveyedRunway) -> bool:
    return not 15 < angle_between(one.heading, other.heading) < 165


def _centreline(piece: RunwayPiece) -> RunwayPiece:
    points = piece.points
    if points[0] == points[-1]:
        box = shapely.oriented_envelope(shapely.MultiPoint(points))
        if box.area:
            a, b, c, d = box.exterior.coords[:4]
            if math.dist(a, b) > math.dist(b, c):
                a, b, c, d = b, c, d, a
            return replace(piece, points=(between(a, b, 0.5), between(c, d, 0.5)), width_m=math.dist(a, b))
    first = max(points, key=lambda point: math.dist(point, points[0]))
    last = max(points, key=lambda point: math.dist(point, first))
    return replace(piece, points=tuple(sorted((first, last))))


def _span(group: Sequence[RunwayPiece]) -> SurveyedRunway:
    axis = SurveyedRunway(("", ""), group[0].points[0], group[0].points[1])
    points = sorted((point for piece in group for point in piece.points), key=axis.locate)
    return SurveyedRunway(("", ""), points[0], points[-1])


def _continues(strip: SurveyedRunway, piece: RunwayPiece) -> bool:
    alongs, rights = zip(*map(strip.locate, piece.points), strict=True)
    in_reach = min(alongs) < strip.length + _WIDEST_GAP_M and max(alongs) > -_WIDEST_GAP_M
    return bool(in_reach and max(map(abs, rights)) < _IN_LINE_M)


def _described(strip: SurveyedRunway, group: Sequence[RunwayPiece]) -> SurveyedRunway:
    displaced = [0.0, 0.0]
    for piece in group:
        if piece.is_displaced:
            displaced[strip.locate(piece.points[0])[0] > strip.length / 2] += math.dist(*piece.points)
    width = next((piece.width_m for piece in group if piece.width_m), strip.width_m)
    strip = replace(strip, width_m=round(width, 1), displaced_m=(displaced[0], displaced[1]))
    for piece in group:
        if names := re.findall(r"(?<![\w.])(?:0?[1-9]|[12]\d|3[0-6])[LCR]?\b", piece.label.upper()):
            first = end_name(names[0])
            second = end_name(names[1]) if len(names) > 1 and names[1] != names[0] else opposite_end(first)
            is_forward = angle_between(strip.heading, 10 * int(first[:2])) < 90
            return replace(strip, ends=(first, second) if is_forward else (second, first))
    return strip


def opposite_end(end: str) -> str:
    return f"{(int(end[:2]) + 17) % 36 + 1:02}{end[2:].translate(str.maketrans('LR', 'RL'))}"


def _names_by_bearing(
    strip: SurveyedRunway, strips: Sequence[SurveyedRunway], taken: set[str]
) -> tuple[str, str]:
    sides = {
        strip.locate(s.start)[1] > 0 for s in strips if s.start != strip.start and _are_parallel(s, strip)
    }
    letter = "C" if len(sides) == 2 else "" if not sides else "L" if True in sides else "R"
    number = round(strip.heading / 10)
    names = (f"{(number + step - 1) % 36 + 1:02}{letter}" for step in range(36))
    name = next(name for name in names if not {name, opposite_end(name)} & taken)
    return (name, opposite_end(name))
