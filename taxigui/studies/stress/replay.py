"""The earliest times that keep a timetable's orders: a longest-path search, for many replays at once.

All values are delays against the plan, with a row for each time or flight and a column for each replay.
"""

from dataclasses import dataclass
from itertools import count

import numpy as np
from numpy.typing import NDArray

from taxigui.studies.stress.draws import Floats
from taxigui.studies.stress.timetable import Course, Timetable

_SETTLED_S = 1e-5
_MOST_SWEEPS = 60


@dataclass(frozen=True)
class Replay:
    """`alone_s` is how late each flight would end by its own draws. `hurried` ones kept full speed."""

    delays_s: Floats
    alone_s: Floats
    hurried: NDArray[np.bool_]


def replay(timetable: Timetable, shifts: Floats, speeds: Floats) -> Replay:
    """Aircraft that interlock tightly may be unable to keep their orders slowly. Those keep full speed."""
    delays, alone, rising = _settle(timetable, shifts, speeds)
    hurried = np.zeros(speeds.shape, dtype=bool)
    by_start = np.argsort(timetable.times[timetable.starts], kind="stable")
    for attempt in count(1):
        if not (stuck := np.flatnonzero(rising.any(axis=0))).size:
            break
        for run in stuck:  # delays spread forwards in time, so the cause is among the first that rise
            slow = by_start[(speeds[by_start, run] < 1) & ~hurried[by_start, run]]
            suspects = slow[rising[slow, run]]
            hurried[suspects[: 2**attempt] if suspects.size else slow, run] = True
        again = _settle(timetable, shifts[:, stuck], np.where(hurried, 1, speeds)[:, stuck])
        delays[:, stuck], alone[:, stuck], rising[:, stuck] = again
    return Replay(delays, alone, hurried)


def _settle(timetable: Timetable, shifts: Floats, speeds: Floats) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """Also gives the flights whose delays were still rising when it gave up."""
    courses = timetable.courses
    delays, gains = np.empty((len(timetable.times), shifts.shape[1])), []
    for course, shift, speed in zip(courses, shifts, speeds, strict=True):
        quickest = np.clip(course.full_speed_s / speed + course.fixed_s, course.least_s, course.most_s)
        slowest = course.most_s
        if not course.may_linger.all():
            slowest = np.where(course.may_linger, slowest, np.maximum(quickest, course.planned_s))
        gains.append((_running_sum(quickest - course.planned_s), _running_sum(slowest - course.planned_s)))
        own = delays[course.rows]
        own[:] = np.minimum(shift, 0)  # only a flight that lands early runs ahead of the plan
        own[0] = shift
        own[:] = _along(own, *gains[-1])
    alone = delays[timetable.ends]
    pending, rising = np.ones(len(courses), dtype=bool), np.zeros(shifts.shape, dtype=bool)
    # At full speed the whole plan can move later as one, so the search is sure to end.
    for _ in range(_MOST_SWEEPS) if (speeds < 1).any() else count():
        rising[:] = False
        for flight in timetable.turns:
            if pending[flight]:
                pending[flight] = False
                rising[flight] = _give_way(courses[flight], delays, gains[flight])
                pending[courses[flight].followers] |= rising[flight].any()
        if not rising.any():
            break
    return delays, alone, rising


def _give_way(course: Course, delays: Floats, gains: tuple[Floats, Floats]) -> NDArray[np.bool_] | bool:
    """Whether the flight had to be put later, in each replay."""
    if not course.targets.size:
        return False
    own = delays[course.rows]
    needed = np.maximum.reduceat(delays[course.sources] - course.slack_s, course.groups)
    short: NDArray[np.bool_] = np.asarray((needed > own[course.targets] + _SETTLED_S).any(axis=0))
    if short.any():
        own[course.targets] = np.maximum(own[course.targets], needed)
        own[:] = _along(own, *gains)
    return short


def _along(own: Floats, least: Floats, most: Floats) -> Floats:
    """Carry delays forwards along the route, and backwards from where the flight may not wait that long."""
    forwards = np.maximum.accumulate(own - least) + least
    return np.maximum.accumulate((forwards - most)[::-1])[::-1] + most


def _running_sum(steps: Floats) -> Floats:
    return np.concatenate([np.zeros_like(steps[:1]), steps.cumsum(axis=0)])
