"""Finds where an aircraft would be on closed pavement although no closed link is under its middle."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from taxigui.model.conditions import Closure
from taxigui.motion.ground import Ground, turn_deg
from taxigui.motion.holding import Step
from taxigui.motion.paths import Path
from taxigui.motion.pushback import SWING_M, swing

# A taxiway is 23 m wide. Closed pavement is taken a little wider, and open pavement a little narrower.
_HALF_WIDTH_M, _IN_HAND_M = 11.5, 0.5
_SAMPLES = np.linspace(0, 1, 60)
_NOSE_WHEEL = 0.35  # ahead of the middle, as a share of the length
# An aircraft that waits this far short of a closed link has its nose wheel off it until it is well under way.
WAIT_SHORT_M = 40.0


def overhang_m(length_m: float) -> float:
    """Return how far the nose wheel reaches past the open pavement at a node that the middle is on."""
    return max(0.0, _NOSE_WHEEL * length_m - _HALF_WIDTH_M)


def push_touches(ground: Ground, closure: Closure, nodes: Sequence[str]) -> bool:
    """Return whether the pushback of a route from a stand runs along a closed link, or swings onto one."""
    steps = list(pairwise(nodes))
    pushed = next((k for k, step in enumerate(steps) if step not in ground.pushes), 0)
    if not closure.steps.isdisjoint(steps[:pushed]):
        return True
    return pushed > 0 and nodes[pushed + 1] in barred_swings(ground, closure).get(steps[pushed - 1], ())


def barred_swings(ground: Ground, closure: Closure) -> dict[Step, frozenset[str]]:
    """Find the pushbacks that end on closed pavement.

    Return, by the last link of each, the nodes that the aircraft then faces.
    """
    return _swings_onto(ground, closure.steps)


@lru_cache(1024)  # by the links, since one place is often closed many times
def _swings_onto(ground: Ground, steps: frozenset[Step]) -> dict[Step, frozenset[str]]:
    lasts = [step for step, push in ground.pushes.items() if push.is_last and step not in steps]
    if not (lasts and steps):
        return {}
    closed = _lines(ground, steps)
    lanes = shapely.points([ground.network.node[lane].point for _, lane in lasts])
    near = np.flatnonzero(shapely.dwithin(closed, lanes, 2 * SWING_M + _HALF_WIDTH_M))
    opened = _lines(ground, frozenset(ground.length_m) - steps) if len(near) else None
    found = {}
    for before, lane in (lasts[k] for k in near):
        barred = set()
        for onward in ground.neighbours[lane]:
            degrees = turn_deg(ground.way(before, lane), ground.way(lane, onward))
            if degrees > ground.max_turn_deg + 1e-3:
                continue
            ends = ground.point[before], ground.point[lane]
            path = Path([*ends, swing(*ends, ground.point[onward])])
            poses = path.at(path.measure(path.points_m[-1] * _SAMPLES))[0]
            points = shapely.points(poses.real, poses.imag)
            points = points[shapely.dwithin(closed, points, _HALF_WIDTH_M + _IN_HAND_M)]
            if not shapely.dwithin(opened, points, _HALF_WIDTH_M - _IN_HAND_M).all():
                barred.add(onward)
        if barred:
            found[before, lane] = frozenset(barred)
    return found


def _lines(ground: Ground, steps: frozenset[Step]) -> shapely.Geometry:
    node = ground.network.node
    lines = shapely.multilinestrings([(node[a].point, node[b].point) for a, b in steps if a < b])
    shapely.prepare(lines)
    return lines
