"""Eases the corners that are too sharp to take, where a stand or an exit has no other way."""

import math
from collections.abc import Iterator
from itertools import pairwise

import shapely

from taxigui.airfield.geometry import between, foot, turn
from taxigui.airfield.graph import Graph
from taxigui.airfield.reach import Service, with_any_turn
from taxigui.airfield.survey import LinkTraits
from taxigui.airfield.unusable import RunwayReachability
from taxigui.model import ARRIVAL, Network, Point

_SHORTEST_LEAD_IN_M = 15.0
_CUT_M = 30.0


def ease_corners(graph: Graph, network: Network, offered: list[Service], obstacles: shapely.Geometry) -> bool:
    """Eases the first such corner of each route. Returns whether anything changed."""
    changed = False
    limit = network.max_turn_deg or 180
    for is_inbound, route in _barred_routes(network, offered):
        for step in range(1, len(route) - 1):
            before, corner, after = route[step - 1 : step + 2]
            if not (graph.has(before, corner) and graph.has(corner, after)):
                break  # changed in this round, for another stand
            if turn(before, corner, after) > limit and (step == 1 or not graph.has(before, after)):
                if step > 1 or not _move_lead_in(graph, route, obstacles):
                    _cut_corner(graph, *(before, corner, after)[:: -1 if is_inbound else 1])
                changed = True
                break
    return changed


def ease_exits(graph: Graph, network: Network) -> bool:
    """Lets a rapid exit turn back along its taxiway, where nothing lies ahead. Returns whether any did."""
    changed = False
    for before, corner, after in RunwayReachability(network).turns_back():
        if graph.has(before, corner) and graph.has(corner, after):
            _cut_corner(graph, before, corner, after, user="an exit")
            changed = True
    return changed


def _barred_routes(network: Network, offered: list[Service]) -> Iterator[tuple[bool, list[Point]]]:
    """The routes, from the stand outwards, that only the turn limit rules out."""
    if not any(service.stranded for service in offered):
        return
    for service, free in zip(offered, with_any_turn(offered), strict=True):
        is_inbound = service.kind == ARRIVAL
        for stand in service.stranded:
            nodes = [stand, *(arc.source if is_inbound else arc.target for arc in free.route(stand))]
            yield is_inbound, [network.node[node].point for node in nodes]


def _move_lead_in(graph: Graph, route: list[Point], obstacles: shapely.Geometry) -> bool:
    stand = route[0]
    for edge in pairwise(route[1:]):
        if not graph.has(*edge) or graph.ways[edge[0]][edge[1]].runways:
            break
        spot = foot(stand, *edge)
        if math.dist(stand, spot) < _SHORTEST_LEAD_IN_M:
            continue
        if spot == route[1] or obstacles.intersects(shapely.LineString([stand, spot])):
            break
        junction = graph.node_on(edge, spot, 2)
        if junction == route[1]:
            break
        graph.cut(stand, route[1])
        graph.join(stand, junction, LinkTraits(is_apron=True))
        stub = route[1]
        while len(graph.ways.get(stub, ())) == 1 and not graph.is_fixed(stub):
            (stub,) = graph.remove(stub)
        message = f"The lead-in of stand {graph.stands[stand].name} doubled back and was redrawn."
        graph.record("lead-ins redrawn", stand, message)
        return True
    return False


def _cut_corner(graph: Graph, before: Point, corner: Point, after: Point, *, user: str = "stands") -> None:
    """Replace one sharp turn with two of half the angle."""
    into, out_of = graph.ways[before][corner], graph.ways[corner][after]
    back = min(_CUT_M, math.dist(before, corner), math.dist(corner, after))
    ends = [
        graph.node_on((corner, far), between(corner, far, min(0.99, back / math.dist(corner, far))), 6)
        for far in (before, after)
        if graph.has(corner, far)
    ]
    way = LinkTraits(
        flow=int(bool(into.flow or out_of.flow)),
        runways=tuple(sorted({*into.runways, *out_of.runways})),
        is_apron=True,
    )
    graph.join_all(ends, way)
    graph.record("corners eased", corner, f"This corner was too sharp to take, and {user} had no other way.")
