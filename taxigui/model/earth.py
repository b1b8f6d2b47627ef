"""Latitude and longitude, to and from metres on the plane that touches the WGS 84 ellipsoid at an origin."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, islice

import numpy as np
from numpy.typing import ArrayLike, NDArray

from taxigui.errors import InputError
from taxigui.model.network import Point

Position = tuple[float, float]  # latitude, longitude
_Floats = NDArray[np.float64]
_EQUATOR_RADIUS_M = 6_378_137.0
_ECCENTRICITY_SQUARED = 0.00669438


def checked_degrees(latitude: float, longitude: float) -> Position:
    if not (abs(latitude) <= 90 and abs(longitude) <= 360):
        raise InputError(f"({latitude}, {longitude}) is not a latitude and longitude in degrees")
    return (latitude, longitude)


def to_metres(origin: Position, latitudes: ArrayLike, longitudes: ArrayLike) -> tuple[_Floats, _Floats]:
    """Convert degrees to metres east and north of the origin."""
    out, east, up = _from_centre(latitudes, np.subtract(longitudes, origin[1]))
    origin_out, _, origin_up = _origin(origin[0])
    tilt = math.radians(origin[0])
    return east, (up - origin_up) * math.cos(tilt) - (out - origin_out) * math.sin(tilt)


def to_degrees(origin: Position, xs: ArrayLike, ys: ArrayLike) -> tuple[_Floats, _Floats]:
    """The inverse of `to_metres`: latitudes, and longitudes from -180 to 180."""
    east, north = np.asarray(xs, dtype=float), np.asarray(ys, dtype=float)
    origin_out, _, origin_up = _from_centre(origin[0], 0.0)
    sin, cos = math.sin(math.radians(origin[0])), math.cos(math.radians(origin[0]))
    out, up = origin_out - north * sin, origin_up + north * cos
    # The drop from the plane to the ellipsoid is the small root of a quadratic.
    squash = 1 - _ECCENTRICITY_SQUARED
    a, half_b = cos**2 + sin**2 / squash, out * cos + up * sin / squash
    c = east**2 + north**2 * (sin**2 + cos**2 / squash)
    drop = c / (half_b + np.sqrt(half_b**2 - a * c))
    out, up = out - drop * cos, up - drop * sin
    longitudes = origin[1] + np.degrees(np.arctan2(east, out))
    return np.degrees(np.arctan2(up, squash * np.hypot(out, east))), (longitudes + 180) % 360 - 180


@dataclass(frozen=True)
class Projection:
    """Places positions to a tenth of a metre."""

    origin: Position

    @classmethod
    def amid(cls, places: Iterable[Position]) -> "Projection":
        ordered = sorted(places) or [(0.0, 0.0)]
        # The median ignores strays, and rounding keeps the origin still when the map is edited.
        latitude = ordered[len(ordered) // 2][0]
        longitude = sorted(longitude for _, longitude in ordered)[len(ordered) // 2]
        return cls(checked_degrees(round(latitude, 2), round(longitude, 2)))

    def __call__(self, latitude: float, longitude: float) -> Point:
        return self.line([checked_degrees(latitude, longitude)])[0]

    def line(self, positions: Iterable[Position]) -> list[Point]:
        latitudes, longitudes = zip(*positions, strict=True)
        xs, ys = (axis.tolist() for axis in to_metres(self.origin, latitudes, longitudes))
        return [(round(x, 1) + 0.0, round(y, 1) + 0.0) for x, y in zip(xs, ys, strict=True)]

    def lines(self, lines: Sequence[Sequence[Position]]) -> Iterator[list[Point]]:
        """Project many lines at once, which is far quicker than one by one."""
        points = iter(self.line(chain.from_iterable(lines)) if lines else ())
        return (list(islice(points, len(line))) for line in lines)


@lru_cache(maxsize=8)
def _origin(latitude: float) -> tuple[_Floats, _Floats, _Floats]:
    return _from_centre(latitude, 0.0)


def _from_centre(latitudes: ArrayLike, degrees_east: ArrayLike) -> tuple[_Floats, _Floats, _Floats]:
    tilt, spin = np.radians(latitudes), np.radians(degrees_east)
    radius = _EQUATOR_RADIUS_M / np.sqrt(1 - _ECCENTRICITY_SQUARED * np.sin(tilt) ** 2)
    ring = radius * np.cos(tilt)
    return ring * np.cos(spin), ring * np.sin(spin), radius * (1 - _ECCENTRICITY_SQUARED) * np.sin(tilt)
