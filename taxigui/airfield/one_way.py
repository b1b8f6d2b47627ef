"""Finds the parts of the graph that aircraft can only reach, or only leave."""

from taxigui.airfield.graph import Graph
from taxigui.model import Point


def unserved_nodes(graph: Graph) -> set[Point]:
    """The nodes that lack a way from the runways, or a way to them."""
    return graph.ways.keys() - (_reached(graph, flow=1) & _reached(graph, flow=-1))


def _reached(graph: Graph, *, flow: int) -> set[Point]:
    reached = graph.on_runway.keys() & graph.ways.keys()
    frontier = set(reached)
    while frontier:
        links = (link for node in frontier - graph.stands.keys() for link in graph.ways[node].items())
        frontier = {node for node, way in links if way.flow != -flow and not way.closed} - reached
        reached |= frontier
    return reached
