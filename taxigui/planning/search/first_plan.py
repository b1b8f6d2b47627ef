"""A safe plan at once: flights take the free time windows one at a time."""

from collections import Counter
from collections.abc import Iterable

from taxigui.planning.core.layout import Job
from taxigui.planning.core.router import Search
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.problem import Problem
from taxigui.planning.stands import behind, in_order

# Tows that swap stands can put each other off without end.
_MOST_PUT_OFF = 20


def first_plan(problem: Problem) -> Traffic:
    traffic = Traffic(problem.layout)
    insert(problem, traffic, problem.layout.jobs)
    return traffic


def insert(problem: Problem, traffic: Traffic, jobs: Iterable[Job]) -> None:
    """In order of the last moment at which each could use its runway, so that narrow windows go first."""
    for job in in_order(jobs, lambda j: min(j.runway_time + j.latest - j.time, j.end_by), bring_forward=True):
        pending, put_off = [job], Counter[Job]()
        while pending:
            track = Search(traffic, problem.request(job := pending.pop())).run()
            # The next flights need its stands too soon, and must wait.
            for other in () if track or put_off[job] > _MOST_PUT_OFF else behind(job):
                if other.index in traffic.tracks:
                    pending.append(traffic.remove(other.index).job)
                    put_off[other] += 1
            traffic.add(track or problem.route(traffic, problem.request(job)))
