"""Points on a plane, in metres, with headings in degrees clockwise from north."""

import math

from taxigui.model import Point
from taxigui.model.network import heading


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
