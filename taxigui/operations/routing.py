"""The routes that a ground controller gives: the usual one, or the best that keeps off some links."""

import heapq
import math
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from taxigui.model import Flight
from taxigui.model.conditions import Closure
from taxigui.motion.closed import push_touches
from taxigui.motion.holding import Step
from taxigui.operations.airside import Airside
from taxigui.routes.ways import ENDS, Ways

Nodes = tuple[str, ...]
_REMEMBERED = 8192
_MOST_SWINGS = 4
_MOST_SEARCHED = 3000  # arcs


class Routing:
    def __init__(self, airside: Airside) -> None:
        self._airside, self._routes = airside, airside.routes
        self.exit_shares = lru_cache(_REMEMBERED)(self._routes.exit_shares)
        self._usual = lru_cache(_REMEMBERED)(self._route)

    def arcs_of(self, steps: Collection[Step]) -> frozenset[int]:
        number = self._routes.arc_between
        return frozenset(number[step] for step in steps if step in number)

    def route(
        self, flight: Flight, closures: Sequence[Closure] = (), first: int | None = None, pad: str = ""
    ) -> Nodes:
        """Its usual route, or the cheapest round the closures; empty if there is none.

        `first` is the arc to begin with, and `pad` the node to be de-iced at.
        """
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

    def exits(self, flight: Flight, drawn: float) -> Iterator[int]:
        """The first arcs that a landing tries: the one drawn, the other likely ones, then the rest."""
        routes, shares = self._routes, self.exit_shares(flight)
        chosen = None
        for chosen, share in shares.items():  # noqa: B007
            if (drawn := drawn - share) < 0:
                break
        if chosen is not None:
            yield chosen
        yield from (arc for arc in shares if arc != chosen)
        costs = routes.ways(flight).costs
        others = ((costs[arc] + sum(move), arc) for arc, move in routes.starts(flight).items())
        yield from (arc for cost, arc in sorted(others) if arc not in shares and cost < math.inf)

    def is_free_to_choose(self, flight: Flight) -> bool:
        conditions = self._airside.conditions
        return not (conditions.via(flight) or conditions.pad_nodes(flight))

    def onward(self, flight: Flight, begun: Nodes, barred: Collection[int], most_extra_s: float) -> Nodes:
        """The cheapest route that begins with these nodes, if it costs at most this more than need be."""
        routes, ways = self._routes, self._routes.ways(flight)
        firsts = self._firsts(flight, begun)
        least = min((cost + ways.costs[arc] for arc, cost in firsts.items()), default=math.inf)
        goals = routes.finishes(flight)
        return self._search(ways, begun, firsts, barred, goals.__contains__, least + most_extra_s)

    def _firsts(self, flight: Flight, begun: Nodes) -> dict[int, float]:
        if len(begun) > 1:
            return {self._routes.arc_between[begun[-2], begun[-1]]: 0.0}
        return {arc: sum(move) for arc, move in self._routes.starts(flight).items()}

    def _route(self, flight: Flight, barred: frozenset[int], first: int | None, pad: str) -> Nodes:
        routes = self._routes
        errand = routes.errand(flight)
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
        return self._search(ways, (), starts, (), routes.finishes(flight).__contains__, math.inf)

    def _search(
        self,
        ways: Ways,
        begun: Nodes,
        firsts: dict[int, float],
        barred: Collection[int],
        is_goal: Callable[[int], bool],
        most: float,
    ) -> Nodes:
        """A*, which passes no node twice. Costs are up to entering an arc, as `ways` has them from there."""
        routes, ahead = self._routes, ways.costs
        queue: list[tuple[float, float, tuple[int, ...]]] = [
            (cost + ahead[arc], cost, (arc,))
            for arc, cost in firsts.items()
            if begun[1:] or arc not in barred
        ]
        heapq.heapify(queue)
        taken: set[int] = set()
        behind = set(begun)
        while queue and len(taken) < _MOST_SEARCHED:
            whole, cost, path = heapq.heappop(queue)
            if whole > most or whole == math.inf:
                break
            if (arc := path[-1]) in taken or not (nodes := self._nodes(path)):
                continue
            if is_goal(arc) and ways.onward[arc] == ENDS:
                return (*begun[:-2], *nodes)
            taken.add(arc)
            cost += routes.arcs[arc].least_s
            for after, move in zip(routes.successors[arc], routes.turns[arc], strict=True):
                if after not in taken and after not in barred and routes.arcs[after].target not in behind:
                    heapq.heappush(queue, (cost + sum(move) + ahead[after], cost + sum(move), (*path, after)))
        return ()

    def _nodes(self, path: Sequence[int]) -> Nodes:
        arcs = self._routes.arcs
        nodes = (arcs[path[0]].source, *[arcs[arc].target for arc in path])
        return nodes if len(set(nodes)) == len(nodes) else ()
