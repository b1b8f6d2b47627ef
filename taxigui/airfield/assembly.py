"""The repaired graph as a network."""

import math
from collections.abc import Callable, Collection, Iterator
from itertools import count

from taxigui.airfield import runways
from taxigui.airfield.graph import Edge, Graph
from taxigui.airfield.strips import conflicts
from taxigui.airfield.survey import Survey, SurveyedRunway
from taxigui.model import Link, Network, Node, Point, Runway, RunwayEnd
from taxigui.model.network import STAND

MAX_TURN_DEG = 120.0


def assemble(
    graph: Graph, survey: Survey, runway_speed_mps: float | None = None, aprons: Collection[Edge] = ()
) -> Network:
    """Turn the repaired graph into a network.

    A trial has `runway_speed_mps` for the links along runways, and only what classic routes need.
    """
    nodes = {node.point: node for node in _nodes(graph)}
    conflicting, is_trial = conflicts(survey.strips), runway_speed_mps is not None
    return Network(
        tuple(nodes.values()),
        tuple(_links(graph, nodes, runway_speed_mps, aprons)),
        tuple(
            Runway(
                strip.id,
                (strip.start, strip.finish),
                tuple(_end(graph, course, nodes, is_trial) for course in (strip, strip.reversed())),
                conflicts_with=conflicting[strip.id],
                width_m=strip.width_m,
            )
            for strip in survey.strips
        ),
        name=survey.name,
        codes=survey.codes,
        attribution=survey.attribution,
        outlines=() if is_trial else tuple(survey.outlines),
        max_turn_deg=None if survey.node_ids else MAX_TURN_DEG,
        origin=survey.origin,
        elevation_m=survey.elevation_m,
        flows=tuple(survey.flows),
    )


def _end(graph: Graph, course: SurveyedRunway, nodes: dict[Point, Node], is_trial: bool) -> RunwayEnd:
    def ids(find: Callable[[Graph, SurveyedRunway], list[Point]]) -> tuple[str, ...]:
        return tuple(nodes[point].id for point in find(graph, course))

    return RunwayEnd(
        course.ends[0],
        ids(runways.entries),
        ids(runways.exits),
        intersections=() if is_trial else ids(runways.intersections),
        early_exits=() if is_trial else ids(runways.early_exits),
        displaced_m=round(course.displaced_m[0], 1),
    )


def _nodes(graph: Graph) -> Iterator[Node]:
    for point, stand in graph.stands.items():
        yield Node(
            stand.name,
            *point,
            STAND,
            max_wingspan_m=stand.max_wingspan_m,
            airlines=stand.airlines,
            drive_out=stand.drive_out,
            aliases=stand.aliases,
        )
    taken = {*graph.node_ids.values(), *(stand.name for stand in graph.stands.values())}
    free_ids = (f"n{number}" for number in count(1) if f"n{number}" not in taken)
    for point in sorted(graph.ways.keys() - graph.stands.keys()):
        protected = [way for way in graph.ways[point].values() if way.runways]
        is_hold = 0 < len(protected) < len(graph.ways[point])
        kind = "runway" if point in graph.on_runway else "hold" if is_hold else ""
        yield Node(graph.node_ids.get(point) or next(free_ids), *point, kind)


def _links(
    graph: Graph, nodes: dict[Point, Node], runway_speed_mps: float | None, aprons: Collection[Edge]
) -> Iterator[Link]:
    for a, b in sorted(graph.edges()):
        way = graph.ways[a][b]
        source, target = (b, a) if way.flow < 0 else (a, b)
        yield Link(
            nodes[source].id,
            nodes[target].id,
            length_m=None if way.stretch == 1 else round(math.dist(a, b) * way.stretch, 3),
            one_way=bool(way.flow),
            max_speed_mps=runway_speed_mps if way.is_runway and runway_speed_mps else way.max_speed_mps,
            name=way.name if way.is_runway or way.name not in way.runways else "",  # see Link.along_runway
            closed=way.closed,
            passing=way.passing,
            runways=way.runways,
            max_wingspan_m=way.max_wingspan_m,
            apron=(a, b) in aprons,
        )
