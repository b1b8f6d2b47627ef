"""One aircraft's way along a route at its pilot's pace: where it may stop, and what each hop passes."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from taxigui.model import Flight, Movement
from taxigui.model.conditions import Closure
from taxigui.motion.closed import WAIT_SHORT_M, push_touches
from taxigui.motion.course import Course
from taxigui.motion.paths import Floats
from taxigui.motion.trajectory import push_path
from taxigui.operations.airside import Airside
from taxigui.operations.core.cells import SAMPLES, Cell, Outline
from taxigui.operations.core.runs import Hop, Run
from taxigui.operations.draws import Pilot

_CELL_M = 40.0
_SHORTEST_HOP_M = 20.0
_BEFORE_TURN_OFF_M = 40.0
_ROLLED_CLEAR_M = 90.0
# A moving aircraft may come as near as this to a parked one, besides what the sampling keeps in hand.
_FROM_PARKED_M = 0.4
_STEPS = np.arange(SAMPLES) / SAMPLES


class Stretch(NamedTuple):
    """A part of a hop in a runway's protected area: its nodes, and where the nose enters and the tail leaves.

    `enters_s` and `leaves_s` are the free run's times at those places.
    """

    runway: str
    first: int
    last: int
    nose_m: float
    tail_m: float
    enters_s: float
    leaves_s: float


class Way:
    """Times are those of the free run, from off-block or from turning off the runway.

    `closures` are those that it must not stand in. `kept` are the stops of a way that this one branches from,
    and `pad` is the node at which it is de-iced.
    """

    def __init__(
        self,
        airside: Airside,
        flight: Flight,
        pilot: Pilot,
        course: Course,
        closures: Sequence[Closure] = (),
        kept: Sequence[int] = (),
        pad: str = "",
    ) -> None:
        self.airside, self.flight, self.course, self.nodes = airside, flight, course, course.nodes
        link_s, self.engines_s = self._link_times(pilot)
        self.closed = {closure: span for closure in closures if (span := self._closed_span(closure))}
        if course.pushed and self.engines_s and not self._may_stop_at_release():
            link_s[course.pushed - 1] += self.engines_s
            self.engines_s = 0.0
        self.node_times = np.concatenate([(0.0,), link_s.cumsum()])
        self.times, self.places, self._rests_s, self._rests_m = course.free_run(self.node_times)
        self._kept = kept
        self.pad = self.nodes.index(pad) if pad else 0
        self.deicing_s = airside.deicing_stop_s(flight) if self.pad else 0.0

    @property
    def free_s(self) -> float:
        """From off-block to lift-off, or from touchdown to in-block, with nothing in its way."""
        rolls_s = 0.0 if self.flight.is_tow else self.course.roll.seconds
        return float(self.node_times[-1]) + self.engines_s + self.deicing_s + rolls_s

    @cached_property
    def stops(self) -> list[int]:
        """The nodes at which it may wait, by index. Of two close together it has the later."""
        course, rests_m = self.course, self._rests_m
        is_open = self.airside.may_stand(course).copy()
        for run in course.runs:
            nose_m, tail_m = self._in_area_m(run.first, run.last)
            is_open &= (rests_m < nose_m - 0.2) | (rests_m > tail_m + 0.5)
        for from_m, to_m in self.closed.values():
            is_open &= (rests_m < from_m - WAIT_SHORT_M) | (rests_m > to_m + course.aircraft.length_m)
        found, next_m = [], float(self.places[-1])
        after = max(course.pushed, self._kept[-1] if self._kept else 0)
        floor_m = (rests_m[after - 1] if after else 0.0) + 1.0
        for node in (
            np.flatnonzero(is_open[after:] & (rests_m[after:] > floor_m))[::-1] + after + 1
        ).tolist():
            if node == self.pad or next_m - rests_m[node - 1] >= _SHORTEST_HOP_M:
                found.append(node)
                next_m = rests_m[node - 1]
        release = [course.pushed] if course.pushed and self._may_stop_at_release() else []
        return [*(self._kept or release), *reversed(found)]

    @cached_property
    def hops(self) -> list[Hop]:
        links = np.array(self.stops, int) - 1
        times = [0.0, *self._rests_s[links].tolist(), float(self.node_times[-1])]
        places = [*self._rests_m[links].tolist(), float(self.places[-1])]
        bounds = pairwise([0, *self.stops, len(self.nodes) - 1])
        hops = [Hop(a, b, times[k], times[k + 1], places[k]) for k, (a, b) in enumerate(bounds)]
        for hop in hops[1:]:
            hop.stop_s = self.engines_s * (hop.first_node == self.course.pushed)
            hop.stop_s += self.deicing_s * (hop.first_node == self.pad)
        for number in (0, -1, *self.stretches, *self.shut):
            hops[number].needs_permission = True
        return hops

    @cached_property
    def stretches(self) -> dict[int, list[Stretch]]:
        """By hop."""
        found: dict[int, list[Stretch]] = {}
        for runway, first, last in self.course.runs:
            nose_m, tail_m = self._in_area_m(first, last)
            enters_s, leaves_s = np.interp((nose_m, tail_m), self.places, self.times).tolist()
            stretch = Stretch(runway, first, last, nose_m, tail_m, enters_s, leaves_s)
            found.setdefault(self.hop_from(first), []).append(stretch)
        return found

    @cached_property
    def shut(self) -> dict[int, list[Closure]]:
        """By hop, the closures that it passes."""
        found: dict[int, list[Closure]] = {}
        for closure, (from_m, _) in self.closed.items():
            hop = sum(self._rests_m[stop - 1] < from_m for stop in self.stops)
            found.setdefault(int(hop), []).append(closure)
        return found

    def hop_from(self, node: int) -> int:
        """The hop that leaves this node."""
        return sum(stop <= node for stop in self.stops)

    @cached_property
    def run(self) -> Run:
        course, airside, times, places = self.course, self.airside, self.times, self.places
        start_m = float(places[0])
        if course.lands:
            lead_s = course.roll.seconds + airside.window_s
            times, places = (
                np.append(-lead_s, times),
                np.append(start_m - lead_s * course.roll.to_mps, places),
            )
            start_m -= _BEFORE_TURN_OFF_M
        cuts_m, counts = _cuts([start_m, *(hop.to_m for hop in self.hops)])
        points, angles, _ = course.path.at(_samples(cuts_m))
        pushed, pushed_m = 0, 0.0
        if course.pushed:
            path = push_path(course.pushed_along)
            first_m, last_m = path.measure(path.points_m[[0, -1]])
            back_m, (pushed,) = _cuts([first_m, last_m])
            back, facing, _ = path.at(_samples(back_m))
            points, angles = np.concatenate([back, points]), np.concatenate([facing + math.pi, angles])
            cuts_m, pushed_m = np.concatenate([back_m[:-1] - last_m, cuts_m]), float(last_m - first_m)
            counts[0] += pushed
        run = Run(
            _outline(course, *airside.clearances_m, points, angles),
            times.tolist(),
            places.tolist(),
            airside.numbers(course),
            self.node_times.tolist(),
            self.hops,
            airside.window_s,
            airside.ground.max_speed_mps,
        )
        run.cut(
            cuts_m.tolist(),
            np.interp(cuts_m, places, times).tolist(),
            counts,
            pushed,
            course.nodes_m.tolist(),
        )
        if course.pushed:
            last, (begins_s, ends_s) = (
                course.pushed - 1,
                self.node_times[course.pushed - 1 : course.pushed + 1],
            )
            share = course.ground.pushes[course.steps[last]].seconds / course.least_s[last]
            run.pushed_m, run.pushed_s = pushed_m, float(begins_s + share * (ends_s - begins_s))
        run.gone_after_s = course.roll.passing_s(_ROLLED_CLEAR_M) if course.departs else 1.0
        run.parked = self._standing(run.outline, -1) if airside.has_occupancy and not course.departs else None
        return run

    def parked_at_start(self) -> Cell:
        return self._standing(self.run.outline, 0)

    def _standing(self, outline: Outline, at: int) -> Cell:
        point, angle = complex(outline.xs[at], outline.ys[at]), outline.angles[at]
        poses = np.full(SAMPLES + 1, point), np.full(SAMPLES + 1, angle)
        return Cell(_outline(self.course, _FROM_PARKED_M, 0.0, *poses), 0, 0, True)

    def links_of(self, cell: Cell) -> range:
        """Those of the route that the cell lies along, by index."""
        first, last = self.course.nodes_m.searchsorted((cell.from_m, cell.to_m)).tolist()
        return range(max(0, first - 1), min(len(self.nodes) - 1, max(1, last)))

    def movement(self) -> Movement:
        """Its rows, once it is cleared to its end."""
        delays = np.array([hop.leave_s - hop.from_s for hop in self.hops])
        counts = [hop.last_node - hop.first_node for hop in self.hops]
        on_links = np.repeat(delays, counts)
        arrive = self.node_times + np.append(delays[0], on_links)
        leave = self.node_times + np.append(on_links, delays[-1])
        flight = self.flight
        return Movement(
            flight.id, flight.stand, flight.runway, self.nodes, tuple(arrive.tolist()), tuple(leave.tolist())
        )

    def _link_times(self, pilot: Pilot) -> tuple[Floats, float]:
        """And what is left of its engine start, which it waits where the tug leaves it."""
        course, usual = self.course, self.airside.usual_ground
        usual_s, quickest_s = self.airside.drives_s(course)
        link_s = np.array(course.least_s) + np.maximum(0.0, pilot.pace * usual_s - quickest_s)
        if not course.pushed:
            return link_s, 0.0
        steps, ground = course.steps[: course.pushed], course.ground
        least_s = sum(ground.pushes[step].seconds for step in steps)
        wanted_s = max(least_s, pilot.pushback * sum(usual.pushes[step].seconds for step in steps))
        if any(step in ground.guarded for step in steps):  # no time may be lost there
            return link_s, 0.0
        engines_s = pilot.engine_start * usual.realism.engine_start_s - ground.realism.engine_start_s
        whole_s = link_s[: course.pushed].sum() + wanted_s - least_s + engines_s * (not course.gait.is_towed)
        link_s[: course.pushed] *= wanted_s / least_s
        return link_s, max(0.0, float(whole_s - link_s[: course.pushed].sum()))

    def _may_stop_at_release(self) -> bool:
        course = self.course
        if not self.airside.may_stand(course)[course.pushed - 1]:
            return False
        if any(from_m <= WAIT_SHORT_M for from_m, _ in self.closed.values()):
            return False
        return all(self._in_area_m(run.first, run.last)[0] > 0.2 for run in course.runs)

    def _in_area_m(self, first: int, last: int) -> tuple[float, float]:
        nodes_m, half_m = self.course.nodes_m, self.course.aircraft.length_m / 2
        return float(nodes_m[first] - half_m), float(nodes_m[last] + half_m)

    def _closed_span(self, closure: Closure) -> tuple[float, float] | None:
        course = self.course
        links = [k for k, step in enumerate(course.steps) if step in closure.steps]
        if course.pushed and closure.steps and push_touches(course.ground, closure, self.nodes):
            links.insert(0, 0)
        return (float(course.nodes_m[links[0]]), float(course.nodes_m[links[-1] + 1])) if links else None


def _cuts(bounds_m: Sequence[float]) -> tuple[Floats, list[int]]:
    """Where cells begin and end, and how many there are between each two bounds."""
    counts = np.ceil((np.diff(bounds_m) - 0.01) / _CELL_M).astype(int)
    totals = np.append(0, counts.cumsum())
    return np.interp(np.arange(totals[-1] + 1), totals, bounds_m), counts.tolist()


def _samples(cuts_m: Floats) -> Floats:
    return np.append((cuts_m[:-1, None] + np.diff(cuts_m)[:, None] * _STEPS).ravel(), cuts_m[-1])


def _outline(course: Course, wing_m: float, trail_m: float, points: np.ndarray, angles: Floats) -> Outline:
    outline = Outline(float(course.aircraft.length_m), float(course.aircraft.wingspan_m), wing_m, trail_m)
    outline.xs, outline.ys, outline.angles = points.real.tolist(), points.imag.tolist(), angles.tolist()
    return outline
