"""From a drawing's own coordinates to metres, and to a place on the earth where that is known."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from taxigui.errors import InputError
from taxigui.formats.airports.layers.attributes import LayerPart
from taxigui.formats.airports.layers.drawing import TEXT, Anchor, Drawing
from taxigui.formats.airports.layers.roles import RUNWAY
from taxigui.formats.tables.options import TableOptions, ask
from taxigui.model import limits
from taxigui.model.earth import Position, Projection, to_degrees, to_metres

UNITS_M = {"m": 1, "ft": 0.3048, "us-ft": 1200 / 3937, "mm": 0.001, "cm": 0.01, "in": 0.0254, "km": 1000}
WGS_84 = "EPSG:4326"
_RUNWAYS_M = (400, 6500)  # how long an airport's longest can be
_SHORTEST_STATED_M = 250
_WIDEST_DEG = 0.5
_Points = NDArray[np.float64]


@lru_cache(maxsize=16)
def coordinate_system(name: str) -> Any:
    import pyproj  # slow to load, and seldom needed

    try:
        system = pyproj.CRS.from_user_input(name)
    except pyproj.exceptions.ProjError:
        raise InputError(
            f"the coordinate system {name[:60]!r} is not known; name one with --crs, as in --crs EPSG:27700"
        ) from None
    return system


def transformed(points: _Points, source: str, target: str) -> _Points:
    """Convert points from one coordinate system to another.

    East or longitude first. A point that has no place in the target is infinite.
    """
    import pyproj

    systems = coordinate_system(source), coordinate_system(target)
    try:
        return np.column_stack(pyproj.Transformer.from_crs(*systems, always_xy=True).transform(*points.T))
    except pyproj.exceptions.ProjError:
        names = " to ".join(system.name for system in systems)
        raise InputError(f"there is no way from {names}; name another system with --crs") from None


def in_metres(
    drawing: Drawing, parts: Sequence[LayerPart], options: TableOptions
) -> tuple[list[LayerPart], Position | None]:
    """The parts without any shape that is far from the runways, and the origin of their metres."""
    runway = next(index for index, part in enumerate(parts) if part.role == RUNWAY and _lines([part]))
    usual = options.crs or next(filter(None, map(_own_system, (parts[runway], *parts))), "")
    if not (usual or drawing.anchor or options.drawing_unit) and _are_degrees(_points(parts[runway])):
        drawing.notices.append("The coordinates were read as degrees of longitude and latitude.")
        usual = WGS_84
    origin: Position | None = None
    if usual:
        scale = _scale_to(usual, drawing, parts, options)
        systems = [options.crs or _own_system(part) or usual for part in parts]
        degrees = [
            transformed(_points(part) * scale, system, WGS_84)[:, ::-1]
            for part, system in zip(parts, systems, strict=True)
        ]
        origin = _origin_among(degrees[runway], usual)
        placed = [_from_degrees(origin, each) for each in degrees]
    else:
        unit_m = _unit_m(drawing, parts, options, None)
        placed = [_points(part) * unit_m for part in parts]
        if drawing.anchor:
            origin, move = _anchored(drawing.anchor, unit_m)
            placed = [move(_points(part)) for part in parts]
    middle = (
        np.sort(placed[runway], axis=0)[len(placed[runway]) // 2] if origin is None or drawing.anchor else 0
    )
    return [_moved(part, points, middle) for part, points in zip(parts, placed, strict=True)], origin


def _origin_among(degrees: _Points, crs: str) -> Position:
    if not len(possible := degrees[(abs(degrees) <= (90, 360)).all(axis=1)]):
        name = coordinate_system(crs).name
        raise InputError(f"its runways lie nowhere in {name}; name the right system with --crs")
    return Projection.amid(map(tuple, possible.tolist())).origin


def _own_system(part: LayerPart) -> str:
    """Return the drawing's coordinate system, if it places the drawing on the earth.

    A GeoPackage calls a plain grid a system too.
    """
    system = part.layer.crs and coordinate_system(part.layer.crs)
    is_known = system and (system.is_projected or system.is_geographic) and "Undefined" not in system.name
    return part.layer.crs if is_known else ""


def _points(part: LayerPart) -> _Points:
    return np.array([point for shape in part.layer.shapes for point in shape.points], float).reshape(-1, 2)


def _lines(parts: Sequence[LayerPart]) -> list[_Points]:
    shapes = (shape for part in parts for shape in part.layer.shapes)
    return [np.array(shape.points) for shape in shapes if shape.form != TEXT and len(shape.points) > 1]


def _are_degrees(points: _Points) -> bool:
    return bool((abs(points) <= (360, 90)).all() and np.ptp(points, axis=0).max() < _WIDEST_DEG)


def _scale_to(crs: str, drawing: Drawing, parts: Sequence[LayerPart], options: TableOptions) -> float:
    """Return the factor from the drawing's unit to the system's.

    Drawings in US survey feet often say only feet.
    """
    system = coordinate_system(crs)
    if system.is_geographic or not (drawing.unit_m or options.drawing_unit):
        return 1
    own_m = system.axis_info[0].unit_conversion_factor
    scale = float(_unit_m(drawing, parts, options, own_m) / own_m)
    return 1 if math.isclose(scale, 1, rel_tol=1e-4) else scale


def _unit_m(
    drawing: Drawing, parts: Sequence[LayerPart], options: TableOptions, likely_m: float | None
) -> float:
    """Return the drawing's unit in metres.

    CAD programs write a unit whether or not anybody chose it, so it is tested against the runways.
    """
    if options.drawing_unit:
        return UNITS_M[options.drawing_unit]
    length = _longest_runway(parts)
    if drawing.unit_m and _SHORTEST_STATED_M <= length * drawing.unit_m <= _RUNWAYS_M[1]:
        if drawing.unit_m != (likely_m or 1):
            drawing.notices.append(f"The drawing's unit is {drawing.unit_m:g} m, as it states.")
        return drawing.unit_m
    fitting = [
        u for u, size in UNITS_M.items() if u != "us-ft" and _RUNWAYS_M[0] <= length * size <= _RUNWAYS_M[1]
    ]
    if len(fitting) == 1 and not drawing.unit_m:
        drawing.notices.append(
            f"The file states no unit. It was taken to be {fitting[0]}, the only one that suits the runways."
        )
        return UNITS_M[fitting[0]]
    cause = f"it states no unit, and its longest runway measures {length:,.0f}"
    if drawing.unit_m:
        cause = (
            f"in the unit that it states, its longest runway would be {length * drawing.unit_m:,.1f} m long"
        )
    raise ask(cause, "drawing_unit", fitting or list(UNITS_M))


def _longest_runway(parts: Sequence[LayerPart]) -> float:
    """Measure the longest runway, with all that is in line with it, since it may be drawn as dashes."""
    lines = [line @ np.array([1, 1j]) for line in _lines([part for part in parts if part.role == RUNWAY])]
    ends = ((far := line[abs(line - line[0]).argmax()], line[abs(line - far).argmax()]) for line in lines)
    start, finish = max(ends, key=lambda pair: abs(pair[1] - pair[0]))
    if not 0 < (length := float(abs(finish - start))) < math.inf:
        return 0
    along = (np.concatenate(lines) - start) / (finish - start)
    return float(np.ptp(along.real[abs(along.imag) < 0.01]) * length)


def _anchored(anchor: Anchor, unit_m: float) -> tuple[Position, Callable[[_Points], _Points]]:
    """Return the origin of a local grid, and a function that converts its points to metres.

    A local grid is drawn at its true size, whatever the scale of the system that it is tied to.
    """
    step = 1e-4 if coordinate_system(anchor.crs).is_geographic else 10
    here, north = transformed(np.add(anchor.reference, [(0, 0), (0, step)]), anchor.crs, WGS_84)[:, ::-1]
    if not (abs(np.array([here, north])) <= (90, 360)).all():
        raise InputError("its geographic location is no place on the earth; name its system with --crs")
    origin = (round(float(here[0]), 7), round(float(here[1]), 7))
    east_m, north_m = to_metres(tuple(here), *north)
    turn = np.exp(1j * (math.radians(anchor.north_deg) - math.atan2(east_m, north_m)))

    def move(points: _Points) -> _Points:
        moved = (points - anchor.design) @ np.array([1, 1j]) * unit_m * turn
        return np.column_stack([moved.real, moved.imag])

    return origin, move


def _from_degrees(origin: Position, degrees: _Points) -> _Points:
    """Convert degrees to metres. Points on the far side of the earth must not fall on the same plane."""
    with np.errstate(invalid="ignore"):
        metres = np.column_stack(to_metres(origin, *degrees.T))
        is_near = abs(to_degrees(origin, *metres.T)[0] - degrees[:, 0]) < 1e-3
    return np.where(is_near[:, None], metres, np.inf)


def _moved(part: LayerPart, points: _Points, middle: _Points | int) -> LayerPart:
    is_near = iter(abs(points - middle).max(axis=1) < limits.WIDEST_AIRPORT_M / 2)
    places = ((round(x, 1) + 0.0, round(y, 1) + 0.0) for x, y in points.tolist())
    shapes = [replace(shape, points=list(islice(places, len(shape.points)))) for shape in part.layer.shapes]
    return part.with_shapes([s if all(list(islice(is_near, len(s.points)))) else None for s in shapes])
