"""Completes a network that has only nodes and links: positions, stands and runways."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from taxigui.airfield.airport import Airport
from taxigui.airfield.geometry import ahead, rounded
from taxigui.airfield.steps import review
from taxigui.airfield.strips import end_name, opposite_end
from taxigui.errors import raise_if_any
from taxigui.formats.airports.questions import NodesUnnamed
from taxigui.model import Link, Network, Node, Point, Runway, RunwayEnd, limits
from taxigui.model.network import STAND, heading

_RUNWAY_M = 2000


@dataclass(frozen=True)
class RunwayNode:
    node: str
    end: str
    is_entry: bool = True
    is_exit: bool = True


def named_runway_nodes(names: Iterable[str]) -> list[RunwayNode]:
    """Parse the option `--runway-nodes`.

    `26L=12` puts node 12 on runway 26L. Plain `12` is a runway of its own, named after the node.
    """
    parts = (name.rpartition("=") for name in names)
    return [RunwayNode(node.strip(), end_name(end) or node.strip()) for end, _, node in parts]


def laid_out(ids: Sequence[str], links: Sequence[Link]) -> list[Node]:
    """Positions whose distances best match those through the network (stress majorisation)."""
    limits.NODES_TO_LAY_OUT.check(len(ids))
    index = {node: number for number, node in enumerate(ids)}
    apart = np.where(np.eye(len(ids)), 0, np.inf)
    for link in links:
        apart[index[link.source], index[link.target]] = apart[index[link.target], index[link.source]] = (
            link.length_m
        )
    for via in range(len(ids)):
        np.minimum(apart, apart[:, via, None] + apart[via], out=apart)
    apart[np.isinf(apart)] = apart[np.isfinite(apart)].max()
    squares = apart**2
    values, vectors = np.linalg.eigh(
        (squares.mean(0) + squares.mean(1)[:, None] - squares.mean() - squares) / 2
    )
    axes = vectors[:, :-3:-1] * np.sqrt(np.abs(values[:-3:-1]))
    # An eigenvector's sign is arbitrary, and twin nodes need a nudge to part.
    points = axes * np.where(axes[0] < 0, -1, 1) + np.random.default_rng(0).normal(size=axes.shape)
    weights = np.divide(1, squares, out=np.zeros_like(squares), where=squares > 0)
    inverse = np.linalg.pinv(np.diag(weights.sum(1)) - weights, hermitian=True)
    for _ in range(100):
        now = np.hypot(*(axis[:, None] - axis for axis in points.T))
        pull = weights * apart / np.maximum(now, 1e-9)
        points = inverse @ (pull.sum(1)[:, None] * points - pull @ points)
    return [Node(node, *rounded(point)) for node, point in zip(ids, points.tolist(), strict=True)]


def with_stands(nodes: Sequence[Node], stands: Sequence[str]) -> list[Node]:
    ids = {node.id for node in nodes}
    raise_if_any(f"there is no node {stand!r} to be a stand" for stand in stands if stand not in ids)
    return [replace(node, kind=STAND) if node.id in stands else node for node in nodes]


def sketch_airport(
    nodes: Sequence[Node], links: Sequence[Link], runway_nodes: Sequence[RunwayNode], notices: Sequence[str]
) -> Airport:
    """Build an airport from nodes and links alone.

    With no geometry to go by, a runway's protected area is the links that touch its nodes.
    """
    limits.RUNWAY_PIECES.check(len(runway_nodes))
    points = {node.id: node.point for node in nodes}
    raise_if_any(
        f"there is no node {r.node!r} to be on a runway" for r in runway_nodes if r.node not in points
    )
    if not runway_nodes or not any(node.is_stand for node in nodes):
        error = NodesUnnamed(
            "it does not say which nodes are stands and which are on runways; "
            "name them, as in --stands 1,2,3 --runway-nodes 26L=8,26R=9"
        )
        error.nodes = tuple(points)
        raise error
    runways = tuple(_runways(runway_nodes, points))
    if not any(link.runways for link in links):
        on = {r.id: {node for end in r.ends for node in (*end.entries, *end.exits)} for r in runways}
        links = [replace(k, runways=tuple(r for r in on if on[r] & {k.source, k.target})) for k in links]
    drawn = "The file gives no runway centrelines, so those on the map are only a sketch."
    if count := sum(link.one_way for link in links):
        notices = [*notices, f"One-way links: {count} of {len(links)}."]
    return review(Network(tuple(nodes), tuple(links), runways), [*notices, drawn])


def _runways(runway_nodes: Sequence[RunwayNode], points: dict[str, Point]) -> Iterator[Runway]:
    by_end = defaultdict(list)
    for runway_node in runway_nodes:
        by_end[runway_node.end].append(runway_node)
    middle = tuple(np.mean(list(points.values()), axis=0))
    for names in dict.fromkeys(_ends_of_runway(end, by_end) for end in by_end):
        ends = tuple(
            RunwayEnd(
                name,
                tuple(r.node for r in by_end[name] if r.is_entry),
                tuple(r.node for r in by_end[name] if r.is_exit),
            )
            for name in names
        )
        spots = sorted({points[r.node] for name in names for r in by_end[name]})
        a, b = max(((a, b) for a in spots for b in spots), key=lambda pair: math.dist(*pair))
        direction = heading(a, b) if a != b else heading(middle, a) + 90
        spare = max(0, _RUNWAY_M - math.dist(a, b)) / 2
        yield Runway("/".join(names), (ahead(a, direction, -spare), ahead(b, direction, spare)), ends)


def _ends_of_runway(end: str, by_end: dict[str, list[RunwayNode]]) -> tuple[str, ...]:
    def is_designator(name: str) -> bool:
        return bool(re.fullmatch(r"\d\d[LCR]?", name)) and any(r.node != name for r in by_end.get(name, ()))

    is_paired = is_designator(end) and is_designator(opposite_end(end))
    return tuple(sorted((end, opposite_end(end)))) if is_paired else (end,)
