"""Tells the lanes that serve stands from the taxiways that lead past them."""

import math
from collections.abc import Iterable

from taxigui.airfield.graph import Edge, Graph
from taxigui.airfield.survey import SurveyedRunway
from taxigui.model import Point
from taxigui.routes.shortest import NONE, Digraph

_FROM_STAND_M = 160.0
_LONGEST_LANE_LINK_M = 120.0


def apron_links(graph: Graph, strips: Iterable[SurveyedRunway]) -> set[Edge]:
    """Lead-ins, taxilanes, and the links just behind stands that no way between runways uses."""
    spread = _Spread(graph)
    metres = spread.tree(graph.stands)[0]
    near = {node for node, number in spread.number.items() if metres[number] <= _FROM_STAND_M}
    through = _through_links(graph, strips, spread)

    def is_apron(a: Point, b: Point) -> bool:
        way = graph.ways[a][b]
        if a in graph.stands or b in graph.stands:
            return True
        is_behind_stands = a in near and b in near and math.dist(a, b) <= _LONGEST_LANE_LINK_M
        return not way.runways and (way.is_apron or (is_behind_stands and (a, b) not in through))

    return {edge for edge in graph.edges() if is_apron(*edge)}


def _through_links(graph: Graph, strips: Iterable[SurveyedRunway], spread: "_Spread") -> set[Edge]:
    """Return the links on the shortest way from a runway's end to any other place on a runway."""
    on_runways, nodes = [node for node in graph.on_runway if node in graph.ways], list(graph.ways)
    through: set[Edge] = set()
    for end in (end for strip in strips for end in (strip.start, strip.finish) if on_runways):
        befores = spread.tree([min(on_runways, key=lambda node: math.dist(node, end))])[2]
        for at in map(spread.number.__getitem__, on_runways):
            while (before := befores[at]) != NONE:
                through.add((min(nodes[at], nodes[before]), max(nodes[at], nodes[before])))
                befores[at], at = NONE, before
    return through


class _Spread:
    """Shortest ways, in either direction of a link, that enter no stand."""

    def __init__(self, graph: Graph) -> None:
        self.number = {node: number for number, node in enumerate(graph.ways)}
        self._graph = Digraph(len(self.number))
        for node, number in self.number.items():
            for other in graph.ways[node]:
                if other not in graph.stands:
                    self._graph.join(number, self.number[other], math.dist(node, other), 0.0)

    def tree(self, starts: Iterable[Point]) -> tuple[list[float], list[float], list[int]]:
        return self._graph.tree({self.number[at]: (0.0, 0.0) for at in starts if at in self.number}, set())
