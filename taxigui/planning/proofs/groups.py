"""Computes the group bound, by solving exactly small groups that delay each other away from the runways.

Flights planned apart cost no more than together. So the proved optima of disjoint groups add up, with the
runway bound of all the other flights.
"""

import math
import time
from collections.abc import Iterator
from itertools import combinations

from taxigui.planning.bounds.runways import runway_bound
from taxigui.planning.budget import Effort
from taxigui.planning.core.track import Packed, cost_within_windows
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.problem import Problem
from taxigui.planning.proofs.proving import Proof, plan_alone, prove
from taxigui.planning.search.polishing import restore

_WORTH_PROVING_S = 5.0
_MOST_ROWS = 3000
_SECONDS_A_GROUP = 0.3
_MOST_DELAYED = 30


def group_bound(problem: Problem, packed: list[Packed], effort: Effort) -> Proof:
    """Compute the group bound, in a worker. The given plan only suggests which groups to solve."""
    deadline, jobs = time.monotonic() + effort.seconds, problem.layout.jobs
    promising = []
    for group in dict.fromkeys(_suspects(problem, restore(problem.layout, packed))):
        if time.monotonic() > deadline - effort.seconds / 2:
            break
        cost = cost_within_windows(problem.layout, plan_alone(problem, list(group), 0, 8).tracks.values())
        gain = cost - runway_bound(problem, [jobs[job] for job in group])
        if _WORTH_PROVING_S < gain < math.inf:
            promising.append((-round(gain), len(group), group, cost))
    rest, proved = set(range(len(jobs))), 0.0
    best = runway_bound(problem, jobs)
    for _, _, group, cost in sorted(promising):
        if time.monotonic() > deadline:
            break
        if not rest.issuperset(group):
            continue
        others = runway_bound(problem, [jobs[job] for job in sorted(rest.difference(group))])
        if proved + cost + others > best + _WORTH_PROVING_S:
            share = Effort(min(_SECONDS_A_GROUP, deadline - time.monotonic())) if effort.timed else effort
            bound = prove(problem, list(group), cost, "exact", share, _MOST_ROWS).bound
            if proved + bound + others > best:
                rest, proved, best = rest.difference(group), proved + bound, proved + bound + others
    return Proof([], best)


def _suspects(problem: Problem, traffic: Traffic) -> Iterator[tuple[int, ...]]:
    """Yield each delayed flight with one, two or three of those in the way of its quickest track."""
    for track in sorted(traffic.tracks.values(), key=lambda track: -track.excess)[:_MOST_DELAYED]:
        if track.excess < _WORTH_PROVING_S:
            return
        job, alone = track.job, problem.alone(track.job)
        shifts = (job.earliest - job.time, job.latest - job.time)
        wanted = (alone.shifted(problem.layout, shift) for shift in shifts)
        blockers = sorted({other for each in wanted for other in traffic.in_the_way(each)})[:6]
        for size in (1, 2, 3):
            yield from (tuple(sorted((job.index, *some))) for some in combinations(blockers, size))
