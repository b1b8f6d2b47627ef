"""A safe plan at once: flights take the free time windows one at a time."""

from collections.abc import Iterable

from taxigui.errors import InputError
from taxigui.planning.core.layout import Job
from taxigui.planning.core.router import Search, Wish
from taxigui.planning.core.track import Track
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.problem import Problem


def first_plan(problem: Problem) -> Traffic:
    traffic = Traffic(problem.layout)
    insert(problem, traffic, problem.layout.jobs)
    return traffic


def insert(problem: Problem, traffic: Traffic, jobs: Iterable[Job]) -> None:
    """In order of the last moment at which each could use its runway, so that narrow windows go first."""
    for job in sorted(jobs, key=lambda job: job.runway_time + job.latest - job.time):
        traffic.add(route(problem, traffic, problem.wish(job)))


def route(problem: Problem, traffic: Traffic, wish: Wish) -> Track:
    """A wish that allows lateness always has a track, unless every route would repeat a node."""
    track = Search(traffic, wish).run()
    if track is None:
        raise InputError(problem.no_route(problem.scenario.flights[wish.job.index]))
    return track
