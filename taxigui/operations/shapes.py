"""One type of aircraft on one route, whoever flies it: where it may stop, and the room that it takes."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from taxigui.model.conditions import Closure
from taxigui.motion.closed import WAIT_SHORT_M, push_touches
from taxigui.motion.course import Course
from taxigui.motion.ground import Ground
from taxigui.motion.paths import Floats
from taxigui.motion.sizes import size_of
from taxigui.motion.trajectory import push_path
from taxigui.operations.core.cells import SAMPLES, Cell, Outline
from taxigui.operations.core.trails import Trail

_CELL_M = 40.0
_SHORTEST_HOP_M = 20.0
_BEFORE_TURN_OFF_M = 40.0
# A moving aircraft may come as near as this to a parked one, besides what the sampling keeps in hand.
_FROM_PARKED_M = 0.4
_STEPS = np.arange(SAMPLES) / SAMPLES


class Stretch(NamedTuple):
    """A part of a hop in a protected area: its nodes, and where the nose enters and the tail leaves."""

    runway: str
    first: int
    last: int
    nose_m: float
    tail_m: float


class Shape:
    """One type of aircraft on one route: its places to stop, its runway areas and its cells.

    `closures` are those that it must not stand in. `kept` are the stops of a route that this one branches
    from, and `pad` is the node at which it is de-iced.
    """

    def __init__(
        self,
        course: Course,
        number: dict[str, int],
        closures: Sequence[Closure] = (),
        kept: Sequence[int] = (),
        pad: str = "",
    ) -> None:
        self.course, self.nodes, self._number, self._kept = course, course.nodes, number, kept
        self.closed = {closure: span for closure in closures if (span := self._closed_span(closure))}
        self.pad = self.nodes.index(pad) if pad else 0
        self.least_s = np.array(course.least_s)
        _, self.places, _, self._rests_m = course.free_run(np.append(0.0, self.least_s.cumsum()))
        self._drives_s: tuple[Floats, Floats] | None = None

    def drives_s(self, usual: Ground) -> tuple[Floats, Floats]:
        """For each link, the usual and the quickest time to drive it; or nothing, where no pace applies."""
        if self._drives_s is None:
            course, ground = self.course, self.course.ground
            times = [
                (0.0, 0.0)
                if k < course.pushed or step in ground.guarded
                else (usual.drive_s(*step), ground.drive_s(*step) + course.gait_s[k])
                for k, step in enumerate(course.steps)
            ]
            usual_s, quickest_s = np.array(times).T
            self._drives_s = usual_s, quickest_s
        return self._drives_s

    @cached_property
    def stops_at_release(self) -> bool:
        """Whether it may stand where the tug leaves it."""
        course = self.course
        if not (course.pushed and self._may_stand[course.pushed - 1]):
            return False
        if any(from_m <= WAIT_SHORT_M for from_m, _ in self.closed.values()):
            return False
        return all(stretch.nose_m > 0.2 for stretch in self._in_areas)

    @cached_property
    def stops(self) -> list[int]:
        """The nodes at which it may wait, by index. Of two close together it has the later."""
        course, rests_m = self.course, self._rests_m
        is_open = self._may_stand.copy()
        for stretch in self._in_areas:
            is_open &= (rests_m < stretch.nose_m - 0.2) | (rests_m > stretch.tail_m + 0.5)
        for from_m, to_m in self.closed.values():
            is_open &= (rests_m < from_m - WAIT_SHORT_M) | (rests_m > to_m + course.aircraft.length_m)
        found, next_m = [], float(self.places[-1])
        after = max(course.pushed, self._kept[-1] if self._kept else 0)
        floor_m = (rests_m[after - 1] if after else 0.0) + 1.0
        open_nodes = np.flatnonzero(is_open[after:] & (rests_m[after:] > floor_m)) + after + 1
        for node, rest_m in zip(
            open_nodes[::-1].tolist(), rests_m[open_nodes[::-1] - 1].tolist(), strict=True
        ):
            if node == self.pad or next_m - rest_m >= _SHORTEST_HOP_M:
                found.append(node)
                next_m = rest_m
        release = [course.pushed] if self.stops_at_release else []
        return [*(self._kept or release), *reversed(found)]

    @cached_property
    def stop_links(self) -> np.ndarray:
        return np.array([stop - 1 for stop in self.stops], int)

    @cached_property
    def ends_m(self) -> list[float]:
        """The place on the path at which each hop ends."""
        return [*self._rests_m[self.stop_links].tolist(), float(self.places[-1])]

    @cached_property
    def stretches(self) -> dict[int, list[Stretch]]:
        """The parts of the route that lie in runways' protected areas, by hop."""
        found: dict[int, list[Stretch]] = {}
        for stretch in self._in_areas:
            found.setdefault(self.hop_from(stretch.first), []).append(stretch)
        return found

    @cached_property
    def shut(self) -> dict[int, list[Closure]]:
        """The closures that the route passes, by hop."""
        found: dict[int, list[Closure]] = {}
        for closure, (from_m, _) in self.closed.items():
            found.setdefault(sum(end_m < from_m for end_m in self.ends_m[:-1]), []).append(closure)
        return found

    def hop_from(self, node: int) -> int:
        """The hop that leaves this node."""
        return sum(stop <= node for stop in self.stops)

    @cached_property
    def trail(self) -> Trail:
        course = self.course
        start_m = float(self.places[0]) - _BEFORE_TURN_OFF_M * course.lands
        cuts_m, counts = _cuts([start_m, *self.ends_m])
        points, angles, _ = course.path.at(_samples(cuts_m))
        pushed = 0
        if course.pushed:
            path = push_path(course.pushed_along)
            first_m, last_m = path.measure(path.points_m[[0, -1]])
            back_m, (pushed,) = _cuts([first_m, last_m])
            back, facing, _ = path.at(_samples(back_m))
            points, angles = np.concatenate([back, points]), np.concatenate([facing + math.pi, angles])
            cuts_m = np.concatenate([back_m[:-1] - last_m, cuts_m])
            counts[0] += pushed
        realism, aircraft = course.ground.realism, course.aircraft
        size_m = float(aircraft.length_m), float(aircraft.wingspan_m)
        outline = Outline(*size_m, float(realism.wing_clearance_m), float(realism.trail_gap_m))
        poses = np.column_stack((points.real, points.imag, angles)).ravel().tolist()
        trail = Trail(outline, poses, cuts_m.tolist(), counts, pushed)
        bounds = [0, *self.stops, len(self.nodes) - 1]
        trail.mark_nodes(list(map(self._number.__getitem__, self.nodes)), course.nodes_m.tolist(), bounds)
        return trail

    @cached_property
    def parked_at_start(self) -> Cell:
        return self.trail.standing(False, _FROM_PARKED_M)

    @cached_property
    def parked_at_end(self) -> Cell:
        return self.trail.standing(True, _FROM_PARKED_M)

    def links_of(self, cell: Cell) -> range:
        """The links of the route that a cell lies along, by index."""
        first, last = self.course.nodes_m.searchsorted((cell.from_m, cell.to_m)).tolist()
        return range(max(0, first - 1), min(len(self.nodes) - 1, max(1, last)))

    @cached_property
    def _may_stand(self) -> np.ndarray:
        """For each link, whether it may wait at its end."""
        course, size = self.course, size_of(self.course.aircraft)
        found = np.array([course.ground.may_stand(a, b, size) for a, b in course.steps])
        found[-1] = False
        found[0] &= not course.lands
        return found

    @cached_property
    def _in_areas(self) -> list[Stretch]:
        nodes_m, half_m = self.course.nodes_m, self.course.aircraft.length_m / 2
        return [
            Stretch(runway, first, last, float(nodes_m[first] - half_m), float(nodes_m[last] + half_m))
            for runway, first, last in self.course.runs
        ]

    def _closed_span(self, closure: Closure) -> tuple[float, float] | None:
        course = self.course
        links = [k for k, step in enumerate(pairwise(self.nodes)) if step in closure.steps]
        if course.pushed and closure.steps and push_touches(course.ground, closure, self.nodes):
            links.insert(0, 0)
        return (float(course.nodes_m[links[0]]), float(course.nodes_m[links[-1] + 1])) if links else None


def _cuts(bounds_m: Sequence[float]) -> tuple[Floats, list[int]]:
    """Where cells begin and end, and how many there are between each two bounds."""
    counts = [max(1, math.ceil((b - a - 0.01) / _CELL_M)) for a, b in pairwise(bounds_m)]
    totals = np.cumsum([0, *counts])
    return np.interp(np.arange(totals[-1] + 1), totals, bounds_m), counts


def _samples(cuts_m: Floats) -> Floats:
    return np.append((cuts_m[:-1, None] + np.diff(cuts_m)[:, None] * _STEPS).ravel(), cuts_m[-1])
