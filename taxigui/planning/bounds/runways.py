"""Computes the runway bound: the unimpeded taxi times, plus the delay that the runways alone force.

Three kinds of cost are bounded apart, so they add up: departures' delay, arrivals' moves from their
estimates, and arrivals' extra taxi time at one runway that they cannot avoid crossing.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import accumulate, chain

from taxigui.planning.bounds.sequence import RunwayTask, Toll, least_delay
from taxigui.planning.bounds.terms import least_stream, pace
from taxigui.planning.core.layout import Job, Place, Stream
from taxigui.planning.problem import Problem

# For a departure and a runway that it crosses: how long before its roll it enters and leaves the protected
# area, unless its excess is at least the third value.
Approach = Callable[[Job, int], tuple[float, float, float] | None]


@dataclass(frozen=True)
class _Crossing:
    release: float
    due: float
    inside_s: float
    weight: float


def unimpeded_bound(jobs: Iterable[Job]) -> float:
    return sum(job.weight * (job.unimpeded_s + job.roll_s) for job in jobs)


def runway_bound(problem: Problem, jobs: Sequence[Job], approach: Approach | None = None) -> float:
    """Return the runway bound for these jobs, which is infinite if their windows cannot be met.

    With an `approach` it is slower, and also prices a crossing just before the roll.
    """
    return RunwayQueues(problem, jobs, approach).bound()


class RunwayQueues:
    def __init__(self, problem: Problem, jobs: Sequence[Job], approach: Approach | None = None) -> None:
        self.problem, self.approach = problem, approach
        self.tows = [job for job in jobs if job.is_towed]
        self.jobs = sorted((job for job in jobs if not job.is_towed), key=lambda job: job.runway_time)
        # Waiting for a slot gives a flight a cost of another shape, so it is priced on its own.
        self.slotted = {job for job in jobs if job.end_from > job.time + job.unimpeded_s}
        self.members: dict[Stream, list[Job]] = defaultdict(list)
        self.stream = {job: least_stream(problem, job) for job in self.jobs}
        for job in self.jobs:
            if job not in self.slotted:
                self.members[self.stream[job]].append(job)
        self.turn_off_s = {
            stream: _inside_s(_exits(members), stream.runway)
            for stream, members in self.members.items()
            if not stream.departure
        }
        self.crossed: set[Job] = set()

    def bound(self) -> float:
        groups: list[list[Stream]] = []
        for stream in self.members:
            joined = [group for group in groups if any(other.index in stream.gap_s for other in group)]
            groups = [group for group in groups if group not in joined] + [
                [*chain.from_iterable(joined), stream]
            ]
        landing_runways = sorted({stream.runway for stream in self.turn_off_s})
        return (
            unimpeded_bound([*self.jobs, *self.tows])
            + sum(
                self._take_off(job, job.weight).cost(job.end_from) for job in self.jobs if job in self.slotted
            )
            + sum(self._queueing(group) for group in groups)
            + sum(self._landing_moves(runway) for runway in landing_runways)
        )

    def gap(self, leader: Stream, follower: Stream) -> float:
        gap = leader.gap_s.get(follower.index, -math.inf)
        if gap > 0 and leader.runway == follower.runway and self.turn_off_s.get(leader):
            return max(gap, self.turn_off_s[leader] - follower.opens_s)
        return gap

    def _queueing(self, streams: list[Stream]) -> float:
        chains = [(stream, uses) for stream in streams for uses in self._chains(stream)]
        runways = sorted({stream.runway for stream in streams if stream.departure})
        crossings = {runway: found for runway in runways if (found := self._crossings(runway))}
        inside = {runway: min(c.inside_s for c in found) for runway, found in crossings.items()}
        # Uses are listed in order of time, so even unrelated ones are no less than 0 s apart.
        gaps = [
            [max(0.0, self.gap(leader, follower)) for follower, _ in chains]
            + [leader.closes_s if leader.runway == runway else 0.0 for runway in crossings]
            for leader, _ in chains
        ] + [
            [
                inside[runway] - follower.opens_s if follower.runway == runway else 0.0
                for follower, _ in chains
            ]
            + [0.0] * len(crossings)
            for runway in crossings
        ]
        leaders = [*(stream for stream, _ in chains), *[None] * len(crossings)]
        tolls = {c: toll for c, (stream, _) in enumerate(chains) if (toll := self._toll(leaders, stream))}
        return least_delay(
            [uses for _, uses in chains] + list(map(_crossing_chain, crossings.values())), gaps, tolls
        )

    def _toll(self, leaders: Sequence[Stream | None], follower: Stream) -> Toll | None:
        """Return the extra taxi time to roll soon after a take-off from a runway that must be crossed.

        To roll so soon, it must cross first and then wait.
        """
        gaps, excess_s = [0.0] * len(leaders), math.inf
        for chain_index, leader in enumerate(leaders):
            if not (self.approach and follower.departure and leader and leader.runway != follower.runway):
                continue
            found = [self.approach(job, leader.runway) for job in self.members[follower]]
            if None in found or not leader.departure:
                continue
            enters_s, leaves_s, limits = zip(*filter(None, found), strict=True)
            if (wait_s := min(*limits, self.gap(leader, follower) - max(leaves_s))) > 0:
                gaps[chain_index], excess_s = leader.closes_s + min(enters_s), min(excess_s, wait_s)
        return Toll(gaps, excess_s) if any(gaps) else None

    def _chains(self, stream: Stream) -> list[list[RunwayTask]]:
        """Split a stream's flights by weight into chains, each of which is best served in order.

        Flights of one stream and weight differ only in their times, so swapping two never pays.
        """
        jobs = self.members[stream]
        if not stream.departure:
            return [
                _in_order([RunwayTask(j.earliest, j.earliest, j.earliest, j.latest, 0.0, 0.0) for j in jobs])
            ]
        # Many different weights would mean many chains: round each down to one of a few.
        levels = sorted({job.weight for job in jobs})
        levels = levels[:: math.ceil(len(levels) / 3)]
        chains: dict[float, list[RunwayTask]] = defaultdict(list)
        for job in jobs:
            weight = max(level for level in levels if level <= job.weight)
            chains[weight].append(self._take_off(job, weight))
        return list(map(_in_order, chains.values()))

    def _take_off(self, job: Job, weight: float) -> RunwayTask:
        earliest = self.problem.scenario.rules.window(self.problem.scenario.flights[job.index])[0]
        soonest_s, free_s, holdable_s = pace(self.problem, job)
        holding = weight * min(1.0, self.problem.layout.hold_cost)
        due = max(job.time, job.latest) + holdable_s
        return RunwayTask(earliest + soonest_s, job.time + free_s, due, math.inf, holding, weight)

    def _crossings(self, runway: int) -> list[_Crossing]:
        """Return the first entry into the runway's protected area of each arrival that must cross it."""
        routes, name = self.problem.routes, self.problem.scenario.network.runways[runway].id
        reached: dict[object, list[tuple[Place, float]]] = {}
        found, inside_s = [], cache(lambda *arcs: _inside_s(dict.fromkeys(arcs, 0.0), runway))
        for job in self.jobs:
            flight = self.problem.scenario.flights[job.index]
            if job.departure or job.stream.runway == runway or job in self.crossed:
                continue
            if routes.conditions.via(flight) or routes.has_route(flight, avoiding=name):
                continue
            outside, to_go = routes.times_from_start(flight, avoiding=name), routes.costs_to_end(flight)
            if (key := (id(outside), *job.first_arcs)) not in reached:  # the route map keeps that list
                reached[key] = self._reached(runway, outside, job)
            entries = {arc: before for arc, before in reached[key] if to_go[arc.index] < math.inf}
            due = job.latest + job.unimpeded_s - min(to_go[arc.index] for arc in entries)
            release = job.earliest + min(_exits([job]).values()) + min(entries.values())
            found.append(_Crossing(release, due, inside_s(*entries), job.weight))
            self.crossed.add(job)
        return found

    def _reached(self, runway: int, outside: list[float], job: Job) -> list[tuple[Place, float]]:
        """Return the protected arcs that the flight can enter first, each with the least time until then."""
        predecessors, first = self.problem.routes.predecessors, {arc.number for arc in job.first_arcs}
        times = (
            (
                arc,
                0.0
                if arc.index in first
                else min((outside[k] for k in predecessors[arc.index]), default=math.inf),
            )
            for arc in self.problem.layout.areas[runway].arcs
            if arc.index == arc.number  # one size stands for all
        )
        return [(arc, before) for arc, before in times if before < math.inf]

    def _landing_moves(self, runway: int) -> float:
        """Return the least cost of moving a runway's landings far enough apart, by isotonic regression.

        The smallest gap is used for all pairs, so the landings keep their order.
        """
        streams = [stream for stream in self.turn_off_s if stream.runway == runway]
        jobs = [job for job in self.jobs if self.stream[job] in streams]
        gap = min(self.gap(leader, follower) for leader in streams for follower in streams)
        moved = 0.0
        medians: list[float] = []
        for rank, job in enumerate(jobs):
            wanted = job.time - rank * gap
            heapq.heappush(medians, -wanted)
            if -medians[0] > wanted:
                moved += -heapq.heapreplace(medians, -wanted) - wanted
        return moved * self.problem.layout.hold_cost * min(job.weight for job in jobs)


