"""Builds a first safe plan by prioritised planning: flights are routed one at a time, most urgent first."""

from collections import deque
from collections.abc import Iterable

from taxigui.planning.core.layout import Job
from taxigui.planning.core.router import Search
from taxigui.planning.core.track import Track
from taxigui.planning.core.traffic import Tracks, Traffic
from taxigui.planning.problem import Problem
from taxigui.planning.stands import behind, in_order, soonest_starts

# Tows that swap stands can put each other off without end.
_MOST_PUT_OFF = 20


def first_plan(problem: Problem) -> Tracks:
    """Route every flight in order of urgency, each around those before it.

    Flights that are over are taken off the timelines, which keeps those short and quick.
    """
    layout, traffic, under_way = problem.layout, Traffic(problem.layout), deque[Track]()
    jobs = by_urgency(layout.jobs)
    may_put_off = any(job.follows for job in jobs)
    for job, soonest in zip(jobs, soonest_starts(jobs), strict=True):
        horizon = soonest - 2 * layout.longest_gap_s
        while under_way and under_way[0].end < horizon and not may_put_off:
            traffic.set_aside(under_way.popleft())
        _insert(problem, traffic, job)
        under_way.append(traffic.tracks[job.index])
    return Tracks(layout, traffic.tracks.values())


def insert(problem: Problem, traffic: Traffic, jobs: Iterable[Job]) -> None:
    for job in by_urgency(jobs):
        _insert(problem, traffic, job)


def by_urgency(jobs: Iterable[Job]) -> list[Job]:
    """Sort the jobs by the last moment at which each could use its runway, so narrow windows go first."""
    return in_order(jobs, lambda j: min(j.runway_time + j.latest - j.time, j.end_by), bring_forward=True)


def _insert(problem: Problem, traffic: Traffic, job: Job) -> None:
    pending, put_off = [job], dict[Job, int]()
    while pending:
        track = Search(traffic, problem.request(job := pending.pop())).run()
        # The next flights need its stands too soon, and must wait.
        for other in () if track or put_off.get(job, 0) > _MOST_PUT_OFF else behind(job):
            if other.index in traffic.tracks:
                pending.append(traffic.remove(other.index).job)
                put_off[other] = put_off.get(other, 0) + 1
        traffic.add(track or problem.route(traffic, problem.request(job)))
