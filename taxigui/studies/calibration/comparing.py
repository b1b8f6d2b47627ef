"""Compares recorded taxi times with the model's, and with those of simple reference predictors."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from taxigui.model import ARRIVAL, DEPARTURE, Flight
from taxigui.motion.paths import Floats

TAXI_NAMES = {DEPARTURE: "taxi-out", ARRIVAL: "taxi-in"}
INTERVAL = 0.8
_DEMAND_S = 900
_FINER = 50  # points to each draw, in summing the beta distribution


@dataclass(frozen=True)
class Pair:
    """Holds one flight's recorded taxi time, its time in each draw, and the reference predictions.

    `flight` has the runway of the first draw. The plain queue predicts no arrivals.
    """

    flight: Flight
    recorded_s: float
    draws_s: tuple[float, ...]
    mean_s: float
    regression_s: float
    queue_s: float | None = None


@dataclass(frozen=True)
class TaxiTimeSpread:
    """Holds the mean and standard deviation of taxi times. The model's are averaged over its draws."""

    flights: int
    recorded_mean_s: float
    model_mean_s: float
    recorded_sd_s: float
    model_sd_s: float

    @staticmethod
    def of(recorded_s: Floats, draws_s: Floats) -> "TaxiTimeSpread":
        figures = (recorded_s.mean(), draws_s.mean(), recorded_s.std(), draws_s.std(axis=0).mean())
        return TaxiTimeSpread(len(recorded_s), *(round(float(figure), 1) for figure in figures))

    @property
    def bias(self) -> float:
        return self.model_mean_s / self.recorded_mean_s - 1

    @property
    def spread_ratio(self) -> float:
        return self.model_sd_s / self.recorded_sd_s if self.recorded_sd_s else 1.0


@dataclass(frozen=True)
class Errors(TaxiTimeSpread):
    """Holds the mean absolute errors per flight of the model's median and of the reference predictors.

    `covered` is the share of flights that lie within their 80% interval.
    """

    error_s: float
    mean_error_s: float
    regression_error_s: float
    queue_error_s: float | None
    covered: float

    @classmethod
    def among(cls, pairs: Sequence[Pair]) -> "Errors":
        recorded_s, draws_s = np.array([p.recorded_s for p in pairs]), np.array([p.draws_s for p in pairs])
        low_s, median_s, high_s = forecast_s(draws_s)
        plain_s = np.array([(p.mean_s, p.regression_s, p.queue_s or 0) for p in pairs]).T
        own, mean, regression, queue = (
            round(float(abs(g - recorded_s).mean()), 1) for g in (median_s, *plain_s)
        )
        return cls(
            **vars(TaxiTimeSpread.of(recorded_s, draws_s)),
            error_s=own,
            mean_error_s=mean,
            regression_error_s=regression,
            queue_error_s=None if pairs[0].queue_s is None else queue,
            covered=round(float(((low_s <= recorded_s) & (recorded_s <= high_s)).mean()), 3),
        )


def forecast_s(draws_s: Floats) -> Floats:
    """Give the low end of each flight's 80% interval, its median and its high end.

    The median is Harrell and Davis's estimate, which uses the draws near the middle too and so is steadier.
    """
    low_s, high_s = np.quantile(draws_s, [(1 - INTERVAL) / 2, (1 + INTERVAL) / 2], axis=1, method="weibull")
    count = draws_s.shape[1]
    shares = (np.arange(count * _FINER) + 0.5) / (count * _FINER)
    weights = ((4 * shares * (1 - shares)) ** ((count - 1) / 2)).reshape(count, -1).sum(axis=1)
    return np.array([low_s, np.sort(draws_s, axis=1) @ weights / weights.sum(), high_s])


def demand(flights: Sequence[Flight], traffic: Sequence[Flight]) -> Floats:
    """Count the departures and the arrivals that start within a quarter of an hour of each flight."""
    times, counts = np.array([flight.time for flight in flights]), []
    for departs in (True, False):
        others = np.sort([flight.time for flight in traffic if flight.is_departure == departs])
        counts.append(np.searchsorted(others, times + _DEMAND_S) - np.searchsorted(others, times - _DEMAND_S))
    return np.column_stack(counts).astype(float)


def predicted(recorded_s: Floats, features: Floats) -> Floats:
    """Predict each time by least squares on the other flights. With no features, that is their mean."""
    design = np.column_stack([np.ones(len(recorded_s)), features - features.mean(axis=0)])
    inverse = np.linalg.pinv(design)
    leverage = np.einsum("ij,ji->i", design, inverse)
    if leverage.max() > 0.999:  # too few flights for so many terms
        return predicted(recorded_s, features[:, :-1]) if features.size else recorded_s
    return np.asarray(recorded_s - (recorded_s - design @ (inverse @ recorded_s)) / (1 - leverage))
