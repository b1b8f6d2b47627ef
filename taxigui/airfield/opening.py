"""Gives each stand its routes: by easing corners, by a second lead-in, or along a runway."""

from collections.abc import Sequence
from dataclasses import replace

import shapely

from taxigui.airfield import shaping
from taxigui.airfield.assembly import assemble
from taxigui.airfield.corners import ease_corners
from taxigui.airfield.graph import Graph
from taxigui.airfield.lead_ins import LeadIns
from taxigui.airfield.one_way import unserved_nodes
from taxigui.airfield.reach import Service, services
from taxigui.airfield.survey import Survey
from taxigui.model import ARRIVAL, DEPARTURE, Network

# So slow that a route takes a link along a runway only where it has no other way.
_LAST_RESORT_MPS = 0.01
_EASING_ROUNDS = 4
_LEAD_IN_ROUNDS = 2


def open_routes(graph: Graph, survey: Survey, obstacles: shapely.Geometry, lead_ins: LeadIns) -> None:
    network, offered = _eased(graph, survey, obstacles, [])
    for _ in range(_LEAD_IN_ROUNDS if network.max_turn_deg else 0):
        cut_off = [graph.stands[network.node[stand].point] for stand in _cut_off(offered)]
        if not (joined := [stand for stand in cut_off if stand.point in graph.ways]):
            break
        tried = {node for stand in joined for node in graph.ways[stand.point]}
        lead_ins.attach(joined, shunning=tried | unserved_nodes(graph))
        network, offered = _eased(graph, survey, obstacles, _stranded(offered))
    _keep_needed_runway_links(graph, network, offered)


def _eased(
    graph: Graph, survey: Survey, obstacles: shapely.Geometry, stranded: Sequence[str]
) -> tuple[Network, list[Service]]:
    for rounds_left in reversed(range(_EASING_ROUNDS + 1)):
        network = assemble(graph, survey, _LAST_RESORT_MPS)
        offered = services(network, stranded)
        if not (rounds_left and network.max_turn_deg and ease_corners(graph, network, offered, obstacles)):
            break
        stranded = _stranded(offered)
        shaping.shape_pushbacks(graph)
    return network, offered


def _stranded(offered: Sequence[Service]) -> list[str]:
    return sorted({stand for service in offered for stand in service.stranded})


def _cut_off(offered: Sequence[Service]) -> list[str]:
    """The stands that no runway can reach, or that can reach no runway."""
    by_kind = ([set(s.stranded) for s in offered if s.kind == kind] for kind in (DEPARTURE, ARRIVAL))
    return sorted({stand for each in by_kind if each for stand in set.intersection(*each)})


def _keep_needed_runway_links(graph: Graph, network: Network, offered: Sequence[Service]) -> None:
    needed = {
        (network.node[arc.source].point, network.node[arc.target].point)
        for service in offered
        for stand in network.stands
        if service.least_s(stand.id) > 10 / _LAST_RESORT_MPS
        for arc in service.route(stand.id)
        if arc.link.max_speed_mps == _LAST_RESORT_MPS
    }
    for a, b in graph.edges():
        if graph.ways[a][b].is_runway:
            way, forward, backward = graph.cut(a, b), (a, b) in needed, (b, a) in needed
            if forward or backward:
                graph.join(a, b, replace(way, flow=forward - backward))
                message = f"Aircraft may taxi along runway {way.name} here, as some have no other way."
                graph.record("links along runways kept", a, message)
