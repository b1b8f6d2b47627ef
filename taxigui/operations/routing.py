"""The routes that a ground controller gives: the usual one, or the best that keeps off some links."""

import math
from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import pairwise

from taxigui.model import Flight
from taxigui.model.airframes import airframe
from taxigui.model.conditions import Closure
from taxigui.motion.closed import push_touches
from taxigui.motion.holding import Step
from taxigui.motion.kinetics import gait_of
from taxigui.operations.airside import Airside
from taxigui.operations.core.search import ArcSearch
from taxigui.routes.ways import ENDS, Ways

Nodes = tuple[str, ...]
_REMEMBERED = 8192
_MOST_SWINGS = 4


class Routing:
    """Finds and remembers the routes between stands and runways."""

    def __init__(self, airside: Airside) -> None:
        self._airside, self._routes = airside, airside.routes
        routes, number = airside.routes, airside.number
        self._likes: dict[tuple[object, ...], Flight] = {}
        self._usual, self._exits = (
            lru_cache(_REMEMBERED)(self._route),
            lru_cache(_REMEMBERED)(self._find_exits),
        )
        self._errand = lru_cache(_REMEMBERED)(routes.errand)
        self._search = ArcSearch(
            [number[arc.source] for arc in routes.arcs],
            [number[arc.target] for arc in routes.arcs],
            [list(onward) for onward in routes.successors],
            [
                [arc.least_s + sum(move) for move in moves]
                for arc, moves in zip(routes.arcs, routes.turns, strict=True)
            ],
        )

    def like(self, flight: Flight) -> Flight:
        """Give one flight to stand for all that have the same routes, so that each route is found once."""
        conditions = self._airside.conditions
        key: tuple[object, ...] = (
            flight.kind,
            flight.stand,
            flight.to_stand,
            flight.runway,
            flight.wingspan_m,
        )
        key += (airframe(flight, self._airside.rules), flight.via)
        if conditions.events:
            key += (gait_of(conditions, flight), conditions.via(flight), conditions.pad_nodes(flight))
        if conditions.procedures:
            key += (conditions.bars(flight), conditions.procedures.exits(flight))
        return self._likes.setdefault(key, flight)

    def usual_s(self, flight: Flight) -> float:
        """Give the time of a flight's usual route at the usual pace, without a take-off roll."""
        return self._routes.least(self.like(flight))[1]

    def arcs_of(self, steps: Collection[Step]) -> frozenset[int]:
        number = self._routes.arc_between
        return frozenset(number[step] for step in steps if step in number)

    def route(
        self, flight: Flight, closures: Sequence[Closure] = (), first: int | None = None, pad: str = ""
    ) -> Nodes:
        """Give a flight's usual route, or the cheapest round the closures; empty if there is none.

        `first` is the arc to begin with, and `pad` the node to be de-iced at.
        """
        flight = self.like(flight)
        nodes, ground = self._usual(flight, frozenset(), first, pad), self._airside.ground
        if not any(self.meets(flight, nodes, closure) for closure in closures) and (nodes or not closures):
            return nodes
        barred = self.arcs_of([step for closure in closures for step in closure.steps])
        for _ in range(_MOST_SWINGS):
            nodes = self._usual(flight, barred, first, pad)
            if not any(self.meets(flight, nodes, closure) for closure in closures):
                return nodes
            barred |= self.arcs_of([next(step for step in pairwise(nodes) if step not in ground.pushes)])
        return ()

    def meets(self, flight: Flight, nodes: Nodes, closure: Closure) -> bool:
        if not (nodes and closure.steps):
            return False
        if not closure.steps.isdisjoint(pairwise(nodes)):
            return True
        return not flight.is_arrival and push_touches(self._airside.ground, closure, nodes)

    def exits(self, flight: Flight, drawn: float, is_hurried: bool = False) -> list[int]:
        """The first arcs that a landing tries: the one drawn, the other likely ones, then the rest.

        One that is told to vacate without delay rolls no further than the usual exit.
        """
        shares, others = self._exits(self.like(flight))
        chosen = None
        for chosen, share in shares.items():  # noqa: B007
            if (drawn := drawn - share) < 0:
                break
        if is_hurried and chosen is not None:
            chosen = min(chosen, next(iter(shares)), key=lambda arc: self._turn_off_m(flight, arc))
        if self._airside.keeps_assignments and (allotted := self._routes.allotted_exit(flight)) is not None:
            chosen = allotted
        return [*(() if chosen is None else (chosen,)), *(arc for arc in shares if arc != chosen), *others]

    def is_free_to_choose(self, flight: Flight) -> bool:
        conditions = self._airside.conditions
        return not (conditions.via(flight) or conditions.pad_nodes(flight))

    def onward(self, flight: Flight, begun: Nodes, barred: Collection[int], most_extra_s: float) -> Nodes:
        """The cheapest route that begins with these nodes, if it costs at most this more than need be."""
        flight = self.like(flight)
        ways, firsts = self._routes.ways_for(self._errand(flight)), self._firsts(flight, begun)
        least = min((cost + ways.costs[arc] for arc, cost in firsts.items()), default=math.inf)
        if len(begun) == 1:
            firsts = {arc: cost for arc, cost in firsts.items() if arc not in barred}
        return self._searched(ways, begun, firsts, barred, least + most_extra_s)

    def _turn_off_m(self, flight: Flight, arc: int) -> float:
        return self._airside.gaps.runways.strip[flight.runway].turn_off_m(self._routes.arcs[arc].source)

    def _find_exits(self, flight: Flight) -> tuple[dict[int, float], list[int]]:
        routes = self._routes
        shares, costs = routes.exit_shares(flight), routes.ways(flight).costs
        others = ((costs[arc] + sum(move), arc) for arc, move in routes.starts(flight).items())
        return shares, [arc for cost, arc in sorted(others) if arc not in shares and cost < math.inf]

    def _firsts(self, flight: Flight, begun: Nodes) -> dict[int, float]:
        if len(begun) > 1:
            return {self._routes.arc_between[begun[-2], begun[-1]]: 0.0}
        return {arc: sum(move) for arc, move in self._routes.starts(flight).items()}

    def _route(self, flight: Flight, barred: frozenset[int], first: int | None, pad: str) -> Nodes:
        routes = self._routes
        errand = self._errand(flight)
        pads = frozenset(arc for arc in errand.pads if pad in ("", routes.arcs[arc].target))
        if errand.pads and not pads:
            return ()
        ways = routes.ways_for(errand._replace(barred=errand.barred | barred, pads=pads))
        starts = {arc: sum(move) for arc, move in routes.starts(flight).items() if first in (None, arc)}
        cost, arc = min(
            ((ways.costs[arc] + cost, arc) for arc, cost in starts.items()), default=(math.inf, 0)
        )
        if cost == math.inf:
            return ()
        if nodes := self._nodes(ways.route(arc)):
            return nodes
        if not self.is_free_to_choose(flight):
            return ()
        return self._searched(ways, (), starts, (), math.inf)

    def _searched(
        self, ways: Ways, begun: Nodes, firsts: dict[int, float], barred: Collection[int], most: float
    ) -> Nodes:
        goals = {arc for arc, _ in ways.errand.goals if ways.onward[arc] == ENDS}
        behind = set(map(self._airside.number.__getitem__, begun))
        path = self._search.cheapest(firsts, list(ways.costs), goals, set(barred), behind, most)
        return (*begun[:-2], *nodes) if path and (nodes := self._nodes(path)) else ()

    def _nodes(self, path: Sequence[int]) -> Nodes:
        arcs = self._routes.arcs
        nodes = (arcs[path[0]].source, *[arcs[arc].target for arc in path])
        return nodes if len(set(nodes)) == len(nodes) else ()
