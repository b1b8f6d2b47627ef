"""Finds shortest paths from some vertices of a graph to all others. The build compiles this too.

The search is delta-stepping: Dijkstra's algorithm with a band of costs in place of the heap.
"""

import math
import threading
from typing import Final

# Vertices within this much of the cheapest are taken in any order. The few that are then taken twice cost
# less than a heap would.
_BAND: Final = 12.0
NONE: Final = -1
_NEVER: Final[float] = math.inf
Seeds = dict[int, tuple[float, float]]  # the cost and time at which a search begins at some vertices


class _Edge:
    def __init__(self, target: "_Vertex", cost: float, time: float, sibling: "_Edge | None") -> None:
        self.target = target
        self.cost = cost
        self.time = time
        self.sibling = sibling


class _Vertex:
    def __init__(self, index: int) -> None:
        self.index = index
        self.edge: _Edge | None = None
        self.cost = 0.0
        self.time = 0.0
        self.before = NONE
        self.is_fixed = False
        self.is_queued = False
        self.next: _Vertex | None = None  # in its queue


class Digraph:
    """A directed graph whose edges have a cost, which is minimised, and a time, which is carried along."""

    def __init__(self, count: int) -> None:
        self._vertices = [_Vertex(index) for index in range(count)]
        self._lock = threading.Lock()  # a search works in the vertices

    def join(self, source: int, target: int, cost: float, time: float) -> None:
        vertex = self._vertices[source]
        vertex.edge = _Edge(self._vertices[target], cost, time, vertex.edge)

    def join_all(self, neighbours: list[list[int]], costs: list[float]) -> None:
        """Add an edge from each vertex to each of its neighbours, at that neighbour's cost."""
        for source, targets in enumerate(neighbours):
            for target in targets:
                self.join(source, target, costs[target], 0.0)

    def costs(self, seeds: Seeds, fixed: set[int]) -> list[float]:
        """Return the least cost from the seeds to each vertex. No edge changes a `fixed` vertex."""
        with self._lock:
            self._search(seeds, fixed)
            return [vertex.cost for vertex in self._vertices]

    def tree(self, seeds: Seeds, fixed: set[int]) -> tuple[list[float], list[float], list[int]]:
        """Return the shortest-path tree: each vertex's least cost, its time, and the vertex before it."""
        with self._lock:
            self._search(seeds, fixed)
            found = self._vertices
            return [v.cost for v in found], [v.time for v in found], [v.before for v in found]

    def _search(self, seeds: Seeds, fixed: set[int]) -> None:
        never = _NEVER
        for vertex in self._vertices:
            vertex.cost = vertex.time = never
            vertex.before = NONE
            vertex.is_fixed = vertex.is_queued = False
        for index in fixed:
            self._vertices[index].is_fixed = True
        waiting: _Vertex | None = None
        for index, (cost, time) in seeds.items():
            vertex = self._vertices[index]
            vertex.cost, vertex.time, vertex.is_queued, vertex.next = cost, time, True, waiting
            waiting = vertex
        while waiting is not None:
            waiting = _spread(waiting)


def turns_within(
    limit_deg: float, ahead: list[list[int]], sources: list[int], targets: list[int], headings: list[float]
) -> tuple[list[list[int]], list[list[int]]]:
    """Return each arc's successors and predecessors, keeping only the turns within the limit.

    The successors are taken from `ahead`, and never lead straight back.
    """
    successors: list[list[int]] = []
    predecessors: list[list[int]] = [[] for _ in ahead]
    for arc, others in enumerate(ahead):
        onward: list[int] = []
        for other in others:
            if (
                targets[other] != sources[arc]
                and abs((headings[other] - headings[arc] + 180) % 360 - 180) <= limit_deg
            ):
                onward.append(other)
                predecessors[other].append(arc)
        successors.append(onward)
    return successors, predecessors


def not_simple(
    starts: list[list[int]], costs: list[float], onward: list[list[int]], goals: set[int], names: list[int]
) -> list[int]:
    """Return the groups of starts whose cheapest path is not simple, or reaches no goal.

    The path leads down the costs from the group's cheapest start. It is simple if it meets no name twice.
    """
    best, met = [NONE] * len(costs), [NONE] * 2 * len(costs)
    found: list[int] = []
    for goal in goals:
        best[goal] = goal
    for group, some in enumerate(starts):
        vertex = _cheapest(some, costs)
        while vertex != NONE and met[names[vertex]] != group and best[vertex] != vertex:
            met[names[vertex]] = group
            if best[vertex] == NONE:
                best[vertex] = _cheapest(onward[vertex], costs)
            vertex = best[vertex]
        if vertex == NONE or met[names[vertex]] == group:
            found.append(group)
    return found


def _cheapest(vertices: list[int], costs: list[float]) -> int:
    found, least = NONE, _NEVER
    for vertex in vertices:
        if costs[vertex] < least:
            found, least = vertex, costs[vertex]
    return found


def _spread(first: _Vertex) -> _Vertex | None:
    """Relax the edges of the queued vertices in the cheapest band, and return the queue of the others."""
    last, limit = first, first.cost
    while (other := last.next) is not None:
        last = other
        if last.cost < limit:
            limit = last.cost
    limit += _BAND
    later: _Vertex | None = None
    vertex: _Vertex | None = first
    while vertex is not None:
        if vertex.cost > limit:
            following = vertex.next
            vertex.next = later
            later, vertex = vertex, following
            continue
        edge = vertex.edge
        while edge is not None:
            target, cost = edge.target, vertex.cost + edge.cost
            if cost < target.cost and not target.is_fixed:
                target.cost, target.time, target.before = cost, vertex.time + edge.time, vertex.index
                if not target.is_queued:
                    target.is_queued, target.next = True, None
                    last.next = target
                    last = target
            edge = edge.sibling
        vertex.is_queued = False
        vertex = vertex.next
    return later
