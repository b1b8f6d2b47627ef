"""A route cut into short cells, and whether aircraft in two cells could be too close to each other."""

import math
from array import array
from typing import Final

from taxigui.planning.core.poses import Hull, Pose, are_too_close

SAMPLES: Final = 10  # poses for each cell, not counting its end, which begins the next
_CELLS_IN_GROUP: Final = 6
# The rule for aircraft in trail is tested on wider angles than its own, since poses are only samples.
_IN_LINE_RAD: Final = 0.49
_ASTERN: Final = 0.25
_STRAIGHT_RAD: Final = 0.02
_IN_HAND_M: Final = 0.4


class Outline:
    """An aircraft's size, and the clearances that it keeps."""

    def __init__(self, length_m: float, span_m: float, wing_m: float, trail_m: float) -> None:
        self.hull = Hull(length_m, span_m)
        self.nose_m = length_m / 2
        self.tip_m = span_m / 2
        self.outer_m: float = self.hull.radius_m
        self.inner_m = self.nose_m * self.tip_m / math.sqrt(self.nose_m**2 + self.tip_m**2)
        self.wing_m = wing_m
        self.trail_m = trail_m

    def reach_m(self, other: "Outline") -> float:
        """Give the distance between two aircraft's middles beyond which they cannot be too close."""
        return max(self.outer_m + other.outer_m + self.wing_m, self.nose_m + other.nose_m + self.trail_m)


class Circle:
    """A bounding circle of an aircraft's middle, widened by what the sampling of poses may miss."""

    def __init__(self, x: float, y: float, radius_m: float) -> None:
        self.x = x
        self.y = y
        self.radius_m = radius_m

    def is_within(self, other: "Circle", reach_m: float) -> bool:
        dx, dy, most_m = other.x - self.x, other.y - self.y, self.radius_m + other.radius_m + reach_m
        return dx * dx + dy * dy < most_m * most_m


class Cell(Circle):
    """A stretch of a route, with x, y and angle at `SAMPLES` + 1 places along it.

    `nodes` are those that a plan's rows put it at while it is here, and `stops` those that it may wait at.
    """

    def __init__(self, outline: Outline, index: int, poses: list[float], is_pushed: bool) -> None:
        self.outline = outline
        self.index = index
        self.is_pushed = is_pushed
        self._packed = array("d", poses)  # a list would take four times the memory
        self.x0 = poses[0]
        self.y0 = poses[1]
        self.dx = poses[-3] - self.x0
        self.dy = poses[-2] - self.y0
        self.angle = (poses[2] + poses[-1]) / 2
        swing, step, bulge = 0.0, 0.0, 0.0
        for k in range(0, 3 * SAMPLES, 3):
            swing = max(swing, abs(poses[k + 2] - self.angle))
            step = max(step, abs(poses[k + 5] - poses[k + 2]))
            bulge = max(bulge, _to_segment(poses[k] - self.x0, poses[k + 1] - self.y0, self.dx, self.dy))
        self.swing_rad = swing
        self.step_rad = step  # the most that it turns from one sample to the next
        self.bulge_m = math.sqrt(bulge)
        self.slack_m = _IN_HAND_M + outline.outer_m * step / 2
        half_m = math.sqrt(self.dx * self.dx + self.dy * self.dy) / 2
        super().__init__(self.x0 + self.dx / 2, self.y0 + self.dy / 2, half_m + self.bulge_m + self.slack_m)
        self.nodes: tuple[int, ...] = ()
        self.stops: tuple[int, ...] = ()
        self.hop = 0
        self.from_m = 0.0
        self.to_m = 0.0

    def poses(self) -> list[float]:
        return self._packed.tolist()


def _pose(x: float, y: float, east: float, north: float) -> Pose:
    pose = Pose(0.0, 0, x, y)
    pose.east, pose.north = east, north
    pose.is_pushed = True  # which leaves out the rule for aircraft in trail
    return pose


class Group(Circle):
    """A bounding circle of some cells in a row, which lets far ones be skipped together."""

    def __init__(self, cells: list[Cell]) -> None:
        super().__init__((cells[0].x + cells[-1].x) / 2, (cells[0].y + cells[-1].y) / 2, 0.0)
        self.cells = cells
        self.last = cells[-1].index
        for cell in cells:
            dx, dy = cell.x - self.x, cell.y - self.y
            self.radius_m = max(self.radius_m, math.sqrt(dx * dx + dy * dy) + cell.radius_m)


def grouped(cells: list[Cell]) -> list[Group]:
    return [Group(cells[k : k + _CELLS_IN_GROUP]) for k in range(0, len(cells), _CELLS_IN_GROUP)]


