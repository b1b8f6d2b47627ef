"""Turns a classic plan into arrays: its times, how far each may stretch, and the slack between flights."""

import hashlib
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from taxigui.model import Plan
from taxigui.planning.core.track import Track
from taxigui.planning.history import route_of, times_of
from taxigui.planning.problem import Problem
from taxigui.studies.stress.draws import Floats
from taxigui.studies.stress.orders import least_times, orders

Indices = NDArray[np.intp]
_LONGEST_STAY_S = 1e5  # in place of infinity, since these are summed


@dataclass(frozen=True)
class Itinerary:
    """Holds one flight's part of the timetable.

    `rows` are its times in the timetable, and the next four fields have a row for each place. Its times
    `targets` wait for the timetable's `sources`, less `slack_s`. `groups` gives where each target's sources
    begin.
    """

    rows: slice
    planned_s: Floats
    least_s: Floats
    most_s: Floats
    full_speed_s: Floats  # 0 where its speed does not matter
    targets: Indices
    groups: Indices
    sources: Indices
    slack_s: Floats
    followers: Indices


class Timetable:
    """Holds a classic plan as arrays and numbers alone, so that it is cheap to send to other processes."""

    def __init__(self, problem: Problem, plan: Plan) -> None:
        tracks = _tracks(problem, plan)
        self._digest = hashlib.sha256(repr((problem.scenario, plan)).encode()).hexdigest()
        self.departs = [track.job.departure for track in tracks]
        self.times = np.concatenate([track.times for track in tracks])
        edges = np.cumsum([0, *(len(track.times) for track in tracks)])
        self.starts, self.ends = edges[:-1], edges[1:] - 1
        self.turns = sorted(range(len(tracks)), key=lambda flight: tracks[flight].turn)

        found = np.fromiter(orders(problem, plan, tracks), dtype="i4,i4,i4,i4,f8")
        found = found[np.lexsort((found["f3"], found["f2"]))]
        leader, leader_at, follower, follower_at, gap = (found[f"f{column}"] for column in range(5))
        sources = self.starts[leader] + leader_at
        # The checker passed the plan, so a gap that falls short does so only by rounding.
        slack = np.maximum(0, self.times[self.starts[follower] + follower_at] - self.times[sources] - gap)
        pairs = np.unique(leader.astype(np.int64) * len(tracks) + follower)
        self.courses = []
        for flight, track in enumerate(tracks):
            own = slice(*np.searchsorted(follower, [flight, flight + 1]))
            planned, least, most, full_speed = _stays(problem, track)
            self.courses.append(
                Itinerary(
                    slice(edges[flight], edges[flight + 1]),
                    *(planned, least, most, full_speed),
                    *np.unique(follower_at[own], return_index=True),
                    sources[own],
                    slack[own, None],
                    pairs[pairs // len(tracks) == flight] % len(tracks),
                )
            )

    def __repr__(self) -> str:
        return f"Timetable({self._digest})"


def _tracks(problem: Problem, plan: Plan) -> list[Track]:
    tracks = []
    for job, flight in zip(problem.layout.jobs, problem.scenario.flight, strict=True):
        places = route_of(problem, job, plan.movement[flight])
        tracks.append(Track(problem.layout, job, places, times_of(job, plan.movement[flight], places)))
    return tracks


def _stays(problem: Problem, track: Track) -> Floats:
    planned = np.diff(track.times)
    most = np.minimum([place.most_s for place in track.places], _LONGEST_STAY_S)
    most[[0, -1] if problem.layout.may_stop else slice(None, None, 2)] = 0
    least = np.minimum(least_times(problem.layout, track), planned)
    full_speed = np.minimum([place.least_s for place in track.places], least)
    if track.job.departure and problem.scenario.rules.pushback_s:
        full_speed[1] = 0
    return np.array([planned, least, np.maximum(most, planned), full_speed])[..., None]
