"""Fits the runways' service rate, so that taxi-out grows with traffic as steeply as in the records."""

import math

import numpy as np

from taxigui.model import Rules
from taxigui.motion.paths import Floats
from taxigui.studies.calibration.parameters import REACTION, SPACING, UNRECORDED
from taxigui.studies.calibration.queues import TimedDepartures

# Records cannot tell omitted flights from a slow tower. Where flights are omitted, they take this much.
_OMITTED_PART = 2 / 3
_LOADS = (-0.35, 1.2)
_LONGEST_STEP, _DAMPING = 0.25, 0.8
_STORM_QUANTILE = 0.98  # longer times are seldom the queue's
_INDEPENDENT_EVERY = 8  # flights of one queue err together
_NEAR_SHARE = 0.1
_LEAST_SLOPE = 0.05


class Rate:
    """Fits one number, the `load`: the logarithm of how much more runway time a recorded flight takes.

    A flight's `busy_s` is its wait in a plain queue. A slope is that of taxi-out against it.
    """

    def __init__(self, departures: TimedDepartures, usual: Rules, omits_flights: bool) -> None:
        self._departures, self._usual, self._omits_flights = departures, usual, omits_flights
        service_s = departures.busy_service_s()
        self.busy_s = departures.waits_s(service_s)
        self._busy_s = departures.apart_from_airline(self.busy_s)
        self._most_s = np.quantile(departures.recorded_s, _STORM_QUANTILE)
        self.recorded = self.slope(departures.recorded_s)
        left_s = departures.apart_from_airline(np.minimum(departures.recorded_s, self._most_s))
        left_s -= self.recorded * self._busy_s
        self.doubt = float(left_s.std() * math.sqrt(_INDEPENDENT_EVERY / (1 + self._busy_s @ self._busy_s)))
        self._logs = math.log(service_s) + np.linspace(-1, 0.5, 16)
        slopes = [self.slope(departures.waits_s(math.exp(log))) for log in self._logs]
        self._slopes = np.maximum.accumulate(slopes)

    @property
    def is_settled(self) -> bool:
        return self.recorded > max(_LEAST_SLOPE, 2 * self.doubt)

    @property
    def _shows_queue(self) -> bool:
        return self.recorded > max(_LEAST_SLOPE, self.doubt)

    def slope(self, taxi_s: Floats) -> float:
        return float(np.minimum(taxi_s, self._most_s) @ self._busy_s / (1 + self._busy_s @ self._busy_s))

    def misfit(self, slope: float) -> float:
        """Measure how far a slope is from the records'. Under 1 is as near as they can tell."""
        return abs(slope - self.recorded) / max(self.doubt / 2, _NEAR_SHARE * self.recorded, _LEAST_SLOPE)

    def first_load(self, runways: int) -> float:
        """Start half way to the plain queue's rate, since the taxiways make some of the slope."""
        needed = self._log_service(self.recorded) - math.log(self._headway_s / max(1, runways))
        return float(np.clip(needed / 2, 0, _LONGEST_STEP)) if self._shows_queue else 0.0

    def next_load(self, tried: list[tuple[float, float]]) -> float:
        """Choose the next load from those simulated and their slopes. The plain queue sizes the step."""
        load, slope = tried[-1]
        if not self._shows_queue and slope < self.recorded + 2 * self.doubt:
            return load
        step = _DAMPING * (self._log_service(self.recorded) - self._log_service(slope))
        beyond = [each for each in tried if (each[1] - self.recorded) * (slope - self.recorded) < 0]
        if beyond := [each for each in beyond if (each[0] - load) * step > 0]:
            other, its_slope = min(beyond, key=lambda each: abs(each[0] - load))
            logs = [self._log_service(each) for each in (slope, self.recorded, its_slope)]
            step = (other - load) * (logs[1] - logs[0]) / (logs[2] - logs[0] or 1)
        return float(np.clip(load + np.clip(step, -_LONGEST_STEP, _LONGEST_STEP), *_LOADS))

    def more_s(self, slope: float, step: float) -> Floats:
        """Estimate how much longer each departure would wait after this step in the load."""
        log = self._log_service(slope)
        after, before = (self._departures.waits_s(math.exp(each)) for each in (log + step, log))
        return after - before

    def under(self, load: float, rules: Rules) -> Rules:
        """Turn a load into rules: first omitted flights, then the pilots' reaction, and last the spacing."""
        omitted = _OMITTED_PART * max(0.0, load) * self._omits_flights
        share = UNRECORDED.within(round(math.expm1(omitted), 2))
        extra_s = self._headway_s * math.expm1(load - math.log1p(share))
        reaction_s = REACTION.within(round(REACTION.of(self._usual) + extra_s))
        spacing_s = SPACING.within(round(self._headway_s + extra_s - reaction_s))
        rules = SPACING.put(REACTION.put(rules, reaction_s), spacing_s)
        return UNRECORDED.put(rules, share)

    @property
    def _headway_s(self) -> float:
        return SPACING.of(self._usual) + REACTION.of(self._usual)

    def _log_service(self, slope: float) -> float:
        return float(np.interp(max(_LEAST_SLOPE, slope), self._slopes, self._logs))
