"""Crossings whose two halves meet a runway at different points."""

import math
from itertools import combinations, product

import shapely

from taxigui.airfield.geometry import turn
from taxigui.airfield.graph import Graph
from taxigui.airfield.survey import LinkTraits, SurveyedRunway
from taxigui.model import Point

_LONGEST_STAGGER_M = 200.0
_SHARPEST_DEG = 115.0


def join_staggered_crossings(graph: Graph, strips: list[SurveyedRunway]) -> None:
    """Connect each island of taxiway between two runways to the rest of the airport.

    The way goes along one of the runways, to a taxiway on its far side.
    """
    strip_of = {strip.id: strip for strip in strips}
    for piece in sorted(graph.pieces(), key=len)[:-1]:
        met = piece & graph.on_runway.keys()
        lines = [
            shapely.LineString([strip_of[runway].start, strip_of[runway].finish])
            for runway in {graph.on_runway[node] for node in met}
        ]
        # Between runways that intersect, such a piece is a fillet from one to the other.
        if all(a.intersects(b) for a, b in combinations(lines, 2)) or not piece.isdisjoint(graph.stands):
            continue
        others = graph.on_runway.keys() & graph.ways.keys() - piece
        pairs = (
            (gap_m, node, other)
            for node, other in product(met, others)
            if graph.on_runway[node] == graph.on_runway[other]
            and (gap_m := math.dist(node, other)) <= _LONGEST_STAGGER_M
            and _leads_across(graph, strip_of[graph.on_runway[node]], node, other)
        )
        joined = set()
        for gap_m, node, other in sorted(pairs):
            if (runway := graph.on_runway[node]) not in joined:
                joined.add(runway)
                graph.join(node, other, LinkTraits())
                message = f"A taxiway ended on runway {runway}, and was joined to one {gap_m:.0f} m along it."
                graph.record("staggered crossings joined", node, message)


def _leads_across(graph: Graph, strip: SurveyedRunway, node: Point, other: Point) -> bool:
    return any(
        strip.locate(before)[1] * strip.locate(after)[1] < 0
        and max(turn(before, node, other), turn(node, other, after)) <= _SHARPEST_DEG
        for before, after in product(graph.ways[node], graph.ways[other])
    )
