"""Solves small nonlinear least-squares problems within bounds, by the Gauss-Newton method."""

from collections.abc import Callable

import numpy as np

from taxigui.motion.paths import Floats

Residuals = Callable[[Floats], Floats]
_STEPS = 12


def minimised(residuals: Residuals, start: Floats, low: Floats, high: Floats, nudge: float) -> Floats:
    """Find the unknowns with the least sum of squared residuals. `nudge` is the step of each derivative."""
    best, length = start, 1.0
    for _ in range(_STEPS):
        left, slopes = _linearised(residuals, best, nudge)
        normal = slopes.T @ slopes
        aim = _within_bounds(normal, normal @ best - slopes.T @ left, low, high)
        tried = best + length * (aim - best)
        is_better = (residuals(tried) ** 2).sum() < left @ left
        best, length = (tried, 1.0) if is_better else (best, length / 3)
    return best


def covariance(residuals: Residuals, unknowns: Floats, nudge: float) -> Floats:
    """Estimate the covariance of the unknowns, if each residual has a standard deviation of 1."""
    slopes = _linearised(residuals, unknowns, nudge)[1]
    return np.linalg.inv(slopes.T @ slopes).astype(float)


def _linearised(residuals: Residuals, unknowns: Floats, nudge: float) -> tuple[Floats, Floats]:
    left = residuals(unknowns)
    nudged = [residuals(unknowns + step) for step in nudge * np.eye(len(unknowns))]
    return left, (np.array(nudged) - left).T / nudge


def _within_bounds(normal: Floats, pull: Floats, low: Floats, high: Floats) -> Floats:
    """Minimise a quadratic within bounds, by the active-set method."""
    best, is_free = np.zeros(len(pull)), np.ones(len(pull), dtype=bool)
    for _ in range(3 * len(pull)):
        rest = pull[is_free] - normal[np.ix_(is_free, ~is_free)] @ best[~is_free]
        best[is_free] = np.linalg.solve(normal[np.ix_(is_free, is_free)], rest)
        beyond, best = np.maximum(low - best, best - high), best.clip(low, high)
        inward = (pull - normal @ best) * np.where(best <= low, 1, -1) * ~is_free
        if beyond.max() > 0:
            is_free[beyond.argmax()] = False
        elif inward.max() > 1e-9:
            is_free[inward.argmax()] = True
        else:
            break
    return best
