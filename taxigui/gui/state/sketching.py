"""Motion for a classic plan, which fixes neither the swing of a pushback nor the roll along the runway."""

import math

import numpy as np

from taxigui.gui.state.tracks import FADE_S, AnimatedTrack, DrawnPose, Phase
from taxigui.model import Movement, Point, Scenario

_TURN_M = 50.0  # a corner is turned over this distance
_JOIN_M = 40.0  # how far along the runway an aircraft meets or leaves the centreline
_ROLL_MPS = 45.0  # the mean speed of a take-off or landing
_STRAIGHT_PUSH = 0.4  # the share of a pushback before the tail swings round


class SketchedTrack(AnimatedTrack):
    """One flight's way, with its roll along the runway. While it taxies, it is just where the plan says."""

    def __init__(self, scenario: Scenario, movement: Movement, start_s: float, end_s: float) -> None:
        super().__init__(scenario, movement, start_s, end_s)
        flight = self.flight
        self._roll_s = scenario.rules.occupancy_s(flight)
        threshold, far_end = scenario.network.course(flight.runway)
        if flight.is_departure:
            points, first = [*self.route, *_roll(self.route[-1], threshold, far_end, self._roll_s)], 0
        else:
            points, first = (
                [*reversed(_roll(self.route[0], far_end, threshold, self._roll_s)), *self.route],
                2,
            )
        self._x, self._y = np.array(points, dtype=float).T
        dx, dy = np.diff(self._x), np.diff(self._y)
        lengths = np.maximum(np.hypot(dx, dy), 1e-6)
        self._along = np.concatenate([[0], np.cumsum(lengths)])
        self._times = np.column_stack([movement.arrive_s, movement.leave_s]).ravel()
        self._reached = np.repeat(self._along[first : first + len(self.route)], 2)

        headings = np.unwrap(np.arctan2(dx, dy))
        self._swing = 0.0
        if flight.is_departure:
            self._swing = math.remainder(headings[0] + math.pi - headings[1], math.tau)
            headings[0] = headings[1]
        # The running integral of the heading gives its mean over any stretch, which rounds the corners.
        self._integral = np.concatenate([[0], np.cumsum(headings * lengths)])

    def pose(self, time_s: float) -> DrawnPose:
        along, phase = self._progress(time_s)
        stretch = (max(along - _TURN_M / 2, 0), min(along + _TURN_M / 2, self._along[-1]))
        before, after = np.interp(stretch, self._along, self._integral)
        heading = (after - before) / (stretch[1] - stretch[0])
        if along < self._along[1]:
            turned = max(along / self._along[1] - _STRAIGHT_PUSH, 0) / (1 - _STRAIGHT_PUSH)
            heading += self._swing * (1 + math.cos(math.pi * turned)) / 2
        x, y = (float(np.interp(along, self._along, axis)) for axis in (self._x, self._y))
        opacity = min(1, (time_s - self.start_s) / FADE_S, (self.end_s - time_s) / FADE_S)
        return DrawnPose(self.flight, x, y, float(heading), phase, opacity, self.aircraft, False)

    def _progress(self, time_s: float) -> tuple[float, Phase]:
        first, last = self._reached[0], self._reached[-1]
        before, after = self.movement.start_s - time_s, time_s - self.movement.end_s
        if self.flight.is_departure and after > 0:
            return last + (self._along[-1] - last) * self._rolled(after), Phase.TAKEOFF
        if not self.flight.is_departure and before > 0:
            return first * (1 - self._rolled(before)), Phase.LANDING
        along = float(np.interp(time_s, self._times, self._reached))
        if before > 0 or after >= 0:
            return along, Phase.TAXI if self.flight.is_departure and after == 0 else Phase.PARKED
        if np.searchsorted(self._times, time_s, side="right") % 2:
            return along, Phase.WAIT
        return along, Phase.PUSHBACK if self.flight.is_departure and along < self._along[1] else Phase.TAXI

    def _rolled(self, from_taxi_s: float) -> float:
        """The share of the roll that lies this many seconds from its slow end."""
        share = min(from_taxi_s / self._roll_s, 1) if self._roll_s else 0
        return 0.15 * share + 0.85 * share**2


def _roll(node: Point, behind: Point, ahead: Point, seconds: float) -> list[Point]:
    """Return where a roll towards `ahead` joins the centreline from this node, and where it ends."""
    origin, length = np.array(behind), math.dist(behind, ahead)
    direction = (np.array(ahead) - origin) / length
    joined = float((np.array(node) - origin) @ direction) + _JOIN_M
    ended = max(min(joined + _ROLL_MPS * seconds, length), joined + _JOIN_M)
    return [(float(x), float(y)) for x, y in (origin + direction * joined, origin + direction * ended)]
