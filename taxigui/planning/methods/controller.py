"""The airport as it is operated: nobody is held at the stand to save taxi time, and departures queue.

Flights are planned in the order in which they get their runways, and each gives way to all before it. So a
queue never stands in the way of an aircraft that would be through sooner, and nothing can gridlock.
"""

import math
from collections import defaultdict, deque
from collections.abc import Iterator

from taxigui.planning.core.layout import FOREVER, Job
from taxigui.planning.core.router import Search
from taxigui.planning.core.track import Track
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.methods.fcfs import by_usual_route, on_time
from taxigui.planning.problem import Problem
from taxigui.planning.running.run import Draft, Run
from taxigui.planning.stands import after_those, ahead_of

# Take-offs stop this often to let waiting arrivals cross together.
_CROSSING_EVERY_S = 180.0
# An arrival is planned before any take-off that is less than this much ahead of its landing.
_ON_FINAL_S = 150.0
# An arrival that would lose this long on its usual route is offered another.
_PATIENCE_S = 240.0
_RESERVED_AHEAD_S = 900.0


def controller(run: Run) -> Iterator[Draft]:
    yield Draft(list(controller_tracks(run.problem)), run.runway_bound)


def controller_tracks(problem: Problem) -> Iterator[Track]:
    return _Tower(problem).tracks()


class _Tower:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.traffic = problem, Traffic(problem.layout)
        jobs = sorted(problem.layout.jobs, key=lambda job: job.runway_time)
        self.queues: dict[int, deque[Job]] = defaultdict(deque)
        for job in jobs:
            if job.departure:
                self.queues[job.stream.runway].append(job)
        self.arrivals = deque(
            sorted(self._turns([job for job in jobs if not job.departure]), key=lambda t: t[0])
        )
        self.unreserved = deque(job for job in jobs if not job.departure and self._delays_take_offs(job))
        self.reserved: dict[Job, Track] = {}
        self.planned: set[Job] = set()

    def tracks(self) -> Iterator[Track]:
        while self.arrivals or any(self.queues.values()):
            waiting = (queue for queue in self.queues.values() if queue)
            queue = min(waiting, key=lambda queue: self._take_off_s(queue[0]), default=None)
            if queue and not (self.arrivals and self.arrivals[0][0] <= self._take_off_s(queue[0])):
                job = queue.popleft()
            else:
                job = self.arrivals.popleft()[1]
            yield from map(self._plan, after_those(job, ahead_of, self.planned))

    def _turns(self, arrivals: list[Job]) -> Iterator[tuple[float, Job]]:
        """One that must cross a take-off runway has its turn when the take-offs next stop."""
        used, latest = sum(1 << runway for runway in self.queues), dict[int, float]()
        for job in arrivals:
            alone, turn = self.problem.alone(job), job.time - _ON_FINAL_S
            if alone.crosses & used:
                turn = math.ceil(alone.turn / _CROSSING_EVERY_S) * _CROSSING_EVERY_S
            latest[job.stream.runway] = turn = max(turn, latest.get(job.stream.runway, turn))
            yield turn, job

    def _delays_take_offs(self, job: Job) -> bool:
        return any(queue[0].stream.index in job.stream.gap_s for queue in self.queues.values())

    def _take_off_s(self, job: Job) -> float:
        return self.traffic.timelines[job.stream.index].free_window(job.runway_time)[0]

    def _plan(self, job: Job) -> Track:
        track = self._depart(job) if job.departure else self._arrive(job)
        self.traffic.add(track)
        return track

    def _depart(self, job: Job) -> Track:
        """Landings that are not planned yet keep their runway times against it."""
        horizon_s = self._take_off_s(job) + _RESERVED_AHEAD_S
        while self.unreserved and self.unreserved[0].time < horizon_s:
            if (arrival := self.unreserved.popleft()) not in self.planned:
                self.reserved[arrival] = self._landing(arrival)
        blocks = [block for track in self.reserved.values() for block in self.traffic.footprints.of(track)]
        for block in blocks:
            self.traffic.timelines[block.timeline].add(block)
            self.traffic.clear_from = max(self.traffic.clear_from, block.out_from)
        track = by_usual_route(self.problem, self.traffic, on_time(self.problem, job))
        for block in blocks:
            self.traffic.timelines[block.timeline].remove(block)
        return track

    def _landing(self, job: Job) -> Track:
        """Its track until it is clear of the runway, as soon behind the landing before it as it may be."""
        alone, last = self.problem.alone(job), 1
        while last + 2 < len(alone.places) and alone.places[last + 2].runways >> job.stream.runway & 1:
            last += 2
        track = Track(self.problem.layout, job, alone.places[: last + 2], alone.times[: last + 3])
        start = self.traffic.timelines[job.stream.index].free_window(track.start)[0]
        for other in self.reserved.values():
            start = max(start, other.start + other.stream.gap_s.get(job.stream.index, -FOREVER))
        return track.shifted(self.problem.layout, start - track.start)

    def _arrive(self, job: Job) -> Track:
        self.reserved.pop(job, None)
        track = by_usual_route(self.problem, self.traffic, on_time(self.problem, job))
        due_s = self.traffic.timelines[job.stream.index].free_window(job.time)[0]
        lost_s = track.end - track.start - job.unimpeded_s
        if track.start < due_s + 1 and lost_s < _PATIENCE_S:
            return track
        other = Search(self.traffic, on_time(self.problem, job)).run()
        return other if other and (round(other.start), other.end) < (round(track.start), track.end) else track
