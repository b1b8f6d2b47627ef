"""Finds every pose that an aircraft can take on a link, whichever way it comes and goes on.

Corners are rounded, so a pose depends on the links around it. A turn onto a lead-in, and a pushback, are made
only by the flights of that stand, so they are kept apart from the lane's own poses.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taxigui.motion.ground import Ground, turn_deg
from taxigui.motion.holding import Step
from taxigui.motion.paths import ROUNDING_M, Path
from taxigui.motion.pushback import swing

Points = NDArray[np.complex128]
_APART_M = 3.0
_CORNER_M = ROUNDING_M / 2  # a corner bends the path for this far on each side
_RUN_ON_M = 50.0  # and the swing round a hairpin for this much more


class _Strides(NamedTuple):
    """Pairs of successive poses: the middles, the unit vectors to the nose, and their links."""

    points: Points
    axes: Points
    steps: list[tuple[Step, ...]]


@dataclass(frozen=True, eq=False)
class StepStrides:
    """The strides that only a route over `step` can make. The arrays have a row for each, and two columns."""

    step: Step
    points: Points
    axes: Points
    steps: list[tuple[Step, ...]]


class Sweeps:
    def __init__(self, ground: Ground) -> None:
        self._ground = ground
        self._stand_of: dict[Step, set[str]] = defaultdict(set)  # for the links of lead-ins
        for stand in ground.network.stands:
            for first in ground.neighbours[stand.id]:
                for a, b in pairwise(self._lead_in(stand.id, first)):
                    self._stand_of[a, b].add(stand.id)
                    self._stand_of[b, a].add(stand.id)
        self.on_lane, self.at_stand = cache(self._on_lane), cache(self._at_stand)
        self.parked = cache(self._parked)

    def of_route(self, nodes: Sequence[str]) -> Iterator[StepStrides]:
        """Yield the sweeps that together hold every pose of a taxi along these nodes."""
        steps, node = dict.fromkeys(pairwise(nodes)), self._ground.network.node
        yield from filter(None, map(self.on_lane, steps))
        for stand, leaves, other in ((nodes[0], True, nodes[-1]), (nodes[-1], False, nodes[0])):
            if node[stand].is_stand:
                ways = self.at_stand(stand, leaves, other if node[other].is_stand else "")
                yield from (sweep for sweep in ways if sweep.step in steps)

    def _on_lane(self, step: Step) -> StepStrides | None:
        """Return the sweep of one link, or None if the link is part of a stand's lead-in."""
        if step in self._stand_of:
            return None
        found, point = [], self._ground.point
        behind, ahead = (
            self._walks(list(step[::-1]), _CORNER_M, False),
            self._walks(list(step), _CORNER_M, True),
        )
        for before, after in product(list(behind), list(ahead)):
            nodes, at = [*before[:1:-1], *after], len(before) - 2
            path = Path([point[node] for node in nodes])
            from_m, to_m = path.points_m[at : at + 2]
            found.append(_strides(path, from_m, to_m, [(s,) for s in pairwise(nodes)]))
        return _sweep(step, found)

    def _at_stand(self, stand: str, leaves: bool, other: str = "") -> list[StepStrides]:
        """Return a sweep for each link by which the stand's lead-in is left, or reached.

        A tow has an `other` stand.
        """
        found: dict[Step, list[_Strides]] = defaultdict(list)
        for first in self._ground.neighbours[stand]:
            lead_in = self._lead_in(stand, first)
            for nodes in self._walks(lead_in, 2 * _CORNER_M, leaves, other):
                step = list(pairwise(nodes))[min(len(lead_in), len(nodes) - 1) - 1]
                if leaves:
                    found[step] += self._way_out(nodes, len(lead_in) - 1)
                else:
                    found[step[1], step[0]].append(self._way_in(nodes[::-1], len(nodes) - len(lead_in)))
        return [_sweep(step, strides) for step, strides in found.items()]

    def _parked(self, stand: str) -> tuple[Points, Points]:
        """Return the middles and axes that an aircraft can have at the stand."""
        poses = set()
        for leaves in (False, True):
            for sweep in self.at_stand(stand, leaves):
                points, axes = sweep.points[:, int(not leaves)], sweep.axes[:, int(not leaves)]
                off_m = np.abs(points - self._ground.point[stand])
                there = off_m < off_m.min() + _APART_M / 3
                poses |= set(zip(points[there].round(1).tolist(), axes[there].round(3).tolist(), strict=True))
        points, axes = np.array(list(poses) or [(self._ground.point[stand], 1)], complex).T
        return points, axes

    def _way_in(self, nodes: list[str], junction: int) -> _Strides:
        path = Path([self._ground.point[node] for node in nodes])
        from_m = max(0.0, path.points_m[junction] - _CORNER_M)
        return _strides(path, from_m, path.points_m[-1], [(step,) for step in pairwise(nodes)])

    def _way_out(self, nodes: list[str], junction: int) -> Iterator[_Strides]:
        points, steps = [self._ground.point[node] for node in nodes], [(step,) for step in pairwise(nodes)]
        pushed = next((k for k, (step,) in enumerate(steps) if step not in self._ground.pushes), 0)
        if pushed:
            released = swing(*points[pushed - 1 : pushed + 2])
            push = Path([*points[: pushed + 1], released])
            back = _strides(push, 0.0, push.points_m[-1], [*steps[:pushed], steps[pushed - 1]])
            yield back._replace(axes=-back.axes)
            points, steps, junction = [released, *points[pushed:]], steps[pushed - 1 :], junction - pushed + 1
        path = Path(points)
        yield _strides(path, 0.0, min(path.points_m[max(1, junction)] + _CORNER_M, path.points_m[-1]), steps)

    def _lead_in(self, stand: str, first: str) -> list[str]:
        """Return the nodes from the stand to the first junction or runway."""
        ground, nodes = self._ground, [stand, first]
        while (
            len(onward := ground.neighbours[nodes[-1]]) == 2 and not ground.network.node[nodes[-1]].is_stand
        ):
            after = onward[onward[0] == nodes[-2]]
            if (nodes[-1], after) in ground.guarded:
                break
            nodes.append(after)
        return nodes

    def _walks(self, nodes: list[str], left_m: float, forward: bool, stand: str = "") -> Iterator[list[str]]:
        """Yield each way on from the last node for this far, and then straight on.

        Of the stands, only `stand` may be entered.
        """
        ground, (a, b) = self._ground, nodes[-2:]
        turns = sorted(
            (degrees, c)
            for c in ground.neighbours[b]
            if c not in nodes
            and ((b, c) not in self._stand_of or stand in self._stand_of[b, c])
            and (not (link := ground.network.link[b, c]).one_way or (link.source == b) == forward)
            and (degrees := turn_deg(ground.way(a, b), ground.way(b, c))) <= ground.max_turn_deg + 1e-3
        )
        if left_m <= -_RUN_ON_M or not turns or ground.network.node[b].is_stand:
            yield nodes
            return
        for _, c in turns if left_m > 0 else turns[:1]:
            yield from self._walks([*nodes, c], left_m - ground.length_m[b, c], forward, stand)


def _strides(path: Path, from_m: float, to_m: float, steps: Sequence[tuple[Step]]) -> _Strides:
    """Sample the path's poses between two distances along its links. `steps` has one for each link."""
    straight_m = np.linspace(from_m, to_m, 2 + math.floor((to_m - from_m) / _APART_M))
    points, angles, _ = path.at(path.measure(straight_m))
    corners_m = path.points_m[1:-1]
    firsts = corners_m.searchsorted(straight_m[:-1] - 1e-6).tolist()
    lasts = corners_m.searchsorted(straight_m[1:] + 1e-6).tolist()
    on = [
        steps[a] if a == b else tuple(step for (step,) in steps[a : b + 1])
        for a, b in zip(firsts, lasts, strict=True)
    ]
    axes = np.exp(1j * angles)
    return _Strides(np.array((points[:-1], points[1:])).T, np.array((axes[:-1], axes[1:])).T, on)


def _sweep(step: Step, parts: Sequence[_Strides]) -> StepStrides:
    points, axes = np.concatenate([p.points for p in parts]), np.concatenate([p.axes for p in parts])
    return StepStrides(step, points, axes, [on for part in parts for on in part.steps])
