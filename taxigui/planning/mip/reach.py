"""Finds the arcs and times that each flight can use in a plan that is no dearer than a known one.

Leaving out the rest keeps the exact models small.
"""

import math
from collections import defaultdict
from collections.abc import Sequence

from taxigui.planning.bounds.runways import unimpeded_bound
from taxigui.planning.core.layout import FOREVER, Job, Place
from taxigui.planning.problem import Problem


class TimeWindows:
    """A flight's usable arcs, and for each of their nodes the earliest and latest time there.

    Times count from `origin`, since small numbers keep CBC accurate.
    """

    def __init__(self, problem: Problem, job: Job, spare_s: float, horizon: float, origin: float) -> None:
        layout, routes, flight = problem.layout, problem.routes, problem.scenario.flights[job.index]
        before, after = routes.times_from_start(flight), routes.times_to_end(flight)
        self.job, last_arcs = job, set(routes.last_arcs(flight))
        self.origin = origin
        self.to_go = after
        self.longest_taxi_s = job.unimpeded_s + spare_s + 1e-6
        self.arcs = [
            arc
            for arc in layout.places[: len(routes.arcs)]
            if (through := before[arc.index] - arc.least_s + after[arc.index]) < math.inf
            and through <= self.longest_taxi_s
        ]
        self.first_arcs = [arc for arc in self.arcs if arc in job.first_arcs]
        self.last_arcs = [arc for arc in self.arcs if arc.index in last_arcs]
        move_s = spare_s / layout.hold_cost if layout.hold_cost else math.inf
        self.time = job.time - origin
        self.starts = (
            max(job.earliest, job.time - move_s) - origin,
            min(job.latest, job.time + move_s) - origin,
        )
        end_by = self.starts[1] + min(self.longest_taxi_s, _longest_s(self.arcs, slowly=True))
        self.ends = (self.starts[0] + job.unimpeded_s, min(end_by, horizon - origin))
        self.leaving: dict[int, list[Place]] = defaultdict(list)
        self.entering: dict[int, list[Place]] = defaultdict(list)
        self.spans: dict[int, tuple[float, float]] = {}
        for arc in self.arcs:
            self.leaving[arc.source].append(arc)
            self.entering[arc.target].append(arc)
            for node, ahead_s in ((arc.source, arc.least_s), (arc.target, 0.0)):
                low, high = self.spans.get(node, (math.inf, -math.inf))
                self.spans[node] = (
                    min(low, self.starts[0] + before[arc.index] - ahead_s),
                    max(high, self.ends[1] - after[arc.index] + arc.least_s - ahead_s),
                )


def reaches(problem: Problem, jobs: Sequence[Job], known_cost: float) -> list[TimeWindows]:
    """Return each job's `TimeWindows`.

    `known_cost` is that of a plan of these flights that meets the windows, or infinite.
    """
    layout = problem.layout
    spare = max(0.0, known_cost - unimpeded_bound(jobs))
    # Once all have started, time in which nobody moves at full speed or waits out a separation can be cut.
    arcs = layout.places[: len(problem.routes.arcs)]
    waits_s = sum(node.gap_s[node.index] for node in layout.places[len(arcs) :]) + 3 * layout.longest_gap_s
    waits_s += 2 * problem.scenario.rules.min_ground_s * problem.scenario.rules.stand_occupancy
    reopenings = (until for spans in layout.closed.values() for _, until in spans if until < FOREVER)
    horizon = max(*(max(job.latest, job.end_from) for job in jobs), *reopenings, -FOREVER) + len(jobs) * (
        _longest_s(arcs, slowly=False) + waits_s
    )
    origin = min(job.earliest for job in jobs)
    return [TimeWindows(problem, job, spare / job.weight, horizon, origin) for job in jobs]


def _longest_s(arcs: list[Place], slowly: bool) -> float:
    """Return an upper bound on the time of any route, given that a route enters each node at most once."""
    longest: dict[int, float] = defaultdict(float)
    for arc in arcs:
        longest[arc.target] = max(longest[arc.target], arc.most_s if slowly else arc.least_s)
    return sum(longest.values())
