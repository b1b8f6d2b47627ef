"""Recorded taxi times beside the model's, and beside two plain predictors."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from taxigui.model import Flight
from taxigui.studies.calibration.regression import Floats

_DEMAND_S = 900


@dataclass(frozen=True)
class Pair:
    """One flight that was timed. `flight` has the stand and runway that were planned."""

    flight: Flight
    recorded_s: float
    model_s: float
    mean_s: float
    regression_s: float


@dataclass(frozen=True)
class Errors:
    """Each `error_s` is a mean absolute error per flight: the model's, then the two plain predictors'."""

    flights: int
    recorded_mean_s: float
    model_mean_s: float
    recorded_sd_s: float
    model_sd_s: float
    error_s: float
    mean_error_s: float
    regression_error_s: float

    @classmethod
    def of(cls, pairs: Sequence[Pair]) -> "Errors":
        recorded, *guesses = np.array([(p.recorded_s, p.model_s, p.mean_s, p.regression_s) for p in pairs]).T
        errors = (abs(guess - recorded).mean() for guess in guesses)
        figures = (recorded.mean(), guesses[0].mean(), recorded.std(), guesses[0].std(), *errors)
        return cls(len(pairs), *(round(float(figure), 1) for figure in figures))

    @property
    def bias(self) -> float:
        return self.model_mean_s / self.recorded_mean_s - 1


def demand(flights: Sequence[Flight], traffic: Sequence[Flight]) -> Floats:
    """For each flight, the departures and the arrivals that start within a quarter of an hour of it."""
    times, counts = np.array([flight.time for flight in flights]), []
    for departs in (True, False):
        others = np.sort([flight.time for flight in traffic if flight.is_departure == departs])
        counts.append(np.searchsorted(others, times + _DEMAND_S) - np.searchsorted(others, times - _DEMAND_S))
    return np.column_stack(counts).astype(float)


def predicted(recorded_s: Floats, features: Floats) -> Floats:
    """By least squares on all the other flights. With no features, that is their mean."""
    design = np.column_stack([np.ones(len(recorded_s)), features - features.mean(axis=0)])
    inverse = np.linalg.pinv(design)
    leverage = np.einsum("ij,ji->i", design, inverse)
    if leverage.max() > 0.999:  # too few flights for so many terms
        return predicted(recorded_s, features[:, :-1]) if features.size else recorded_s
    return np.asarray(recorded_s - (recorded_s - design @ (inverse @ recorded_s)) / (1 - leverage))
