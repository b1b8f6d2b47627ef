"""Bounds the delay of one queue of take-offs, by Lagrangian relaxation of a time-indexed model.

A realistic departure can reach its runway sooner or later by another entry or a dearer route, so its cost is
no simple function of its take-off time. Here each flight has a cost for every second, and a prize for taking
off. The best use of the runway may then serve a flight twice or never, and is a shortest path through time.
Any prizes give a bound, and the subgradient method tunes them.
"""

import math
from collections.abc import Sequence

import numpy as np

from taxigui.motion.paths import Floats
from taxigui.planning.bounds.terms import least_stream, pace, trade_offs
from taxigui.planning.core.layout import Job
from taxigui.planning.problem import Problem

_SPAN_S = 1800  # of each flight's seconds
_LEAST_GAP_S = 20
_ENTRY_RATES = (1.0, 0.25, 0.0, -1.0, -4.0, -30.0)  # of the lines that bound one entry's excess
# The prizes move by so many seconds of holding at first, and by a tenth of that at last.
_ROUNDS, _STEP_S, _MOMENTUM = 160, 30.0, 0.9


class TimeIndexedBound:
    """Computes the bound for any group of a problem's realistic departures."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._rate = problem, min(1.0, problem.layout.hold_cost)
        self._shared: dict[object, Floats] = {}

    def delay(self, queue: Sequence[Job]) -> float:
        """Return a lower bound on the total delay of these departures, given in order of their times."""
        problem, scenario = self._problem, self._problem.scenario
        jobs = [job for job in queue if scenario.rules.window(scenario.flights[job.index])[0] >= job.time]
        streams = [least_stream(problem, job) for job in jobs]
        kinds = set(streams)
        gaps = np.array([min(int(own.gap_s.get(other.index, 0)) for other in kinds) for own in streams])
        if not jobs or gaps.min() < _LEAST_GAP_S:
            return 0.0
        firsts, costs, most = map(np.array, zip(*map(self._costs, jobs), strict=True))
        rates = self._rate * np.array([job.weight for job in jobs])
        runway = _Runway(firsts - firsts.min(), costs, gaps)
        prizes = rates * _saved_without_s([job.runway_time for job in jobs], gaps.tolist())
        best, direction = 0.0, np.zeros(len(jobs))
        for step_s in np.geomspace(_STEP_S, _STEP_S / 10, _ROUNDS):
            cost, served = runway.best_use(prizes := np.minimum(prizes, most))
            best = max(best, cost + prizes.sum())
            direction = _MOMENTUM * direction + (1 - _MOMENTUM) * (1 - served)
            prizes += step_s * rates * direction
        return float(best)

    def _costs(self, job: Job) -> tuple[int, Floats, float]:
        """Return the flight's first second to roll in, and its least cost in each second of its span.

        Last comes its least cost after that span. No prize may be more, or those seconds would matter too.
        """
        routes, flight = self._problem.routes, self._problem.scenario.flights[job.index]
        soonest_s, free_s, holdable_s = pace(self._problem, job)
        first = math.floor(job.time + soonest_s)
        if (key := (routes.errand(flight), flight.stand, round(job.time - first, 6))) not in self._shared:
            slower_s = first + np.arange(_SPAN_S) - job.time - job.unimpeded_s
            excess = np.full(_SPAN_S, math.inf)
            for errand in set(routes.errands_by_entry(flight).values()):
                lines = trade_offs(self._problem, job, errand, _ENTRY_RATES)
                least = [rate * (slower_s + (rate < 0)) - offset for rate, offset in lines]
                excess = np.minimum(excess, np.max(least, axis=0))
            # Or it takes a quicker route, and holds at its stand.
            held = np.minimum.accumulate(excess - self._rate * slower_s) + self._rate * slower_s
            self._shared[key] = np.minimum(excess, np.append(math.inf, held[:-1]))
        seconds, due = first + np.arange(_SPAN_S + 1), max(job.time, job.latest) + holdable_s
        waiting = self._rate * (seconds - job.time - free_s) + (1 - self._rate) * np.maximum(0, seconds - due)
        return first, job.weight * np.maximum(self._shared[key], waiting[:-1]), job.weight * waiting[-1]


class _Runway:
    """Each flight's cost in each of its seconds, and the gap that it leaves before any other."""

    def __init__(self, firsts: np.ndarray, costs: Floats, gaps: np.ndarray) -> None:
        self._firsts, self._costs = firsts, costs
        self._gaps, self._kind = np.unique(gaps, return_inverse=True)
        self._length = int(firsts.max()) + _SPAN_S + 2 * int(gaps.max())
        self._cells = ((self._kind * self._length + firsts)[:, None] + np.arange(_SPAN_S)).ravel()

    def best_use(self, prizes: Floats) -> tuple[float, Floats]:
        """Return the least cost less prizes of any use of the runway, and how often each flight is in it."""
        nets, gaps = self._costs - prizes[:, None], self._gaps.tolist()
        cheapest = np.zeros((len(gaps), self._length))
        np.minimum.at(cheapest.ravel(), self._cells, nets.ravel())
        # From each second on, by dynamic programming. Those within the least gap do not depend on each other.
        to_go = np.zeros(self._length)
        for start in range(self._length - gaps[-1] - gaps[0], -gaps[0], -gaps[0]):
            low, high = max(0, start), start + gaps[0]
            for row, gap in zip(cheapest, gaps, strict=True):
                to_go[low:high] = np.minimum(to_go[low:high], row[low:high] + to_go[low + gap : high + gap])
            to_go[low : high + 1] = np.minimum.accumulate(to_go[low : high + 1][::-1])[::-1]
        served, second, flights = np.zeros(len(prizes)), 0, np.arange(len(prizes))
        while to_go[second] < 0:
            second = int(np.searchsorted(to_go, to_go[second], side="right")) - 1
            columns = second - self._firsts
            there = flights[(columns >= 0) & (columns < _SPAN_S)]
            after = second + self._gaps[self._kind[there]]
            chosen = np.argmin(nets[there, columns[there]] + to_go[after])
            served[there[chosen]] += 1
            second = after[chosen]
        return float(to_go[0]), served


def _saved_without_s(times: list[float], gaps: list[int]) -> Floats:
    """Return how much less the queue would wait without each flight, served in order: a first guess."""
    starts = np.cumsum([0, *gaps[:-1]])
    ready = np.array(times) - starts
    total, saved = float((np.maximum.accumulate(ready) - ready).sum()), []
    for rank, gap in enumerate(gaps):
        rest = np.append(ready[:rank], ready[rank + 1 :] + gap)
        saved.append(total - (np.maximum.accumulate(rest) - rest).sum())
    return np.array(saved)
