"""Joins taxiways that meet on the ground but not in the file."""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import compress

import numpy as np
import shapely

from taxigui.airfield.geometry import rounded, turn
from taxigui.airfield.graph import Edge, Graph, ends_of
from taxigui.airfield.survey import LinkTraits
from taxigui.model import Point

_ON_THE_LINE_M = 0.2
_SAME_SPOT_M = 1.0
_TOUCHING_M = 4.0
_GAP_M = 25.0
_GAP_BETWEEN_PIECES_M = 60.0


def merge_close_nodes(graph: Graph) -> None:
    nodes = [node for node in graph.ways if node not in graph.stands]
    points = list(shapely.points(nodes)) if nodes else []
    for first, second in sorted(_pairs(points)):
        keep, drop = nodes[first], nodes[second]
        if keep in graph.ways and drop in graph.ways:
            if not graph.has(keep, drop):
                graph.record("nodes at one spot merged", keep, "Two nodes at one spot were merged.")
            graph.move(drop, keep)


def split_crossings(graph: Graph) -> None:
    """Add a junction wherever two taxiways cross.

    Taxiways cross at one level, so a crossing is a junction. Lead-ins to stands only overlap.
    """
    edges = [edge for edge in graph.edges() if not any(node in graph.stands for node in edge)]
    if not edges:
        return
    lines = shapely.linestrings(ends_of(edges))
    cuts: dict[Edge, list[Point]] = defaultdict(list)
    for first, second in sorted(_crossing(edges, lines)):
        crossing = rounded(lines[first].intersection(lines[second]).coords[0])
        ends = (*edges[first], *edges[second])
        crossing = next((end for end in ends if math.dist(end, crossing) < _SAME_SPOT_M), crossing)
        cuts[edges[first]].append(crossing)
        cuts[edges[second]].append(crossing)
        graph.record(
            "crossings made junctions", crossing, "Taxiways crossed here with no junction; one was added."
        )
    nodes = list(dict.fromkeys(node for edge in edges for node in edge))
    touches = shapely.STRtree(lines).query(shapely.points(nodes), "dwithin", _ON_THE_LINE_M)
    for node, index in touches.T.tolist():
        if nodes[node] not in edges[index] and not any(graph.has(nodes[node], end) for end in edges[index]):
            cuts[edges[index]].append(nodes[node])
            graph.record("gaps closed", nodes[node], "Taxiways touched here with no junction; one was added.")
    for edge, points in cuts.items():
        graph.split(*edge, points)


def close_gaps(graph: Graph, obstacles: shapely.Geometry) -> None:
    """Join each dead end to a link that it touches, or to one a little way ahead of it."""
    piece_of = {node: number for number, piece in enumerate(graph.pieces()) for node in piece}
    for end in list(graph.ways):
        if len(graph.ways.get(end, ())) != 1 or graph.is_fixed(end):
            continue
        ((before, way),) = graph.ways[end].items()
        own = _own_stretch(graph, end)
        for gap, spot, edge in graph.near(end, _GAP_BETWEEN_PIECES_M):
            if own.issuperset(edge) or before in edge or any(node in graph.stands for node in edge):
                continue
            reach = _GAP_M if piece_of[edge[0]] == piece_of[end] else _GAP_BETWEEN_PIECES_M
            is_ahead = gap <= reach and turn(before, end, spot) < 60
            if gap > _TOUCHING_M and (not is_ahead or obstacles.intersects(shapely.LineString([end, spot]))):
                continue
            junction = graph.node_on(edge, spot, _TOUCHING_M)
            piece_of.setdefault(junction, piece_of[edge[0]])
            if gap <= _TOUCHING_M:
                graph.move(end, junction)
            else:
                graph.join(end, junction, replace(way.reversed(), is_runway=False))
            graph.record(
                "gaps closed", end, f"{_title(way)} ended {gap:.0f} m short of another and was joined to it."
            )
            break


def drop_cut_off_pieces(graph: Graph) -> None:
    for piece in graph.pieces():
        if piece.isdisjoint(graph.on_runway) and piece.isdisjoint(graph.node_ids):
            if piece.isdisjoint(graph.stands):
                message = "This piece of taxiway leads to no runway and was left out."
                graph.record("pieces that lead to no runway left out", min(piece), message)
            for node in piece:
                graph.remove(node)


def _pairs(points: list[shapely.Point]) -> list[list[int]]:
    found = shapely.STRtree(points).query(points, "dwithin", _SAME_SPOT_M).T.tolist() if points else []
    return [pair for pair in found if pair[0] < pair[1]]


def _crossing(edges: list[Edge], lines: np.ndarray) -> list[tuple[int, int]]:
    """Return the pairs of edges that cross.

    Most links whose boxes meet only share a node, which is far quicker to tell.
    """
    pairs = ((a, b) for a, b in shapely.STRtree(lines).query(lines).T.tolist() if a < b)
    apart = [(a, b) for a, b in pairs if edges[a][0] not in edges[b] and edges[a][1] not in edges[b]]
    return list(compress(apart, shapely.crosses(*lines[np.array(apart, int).reshape(-1, 2).T])))


def _own_stretch(graph: Graph, end: Point) -> set[Point]:
    """The nodes that a dead end reaches without going far from it."""
    own, frontier = {end}, {end}
    while (
        frontier := {n for node in frontier if math.dist(node, end) < _GAP_M for n in graph.ways[node]} - own
    ):
        own |= frontier
    return own


def _title(way: LinkTraits) -> str:
    return f"Taxiway {way.name}" if way.name else "A taxiway"
