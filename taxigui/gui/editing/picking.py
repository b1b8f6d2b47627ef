"""Finding the part of the airport under the pointer."""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from taxigui.model import Network, Point, Runway

Pair = tuple[str, str]
_SHORTEST_PIECE_M = 10


@dataclass(frozen=True)
class Part:
    """A node, a runway (perhaps by one tip), or links in a row, each in the row's direction."""

    node: str = ""
    runway: str = ""
    runway_tip: int | None = None
    links: tuple[Pair, ...] = ()

    def runway_in(self, network: Network) -> Runway:
        return next(runway for runway in network.runways if runway.id == self.runway)

    def is_in(self, network: Network) -> bool:
        if self.runway:
            return any(runway.id == self.runway for runway in network.runways)
        return self.node in network.node if self.node else all(pair in network.link for pair in self.links)


def share_along(point: Point, a: Point, b: Point) -> float:
    """Return where the segment is nearest to the point: 0 at `a`, 1 at `b`."""
    dx, dy = b[0] - a[0], b[1] - a[1]
    return min(max(((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy or 1), 0), 1)


def between(a: Point, b: Point, share: float) -> Point:
    return (a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]))


def distance_to(point: Point, a: Point, b: Point) -> float:
    return math.dist(point, between(a, b, share_along(point, a, b)))


def gap_between(first: tuple[Point, Point], second: tuple[Point, Point]) -> float:
    def straddles(line: tuple[Point, Point], ends: tuple[Point, Point]) -> bool:
        (ax, ay), (bx, by) = line
        return math.prod((bx - ax) * (y - ay) - (by - ay) * (x - ax) for x, y in ends) < 0

    if straddles(first, second) and straddles(second, first):
        return 0
    return min(*(distance_to(end, *second) for end in first), *(distance_to(end, *first) for end in second))


class Picker:
    def __init__(self, network: Network) -> None:
        self.network = network
        self._points = np.reshape([node.point for node in network.nodes], (-1, 2))
        ends = [(network.node[link.source].point, network.node[link.target].point) for link in network.links]
        self._starts, stops = np.reshape(ends, (-1, 2, 2)).transpose(1, 0, 2)
        self._spans = stops - self._starts
        self._neighbours: dict[str, list[str]] = defaultdict(list)
        for here, there in network.link:
            self._neighbours[here].append(there)

    def neighbours(self, node: str) -> list[str]:
        return self._neighbours[node]

    def points_within(self, low: Point, high: Point) -> list[Point]:
        inside = ((self._points >= low) & (self._points <= high)).all(axis=1)
        return [(x, y) for x, y in self._points[inside].tolist()]

    def lead_in(self, point: Point, reach_m: float) -> Part | None:
        """Find where a stand here would join a taxiway: on the nearest link, or at its end if near."""
        network, distances = self.network, self._link_distances(point)
        for index in distances.argsort()[: np.count_nonzero(distances <= reach_m)]:
            link = network.links[index]
            a, b = network.node[link.source], network.node[link.target]
            if not (a.is_stand or b.is_stand or link.runways):
                foot = between(a.point, b.point, share_along(point, a.point, b.point))
                near = (Part(node=end.id) for end in (a, b) if math.dist(end.point, foot) < _SHORTEST_PIECE_M)
                return next(near, Part(links=((a.id, b.id),)))
        return None

    def part_at(self, point: Point, reach_m: float, *, whole: bool = True) -> Part | None:
        """Find the part of the airport under the pointer.

        From afar a runway hides the nodes and links on it; from near they come first.
        """
        runway = self.runway_at(point, reach_m / 2)
        if runway and runway.runway_in(self.network).width_m < reach_m:
            return runway
        return self.node_at(point, 0.7 * reach_m) or self.links_at(point, reach_m, whole=whole) or runway

    def place_at(self, point: Point, reach_m: float) -> Part | None:
        """Find what an event or a procedure can name: a stand, a runway or a stretch of taxiway."""
        node = self.node_at(point, 0.7 * reach_m)
        if node and self.network.node[node.node].is_stand:
            return node
        return self.runway_at(point, reach_m / 2) or self.links_at(point, reach_m, whole=True)

    def node_at(self, point: Point, reach_m: float) -> Part | None:
        distances = np.hypot(*(self._points - point).T)
        if distances.min(initial=math.inf) > reach_m:
            return None
        return Part(node=self.network.nodes[distances.argmin()].id)

    def links_at(self, point: Point, reach_m: float, *, whole: bool) -> Part | None:
        """Find the link under the pointer or, with `whole`, the stretch from one junction to the next."""
        distances = self._link_distances(point)
        if distances.min(initial=math.inf) > reach_m:
            return None
        link = self.network.links[distances.argmin()]
        row = [link.source, link.target]
        for _ in range(2 if whole else 0):
            while len(near := self._neighbours[row[-1]]) == 2 and (onward := set(near) - set(row)):
                if self.network.link[row[-1], node := onward.pop()].name != link.name:
                    break
                row.append(node)
            row.reverse()
        return Part(links=tuple(pairwise(row)))

    def runway_at(self, point: Point, reach_m: float) -> Part | None:
        for runway in self.network.runways:
            reach = max(reach_m, runway.width_m / 2)
            if distance_to(point, *runway.centerline) <= reach:
                tips = (tip for tip in (0, 1) if math.dist(point, runway.centerline[tip]) <= 1.5 * reach)
                return Part(runway=runway.id, runway_tip=next(tips, None))
        return None

    def _link_distances(self, point: Point) -> NDArray[np.float64]:
        offsets, squares = np.array(point) - self._starts, np.maximum((self._spans**2).sum(1), 1e-9)
        shares = np.clip((offsets * self._spans).sum(1) / squares, 0, 1)
        return np.asarray(np.hypot(*(offsets - shares[:, None] * self._spans).T))
