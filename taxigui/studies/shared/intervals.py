"""Computes the confidence interval of a mean over random draws."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, stdev

import numpy as np

from taxigui.errors import InputError, raise_if_any
from taxigui.model.validation import number_problems

# Steps of the golden ratio give a sequence whose every part samples 0 to 1 evenly.
GOLDEN = 0.6180339887


@dataclass(frozen=True)
class Interval:
    mean: float
    low: float
    high: float

    @classmethod
    def of(cls, values: Sequence[float], confidence: float) -> "Interval":
        """Return Student's t confidence interval for the mean of two or more values."""
        mean, count = fmean(values), len(values)
        half = student_t(count - 1, confidence) * stdev(values) / math.sqrt(count)
        return cls(*(round(figure, 3) + 0.0 for figure in (mean, mean - half, mean + half)))

    @property
    def sign(self) -> int:
        """Return 1 if the interval lies above zero, -1 if it lies below, and 0 if it includes zero."""
        return (self.low > 0) - (self.high < 0)


def student_t(freedom: int, confidence: float) -> float:
    """Return the two-sided critical value of Student's t distribution.

    As an angle, atan(t / √freedom), its density is a power of the cosine.
    """
    angles = np.linspace(0, math.pi / 2, 20_001)
    share = np.cumsum(np.cos((angles[1:] + angles[:-1]) / 2) ** (freedom - 1))
    return math.sqrt(freedom) * math.tan(np.interp(confidence * share[-1], share, angles[1:]))


def require_whole(name: str, value: object, least: int, most: int) -> None:
    if isinstance(value, float):
        raise InputError(f"{name} must be a whole number, not {value}")
    raise_if_any(number_problems(name, value, least, most))
