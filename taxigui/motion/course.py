"""Describes one aircraft on one route, whatever its times: its paths, and its nominal progress on them."""

from functools import cached_property
from itertools import islice, pairwise, repeat
from operator import add
from typing import NamedTuple
from weakref import WeakValueDictionary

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
# A link, the seconds into it, where the leg begins and ends along the straight links, the time lost at its
# corner, the time to drive it, and how far short of its end any wait is.
_Leg = tuple[int, float, float, float, float, float, float]
# A leg has five knots: its start, the end of its turn, a wait's start and end, and its own end.
_HAS_WAITED = np.array([0, 0, 0, 1, 1])
_paths: WeakValueDictionary[object, Path] = WeakValueDictionary()


class ProtectedStretch(NamedTuple):
    """A stretch of the route that is in a runway's way, between two of its nodes."""

    runway: str
    first: int
    last: int


class Course:
    """One aircraft's way along one route, with the geometry and the least times.

    `least_s` has a time for each link. The first and last include the way off or onto the runway.
    """

    STAGES = ("runs", "path", "nodes_m", "_knots")  # what it works out on demand, each from those before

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
        self.corners_s = [0.0, *map(ground.turn_s, nodes, nodes[1:], nodes[2:])]
        self.gait_s = (
            [0.0] * len(self.steps) if gait == _USUAL else [ground.gait_s(*s, gait) for s in self.steps]
        )
        self.least_s: list[float] = list(
            map(add, map(add, map(ground.link_s, nodes, nodes[1:]), self.corners_s), self.gait_s)
        )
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
        """The runway as the flight uses it. A tow has none."""
        return self._strips[self._end]

    @cached_property
    def runs(self) -> list[ProtectedStretch]:
        found: dict[str, list[ProtectedStretch]] = {}
        for link, runways in enumerate(map(self.ground.guarded.get, self.steps)):
            for runway in runways or ():
                runs = found.setdefault(runway, [])
                first = runs.pop().first if runs and runs[-1].last == link else link
                runs.append(ProtectedStretch(runway, first, link + 1))
        return [run for runs in found.values() for run in runs]

    @property
    def pushed_along(self) -> tuple[complex, ...]:
        return (*self._points[: self.pushed + 1], self._released_at)

    @cached_property
    def path(self) -> Path:
        """The path that the aircraft takes under its own power, up to the take-off roll or from touchdown."""
        if self.pushed:
            return _shared_path([self._released_at, *self._points[self.pushed :]])
        if not self.lands:
            return _shared_path(self._points)
        touchdown = self.access.points[0] - self.roll.distance_m * self.strip.direction
        points = [touchdown, *self.access.points, *self._points[1:]]
        return _shared_path(points, wide=1 if self.roll.to_mps > _RAPID_MPS else None)

    @cached_property
    def nodes_m(self) -> Floats:
        """Each node's place on the path. Those that it is pushed past are at the path's start."""
        return self.path.measure(self._straight_m)

    def push_ends_s(self, movement: Movement) -> float:
        last = self.pushed - 1
        stretch = (movement.arrive_s[last + 1] - movement.leave_s[last]) / self.least_s[last]
        return movement.leave_s[last] + stretch * self.ground.pushes[self.steps[last]].seconds

    def progress(self, movement: Movement) -> tuple[Floats, Floats]:
        """Return times from the movement's start, and the aircraft's nominal place on the path at each."""
        links, shares, along_m = self._knots
        arrive, leave = np.array((movement.arrive_s, movement.leave_s)) - movement.start_s
        times = (
            leave[links]
            + shares * (arrive[1:] - leave[:-1])[links]
            + (leave - arrive)[1:][links] * _HAS_WAITED
        )
        return np.maximum.accumulate(times.ravel()), along_m

    def free_run(self, node_times: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Return the `progress` with no waits, and for each link the time and place of any wait on it."""
        links, shares, along_m = self._knots
        times = node_times[links] + shares * np.diff(node_times)[links]
        rests = np.zeros((2, len(self.steps)))
        count = len(links) - (len(self.access.legs) - 1 if self.departs else 0)
        rests[:, links[:count, 0]] = times[:count, 2], along_m.reshape(-1, 5)[:count, 2]
        return np.maximum.accumulate(times.ravel()), along_m, rests[0], rests[1]

    @cached_property
    def _points(self) -> list[complex]:
        points = list(map(self.ground.point.__getitem__, self.nodes))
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
    def _knots(self) -> tuple[np.ndarray, Floats, Floats]:
        """The knots of the piecewise linear progress.

        These are each leg's link, the shares of that link's time at the leg's knots, and all knots' places.
        """
        links, time, start_m, end_m, corner_s, drive_s, short_m = np.array(self._legs()).T
        rest_m = np.maximum(start_m, end_m - short_m)
        places = np.array((start_m, np.minimum(start_m + _TURNING_M, rest_m), rest_m, rest_m, end_m))
        seconds = time + corner_s + (places - start_m) * (drive_s / np.maximum(end_m - start_m, 1e-9))
        seconds[0], seconds[-1] = time, time + corner_s + drive_s
        links = links.astype(int)[:, None]
        return links, seconds.T / np.array(self.least_s)[links], self.path.measure(places.T.ravel())

    def _shorts_m(self) -> list[float]:
        """Return how far short of each link's end the aircraft must stand to keep behind a hold line.

        This allows for the corners.
        """
        shorts_m = np.array(list(map(self.ground.shorts_m(self._size).get, self.steps, repeat(0.0))))
        firsts = sorted(run.first for run in self.runs)
        clear_m = self.path.straight_m(self.nodes_m[firsts] - (self.aircraft.length_m / 2 + 1)).tolist()
        for (since, first), last_m in zip(pairwise([0, *firsts]), clear_m, strict=True):
            before = slice(since, first)
            shorts_m[before] = np.maximum(shorts_m[before], self._straight_m[1:][before] - last_m)
        return list(shorts_m.tolist())

    def _legs(self) -> list[_Leg]:
        ground, nodes, straight_m, last = (
            self.ground,
            self.nodes,
            self._straight_m.tolist(),
            len(self.steps) - 1,
        )
        times, shorts_m = [0.0] * len(self.steps), self._shorts_m()
        drives_s = list(map(add, map(ground.drive_s, nodes, nodes[1:]), self.gait_s))
        first, turning_off = max(0, self.pushed - 1), []
        if self.pushed:
            drives_s[first], shorts_m[first] = ground.off_link_s(SWING_M), straight_m[first + 1]
            times[first] = ground.link_s(*self.steps[first]) + self.gait_s[first] - drives_s[first]
        elif not self.lands:
            times[0] = ground.window_s / 2
        corners_s = self.corners_s.copy()
        if self.lands:
            turning_off, corners_s[0] = self._access_legs(0, 0.0, 1), self.access.legs[-1][0]
            times[0] = sum(map(sum, self.access.legs[:-1]))
        columns = range(last + 1), times, straight_m, straight_m[1:], corners_s, drives_s, shorts_m
        legs = [*turning_off, *islice(zip(*columns, strict=False), first, None)]
        if self.departs:
            place = len(self.path.points_m) - len(self.access.points)
            legs += self._access_legs(last, times[last] + corners_s[last] + drives_s[last], place)
        return legs

    def _access_legs(self, link: int, time: float, first_place: int) -> list[_Leg]:
        legs, places = [], self.path.points_m
        for place, (corner_s, drive_s) in enumerate(self.access.legs[:-1], first_place):
            legs.append((link, time, places[place], places[place + 1], corner_s, drive_s, 0.0))
            time += corner_s + drive_s
        return legs


def _shared_path(points: list[complex], wide: int | None = None) -> Path:
    """Return the path through these points, which all types of aircraft on one route share."""
    if (found := _paths.get(key := (*points, wide))) is None:
        found = _paths[key] = Path(points, wide)
    return found
