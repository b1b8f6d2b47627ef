"""Samples a flight's unimpeded motion, and finds the samples at which two flights would be too close."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from taxigui.model import Scenario
from taxigui.motion.paths import Floats
from taxigui.planning.bounds.nearness import pairs_within
from taxigui.planning.core.corridors import Corridor
from taxigui.routes import routes_of

_SAMPLE_S = 2.0
_FORGIVEN_M = 0.2  # by the checker


class Times(NamedTuple):
    """The times after its start at which a flight can be at each sample and node.

    With an excess below `limit`, it is there no sooner than `soonest`, and no later than `latest` plus its
    excess.
    """

    limit: float
    soonest: Floats
    latest: Floats
    nodes_soonest: list[float]
    nodes_latest: list[float]


class SampledMotion:
    """A flight's unimpeded motion, as samples of its position.

    With an excess below a sample's `detours`, the flight must pass that sample's point. The same holds for
    nodes.

    Times count from its start. This class is for the classic profile.
    """

    def __init__(self, scenario: Scenario, corridor: Corridor) -> None:
        self.corridor, self.reach_m = corridor, scenario.rules.min_distance_m - _FORGIVEN_M
        self.routes, self.arc_detours = routes_of(scenario), np.array(corridor.detours)
        arcs = [self.routes.arcs[arc] for arc in corridor.arcs]
        self.route = (arcs[0].source, *(arc.target for arc in arcs))
        self.nodes = {name: rank for rank, name in enumerate(self.route)}
        self.passing = [arc.link.passing for arc in arcs]
        self.nodes_s = np.append(0, corridor.ends_s)
        self.node_detours = np.maximum(np.append(0, self.arc_detours), np.append(self.arc_detours, 0))
        self.samples_s, points, self.detours = self._samples(scenario)
        self.points = points.astype(np.complex64)
        self.times = cache(self._times)

    def too_close(self, other: "SampledMotion", level: float) -> tuple[np.ndarray, np.ndarray]:
        """Return the pairs of samples, in order, at which the two flights are within the least distance.

        The flights are also too close all the way between two neighbouring pairs.
        """
        return self._within(other, level, self.reach_m)

    def _within(
        self, other: "SampledMotion", level: float, distance_m: float
    ) -> tuple[np.ndarray, np.ndarray]:
        own, theirs = (np.flatnonzero(trace.detours >= level) for trace in (self, other))
        rows, columns = pairs_within(self.points[own], other.points[theirs], distance_m)
        return own[rows], theirs[columns]

    def _samples(self, scenario: Scenario) -> tuple[Floats, np.ndarray, Floats]:
        ends_s, detours = self.nodes_s[1:], self.arc_detours
        times = np.union1d(self.nodes_s, np.arange(0, ends_s[-1], _SAMPLE_S))
        points = np.array([complex(*scenario.network.node[name].point) for name in self.route])
        # A sample at a node lies on both its arcs, so that no patch leaps an arc that can be avoided.
        sides = (np.searchsorted(ends_s[:-1], times, side) for side in ("left", "right"))
        return times, np.interp(times, self.nodes_s, points), np.minimum(*(detours[side] for side in sides))

    def _times(self, level: float) -> Times:
        return Times(math.inf, self.samples_s, self.samples_s, self.nodes_s.tolist(), self.nodes_s.tolist())
