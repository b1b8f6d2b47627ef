"""Where taxiways meet runways: nodes on the centreline, protected areas, entries and exits."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from taxigui.airfield.geometry import angle_between, between, foot, rounded
from taxigui.airfield.graph import Edge, Graph, ends_of
from taxigui.airfield.standards import (
    FARTHEST_HOLD_M,
    HOLD_M,
    NEAREST_HOLD_M,
    SHORTEST_LANDING_M,
    usual_roll_m,
)
from taxigui.airfield.survey import LinkTraits, SurveyedRunway
from taxigui.model import Point
from taxigui.model.network import heading

_ON_CENTRELINE_M = 3.0
_BEYOND_END_M = 45.0
_AT_THE_END_M = 150.0
_LATEST_ENTRY_M = 330.0
_SHORTEST_TAKEOFF_M = 1200.0
_SHARPEST_DEG = 115.0
_TURN_PAD_M = 90.0


def meet_centreline(graph: Graph, strip: SurveyedRunway) -> None:
    """Puts a node on the centreline wherever a taxiway reaches it, and removes the links along it."""
    edges = _near(graph, strip)
    nodes = list({node for edge in edges for node in edge} - graph.stands.keys())
    place = dict(zip(nodes, strip.locate_all(nodes).T.tolist(), strict=True))
    beside = {n: right for n, (along, right) in place.items() if _is_abreast(strip, along)}
    paved = {node for node, right in beside.items() if abs(right) <= strip.width_m / 2 + 5}
    central = {node for node in paved if abs(beside[node]) <= _ON_CENTRELINE_M or len(graph.ways[node]) == 1}
    for a, b in edges:
        if a in paved and b in paved:
            is_along = not 2 < angle_between(heading(a, b), strip.heading) < 178
            if graph.ways[a][b].is_runway or (is_along and math.dist(a, b) > 50):
                central |= {a, b}
    for a, b in edges:
        if a in central and b in central:
            graph.cut(a, b)
        elif a in place and b in place and not {a, b} & central and place[a][1] * place[b][1] < 0:
            crossing = between(a, b, place[a][1] / (place[a][1] - place[b][1]))
            if _is_abreast(strip, strip.locate(crossing)[0]):
                graph.split(a, b, [crossing])
                graph.on_runway[crossing] = strip.id
    for node in sorted(central & graph.ways.keys()):
        if node not in graph.on_runway:
            graph.move(node, target := strip.point(place[node][0]))
            graph.on_runway[target] = strip.id


def add_access(graph: Graph, strips: Sequence[SurveyedRunway]) -> None:
    """Give each group of stands a way onto the runway, at an airfield that has no taxiways."""
    for stand in graph.stands:
        strip = min(strips, key=lambda strip: math.dist(stand, foot(stand, strip.start, strip.finish)))
        along, right = strip.locate(stand)
        along = min(max(along, 0), strip.length)
        node, outside = strip.point(along), strip.point(along, math.copysign(FARTHEST_HOLD_M, right))
        if not graph.near(outside, FARTHEST_HOLD_M - 1):
            graph.join(node, outside, LinkTraits(is_apron=True))
            graph.on_runway[node] = strip.id
            graph.record(
                "ways onto the runway drawn", node, "The file has no taxiway, so this one was drawn."
            )


def add_runway_links(graph: Graph, strip: SurveyedRunway) -> None:
    """Offers links along the runway, with a turn pad at each end. Only those that prove needed are kept."""
    way = LinkTraits(name=strip.id, is_runway=True)
    if nodes := _centreline_nodes(graph, strip):
        for course in (strip, strip.reversed()):
            pad = [course.point(_TURN_PAD_M), course.point(15, max(course.width_m / 2, 12)), course.point(15)]
            graph.join_all(pad, way)
            graph.on_runway[pad[-1]] = strip.id
            nodes.append(pad[0])
        graph.join_all(sorted(nodes, key=strip.locate), way)


def protect(graph: Graph, strip: SurveyedRunway, hold_points: Sequence[Point]) -> None:
    """Split the links at a runway's hold lines, and mark those between them as protected."""
    edges = _near(graph, strip)
    area = shapely.Polygon(strip.corners(_hold_distance(edges, strip, hold_points), NEAREST_HOLD_M))
    for index in area.exterior.intersects(shapely.linestrings(ends_of(edges))).nonzero()[0]:
        a, b = edges[index]
        cuts = shapely.get_coordinates(area.exterior.intersection(shapely.LineString([a, b]))).tolist()
        edges += graph.split(
            a, b, [rounded(cut) for cut in cuts if min(math.dist(cut, a), math.dist(cut, b)) > 4]
        )
    edges = [edge for edge in dict.fromkeys(edges) if graph.has(*edge)]
    for (a, b), is_inside in zip(edges, shapely.contains_xy(area, ends_of(edges).mean(axis=1)), strict=True):
        if is_inside or strip.id in (graph.on_runway.get(a), graph.on_runway.get(b)):
            graph.join(a, b, replace(graph.ways[a][b], runways=(strip.id,)))


