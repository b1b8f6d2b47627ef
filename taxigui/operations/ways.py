"""One flight's way along a route, at its pilot's pace."""

from collections import Counter
from functools import cached_property
from typing import NamedTuple

import numpy as np

from taxigui.model import Flight, Movement
from taxigui.motion.course import Course
from taxigui.motion.paths import Floats
from taxigui.operations.airside import Airside
from taxigui.operations.core.runs import Hop, Run
from taxigui.operations.draws import Pilot
from taxigui.operations.shapes import Shape

_ROLLED_CLEAR_M = 90.0
_LONGEST_IN_LANE_S = 90.0


class _Timing(NamedTuple):
    """The free run's times at its nodes, its knots and its places to wait.

    `engines_s` is what is left of its engine start, which it waits where the tug leaves it.
    """

    nodes_s: Floats
    knots_s: Floats
    rests_s: Floats
    engines_s: float


class Way:
    """A flight on a route, timed at its pilot's pace.

    Times are those of the free run, from off-block or from turning off the runway.
    """

    def __init__(self, airside: Airside, flight: Flight, pilot: Pilot, shape: Shape) -> None:
        self.airside, self.flight, self.pilot, self.shape = airside, flight, pilot, shape
        self.course, self.nodes, self.pad = shape.course, shape.nodes, shape.pad
        self.deicing_s = airside.deicing_stop_s(flight) if self.pad else 0.0

    @property
    def node_times(self) -> Floats:
        return self._timing.nodes_s

    @property
    def engines_s(self) -> float:
        return self._timing.engines_s

    @property
    def free_s(self) -> float:
        """The unimpeded time, from off-block to lift-off, or from touchdown to in-block."""
        rolls_s = 0.0 if self.flight.is_tow else self.course.roll.seconds
        crew_s = self.pilot.parking_wait_s
        return float(self.node_times[-1]) + self.engines_s + self.deicing_s + rolls_s + crew_s

    @property
    def usual_s(self) -> float:
        """The usual pilot's time from off-block to the end of the route, without de-icing."""
        return float(self._usual.nodes_s[-1]) + self._usual.engines_s

    @property
    def usual_taxi_s(self) -> float:
        """The part of that after the engines have started."""
        return float(self._usual.nodes_s[-1] - self._usual.rests_s[max(0, self.course.pushed - 1)])

    @property
    def lane_wait_s(self) -> float:
        """The part of an arrival's wait for its ground crew that it spends at its last place to stop.

        Nobody is left to block a lane for long, so it then taxis in and waits out the rest on the stand.
        """
        return min(self.pilot.parking_wait_s, _LONGEST_IN_LANE_S) if self.shape.stops else 0.0

    def enters_more_runways(self, usual: Course) -> bool:
        return bool(Counter(r.runway for r in self.course.runs) - Counter(r.runway for r in usual.runs))

    def time_at_s(self, place_m: float) -> float:
        return float(np.interp(place_m, self.shape.places, self._timing.knots_s))

    @property
    def hops(self) -> list[Hop]:
        return self.run.hops

    @cached_property
    def run(self) -> Run:
        course, airside, shape, timing = self.course, self.airside, self.shape, self._timing
        times, places, trail = timing.knots_s.tolist(), shape.places.tolist(), shape.trail
        if course.lands:
            lead_s = course.roll.seconds + airside.window_s
            times, places = [-lead_s, *times], [places[0] - lead_s * course.roll.to_mps, *places]
        run = Run(trail, times, places, timing.nodes_s.tolist(), airside.window_s, airside.top_mps)
        run.divide(timing.rests_s[shape.stop_links].tolist(), shape.ends_m)
        for number in (0, -1, *shape.stretches, *shape.shut):
            run.hops[number].needs_permission = True
        if timing.engines_s:
            run.hops[1].stop_s += timing.engines_s
        run.hops[-1].stop_s += self.lane_wait_s
        if self.pad:
            after_pad = run.hops[number := shape.hop_from(self.pad)]
            after_pad.stop_s += self.deicing_s
            after_pad.needs_permission = run.hops[number - 1].needs_permission = True
        if course.pushed:
            last = course.pushed - 1
            begins_s, ends_s = run.node_times[last : last + 2]
            share = course.ground.pushes[course.steps[last]].seconds / course.least_s[last]
            run.pushed_m, run.pushed_s = -trail.cuts_m[0], begins_s + share * (ends_s - begins_s)
        run.gone_after_s = course.roll.passing_s(_ROLLED_CLEAR_M) if course.departs else 1.0
        run.parked = shape.parked_at_end if airside.has_occupancy and not course.departs else None
        return run

    def movement(self) -> Movement:
        """Make the plan's movement for this way, once it is cleared to its end."""
        arrive_s, leave_s = self.run.rows()
        flight = self.flight
        return Movement(flight.id, flight.stand, flight.runway, self.nodes, tuple(arrive_s), tuple(leave_s))

    @cached_property
    def _usual(self) -> _Timing:
        return Way(self.airside, self.flight, Pilot(), self.shape)._timing

    @cached_property
    def _timing(self) -> _Timing:
        link_s, engines_s = self._link_times()
        if engines_s and not self.shape.stops_at_release:
            link_s[self.course.pushed - 1] += engines_s
            engines_s = 0.0
        nodes_s = np.concatenate([(0.0,), link_s.cumsum()])
        knots_s, _, rests_s, _ = self.course.free_run(nodes_s)
        return _Timing(nodes_s, knots_s, rests_s, engines_s)

    def _link_times(self) -> tuple[Floats, float]:
        course, usual, pilot = self.course, self.airside.usual_ground, self.pilot
        usual_s, quickest_s = self.shape.drives_s(usual)
        link_s = self.shape.least_s + np.maximum(0.0, pilot.pace * usual_s - quickest_s)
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
