"""The airport as it is operated: nobody is held at the stand to save taxi time, and departures queue.

Flights are planned in the order in which they get their runways, and each gives way to all before it. So a
queue never stands in the way of an aircraft that would be through sooner, and nothing can gridlock.
"""

from collections import defaultdict, deque
from collections.abc import Iterator

from taxigui.planning.core.layout import FOREVER, Job
from taxigui.planning.core.router import Search
from taxigui.planning.core.track import Track
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.methods.approach import Approach, crossing
from taxigui.planning.methods.fcfs import by_usual_route, on_time
from taxigui.planning.problem import Problem
from taxigui.planning.running.run import Draft, Run
from taxigui.planning.stands import after_those, ahead_of

# An arrival joins a crossing if it can be on the runway this soon after take-offs would have resumed.
_JOINING_S = 10.0
# A flight leaves its usual route only to gain this much.
_PATIENCE_S = 30.0
# In choosing a route, a second at the stand counts as this many on the way.
_HOLD_COST = 2.0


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
        arrivals = [job for job in jobs if not job.departure]
        self.approach = Approach(problem, self.traffic, arrivals, set(self.queues))
        self.planned: set[Job] = set()

    def tracks(self) -> Iterator[Track]:
        while True:
            waiting = (queue for queue in self.queues.values() if queue)
            queue = min(waiting, key=lambda queue: self._take_off_s(queue[0]), default=None)
            if arrival := self.approach.next_by(self._take_off_s(queue[0]) if queue else FOREVER):
                yield from self._with_its_group(arrival)
            elif queue:
                yield from self._plan(queue.popleft())
            else:
                return

    def _take_off_s(self, job: Job) -> float:
        return self.traffic.timelines[job.stream.index].free_window(job.runway_time)[0]

    def _plan(self, job: Job) -> Iterator[Track]:
        for each in after_those(job, ahead_of, self.planned):
            track = self._depart(each) if each.departure else self._arrive(each)
            self.traffic.add(track)
            yield track

    def _with_its_group(self, first: Job) -> Iterator[Track]:
        """If the arrival stops the take-offs, all that can cross meanwhile do so."""
        runway = self.approach.landings[first].crosses
        queue = self.queues.get(runway)
        before_s = self._take_off_s(queue[0]) if queue else FOREVER
        yield from self._plan(first)
        for landing in self.approach.waiting_at(runway):
            resumes_s = self._take_off_s(queue[0]) if queue else FOREVER
            if resumes_s == before_s or landing.ready_s > resumes_s:
                return
            if self.planned.issuperset(ahead_of(job := landing.track.job)):
                self.approach.release(job)
                if track := self._joining(landing.track, resumes_s + _JOINING_S):
                    self.planned.add(job)
                    self.traffic.add(track)
                    yield track
                else:
                    self.approach.keep(landing)

    def _joining(self, landing: Track, by_s: float) -> Track | None:
        """By its usual crossing or by another, or else round the end of the runway."""
        for is_usual in (True, False):
            request = on_time(self.problem, landing.job)
            track = self._inbound(landing.job, landing.start) if is_usual else Search(self.traffic, request).run()
            if track and track.start < landing.start + 1 and crossing(track, self.queues)[1] <= by_s:
                return track
        return None

    def _depart(self, job: Job) -> Track:
        track = by_usual_route(self.problem, self.traffic, on_time(self.problem, job))
        request = on_time(self.problem, job)
        held_s = track.start - request.time
        if held_s < _PATIENCE_S and track.end < self._take_off_s(job) + _PATIENCE_S:
            return track
        request.hold_cost, request.may_be_late = _HOLD_COST, False
        request.cost_limit = track.end - track.start + track.charge + _HOLD_COST * held_s - _PATIENCE_S
        return Search(self.traffic, request).run() or track

    def _arrive(self, job: Job) -> Track:
        due_s = self.approach.release(job)
        track = self._inbound(job, due_s)
        if track.start >= due_s + 1:  # those behind it move back too, or it would lose its place to them all
            self.approach.release_behind(job)
            track = self._inbound(job, due_s)
        return track

    def _inbound(self, job: Job, due_s: float) -> Track:
        track = by_usual_route(self.problem, self.traffic, on_time(self.problem, job))
        if track.start < due_s + 1 and track.end - track.start < job.unimpeded_s + _PATIENCE_S:
            return track
        other = Search(self.traffic, on_time(self.problem, job)).run()
        if other and (round(other.start), other.end + _PATIENCE_S) < (round(track.start), track.end):
            return other
        return track
