"""Tells the lanes that serve stands from the taxiways that lead past them."""

import heapq
import math
from collections.abc import Iterable, Iterator

from taxigui.airfield.graph import Edge, Graph
from taxigui.airfield.survey import Strip
from taxigui.model import Point

_FROM_STAND_M = 160.0
_LONGEST_LANE_LINK_M = 120.0


def apron_links(graph: Graph, strips: Iterable[Strip]) -> set[Edge]:
    """Lead-ins, taxilanes, and the links just behind stands that no way between runways uses."""
    near = {node for node, metres, _ in _spread(graph, graph.stands) if metres <= _FROM_STAND_M}
    through = _through_links(graph, strips)

    def is_apron(a: Point, b: Point) -> bool:
        way = graph.ways[a][b]
        if a in graph.stands or b in graph.stands:
            return True
        is_behind_stands = {a, b} <= near and math.dist(a, b) <= _LONGEST_LANE_LINK_M
        return not way.runways and (way.is_apron or (is_behind_stands and (a, b) not in through))

    return {edge for edge in graph.edges() if is_apron(*edge)}


def _through_links(graph: Graph, strips: Iterable[Strip]) -> set[Edge]:
    """Those on the shortest way from the end of a runway to any other place on a runway."""
    on_runways = [node for node in graph.on_runway if node in graph.ways]
    through: set[Edge] = set()
    for end in (end for strip in strips for end in (strip.start, strip.finish) if on_runways):
        start = min(on_runways, key=lambda node: math.dist(node, end))
        previous = {node: before for node, _, before in _spread(graph, [start])}
        for node in on_runways:
            while (before := previous.pop(node, node)) != node:
                through.add((min(node, before), max(node, before)))
                node = before
    return through


def _spread(graph: Graph, starts: Iterable[Point]) -> Iterator[tuple[Point, float, Point]]:
    """Each node with its distance from the nearest start, and the node before it."""
    queue = sorted((0.0, start, start) for start in starts if start in graph.ways)
    seen: set[Point] = set()
    while queue:
        metres, node, before = heapq.heappop(queue)
        if node not in seen:
            seen.add(node)
            yield node, metres, before
            for other in graph.ways[node]:
                if other not in seen and other not in graph.stands:
                    heapq.heappush(queue, (metres + math.dist(node, other), other, node))