def _crossing_chain(crossings: list[_Crossing]) -> list[RunwayTask]:
    """Turn the crossings of one runway into a chain that is best served in order of release.

    Due times are put off until they are in that order too.
    """
    crossings = sorted(crossings, key=lambda crossing: crossing.release)
    weight = min(crossing.weight for crossing in crossings)
    dues = accumulate((max(crossing.due, crossing.release) for crossing in crossings), max)
    return [
        RunwayTask(c.release, c.release, due, math.inf, 0.0, weight)
        for c, due in zip(crossings, dues, strict=True)
    ]


def _in_order(uses: list[RunwayTask]) -> list[RunwayTask]:
    """Sort the uses of a chain, and relax their times until serving them in that order is optimal.

    This is needed for flights with their own windows, and for take-offs whose routes have charges. Releases
    stay, and the other times only move later, so the bound stays valid.
    """
    ordered: list[RunwayTask] = []
    for use in sorted(uses, key=lambda use: use.release):
        last = ordered[-1] if ordered else use
        free, due, deadline = (
            max(use.free, last.free),
            max(use.due, last.due),
            max(use.deadline, last.deadline),
        )
        ordered.append(replace(use, free=free, due=due, deadline=deadline))
    return ordered


def _exits(jobs: Iterable[Job]) -> dict[Place, float]:
    """Return the first arcs of these landings, each with the shortest roll to it."""
    rolls: dict[Place, float] = {}
    for job in jobs:
        for arc in job.first_arcs:
            rolls[arc] = min(rolls.get(arc, math.inf), job.starts[arc.number].roll_s if job.starts else 0.0)
    return rolls


def _inside_s(first_arcs: Mapping[Place, float], runway: int) -> float:
    """Return the earliest time at which an aircraft can be out of the runway's protected area.

    This is Dijkstra's algorithm, starting from each of `first_arcs` at its given time.
    """
    queue = sorted((time, arc.index, arc) for arc, time in first_arcs.items())
    seen: set[int] = set()
    least = math.inf
    while queue:
        time, index, arc = heapq.heappop(queue)
        if index in seen:
            continue
        seen.add(index)
        if not arc.runways >> runway & 1:
            return min(least, time)
        if not arc.successors:  # the route may end here, at a stand
            least = min(least, time + arc.least_s)
        for onward in arc.successors:
            heapq.heappush(queue, (time + arc.least_s, onward.index, onward))
    return least if least < math.inf else 0.0
