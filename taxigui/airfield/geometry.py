"""Points on a plane, in metres, with headings in degrees clockwise from north."""

import math
from collections.abc import Iterable

from taxigui.errors import InputError
from taxigui.model import Point
from taxigui.model.network import heading

_EQUATOR_RADIUS_M = 6_378_137.0
_ECCENTRICITY_SQUARED = 0.00669438


def angle_between(first: float, second: float) -> float:
    return abs((second - first + 180) % 360 - 180)


def turn(a: Point, b: Point, c: Point) -> float:
    """How sharply the way from a to c turns at b."""
    return angle_between(heading(a, b), heading(b, c))


def ahead(point: Point, direction: float, distance: float) -> Point:
    angle = math.radians(direction)
    return rounded((point[0] + distance * math.sin(angle), point[1] + distance * math.cos(angle)))


def between(a: Point, b: Point, share: float) -> Point:
    return rounded((a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])))


def foot(point: Point, a: Point, b: Point) -> Point:
    """The nearest point of a segment."""
    dx, dy = b[0] - a[0], b[1] - a[1]
    share = ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy)
    return a if share <= 0 else b if share >= 1 else (a[0] + share * dx, a[1] + share * dy)


def rounded(point: Point) -> Point:
    return (round(point[0], 1) + 0.0, round(point[1], 1) + 0.0)


def checked_degrees(latitude: float, longitude: float) -> tuple[float, float]:
    if not (abs(latitude) <= 90 and abs(longitude) <= 360):
        raise InputError(f"({latitude}, {longitude}) is not a latitude and longitude in degrees")
    return (latitude, longitude)


class Projection:
    """Latitude and longitude onto the plane that touches the WGS 84 ellipsoid amid the given places."""

    def __init__(self, places: Iterable[tuple[float, float]]) -> None:
        ordered = sorted(places) or [(0.0, 0.0)]
        # The median ignores strays, and rounding keeps the origin still when the map is edited.
        self._latitude = round(ordered[len(ordered) // 2][0], 2)
        self._longitude = round(sorted(longitude for _, longitude in ordered)[len(ordered) // 2], 2)
        self._origin = self._from_centre(self._latitude, self._longitude)

    def __call__(self, latitude: float, longitude: float) -> Point:
        out, east, up = self._from_centre(latitude, longitude)
        tilt = math.radians(self._latitude)
        north = (up - self._origin[2]) * math.cos(tilt) - (out - self._origin[0]) * math.sin(tilt)
        return rounded((east, north))

    def _from_centre(self, latitude: float, longitude: float) -> tuple[float, float, float]:
        checked_degrees(latitude, longitude)
        tilt, spin = math.radians(latitude), math.radians(longitude - self._longitude)
        radius = _EQUATOR_RADIUS_M / math.sqrt(1 - _ECCENTRICITY_SQUARED * math.sin(tilt) ** 2)
        ring = radius * math.cos(tilt)
        return (
            ring * math.cos(spin),
            ring * math.sin(spin),
            radius * (1 - _ECCENTRICITY_SQUARED) * math.sin(tilt),
        )
