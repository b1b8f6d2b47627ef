"""Routes in the realistic profile, where turns take time and a route has a charge besides its time."""

import heapq
import math
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from taxigui.model import Flight, Link, Network, Node, Rules
from taxigui.model.aircraft import AircraftType
from taxigui.model.airframes import airframe
from taxigui.motion.kinetics import kinetics
from taxigui.routes.graph import RouteMap
from taxigui.routes.parallels import counterflow

_KINK_DEG = 10.0
# Sharper than any imported airport allows. Such a turn is charged as if it were this many.
_HAIRPIN_DEG, _HAIRPIN_TURNS = 121.0, 10


class Move(NamedTuple):
    """What taking an arc adds to its time at full speed, and its charge."""

    extra_s: float
    charge_s: float


class Ways(NamedTuple):
    """The cheapest way on from each arc: its time from entering the arc, its cost, and the next arc or -1."""

    times: list[float]
    costs: list[float]
    onward: list[int]


class RealisticRoutes(RouteMap):
    """A flight's unimpeded route is its cheapest, time and charges together. `times_to_end` follows that.

    `times_from_start` leaves out turns and the roll, so it is only a lower bound.
    """

    def __init__(self, network: Network, rules: Rules) -> None:
        self.kinetics = kinetics(network, rules)
        self.ground, self.runways = self.kinetics.ground, self.kinetics.runways
        super().__init__(network, rules)
        realism, against = rules.realistic, counterflow(self.ground)
        self._own = []
        for arc in self.arcs:
            step = arc.source, arc.target
            share = realism.apron_charge * arc.link.apron + realism.counterflow_charge * (step in against)
            self._own.append(Move(self.ground.link_s(*step) - arc.least_s, share * arc.least_s))
        self.turns = [
            [self._turn(arc, other) for other in onward] for arc, onward in enumerate(self.successors)
        ]
        self._exits, self._entries = cache(self._find_exits), cache(self._find_entries)
        self._edges, self._ways = cache(self._find_edges), cache(self._find_ways)
        self._best = cache(self._find_best)

    def starts(self, flight: Flight) -> dict[int, Move]:
        """An arrival's include its roll."""
        if flight.is_departure:
            return {arc: self._own[arc] for arc in self.leaving[flight.stand]}
        return self._exits(flight.runway, airframe(flight, self.rules))

    def finishes(self, flight: Flight) -> dict[int, Move]:
        """What ending on each last arc adds. A departure's go up to the start of its roll."""
        if flight.is_departure:
            return self._entries(flight.runway, airframe(flight, self.rules))
        return dict.fromkeys(self.entering[flight.stand], Move(0.0, 0.0))

    def first_arcs(self, flight: Flight) -> list[int]:
        return list(self.starts(flight))

    def last_arcs(self, flight: Flight) -> list[int]:
        return list(self.finishes(flight))

    def ways(self, flight: Flight, time_rate: float = 1.0, charge_rate: float = 1.0) -> Ways:
        goals = tuple(self.finishes(flight).items())
        return self._ways(goals, self._span(flight), self.backtracks(flight), time_rate, charge_rate)

    def least(
        self, flight: Flight, time_rate: float = 1.0, charge_rate: float = 1.0
    ) -> tuple[float, float, int]:
        """The least cost of a route at these rates, its time up to any take-off roll, and its first arc."""
        return self._best(flight, time_rate, charge_rate)

    def take_off_s(self, flight: Flight) -> float:
        if not flight.is_departure:
            return 0.0
        return self.runways.take_off(flight.runway, airframe(flight, self.rules)).seconds

    def times_to_end(self, flight: Flight) -> list[float]:
        return self.ways(flight).times

    def costs_to_end(self, flight: Flight) -> list[float]:
        usual_s = self.usual_charge_s(flight)
        return [cost - usual_s for cost in self.ways(flight).costs]

    def unimpeded_s(self, flight: Flight) -> float:
        return self.least(flight)[1] + self.take_off_s(flight)

    def unimpeded_nodes(self, flight: Flight) -> tuple[str, ...]:
        onward, path = self.ways(flight).onward, [self.least(flight)[2]]
        while path[-1] >= 0:
            path.append(onward[path[-1]])
        return self._nodes(path[:-1]) if len(path) > 1 else ()

    def usual_charge_s(self, flight: Flight) -> float:
        cost, time, _ = self.least(flight)
        return cost - time

    def charge_s(self, flight: Flight, nodes: tuple[str, ...]) -> float:
        arcs = [self.arc_between[step] for step in pairwise(nodes)]
        turns = sum(self.turns[a][self.successors[a].index(b)].charge_s for a, b in pairwise(arcs))
        ends = self.starts(flight)[arcs[0]].charge_s + self.finishes(flight)[arcs[-1]].charge_s
        return turns + ends - self.usual_charge_s(flight)

    @property
    def _max_turn_deg(self) -> float:
        return self.ground.max_turn_deg

    def _terms(self, link: Link, source: Node, target: Node) -> tuple[float, float, tuple[str, ...]]:
        step = source.id, target.id
        return self.ground.drive_s(*step), math.inf, self.ground.guarded.get(step, ())

    def _turn(self, before: int, after: int) -> Move:
        arc, own = self.arcs[before], self._own[after]
        nodes = arc.source, arc.target, self.arcs[after].target
        degrees = self.ground.turned_deg(*nodes)
        turns = max(0.0, degrees - _KINK_DEG) / (90 - _KINK_DEG) + _HAIRPIN_TURNS * (degrees > _HAIRPIN_DEG)
        return Move(
            own.extra_s + self.ground.turn_s(*nodes),
            own.charge_s + turns * self.rules.realistic.turn_charge_s,
        )

    def _find_exits(self, end: str, aircraft: AircraftType) -> dict[int, Move]:
        steps = self.runways.exits(end, aircraft)
        rolls = {step: self.runways.landing(end, step, aircraft) for step in steps}
        shortest_m, found = min((roll.distance_m for roll in rolls.values()), default=0), {}
        for step, roll in rolls.items():
            own = self._own[arc := self.arc_between[step]]
            found[arc] = Move(
                own.extra_s + roll.seconds + self.runways.turn_off(end, step).seconds,
                own.charge_s + self.rules.realistic.long_roll_charge_s * (roll.distance_m - shortest_m) / 100,
            )
        return found

    def _find_entries(self, end: str, aircraft: AircraftType) -> dict[int, Move]:
        strip, found = self.runways.strip[end], {}
        for index in self._aligned(end, self.runways.entries(end, aircraft), self.entering):
            arc = self.arcs[index]
            found[index] = Move(
                self.runways.line_up(end, (arc.source, arc.target)).seconds,
                float(self.rules.realistic.intersection_charge_s * strip.is_intersection(arc.target)),
            )
        return found

    def _find_best(self, flight: Flight, time_rate: float, charge_rate: float) -> tuple[float, float, int]:
        ways = self.ways(flight, time_rate, charge_rate)
        return min(
            (
                (
                    ways.costs[arc] + time_rate * extra_s + charge_rate * charge_s,
                    ways.times[arc] + extra_s,
                    arc,
                )
                for arc, (extra_s, charge_s) in self.starts(flight).items()
                if ways.costs[arc] < math.inf
            ),
            default=(math.inf, math.inf, -1),
        )

    def _find_edges(self, time_rate: float, charge_rate: float) -> list[list[tuple[int, float, float]]]:
        """For each arc, those before it, with the cost and time from entering them to entering it."""
        edges: list[list[tuple[int, float, float]]] = [[] for _ in self.arcs]
        for before, (arc, onward, turns) in enumerate(
            zip(self.arcs, self.successors, self.turns, strict=True)
        ):
            for after, (extra_s, charge_s) in zip(onward, turns, strict=True):
                time = arc.least_s + extra_s
                edges[after].append((before, time_rate * time + charge_rate * charge_s, time))
        return edges

    def _find_ways(
        self,
        goals: tuple[tuple[int, Move], ...],
        span: float,
        backtracks: frozenset[str],
        time_rate: float,
        charge_rate: float,
    ) -> Ways:
        count, edges, barred = (
            len(self.arcs),
            self._edges(time_rate, charge_rate),
            self._barred(span, backtracks),
        )
        times, costs, onward = ways = Ways([math.inf] * count, [math.inf] * count, [-1] * count)
        for arc in barred:
            costs[arc] = -math.inf  # nothing improves on that, so the search never enters it
        queue = []
        for arc, (extra_s, charge_s) in goals:
            if costs[arc] == math.inf:
                times[arc] = self.arcs[arc].least_s + extra_s
                costs[arc] = time_rate * times[arc] + charge_rate * charge_s
                queue.append((costs[arc], arc))
        queue.sort()
        while queue:
            cost, arc = heapq.heappop(queue)
            if cost == costs[arc]:
                for before, step_cost, step_s in edges[arc]:
                    if (reached := cost + step_cost) < costs[before]:
                        costs[before], times[before], onward[before] = reached, times[arc] + step_s, arc
                        heapq.heappush(queue, (reached, before))
        for arc in barred:
            costs[arc] = math.inf
        return ways
