"""Finds the declared capacity: the highest rate that a schedule can sustain within a limit on mean delay."""

from dataclasses import dataclass
from itertools import pairwise

from taxigui.exports.papers import ReportTable
from taxigui.exports.plots import Chart, Series
from taxigui.model.times import minutes

LOADS = (0.5, 0.7, 0.8, 0.9, 0.95, 1.0)  # shares of the balanced capacity
SUSTAINED_H, SCATTER_S = 3, 600


@dataclass(frozen=True)
class Trial:
    """Holds the mean delays of a schedule at one rate of movements an hour."""

    per_h: float
    arrival_delay_s: float
    departure_delay_s: float

    @property
    def worst_s(self) -> float:
        return max(self.arrival_delay_s, self.departure_delay_s)


@dataclass(frozen=True)
class Declared:
    """Holds the trials behind a declared capacity.

    At that rate, neither arrivals nor departures have a mean delay above `delay_s`.
    """

    delay_s: float
    trials: tuple[Trial, ...]

    @property
    def per_h(self) -> float | None:
        """Return the declared rate, or None if even the first trial fails.

        It is interpolated between the trials, and is never above the last.
        """
        if self.trials[0].worst_s > self.delay_s:
            return None
        for low, high in pairwise(self.trials):
            if high.worst_s > self.delay_s:
                share = (self.delay_s - low.worst_s) / (high.worst_s - low.worst_s)
                return round(low.per_h + share * (high.per_h - low.per_h), 1)
        return self.trials[-1].per_h

    def __str__(self) -> str:
        within = f"the mean delay of both arrivals and departures within {self.delay_s / 60:.3g} min"
        if self.per_h is None:
            return f"Not even {self.trials[0].per_h:.0f} an hour, the least that was tried, keeps {within}."
        text, last = (
            f"A schedule of {int(self.per_h)} an hour, for {SUSTAINED_H} hours, keeps {within}.",
            self.trials[-1],
        )
        if self.per_h == last.per_h:
            text += (
                f" That is the capacity itself, at which the delay is {minutes(last.worst_s)} min, so it "
                "leaves nothing in reserve."
            )
        return text

    def table(self) -> ReportTable:
        rows = [
            [f"{t.per_h:.1f}", minutes(t.arrival_delay_s), minutes(t.departure_delay_s)] for t in self.trials
        ]
        headings = ["Movements an hour", "Arrivals, min", "Departures, min"]
        return ReportTable("Mean delay at each scheduled rate", headings, rows, (0, 1, 2))

    def chart(self) -> Chart:
        trials, ends = self.trials, (self.trials[0], self.trials[-1])
        series = [
            Series("arrivals", [(t.per_h, t.arrival_delay_s / 60) for t in trials], "green"),
            Series("departures", [(t.per_h, t.departure_delay_s / 60) for t in trials], "blue"),
            Series("the criterion", [(t.per_h, self.delay_s / 60) for t in ends], "grey", "dashes"),
        ]
        return Chart("Delay against the scheduled rate", "Movements an hour", "Mean delay, min", series)
