"""A safe plan at once: flights take the free time windows one at a time."""

from collections.abc import Iterable

from taxigui.planning.core.layout import Job
from taxigui.planning.core.router import Search
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.problem import Problem
from taxigui.planning.stands import in_order


def first_plan(problem: Problem) -> Traffic:
    traffic = Traffic(problem.layout)
    insert(problem, traffic, problem.layout.jobs)
    return traffic


def insert(problem: Problem, traffic: Traffic, jobs: Iterable[Job]) -> None:
    """In order of the last moment at which each could use its runway, so that narrow windows go first."""
    for job in in_order(jobs, lambda j: min(j.runway_time + j.latest - j.time, j.end_by), bring_forward=True):
        pending: Job | None = job
        while pending is not None:
            track, follower = Search(traffic, problem.request(pending)).run(), None
            if track is None and pending.after is not None and pending.after.index in traffic.tracks:
                # The next flight needs the stand too soon, and must wait.
                follower = traffic.remove(pending.after.index).job
            traffic.add(track or problem.route(traffic, problem.request(pending)))
            pending = follower
