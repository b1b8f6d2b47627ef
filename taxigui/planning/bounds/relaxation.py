"""States the relaxation of the planning problem that the cluster bound solves.

Every safe plan, whatever its routes, gives a solution of the relaxation that costs no more than the plan.

A flight has three delays against its unimpeded times: at its start, at its runway, and its *lag*, which is
the first plus its excess. Each rule between two flights becomes a choice among ways to give way.
"""

import math
import time
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from taxigui.model.airframes import airframe
from taxigui.motion.paths import Floats
from taxigui.planning.bounds.clashes import clashes
from taxigui.planning.bounds.nearness import Pair, near_pairs
from taxigui.planning.bounds.outlines import OutlineTrace
from taxigui.planning.bounds.rolls import RollGaps
from taxigui.planning.bounds.runways import RunwayQueues
from taxigui.planning.bounds.traces import SampledMotion
from taxigui.planning.core.corridors import Corridor
from taxigui.planning.core.layout import Job
from taxigui.planning.problem import Problem
from taxigui.routes import RealisticRoutes

START, LAG, RUNWAY = KINDS = range(3)
# The excesses at which routes are told apart. A realistic pushback blocks a lane for twice as long.
_LEVELS, _REALISTIC_LEVELS = (2.0, 6.0, 15.0, 35.0, 60.0), (3.0, 10.0, 25.0, 55.0, 120.0)
# The same for runway entries and exits. A level must add this much to a gap to be worth a constraint.
_ROLL_LEVELS, _WORTH_S = (math.inf, 25.0, 3.0), 0.3
# Looking for flights that may clash: how often, and at least how far around.
_LOOK_S, _LOOK_M = 3.0, 30.0

Delay = tuple[int, int]  # a job and a kind


class Precedence(NamedTuple):
    """One way to resolve a conflict: the delay `before`, plus the gap, is at most the delay `after`."""

    before: Delay
    gap_s: float
    after: Delay

    @property
    def is_detour(self) -> bool:
        return self.before[0] == self.after[0]

    @property
    def is_between_rolls(self) -> bool:
        return self.before[1] == self.after[1] == RUNWAY

    def shortfall_s(self, delays: Sequence[Sequence[float]]) -> float:
        (job, kind), (other, other_kind) = self.before, self.after
        return delays[job][kind] + self.gap_s - delays[other][other_kind]


Choice = tuple[Precedence, ...]


