"""Builds a starting plan that keeps the runways busy, by prioritised planning in runway order.

Nobody is held to save taxi time, and departures queue.

Flights are planned in the order in which they get their runways, and each gives way to all before it. So a
queue never stands in the way of an aircraft that would be through sooner, and nothing can gridlock.
"""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping
from contextlib import suppress

from taxigui.errors import InputError
from taxigui.planning.core.layout import FOREVER, Job
from taxigui.planning.core.router import Search
from taxigui.planning.core.timeline import NO_AREA
from taxigui.planning.core.track import Track
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.methods.fcfs import by_usual_route, on_time
from taxigui.planning.methods.reserved_landings import ReservedLandings
from taxigui.planning.problem import Problem
from taxigui.planning.running.run import Draft, PlannerRun
from taxigui.planning.stands import after_those, ahead_of

# A flight leaves its usual route only to gain this much.
_PATIENCE_S = 30.0
# In choosing a route, a second at the stand, or in the air, counts as this many on the way.
_AT_STAND, _IN_AIR = 2.0, 6.0
# An arrival that loses this much may have found no free exit but one on the far side of its runway.
_STRANDED_S = 360.0
# To end a hold this long, so many of the flights last planned may be planned again.
_LONG_HOLD_S, _MOST_TOGETHER, _RECENT = 90.0, 3, 100
# Arrivals too, after a hold this long.
_STUCK_S = 600.0


def in_runway_order(run: PlannerRun) -> Iterator[Draft]:
    run.notices.append(
        "The classic profile cannot be simulated, so this is a plan in runway order, made with the whole day "
        "in view. The realistic profile gives the airport as it is operated."
    )
    yield Draft(list(runway_order_tracks(run.problem)), run.runway_bound)


def runway_order_tracks(problem: Problem, aims: Mapping[Job, float] | None = None) -> Iterator[Track]:
    """Yield every flight's track, planned in the order in which the flights get their runways.

    `aims` gives landing times to use in place of the flights' own.
    """
    order, gap_s = _Order(problem, aims or {}), problem.layout.longest_gap_s
    unsettled = dict.fromkeys(sorted(problem.layout.jobs, key=lambda job: job.earliest))
    settled: deque[Track] = deque()
    for job in order.turns():
        order.recent.append(job)
        if len(order.recent) > _RECENT:
            settled.append(track := order.traffic.tracks[order.recent.popleft().index])
            del unsettled[track.job]
            yield track
        while settled and settled[0].end < next(iter(unsettled)).earliest - 2 * gap_s:
            order.traffic.set_aside(settled.popleft())
    yield from (order.traffic.tracks[job.index] for job in order.recent)


def _cost(track: Track) -> float:
    return track.end - track.start + track.charge + _hold_cost(track.job) * track.start


def _hold_cost(job: Job) -> float:
    return _AT_STAND if job.departure else _IN_AIR


class _Order:
    def __init__(self, problem: Problem, aims: Mapping[Job, float]) -> None:
        self.problem, self.traffic = problem, Traffic(problem.layout)
        jobs = sorted(problem.layout.jobs, key=lambda job: job.runway_time)
        self.queues: dict[int, deque[Job]] = defaultdict(deque)
        for job in jobs:
            if job.departure:
                self.queues[job.stream.runway].append(job)
        arrivals = [job for job in jobs if not job.departure]
        self.approach = ReservedLandings(problem, self.traffic, arrivals, set(self.queues), aims)
        self.planned: set[Job] = set()
        self.recent: deque[Job] = deque()

    def turns(self) -> Iterator[Job]:
        while True:
            waiting = (queue for queue in self.queues.values() if queue)
            queue = min(waiting, key=lambda queue: self._take_off_s(queue[0]), default=None)
            if arrival := self.approach.next_by(self._take_off_s(queue[0]) if queue else FOREVER):
                yield from self._plan(arrival)
            elif queue:
                yield from self._plan(queue.popleft())
            else:
                return

    def _take_off_s(self, job: Job) -> float:
        return self.traffic.timelines[job.stream.index].free_window(job.runway_time)[0]

    def _plan(self, job: Job) -> Iterator[Job]:
        for each in after_those(job, ahead_of, self.planned):
            self.traffic.add(track := self._depart(each) if each.departure else self._arrive(each))
            if each.departure and track.start > on_time(self.problem, each).time + _LONG_HOLD_S:
                self._push_together(track)
            yield each

    def _push_together(self, held: Track) -> None:
        """Make the flights that pass behind a held departure wait for it, if that loses less in all."""
        traffic, others = self.traffic, self._in_its_lane(held.job)
        if not 0 < len(others) <= _MOST_TOGETHER or not all(job in self.recent for job in others):
            return
        if not all(job.departure for job in others) and held.start < held.job.time + _STUCK_S:
            return
        old = [traffic.remove(job.index) for job in (held.job, *others)]
        new = []
        with suppress(InputError):  # going later, one may find its stand taken or its way closed
            for track in old:
                new.append(
                    self._depart(track.job) if track.job.departure else self._inbound(track.job, track.start)
                )
                traffic.add(new[-1])
        if len(new) < len(old) or sum(map(_cost, new)) > sum(map(_cost, old)) - _PATIENCE_S:
            for track in old:
                traffic.put(track)

    def _in_its_lane(self, job: Job) -> list[Job]:
        """Return the flights that keep this one from pushing back on time, in order of their starts."""
        alone, found = self.problem.alone(job), set[int]()
        released = next((k for k, place in enumerate(alone.places) if place.engine_start_s), 0)
        for k, place in enumerate(alone.places[: released + 2]):
            self.traffic.timelines[place.index].owners_against(
                alone.times[k], alone.times[k + 1], NO_AREA, found
            )
        tracks = (self.traffic.tracks.get(index) for index in sorted(found - {job.index}))
        return [track.job for track in sorted(filter(None, tracks), key=lambda track: track.start)]

    def _depart(self, job: Job) -> Track:
        track = by_usual_route(self.problem, self.traffic, on_time(self.problem, job))
        lost_s = max(track.start - on_time(self.problem, job).time, track.end - self._take_off_s(job))
        return track if lost_s < _PATIENCE_S else self._better(track)

    def _arrive(self, job: Job) -> Track:
        due_s = self.approach.release(job)
        track = self._inbound(job, due_s)
        if track.start >= due_s + 1 or track.end - track.start > job.unimpeded_s + _STRANDED_S:
            self.approach.release_behind(job)  # they move back too, or it would lose its place to them all
            track = self._inbound(job, due_s)
        return track

    def _inbound(self, job: Job, due_s: float) -> Track:
        track = by_usual_route(self.problem, self.traffic, self.approach.request(job))
        if track.start < due_s + 1 and track.end - track.start < job.unimpeded_s + _PATIENCE_S:
            return track
        return self._better(track)

    def _better(self, usual: Track) -> Track:
        """Return a track by any route if it gains enough over the usual one, and otherwise the usual one."""
        request = self.approach.request(usual.job)
        request.hold_cost, request.may_be_late = _hold_cost(usual.job), False
        request.cost_limit = _cost(usual) - request.hold_cost * request.time - _PATIENCE_S
        return Search(self.traffic, request).run() or usual
