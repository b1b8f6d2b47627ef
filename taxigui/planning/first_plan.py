"""A safe plan at once: flights take the free time windows one at a time."""

from collections.abc import Iterable

from taxigui.planning.core.layout import Job
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.problem import Problem


def first_plan(problem: Problem) -> Traffic:
    traffic = Traffic(problem.layout)
    insert(problem, traffic, problem.layout.jobs)
    return traffic


def insert(problem: Problem, traffic: Traffic, jobs: Iterable[Job]) -> None:
    """In order of the last moment at which each could use its runway, so that narrow windows go first."""
    for job in sorted(jobs, key=lambda job: job.runway_time + job.latest - job.time):
        traffic.add(problem.route(traffic, problem.wish(job)))