def conflict(a: Cell, b: Cell) -> bool:
    """Whether an aircraft somewhere in one cell could be too close to one somewhere in the other."""
    one, other = a.outline, b.outline
    bulges_m, slack_m = a.bulge_m + b.bulge_m, a.slack_m + b.slack_m
    apart_m = math.sqrt(_between_chords(a, b))
    if apart_m + bulges_m < one.inner_m + other.inner_m + one.wing_m:
        return True
    turned = abs((a.angle - b.angle + math.pi) % math.tau - math.pi)
    may_trail = turned < _IN_LINE_RAD + a.swing_rad + b.swing_rad and not (a.is_pushed or b.is_pushed)
    trail_m = one.nose_m + other.nose_m + one.trail_m + slack_m if may_trail else 0.0
    beside_m = one.outer_m + other.outer_m + one.wing_m + slack_m
    if apart_m - bulges_m < max(trail_m, beside_m):
        if a.swing_rad + b.swing_rad + min(turned, math.pi - turned) < _STRAIGHT_RAD:
            aside_m = abs((b.y - a.y) * math.cos(a.angle) - (b.x - a.x) * math.sin(a.angle))
            if aside_m < 2.0 and apart_m < trail_m:
                return True
            if aside_m > max(one.tip_m + other.tip_m + one.wing_m + slack_m + 1.0, trail_m * _ASTERN + 1.0):
                return _share_a_stop(a, b)
        if _have_close_poses(a, b, trail_m, beside_m):
            return True
    return _share_a_stop(a, b)


def _share_a_stop(a: Cell, b: Cell) -> bool:
    """Whether one cell has a node at which an aircraft in the other may wait, and so holds."""
    for node in a.stops:
        for passed in b.nodes:
            if node == passed:
                return True
    for node in b.stops:
        for passed in a.nodes:
            if node == passed:
                return True
    return False


def _have_close_poses(a: Cell, b: Cell, trail_m: float, beside_m: float) -> bool:
    one, other = a.outline, b.outline
    wing_m, reach_m = one.wing_m + a.slack_m + b.slack_m, max(trail_m, beside_m)
    ours, theirs = a.poses(), b.poses()
    in_line = math.cos(_IN_LINE_RAD + (a.step_rad + b.step_rad) / 2)
    for i in range(0, len(ours), 3):
        x, y, angle = ours[i], ours[i + 1], ours[i + 2]
        if _to_segment(x - b.x0, y - b.y0, b.dx, b.dy) > (reach_m + b.bulge_m) * (reach_m + b.bulge_m):
            continue
        east, north = math.cos(angle), math.sin(angle)
        for j in range(0, len(theirs), 3):
            dx, dy = theirs[j] - x, theirs[j + 1] - y
            squared = dx * dx + dy * dy
            if squared > reach_m * reach_m * 1.07:
                continue
            its_east, its_north = math.cos(theirs[j + 2]), math.sin(theirs[j + 2])
            if east * its_east + north * its_north > in_line and (
                _is_astern(dx, dy, east, north, trail_m, _ASTERN + a.step_rad)
                or _is_astern(-dx, -dy, its_east, its_north, trail_m, _ASTERN + b.step_rad)
            ):
                return True
            if squared > beside_m * beside_m:
                continue
            apart_m = math.sqrt(squared)
            if apart_m < one.inner_m + other.inner_m + wing_m:
                return True
            towards_m = _extent_m(one, dx * east + dy * north, dy * east - dx * north) + _extent_m(
                other, -dx * its_east - dy * its_north, dx * its_north - dy * its_east
            )
            if towards_m / apart_m + wing_m > apart_m and are_too_close(
                one.hull,
                _pose(x, y, east, north),
                other.hull,
                _pose(x + dx, y + dy, its_east, its_north),
                wing_m,
                0.0,
            ):
                return True
    return False


def _is_astern(dx: float, dy: float, east: float, north: float, trail_m: float, slope: float) -> bool:
    behind_m = -dx * east - dy * north
    return behind_m < trail_m and abs(dy * east - dx * north) < behind_m * slope


def _extent_m(outline: Outline, ahead: float, aside: float) -> float:
    """Bound how far the outline reaches in a direction, times the length of that vector."""
    sideways_m = outline.tip_m * abs(aside)
    return max(sideways_m, outline.nose_m * abs(ahead) + (0.35 * sideways_m if ahead < 0 else 0.0))


def _between_chords(a: Cell, b: Cell) -> float:
    """Give the square of the distance between two cells' chords."""
    x, y = b.x0 - a.x0, b.y0 - a.y0
    cross = a.dx * b.dy - a.dy * b.dx
    if abs(cross) > 1e-9:
        along_a, along_b = (x * b.dy - y * b.dx) / cross, (x * a.dy - y * a.dx) / cross
        if 0.0 <= along_a <= 1.0 and 0.0 <= along_b <= 1.0:
            return 0.0
    return min(
        min(_to_segment(x, y, a.dx, a.dy), _to_segment(x + b.dx, y + b.dy, a.dx, a.dy)),
        min(_to_segment(-x, -y, b.dx, b.dy), _to_segment(a.dx - x, a.dy - y, b.dx, b.dy)),
    )


def _to_segment(x: float, y: float, dx: float, dy: float) -> float:
    """The square of the distance from a point to a segment that begins at the origin."""
    share = max(0.0, min(1.0, (x * dx + y * dy) / (dx * dx + dy * dy + 1e-12)))
    x, y = x - share * dx, y - share * dy
    return x * x + y * y
