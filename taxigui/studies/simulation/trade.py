"""Measures metering's trade-off between taxi time saved and take-offs delayed, over a range of targets."""

from collections.abc import Sequence
from dataclasses import dataclass

from taxigui.exports.papers import ReportTable
from taxigui.exports.plots import Chart, Series
from taxigui.studies.simulation.verdicts import SAVES, TOLERATED_S, Contrast

_COLUMNS = {
    "taxi_out_s": "Taxi-out",
    "takeoff_s": "Take-off time",
    "in_block_s": "In-block time",
    "fuel_kg": "Fuel, kg",
}


@dataclass(frozen=True)
class Trade:
    """Holds the results of departure metering at several targets.

    Each of `points` is the meter at one target against no control. The lowest target comes first.
    """

    points: Sequence[Contrast]

    @property
    def best(self) -> Contrast | None:
        """Return the target that saves the most fuel without making flights noticeably later, if any does."""
        saving = (point for point in self.points if point.verdict == SAVES and _is_timely(point))
        return min(saving, key=lambda point: point.change("fuel_kg"), default=None)

    def sentence(self) -> str:
        targets = [point.own.policy.target for point in self.points]
        tried = f"Of the meter's targets from {targets[0]:g} to {targets[-1]:g}"
        if not (best := self.best):
            return f"{tried}, none clearly saves fuel with flights at most {TOLERATED_S:g} s later."
        target = best.own.policy.target
        edge = " It is the lowest that was tried, so try lower ones." * (target == targets[0] > 0)
        return (
            f"{tried}, {target:g} is recommended: it saves the most fuel with flights at most "
            f"{TOLERATED_S:g} s later. It was chosen on these days, so confirm it on others (--seed).{edge}"
        )

    def summary(self) -> dict[str, object]:
        return {
            "recommended": self.best and self.best.own.policy.target,
            "targets": [
                {"target": point.own.policy.target, "verdict": point.verdict, "figures": point.figures()}
                for point in self.points
            ],
        }

    def chart(self) -> Chart:
        def place(point: Contrast) -> tuple[float, float]:
            return point.change("takeoff_s"), -point.change("taxi_out_s")

        places, best = list(map(place, self.points)), self.best
        highest = max(0.0, *(y for _, y in places))
        series = [
            Series("", places, "blue", labels=[f"{point.own.policy.target:g}" for point in self.points]),
            Series("recommended", [place(best)] if best else [], "green", "dots"),
            Series(f"{TOLERATED_S:g} s later", [(TOLERATED_S, 0), (TOLERATED_S, highest)], "red", "dashes"),
        ]
        note = "Each point is the meter at the target beside it, against no control."
        return Chart("The meter's trade", "Take-offs later, s", "Taxi-out saved, s", series, note=note)

    def table(self) -> ReportTable:
        best = self.best
        rows = [
            [
                f"{point.own.policy.target:g}",
                *map(point.text, _COLUMNS),
                "recommended" if point is best else point.verdict,
            ]
            for point in self.points
        ]
        note = "Against no control. A target is the aircraft that a departure should find ahead of it."
        return ReportTable("The meter's targets", ["Target", *_COLUMNS.values(), ""], rows, range(5), note)


def _is_timely(point: Contrast) -> bool:
    """Tell whether flights are on average little later, however wide the interval is."""
    return max(point.change("takeoff_s"), point.change("in_block_s")) <= TOLERATED_S
