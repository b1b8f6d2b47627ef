"""The parameters of motion that fit best, if each flight kept the route and the waits of one simulation."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from taxigui.assignment.areas import airline_of
from taxigui.model import Network, Rules
from taxigui.model.records import Record
from taxigui.motion.ground import Ground
from taxigui.studies.calibration.parameters import OF_MOTION, Parameter
from taxigui.studies.calibration.simulation import Flown, Setup

Floats = NDArray[np.float64]
_NUDGE = 0.1  # of a parameter's doubt
# Flights of one day err together, so more than this many add no certainty.
_INDEPENDENT_FLIGHTS = 200
_LEAST_SCATTER_S = 20.0
_MEAN_WEIGHT = 10.0
_MAP_ERROR_S = 45.0
_MEASURED_DOUBT = 0.2
_SWEEPS = 2000
_BIAS, _MOVED = 2.0, 0.15  # in the misfit, against the error per flight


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
        self._usual = np.array([p.linear(p.of(usual)) for p in OF_MOTION])
        self._doubts = np.array(
            [
                abs(p.linear(p.of(usual) + p.doubt / 2) - p.linear(p.of(usual) - p.doubt / 2))
                * (_MEASURED_DOUBT if p in measured else 1)
                for p in OF_MOTION
            ]
        )
        self._now = self._unknowns([p.of(setup.rules) for p in OF_MOTION])
        routes = [each.nodes for _, each in pairs]
        base_s, slopes = _route_times(setup.network, setup.rules, routes), []
        for p, doubt in zip(OF_MOTION, self._doubts, strict=True):
            nudged = p.put(setup.rules, p.linear(p.linear(p.of(setup.rules)) + _NUDGE * doubt))
            slopes.append((_route_times(setup.network, nudged, routes) - base_s) / _NUDGE)
        self._slopes = np.column_stack(slopes)

    @property
    def misfit(self) -> float:
        return self._misfit(self.model_s)

    def refitted(self, rules: Rules, most: Mapping[Parameter, float]) -> tuple[Rules, float]:
        """The rules with the best values, some no higher than `most`, and the misfit that those promise."""
        lows, highs = [p.low for p in OF_MOTION], [p.within(most.get(p, p.high)) for p in OF_MOTION]
        ends = np.sort([self._unknowns(lows), self._unknowns(highs)], axis=0)
        best = _within_bounds(*self._equations(), *ends)
        for p, value in zip(OF_MOTION, (self._usual + best * self._doubts).tolist(), strict=True):
            rules = p.put(rules, p.within(round(p.linear(value), 2 if p.unit == "m/s" else 0)))
        return rules, self._misfit(self.model_s + self._slopes @ (best - self._now))

    def _misfit(self, model_s: Floats) -> float:
        """The error per flight, that of the mean, and starting off the recorded time, out and in."""
        errors_s = model_s - self.recorded_s
        return sum(
            float(
                abs(errors_s[k]).mean() + _BIAS * abs(errors_s[k].mean()) + _MOVED * self._moved_s[k].mean()
            )
            / self.recorded_s[k].mean()
            for k in self._kinds
        )

    def _equations(self) -> tuple[Floats, Floats]:
        normal, pull = np.eye(len(OF_MOTION)), np.zeros(len(OF_MOTION))
        for kind in self._kinds:
            errors_s, mean = (self.recorded_s - self.model_s)[kind], self._slopes[kind].mean(axis=0)
            wanted_s, apart = errors_s + self._slopes[kind] @ self._now, self._slopes[kind] - mean
            off_s = abs(errors_s - np.median(errors_s))
            scatter_s = max(_LEAST_SCATTER_S, off_s.mean())
            weight = min(len(off_s), _INDEPENDENT_FLIGHTS) / scatter_s**2
            # Huber's weights, so that a few very long waits do not set the speeds.
            weighted = apart.T * weight / len(off_s) * scatter_s / np.maximum(scatter_s, off_s)
            normal += weighted @ apart + _MEAN_WEIGHT * weight * np.outer(mean, mean)
            pull += weighted @ (wanted_s - wanted_s.mean()) + _MEAN_WEIGHT * weight * mean * wanted_s.mean()
        return normal, pull

    def settled(self) -> set[Parameter]:
        """Those whose doubt the records halve. Flights that the records do not tell apart count as one."""
        groups = defaultdict(list)
        for index, flight in enumerate(self._flights):
            groups[
                flight.kind, flight.stand or airline_of(flight) * bool(flight.runway), flight.runway
            ].append(index)
        variance, normal = np.var(self.recorded_s - self.model_s), np.eye(len(OF_MOTION))
        for members in groups.values():
            mean = self._slopes[members].mean(axis=0)
            normal += np.outer(mean, mean) / (variance / len(members) + _MAP_ERROR_S**2)
        left = np.sqrt(np.diag(np.linalg.inv(normal)))
        return {p for p, doubt in zip(OF_MOTION, left, strict=True) if doubt <= 0.5}

    def _unknowns(self, values: Sequence[float]) -> Floats:
        linear = np.array([p.linear(value) for p, value in zip(OF_MOTION, values, strict=True)])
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
