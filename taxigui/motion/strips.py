"""Describes a runway as it is used from one end, and how two runways lie to each other."""

import cmath
import math
from dataclasses import dataclass

import shapely

from taxigui.model import Network

# The aircraft lines up this far past its entry, which is where the turn onto the runway ends.
LINE_UP_M = 30.0
# A take-off that begins more than 500 ft along is from an intersection.
FULL_LENGTH_M = 152.0
CLOSE_PARALLELS_M = 762.0
_AIM_M = 400.0
_AIM_SHARE = 0.15
_ON_CENTRELINE_M = 3.0
_PARALLEL = math.radians(15)


class Strip:
    """A runway as it is used from one end. Distances run along the centreline from the pavement's start."""

    def __init__(self, network: Network, end_id: str) -> None:
        self.end, self.runway = network.end[end_id], network.runway_of[end_id]
        self._node = network.node
        self.start, finish = (complex(*point) for point in network.course(end_id))
        self.length_m = abs(finish - self.start)
        self.direction = (finish - self.start) / self.length_m
        displaced_m = min(self.end.displaced_m, self.length_m / 2)
        self.threshold_m = displaced_m
        self.touchdown_m = displaced_m + min(_AIM_M, _AIM_SHARE * (self.length_m - displaced_m))
        self.first_roll_m = min(map(self.roll_from_m, self.end.entries), default=LINE_UP_M)

    def locate(self, point: complex) -> complex:
        """Return a point's place as a complex number: how far along the runway, and how far to the left."""
        return (point - self.start) / self.direction

    def point(self, along_m: float) -> complex:
        return self.start + along_m * self.direction

    def turn_off_m(self, node: str) -> float:
        """Return how far along the runway a landing leaves the centreline for this exit.

        A sketch may have its exit beside the runway. The aircraft then slants across to it.
        """
        along, aside = self._beside(node)
        return along - 2 * aside

    def roll_from_m(self, node: str) -> float:
        along, aside = self._beside(node)
        return along + 2 * aside + LINE_UP_M

    def is_intersection(self, node: str) -> bool:
        return self.roll_from_m(node) > self.first_roll_m + FULL_LENGTH_M

    def is_beside(self, node: str) -> bool:
        return self._beside(node)[1] > 0

    def _beside(self, node: str) -> tuple[float, float]:
        place = self.locate(complex(*self._node[node].point))
        return place.real, abs(place.imag) if abs(place.imag) > _ON_CENTRELINE_M else 0.0


@dataclass(frozen=True)
class Lie:
    """The way in which two runways lie to each other.

    `crossing` is where the centrelines cross, if they do, and `meeting` where they would if extended.
    """

    apart_m: float
    is_parallel: bool
    is_opposed: bool
    crossing: complex | None
    meeting: complex | None = None

    @property
    def is_close_parallel(self) -> bool:
        return self.is_parallel and self.apart_m < CLOSE_PARALLELS_M


def lie(one: Strip, other: Strip) -> Lie:
    lines = [shapely.LineString(strip.runway.centerline) for strip in (one, other)]
    angle = abs(cmath.phase(other.direction / one.direction))
    is_parallel = min(angle, math.pi - angle) < _PARALLEL
    apart_m = lines[0].distance(lines[1])
    if is_parallel:
        return Lie(apart_m, True, angle > math.pi / 2, None)
    meeting = other.point(-one.locate(other.start).imag / (other.direction / one.direction).imag)
    return Lie(apart_m, False, False, meeting if lines[0].intersects(lines[1]) else None, meeting)
