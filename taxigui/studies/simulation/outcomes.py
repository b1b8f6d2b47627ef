"""What one control's draws came to, and how two controls differ on the same draws."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from statistics import fmean

import numpy as np
from numpy.typing import NDArray

from taxigui.model import TOW
from taxigui.studies.intervals import Interval
from taxigui.studies.simulation.policies import Policy
from taxigui.studies.simulation.rows import Row, figures_of

CONFIDENCE = 0.95
FIGURES = tuple(figures_of([]))
Days = dict[str | None, list[NDArray[np.float64]]]


@dataclass(frozen=True)
class Outcome:
    """Figures go by the keys of `figures_of`, and are for all flights unless an airline is named.

    `violations` has what the checker found, by draw.
    """

    policy: Policy
    violations: dict[int, list[str]] = field(default_factory=dict)
    _days: Days = field(default_factory=lambda: defaultdict(list), repr=False, compare=False)

    def add(self, rows: Sequence[Row], violations: Sequence[str]) -> None:
        """The next draw."""
        if violations:
            self.violations[len(self._days[None])] = list(violations)
        fleets: dict[str | None, list[Row]] = {None: list(rows)}
        for row in rows:
            if row.kind != TOW:
                fleets.setdefault(row.airline, []).append(row)
        for airline, own in fleets.items():
            self._days[airline].append(np.fromiter(figures_of(own).values(), float))

    @property
    def airlines(self) -> list[str]:
        """The largest first."""
        sizes = {
            name: self.mean("departures", name) + self.mean("arrivals", name)
            for name in self._days
            if name is not None
        }
        return sorted(sizes, key=lambda name: (-sizes[name], name))

    def values(self, key: str, airline: str | None = None) -> list[float]:
        """One for each draw."""
        column = FIGURES.index(key)
        return [float(day[column]) for day in self._days.get(airline, ())]

    def mean(self, key: str, airline: str | None = None) -> float:
        return fmean(self.values(key, airline))

    def means(self, airline: str | None = None) -> Mapping[str, float]:
        return {key: round(self.mean(key, airline), 3) + 0.0 for key in FIGURES}

    def less(self, base: "Outcome", key: str, airline: str | None = None) -> Interval | None:
        """The paired difference from another control. One draw gives no interval, and so None."""
        pairs = zip(self.values(key, airline), base.values(key, airline), strict=True)
        differences = [own - theirs for own, theirs in pairs]
        return Interval.of(differences, CONFIDENCE) if len(differences) > 1 else None
