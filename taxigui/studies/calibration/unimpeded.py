"""Fits taxi speeds, times and waits near some simulations, taking their routes and delays as fixed."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from taxigui.model import Rules
from taxigui.model.airlines import airline_of
from taxigui.model.realism import FASTEST_TAXI_MPS
from taxigui.model.records import Record
from taxigui.motion.paths import Floats
from taxigui.operations.draws import QUICKEST_PACE, deviations
from taxigui.studies.calibration import parameters
from taxigui.studies.calibration.least_squares import covariance, minimised
from taxigui.studies.calibration.parameters import UNIMPEDED, Parameter
from taxigui.studies.calibration.simulation import Flown

Values = dict[Parameter, float]
_QUANTILES = (0.1, 0.25, 0.5, 0.75, 0.9)
_CUT_QUANTILE = 0.99
# How near the model can be expected to come, as shares of the mean, or for the spread of itself.
_MEAN_SHARE, _QUANTILE_SHARE, _SPREAD_SHARE, _AIRLINE_SHARE = 0.005, 0.035, 0.06, 0.015
# Flights of one day err together, so more than this many add no certainty.
_INDEPENDENT_FLIGHTS = 1500
_LEAST_SCATTER_S = 20.0
_AIRLINE_FLIGHTS = 15  # an airline with so many is believed by half
_LONGEST_WAIT_S = 3600
_SAMPLES = 12000
_MEASURED_DOUBT = 0.2
_NUDGE = 0.05
_SETTLED = 0.5


class Sample(NamedTuple):
    """Holds one simulation and its rules. `more_s` is a change in each flight's delay that is expected."""

    rules: Rules
    flown: Flown
    more_s: Floats


