"""Traces a realistic flight's smoothed motion and its aircraft's outline, for the cluster bound.

The motion is a moving average of the nominal progress. So a flight whose nominal delay lies between two
values is, at each instant, between the places of its unimpeded motion at those two delays.
"""

import math

import numpy as np

from taxigui.model import Flight, Movement, Scenario
from taxigui.motion.kinetics import course_of
from taxigui.motion.paths import Floats
from taxigui.motion.trajectory import ENGINE_START, LANDING, PUSHBACK, TAKEOFF, trajectory
from taxigui.planning.bounds.traces import SampledMotion, Times
from taxigui.planning.core.corridors import Corridor

# Rounding a corner bends the path up to this far from it. What is left is kept in hand.
_SHAPED_M, _IN_HAND_M = 75.0, 0.5
_IN_LINE = math.radians(19.5)
_TAILPLANE = 0.17  # of the span, to each side


class OutlineTrace(SampledMotion):
    def __init__(self, scenario: Scenario, corridor: Corridor, flight: Flight) -> None:
        self._flight, self._realism = flight, scenario.rules.realistic
        super().__init__(scenario, corridor)
        self.reach_m = max(self._length_m + self._realism.trail_gap_m, 2 * np.abs(self._spots).max())
        self.reach_m += self._realism.wing_clearance_m
        # The rows of a landing begin after its roll, and those of a take-off end after it has lined up.
        for arc, (extra_s, _) in self.routes.finishes(flight).items():
            if extra_s:
                self.nodes.pop(self.routes.arcs[arc].target, None)
        if flight.is_arrival:
            self.nodes.pop(self.route[0], None)

    def too_close(self, other: SampledMotion, level: float) -> tuple[np.ndarray, np.ndarray]:
        """Return the pairs of samples at which the two outlines break the wing clearance or the trail gap.

        The checker looks only at whole seconds, so each pair must stay too close for a second either way.
        """
        assert isinstance(other, OutlineTrace)
        rows, columns = self._within(other, level, (self.reach_m + other.reach_m) / 2)
        offsets = other.points[columns] - self.points[rows]
        own = self._axes[rows, None] * self._spots
        theirs = offsets[:, None] + other._axes[columns, None] * other._spots
        gaps = np.abs(own[:, :, None] - theirs[:, None]) - self._radii[:, None] - other._radii
        sway_m = self._sway_m[rows] + other._sway_m[columns]
        broken = gaps.min(axis=(1, 2)) + sway_m < self._realism.wing_clearance_m
        broken |= self._trails(rows, other, columns) | other._trails(columns, self, rows)
        return rows[broken], columns[broken]

    def _trails(self, rows: np.ndarray, leader: "OutlineTrace", ahead: np.ndarray) -> np.ndarray:
        """Return, for each pair of samples, whether this aircraft is in line too close behind the leader."""
        behind = (leader.points[ahead] - self.points[rows]) / leader._axes[ahead]
        askew = np.abs(np.angle(self._axes[rows] / leader._axes[ahead]))
        askew += self._turns[rows] + leader._turns[ahead]
        aside_m = np.abs(behind.imag) + self._steps_m[rows] * askew + _IN_HAND_M
        steps_m = self._steps_m[rows] + leader._steps_m[ahead] + _IN_HAND_M
        gaps = behind.real + steps_m - (self._length_m + leader._length_m) / 2
        is_in_line = np.arctan2(aside_m, behind.real - steps_m) + leader._turns[ahead] < _IN_LINE / 2
        is_taxiing = self._is_taxiing[rows] & leader._is_taxiing[ahead]
        return np.asarray(is_in_line & is_taxiing & (askew < _IN_LINE) & (gaps < self._realism.trail_gap_m))

    def _samples(self, scenario: Scenario) -> tuple[Floats, np.ndarray, Floats]:
        flight, detours = self._flight, self.arc_detours
        course = course_of(scenario, Movement(flight.id, "", "", self.route, *[(0.0,) * len(self.route)] * 2))
        rows = tuple(np.cumsum([course.roll.seconds * course.lands, *course.least_s]).tolist())
        motion = trajectory(course, Movement(flight.id, "", "", self.route, rows, rows))
        self._shape(course.aircraft.length_m, course.aircraft.wingspan_m)
        axes = np.exp(1j * np.radians(90 - motion.headings_deg))
        steps_m = _either_side(np.abs(np.diff(motion.points)))
        turns = _either_side(np.abs(np.angle(axes[1:] / axes[:-1])))
        is_pushed = motion.phases == PUSHBACK
        is_taxiing = ~is_pushed & ~np.roll(is_pushed, 1)
        # Of a long stop, its ends are enough.
        is_still = (steps_m == 0) & is_taxiing
        kept = ~(is_still & np.roll(is_still, 1) & np.roll(is_still, -1))
        kept &= (motion.phases != TAKEOFF) & (motion.phases != LANDING)
        times, along_m = motion.times_s[kept], motion.along_m[kept]
        self._axes, self._is_taxiing = axes[kept].astype(np.complex64), is_taxiing[kept]
        self._steps_m, self._turns = steps_m[kept], turns[kept]
        self._sway_m = self._steps_m + self._turns * np.abs(self._spots).max() + _IN_HAND_M
        # A sample depends on the arcs that its average takes in, and on those that shape the path there.
        ends_s, ends_m, half_s = np.array(rows[1:-1]), course.nodes_m[1:-1], course.ground.window_s / 2 + 1
        self._first = np.minimum(
            np.searchsorted(ends_s, times - half_s), np.searchsorted(ends_m, along_m - _SHAPED_M)
        )
        self._last = np.maximum(
            np.searchsorted(ends_s, times + half_s), np.searchsorted(ends_m, along_m + _SHAPED_M)
        )
        has_not_left = (motion.phases[kept] <= ENGINE_START) & (along_m <= along_m[0] + 0.01)
        self._last[has_not_left] = min(course.pushed, len(detours) - 1)
        return times, motion.points[kept], self._least_over_arcs(detours)

    def _shape(self, length_m: float, span_m: float) -> None:
        """Approximate the outline from inside by discs at the middle, tail, nose and wing tips."""
        tail_m = min(_TAILPLANE * span_m, length_m / 4)
        middle_m = length_m * span_m / 2 / math.hypot(length_m, span_m)
        middle_m = min(middle_m, span_m / 2 * math.cos(math.atan2((1 - 2 * _TAILPLANE) * span_m, length_m)))
        spots = [0, tail_m - length_m / 2, length_m / 2, 0.5j * span_m, -0.5j * span_m]
        self._length_m, self._spots = length_m, np.array(spots, np.complex64)
        self._radii = np.array([middle_m, tail_m, 0, 0, 0], np.float32)

    def _least_over_arcs(self, values: Floats) -> Floats:
        """Return, for each sample, the least of the values of the arcs that it depends on."""
        spans = np.column_stack([self._first, self._last + 1]).ravel()
        return np.minimum.reduceat(np.append(values, 0), spans)[::2]

    def _times(self, level: float) -> Times:
        """Return the earliest and latest times at each sample and node, for an excess below `level`.

        A route with other charges may be quicker, or slower by more than its excess.
        """
        corridor, reach = self.corridor, self.corridor.reach(level)
        soonest, latest = np.zeros((2, len(self.route)))
        soonest_by, latest_by = reach.soonest(), reach.latest()
        for rank, (arc, detour) in enumerate(zip(corridor.arcs, corridor.detours, strict=True), 1):
            # By another arc it may reach the node at another time, and make up for it in the turn.
            ways_in = [arc] if detour >= reach.limit else self.routes.entering[self.route[rank]]
            soonest[rank] = min(soonest_by.get(way, math.inf) for way in ways_in)
            latest[rank] = max(latest_by.get(way, -math.inf) for way in ways_in)
        early, late = soonest - self.nodes_s, self.nodes_s - latest
        return Times(
            reach.limit,
            self.samples_s + self._least_over_arcs(np.minimum(early[:-1], early[1:])),
            self.samples_s - self._least_over_arcs(np.minimum(late[:-1], late[1:])),
            soonest.tolist(),
            latest.tolist(),
        )


def _either_side(changes: Floats) -> Floats:
    return np.asarray(np.maximum(np.append(0, changes), np.append(changes, 0)))
