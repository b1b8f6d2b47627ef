"""Works out the true motion of a realistic track, and keeps each problem's cache of shapes."""

import math
from collections.abc import Iterator
from functools import lru_cache, partial
from weakref import WeakKeyDictionary, proxy

import numpy as np

from taxigui.model import Movement
from taxigui.motion.rolls import FLARE_S
from taxigui.motion.trajectory import PUSHBACK, Trajectory
from taxigui.planning.core.encounters import Encounters
from taxigui.planning.core.poses import Hull, poses_of
from taxigui.planning.core.shapes import Tracer
from taxigui.planning.core.stock import Stock
from taxigui.planning.core.track import Track
from taxigui.planning.core.true_motion import Centreline, Inside, Rolling, TrueMotion
from taxigui.planning.problem import Problem
from taxigui.planning.realistic.dependencies import shared_gaps
from taxigui.routes import RealisticRoutes
from taxigui.separation import RunwayGaps, RunwayMoment

_IN_HAND_M = 0.05
_REMEMBERED = 1 << 16
# Where only one order needs a gap, the other must still show in whole seconds.
_IN_ORDER_S = 2.0
_stocks: WeakKeyDictionary[Problem, Stock] = WeakKeyDictionary()


def stock_of(problem: Problem, remembers: bool) -> Stock:
    """Return the problem's cache of shapes, or an empty cache unless `remembers`.

    What a worker remembers depends on the tasks that it was given, so a repeatable task starts afresh.
    """
    if problem not in _stocks:
        routes = problem.routes
        is_true = isinstance(routes, RealisticRoutes) and not routes.rules.buffer_s  # that asks for margins
        _stocks[problem] = Stock(problem.layout, _Tracing(proxy(problem)).tracer if is_true else None)
    stock = _stocks[problem]
    return stock if remembers else Stock(stock.layout, stock.tracer)


class _Tracing:
    def __init__(self, problem: Problem) -> None:
        routes = problem.routes
        assert isinstance(routes, RealisticRoutes)
        self._problem, self._kinetics, rules = problem, routes.kinetics, routes.rules
        self._gaps = shared_gaps(problem.scenario, routes)
        limits = rules.realistic.wing_clearance_m, rules.realistic.trail_gap_m, rules.separation_s
        wing_m, trail_m, node_s = map(float, limits)
        self._kinds: dict[RunwayMoment, int] = {}
        self._users: list[RunwayMoment] = []
        gaps_s = lru_cache(_REMEMBERED)(self._gaps_s)
        self.tracer = Tracer(self._trace, Encounters(wing_m, trail_m, node_s, gaps_s))
        self._lines = {
            s.runway.id: Centreline(
                s.runway.id, s.start.real, s.start.imag, s.direction.real, s.direction.imag, s.length_m
            )
            for s in routes.runways.strip.values()
        }

    def _gaps_s(self, one: int, other: int) -> tuple[float, float] | None:
        a, b = self._users[one], self._users[other]
        first_s, second_s = self._gaps.gap_s(a, b), self._gaps.gap_s(b, a)
        if first_s is None and second_s is None:
            return None
        return float(max(first_s or 0, _IN_ORDER_S)), float(max(second_s or 0, _IN_ORDER_S))

    def _trace(self, track: Track) -> TrueMotion:
        movement = self._problem.movement(track)
        shown = self._kinetics.trajectory(self._problem.scenario, movement, remembers=False)
        aircraft = shown.course.aircraft
        poses = poses_of(
            float(shown.times_s[0]),
            shown.points.real.tolist(),
            shown.points.imag.tolist(),
            np.radians(90 - shown.headings_deg).tolist(),
            max(0, int(np.count_nonzero(shown.phases == PUSHBACK)) - 1),  # rounding decides on the last
        )
        arrive_s, leave_s = list(movement.arrive_s), list(movement.leave_s)
        stretchy = [leave - arrive >= 1 for arrive, leave in zip(arrive_s, leave_s, strict=True)]
        if track.deiced_at >= 0:
            stretchy[(track.deiced_at + 1) // 2] = False
        motion = TrueMotion(
            Hull(float(aircraft.length_m), float(aircraft.wingspan_m)), poses, stretchy, leave_s
        )
        motion.room_s = [
            min(room_s, float(math.floor(leave_s[node] - arrive_s[node])))
            for node, room_s in zip(motion.waits, motion.room_s, strict=True)
        ]
        motion.call_at(list(movement.nodes), arrive_s, leave_s)
        motion.passages = list(_passages(self._gaps, motion, shown, movement))
        motion.roll = None if track.job.is_towed else self._roll(track, motion, shown, movement)
        for line in self._lines.values():
            motion.lay_on(line, poses)
        return motion

    def _roll(self, track: Track, motion: TrueMotion, shown: Trajectory, movement: Movement) -> Rolling:
        course, strip = shown.course, shown.course.strip
        user = self._gaps.use(self._problem.scenario.flights[track.job.index], movement.nodes)
        if user not in self._kinds:
            self._kinds[user] = len(self._users)
            self._users.append(user)
        time, leg = (movement.end_s, len(motion.waits)) if course.departs else (shown.start_s, 0)
        roll, line = (
            Rolling(time, leg, self._kinds[user], strip.runway.id, strip.end.id),
            self._lines[strip.runway.id],
        )
        roll.before_s, roll.after_s = FLARE_S * course.lands, course.roll.seconds
        roll.passed_s = partial(self._gaps.crossing_after_s, user)
        roll.is_forward = (strip.direction / complex(line.east, line.north)).real > 0
        return roll


def _passages(
    gaps: RunwayGaps, motion: TrueMotion, shown: Trajectory, movement: Movement
) -> Iterator[Inside]:
    """Yield each span that the aircraft spends in a runway's protected area.

    A span covers the plan's rows there, and all the time that any of the aircraft is over a hold line.
    """
    course, half_m = shown.course, shown.course.aircraft.length_m / 2 + _IN_HAND_M
    for runway, first, last in course.runs:
        since, until = movement.leave_s[first], movement.arrive_s[last]
        nose_m, tail_m = course.nodes_m[first] - half_m, course.nodes_m[last] + half_m
        seconds = shown.times_s[(shown.along_m > nose_m) & (shown.along_m < tail_m)]
        if len(seconds):
            since = max(movement.start_s, min(since, float(seconds[0])))
            until = min(movement.end_s, max(until, float(seconds[-1])))
        inside = Inside(runway, since, until, motion.leg_at(since), motion.leg_at(until))
        for end, strip in gaps.runways.strip.items():
            if strip.runway.id == runway:
                inside.stretch_m[end] = gaps.stretch_m(end, course.nodes[first : last + 1])
        yield inside
