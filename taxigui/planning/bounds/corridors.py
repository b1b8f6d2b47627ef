"""What every route of a flight has in common with its unimpeded one, unless it costs so much more.

A flight's *excess* is what its route and its waits cost beyond the unimpeded, holding apart. Routes here may
repeat a node, so they include all that are permitted.
"""

import heapq
import math
from functools import cache
from typing import NamedTuple

import numpy as np

from taxigui.model import Flight
from taxigui.motion.ground import Gait
from taxigui.motion.paths import Floats
from taxigui.routes import RealisticRoutes, RouteMap

_START, _END = -1, -2
_ROUNDING = 1e-6


class _Step(NamedTuple):
    """From the end of one arc to the end of the next. No route that takes it has less than this `excess`."""

    excess: float
    before: int
    arc: int
    seconds: float
    charge: float


class Reach(NamedTuple):
    """With an excess below `limit`, a flight ends an arc no sooner after its start than `soonest`, and no
    later than `latest` plus its excess. It takes no arc that these leave out.
    """

    limit: float
    soonest: dict[int, float]
    latest: dict[int, float]


class Passage(NamedTuple):
    """With an excess below `limit`, it is inside a protected area by `enters_s` plus its excess, and it
    leaves no sooner than `leaves_s`.
    """

    limit: float
    enters_s: float
    leaves_s: float


