"""Finds where two aircraft on straight segments come within a distance of each other.

With s and u the shares of the two segments that are behind them, those places are an ellipse cut by the
unit square. That set is convex, so one aircraft passes all of it before the other or all of it after, and
the wait that this takes is the maximum of a linear function over it.
"""

import math
from typing import Final

NOWHERE: Final = -1e30


class Segment:
    """A straight line that an aircraft moves along. One of no length is an aircraft standing still."""

    def __init__(self, x: float, y: float, to_x: float, to_y: float) -> None:
        self.x = x
        self.y = y
        self.dx = to_x - x
        self.dy = to_y - y


def extreme(a: Segment, b: Segment, distance: float, alpha: float, beta: float) -> tuple[float, float, float]:
    """Maximise alpha·s + beta·u where a(s) and b(u) are within the distance; return that with s and u.

    The maximum is NOWHERE if they never are.
    """
    x, y = a.x - b.x, a.y - b.y
    best, best_s, best_u = NOWHERE, 0.0, 0.0
    for side in range(2):
        edge = float(side)
        u = _farthest(x + edge * a.dx, y + edge * a.dy, -b.dx, -b.dy, distance, beta)
        if u >= 0 and alpha * edge + beta * u > best:
            best, best_s, best_u = alpha * edge + beta * u, edge, u
        s = _farthest(x - edge * b.dx, y - edge * b.dy, a.dx, a.dy, distance, alpha)
        if s >= 0 and alpha * s + beta * edge > best:
            best, best_s, best_u = alpha * s + beta * edge, s, edge
    cross = a.dx * b.dy - a.dy * b.dx
    if abs(cross) > 1e-9:
        # s and u are linear in the offset between the aircraft, which is bounded by a circle.
        towards_x, towards_y = (alpha * b.dy + beta * a.dy) / cross, -(alpha * b.dx + beta * a.dx) / cross
        norm = math.sqrt(towards_x * towards_x + towards_y * towards_y)
        if norm > 0:
            offset_x, offset_y = distance * towards_x / norm - x, distance * towards_y / norm - y
            s, u = (offset_x * b.dy - offset_y * b.dx) / cross, (offset_x * a.dy - offset_y * a.dx) / cross
            if 0 <= s <= 1 and 0 <= u <= 1 and alpha * s + beta * u > best:
                best, best_s, best_u = alpha * s + beta * u, s, u
    return best, best_s, best_u


def lag(first: Segment, first_s: float, second: Segment, second_s: float, distance: float) -> float:
    """Return how long after one aircraft enters its segment another may enter its own, to pass behind it."""
    return extreme(first, second, distance, first_s, -second_s)[0]


def _farthest(x: float, y: float, dx: float, dy: float, distance: float, direction: float) -> float:
    """Return the last share of a segment that is inside a circle, or -1 if none is.

    With a negative direction, return the first.
    """
    square, outside = dx * dx + dy * dy, x * x + y * y - distance * distance
    if square < 1e-12:
        return -1.0 if outside >= 0 else 1.0 if direction > 0 else 0.0
    half = x * dx + y * dy
    discriminant = half * half - square * outside
    if discriminant <= 0:
        return -1.0
    root = math.sqrt(discriminant)
    low, high = (-half - root) / square, (-half + root) / square
    if low >= 1 or high <= 0:
        return -1.0
    return min(high, 1.0) if direction > 0 else max(low, 0.0)
