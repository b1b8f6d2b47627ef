"""Where each aircraft is at any moment, and which way it points."""

import math
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

import numpy as np

from taxigui.checker.stand_use import stand_uses
from taxigui.model import Flight, Movement, Plan, Point, Scenario

_TURN_M = 50.0  # a corner is turned over this distance
_JOIN_M = 40.0  # how far along the runway an aircraft meets or leaves the centreline
_ROLL_MPS = 45.0  # the mean speed of a take-off or landing
_FADE_S = 4.0
_STRAIGHT_PUSH = 0.4  # the share of a pushback before the tail swings round


class Phase(Enum):
    PUSHBACK = "pushing back"
    TAXI = "taxiing"
    WAIT = "waiting"
    TAKEOFF = "taking off"
    LANDING = "landing"
    PARKED = "at the stand"


@dataclass(frozen=True, slots=True)
class Pose:
    """`heading` is in radians, clockwise from north. `opacity` fades an aircraft in and out."""

    flight: Flight
    x: float
    y: float
    heading: float
    phase: Phase
    opacity: float


class Track:
    """One flight's way, with its roll along the runway. While it taxies, it is just where the plan says."""

    def __init__(self, scenario: Scenario, movement: Movement) -> None:
        self.flight = flight = scenario.flight[movement.flight]
        self.movement = movement
        self.start_s, self.end_s = _visible_span(scenario, movement)
        self._roll_s = scenario.rules.occupancy_s(flight)
        self.route = [scenario.network.node[node].point for node in movement.nodes]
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

    def pose(self, time_s: float) -> Pose:
        along, phase = self._progress(time_s)
        stretch = (max(along - _TURN_M / 2, 0), min(along + _TURN_M / 2, self._along[-1]))
        before, after = np.interp(stretch, self._along, self._integral)
        heading = (after - before) / (stretch[1] - stretch[0])
        if along < self._along[1]:
            turned = max(along / self._along[1] - _STRAIGHT_PUSH, 0) / (1 - _STRAIGHT_PUSH)
            heading += self._swing * (1 + math.cos(math.pi * turned)) / 2
        x, y = (float(np.interp(along, self._along, axis)) for axis in (self._x, self._y))
        opacity = min(1, (time_s - self.start_s) / _FADE_S, (self.end_s - time_s) / _FADE_S)
        return Pose(self.flight, x, y, float(heading), phase, opacity)

    def between(self, start_s: float, end_s: float) -> list[Point]:
        """The part of the route that is taxied in this span."""
        times = zip(self.route, self.movement.arrive_s, self.movement.leave_s, strict=True)
        return [point for point, arrive, leave in times if leave >= start_s and arrive <= end_s]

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


class Traffic:
    """A whole plan in motion. A flight's track is made when it is first shown."""

    def __init__(self, scenario: Scenario, plan: Plan) -> None:
        self._scenario, self.plan = scenario, plan
        self._tracks: dict[str, Track] = {}
        self._flights = [scenario.flight[movement.flight] for movement in plan.movements]
        self._shown, self._hidden = np.reshape(
            [_visible_span(scenario, m) for m in plan.movements], (-1, 2)
        ).T
        self._ready = np.array([flight.time if flight.is_departure else math.inf for flight in self._flights])

    @property
    def span(self) -> tuple[float, float]:
        return (float(self._shown.min()), float(self._hidden.max())) if self._flights else (0.0, 0.0)

    def track(self, flight: str) -> Track:
        if flight not in self._tracks:
            self._tracks[flight] = Track(self._scenario, self.plan.movement[flight])
        return self._tracks[flight]

    def poses(self, time_s: float) -> list[Pose]:
        shown = np.flatnonzero((self._shown < time_s) & (time_s < self._hidden))
        return [self.track(self._flights[index].id).pose(time_s) for index in shown]

    def holding(self, time_s: float) -> list[Flight]:
        """The departures that are ready, and held at their stands."""
        return [self._flights[i] for i in np.flatnonzero((self._ready <= time_s) & (time_s < self._shown))]

    def parked(self, time_s: float) -> list[Pose]:
        """The aircraft at their stands, if stands are occupied. A turnaround is shown as its departure."""
        return [pose for start_s, end_s, pose in self._stays if start_s <= time_s < end_s]

    @cached_property
    def _stays(self) -> list[tuple[float, float, Pose]]:
        scenario, stays = self._scenario, []
        for use in stand_uses(scenario, self.plan) if scenario.rules.stand_occupancy else ():
            flight = scenario.flight[use.flights[-1]]
            nodes = self.plan.movement[flight.id].nodes[:: 1 if flight.is_departure else -1]
            stand, lane = (scenario.network.node[node] for node in (nodes[0], nodes[:2][-1]))
            heading = math.atan2(stand.x - lane.x, stand.y - lane.y)
            stays.append((use.start_s, use.end_s, Pose(flight, stand.x, stand.y, heading, Phase.PARKED, 1)))
        return stays

    def first_busy_s(self) -> float:
        """The first moment with most of the peak's aircraft in sight."""
        moments = np.sort(self._shown) + _FADE_S
        counts = np.arange(1, len(moments) + 1) - np.searchsorted(np.sort(self._hidden), moments)
        return float(moments[np.argmax(counts >= 0.75 * counts.max())])


def _visible_span(scenario: Scenario, movement: Movement) -> tuple[float, float]:
    flight = scenario.flight[movement.flight]
    roll_s = max(scenario.rules.occupancy_s(flight), _FADE_S)
    before, after = (_FADE_S, roll_s) if flight.is_departure else (roll_s, _FADE_S)
    return movement.start_s - before, movement.end_s + after


def _roll(node: Point, behind: Point, ahead: Point, seconds: float) -> list[Point]:
    """From a node by the runway: where the centreline is joined, and where the roll towards `ahead` ends."""
    origin, length = np.array(behind), math.dist(behind, ahead)
    direction = (np.array(ahead) - origin) / length
    joined = float((np.array(node) - origin) @ direction) + _JOIN_M
    ended = max(min(joined + _ROLL_MPS * seconds, length), joined + _JOIN_M)
    return [(float(x), float(y)) for x, y in (origin + direction * joined, origin + direction * ended)]
