"""The runway exits that lead to no stand, and the entries that no stand leads to."""

from collections.abc import Iterable, Iterator, Sequence

from taxigui import routes
from taxigui.airfield.airport import MapRemark
from taxigui.model import Network, Point, Rules
from taxigui.motion.strips import Strip


class RunwayReachability:
    """Which exits and entries have a route. A turn pad serves one way only, so it does not count."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._map = graph = routes.route_map(network, Rules())
        self._to_stands = _reached(
            (a for s in network.stands for a in graph.entering[s.id]), graph.predecessors
        )
        from_stands = _reached((a for s in network.stands for a in graph.leaving[s.id]), graph.successors)
        self._exits: dict[tuple[str, str], list[int]] = {}
        self._entries: dict[tuple[str, str], list[int]] = {}
        in_use = set()
        for end in network.end.values():
            for node in (*end.early_exits, *end.exits):
                if self._to_stands.isdisjoint(arcs := graph.aligned(end.id, [node], graph.leaving)):
                    self._exits[end.id, node] = arcs
                else:
                    in_use.add(node)
        for end in network.end.values():
            # Any exit passes for an intersection from the other end, but many are built only for leaving.
            for node in (*end.entries, *(node for node in end.intersections if node not in in_use)):
                if from_stands.isdisjoint(arcs := graph.aligned(end.id, [node], graph.entering)):
                    self._entries[end.id, node] = arcs

    def unusable(self) -> Iterator[MapRemark]:
        for kind, way, found in (("Exit", "to", self._exits), ("Entry", "from", self._entries)):
            for (end, node), arcs in found.items():
                links = (self._map.arcs[arc].link for arc in arcs)
                if names := [link.name for link in links if not link.along_runway]:
                    point = self._network.node[node].point
                    along_m = max(0.0, Strip(self._network, end).locate(complex(*point)).real)
                    title = f"{kind} {max(names)}".strip()
                    message = f"{title} of {end} at {along_m:,.0f} m has no route {way} any stand."
                    yield MapRemark(*point, message, is_problem=True)

    def turns_back(self) -> Iterator[tuple[Point, Point, Point]]:
        """The corners, off the runways, whose sharpness alone keeps an exit from the stands."""
        graph, node = self._map, self._network.node
        for arc in (arc for arcs in self._exits.values() for arc in arcs):
            passed = set()
            while arc not in passed:
                passed.add(arc)
                source, corner = graph.arcs[arc][:2]
                onward = [other for other in graph.leaving[corner] if graph.arcs[other].target != source]
                served = [a for a in onward if a in self._to_stands and not graph.arcs[a].runways]
                if served:
                    yield node[source].point, node[corner].point, node[graph.arcs[served[0]].target].point
                elif len(onward) == 1:
                    arc = onward[0]


def _reached(seeds: Iterable[int], neighbours: Sequence[Sequence[int]]) -> set[int]:
    reached = set(seeds)
    frontier = set(reached)
    while frontier := {other for arc in frontier for other in neighbours[arc]} - reached:
        reached |= frontier
    return reached
