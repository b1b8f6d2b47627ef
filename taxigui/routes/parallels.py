"""Guesses which way each of two parallel taxiways is usually taken: traffic keeps to the right."""

import numpy as np
import shapely

from taxigui.motion.ground import Ground
from taxigui.motion.holding import Step

_NEAREST_M, _FARTHEST_M = 35.0, 130.0
_SHORTEST_M = 20.0
_PARALLEL = np.radians(8)


def counterflow(ground: Ground) -> set[Step]:
    """Return the moves that have a parallel taxiway on their right, and none on their left."""
    network = ground.network
    links = [
        link
        for link in network.links
        if not (link.closed or link.apron or (link.source, link.target) in ground.guarded)
        and not (network.node[link.source].is_stand or network.node[link.target].is_stand)
        and ground.length_m[link.source, link.target] > _SHORTEST_M
    ]
    if not links:
        return set()
    a, b = np.array([(ground.point[link.source], ground.point[link.target]) for link in links]).T
    units, middles = (b - a) / abs(b - a), (a + b) / 2
    tree, has_parallel = shapely.STRtree(_lines(a, b)), []
    for side in (-1j, 1j):
        probes = _lines(middles + side * units * _NEAREST_M, middles + side * units * _FARTHEST_M)
        own, other = tree.query(probes, predicate="intersects")
        has_parallel.append(set(own[abs((units[own] / units[other]).imag) < _PARALLEL].tolist()))
    right, left = has_parallel
    return {
        (link.source, link.target) if index in right else (link.target, link.source)
        for index in right ^ left
        if not (link := links[index]).one_way
    }


def _lines(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.asarray(shapely.linestrings(np.stack([[a.real, a.imag], [b.real, b.imag]]).transpose(2, 0, 1)))
