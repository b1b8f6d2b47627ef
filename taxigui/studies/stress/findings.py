"""Presents what the replays showed, as figures and as tables of text."""

from dataclasses import asdict, dataclass

import numpy as np

from taxigui.model.times import duration
from taxigui.studies.stress.draws import Disturbances, Floats

Table = tuple[list[str], list[list[str]]]
KNOCK_ON = "Knock-on delay is what other flights add to a flight's own disturbance."
_MEASURES = {
    "taxi_s": "Taxi time per flight",
    "delay_s": "Delay per flight",
    "knock_on_s": "Knock-on delay per flight",
    "cost": "Cost of all flights",
    "missed_slots": "Missed slots",
}


@dataclass(frozen=True)
class Spread:
    """Holds one figure's planned value, and its mean and percentiles over the replays."""

    planned: float
    mean: float
    p5: float
    p50: float
    p95: float

    @classmethod
    def of(cls, planned: float, values: Floats) -> "Spread":
        figures = (planned, values.mean(), *np.percentile(values, [5, 50, 95]))
        return cls(*(round(float(figure), 3) + 0.0 for figure in figures))


@dataclass(frozen=True)
class Replays:
    """Sums up the replays of one plan.

    `taxi_s`, `delay_s` and `knock_on_s` are means over its flights, and `flights` has each one's knock-on
    delay. `hurried` is the share of the drawn speeds that were set aside, because the planned order could not
    be kept at them.
    """

    taxi_s: Spread
    delay_s: Spread
    knock_on_s: Spread
    cost: Spread
    missed_slots: Spread
    flights: dict[str, Spread]
    hurried: float


@dataclass(frozen=True)
class Stress:
    """Holds what a stress test found, for the plan and for the baseline.

    `fcfs` has the replays of the `baseline`, which in the realistic profile is `controller`: the airport as
    operated.
    """

    disturbances: Disturbances
    plan: Replays
    fcfs: Replays
    baseline: str = "fcfs"

    @property
    def baseline_name(self) -> str:
        return "FCFS" if self.baseline == "fcfs" else "as operated"

    def summary(self) -> dict[str, object]:
        """Return all the figures as JSON values."""
        return asdict(self)

    @property
    def notices(self) -> list[str]:
        return [
            f"In {name}, {100 * replays.hurried:.2g}% of flights needed full speed, "
            "because they could not have kept their orders more slowly."
            for name, replays in (("the plan", self.plan), (self.baseline_name, self.fcfs))
            if replays.hurried
        ]

    def spread_table(self) -> Table:
        rows = []
        for key, title in _MEASURES.items():
            both = {"plan": getattr(self.plan, key), self.baseline_name: getattr(self.fcfs, key)}
            if key != "missed_slots" or any(spread.mean for spread in both.values()):
                write = {"missed_slots": "{:.1f}".format, "cost": "{:,.0f}".format}.get(key, duration)
                for name, spread in both.items():
                    figures = list(map(write, asdict(spread).values()))
                    rows.append([title if name == "plan" else "", name, *figures])
        return ["", "", "Planned", "Mean", "5%", "Median", "95%"], rows

    def fragile_table(self, count: int | None = None) -> Table:
        """List the flights that others delay the most, the worst first."""
        rows = [
            [flight, *(duration(x) for s in (own, self.fcfs.flights[flight]) for x in (s.mean, s.p95))]
            for flight, own in list(self.plan.flights.items())[:count]
            if own.mean > 0
        ]
        return ["Flight", "Mean", "95%", f"{self.baseline_name} mean", f"{self.baseline_name} 95%"], rows
