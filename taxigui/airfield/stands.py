"""Gives each stand a name and a spot of its own, where an aircraft would be."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from taxigui.airfield.geometry import ahead, rounded
from taxigui.airfield.graph import Graph
from taxigui.airfield.stand_labels import names_in
from taxigui.airfield.survey import Parking, Survey, unique_names
from taxigui.model import Point
from taxigui.model.network import heading

ONE_SPOT_M = 5.0
SAME_STAND_M = 12.0  # unless their names differ
_FROM_WALL_M = 22.0
_AT_A_TERMINAL_M = 60.0
_SMOOTHING_M = 20.0
_APART_M = 22.0
_LANDSIDE_COST_M = 35.0


def add_stands(graph: Graph, survey: Survey, terminals: shapely.Geometry, aprons: shapely.Geometry) -> None:
    stands = survey.stands if survey.node_ids else _one_to_a_spot(graph, survey.stands)
    cleared = _clear_of_terminals([s for s in stands if s.point not in graph.ways], terminals, aprons)
    joined = {stand.point for stand in stands if stand.point in graph.ways}
    stands = [stand if stand.point in joined else next(cleared) for stand in stands]
    if not survey.node_ids:
        stands = _one_to_a_spot(graph, stands)
    names = unique_names((stand.name for stand in stands), "P")
    taken = set(names)
    for stand, name in zip(stands, names, strict=True):
        while stand.point in graph.stands or (stand.point in graph.ways and stand.point not in joined):
            stand = replace(stand, point=ahead(stand.point, 90, 0.5))
        aliases = tuple(alias for alias in names_in(stand.names) if alias not in taken)
        graph.stands[stand.point] = replace(stand, name=name, aliases=aliases)


def _one_to_a_spot(graph: Graph, stands: Sequence[Parking]) -> list[Parking]:
    """Merge the stands that are one place mapped twice, keeping the names of both."""
    spots = [shapely.Point(stand.point) for stand in stands]
    kept = dict(enumerate(stands))
    for first, second in sorted(shapely.STRtree(spots).query(spots, "dwithin", SAME_STAND_M).T.tolist()):
        if first < second and first in kept and second in kept:
            one, twin = kept[first], kept[second]
            if math.dist(one.point, twin.point) < ONE_SPOT_M or (one.name and one.name == twin.name):
                is_better = twin.point in graph.ways and one.point not in graph.ways
                kept[first] = replace(
                    one.with_twin(kept.pop(second)), point=(twin if is_better else one).point
                )
                message = f"Two stands at one spot became one: {', '.join(kept[first].names) or 'unnamed'}."
                graph.record("stands at one spot merged", one.point, message)
    return list(kept.values())


def _clear_of_terminals(
    stands: Iterable[Parking], terminals: shapely.Geometry, aprons: shapely.Geometry
) -> Iterator[Parking]:
    """Move the stands out of the terminals.

    A gate is mapped at its door. The aircraft stands outside, and pushes back away from the wall.
    """
    margin = terminals.buffer(_FROM_WALL_M + _SMOOTHING_M).buffer(-_SMOOTHING_M)
    shapely.prepare(margin)
    spots = [spot for part in shapely.get_parts(margin) if not part.is_empty for spot in _spots_around(part)]
    places = np.array([complex(*point) for point, _ in spots]).round(1)
    outside = places + 25j * np.exp(-1j * np.radians([away for _, away in spots]))
    is_airside = shapely.contains_xy(aprons, outside.real, outside.imag)
    landside_cost = np.where(is_airside, 0, _LANDSIDE_COST_M)
    crowding_cost = np.zeros(len(spots))
    for stand in stands:
        door = shapely.Point(stand.point)
        if not spots or terminals.distance(door) > _AT_A_TERMINAL_M:
            yield stand
        elif stand.pushback_deg is None:
            point, away = spots[
                (abs(places - complex(*stand.point)) + landside_cost + crowding_cost).argmin()
            ]
            point = rounded(point)
            crowding_cost += 2.5 * np.maximum(0, _APART_M - abs(places - complex(*point)))
            yield replace(stand, point=point if margin.contains(door) else stand.point, pushback_deg=away)
        else:
            steps = (ahead(stand.point, stand.pushback_deg, step) for step in range(0, 40, 2))
            clear = (point for point in steps if not shapely.contains_xy(margin, *point))
            yield replace(stand, point=next(clear, stand.point))


def _spots_around(area: shapely.Polygon) -> Iterator[tuple[Point, float]]:
    """Points a few metres apart on the area's edge, each with the heading away from it."""
    ring = shapely.orient_polygons(area).exterior
    corners = shapely.get_coordinates(ring)
    along = np.append(0, np.cumsum(np.hypot(*np.diff(corners, axis=0).T)))
    points = list(
        zip(*(np.interp(np.arange(0, ring.length, 4), along, xs).tolist() for xs in corners.T), strict=True)
    )
    for index, point in enumerate(points):
        yield point, heading(points[index - 4], points[(index + 4) % len(points)]) + 90
