"""Finds where a moving aircraft would run into a parked one, whatever the times."""

import math
from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np
import shapely

from taxigui.model.aircraft import AircraftType
from taxigui.motion.ground import Ground
from taxigui.motion.holding import Step
from taxigui.motion.sizes import Size
from taxigui.motion.sweeps import Points, StepStrides, Sweeps

# Nose, wing tip, the tailplane's tips and the other wing tip, as shares of the length and the span.
_AHEAD = np.array([0.5, 0, -0.5, -0.5, 0])
_ASIDE = np.array([0, 0.5, 0.17, -0.17, -0.5])
# Poses are sampled, and an aircraft's last whole second finds it just short of its stand.
_IN_HAND_M = 0.8
_OFF_LINK_M = 16.0  # the most that a rounded corner takes an aircraft's middle off its link
_OFF_STAND_M = 8.0  # and, where a lead-in is short, off its stand


def own_size(aircraft: AircraftType) -> Size:
    return Size(aircraft.wingspan_m, aircraft.length_m)


def enclosing(sizes: Sequence[Size]) -> Size:
    return Size(max(size.wingspan_m for size in sizes), max(size.length_m for size in sizes))


class ParkedObstacles:
    """Tests the outlines that moving aircraft sweep against those of parked aircraft.

    It errs on the safe side, by about a metre, and by the turns that the route could have made instead.
    """

    def __init__(self, ground: Ground) -> None:
        self.sweeps, self._ground = Sweeps(ground), ground
        self._stands = [stand.id for stand in ground.network.stands]
        self._points = np.array([ground.point[stand] for stand in self._stands], complex)
        self._parked, self._gaps_m = cache(self._find_parked), cache(self._find_gaps_m)
        self.touching = cache(self._touching)

    def near(self, sweep: StepStrides, mover: Size, parked: Size) -> list[str]:
        """Return the stands so near the sweep that `touching` could find anything there."""
        reach_m = _radius_m(mover) + _radius_m(parked) + _OFF_STAND_M
        return [self._stands[k] for k in np.flatnonzero(self._gaps_m(sweep) < reach_m)]

    def lanes_near(self, stand: str, mover: Size, parked: Size) -> list[StepStrides]:
        """Return the sweeps, off the lead-ins, so near the stand that `touching` could find anything."""
        steps, starts, ways = _links(self._ground)
        point = self._ground.point[stand]
        shares = np.clip(((point - starts) * ways.conj()).real / np.maximum(np.abs(ways) ** 2, 1e-9), 0, 1)
        is_near = np.abs(starts + shares * ways - point) < _radius_m(mover) + _radius_m(parked) + _OFF_LINK_M
        return list(filter(None, (self.sweeps.on_lane(steps[k]) for k in np.flatnonzero(is_near))))

    def _touching(self, sweep: StepStrides, mover: Size, stand: str, parked: Size) -> frozenset[Step]:
        """Return the links on which the sweep touches an aircraft at the stand."""
        reach_m = _radius_m(mover) + _radius_m(parked) + _OFF_STAND_M
        rows = np.flatnonzero(np.abs(sweep.points[:, 0] - self._ground.point[stand]) < reach_m)
        if not len(rows):
            return frozenset()
        corners = _corners(sweep.points[rows], sweep.axes[rows], mover).reshape(len(rows), -1)
        outline = self._parked(stand, parked)
        if not shapely.dwithin(outline, _hulls(corners.ravel()), _IN_HAND_M):
            return frozenset()
        rows = rows[shapely.dwithin(outline, _hulls(corners), _IN_HAND_M)]
        return frozenset(step for row in rows.tolist() for step in sweep.steps[row])

    def _find_parked(self, stand: str, size: Size) -> shapely.Geometry:
        outline = shapely.union_all(_hulls(_corners(*self.sweeps.parked(stand), size)))
        shapely.prepare(outline)
        return outline

    def _find_gaps_m(self, sweep: StepStrides) -> np.ndarray:
        """Return the least distance from the sweep to each stand."""
        return np.asarray(np.abs(sweep.points[:, :1] - self._points).min(axis=0), np.float32)


@lru_cache(2)
def parking_of(ground: Ground) -> ParkedObstacles:
    return ParkedObstacles(ground)


@lru_cache(2)
def _links(ground: Ground) -> tuple[list[Step], Points, Points]:
    steps = list(ground.length_m)
    return steps, np.array([ground.point[a] for a, _ in steps]), np.array([ground.way(*s) for s in steps])


def _radius_m(size: Size) -> float:
    return max(size.wingspan_m / 2, math.hypot(size.length_m / 2, _ASIDE[2] * size.wingspan_m))


def _corners(points: Points, axes: Points, size: Size) -> Points:
    return np.asarray(
        points[..., None] + axes[..., None] * (size.length_m * _AHEAD + 1j * size.wingspan_m * _ASIDE)
    )


def _hulls(corners: Points) -> np.ndarray:
    """Return the convex hull of each row of corners."""
    return np.asarray(shapely.convex_hull(shapely.linestrings(np.stack([corners.real, corners.imag], -1))))
