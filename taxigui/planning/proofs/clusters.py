"""Computes the cluster bound, from the groups of flights that get in each other's way.

The clusters grow as in independence detection, from multi-agent path finding.

Each flight starts alone. Clusters whose best solutions clash are joined and solved again by CBC, and a
linear program adds up what all the clusters and the runways' queues have proved.
"""

import math
import time
from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations, takewhile
from statistics import fmean

import numpy as np

from taxigui.planning.bounds.nearness import Pair
from taxigui.planning.bounds.queues import queues
from taxigui.planning.bounds.relaxation import KINDS, Choice, Relaxation
from taxigui.planning.bounds.runways import Approach, runway_bound, unimpeded_bound
from taxigui.planning.bounds.time_indexed import TimeIndexedBound
from taxigui.planning.budget import Effort
from taxigui.planning.core.layout import Job
from taxigui.planning.mip.giving_way import GivingWay, Group, added_up
from taxigui.planning.problem import Problem
from taxigui.planning.proofs.proving import Proof
from taxigui.planning.search.tracing import stock_of

# The largest cluster of each round. A second round of one size settles the clashes that the first caused.
_SIZES, _UNTIMED_SIZES = (4, 4, 6, 6, 8, 8, 12, 12, 16, 16, 24, 24, 24), (4, 4, 6, 6)
# One cluster may take this share of the time, or else so many nodes.
_CLUSTER_SHARE, _UNTIMED_NODES = 0.02, 300
_LEAST_RISE = 0.004  # in two rounds, or the search has better use for the time
# Tracing the flights takes about this share of the first round. Where time is short, the spans of the day
# with the most delay are traced first, and the rest have only the runway bound.
_TRACING_SHARE, _SPAN_S = 0.25, 2400.0
_MET = 0.02
_LONG_QUEUE, _LULL_S = 10, 45.0  # its fewest take-offs, and the idle time that ends it
# The order of two flights at a runway goes into the model before it is broken, which saves rounds.
_NEARLY_MET = -15.0


def cluster_bound(problem: Problem, known: Sequence[float], effort: Effort, spare_s: float = 0.0) -> Proof:
    """Compute the cluster bound, in a worker.

    `known` is each flight's delay in a plan. It is infinite for a late flight, which then joins no cluster.
    The smallest clusters prove the most, so on a slow machine they may take `spare_s` more.
    """
    stock_of(problem, remembers=True).trim(0, 0)  # the search's cache makes room for the traces
    began, totals = time.monotonic(), [0.0, 0.0]
    deadline = began + effort.seconds
    clusters = Clusters(problem, known, began + _TRACING_SHARE * (effort.seconds + spare_s))
    clusters.solve_long_queues(deadline)
    for number, size in enumerate(_SIZES if effort.timed else _UNTIMED_SIZES):
        until = deadline + spare_s * (size == _SIZES[0])
        for group in clusters.grow(size) if time.monotonic() < until else ():
            if (seconds := until - time.monotonic()) > 0:
                clusters.solve(group, min(seconds, _CLUSTER_SHARE * effort.seconds))
        if not number:
            clusters.solve_queues(until)
        totals.append(sum((delays := added_up(clusters.bounds)).values()))
        if time.monotonic() > deadline + spare_s or totals[-1] < (1 + _LEAST_RISE) * totals[-3]:
            break
    return Proof([], unimpeded_bound(problem.layout.jobs) + totals[-1], delays=delays)


