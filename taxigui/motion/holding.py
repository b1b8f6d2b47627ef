"""Finds which links are in a runway's way, and where an aircraft can stand clear of them."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from taxigui.model import Network
from taxigui.motion.sizes import LARGEST

Step = tuple[str, str]
# No hold line is nearer than this to the centreline, and no taxiway beside it clears a wide roll.
_NEAREST_HOLD_M = 55.0
_NEAREST_PARALLEL_M = 82.0
_SAMPLES = np.linspace(0, 1, 33)


def guarded_links(network: Network) -> dict[Step, tuple[str, ...]]:
    """Return the runways that each link is in the way of, under both orders of its nodes.

    These are its protected areas, and any runway that it comes too near without being marked so.
    """
    found = [list(link.runways) for link in network.links]
    a, b = (
        np.array([complex(*network.node[getattr(link, end)].point) for link in network.links])
        for end in ("source", "target")
    )
    for runway in network.runways:
        start, finish = (complex(*point) for point in runway.centerline)
        length = abs(finish - start)
        near, far = ((points - start) * length / (finish - start) for points in (a, b))
        beside = np.minimum(abs(near.imag), abs(far.imag)) < _NEAREST_PARALLEL_M
        for index in np.flatnonzero(beside | (near.imag * far.imag < 0)):
            step = far[index] - near[index]
            points = near[index] + _SAMPLES * step
            apart = abs(points - np.clip(points.real, 0, length))
            runs_beside = abs(step.real) > 2 * abs(step.imag) and abs(step) > _NEAREST_HOLD_M / 2
            is_near = apart.min() < _NEAREST_HOLD_M or (runs_beside and apart.max() < _NEAREST_PARALLEL_M)
            if is_near and runway.id not in found[index]:
                found[index].append(runway.id)
    return {
        step: tuple(runways)
        for link, runways in zip(network.links, found, strict=True)
        if runways
        for step in ((link.source, link.target), (link.target, link.source))
    }


def room_m(lengths: dict[Step, float], guarded: Iterable[Step]) -> dict[Step, float]:
    """Return the distance from the end of each step to the nearest guarded link, where one is near.

    This is Dijkstra's algorithm, run backwards from the guarded links.
    """
    entering = defaultdict(list)
    for a, b in lengths:
        entering[b].append(a)
    queue = sorted((0.0, (before, a)) for a, b in guarded for before in entering[a] if before != b)
    room: dict[Step, float] = {}
    while queue:
        distance, step = heapq.heappop(queue)
        if distance < room.get(step, math.inf):
            room[step] = distance
            if (farther := distance + lengths[step]) < 2 * LARGEST.reach_m:
                for before in entering[step[0]]:
                    if before != step[1]:
                        heapq.heappush(queue, (farther, (before, step[0])))
    return room
