"""Finds the earliest times that keep a plan's order, by a longest-path search over many replays at once.

All values are delays against the plan, with a row for each time or flight and a column for each replay.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from taxigui.studies.stress.draws import Floats
from taxigui.studies.stress.timetable import Itinerary, Timetable

_SETTLED_S = 1e-5
_MOST_SWEEPS = 20


@dataclass(frozen=True)
class ReplayedTimes:
    """Holds the delays of a batch of replays.

    `alone_s` is how late each flight would end by its own draws. The `hurried` had to speed up.
    """

    delays_s: Floats
    alone_s: Floats
    hurried: NDArray[np.bool_]


def replay(timetable: Timetable, shifts: Floats, speeds: Floats) -> ReplayedTimes:
    """Replay a plan in its planned order. An aircraft that is too slow to keep that order may speed up."""
    day = _Day(timetable, shifts, speeds)
    alone = day.delays[timetable.ends]
    for flight in timetable.turns:
        day.admit(flight)
    return ReplayedTimes(day.delays, alone, day.speeds != speeds)


class _Day:
    """Holds replays in progress. Flights join one at a time, so that a cycle of waits is caught early."""

    def __init__(self, timetable: Timetable, shifts: Floats, speeds: Floats) -> None:
        self.delays, self.speeds = np.empty((len(timetable.times), shifts.shape[1])), speeds.copy()
        self._courses, self._turns = timetable.courses, dict[int, int]()
        self._gains = [_gains(course, speed) for course, speed in zip(self._courses, speeds, strict=True)]
        for course, shift, gains in zip(self._courses, shifts, self._gains, strict=True):
            own = self.delays[course.rows]
            own[:] = np.minimum(shift, 0)  # only a flight that lands early runs ahead of the plan
            own[0] = shift
            own[:] = _along(own, *gains)

    def admit(self, flight: int) -> None:
        self._turns[flight] = len(self._turns)
        pending, before = {flight}, dict[int, Floats]()
        most = 1
        while pending:
            # With none left to hurry it goes on: at full speed the whole plan can move later as one.
            hurried = self._hurry(self._settle(pending, before), most)
            if hurried.any():
                for other, delays in before.items():
                    self.delays[self._courses[other].rows, hurried] = delays[:, hurried]
                pending.update(before)
            most = min(2 * most, len(self._turns))

    def _hurry(self, rising: dict[int, NDArray[np.bool_]], most: int) -> NDArray[np.bool_]:
        """Speed up the flights in a cycle of waits, the newest first. Return the replays in which any was."""
        counts = np.zeros(self.delays.shape[1])
        for flight in sorted(rising, key=self._turns.__getitem__, reverse=True):
            if (runs := rising[flight] & (self.speeds[flight] < 1) & (counts < most)).any():
                self.speeds[flight, runs] = 1
                self._gains[flight] = _gains(self._courses[flight], self.speeds[flight])
                counts += runs
        return counts > 0

    def _settle(self, pending: set[int], before: dict[int, Floats]) -> dict[int, NDArray[np.bool_]]:
        """Propagate delays between flights, and return the replays in which each one's was still rising.

        `before` is given each flight's delays as they were before any change.
        """
        rising: dict[int, NDArray[np.bool_]] = {}
        still = np.zeros(self.delays.shape[1], dtype=bool)
        for sweep in range(_MOST_SWEEPS):
            done = -1
            while later := [flight for flight in pending if self._turns[flight] > done]:
                pending.remove(flight := min(later, key=self._turns.__getitem__))
                course, done = self._courses[flight], self._turns[flight]
                if flight not in before:
                    before[flight] = self.delays[course.rows].copy()
                if (runs := _give_way(course, self.delays, self._gains[flight])).any():
                    pending.update(self._turns.keys() & course.followers.tolist())
                    if sweep >= _MOST_SWEEPS // 2:
                        rising[flight] = rising.get(flight, False) | runs
                        if sweep == _MOST_SWEEPS - 1:
                            still = still | runs
            if not pending:
                return {}
        return {flight: runs & still for flight, runs in rising.items()}


def _gains(course: Itinerary, speed: Floats) -> tuple[Floats, Floats]:
    """Return the least and the most that a flight can lose against the plan, from its start to each time."""
    quickest = np.clip(course.full_speed_s / speed, course.least_s, course.most_s)
    return _running_sum(quickest - course.planned_s), _running_sum(course.most_s - course.planned_s)


def _give_way(course: Itinerary, delays: Floats, gains: tuple[Floats, Floats]) -> NDArray[np.bool_]:
    """Put a flight later where it must wait for others. Return the replays in which it had to."""
    if not course.targets.size:
        return np.zeros(delays.shape[1], dtype=bool)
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
