"""Tests whether two aircraft outlines are too close (rule 6), at whole seconds of their true motions."""

import math
from typing import Final

_TAILPLANE: Final = 0.17  # of the span, to each side
# In line means within 20° of one heading, and within 10° of dead astern. A little is kept in hand.
_IN_LINE: Final = math.cos(math.radians(20.05))
_ASTERN: Final = math.tan(math.radians(10.05))
_BUNCH: Final = 4
_STILL: Final = 1e-7


class Spell:
    """A span of time within a track, with the legs that it covers. Legs are the stretches between waits."""

    def __init__(self, since: float, until: float, first_leg: int, last_leg: int) -> None:
        self.since = since
        self.until = until
        self.first_leg = first_leg
        self.last_leg = last_leg


class Pose(Spell):
    """An aircraft's centre and heading for a span of time.

    One with a `part` is instead a bounding circle round its parts.
    """

    def __init__(self, since: float, leg: int, x: float, y: float) -> None:
        super().__init__(since, since, leg, leg)
        self.x = x
        self.y = y
        self.east = 1.0
        self.north = 0.0
        self.is_pushed = False
        self.radius_m = 0.0
        self.part: Pose | None = None
        self.next: Pose | None = None  # of the same whole


def poses_of(since: float, xs: list[float], ys: list[float], angles: list[float], pushed: int) -> list[Pose]:
    """Turn one sample a second into poses, with a single pose for each stop.

    The first `pushed` samples are the pushback.
    """
    poses: list[Pose] = []
    last: Pose | None = None
    facing = 0.0
    for index, angle in enumerate(angles):
        x, y = xs[index], ys[index]
        has_moved = last is None or abs(x - last.x) + abs(y - last.y) + abs(angle - facing) > _STILL
        if last is not None and index != pushed and not has_moved:
            last.until += 1
            continue
        last, facing = Pose(since + index, 0, x, y), angle
        last.east, last.north, last.is_pushed = math.cos(angle), math.sin(angle), index < pushed
        poses.append(last)
    return poses


def bunched(poses: list[Pose]) -> Pose:
    """Build a bounding volume hierarchy of circles over the poses, and return its root.

    With it, most pairs of poses need never be compared.
    """
    while len(poses) > 1:
        wholes: list[Pose] = []
        for start in range(0, len(poses), _BUNCH):
            stop = min(start + _BUNCH, len(poses))
            first, last = poses[start], poses[stop - 1]
            whole = Pose(first.since, first.first_leg, (first.x + last.x) / 2, (first.y + last.y) / 2)
            whole.until, whole.last_leg = last.until, last.last_leg
            for index in range(stop - 1, start - 1, -1):
                part = poses[index]
                dx, dy = part.x - whole.x, part.y - whole.y
                whole.radius_m = max(whole.radius_m, math.sqrt(dx * dx + dy * dy) + part.radius_m)
                part.next = whole.part
                whole.part = part
            wholes.append(whole)
        poses = wholes
    return poses[0]


class Hull:
    """An aircraft's outline: the pentagon of its nose, wing tips and tailplane tips.

    Its measures are halves of the length and span.
    """

    def __init__(self, length_m: float, span_m: float) -> None:
        self.nose_m = length_m / 2
        self.wing_m = span_m / 2
        self.tail_m = _TAILPLANE * span_m
        self.radius_m = max(self.wing_m, math.sqrt(self.nose_m * self.nose_m + self.tail_m * self.tail_m))

    def reach_m(self, ahead: float, aside: float) -> float:
        """Return how far the outline reaches in a direction, times the length of that vector."""
        aside = abs(aside)
        return max(max(self.nose_m * ahead, self.wing_m * aside), self.tail_m * aside - self.nose_m * ahead)

    def distance_m(self, x: float, y: float) -> float:
        """Return the distance to the outline from a point outside it, given in the aircraft's own frame."""
        y = abs(y)
        front = _to_edge(x - self.nose_m, y, -self.nose_m, self.wing_m)
        back = _to_edge(x, y - self.wing_m, -self.nose_m, self.tail_m - self.wing_m)
        return math.sqrt(min(min(front, back), _to_edge(x + self.nose_m, y, 0.0, self.tail_m)))

    def apart_m(self, other: "Hull", x: float, y: float, cos: float, sin: float) -> float:
        """Return the widest gap between an edge of this outline and the other: a separating axis test.

        The other's position and turn are given in this aircraft's frame.
        """
        most = -x - self.nose_m - other.reach_m(cos, sin)
        for edge in range(4):
            ahead = self.wing_m if edge < 2 else self.tail_m - self.wing_m
            aside = self.nose_m if edge & 1 else -self.nose_m
            beyond = ahead * x + aside * y - self.nose_m * self.wing_m
            beyond -= other.reach_m(-ahead * cos - aside * sin, ahead * sin - aside * cos)
            most = max(most, beyond / math.sqrt(ahead * ahead + aside * aside))
        return most

    def corners_m(self, other: "Hull", x: float, y: float, cos: float, sin: float) -> float:
        """Return the distance to the nearest of the other's corners."""
        least = self.distance_m(x + other.nose_m * cos, y + other.nose_m * sin)
        for corner in range(4):
            ahead, aside = (0.0, other.wing_m) if corner < 2 else (-other.nose_m, other.tail_m)
            aside = aside if corner & 1 else -aside
            least = min(least, self.distance_m(x + ahead * cos - aside * sin, y + ahead * sin + aside * cos))
        return least


def are_too_close(one: Hull, at: Pose, other: Hull, there: Pose, wing_m: float, trail_m: float) -> bool:
    dx, dy = there.x - at.x, there.y - at.y
    x, y = dx * at.east + dy * at.north, dy * at.east - dx * at.north
    back_x, back_y = -dx * there.east - dy * there.north, dx * there.north - dy * there.east
    cos, sin = at.east * there.east + at.north * there.north, at.east * there.north - at.north * there.east
    if cos > _IN_LINE and not (at.is_pushed or there.is_pushed):
        needed_m = one.nose_m + other.nose_m + trail_m
        if (-x < needed_m and abs(y) < -x * _ASTERN) or (
            -back_x < needed_m and abs(back_y) < -back_x * _ASTERN
        ):
            return True
    reach_m = one.radius_m + other.radius_m + wing_m
    if x * x + y * y > reach_m * reach_m:
        return False
    apart_m = max(one.apart_m(other, x, y, cos, sin), other.apart_m(one, back_x, back_y, cos, -sin))
    if apart_m <= 0.01 or apart_m > wing_m:
        return apart_m <= 0.01
    return min(one.corners_m(other, x, y, cos, sin), other.corners_m(one, back_x, back_y, cos, -sin)) < wing_m


def _to_edge(x: float, y: float, dx: float, dy: float) -> float:
    """Return the square of the distance from a point to a segment that begins at the origin."""
    share = max(0.0, min(1.0, (x * dx + y * dy) / (dx * dx + dy * dy)))
    x, y = x - share * dx, y - share * dy
    return x * x + y * y
