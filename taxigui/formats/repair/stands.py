"""Gives each stand a name and a spot of its own, where an aircraft would be."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import shapely

from taxigui.formats.repair.geometry import ahead, heading, rounded
from taxigui.formats.repair.graph import Graph
from taxigui.formats.repair.survey import Parking, unique_names

_FROM_WALL_M = 22.0
_AT_A_TERMINAL_M = 60.0
_CONCOURSE_WIDTH_M = 25.0


def add_stands(
    graph: Graph, stands: Sequence[Parking], terminals: shapely.Geometry, aprons: shapely.Geometry
) -> None:
    names = unique_names((stand.name for stand in stands), "P")
    named = [replace(stand, name=name) for stand, name in zip(stands, names, strict=True)]
    joined = [stand for stand in named if stand.point in graph.ways]
    loose = _clear_of_terminals((s for s in named if s.point not in graph.ways), terminals, aprons)
    placed: dict[str, Parking] = {}
    for stand in (*joined, *loose):
        while stand.point in graph.stands or (stand.point in graph.ways and stand not in joined):
            stand = replace(stand, point=ahead(stand.point, 90, 0.5))
        graph.stands[stand.point] = placed[stand.name] = stand
    graph.stands = {placed[name].point: placed[name] for name in names}


def _clear_of_terminals(
    stands: Iterable[Parking], terminals: shapely.Geometry, aprons: shapely.Geometry
) -> Iterator[Parking]:
    """A gate is mapped at its door. The aircraft stands outside, and pushes back away from the wall."""
    margin = terminals.buffer(_FROM_WALL_M + 10).buffer(-10)
    rim = shapely.MultiLineString([part.exterior for part in shapely.get_parts(margin) if not part.is_empty])
    airside = rim.intersection(aprons)
    for stand in stands:
        spot = shapely.Point(stand.point)
        if rim.is_empty or terminals.distance(spot) > _AT_A_TERMINAL_M:
            yield stand
        elif stand.pushback_deg is None:
            side = airside if airside.distance(spot) < rim.distance(spot) + _CONCOURSE_WIDTH_M else rim
            outside = rounded(shapely.shortest_line(side, spot).coords[0])
            around = [ahead(outside, direction, 12) for direction in range(0, 360, 3)]
            away = heading(outside, around[terminals.distance(shapely.points(around)).argmax()])
            yield replace(stand, point=outside if margin.contains(spot) else stand.point, pushback_deg=away)
        else:
            steps = (ahead(stand.point, stand.pushback_deg, step) for step in range(0, 40, 2))
            clear = (point for point in steps if not shapely.contains_xy(margin, *point))
            yield replace(stand, point=next(clear, stand.point))
