"""Works out a flight's motion at each whole second, which is shown, checked and exported."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from taxigui.model import Movement
from taxigui.motion.course import Course
from taxigui.motion.paths import Floats, Path

PHASES = ("pushback", "engine_start", "taxi", "line_up", "takeoff", "landing", "deice", "tow")
PUSHBACK, ENGINE_START, TAXI, LINE_UP, TAKEOFF, LANDING, DEICE, TOW = range(len(PHASES))
_TUG_EASING_S = 8.0
push_path = lru_cache(1024)(Path)


@dataclass(frozen=True, eq=False)
class Trajectory:
    """A flight's motion at each whole second, from off-block to lift-off or touchdown to in-block.

    The arrays follow `times_s`.

    `points` are the aircraft's middle, `phases` index `PHASES`, and `along_m` is its place on its path.
    """

    flight: str
    course: Course
    start_s: float
    end_s: float
    times_s: Floats
    points: NDArray[np.complex128]
    headings_deg: Floats
    speeds_mps: Floats
    phases: NDArray[np.int8]
    along_m: Floats


def trajectory(course: Course, movement: Movement, deicing: tuple[float, float] | None = None) -> Trajectory:
    """Turn a movement's times into its motion, as the moving average of its nominal progress.

    `deicing` is when the flight leaves its pad, and how long the treatment takes.
    """
    start_s = movement.start_s - (0 if course.departs else course.roll.seconds)
    end_s = movement.end_s + (course.roll.seconds if course.departs else 0)
    first = math.ceil(start_s - 1e-3)
    whole = np.arange(first, max(first, math.floor(end_s + 1e-3)) + 1, dtype=float)
    times, roll, window_s = whole - movement.start_s, course.roll, course.ground.window_s
    knots_s, knots_m = course.progress(movement)
    if course.lands:  # as if it had come at its turn-off speed; the braking is added afterwards
        lead_s = roll.seconds + window_s
        knots_s, knots_m = (
            np.concatenate([(-lead_s,), knots_s]),
            np.concatenate([(knots_m[0] - lead_s * roll.to_mps,), knots_m]),
        )
    along_m, speeds = _averaged(knots_s, knots_m, times, window_s)
    phases = np.full(len(times), TOW if course.gait.is_towed else TAXI, np.int8)
    rolled_s = np.maximum(0, times - movement.taxi_s) if course.departs else np.minimum(0, times)
    extra_m = roll.rate_mps2 * rolled_s**2 / 2
    speeds += roll.rate_mps2 * rolled_s
    if course.departs:
        points, angles, paces = course.path.at(along_m)
        points += extra_m * course.strip.direction
        along_m += extra_m
        phases[along_m > _hold_line_m(course) - course.aircraft.length_m / 2] = LINE_UP
        phases[times >= movement.taxi_s - 1e-3] = TAKEOFF
    else:
        along_m += extra_m
        points, angles, paces = course.path.at(along_m)
        phases[times < 0] = LANDING if course.lands else TOW
    speeds *= paces
    if course.pushed:
        pushed_s = max(1.0, course.push_ends_s(movement) - movement.start_s)
        if not course.gait.is_towed:
            phases[times < pushed_s + course.ground.realism.engine_start_s] = ENGINE_START
        count = int(times.searchsorted(pushed_s))
        phases[:count] = PUSHBACK
        points[:count], angles[:count], speeds[:count] = _pushing(
            course.pushed_along, round(float(times[0]), 6), count, round(pushed_s, 6)
        )
    if deicing:
        standing = np.flatnonzero((speeds < 1e-6) & (whole < deicing[0]) & (phases == TAXI))
        phases[standing[-round(deicing[1]) :]] = DEICE
    headings = (90 - np.degrees(angles)) % 360
    speeds = np.maximum(speeds, 0)
    return Trajectory(
        movement.flight, course, start_s, end_s, whole, points, headings, speeds, phases, along_m
    )


@lru_cache(1024)
def _pushing(
    along: tuple[complex, ...], first_s: float, count: int, seconds: float
) -> tuple[NDArray[np.complex128], Floats, Floats]:
    """Return a pushback's points, angles and speeds at each second.

    These are cached, since many flights push back from one stand in the same way.
    """
    path, times, easing_s = (
        push_path(along),
        np.arange(count, dtype=np.float64) + first_s,
        min(_TUG_EASING_S, seconds / 2),
    )
    knots_s = np.array([easing_s / 2, seconds - easing_s / 2])
    along_m, speeds = _averaged(knots_s, path.measure(path.points_m[[0, -1]]), times, easing_s)
    points, angles, paces = path.at(along_m)
    return points, angles + math.pi, speeds * paces


def _hold_line_m(course: Course) -> float:
    last = len(course.nodes) - 1
    own = (run.first for run in course.runs if run.last == last and run.runway == course.strip.runway.id)
    return float(course.nodes_m[next(own, last)])


def _averaged(knots_s: Floats, knots_m: Floats, times: Floats, window_s: float) -> tuple[Floats, Floats]:
    """Return the moving average of a piecewise linear progress, and that average's slope.

    The progress stands still beyond its ends.
    """
    edges = np.concatenate([times - window_s / 2, times + window_s / 2])
    places = np.interp(edges, knots_s, knots_m)
    areas = np.zeros(len(knots_s))
    ((knots_s[1:] - knots_s[:-1]) * (knots_m[1:] + knots_m[:-1]) / 2).cumsum(out=areas[1:])
    before = knots_s[1:].searchsorted(edges, side="right")
    swept = areas[before] + (edges - knots_s[before]) * (knots_m[before] + places) / 2
    count = len(times)
    return (swept[count:] - swept[:count]) / window_s, (places[count:] - places[:count]) / window_s
