"""Checks the clearance between aircraft (rule 6) at each whole second.

Wing tips must stay clear, a gap must be kept in trail, and nobody may be on a runway ahead of a roll.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import shapely

from taxigui.checker.realistic.motion_rules import node_near
from taxigui.checker.violation import Violation
from taxigui.model import Plan, Rules, Scenario
from taxigui.motion.kinetics import trajectories
from taxigui.motion.trajectory import LANDING, PUSHBACK, TAKEOFF, Trajectory

# Nose, wing tip, the tailplane's tips and the other wing tip, as shares of the length and the span.
_AHEAD = np.array([0.5, 0, -0.5, -0.5, 0])
_ASIDE = np.array([0, 0.5, 0.17, -0.17, -0.5])
_IN_LINE_DEG = 20.0
_RUNWAY_HALF_WIDTH_M = 40.0
_TOLERANCE_M = 0.05
_APART_M = 500.0  # between one second's samples and the next's, in sorting them
_FLIGHTS_AT_ONCE = 200  # the samples of a whole day would take a hundred MB


def outlines(points: np.ndarray, axes: np.ndarray, lengths_m: np.ndarray, spans_m: np.ndarray) -> np.ndarray:
    """Return a polygon for each aircraft, from its middle and the unit vector to its nose."""
    corners = points[:, None] + axes[:, None] * (lengths_m[:, None] * _AHEAD + 1j * spans_m[:, None] * _ASIDE)
    return np.asarray(shapely.polygons(np.stack([corners.real, corners.imag], axis=-1)))


def radii_m(lengths_m: np.ndarray | float, spans_m: np.ndarray | float) -> np.ndarray:
    """Return how far each outline reaches from its middle."""
    return np.asarray(np.maximum(spans_m / 2, np.hypot(lengths_m / 2, _ASIDE[2] * spans_m)))


class _Samples:
    """The position of every aircraft at every second, sorted by time and then from west to east."""

    def __init__(self, motions: list[Trajectory]) -> None:
        counts = [len(motion.times_s) for motion in motions]
        times = np.concatenate([motion.times_s for motion in motions])
        points = np.concatenate([motion.points for motion in motions])
        east = points.real - points.real.min()
        keys = (times - times.min()) * (east.max() + _APART_M) + east
        self.order = order = np.argsort(keys, kind="stable")  # which merges the flights, each in order
        self.motions, self.firsts = motions, np.cumsum([0, *counts])
        self.keys, self.times, self.points = keys[order], times[order], points[order]
        self.owners = np.repeat(np.arange(len(motions)), counts)[order]
        self.headings = np.concatenate([motion.headings_deg for motion in motions])
        self.phases = np.concatenate([motion.phases for motion in motions])[order]
        self.lengths = np.array([motion.course.aircraft.length_m for motion in motions])
        self.spans = np.array([motion.course.aircraft.wingspan_m for motion in motions])
        self.radii = radii_m(self.lengths, self.spans)

    def axes(self, rows: np.ndarray) -> np.ndarray:
        return np.asarray(np.exp(1j * np.radians(90 - self.headings[self.order[rows]])))

    def outlines(self, rows: np.ndarray) -> np.ndarray:
        owners = self.owners[rows]
        return outlines(self.points[rows], self.axes(rows), self.lengths[owners], self.spans[owners])

    def near(self, extra_m: float) -> tuple[np.ndarray, np.ndarray]:
        """Return the pairs of rows whose aircraft may be within this distance of each other."""
        first, found = np.arange(len(self.times)), [np.zeros((2, 0), int)]
        for apart in range(1, len(self.motions)):
            first = first[: first.searchsorted(len(self.times) - apart)]
            first = first[self.keys[first + apart] - self.keys[first] < 2 * self.radii.max() + extra_m]
            if not len(first):
                break
            found.append(np.array(self.within(first, first + apart, extra_m)))
        a, b = np.concatenate(found, axis=1)
        return a, b

    def within(self, a: np.ndarray, b: np.ndarray, extra_m: float) -> tuple[np.ndarray, np.ndarray]:
        reach = self.radii[self.owners[a]] + self.radii[self.owners[b]] + extra_m
        is_close = (np.abs(self.points[a] - self.points[b]) < reach) & (self.times[a] == self.times[b])
        return a[is_close], b[is_close]

    def worst(
        self, rule: int, a: np.ndarray, b: np.ndarray, gaps: np.ndarray, cause: str
    ) -> Iterator[Violation]:
        """Yield one violation for each two flights, where their gap is least."""
        seen = set()
        for k in np.argsort(gaps, kind="stable"):
            owners = int(self.owners[a[k]]), int(self.owners[b[k]])
            if frozenset(owners) not in seen:
                seen.add(frozenset(owners))
                names = tuple(self.motions[owner].flight for owner in owners)
                one, other = (
                    node_near(self.motions[owner], self.order[row] - self.firsts[owner])
                    for owner, row in zip(owners, (a[k], b[k]), strict=True)
                )
                words = cause.format(gap=gaps[k], a=names[0], b=names[1])
                yield Violation(rule, names, f"nodes {one} and {other}", float(self.times[a[k]]), words)


def clearance(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    """Test the flights in batches by their starts, each batch with the earlier ones still under way."""
    if len(plan.movements) < 2:
        return
    motions = sorted(trajectories(scenario, plan), key=lambda motion: motion.times_s[0])
    tested: list[Trajectory] = []
    for first in range(0, len(motions), _FLIGHTS_AT_ONCE):
        batch = motions[first : first + _FLIGHTS_AT_ONCE]
        tested = [motion for motion in tested if motion.times_s[-1] >= batch[0].times_s[0]] + batch
        names = {motion.flight for motion in batch}
        found = _too_close(_Samples(tested), scenario.rules)
        yield from (violation for violation in found if not names.isdisjoint(violation.flights))


def _too_close(samples: _Samples, rules: Rules) -> Iterator[Violation]:
    realism = rules.realistic
    near = samples.near(max(realism.wing_clearance_m, realism.trail_gap_m))
    a, b = samples.within(*near, realism.wing_clearance_m)
    gaps = shapely.distance(samples.outlines(a), samples.outlines(b))
    short = (gaps < realism.wing_clearance_m - _TOLERANCE_M) | (gaps == 0)
    cause = f"they are {{gap:.1f}} m clear of each other; {realism.wing_clearance_m:g} m is needed"
    yield from samples.worst(6, a[short], b[short], gaps[short], cause)
    yield from _in_trail(samples, *near, realism.trail_gap_m)
    yield from _ahead_of_rolls(samples)


def _in_trail(samples: _Samples, one: np.ndarray, other: np.ndarray, needed_m: float) -> Iterator[Violation]:
    follower, leader = np.append(one, other), np.append(other, one)
    axes, owners = samples.axes(leader), (samples.owners[leader], samples.owners[follower])
    behind = (samples.points[leader] - samples.points[follower]) / axes
    is_aligned = np.degrees(np.abs(np.angle(samples.axes(follower) / axes))) < _IN_LINE_DEG
    gaps = behind.real - (samples.lengths[owners[0]] + samples.lengths[owners[1]]) / 2
    in_line = is_aligned & (np.degrees(np.abs(np.angle(behind))) < _IN_LINE_DEG / 2)
    is_taxiing = (samples.phases[leader] != PUSHBACK) & (samples.phases[follower] != PUSHBACK)
    short = in_line & is_taxiing & (gaps < needed_m - _TOLERANCE_M)
    cause = f"{{b}} is {{gap:.1f}} m behind the tail of {{a}}; {needed_m:g} m is needed"
    return samples.worst(6, leader[short], follower[short], gaps[short], cause)


def _ahead_of_rolls(samples: _Samples) -> Iterator[Violation]:
    is_rolling = (samples.phases == TAKEOFF) | (samples.phases == LANDING)
    ends = defaultdict(list)
    for owner in np.flatnonzero(np.bincount(samples.owners[is_rolling])):
        ends[samples.motions[owner].course.strip].append(owner)
    east, north = samples.points.real.copy(), samples.points.imag.copy()
    for strip, owners in ends.items():
        way, start = strip.direction, strip.start
        aside = north * way.real - east * way.imag - (start / way).imag
        on_line = np.flatnonzero(np.abs(aside) < _RUNWAY_HALF_WIDTH_M)
        rolling = np.flatnonzero(is_rolling)
        rolling = rolling[np.isin(samples.owners[rolling], owners)]
        first, last = (
            samples.times[on_line].searchsorted(samples.times[rolling], s) for s in ("left", "right")
        )
        counts = last - first
        roller = np.repeat(rolling, counts)
        other = on_line[np.arange(len(roller)) + np.repeat(first - np.cumsum(counts) + counts, counts)]
        own, theirs = (((samples.points[rows] - start) / way).real for rows in (roller, other))
        ahead = (theirs > own) & (theirs <= strip.length_m)
        cause = "{a} is on the runway {gap:.0f} m ahead of the roll of {b}"
        yield from samples.worst(9, other[ahead], roller[ahead], (theirs - own)[ahead], cause)
