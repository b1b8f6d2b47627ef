"""One aircraft on one route, whatever its times: its paths, and its nominal progress along them."""

import math
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from taxigui.model import ARRIVAL, DEPARTURE, Movement
from taxigui.model.aircraft import AircraftType
from taxigui.motion.ground import Gait
from taxigui.motion.paths import Floats, Path
from taxigui.motion.pushback import SWING_M, swing
from taxigui.motion.rolls import Roll
from taxigui.motion.runways import Access, Runways
from taxigui.motion.sizes import size_of
from taxigui.motion.strips import Strip

# The time lost in a turn is spread over this distance from the corner, so that the aircraft keeps rolling.
_TURNING_M = 10.0
_RAPID_MPS = 12.0
_USUAL = Gait()
# A link, the seconds into it, the metres along the straight links, and whether any wait at its end is over.
Knot = tuple[int, float, float, bool]


class Run(NamedTuple):
    """A stretch of the route that is in a runway's way, between two of its nodes."""

    runway: str
    first: int
    last: int


class Course:
    """`least_s` is for each link. The first and last include the way off or onto the runway."""

    def __init__(
        self,
        runways: Runways,
        aircraft: AircraftType,
        kind: str,
        end: str,
        gait: Gait,
        nodes: tuple[str, ...],
    ) -> None:
        self.ground = ground = runways.ground
        self.aircraft, self.gait, self.nodes, self.steps = aircraft, gait, nodes, list(pairwise(nodes))
        self.departs, self.lands = kind == DEPARTURE, kind == ARRIVAL
        self._strips, self._end, self._size = runways.strip, end, size_of(aircraft)
        self.corners_s = [0.0, *(ground.turn_s(*nodes[k : k + 3]) for k in range(len(nodes) - 2))]
        self._gait_s = [ground.gait_s(*step, gait) if gait != _USUAL else 0.0 for step in self.steps]
        self.least_s = [
            ground.link_s(*step) + turn_s + gait_s
            for step, turn_s, gait_s in zip(self.steps, self.corners_s, self._gait_s, strict=True)
        ]
        self.access, self.roll = Access((), (), 0.0), Roll(0.0, 1.0, 1.0)  # a tow has neither
        if self.departs:
            self.access, self.roll = runways.line_up(end, self.steps[-1]), runways.take_off(end, aircraft)
        elif self.lands:
            self.access = runways.turn_off(end, self.steps[0])
            self.roll = runways.landing(end, self.steps[0], aircraft)
        self.least_s[-1 if self.departs else 0] += self.access.seconds
        self.pushed = 0  # how many links
        while not self.lands and self.pushed < len(self.steps) and self.steps[self.pushed] in ground.pushes:
            self.pushed += 1

    @property
    def strip(self) -> Strip:
        """A tow has none."""
        return self._strips[self._end]

    @cached_property
    def runs(self) -> list[Run]:
        areas = [self.ground.guarded.get(step, ()) for step in self.steps]
        runs = []
        for runway in dict.fromkeys(runway for area in areas for runway in area):
            for is_inside, links in groupby(range(len(areas)), lambda k: runway in areas[k]):  # noqa: B023
                if is_inside:
                    inside = list(links)
                    runs.append(Run(runway, inside[0], inside[-1] + 1))
        return runs

    @cached_property
    def push_path(self) -> Path:
        return Path([*self._points[: self.pushed + 1], self._released_at])

    @cached_property
    def path(self) -> Path:
        """Under its own power, up to the take-off roll or from touchdown."""
        if self.pushed:
            return Path([self._released_at, *self._points[self.pushed :]])
        if not self.lands:
            return Path(self._points)
        touchdown = self.access.points[0] - self.roll.distance_m * self.strip.direction
        points = [touchdown, *self.access.points, *self._points[1:]]
        return Path(points, wide=1 if self.roll.to_mps > _RAPID_MPS else None)

    @cached_property
    def nodes_m(self) -> Floats:
        """Each node's place on the path. Those that it is pushed past are at the path's start."""
        return self.path.measure(self._straight_m)

    def push_ends_s(self, movement: Movement) -> float:
        last = self.pushed - 1
        stretch = (movement.arrive_s[last + 1] - movement.leave_s[last]) / self.least_s[last]
        return movement.leave_s[last] + stretch * self.ground.pushes[self.steps[last]].seconds

    def progress(self, movement: Movement) -> tuple[Floats, Floats]:
        """Times from the movement's start, and its nominal place on the path at each."""
        links, shares, along_m, has_waited = self._knots
        arrive, leave = (
            np.array(times) - movement.start_s for times in (movement.arrive_s, movement.leave_s)
        )
        waits = (leave - arrive)[links + 1] * has_waited
        return np.maximum.accumulate(
            leave[links] + shares * (arrive[links + 1] - leave[links]) + waits
        ), along_m

    @cached_property
    def _points(self) -> list[complex]:
        points = [self.ground.point[node] for node in self.nodes]
        return [*points, *self.access.points[1:]] if self.departs else points

    @cached_property
    def _released_at(self) -> complex:
        return swing(*self._points[self.pushed - 1 : self.pushed + 2])

    @cached_property
    def _straight_m(self) -> Floats:
        if self.pushed:
            return np.concatenate([np.zeros(self.pushed), self.path.points_m[1:]])[: len(self.nodes)]
        first = len(self.access.points) if self.lands else 0
        return self.path.points_m[first : first + len(self.nodes)]

    @cached_property
    def _knots(self) -> tuple[np.ndarray, Floats, Floats, Floats]:
        knots = [
            knot for link in range(max(0, self.pushed - 1), len(self.steps)) for knot in self._link(link)
        ]
        links, seconds, straight_m, has_waited = np.array(knots).T
        links = links.astype(int)
        return links, seconds / np.array(self.least_s)[links], self.path.measure(straight_m), has_waited

    def _last_clear_m(self, link: int) -> float:
        """The farthest that it can stand with its nose behind the next hold line, corners allowed for."""
        return next((straight_m for first, straight_m in self._hold_lines if first > link), math.inf)

    @cached_property
    def _hold_lines(self) -> list[tuple[int, float]]:
        nose_m = self.aircraft.length_m / 2 + 1
        return sorted(
            (run.first, self.path.straight_m(self.nodes_m[run.first] - nose_m)) for run in self.runs
        )

    def _link(self, link: int) -> list[Knot]:
        ground, step, places = self.ground, self.steps[link], self.path.points_m
        start_m, end_m = self._straight_m[link : link + 2].tolist()
        knots, time, corner_s = [], 0.0, self.corners_s[link]
        if link < self.pushed:
            drive_s, short_m = ground.off_link_s(SWING_M), end_m
            time = ground.link_s(*step) + self._gait_s[link] - drive_s
        else:
            drive_s = ground.drive_s(*step) + self._gait_s[link]
            short_m = ground.short_by_m(*step, self._size)
            short_m = max(short_m, end_m - self._last_clear_m(link))
            if link == 0 and not self.lands:
                time = ground.window_s / 2
            elif link == 0:
                *before, (corner_s, _) = self.access.legs
                for place, leg in enumerate(before, 1):
                    knots += _leg(link, time, places[place], places[place + 1], *leg)
                    time += sum(leg)
        knots += _leg(link, time, start_m, end_m, corner_s, drive_s, short_m)
        if self.departs and link == len(self.steps) - 1:
            time += corner_s + drive_s
            for place, leg in enumerate(self.access.legs[:-1], len(places) - len(self.access.points)):
                knots += _leg(link, time, places[place], places[place + 1], *leg)
                time += sum(leg)
        return knots


def _leg(
    link: int,
    time: float,
    start_m: float,
    end_m: float,
    corner_s: float,
    drive_s: float,
    short_m: float = 0.0,
) -> list[Knot]:
    rest_m = max(start_m, end_m - short_m)
    turned_m = min(start_m + _TURNING_M, rest_m)
    pace = drive_s / max(end_m - start_m, 1e-9)
    rest_s = time + corner_s + pace * (rest_m - start_m)
    return [
        (link, time, start_m, False),
        (link, time + corner_s + pace * (turned_m - start_m), turned_m, False),
        (link, rest_s, rest_m, False),
        (link, rest_s, rest_m, True),
        (link, time + corner_s + drive_s, end_m, True),
    ]
