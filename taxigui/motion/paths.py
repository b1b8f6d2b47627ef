"""Turns a line of straight links into a smooth path, by rounding its corners."""

import cmath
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
    """A smooth path whose direction and heading are moving averages of those of the straight links.

    Places on it are given in metres of its own measure.

    `wide` is the index of a point whose corner is taken at speed, and so rounded over twice the distance.
    """

    def __init__(self, points: Sequence[complex], wide: int | None = None) -> None:
        places = np.array(points)
        ways = places[1:] - places[:-1]
        lengths = np.abs(ways)
        self.points_m = np.zeros(len(places))
        lengths.cumsum(out=self.points_m[1:])
        real = (lengths > 1e-6).nonzero()[0]
        units = ways[real] / lengths[real] if len(real) else np.ones(1, complex)
        corners, total = self.points_m[real[1:]], self.points_m[-1]
        widths = np.minimum(np.maximum(2 * np.minimum(corners, total - corners), _TIGHTEST_M), ROUNDING_M)
        if wide is not None:
            widths[real[1:] == wide] *= 2
        marks = np.concatenate(
            [(corners[:, None] + widths[:, None] * _STEPS).ravel(), (-_BEYOND_M, total + _BEYOND_M)]
        )
        order = marks.argsort(kind="stable")
        self._straight_m = grid = marks[order]
        steps, turns = grid[1:] - grid[:-1], units[1:] * units[:-1].conj()
        direction = _ramps(units[0], (units[1:] - units[:-1]) / widths, order, steps)
        self._angles = _ramps(
            cmath.phase(units[0]), np.arctan2(turns.imag, turns.real) / widths, order, steps
        )
        pace = np.maximum(np.abs(direction), _LEAST_PACE)
        steps /= 2
        self._measure = _summed(grid[0], steps * (pace[1:] + pace[:-1]))
        self._points = _summed(places[0] + grid[0] * units[0], steps * (direction[1:] + direction[:-1]))
        self._paces: Floats | None = None  # they differ from 1 only round a hairpin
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
                (np.ones(len(before)), np.abs(np.gradient(points, along))),
            )
        )

    def measure(self, straight_m: Floats) -> Floats:
        """Convert distances along the straight links into places on the path."""
        return np.asarray(np.interp(straight_m, self._straight_m, self._measure))

    def straight_m(self, along_m: Floats) -> Floats:
        return np.asarray(np.interp(along_m, self._measure, self._straight_m))

    def at(self, along_m: Floats) -> tuple[NDArray[np.complex128], Floats, Floats | float]:
        """Return the points and angles at these places, and the ground metres for each metre of measure."""
        points = np.asarray(np.interp(along_m, self._measure, self._points))
        paces = 1.0 if self._paces is None else np.interp(along_m, self._measure, self._paces)
        return points, np.interp(along_m, self._measure, self._angles), paces


def _ramps(first: complex, rates: np.ndarray, order: np.ndarray, steps: Floats) -> np.ndarray:
    """Return a value at each mark in order, which changes at one rate across each corner's marks."""
    changes, count = np.zeros(len(order), rates.dtype), len(_STEPS)
    changes[:-2:count], changes[count - 1 : -2 : count] = rates, -rates
    return _summed(first, changes[order[:-1]].cumsum() * steps)


def _summed(first: complex, changes: np.ndarray) -> np.ndarray:
    return np.concatenate([(first,), changes]).cumsum()
