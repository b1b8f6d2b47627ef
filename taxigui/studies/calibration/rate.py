"""Fits the runways' rate and the traffic that the records omit, so that the queues match through the day.

A simulation is too slow to search with. So a plain queue at each runway predicts how the simulated delays
would change, and the next simulation corrects the prediction.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from taxigui.model import Rules
from taxigui.model.airlines import airline_of
from taxigui.model.operations import by_hour
from taxigui.model.records import Record
from taxigui.model.times import DAY_S
from taxigui.motion.paths import Floats
from taxigui.studies.calibration.least_squares import Residuals, covariance, minimised
from taxigui.studies.calibration.parameters import REACTION, SPACING, UNRECORDED
from taxigui.studies.calibration.queues import RunwayQueue
from taxigui.studies.calibration.simulation import DAY_BEGINS_S

_HOURS = tuple(range(0, 24, 3))  # at which the omitted share is fitted
# All of these are logarithms: the range, the longest step, and how far an airport may lie from the usual.
_TOWER, _TOWER_STEP, _TOWER_DOUBT = (-0.3, 0.7), 0.2, 0.15
_OMITTED, _OMITTED_STEP, _OMITTED_DOUBT, _HOUR_DOUBT = (0.0, 1.1), 0.35, 0.2, 0.1
_USUAL_OMITTED = 0.1
_QUICK_TOWER_DOUBT = 0.06  # one that beats the usual spacing is rarer than one that is slower
_SLOWER = np.linspace(0, 1, 21)  # how much slower than its spacing a simulated runway may be
_FIRST_SLOWER = 0.25
_SHIFTS = np.linspace(-0.3, 0.9, 13)
_NUDGE, _SETTLED = 0.02, 0.08
_STORM_QUANTILE = 0.98  # longer times are seldom the queue's
_PERIOD_S, _LEAST_SCATTER_S = 1200, 45.0  # of a period's mean, however many flights it has
_ALIKE_PERIODS = 2.2  # so many in a row err together
_SHORT_DELAY_S, _GAINS = 60.0, (0.5, 3.0)
# Of a simulated queue, this share would come at other times on another day. Too long a queue errs the most.
_UNREPEATED = 0.4
_PREDICTION_DOUBT = 0.5  # of the change in delay that the plain queue predicts


class _Run(NamedTuple):
    """Holds one simulation's departures. `taxi_s` leaves out the waits at the stand, which are only luck."""

    load: Floats
    taxi_s: Floats
    delay_s: Floats