class Corridor:
    """`arcs` is the unimpeded route, with the time at the end of each. To avoid one takes an excess of at
    least its `detours`, and with less the flight takes those that it cannot avoid in this order.
    """

    def __init__(self, routes: RouteMap, flight: Flight, levels: tuple[float, ...]) -> None:
        """Routes are told apart up to an excess of the last of the `levels`."""
        self.routes, self.levels, self.widest = routes, levels, levels[-1]
        has_ways = routes.follows_ways(flight)
        self._to_go = routes.ways(flight).costs if has_ways else routes.times_to_end(flight)
        self._steps: list[_Step] = []
        came_by = self._spread(flight)
        route = [came_by[_END]]
        while route[-1].before != _START:
            route.append(came_by[route[-1].before])
        self.arcs = [step.arc for step in route[:0:-1]]
        self.ends_s = np.cumsum([step.seconds for step in route[:0:-1]])
        self.detours = self._detours(came_by)
        self._has_charges = any(step.charge for step in self._steps)
        self.reach, self.passages = cache(self._reach), cache(self._passages)

    def _spread(self, flight: Flight) -> dict[int, _Step]:
        """Dijkstra's search by excess. It gives the best step to each arc, nearest first."""
        routes, to_go, finishes = self.routes, self._to_go, self.routes.finishes(flight)
        gait = routes.errand(flight).gait
        ground = routes.ground if isinstance(routes, RealisticRoutes) and gait != Gait() else None

        def step(base: float, before: int, arc: int, extra_s: float, charge: float) -> _Step:
            own = routes.arcs[arc]
            extra_s += ground.gait_s(own.source, own.target, gait) if ground else 0.0
            return _Step(base + extra_s + charge + to_go[arc], before, arc, own.least_s + extra_s, charge)

        starts = routes.starts(flight).items()
        self._cost = min(step(0.0, _START, arc, *move).excess for arc, move in starts)
        queue = sorted(step(-self._cost, _START, arc, *move) for arc, move in starts)
        came_by: dict[int, _Step] = {}
        while queue and queue[0].excess < self.widest:
            taken = heapq.heappop(queue)
            if self._steps and taken.excess < self._steps[-1].excess:  # by rounding; they must be in order
                taken = taken._replace(excess=self._steps[-1].excess)
            self._steps.append(taken)
            if came_by.setdefault(arc := taken.arc, taken) is not taken or arc == _END:
                continue
            base = taken.excess + routes.arcs[arc].least_s - to_go[arc]
            for onward, move in zip(routes.successors[arc], routes.turns[arc], strict=True):
                if base + to_go[onward] < self.widest:
                    heapq.heappush(queue, step(base, arc, onward, *move))
            if arc in finishes:
                heapq.heappush(queue, _Step(base + sum(finishes[arc]), arc, _END, *finishes[arc]))
        return came_by

    def _detours(self, came_by: dict[int, _Step]) -> Floats:
        """Each arc is ranked by where the best way to it leaves the route. To avoid an arc of the route,
        some step must go from a lower rank than that arc's to another arc of the same rank or higher.
        """
        own = {_START: -1, _END: len(self.arcs)} | {arc: rank for rank, arc in enumerate(self.arcs)}
        ranks = dict(own)
        for arc, step in came_by.items():
            ranks.setdefault(arc, ranks[step.before])
        detours = np.full(len(self.arcs), self.widest)
        for step in reversed(self._steps):
            first, last = ranks[step.before] + 1, ranks[step.arc] + (step.arc not in own)
            if first < last:
                detours[first:last] = step.excess
        return detours

    def _reach(self, level: float) -> Reach:
        steps = [step for step in self._steps if step.excess < level]
        limit = self._steps[len(steps)].excess if len(steps) < len(self._steps) else self.widest
        arcs = self.routes.arcs
        to_go = self._to_go
        ideal = {s.arc: self._cost - to_go[s.arc] + arcs[s.arc].least_s for s in steps if s.arc != _END}
        if not self._has_charges:
            return Reach(limit, {s.arc: ideal[s.arc] + s.excess for s in steps[::-1] if s.arc != _END}, ideal)
        charges = _least([(step.before, step.arc, step.charge) for step in steps])
        soonest = _least([(step.before, step.arc, step.seconds) for step in steps])
        return Reach(limit, soonest, {arc: cost - charges[arc] for arc, cost in ideal.items()})

    def _passages(self, runway: str) -> list[Passage]:
        """What holds of the runway's protected area at each level, wherever the flight crosses it."""
        arcs = self.routes.arcs
        if not any(runway in arcs[arc].runways for arc in self.arcs):
            return []
        inside = {step.arc for step in self._steps if step.arc >= 0 and runway in arcs[step.arc].runways}
        around = self._around(inside) - _ROUNDING
        found: list[Passage] = []
        for level in sorted({min(level, around) for level in self.levels if around > 10 * _ROUNDING}):
            reach, steps = self.reach(level), [step for step in self._steps if step.excess < level]
            entries = [s.arc for s in steps if s.arc in inside and s.before not in inside]
            exits = [s.before for s in steps if s.before in inside and s.arc not in inside]
            if entries and exits:
                enters_s = max(reach.latest[arc] - arcs[arc].least_s for arc in entries)
                leaves_s = min(reach.soonest[arc] for arc in exits)
                if found and enters_s - found[-1].enters_s + found[-1].leaves_s - leaves_s < _ROUNDING:
                    found.pop()
                found.append(Passage(min(around, reach.limit), enters_s, leaves_s))
        return found

    def _around(self, inside: set[int]) -> float:
        """No route with less excess keeps off these arcs."""
        steps = [(step.before, step.arc, step.seconds + step.charge) for step in self._steps]
        cost = _least([step for step in steps if step[1] not in inside]).get(_END, math.inf)
        return min(self.widest, cost - self._cost)


def _least(steps: list[tuple[int, int, float]]) -> dict[int, float]:
    """The least sum from the start to each arc."""
    onward: dict[int, list[tuple[int, float]]] = {}
    for before, arc, length in steps:
        onward.setdefault(before, []).append((arc, length))
    found: dict[int, float] = {}
    queue = [(0.0, _START)]
    while queue:
        total, arc = heapq.heappop(queue)
        if arc not in found:
            found[arc] = total
            for other, length in onward.get(arc, ()):
                heapq.heappush(queue, (total + length, other))
    return found
