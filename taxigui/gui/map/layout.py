"""The network's geometry, arranged for quick drawing."""

import math
from collections import defaultdict
from statistics import median

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPolygonF

from taxigui.gui.map.canvas import Canvas
from taxigui.model import Link, Network, Node, Point

TAXIWAY_M = 23


class MapGeometry:
    """`links` run from the longest to the shortest, so that the longest get their names first."""

    def __init__(self, network: Network) -> None:
        self.network, node = network, network.node
        self.links = sorted(
            network.links, key=lambda k: math.dist(node[k.source].point, node[k.target].point), reverse=True
        )
        self._ends = np.reshape(
            [(*node[k.source].point, *node[k.target].point) for k in self.links], (-1, 2, 2)
        )
        self._spots = np.reshape([each.point for each in network.nodes], (-1, 1, 2))
        lengths = np.linalg.norm(self._ends[:, 1] - self._ends[:, 0], axis=1)
        self.link_m = median(lengths.tolist()) if self.links else 1.0
        self.stand_spacing_m = _spacing([stand.point for stand in network.stands])
        self.outlines = [(o, QPolygonF([QPointF(*p) for p in o.points])) for o in network.outlines]
        self.hold_lines = _hold_lines(network)

    def link_at(self, point: Point, reach_m: float) -> Link | None:
        start, end = (self._ends @ (1, 1j)).T
        spot, way = complex(*point) - start, end - start
        share = np.clip((spot * way.conj()).real / np.maximum(abs(way) ** 2, 1e-9), 0, 1)
        apart = abs(spot - share * way)
        return self.links[int(apart.argmin())] if apart.min(initial=math.inf) <= reach_m else None

    def lines_in_sight(self, canvas: Canvas) -> list[tuple[Link, QLineF]]:
        return [(self.links[i], QLineF(*xy)) for i, xy in _in_sight(canvas, self._ends)]

    def nodes_in_sight(self, canvas: Canvas) -> list[tuple[Node, QPointF]]:
        return [(self.network.nodes[i], QPointF(*xy)) for i, xy in _in_sight(canvas, self._spots)]


def _in_sight(canvas: Canvas, shapes: NDArray[np.float64]) -> list[tuple[int, list[float]]]:
    move, margin = canvas.to_screen, canvas.pixels(TAXIWAY_M, 3)
    shapes = shapes * (move.m11(), move.m22()) + (move.dx(), move.dy())
    corner = (canvas.bounds.right() + margin, canvas.bounds.bottom() + margin)
    seen = np.flatnonzero(((shapes.max(axis=1) > -margin) & (shapes.min(axis=1) < corner)).all(axis=1))
    return list(zip(seen.tolist(), shapes[seen].reshape(-1, 2 * shapes.shape[1]).tolist(), strict=True))


def _hold_lines(network: Network) -> list[tuple[Point, Point]]:
    """Find where a taxiway enters a protected area: the node, and the next one inside."""
    around: dict[str, list[tuple[str, Link]]] = defaultdict(list)
    for (here, there), link in network.link.items():
        around[here].append((there, link))
    found = []
    for here, ways in around.items():
        inside = [there for there, link in ways if link.runways]
        if inside and len(inside) < len(ways) and network.node[here].kind != "runway":
            found.append((network.node[here].point, network.node[inside[0]].point))
    return found


def _spacing(points: list[Point]) -> float:
    """The usual distance from a point to its nearest neighbour."""
    if len(points) < 2:
        return math.inf
    spots = np.array(points) @ (1, 1j)
    return median(float(np.partition(abs(spots - spot), 1)[1]) for spot in spots[:200])