class Relaxation:
    """Generates the relaxation's disjunctive (either-or) constraints between pairs of flights.

    For a flight that is given its route or must be de-iced, only the use of its runway is constrained.
    It takes the `jobs` in turn up to the time `until`, and `covered` has those that it got to.
    """

    def __init__(self, problem: Problem, jobs: Sequence[Job] | None = None, until: float = math.inf) -> None:
        self.problem, self.jobs, self.rules = problem, problem.layout.jobs, problem.scenario.rules.buffered()
        self._levels = _REALISTIC_LEVELS if self.rules.is_realistic else _LEVELS
        self._corridors: dict[object, Corridor] = {}
        self._shared: dict[object, SampledMotion] = {}
        in_time = takewhile(lambda _: time.monotonic() < until, self.jobs if jobs is None else jobs)
        traces = {job: self._trace(job) for job in in_time}
        self._traces = {job.index: trace for job, trace in traces.items() if trace}
        self.covered = sorted(traces, key=lambda job: job.index)
        self._queues = RunwayQueues(problem, self.covered)
        routes = problem.routes
        self._rolls = RollGaps(problem.scenario, routes) if isinstance(routes, RealisticRoutes) else None
        self._clashes = cache(
            partial(clashes, separation_s=self.rules.separation_s, levels=self._levels[:-1])
        )
        self._at_runways, self._on_taxiways = cache(self._runway_choices), cache(self._taxiway_choices)

    def choices(self, delays: Floats) -> Iterator[tuple[Pair, Choice]]:
        """Yield the choices between flights that come near each other. `delays` has a row for each job."""
        for pairs, between in (
            (self._near_at_runways(delays), self._at_runways),
            (self._near_at_nodes(delays) | self._near_on_the_way(delays), self._on_taxiways),
        ):
            yield from ((pair, choice) for pair in sorted(pairs) for choice in between(*pair))

    def approach(self, job: Job, runway: int) -> tuple[float, float, float] | None:
        """Return when a departure crosses a runway on its way to take off; see `runways.Approach`."""
        trace = None if self.rules.is_realistic else self._traces.get(job.index)
        for limit, enters_s, leaves_s in trace.corridor.passages(runway) if trace else ():
            if limit >= self._levels[1]:
                return job.unimpeded_s - enters_s, job.unimpeded_s - leaves_s, limit
        return None

    def _trace(self, job: Job) -> SampledMotion | None:
        scenario = self.problem.scenario
        flight, conditions = scenario.flights[job.index], scenario.conditions
        if conditions.via(flight) or conditions.pad_nodes(flight):
            return None
        routes = self.problem.routes
        ends = routes.errand(flight), tuple(routes.starts(flight).items())
        if ends not in self._corridors:
            to_go = routes.ways(flight).costs if routes.follows_ways(flight) else routes.times_to_end(flight)
            self._corridors[ends] = Corridor(job, to_go, set(routes.last_arcs(flight)), list(self._levels))
        corridor = self._corridors[ends]
        if not self.rules.is_realistic:
            if corridor not in self._shared:
                self._shared[corridor] = SampledMotion(scenario, corridor)
            return self._shared[corridor]
        key = corridor, flight.runway, airframe(flight, scenario.rules)
        if key not in self._shared:
            self._shared[key] = OutlineTrace(scenario, corridor, flight)
        return self._shared[key]

    def _runway_choices(self, i: int, j: int) -> list[Choice]:
        a, b = self.jobs[i], self.jobs[j]
        return [*self._crossing(a, b), *self._crossing(b, a), *self._in_turn(a, b)]

    def _in_turn(self, a: Job, b: Job) -> Iterator[Choice]:
        """Yield the choices that keep two rolls apart (rules 7 and 8), from the shortest gaps to the longest.

        All but the first can be escaped by paying for another entry or exit.
        """
        one, other = self._queues.stream.get(a), self._queues.stream.get(b)
        if not (one and other and other.index in one.gap_s):
            return
        i, j, apart = a.index, b.index, due_at_runway(b) - due_at_runway(a)
        gaps_s, before_s = (self._queues.gap(one, other), self._queues.gap(other, one)), -math.inf
        for level in _ROLL_LEVELS if self._rolls else (math.inf,):
            escapes = []
            if rolls := self._rolls:
                own, theirs = rolls.rolls(i, level), rolls.rolls(j, level)
                gaps_s = (
                    max(gaps_s[0], rolls.gap_s(own.uses, theirs.uses)),
                    max(gaps_s[1], rolls.gap_s(theirs.uses, own.uses)),
                )
                escapes = [_detour(k, r.limit) for k, r in ((i, own), (j, theirs)) if r.limit < math.inf]
            if sum(gaps_s) > before_s + _WORTH_S:
                before_s = sum(gaps_s)
                yield (
                    Precedence((i, RUNWAY), gaps_s[0] - apart, (j, RUNWAY)),
                    Precedence((j, RUNWAY), gaps_s[1] + apart, (i, RUNWAY)),
                    *escapes,
                )

    def _crossing(self, crosser: Job, holder: Job) -> Iterator[Choice]:
        """Yield the choices that keep one flight off a runway while another holds it (rule 9).

        A departure may line up behind a take-off and, in the realistic profile, behind a landing.
        """
        stream, trace = self._queues.stream.get(holder), self._traces.get(crosser.index)
        if stream is None or trace is None:
            return
        may_line_up = crosser.departure and (holder.departure or self.rules.is_realistic)
        if stream.runway == crosser.stream.runway and may_line_up:
            return
        apart, held = due_at_runway(holder) - crosser.time, (holder.index, RUNWAY)
        for limit, enters_s, leaves_s in trace.corridor.passages(stream.runway):
            closes_s, escapes = stream.closes_s, []
            if self._rolls:
                rolls = self._rolls.rolls(holder.index, _ROLL_LEVELS[1])
                passed_s = self._rolls.passed_s(rolls, trace.corridor.ways_in(stream.runway, limit))
                if passed_s > closes_s + _WORTH_S:
                    closes_s = passed_s
                    escapes = [_detour(holder.index, rolls.limit)] if rolls.limit < math.inf else []
            if leaves_s - enters_s + closes_s - stream.opens_s > 0:
                yield (
                    Precedence((crosser.index, START), leaves_s - stream.opens_s - apart, held),
                    Precedence(held, apart + closes_s - enters_s, (crosser.index, LAG)),
                    _detour(crosser.index, limit),
                    *escapes,
                )

    def _taxiway_choices(self, i: int, j: int) -> list[Choice]:
        apart = self.jobs[j].time - self.jobs[i].time
        return [
            (
                Precedence((i, START), clash.behind_s - apart, (j, LAG)),
                Precedence((j, START), clash.ahead_s + apart, (i, LAG)),
                _detour(i, clash.one_excess),
                _detour(j, clash.other_excess),
            )
            for clash in self._clashes(self._traces[i], self._traces[j])
        ]

    def _near_at_runways(self, delays: Floats) -> set[Pair]:
        uses = [(job.index, due_at_runway(job) + delays[job.index, RUNWAY]) for job in self._queues.stream]
        for job, trace in self._traces.items():
            for runway in range(len(self.problem.layout.areas)):
                for _, enters_s, _ in trace.corridor.passages(runway)[:1]:
                    uses.append((job, self.jobs[job].time + delays[job, START] + enters_s))
        owners, times = np.array(uses).reshape(-1, 2).T
        return near_pairs(owners.astype(int), np.zeros(len(uses)), times, self.problem.layout.longest_gap_s)

    def _near_at_nodes(self, delays: Floats) -> set[Pair]:
        arcs = self.problem.routes.arcs
        number = {name: index for index, name in enumerate(self.problem.scenario.network.node)}
        nodes = {
            trace: np.array([number[arcs[arc].target] for arc in trace.corridor.arcs])
            for trace in self._shared.values()
        }
        entries = []
        for job, trace in self._traces.items():
            kept = trace.node_detours[1:] >= self._levels[0]
            times = self.jobs[job].time + delays[job, START] + trace.nodes_s[1:][kept]
            entries.append((np.full(len(times), job), nodes[trace][kept], times))
        return _near(entries, self.rules.separation_s)

    def _near_on_the_way(self, delays: Floats) -> set[Pair]:
        entries = []
        for job, trace in self._traces.items():
            start = self.jobs[job].time + delays[job, START]
            steps = np.arange(math.ceil(start / _LOOK_S), (start + trace.samples_s[-1]) / _LOOK_S)
            samples = np.searchsorted(trace.samples_s[:-1], steps * _LOOK_S - start)
            kept = trace.detours[samples] >= self._levels[0]
            entries.append((np.full(kept.sum(), job), steps[kept], trace.points[samples[kept]]))
        return _near(entries, max([_LOOK_M, *(trace.reach_m for trace in self._shared.values())]))


def due_at_runway(job: Job) -> float:
    return job.time + job.unimpeded_s * job.departure


def _detour(job: int, excess: float) -> Precedence:
    return Precedence((job, START), excess, (job, LAG))


def _near(entries: list[tuple[np.ndarray, np.ndarray, np.ndarray]], radius: float) -> set[Pair]:
    if not entries:
        return set()
    owners, keys, places = map(np.concatenate, zip(*entries, strict=True))
    return near_pairs(owners, keys, places, radius)
