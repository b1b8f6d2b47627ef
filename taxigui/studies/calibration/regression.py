"""The parameters that fit best near one simulation, if routes stay and waits grow as in the others."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from taxigui.assignment.areas import airline_of
from taxigui.model import Network, Rules
from taxigui.model.records import Record
from taxigui.motion.ground import Ground
from taxigui.studies.calibration.parameters import (
    ENGINE_START,
    OF_MOTION,
    PUSHBACK,
    SIMULATED,
    SPACING,
    Parameter,
)
from taxigui.studies.calibration.simulation import Flown, Setup

Floats = NDArray[np.float64]
_NUDGE = 0.1  # of a parameter's doubt
# Flights of one day err together, so more than this many add no certainty.
_INDEPENDENT_FLIGHTS = 400
_LEAST_SCATTER_S = 20.0
_MEAN_WEIGHT = 10.0
_MAP_ERROR_S = 45.0
_MEASURED_DOUBT = 0.2
_SWEEPS = 2000
_BIAS, _MOVED = 2.0, 0.15  # in the misfit, against the error per flight
_MOVED_WEIGHT = 0.5  # the same in the least squares
# Before simulations show better: waits grow by this power of the unimpeded time, and by this share for
# each doubt of the spacing. `_GUESS_WEIGHT` is how many simulations that is worth.
_WAIT_POWER, _PER_SPACING, _GUESS_WEIGHT = 2.0, 0.5, 0.5
_LEAST_WAIT_S, _NEAR = 20.0, 2.0


class Regression:
    """Bounded least squares that leans to the `usual` rules, and hardly leaves them in what was `measured`.

    The unknowns count each parameter's doubts from its usual value.
    """

    def __init__(
        self,
        setup: Setup,
        usual: Rules,
        measured: Collection[Parameter],
        records: Sequence[Record],
        flown: Sequence[Flown],
    ) -> None:
        pairs = [(record, each) for record, each in zip(records, flown, strict=True) if record.taxi_s]
        self._flights = [record.flight for record, _ in pairs]
        self.recorded_s = np.array([record.taxi_s for record, _ in pairs], dtype=float)
        self.model_s = np.array([each.taxi_s for _, each in pairs])
        self.departs = np.array([flight.is_departure for flight in self._flights])
        self._kinds = [kind for kind in (self.departs, ~self.departs) if kind.any()]
        self._moved_s = np.array([abs(each.start_s - record.flight.time) for record, each in pairs])
        self._waits_s = np.array([each.wait_s for _, each in pairs])
        self._usual = np.array([p.linear(p.of(usual)) for p in SIMULATED])
        self._doubts = np.array(
            [
                abs(p.linear(p.of(usual) + p.doubt / 2) - p.linear(p.of(usual) - p.doubt / 2))
                * (_MEASURED_DOUBT if p in measured else 1)
                for p in SIMULATED
            ]
        )
        self._rules, self._now = setup.rules, self._unknowns([p.of(setup.rules) for p in SIMULATED])
        routes = [each.nodes for _, each in pairs]
        base_s, self._unimpeded = (
            _route_times(setup.network, setup.rules, routes),
            np.zeros((len(pairs), len(SIMULATED))),
        )
        for index, p in enumerate(OF_MOTION):
            nudged = p.put(setup.rules, p.linear(p.linear(p.of(setup.rules)) + _NUDGE * self._doubts[index]))
            self._unimpeded[:, index] = (_route_times(setup.network, nudged, routes) - base_s) / _NUDGE

    @property
    def misfit(self) -> float:
        return self._misfit(self.model_s, self._moved_s)

    def refitted(self, others: Sequence["Regression"], reach: float) -> tuple[Rules, float]:
        """The best rules within `reach` doubts of these, and the misfit that they promise."""
        slopes, moving = self._slopes(others)
        ends = np.sort(
            [self._unknowns([getattr(p, end) for p in SIMULATED]) for end in ("low", "high")], axis=0
        )
        best = _within_bounds(
            *self._equations(slopes, moving), *np.clip(ends, self._now - reach, self._now + reach)
        )
        rules, step = self._rules, best - self._now
        for p, value in zip(SIMULATED, (self._usual + best * self._doubts).tolist(), strict=True):
            rules = p.put(rules, p.within(round(p.linear(value), 2 if p.unit == "m/s" else 0)))
        return rules, self._misfit(self.model_s + slopes @ step, np.maximum(0, self._moved_s + moving @ step))

    def _slopes(self, others: Sequence["Regression"]) -> tuple[Floats, Floats]:
        """What a doubt of each parameter adds to each flight's taxi time, and to how late it starts."""
        steps = np.array([other._now - self._now for other in (self, *others)])
        near = steps.T / (1 + (steps**2).sum(axis=1) / _NEAR**2)
        normal = near @ steps + _GUESS_WEIGHT * np.eye(len(SIMULATED))
        slopes, moving = self._unimpeded.copy(), np.zeros_like(self._unimpeded)
        for kind in self._kinds:
            guess = _WAIT_POWER * self._unimpeded[kind].mean(axis=0) / self.model_s[kind].mean()
            guess[SIMULATED.index(SPACING)] = _PER_SPACING * self.departs[kind].all()
            means = np.array([(r._waits_s[kind].mean(), r._moved_s[kind].mean()) for r in (self, *others)])
            grown = np.log((means + _LEAST_WAIT_S) / (means[0] + _LEAST_WAIT_S))
            guesses = np.stack([guess, guess + self._blocking() * self.departs[kind].all()], axis=1)
            waits, moves = (guesses + np.linalg.solve(normal, near @ (grown - steps @ guesses))).T
            slopes[kind] += np.outer(self._waits_s[kind], waits)
            moving[kind] = np.outer(self._moved_s[kind], moves)
        return slopes, moving

    def _blocking(self) -> Floats:
        """Holds at stands grow by the same power of the time for which a departure blocks its lane."""
        in_lane = np.array([p in (PUSHBACK, ENGINE_START) for p in SIMULATED])
        return np.asarray(
            _WAIT_POWER * in_lane * self._doubts / (PUSHBACK.of(self._rules) + ENGINE_START.of(self._rules))
        )

    def _misfit(self, model_s: Floats, moved_s: Floats) -> float:
        """The error per flight, that of the mean, and starting off the recorded time, out and in."""
        errors_s = model_s - self.recorded_s
        return sum(
            float(abs(errors_s[k]).mean() + _BIAS * abs(errors_s[k].mean()) + _MOVED * moved_s[k].mean())
            / self.recorded_s[k].mean()
            for k in self._kinds
        )

    def _equations(self, slopes: Floats, moving: Floats) -> tuple[Floats, Floats]:
        normal, pull = np.eye(len(SIMULATED)), np.zeros(len(SIMULATED))
        for kind in self._kinds:
            errors_s, mean = (self.recorded_s - self.model_s)[kind], slopes[kind].mean(axis=0)
            wanted_s, apart = errors_s + slopes[kind] @ self._now, slopes[kind] - mean
            off_s = abs(errors_s - np.median(errors_s))
            scatter_s = max(_LEAST_SCATTER_S, off_s.mean())
            weight = min(len(off_s), _INDEPENDENT_FLIGHTS) / scatter_s**2
            # Huber's weights, so that a few very long waits do not set the speeds.
            weighted = apart.T * weight / len(off_s) * scatter_s / np.maximum(scatter_s, off_s)
            normal += weighted @ apart
            pull += weighted @ (wanted_s - wanted_s.mean())
            moves = moving[kind].mean(axis=0)
            for share, row, aim_s in (
                (_MEAN_WEIGHT, mean, wanted_s.mean()),
                (_MOVED_WEIGHT, moves, moves @ self._now - self._moved_s[kind].mean()),
            ):
                normal += share * weight * np.outer(row, row)
                pull += share * weight * row * aim_s
        return normal, pull

    def settled(self, others: Sequence["Regression"]) -> set[Parameter]:
        """Those whose doubt the records halve. Flights that the records do not tell apart count as one."""
        groups, slopes = defaultdict(list), self._slopes(others)[0]
        for index, flight in enumerate(self._flights):
            groups[
                flight.kind, flight.stand or airline_of(flight) * bool(flight.runway), flight.runway
            ].append(index)
        variance, normal = np.var(self.recorded_s - self.model_s), np.eye(len(SIMULATED))
        for members in groups.values():
            mean = slopes[members].mean(axis=0)
            normal += np.outer(mean, mean) / (variance / len(members) + _MAP_ERROR_S**2)
        left = np.sqrt(np.diag(np.linalg.inv(normal)))
        return {p for p, doubt in zip(SIMULATED, left, strict=True) if doubt <= 0.5}

    def _unknowns(self, values: Sequence[float]) -> Floats:
        linear = np.array([p.linear(value) for p, value in zip(SIMULATED, values, strict=True)])
        return np.asarray((linear - self._usual) / self._doubts)


def _route_times(network: Network, rules: Rules, routes: Sequence[tuple[str, ...]]) -> Floats:
    """Unimpeded, without the rolls, which none of these parameters changes."""
    ground, distinct = Ground(network, rules), set(routes)
    turns = {turn for nodes in distinct for turn in zip(nodes, nodes[1:], nodes[2:], strict=False)}
    move_s = {turn: ground.turn_s(*turn) + ground.link_s(*turn[1:]) for turn in turns}
    times = {
        nodes: ground.link_s(*nodes[:2]) + sum(move_s[*a, c] for a, (_, c) in pairwise(pairwise(nodes)))
        for nodes in distinct
    }
    return np.array([times[nodes] for nodes in routes])


def _within_bounds(normal: Floats, pull: Floats, low: Floats, high: Floats) -> Floats:
    """Coordinate descent, which a handful of unknowns allows."""
    best = np.zeros(len(pull))
    for _ in range(_SWEEPS):
        before = best.copy()
        for k in range(len(best)):
            best[k] = min(high[k], max(low[k], best[k] + (pull[k] - normal[k] @ best) / normal[k, k]))
        if abs(best - before).max() < 1e-5:
            break
    return best
