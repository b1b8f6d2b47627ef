"""Serving an endless queue of flights at one ratio of arrivals to departures."""

import math
import random
from collections import Counter, defaultdict
from statistics import median
from typing import NamedTuple

from taxigui.model import ARRIVAL, DEPARTURE
from taxigui.planning.core.layout import FOREVER, Job
from taxigui.planning.core.router import Search
from taxigui.planning.core.sweep import Request
from taxigui.planning.core.track import Track
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.problem import Problem

Use = tuple[str, str]
START_S = 3600.0
# A departure may leave its stand this much sooner than it need, to get through the traffic in time.
_LEAD_S = 300.0
# Nearly as dear as taxiing, so that the earliest take-off wins, and then the least time under way.
_HOLD_COST, _LANDING_LATER_COST = 0.95, 1000.0
_CROSSING_EVERY_S = 180.0
# An end that the others leave no gap for has its turn all the same after this long.
_PATIENCE_S = 150.0
_CANDIDATES = 8
_ON_TIME_S = 5.0
_AHEAD_OF_RATIO = 2  # flights for each end
_SAMPLE = 9


class Served(NamedTuple):
    """`wanted_s` is when the ratio gave the flight its turn, and `free_s` when its runway was then free."""

    track: Track
    use: Use
    wanted_s: float
    free_s: float


class Tower:
    """Each end is filled in order of time. Arrivals that must cross a runway in use do so in groups."""

    def __init__(self, problem: Problem, arrival_share: float, rng: random.Random) -> None:
        self._problem, self._traffic, self._rng = problem, Traffic(problem.layout), rng
        self._share = {ARRIVAL: arrival_share, DEPARTURE: 1 - arrival_share}
        self._queues: dict[Use, list[Job]] = defaultdict(list)
        for job in rng.sample(problem.layout.jobs, len(problem.layout.jobs)):
            if self._share[(flight := problem.scenario.flights[job.index]).kind]:
                self._queues[flight.kind, flight.runway].append(job)
        self._crossing_s = {use: self._crossing_after_s(jobs) for use, jobs in self._queues.items()}
        self._from_s = dict.fromkeys(self._queues, START_S)
        self._counts: Counter[str] = Counter()
        self.now_s = START_S

    def serve(self, seconds: float) -> list[Served]:
        served: list[Served] = []
        while self.now_s < START_S + seconds and all(self._queues.values()):
            free_s = {use: self._free_s(use) for use in self._queues if self._is_due(use[0])}
            turn_s, use = min(
                (self._turn_s(use, min(time_s, self._wanted_s(use) + _PATIENCE_S)), use)
                for use, time_s in free_s.items()
            )
            track = self._best_of_the_next(self._queues[use], free_s[use])
            served.append(Served(track, use, self._wanted_s(use), free_s[use]))
            self._traffic.add(track)
            queue = self._queues[use]
            queue[queue.index(track.job)] = queue[0]  # the classes keep their order
            del queue[0]
            self._counts[use[0]] += 1
            self._from_s[use], self.now_s = track.runway_time, max(self.now_s, turn_s)
        return served

    def _is_due(self, kind: str) -> bool:
        ends = sum(use[0] == kind for use in self._queues)
        return self._counts[kind] - self._share[kind] * self._counts.total() < _AHEAD_OF_RATIO * ends

    def _wanted_s(self, use: Use) -> float:
        """An end that the ratio held back does not catch up in the past, where it would meet no traffic."""
        return max(self._from_s[use], self.now_s - max(0, self._crossing_s[use] or 0) - 2 * _CROSSING_EVERY_S)

    def _free_s(self, use: Use) -> float:
        timeline = self._traffic.timelines[self._queues[use][0].stream.index]
        return timeline.free_window(self._wanted_s(use))[0]

    def _turn_s(self, use: Use, free_s: float) -> float:
        if (after_s := self._crossing_s[use]) is None:
            return free_s
        if use[0] == DEPARTURE:
            return free_s + after_s
        return math.ceil((free_s + after_s) / _CROSSING_EVERY_S) * _CROSSING_EVERY_S

    def _crossing_after_s(self, jobs: list[Job]) -> float | None:
        """From using the runway to crossing another in use, if most of these flights do that."""
        others = {queue[0].stream.runway for queue in self._queues.values()} - {jobs[0].stream.runway}
        found = []
        for track in map(self._problem.alone, jobs[:_SAMPLE]):
            steps = zip(track.places, track.times, strict=False)
            times = [time for place, time in steps if any(place.runways >> other & 1 for other in others)]
            found += [time - track.runway_time for time in times[:1]]
        return median(found) if len(found) > _SAMPLE / 2 else None

    def _best_of_the_next(self, queue: list[Job], free_s: float) -> Track:
        """Where the next flight's way is blocked, another of its wake class takes its place."""
        flights, best = self._problem.scenario.flights, None
        alike = [job for job in queue if flights[job.index].wake_class == flights[queue[0].index].wake_class]
        for job in self._rng.sample(alike, min(len(alike), _CANDIDATES)):
            request = self._request(job, free_s)
            track = (
                Search(self._traffic, request).run() if best else self._problem.route(self._traffic, request)
            )
            if track and (best is None or track.runway_time < best.runway_time):
                best = track
            if best and best.runway_time < free_s + _ON_TIME_S:
                break
        assert best is not None
        return best

    def _request(self, job: Job, from_s: float) -> Request:
        request = self._problem.request(job)
        request.hold_cost = _HOLD_COST if job.departure else _LANDING_LATER_COST
        request.earliest = request.time = max(0.0, from_s - (job.unimpeded_s + _LEAD_S) * job.departure)
        request.latest = request.end_by = FOREVER
        request.runway_from = from_s
        return request
