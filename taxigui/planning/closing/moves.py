"""A track that may be moved by whole seconds, and the moves at which two such would break a rule.

Rule 6 is tested at whole seconds, so after such a move the samples of the motion are the same ones.
"""

from itertools import pairwise

import numpy as np
import shapely

from taxigui.motion.kinetics import trajectory_of
from taxigui.motion.trajectory import PUSHBACK
from taxigui.planning.bounds.nearness import pairs_within
from taxigui.planning.core.track import Track
from taxigui.planning.problem import Problem

Span = tuple[float, float]  # an open interval of the other's move less the one's

_OUTLINE = np.array([[0.5, 0, -0.5, -0.5, 0], [0, 0.5, 0.17, -0.17, -0.5]])  # in lengths and in spans
_IN_LINE = np.radians(20.05)
_ROUNDING_S = 0.002


class Mover:
    def __init__(self, problem: Problem, track: Track) -> None:
        self.track, self._rules = track, problem.scenario.rules
        (movement,) = problem.plan([track]).movements
        self.motion = motion = trajectory_of(problem.scenario, movement)
        aircraft, nodes = motion.course.aircraft, movement.nodes
        self._length_m, self._width_m = aircraft.length_m, min(aircraft.length_m, aircraft.wingspan_m)
        self._corners = aircraft.length_m * _OUTLINE[0] + 1j * aircraft.wingspan_m * _OUTLINE[1]
        self._radius_m, realism = np.abs(self._corners).max(), self._rules.realistic
        self.reach_m = 2 * self._radius_m + max(realism.wing_clearance_m, 1.1 * realism.trail_gap_m) + 1
        # While it stands, one pose serves for many seconds.
        axes, is_pushed = np.exp(1j * np.radians(90 - motion.headings_deg)), motion.phases == PUSHBACK
        changes = np.abs(np.diff(motion.points)) + np.abs(np.diff(axes)) + np.diff(is_pushed)
        poses = np.flatnonzero(np.append(True, changes > 1e-7))
        self._points, self._axes, self._is_pushed = motion.points[poses], axes[poses], is_pushed[poses]
        self._since = motion.times_s[poses]
        self._until = np.append(self._since[1:] - 1, motion.times_s[-1])
        self._stays = dict(zip(nodes, zip(movement.arrive_s, movement.leave_s, strict=True), strict=True))
        self._steps = dict.fromkeys(pairwise(nodes))
        self._uses = [
            (use.resource, track.times[use.first] - use.before_s, track.times[use.last] + use.after_s)
            for use in track.runway_uses(problem.layout)
        ]

    def ruled_out(self, other: "Mover") -> list[Span]:
        """By all rules but 6. Those of the runways keep their margins."""
        apart_s, own, theirs = self._rules.separation_s, self._stays, other._stays
        spans = [
            (begin - b.gap_s[a.index] - other_end, end + a.gap_s[b.index] - other_begin)
            for a, begin, end in self._uses
            for b, other_begin, other_end in other._uses
            if b.index in a.gap_s
        ]
        for node in own.keys() & theirs.keys():
            spans.append((own[node][0] - apart_s - theirs[node][1], own[node][1] + apart_s - theirs[node][0]))
        for a, b in self._steps if len(own.keys() & theirs.keys()) > 1 else ():
            if (b, a) in other._steps:
                spans.append((own[a][1] - theirs[a][0], own[b][0] - theirs[b][1]))
            elif (a, b) in other._steps:
                lags = own[a][1] - theirs[a][1], own[b][0] - theirs[b][0]
                spans.append((min(lags), max(lags)))
        return _joined([(low + _ROUNDING_S, high - _ROUNDING_S) for low, high in spans])

    def too_close(self, other: "Mover") -> list[Span]:
        """By rule 6."""
        wing_m, reach_m = self._rules.realistic.wing_clearance_m, (self.reach_m + other.reach_m) / 2
        rows, columns = pairs_within(self._points, other._points, reach_m)
        if not len(rows):
            return []
        apart_m = np.abs(self._points[rows] - other._points[columns])
        first = (self._since[rows] - other._until[columns]).astype(int)
        last = (self._until[rows] - other._since[columns]).astype(int)
        origin, count = first.min(), last.max() - first.min() + 2
        first, last = first - origin, last - origin
        broken = apart_m < wing_m + (self._width_m + other._width_m) / 3
        broken |= self._leads(rows, other, columns) | other._leads(columns, self, rows)
        # Outlines are slow to measure, so only those that could rule out another move are.
        open_before = np.append(0, np.cumsum(~_covered(first[broken], last[broken], count)))
        unsure = (open_before[last + 1] > open_before[first]) & ~broken
        unsure &= apart_m < self._radius_m + other._radius_m + wing_m
        gaps = shapely.distance(self._outlines(rows[unsure]), other._outlines(columns[unsure]))
        broken[unsure] = gaps <= wing_m
        edges = np.flatnonzero(np.diff(_covered(first[broken], last[broken], count), prepend=False))
        return [(low - 1.0, float(high)) for low, high in (edges + origin).reshape(-1, 2).tolist()]

    def comes_near(self, other: "Mover", lag: int) -> bool:
        """Whether rule 6 could matter if the other is moved by so much more."""
        ahead = int(self.motion.times_s[0] - other.motion.times_s[0]) - lag
        own, theirs = self.motion.points[max(0, -ahead) :], other.motion.points[max(0, ahead) :]
        count = min(len(own), len(theirs))
        return count > 0 and np.abs(own[:count] - theirs[:count]).min() < (self.reach_m + other.reach_m) / 2

    def _leads(self, rows: np.ndarray, follower: "Mover", poses: np.ndarray) -> np.ndarray:
        """Whether the follower is in line behind it, with too short a gap."""
        axes = self._axes[rows]
        behind = (self._points[rows] - follower._points[poses]) / axes
        gaps = behind.real - (self._length_m + follower._length_m) / 2
        is_in_line = np.abs(np.angle(follower._axes[poses] / axes)) < _IN_LINE
        is_in_line &= np.abs(np.angle(behind)) < _IN_LINE / 2
        is_taxiing = ~self._is_pushed[rows] & ~follower._is_pushed[poses]
        return np.asarray(is_in_line & is_taxiing & (gaps < self._rules.realistic.trail_gap_m))

    def _outlines(self, poses: np.ndarray) -> np.ndarray:
        corners = self._points[poses, None] + self._axes[poses, None] * self._corners
        return np.asarray(shapely.polygons(np.stack([corners.real, corners.imag], axis=-1)))


def _covered(first: np.ndarray, last: np.ndarray, count: int) -> np.ndarray:
    return np.cumsum(np.bincount(first, minlength=count) - np.bincount(last + 1, minlength=count)) > 0


def _joined(spans: list[Span]) -> list[Span]:
    joined: list[Span] = []
    for low, high in sorted(spans):
        if joined and low < joined[-1][1]:
            joined[-1] = joined[-1][0], max(high, joined[-1][1])
        elif low < high:
            joined.append((low, high))
    return joined
