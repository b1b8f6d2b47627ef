"""The pavement of an apt.dat airport (rows 110 to 114). It is only drawn, so a bad piece is left out."""

from collections.abc import Callable, Iterator
from itertools import pairwise

import shapely

from taxigui.errors import InputError
from taxigui.formats.airports.rows import number
from taxigui.messages import listed
from taxigui.model import DrawnArea, Point, limits

Project = Callable[[float, float], Point]
_UNPAVED = ("3", "13")  # grass and water; a transparent piece is paved, and drawn by other scenery
_NODES, _CURVED, _CLOSING = ("111", "112", "113", "114"), ("112", "114"), ("113", "114")
_CURVE_STEPS = 6
_TOLERANCE_M, _LEAST_M2 = 0.8, 40


class PavementRows:
    def __init__(self) -> None:
        self._pieces: dict[int, list[list[str]]] = {}  # by the line of its row 110
        self._open: list[list[str]] | None = None

    def read(self, row: list[str], line: int) -> None:
        """Takes every row, since any other ends a piece. Painted lines have the same nodes."""
        if row[0] in _NODES and self._open is not None:
            self._open.append(row)
        elif row[0] == "110" and len(row) > 1 and row[1] not in _UNPAVED:
            self._open = self._pieces[line] = []
        else:
            self._open = None

    def outlines(self, project: Project, notices: list[str]) -> list[DrawnArea]:
        shapes, bad = [], []
        for line, rows in self._pieces.items():
            try:
                outer, *holes = _rings(rows, project)
                shapes.append(shapely.make_valid(shapely.Polygon(outer, holes), method="structure"))
            except (InputError, IndexError, ValueError):
                bad.append(line)
        if bad:
            notices.append(f"Pavement that could not be read is not drawn: line {listed(bad)}.")
        whole = shapely.union_all(shapes, grid_size=0.1).simplify(_TOLERANCE_M)
        parts = (part for part in shapely.get_parts(whole) if part.area > _LEAST_M2)
        return [DrawnArea("pavement", _as_one_ring(shapely.orient_polygons(part))) for part in parts]


def _rings(rows: list[list[str]], project: Project) -> Iterator[list[Point]]:
    """Trace the rings of a pavement.

    A curved node's control point leads out of it; the one that leads in is its mirror image.
    """

    def point(latitude: str, longitude: str) -> complex:
        if not abs(at := complex(*project(number(latitude), number(longitude)))) < limits.WIDEST_AIRPORT_M:
            raise InputError("it lies far from the airport")
        return at

    nodes = []
    for row in rows:
        at = point(row[1], row[2])
        nodes.append((at, point(row[3], row[4]) if row[0] in _CURVED else at))
        if row[0] in _CLOSING:
            yield [(z.real, z.imag) for a, b in pairwise([*nodes, nodes[0]]) for z in _curve(*a, *b)]
            nodes = []


def _curve(start: complex, leaving: complex, end: complex, onward: complex) -> Iterator[complex]:
    controls = [start, *[leaving] * (leaving != start), *[2 * end - onward] * (onward != end), end]
    steps = _CURVE_STEPS if len(controls) > 2 and start != end else 1
    for step in range(steps):
        points = controls
        while len(points) > 1:
            points = [a + (b - a) * step / steps for a, b in pairwise(points)]
        yield points[0]


def _as_one_ring(polygon: shapely.Polygon) -> tuple[Point, ...]:
    """Turn a polygon with holes into one ring, which goes out to each hole and back the same way.

    In order of latitude, the detour crosses few scan lines, and so is quick to draw.
    """
    points = list(polygon.exterior.coords)
    holes = [list(hole.coords) for hole in polygon.interiors if shapely.Polygon(hole).area > _LEAST_M2]
    holes.sort(key=lambda hole: hole[0][1])
    points += [point for hole in holes for point in hole] + [hole[0] for hole in holes[-2::-1]]
    return tuple((round(x, 1), round(y, 1)) for x, y in points)
