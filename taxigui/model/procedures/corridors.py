"""The links that a standard route may use: its own taxiways, and the shortest ways that join its parts."""

import math
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from heapq import heapify, heappop, heappush
from itertools import pairwise

from taxigui.model.flights import DEPARTURE
from taxigui.model.gazetteer import Gazetteer, Step, Via

# A way that is this much longer than the shortest still joins two parts, so that it can take a corner's curve
# or leave a stand in either direction. Between two nodes only the shortest does.
_SLACK_M, _ROUNDING_M = 250.0, 1.0
# Links with no name cannot be listed, so a way from a stand or a runway by those alone has more leeway.
_UNNAMED_SLACK_M = 600.0


class Corridors:
    """`barred` are the steps that other procedures forbid, which no joining way takes."""

    def __init__(self, names: Gazetteer, barred: frozenset[Step]) -> None:
        self._names, self._network, self._barred = names, names.network, barred
        self._ahead: dict[str, list[tuple[str, float]]] = defaultdict(list)
        self._behind: dict[str, list[tuple[str, float]]] = defaultdict(list)
        for (a, b), link in self._network.link.items():
            if not (link.closed or (a, b) in barred or (link.one_way and link.source != a)):
                self._ahead[a].append((b, length_m := self._network.length(link)))
                self._behind[b].append((a, length_m))

    def off_route(self, kind: str, stands: Iterable[str], end: str, via: Via) -> frozenset[Step]:
        """The steps that are no part of the route between these stands and this runway end."""
        network, departs = self._network, kind == DEPARTURE
        parts = [self._nodes_of(*part) for part in via]
        taxiways = {name for part, name in via if part == "taxiway"}
        allowed = {step for step, link in network.link.items() if link.name in taxiways}
        for (one, other), (before, after) in zip(pairwise(via), pairwise(parts), strict=True):
            slack_m = _ROUNDING_M if one[0] == other[0] == "node" else _SLACK_M
            allowed.update(self._joining([before], after, True, slack_m))
        inner, outer = (parts[0], parts[-1]) if departs else (parts[-1], parts[0])
        at_stands = [{stand} for stand in stands]
        allowed.update(self._joining(at_stands, inner, departs, _SLACK_M))
        own = network.end[end]
        usual, rare = (own.entries, own.intersections) if departs else (own.exits, own.early_exits)
        ends = [{node} for node in (usual if departs else (*usual, *rare))]
        if outer.isdisjoint((*usual, *rare)):
            allowed.update(self._joining(ends, outer, not departs, _SLACK_M))
        if taxiways:
            named = frozenset(step for step, link in network.link.items() if link.name)
            unnamed = Corridors(self._names, self._barred | named)
            allowed.update(unnamed._bridging(set[str]().union(*parts)))
            allowed.update(unnamed._joining(at_stands, inner, departs, _UNNAMED_SLACK_M))
            allowed.update(unnamed._joining(ends, outer, not departs, _UNNAMED_SLACK_M))
        return frozenset(network.link.keys() - allowed)

    def _nodes_of(self, kind: str, name: str) -> set[str]:
        links = self._names.links_of[name] if kind == "taxiway" else ()
        return {node for link in links for node in (link.source, link.target)} or {name}

    def _bridging(self, nodes: set[str]) -> Iterator[Step]:
        """The steps of the short ways from these nodes back to them: curves, and gaps in a taxiway's name."""
        come_m, left_m = (
            self._distances(nodes, w, lambda _: 0.0, _SLACK_M) for w in (self._ahead, self._behind)
        )
        for node, metres in come_m.items():
            for other, length_m in self._ahead[node]:
                if metres + length_m + left_m.get(other, math.inf) <= _SLACK_M:
                    yield node, other

    def _joining(
        self, origins: Sequence[set[str]], part: set[str], towards: bool, slack_m: float
    ) -> Iterator[Step]:
        """The steps of the short ways from each origin `towards` the part, or else from the part to each."""
        onward, back = (self._ahead, self._behind) if towards else (self._behind, self._ahead)
        left_m = self._distances(part, back, lambda _: 0.0, math.inf)
        for origin in origins:
            least_m = min(left_m.get(node, math.inf) for node in origin)
            if least_m in (0, math.inf):
                continue
            most_m = least_m + slack_m
            come_m = self._distances(origin, onward, lambda n: left_m.get(n, math.inf), most_m, part)
            for node, metres in come_m.items():
                for other, length_m in () if node in part else onward[node]:
                    if metres + length_m + left_m.get(other, math.inf) <= most_m:
                        yield (node, other) if towards else (other, node)

    def _distances(
        self,
        origin: set[str],
        neighbours: dict[str, list[tuple[str, float]]],
        left_m: Callable[[str], float],
        most_m: float,
        stops: Container[str] = (),
    ) -> dict[str, float]:
        """Return the distance to each node by which the whole way can stay within `most_m`.

        No way passes a stand or a stop.
        """
        found: dict[str, float] = {}
        heapify(queue := [(0.0, node) for node in origin])
        while queue:
            metres, node = heappop(queue)
            if node not in found and metres + left_m(node) <= most_m:
                found[node] = metres
                if node not in stops and (node in origin or not self._network.node[node].is_stand):
                    for other, length_m in neighbours[node]:
                        heappush(queue, (metres + length_m, other))
        return found