class Rate:
    """Fits the `load`: logarithms of how much more runway time a recorded departure takes than is usual.

    The first is the tower's part. If the records omit flights, the rest are those flights' part at each of
    several hours of the day.
    """

    def __init__(self, departures: Sequence[Record], usual: Rules, omits_flights: bool, runways: int) -> None:
        flights, self._usual = [record.flight for record in departures], usual
        recorded_s = np.array([record.taxi_s for record in departures], dtype=float)
        self._recorded_s = recorded_s.clip(max=np.quantile(recorded_s, _STORM_QUANTILE))
        times_s, travel_s = np.array([f.time for f in flights], float), float(np.quantile(recorded_s, 0.25))
        self._airline = np.unique([airline_of(f) for f in flights], return_inverse=True)[1]
        ends, self._end = np.unique([f.runway for f in flights], return_inverse=True)
        self._queues = [RunwayQueue(times_s[self._end == k], travel_s) for k in range(len(ends))]
        self._day = np.unique((times_s - DAY_BEGINS_S) // DAY_S, return_inverse=True)[1]
        self._headway_s = SPACING.of(usual) + REACTION.of(usual)
        self._services_s = self._headway_s / np.where(ends == "", max(1, runways), 1)
        self._cell = np.unique(times_s // _PERIOD_S * len(ends) + self._end, return_inverse=True)[1]
        hours = _HOURS * omits_flights
        weights = [by_hour({str(h): float(h == own) for h in hours}, times_s) for own in hours]
        self._weights = np.array([np.ones(len(flights)), *weights]).T
        self._expected = np.array([0.0, *[_USUAL_OMITTED] * len(hours)])
        doubts = np.diag([_TOWER_DOUBT**2, *[_HOUR_DOUBT**2] * len(hours)])
        doubts[1:, 1:] += _OMITTED_DOUBT**2
        self._prior = np.linalg.inv(np.linalg.cholesky(doubts))
        self._runs: list[_Run] = []
        self._slower = np.full(len(ends), _FIRST_SLOWER)
        self.first_load = self.next_load(self._expected, 1)

    def simulated(self, load: Floats, taxi_s: Floats, delay_s: Floats) -> None:
        """Take in a simulation, and make each plain queue as slow as the runway that it stands for."""
        self._runs.append(run := _Run(load, taxi_s, delay_s))
        left_s = [run.delay_s - self._waits_s(load, np.full(len(self._slower), s)) for s in _SLOWER]
        misfits = [np.bincount(self._end, self._by_cell(each)[self._cell] ** 2) for each in left_s]
        self._slower = _SLOWER[np.argmin(misfits, axis=0)]

    def next_load(self, load: Floats, reach: float) -> Floats:
        """Find the load that should match the records best, within `reach` times the longest step."""
        low, high = np.array([_TOWER, *[_OMITTED] * (len(load) - 1)]).T
        steps = reach * np.array([_TOWER_STEP, *[_OMITTED_STEP] * (len(load) - 1)])
        low, high, best = np.maximum(low, load - steps), np.minimum(high, load + steps), load
        for _ in range(2):  # the scatter is known better after the first
            best = minimised(self._residuals(best), best, low, high, _NUDGE)
        return best

    def waits_s(self, load: Floats) -> Floats:
        """Estimate each departure's time in the runway's queue."""
        return self._waits_s(load, self._slower)

    def more_s(self, load: Floats, other: Floats) -> Floats:
        """Estimate how much longer each departure would be delayed under the other load."""
        return self._pooled()[1] * (self.waits_s(other) - self.waits_s(load))

    def is_settled(self, load: Floats) -> bool:
        """Whether the records tell how much runway time a flight takes in the busy hours."""
        waits_s = self.waits_s(load)
        if waits_s.max() < _LEAST_SCATTER_S:
            return False
        busy = waits_s @ self._weights / waits_s.sum()
        return bool(busy @ covariance(self._residuals(load), load, _NUDGE) @ busy < _SETTLED**2)

    def under(self, load: Floats, rules: Rules) -> Rules:
        """Turn a load into rules. The tower's part goes to the pilots' reaction, and then to the spacing."""
        extra_s = self._headway_s * math.expm1(load[0])
        reaction_s = REACTION.within(round(REACTION.of(self._usual) + extra_s))
        spacing_s = SPACING.within(round(self._headway_s + extra_s - reaction_s))
        rules = SPACING.put(REACTION.put(rules, reaction_s), spacing_s)
        shares = np.expm1(load[1:])
        share = UNRECORDED.rounded(float((self._weights[:, 1:] @ shares).mean()))
        hourly = {str(h): round(own, 2) for h, own in zip(_HOURS, shares.tolist(), strict=False) if share}
        operations = replace(rules.operations, unrecorded_share=share, unrecorded_by_hour=hourly)
        return replace(rules, operations=operations)

    def _waits_s(self, load: Floats, slower: Floats) -> Floats:
        traffic = 1 + self._weights[:, 1:] @ np.expm1(load[1:])
        services_s = (self._services_s * np.exp(slower + load[0]))[self._end] * traffic
        waits_s = np.empty(len(services_s))
        for number, queue in enumerate(self._queues):
            own = self._end == number
            waits_s[own] = queue.waits_s(services_s[own])
        return waits_s

    def _residuals(self, near: Floats) -> Residuals:
        """Make the misfits of each period's mean taxi-out and of the prior, each divided by its scatter."""
        unqueued_s, gains = self._pooled()
        unexplained_s = self._recorded_s - unqueued_s
        # What a longer queue would explain is no scatter, or a fit that began far off would never move.
        shifted = (near + shift * np.eye(len(near))[0] for shift in _SHIFTS)
        lefts_s = (unexplained_s - gains * self.waits_s(load) for load in shifted)
        left_s = min(lefts_s, key=lambda each: float(self._by_cell(each)[self._cell].var()))
        counts, means_s = np.bincount(self._cell), self._by_cell(left_s)
        of_flights = np.var(self._centred(left_s) - means_s[self._cell]) / counts
        of_periods = max(_LEAST_SCATTER_S**2, np.average(means_s**2 - of_flights, weights=counts))
        scatter_s = np.sqrt(_ALIKE_PERIODS * of_periods + of_flights)

        def residuals(load: Floats) -> Floats:
            prior = [*self._prior @ (load - self._expected), min(0.0, load[0]) / _QUICK_TOWER_DOUBT]
            queued_s = gains * self.waits_s(load)
            misfits_s = self._by_cell(unexplained_s - queued_s), _UNREPEATED * self._by_cell(queued_s)
            return np.concatenate([*(each / scatter_s for each in misfits_s), prior])

        return residuals

    def _pooled(self) -> tuple[Floats, Floats]:
        """Give each departure's simulated time as a constant, and a gain on its wait in the plain queue.

        A long queue blocks other traffic too, so the gain is greatest where the simulated delay was. The
        simulations most like the last count most.
        """
        if not self._runs:
            return np.zeros(len(self._recorded_s)), np.ones(len(self._recorded_s))
        loads, taxi_s, delays_s = map(np.array, zip(*self._runs, strict=True))
        waits_s = np.array([self.waits_s(load) for load in loads])
        gains = np.clip((delays_s + _SHORT_DELAY_S) / (waits_s + 2 * _SHORT_DELAY_S), *_GAINS)
        weights = 1 / (
            _LEAST_SCATTER_S**2 + _PREDICTION_DOUBT**2 * ((waits_s - waits_s[-1]) ** 2).mean(axis=1)
        )
        return weights @ (taxi_s - gains * waits_s) / weights.sum(), weights @ gains / weights.sum()

    def _by_cell(self, times_s: Floats) -> Floats:
        """Average times over each period at each runway, apart from what day, airline and runway explain."""
        return np.asarray(np.bincount(self._cell, self._centred(times_s)) / np.bincount(self._cell))

    def _centred(self, times_s: Floats) -> Floats:
        for group in (self._day, self._airline, self._end):
            times_s = times_s - (np.bincount(group, times_s) / np.bincount(group))[group]
        return times_s