def _near(graph: Graph, strip: SurveyedRunway) -> list[Edge]:
    """All links but those that lie well to one side of the runway."""
    reach_m = FARTHEST_HOLD_M + strip.width_m
    rights = strip.locate_all(graph.ways)[1]
    side = dict(zip(graph.ways, np.trunc(rights / reach_m).clip(-1, 1).tolist(), strict=True))
    return [
        (a, b)
        for (a, ways), own in zip(graph.ways.items(), side.values(), strict=True)
        for b in ways
        if a < b and (not own or side[b] != own)
    ]


def entries(graph: Graph, course: SurveyedRunway) -> list[Point]:
    """The nodes at the start of the course where an aircraft can line up."""
    # An entry is a turn-off of the opposite course, taken against the flow.
    starts = {node: course.locate(node)[0] for node in _turn_offs(graph, course.reversed(), flow=-1)}
    mapped = [
        at for node, at in starts.items() if not all(way.is_runway for way in graph.ways[node].values())
    ]
    limit = min(max(min(mapped, default=0) + 50, _AT_THE_END_M), _LATEST_ENTRY_M, course.length / 4)
    return [node for node in reversed(starts) if starts[node] <= limit]


def exits(graph: Graph, course: SurveyedRunway) -> list[Point]:
    """The nodes where a landing has slowed enough to turn off."""
    displaced = course.displaced_m[0]
    earliest = displaced + usual_roll_m(course.length - displaced)
    return [node for node in _turn_offs(graph, course, flow=1) if course.locate(node)[0] >= earliest]


def intersections(graph: Graph, course: SurveyedRunway) -> list[Point]:
    """The other nodes where an aircraft can line up, with room for a short take-off."""
    latest, usual = course.length - min(_SHORTEST_TAKEOFF_M, course.length / 2), entries(graph, course)
    nodes = reversed(_turn_offs(graph, course.reversed(), flow=-1))
    return [node for node in nodes if node not in usual and course.locate(node)[0] <= latest]


def early_exits(graph: Graph, course: SurveyedRunway) -> list[Point]:
    """The turn-offs before the exits, which only a short landing makes."""
    earliest, usual = course.displaced_m[0] + SHORTEST_LANDING_M, exits(graph, course)
    nodes = _turn_offs(graph, course, flow=1)
    return [node for node in nodes if node not in usual and course.locate(node)[0] >= earliest]


def _turn_offs(graph: Graph, course: SurveyedRunway, *, flow: int) -> list[Point]:
    def is_turn_off(node: Point, other: Point, way: LinkTraits) -> bool:
        angle = angle_between(course.heading, heading(node, other))
        return way.flow != -flow and (45 if way.is_runway else 0) <= angle <= _SHARPEST_DEG

    nodes = _centreline_nodes(graph, course)
    return [node for node in nodes if any(is_turn_off(node, *link) for link in graph.ways[node].items())]


def _centreline_nodes(graph: Graph, course: SurveyedRunway) -> list[Point]:
    nodes = [node for node, runway in graph.on_runway.items() if runway == course.id and node in graph.ways]
    return sorted(nodes, key=course.locate)


def _is_abreast(strip: SurveyedRunway, along: float) -> bool:
    return -_BEYOND_END_M <= along <= strip.length + _BEYOND_END_M


def _hold_distance(edges: Sequence[Edge], strip: SurveyedRunway, hold_points: Sequence[Point]) -> float:
    """Return the usual distance of the mapped hold lines, kept short of any parallel taxiway."""

    def offset(point: Point) -> float:
        along, right = strip.locate(point)
        return abs(right) if _is_abreast(strip, along) else math.inf

    mapped = [d for d in map(offset, hold_points) if NEAREST_HOLD_M <= d <= FARTHEST_HOLD_M]
    parallels = [
        offset(a) - 15
        for a, b in edges
        if math.dist(a, b) > 150 and offset(a) > NEAREST_HOLD_M and abs(offset(a) - offset(b)) < 5
    ]
    return max(NEAREST_HOLD_M, min([statistics.median(mapped or [HOLD_M]), *parallels]))
