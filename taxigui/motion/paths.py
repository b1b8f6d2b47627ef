"""A line of straight links with its corners rounded."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
ROUNDING_M = 60.0
_TIGHTEST_M = 30.0
_BEYOND_M = 4 * ROUNDING_M
# In a hairpin the mean of the links all but stands still. The measure goes on, at no less than this pace.
_LEAST_PACE = 0.6
_FINE_M, _DRIFT_M = 2.0, 44.0
_STEPS = np.linspace(-0.5, 0.5, 13)


class Path:
    """Direction and heading are moving averages of the links'. Places on it are metres of its own measure.

    `wide` is the index of a point whose corner is taken at speed, and so rounded over twice the distance.
    """

    def __init__(self, points: Sequence[complex], wide: int | None = None) -> None:
        ways = np.diff(points)
        lengths = np.abs(ways)
        self.points_m = np.concatenate([[0.0], lengths.cumsum()])
        real = np.flatnonzero(lengths > 1e-6)
        units = ways[real] / lengths[real] if len(real) else np.ones(1, complex)
        corners, total = self.points_m[real[1:]], self.points_m[-1]
        widths = np.clip(2 * np.minimum(corners, total - corners), _TIGHTEST_M, ROUNDING_M)
        widths[real[1:] == wide] *= 2
        inner = (corners[:, None] + widths[:, None] * _STEPS).ravel()
        self._straight_m = grid = np.sort(np.concatenate([[-_BEYOND_M, total + _BEYOND_M], inner]))
        changes = np.diff(units)
        turns = np.angle(units[1:] * units[:-1].conj())
        shares = np.clip((grid[:, None] - corners) / widths + 0.5, 0, 1)
        east, north, turned = (shares @ np.array([changes.real, changes.imag, turns]).T).T
        direction = units[0] + east + 1j * north
        pace = np.maximum(np.abs(direction), _LEAST_PACE)
        steps = np.diff(grid, prepend=grid[0]) / 2
        self._measure = np.cumsum(steps * (pace + np.roll(pace, 1))) + grid[0]
        self._points = np.cumsum(steps * (direction + np.roll(direction, 1))) + points[0] + grid[0] * units[0]
        self._angles = np.angle(units[0]) + turned
        self._paces = np.ones(len(grid))
        self.has_hairpin = pace.min() <= _LEAST_PACE
        if self.has_hairpin:
            self._widen()

    def _widen(self) -> None:
        """Swing out round a hairpin: follow the heading, and drift back onto the links over a distance."""
        first_m, last_m = self.measure(self.points_m[[0, -1]])
        along = np.linspace(first_m, last_m, max(3, math.ceil((last_m - first_m) / _FINE_M)))
        points, angles, _ = self.at(along)
        ahead = np.exp(1j * (angles[1:] + angles[:-1]) / 2) * np.diff(along)
        strayed = np.append(0, ahead.cumsum()) - points
        sums, index = np.append(0, strayed.cumsum()), np.arange(len(along))
        reach = np.minimum(np.minimum(index, index[::-1]), round(_DRIFT_M / _FINE_M))
        points += strayed - (sums[index + reach + 1] - sums[index - reach]) / (2 * reach + 1)
        before, after = self._measure < first_m, self._measure > last_m
        self._measure, self._straight_m, self._points, self._angles, self._paces = (
            np.concatenate([old[before], new, old[after]])
            for old, new in (
                (self._measure, along),
                (self._straight_m, np.interp(along, self._measure, self._straight_m)),
                (self._points, points),
                (self._angles, angles),
                (self._paces, np.abs(np.gradient(points, along))),
            )
        )

    def measure(self, straight_m: Floats) -> Floats:
        """From distances along the straight links."""
        return np.asarray(np.interp(straight_m, self._straight_m, self._measure))

    def straight_m(self, along_m: float) -> float:
        return float(np.interp(along_m, self._measure, self._straight_m))

    def at(self, along_m: Floats) -> tuple[NDArray[np.complex128], Floats, Floats]:
        """The points, the angles, and the metres over the ground for each metre of the measure."""
        points = np.asarray(np.interp(along_m, self._measure, self._points))
        return (
            points,
            np.interp(along_m, self._measure, self._angles),
            np.interp(along_m, self._measure, self._paces),
        )
