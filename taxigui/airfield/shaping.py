"""Gives the graph as few nodes as its shape needs, enough to wait at, and speeds."""

import math
from dataclasses import fields, replace
from functools import cache
from itertools import pairwise
from operator import attrgetter

import shapely

from taxigui.airfield.geometry import angle_between, between, turn
from taxigui.airfield.graph import Graph
from taxigui.airfield.survey import LinkTraits
from taxigui.model import Point
from taxigui.model.network import heading

PUSHBACK_M = 50.0
LONGEST_PUSHBACK_M = 80.0
_SHORTEST_PUSHBACK_M = 35.0
_TOLERANCE_M = 4.0
_SHORTEST_LINK_M = 10.0
_LONGEST_LINK_M = 200.0
_APRON_MPS, _TURN_MPS, _JUNCTION_MPS = 5.0, 5.0, 8.0
_SIDEWAYS_MPS2 = 1.4
_BESIDE_STAND_M = 55.0
_traits = attrgetter(
    *(f.name for f in fields(LinkTraits) if f.name not in ("name", "flow", "max_wingspan_m"))
)


def simplify(graph: Graph) -> None:
    _straighten(graph)
    for a, b in sorted(graph.edges(), key=lambda edge: math.dist(*edge)):
        if math.dist(a, b) < _SHORTEST_LINK_M and graph.has(a, b) and not {a, b} & graph.stands.keys():
            drop, keep = sorted((a, b), key=lambda node: _importance(graph, node))
            graph.move(drop, keep)
    _straighten(graph)


def shape_pushbacks(graph: Graph) -> None:
    """Adjust the length of each stand's first link.

    A departure's first link takes the whole pushback time, so it should be about a pushback long.
    """
    for stand in graph.stands:
        for first in list(graph.ways.get(stand, ())):
            while math.dist(stand, first) < _SHORTEST_PUSHBACK_M and _is_plain(graph, first):
                (onward,) = graph.ways[first].keys() - {stand}
                if onward in graph.stands or turn(stand, first, onward) > 60:
                    break
                graph.move(first, onward)
                first = onward
            if (length := math.dist(stand, first)) > LONGEST_PUSHBACK_M:
                way = replace(graph.cut(stand, first), is_apron=True)
                graph.join_all([stand, between(stand, first, PUSHBACK_M / length), first], way)


def split_long_links(graph: Graph) -> None:
    """Split the long links outside the protected areas.

    Aircraft can wait only at nodes, and nobody should wait in a protected area.
    """
    for a, b in graph.edges():
        parts = math.ceil(math.dist(a, b) / _LONGEST_LINK_M)
        if parts > 1 and not graph.ways[a][b].runways:
            graph.split(a, b, [between(a, b, part / parts) for part in range(1, parts)])


def set_speeds(graph: Graph, aprons: shapely.Geometry) -> None:
    """Give aprons, curves and junctions their speed limits.

    Straights keep no limit of their own, so the rules' maximum applies to them.
    """
    edges = graph.edges()
    middles = shapely.points([between(a, b, 0.5) for a, b in edges])
    to_stand = shapely.STRtree(shapely.points(list(graph.stands))).query_nearest(
        middles, return_distance=True, all_matches=False
    )[1]
    among_stands = (to_stand < _BESIDE_STAND_M) | (
        (to_stand < 2 * _BESIDE_STAND_M) & aprons.contains(middles)
    )
    limited = cache(lambda way, speed: replace(way, max_speed_mps=speed))
    for (a, b), is_among_stands in zip(edges, among_stands, strict=True):
        way = graph.ways[a][b]
        if is_among_stands or way.is_apron or way.is_runway or a in graph.stands or b in graph.stands:
            speed = _APRON_MPS
        else:
            speed = min(_speed_into(graph, a, b), _speed_into(graph, b, a))
        if speed < 10:
            graph.cut(a, b)
            graph.join(a, b, limited(way, round(speed, 1)))


def _speed_into(graph: Graph, a: Point, b: Point) -> float:
    if (length := math.dist(a, b)) > 100:
        return math.inf
    course, ways = heading(a, b), graph.ways[b].items()
    turns = [
        (angle_between(course, heading(b, c)), c)
        for c, way in ways
        if c != a and not way.is_apron and c not in graph.stands
    ]
    if not turns:
        return math.inf
    # The gentlest way on tells a bend from a straight that merely has side turnings.
    angle, c = min(turns)
    radius = (length + min(length, math.dist(b, c))) / 2 / max(math.radians(angle), 1e-6)
    speed = max(_TURN_MPS, math.sqrt(_SIDEWAYS_MPS2 * radius))
    # Without this, the square corner of a junction would be quicker than the curve beside it.
    has_corner = length < 70 and any(60 < angle < 120 for angle, _ in turns)
    return min(speed, _JUNCTION_MPS) if has_corner else speed


def _importance(graph: Graph, node: Point) -> tuple[bool, bool, float]:
    """Rank a node for keeping, when a short link is merged away.

    The node with the longest links stays, so that straights stay straight.
    """
    ways = [other for other, way in graph.ways[node].items() if not way.is_runway]
    return (node in graph.on_runway, len(ways) > 2, sum(math.dist(node, other) for other in ways))


def _is_plain(graph: Graph, node: Point) -> bool:
    """Return whether the node is only a bend."""
    if len(graph.ways[node]) != 2 or graph.is_fixed(node):
        return False
    one, other = graph.ways[node].values()
    if one is other:
        return not one.flow
    renamed = one.name and other.name and one.name != other.name
    return not renamed and one.flow == -other.flow and _traits(one) == _traits(other)


def _straighten(graph: Graph) -> None:
    plain = {node for node, ways in graph.ways.items() if len(ways) == 2 and _is_plain(graph, node)}
    chains = []
    for start in [node for node in graph.ways if node not in plain]:
        for second in graph.ways[start]:
            chain = [start, second]
            while chain[-1] in plain:
                chain.append(next(node for node in graph.ways[chain[-1]] if node != chain[-2]))
            if len(chain) > 2 and chain < chain[::-1]:
                chains.append(chain)
    merged = [_merged([graph.cut(a, b) for a, b in pairwise(chain)]) for chain in chains]
    if not chains:
        return
    owners = [number for number, chain in enumerate(chains) for _ in chain]
    lines = shapely.linestrings([point for chain in chains for point in chain], indices=owners)
    points, owners = shapely.get_coordinates(shapely.simplify(lines, _TOLERANCE_M), return_index=True)
    for (a, one), (b, other) in pairwise(zip(map(tuple, points.tolist()), list(owners), strict=True)):
        if one == other:
            graph.join(a, b, merged[one])


def _merged(ways: list[LinkTraits]) -> LinkTraits:
    if all(way is ways[0] for way in ways):
        return ways[0]
    span_m = min((way.max_wingspan_m for way in ways if way.max_wingspan_m), default=None)
    return replace(ways[0], name=max(way.name for way in ways), max_wingspan_m=span_m)