class _Kind:
    """Holds the timed departures or arrivals, each copied several times with fresh draws of pace and wait."""

    def __init__(self, records: Sequence[Record], samples: Sequence[Sample]) -> None:
        self.departs, count = records[0].flight.is_departure, len(records)
        self.recorded_s = np.array([record.taxi_s for record in records], dtype=float)
        self._is_placed = np.array([bool(r.flight.stand and r.flight.runway) for r in records])
        self.airlines, self._airline = np.unique([airline_of(r.flight) for r in records], return_inverse=True)
        fixed_s, now = [], _values_of(samples[-1].rules)
        for rules, flown, more_s in samples:
            moving_s = _moving_s(flown, self.departs, _values_of(rules), flown.pace)
            fixed_s.append(flown.taxi_s + more_s[:, None] - flown.wait_s - moving_s)
        flown = Flown(*map(np.hstack, zip(*(sample.flown for sample in samples), strict=True)))
        copies = -(-_SAMPLES // flown.taxi_s.size)
        self._flown = own = Flown(*(np.tile(part, copies) for part in flown))
        self._fixed_s = np.tile(np.hstack(fixed_s), copies)
        chance, size = np.random.default_rng(0), own.taxi_s.size
        normal = np.array(deviations(((np.arange(size) + 0.5) / size).tolist()))
        self._paces, self._waits = (chance.permutation(normal).reshape(count, -1) for _ in range(2))
        self._cut_s = np.quantile(self.recorded_s, _CUT_QUANTILE)
        # Whole minutes are spread out again, or else every quantile would be one.
        rounding_s = 60 * (self.recorded_s % 60 == 0).all() * (chance.random(count) - 0.5)
        # Where stand and runway are known, it is the scatter about each flight's own time that must match.
        own_s, placed = (self._fixed_s - own.delay_s + self._moving_s(now, 1.0)).mean(axis=1), self._is_placed
        self._known_s = placed * (own_s - own_s @ placed / max(1, placed.sum()))
        self._aims = self._shape(self.recorded_s + rounding_s - self._known_s)
        self._aims[0] = mean_s = self.recorded_s.mean()
        spread_s = self._shape(self.recorded_s)[1]
        error_s = max(_LEAST_SCATTER_S, spread_s) / count**0.5
        self._nearness = np.maximum(
            [_MEAN_SHARE * mean_s, _SPREAD_SHARE * spread_s, *[_QUANTILE_SHARE * mean_s] * len(_QUANTILES)],
            [0.2 * error_s, error_s, *[1.5 * error_s] * len(_QUANTILES)],
        )

    def airline_waits_s(self, values: Values) -> Floats:
        return self._wanted_waits_s(values).clip(0, _LONGEST_WAIT_S)

    def residuals(self, values: Values) -> Iterator[float]:
        """Yield the differences from the records, each divided by its tolerance."""
        spread = values[parameters.OFF_BLOCK_SPREAD if self.departs else parameters.PARKING_SPREAD]
        quickest = max(QUICKEST_PACE, values[parameters.TAXI_SPEED] / FASTEST_TAXI_MPS)
        paces = np.maximum(quickest, _factors(values[parameters.PACE_SPREAD], self._paces))
        model_s = self._fixed_s + self._moving_s(values, paces)
        wanted_s = self._wanted_waits_s(values)[self._airline]
        model_s += wanted_s.clip(0, _LONGEST_WAIT_S)[:, None] * _factors(spread, self._waits)
        yield from (self._shape((model_s - self._known_s[:, None]).ravel()) - self._aims) / self._nearness
        # An airline that is quicker than the model with no wait at all shows that the model is too slow.
        yield float(np.sqrt((wanted_s.clip(max=0) ** 2).mean()) / (_AIRLINE_SHARE * self._aims[0]))
        if (placed := self._is_placed).sum() > 2:  # the error must not grow with the length of the route
            errors_s = (np.minimum(self.recorded_s, self._cut_s) - model_s.mean(axis=1))[placed]
            unit_s = max(_LEAST_SCATTER_S, errors_s.std()) / min(placed.sum(), _INDEPENDENT_FLIGHTS) ** 0.5
            for part in (self._flown.taxiway_m, self._flown.apron_m):
                lengths_m = part[placed].mean(axis=1)
                yield float(
                    (errors_s * (lengths_m - lengths_m.mean())).mean() / (1 + lengths_m.std()) / unit_s
                )

    def _wanted_waits_s(self, values: Values) -> Floats:
        """Give each airline the usual wait, plus the time by which its records exceed the model."""
        usual_s = values[parameters.OFF_BLOCK_WAIT if self.departs else parameters.PARKING_WAIT]
        model_s = (self._fixed_s + self._moving_s(values, 1.0)).mean(axis=1)
        left_s = np.minimum(self.recorded_s, self._cut_s) - model_s
        sums_s, counts = np.bincount(self._airline, left_s - left_s.mean()), np.bincount(self._airline)
        is_known = (2 * counts >= _AIRLINE_FLIGHTS) & (self.airlines != "")
        return np.asarray(usual_s + is_known * sums_s / (counts + _AIRLINE_FLIGHTS))

    def _shape(self, times_s: Floats) -> Floats:
        return np.array(
            [times_s.mean(), np.minimum(times_s, self._cut_s).std(), *np.quantile(times_s, _QUANTILES)]
        )

    def _moving_s(self, values: Values, pace: Floats | float) -> Floats:
        return _moving_s(self._flown, self.departs, values, pace)


class Unimpeded:
    """Fits the mean, spread and quantiles of taxi-out and taxi-in, by bounded least squares.

    It leans to the `usual` rules, and hardly leaves them in what was `measured`. The unknowns count each
    parameter's doubts from its usual value. The last sample's rules are the starting point.
    """

    def __init__(
        self,
        usual: Rules,
        measured: Collection[Parameter],
        records: Sequence[Record],
        samples: Sequence[Sample],
    ) -> None:
        self._rules, now = samples[-1].rules, _values_of(samples[-1].rules)
        self._usual = np.array([p.of(usual) for p in UNIMPEDED])
        self._doubts = np.array([p.doubt * (_MEASURED_DOUBT if p in measured else 1) for p in UNIMPEDED])
        self._now = (np.array(list(now.values())) - self._usual) / self._doubts
        self._kinds = []
        for departs in (True, False):
            if rows := [k for k, r in enumerate(records) if r.taxi_s and r.flight.is_departure == departs]:
                own = [Sample(s.rules, Flown(*(p[rows] for p in s.flown)), s.more_s[rows]) for s in samples]
                self._kinds.append(_Kind([records[k] for k in rows], own))

    def refitted(self, reach: float) -> Rules:
        """Return rules refitted so that each parameter moves at most `reach` times its `doubt`.

        Waits at the stand block little traffic, so `reach` does not limit them.
        """
        waits = (parameters.OFF_BLOCK_WAIT, parameters.OFF_BLOCK_SPREAD)
        reaches = np.array([np.inf if p in waits else reach for p in UNIMPEDED])
        ends = (np.array([(p.low, p.high) for p in UNIMPEDED]).T - self._usual) / self._doubts
        low, high = np.clip(ends, self._now - reaches, self._now + reaches)
        best = minimised(self._residuals, self._now, low, high, _NUDGE)
        rules, values = self._rules, {p: p.rounded(value) for p, value in self._values(best).items()}
        for parameter, value in values.items():
            rules = parameter.put(rules, value)
        tables = {True: dict[str, float](), False: dict[str, float]()}
        for kind in self._kinds:
            usual_s = values[parameters.OFF_BLOCK_WAIT if kind.departs else parameters.PARKING_WAIT]
            own = zip(kind.airlines.tolist(), kind.airline_waits_s(values).round().tolist(), strict=True)
            tables[kind.departs] = {airline: wait_s for airline, wait_s in own if wait_s != usual_s}
        operations = replace(rules.operations, off_block_waits_s=tables[True], parking_waits_s=tables[False])
        return replace(rules, operations=operations)

    def settled(self) -> set[Parameter]:
        """Find the parameters whose uncertainty the records at least halve."""
        left = np.sqrt(np.diag(covariance(self._residuals, self._now, _NUDGE)))
        return {p for p, doubt in zip(UNIMPEDED, left, strict=True) if doubt <= _SETTLED}

    def _residuals(self, unknowns: Floats) -> Floats:
        values = self._values(unknowns)
        return np.array([*unknowns, *(each for kind in self._kinds for each in kind.residuals(values))])

    def _values(self, unknowns: Floats) -> Values:
        return dict(zip(UNIMPEDED, (self._usual + unknowns * self._doubts).tolist(), strict=True))


def _values_of(rules: Rules) -> Values:
    return {p: p.of(rules) for p in UNIMPEDED}


def _moving_s(flown: Flown, departs: bool, values: Values, pace: Floats | float) -> Floats:
    """Give the part of each taxi time that the speeds, the pushback and the docking set."""
    speed_mps = values[parameters.TAXI_SPEED]
    driving_s = flown.taxiway_m / speed_mps + flown.apron_m / min(speed_mps, values[parameters.APRON_SPEED])
    if departs:
        starting_s = values[parameters.PUSHBACK] + values[parameters.ENGINE_START]
        return pace * driving_s + flown.is_pushed * starting_s
    return pace * (driving_s + values[parameters.DOCKING])


def _factors(spread: float, normal: Floats) -> Floats:
    return np.asarray(np.exp(spread * normal - spread**2 / 2))
