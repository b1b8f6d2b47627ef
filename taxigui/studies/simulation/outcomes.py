"""Gathers one control's figures over the draws, and the paired differences between two controls."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from statistics import fmean

import numpy as np
from numpy.typing import NDArray

from taxigui.model import TOW
from taxigui.studies.shared.intervals import Interval
from taxigui.studies.simulation.policies import Policy
from taxigui.studies.simulation.rows import KINDS, FlightRow, figures_of

CONFIDENCE = 0.95
FIGURES = tuple(figures_of([]))
Days = dict[str | None, list[NDArray[np.float64]]]


@dataclass(frozen=True)
class Outcome:
    """Holds one control's figures, draw by draw.

    Figures go by the keys of `figures_of`, and are for all flights unless an airline is named. `violations`
    has what the checker found, by draw. `hours` has sums over all draws for each kind of flight and scheduled
    hour: of `flights`, `excess_s` and `delay_s`.
    """

    policy: Policy
    violations: dict[int, list[str]] = field(default_factory=dict)
    hours: dict[tuple[str, int], dict[str, float]] = field(default_factory=dict, repr=False)
    _days: Days = field(default_factory=lambda: defaultdict(list), repr=False, compare=False)

    def add(self, rows: Sequence[FlightRow], violations: Sequence[str]) -> None:
        """Add the next draw."""
        if violations:
            self.violations[self.draws] = list(violations)
        fleets: dict[str | None, list[FlightRow]] = {None: list(rows)}
        for row in rows:
            sums = self.hours.setdefault((row.kind, int(row.time_s // 3600)), defaultdict(float))
            for key, value in (("flights", 1), ("excess_s", row.excess_s), ("delay_s", row.delay_s)):
                sums[key] += value
            if row.kind != TOW:
                fleets.setdefault(row.airline, []).append(row)
        for airline, own in fleets.items():
            self._days[airline].append(np.fromiter(figures_of(own).values(), float))

    @property
    def draws(self) -> int:
        return len(self._days[None])

    @property
    def airlines(self) -> list[str]:
        """List the airlines, with the largest first."""
        names = (name for name in self._days if name is not None)
        return sorted(names, key=lambda name: (-self.flights(name), name))

    def flights(self, airline: str | None = None) -> int:
        """Count the departures and arrivals of a draw."""
        return round(self.mean("departures", airline) + self.mean("arrivals", airline))

    def has(self, key: str, airline: str | None = None) -> bool:
        """Tell whether there are flights of the kind that this figure is about."""
        return key not in KINDS or self.mean(KINDS[key], airline) > 0

    def values(self, key: str, airline: str | None = None) -> list[float]:
        """Return a figure's value in each draw."""
        column = FIGURES.index(key)
        return [float(day[column]) for day in self._days.get(airline, ())]

    def mean(self, key: str, airline: str | None = None) -> float:
        return fmean(self.values(key, airline))

    def means(self, airline: str | None = None) -> Mapping[str, float]:
        return {key: round(self.mean(key, airline), 3) + 0.0 for key in FIGURES}

    def interval(self, key: str) -> Interval | None:
        """Return the confidence interval of a figure's mean, or None if there is only one draw."""
        return _interval(self.values(key))

    def less(self, base: "Outcome", key: str, airline: str | None = None) -> Interval | None:
        """Return the interval of the paired difference from another control, or None with one draw."""
        pairs = zip(self.values(key, airline), base.values(key, airline), strict=True)
        return _interval([own - theirs for own, theirs in pairs])

    def summary(self) -> dict[str, object]:
        return {
            "settings": self.policy.settings(),
            "means": self.means(),
            "intervals": {key: (each := self.interval(key)) and [each.low, each.high] for key in FIGURES},
            "by_airline": {airline: self.means(airline) for airline in self.airlines},
        }


def _interval(values: Sequence[float]) -> Interval | None:
    return Interval.of(values, CONFIDENCE) if len(values) > 1 else None
