"""Works out the area of stands that each airline keeps to, and which stands are neighbours."""

import math
from collections.abc import Iterable, Mapping
from statistics import median

import numpy as np
from numpy.typing import NDArray

from taxigui.assignment.reach import StandReach, Vector
from taxigui.assignment.wings import lead_in_gaps
from taxigui.model import Network
from taxigui.model.airlines import airline_code
from taxigui.model.procedures.book import procedure_book

Indices = NDArray[np.intp]
_AT_TERMINAL_M = 100
_AWAY_FROM_HOME_M = 200
_APRON_REACH_M = 600
_NEIGHBOURS_M, _ONE_LANE_M = 90, 500
_STANDS_OF_A_TERMINAL = 10


def distances(a: Vector, b: Vector) -> Vector:
    """Return the matrix of distances from each of the points `a` to each of the points `b`."""
    return np.asarray(np.hypot(a[:, None, 0] - b[None, :, 0], a[:, None, 1] - b[None, :, 1]))


def stand_gaps(reach: StandReach) -> tuple[Vector, NDArray[np.bool_]]:
    """Return, for each two stands, the room between them and whether moves at both hinder each other."""
    network, routes, points = reach.network, reach.routes, _points(reach.network)
    lanes = np.array(
        [
            network.node[routes.arcs[arcs[0]].target].point if (arcs := routes.leaving[s.id]) else s.point
            for s in network.stands
        ],
        dtype=float,
    )
    apart, lanes_apart = distances(points, points), distances(lanes, lanes)
    if not reach.rules.is_realistic:
        return apart, np.minimum(apart, lanes_apart) <= 1.5 * reach.rules.min_distance_m
    apart = np.minimum(apart, lead_in_gaps(network, reach.rules))
    return apart, (np.minimum(apart, lanes_apart) <= _NEIGHBOURS_M) | _on_one_lane(reach)


def _on_one_lane(reach: StandReach) -> NDArray[np.bool_]:
    """Mark the pairs of stands joined by so short a way that a pushback from one likely bars the other."""
    import networkx as nx

    graph, found = nx.Graph(), np.zeros((len(reach.index),) * 2, dtype=bool)
    graph.add_nodes_from(reach.index)
    node = reach.network.node
    graph.add_weighted_edges_from(
        (a, b, math.dist(node[a].point, node[b].point)) for a, b in reach.network.link
    )
    for stand, index in reach.index.items():
        reached = nx.single_source_dijkstra_path_length(graph, stand, _ONE_LANE_M)
        found[index, [reach.index[other] for other in reached if other in reach.index]] = True
    return found


def detours_m(network: Network, usable: NDArray[np.bool_], visits: Mapping[str, int]) -> dict[str, Vector]:
    """Return, for each airline, how far each stand lies from its area.

    An airline has the stands that are reserved for it, or else a share by `visits` of the terminals'.
    """
    # Small airlines need more than their share, since their few flights cannot even out their peaks.
    demand = {airline: count**0.8 for airline, count in visits.items()}
    points, areas = _points(network), {}
    for airline in demand:
        if (own := np.flatnonzero(usable & reserved_stands(network, airline))).size:
            areas[airline] = own
    if rest := {airline: need for airline, need in demand.items() if airline not in areas}:
        stands, given = passenger_stands(network, np.flatnonzero(usable)), _given_stands(network, areas)
        free = stands[[network.stands[index].id not in given for index in stands]] if given else stands
        areas |= _share(points, free if free.size else stands, rest)
    gaps = {airline: distances(points, points[area]).min(axis=1) for airline, area in areas.items()}
    return {airline: gap + _AWAY_FROM_HOME_M * (gap > 0) for airline, gap in gaps.items()}


def reserved_stands(network: Network, airline: str) -> NDArray[np.bool_]:
    """Mark the stands that the procedures give the airline, or else those that the map does."""
    if given := _given_stands(network, [airline]):
        return np.array([stand.id in given for stand in network.stands])
    codes = {airline.upper(), airline_code(airline)}
    return np.array([not codes.isdisjoint(map(str.upper, stand.airlines)) for stand in network.stands])


def _given_stands(network: Network, airlines: Iterable[str]) -> set[str]:
    codes = set(map(airline_code, airlines))
    return {
        stand
        for clause in procedure_book(network).clauses
        if clause.row.rule == "stands" and any(c.key == "airline" and c.names & codes for c in clause.scope)
        for stand in clause.stands
    }


def _points(network: Network) -> Vector:
    return np.array([stand.point for stand in network.stands], dtype=float)


def passenger_stands(network: Network, usable: Indices) -> Indices:
    """Return the usable stands that are at a terminal.

    If no terminals are drawn, return all but the small and the outlying.
    """
    points = _points(network)
    if terminals := [o.points for o in network.outlines if o.kind == "terminal" and len(o.points) > 2]:
        import shapely

        buildings = shapely.MultiPolygon([shapely.Polygon(outline) for outline in terminals])
        near = usable[shapely.distance(buildings, shapely.points(points[usable])) <= _AT_TERMINAL_M]
        if len(near) >= len(usable) / 5:
            return np.asarray(near)
    roomy = usable[[(network.stands[index].max_wingspan_m or 100) >= 30 for index in usable]]
    stands = roomy if roomy.size else usable
    company = (distances(points[stands], points[stands]) <= _APRON_REACH_M).sum(axis=1)
    usual = median(company.tolist())
    is_sparse = usual < _STANDS_OF_A_TERMINAL
    return stands if is_sparse else np.asarray(stands[company >= usual / 2])


def _share(points: Vector, stands: Indices, demand: Mapping[str, float]) -> dict[str, Indices]:
    """Share the stands among the airlines by recursive bisection.

    Each step halves the airlines by demand, and cuts the stands across their longer side to match.
    """
    if len(demand) == 1 or len(stands) == 1:
        return dict.fromkeys(demand, stands)
    halves: tuple[dict[str, float], dict[str, float]] = ({}, {})
    for airline in sorted(demand, key=lambda airline: (-demand[airline], airline)):
        min(halves, key=lambda half: sum(half.values()))[airline] = demand[airline]
    along = points[stands, int(np.ptp(points[stands], axis=0).argmax())]
    ordered = stands[np.argsort(along, kind="stable")]
    size = round(len(stands) * sum(halves[0].values()) / sum(demand.values()))
    size = min(max(size, 1), len(stands) - 1)
    return _share(points, ordered[:size], halves[0]) | _share(points, ordered[size:], halves[1])
