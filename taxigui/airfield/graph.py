"""The taxi graph while it is under repair. A node is its position."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, pairwise, product

import numpy as np

from taxigui.airfield.airport import MapRemark
from taxigui.airfield.geometry import foot, rounded
from taxigui.airfield.survey import LinkTraits, Parking
from taxigui.model import Point

Edge = tuple[Point, Point]
_CELL_M = 100


class Graph:
    """`on_runway` gives the runway of each node on a centreline. `changes` is the record of repairs."""

    def __init__(self, node_ids: dict[Point, str]) -> None:
        self.ways: dict[Point, dict[Point, LinkTraits]] = {}
        self.node_ids = dict(node_ids)
        self.stands: dict[Point, Parking] = {}
        self.on_runway: dict[Point, str] = {}
        self.changes: dict[str, list[MapRemark]] = defaultdict(list)
        self._cells: dict[tuple[int, int], dict[Edge, None]] = defaultdict(dict)
        self._unfiled: list[Edge] = []  # most are gone again before anything looks for them

    def record(self, kind: str, point: Point, message: str) -> None:
        """Note a change that repair made. `kind` is the heading that it is counted under."""
        self.changes[kind].append(MapRemark(*rounded(point), message, is_problem=False))

    def edges(self) -> list[Edge]:
        return [(a, b) for a, ways in self.ways.items() for b in ways if a < b]

    def has(self, a: Point, b: Point) -> bool:
        return b in self.ways.get(a, ())

    def is_fixed(self, node: Point) -> bool:
        return node in self.stands or node in self.on_runway or node in self.node_ids

    def join(self, a: Point, b: Point, way: LinkTraits) -> None:
        """Link two nodes.

        Where a link is there already, it gains the new one's directions and protection.
        """
        if a == b:
            return
        if self.has(a, b):
            old = self.ways[a][b]
            way = replace(
                way if old.is_runway else old,
                name=old.name or way.name,
                flow=old.flow if old.flow == way.flow else 0,
                runways=tuple(sorted({*old.runways, *way.runways})),
            )
        self.ways.setdefault(a, {})[b] = way
        self.ways.setdefault(b, {})[a] = way.reversed()
        self._unfiled.append((a, b) if a < b else (b, a))

    def join_all(self, points: Iterable[Point], way: LinkTraits) -> None:
        for a, b in pairwise(points):
            self.join(a, b, way)

    def cut(self, a: Point, b: Point) -> LinkTraits:
        way = self.ways[a][b]
        for node, other in ((a, b), (b, a)):
            del self.ways[node][other]
            if not self.ways[node]:
                del self.ways[node]
        return way

    def remove(self, node: Point) -> dict[Point, LinkTraits]:
        return {other: self.cut(node, other) for other in list(self.ways.get(node, ()))}

    def split(self, a: Point, b: Point, points: Iterable[Point]) -> list[Edge]:
        inner = sorted({*points} - {a, b}, key=lambda point: math.dist(a, point))
        self.join_all([a, *inner, b], self.cut(a, b))
        return [(min(part), max(part)) for part in pairwise([a, *inner, b])]

    def move(self, node: Point, target: Point) -> None:
        """Move a node. Moving it onto another merges the two."""
        for other, way in self.remove(node).items():
            self.join(target, other, way)
        if node in self.node_ids:
            self.node_ids.setdefault(target, self.node_ids.pop(node))

    def node_on(self, edge: Edge, point: Point, slack_m: float) -> Point:
        """A node at this point of the link: an end if one is within the slack, or else a new one."""
        end = min(edge, key=lambda node: math.dist(node, point))
        if math.dist(end, point) <= slack_m and end not in self.stands:
            return end
        self.split(*edge, [rounded(point)])
        return rounded(point)

    def near(self, point: Point, reach_m: float) -> list[tuple[float, Point, Edge]]:
        """The distance to each link within reach, its nearest point and the link, nearest first."""
        while self._unfiled:
            if self.has(*(edge := self._unfiled.pop())):
                for cell in _cells(*edge, 0):
                    self._cells[cell][edge] = None
        edges = {edge for cell in _cells(point, point, reach_m) for edge in self._cells.get(cell, ())}
        # Rounding a foot takes far longer than ruling a link out by its box.
        (x, y), box_m = point, reach_m + 0.1
        west, east, south, north = x - box_m, x + box_m, y - box_m, y + box_m
        feet = [
            (foot(point, a, b), (a, b))
            for a, b in edges
            if a[0] <= east
            and b[0] >= west
            and (a[1] <= north or b[1] <= north)
            and (a[1] >= south or b[1] >= south)
            if b in self.ways.get(a, ())
        ]
        return sorted([(d, spot, edge) for spot, edge in feet if (d := math.dist(point, spot)) <= reach_m])

    def pieces(self) -> list[set[Point]]:
        """The connected parts, whatever the direction of their links."""
        pieces: list[set[Point]] = []
        seen: set[Point] = set()
        for start in self.ways:
            if start not in seen:
                piece, frontier = {start}, {start}
                while frontier := {other for node in frontier for other in self.ways[node]} - piece:
                    piece |= frontier
                pieces.append(piece)
                seen |= piece
        return pieces


def ends_of(edges: Iterable[Edge]) -> np.ndarray:
    """Return the edges' ends as an array, from which shapely makes many lines at once."""
    return np.fromiter(chain.from_iterable(chain.from_iterable(edges)), float).reshape(-1, 2, 2)


def _cells(a: Point, b: Point, margin: float) -> Iterator[tuple[int, int]]:
    """Yield the grid cells around a segment. `a` must not be east of `b`."""
    south, north = (a[1], b[1]) if a[1] < b[1] else (b[1], a[1])
    return product(
        range(int((a[0] - margin) // _CELL_M), int((b[0] + margin) // _CELL_M) + 1),
        range(int((south - margin) // _CELL_M), int((north + margin) // _CELL_M) + 1),
    )