class Clusters:
    """A partition of the flights into clusters, which are joined where their solutions clash.

    `bounds` has the least delay of every group of flights that was ever solved.
    """

    def __init__(self, problem: Problem, known: Sequence[float], until: float = math.inf) -> None:
        on_time = [job for job in problem.layout.jobs if known[job.index] < math.inf]
        self._problem, self._known, self._on_time = problem, known, on_time
        self._relaxation = Relaxation(problem, _busiest_first(on_time, known), until)
        self._delays = np.zeros((len(known), len(KINDS)))
        self._group_of: dict[int, Group] = {job.index: (job.index,) for job in self._relaxation.covered}
        self._choices: dict[Pair, list[Choice]] = defaultdict(list)
        self._too_hard: set[Group] = set()
        self.bounds: dict[Group, float] = {}
        if rest := [job for job in on_time if job.index not in self._group_of]:
            self._queue(rest, None)

    def solve_queues(self, until: float) -> None:
        """Add the runway bounds of all the flights together, and of each spell of queueing."""
        jobs = self._relaxation.covered
        spells = dict.fromkeys(map(frozenset, (jobs, *queues(self._problem, jobs))))
        for spell in takewhile(lambda _: time.monotonic() < until, spells):
            self._queue(sorted(spell, key=lambda job: job.index), self._relaxation.approach)

    def solve_long_queues(self, until: float) -> None:
        """Add the time-indexed bounds of a realistic day's long queues, the longest first."""
        bound, jobs = TimeIndexedBound(self._problem), [job for job in self._on_time if job.starts]
        for spell in sorted(queues(self._problem, jobs, [_LULL_S]), key=len, reverse=True):
            if len(spell) >= _LONG_QUEUE and time.monotonic() < until:
                self._prove(tuple(sorted(job.index for job in spell)), bound.delay(spell))

    def grow(self, size: int) -> list[Group]:
        """Join clusters, worst clashes first, and return those to solve again, most promising first."""
        strains, unsettled = self._strains()
        for (i, j), strain in sorted(strains.items(), key=lambda item: -item[1]):
            a, b = self._group_of[i], self._group_of[j]
            if a != b and len(a) + len(b) <= size and self._too_hard.isdisjoint((a, b)):
                joined = tuple(sorted(a + b))
                self._group_of.update(dict.fromkeys(joined, joined))
                unsettled[i] += strain
        promise: dict[Group, float] = defaultdict(float)
        for job, strain in unsettled.items():
            promise[self._group_of[job]] += strain / len(self._group_of[job]) ** 2
        return sorted(promise.keys() - self._too_hard, key=lambda group: (-promise[group], group))

    def solve(self, group: Group, seconds: float) -> None:
        choices = (choice for pair in combinations(group, 2) for choice in self._choices.get(pair, ()))
        known = sum(self._known[job] for job in group) + _MET
        nodes = _UNTIMED_NODES if seconds == math.inf else None
        bound, delays, finished = GivingWay(self._problem, group, choices, known).solve(seconds, nodes)
        if delays:
            self._delays[list(group)] = delays
        if not (finished and delays):
            self._too_hard.add(group)
        if delays or not finished:  # the plan is a solution, so to find none is a numerical fault
            self._prove(group, bound)

    def _prove(self, group: Group, delay: float) -> None:
        self.bounds[group] = max(delay, self.bounds.get(group, 0.0))

    def _queue(self, jobs: list[Job], approach: Approach | None) -> None:
        delay = runway_bound(self._problem, jobs, approach) - unimpeded_bound(jobs)
        self._prove(tuple(job.index for job in jobs), delay)

    def _strains(self) -> tuple[dict[Pair, float], dict[int, float]]:
        """Return each pair's cost of giving way, and each flight's cost of new clashes in its cluster."""
        strains: dict[Pair, float] = {}
        unsettled: dict[int, float] = defaultdict(float)
        delays, rate = self._delays.tolist(), min(1.0, max(0.05, self._problem.layout.hold_cost))
        for (i, j), choice in self._relaxation.choices(self._delays):
            strain = min(way.shortfall_s(delays) * (1 if way.is_detour else rate) for way in choice)
            if strain > _MET:
                strains[i, j] = max(strain, strains.get((i, j), 0.0))
                if self._note((i, j), choice) and self._group_of[i] == self._group_of[j]:
                    unsettled[i] += strain
            elif choice[0].is_between_rolls and strain > _NEARLY_MET:
                self._note((i, j), choice)
        return strains, unsettled

    def _note(self, pair: Pair, choice: Choice) -> bool:
        """Record a choice between two flights, and return whether it adds anything to those known."""
        known = self._choices[pair]
        if any(_implies(other, choice) for other in known):
            return False
        known[:] = [*(other for other in known if not _implies(choice, other)), choice]
        return True


def _busiest_first(jobs: list[Job], known: Sequence[float]) -> list[Job]:
    spans = defaultdict(list)
    for job in jobs:
        spans[job.runway_time // _SPAN_S].append(job)
    ranked = sorted(spans.values(), key=lambda span: -fmean(known[job.index] for job in span))
    return [job for span in ranked for job in span]


def _implies(one: Choice, other: Choice) -> bool:
    return len(one) == len(other) and all(
        (a.before, a.after) == (b.before, b.after) and a.gap_s >= b.gap_s
        for a, b in zip(one, other, strict=True)
    )
