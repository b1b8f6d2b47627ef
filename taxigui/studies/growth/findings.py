"""Delay against demand, as figures and as a report."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from itertools import pairwise
from pathlib import Path

from taxigui.analysis.hot_spots import HotSpot
from taxigui.exports.papers import Findings, Paper, Sketch, Table, titled
from taxigui.exports.plots import Chart, Series
from taxigui.files import PathLike
from taxigui.formats.schedules import write_flights
from taxigui.messages import counted
from taxigui.model import Scenario
from taxigui.studies.growth.schedules import SHIFT_S, grown
from taxigui.studies.shared import wording
from taxigui.studies.shared.wording import minutes


@dataclass(frozen=True, kw_only=True)
class Level:
    """Times are means per flight, as operated unless named otherwise. The least and most are of the draws."""

    level: float
    flights: int
    mean_delay_s: float
    least_delay_s: float
    most_delay_s: float
    optimised_delay_s: float
    taxi_s: float
    optimised_taxi_s: float
    late: float
    optimised_late: float


@dataclass(frozen=True)
class Growth(Findings):
    scenario: Scenario
    levels: tuple[Level, ...]
    delay_s: float
    draws: int
    work_limit: int
    seed: int
    hot_spots: tuple[HotSpot, ...]

    def reached_at(self, *, optimised: bool = False) -> float | None:
        """Where the delay first reaches `delay_s`, read between levels. At the least, the first level."""
        points = self._delays_s(optimised)
        if points[0][1] >= self.delay_s:
            return points[0][0]
        for (low, low_s), (high, high_s) in pairwise(points):
            if high_s >= self.delay_s:
                return round(low + (high - low) * (self.delay_s - low_s) / (high_s - low_s), 3)
        return None

    def save_schedules(self, folder: PathLike) -> list[Path]:
        """Those of the first draw, with their stands and runways."""
        paths = [schedule_path(folder, row.level) for row in self.levels]
        for row, path in zip(self.levels, paths, strict=True):
            write_flights(grown(self.scenario, row.level, self.seed).flights, path)
        return paths

    def summary(self) -> dict[str, object]:
        return {
            "levels": self.records(),
            "reached_at": self.reached_at(),
            "optimised_reached_at": self.reached_at(optimised=True),
            "answer": self.answer,
            "baseline": self.scenario.rules.baseline,
            **{key: getattr(self, key) for key in ("delay_s", "draws", "work_limit", "seed")},
        }

    def records(self) -> list[dict[str, object]]:
        return list(map(asdict, self.levels))

    def paper(self) -> Paper:
        network, first, last = self.scenario.network, self.levels[0], self.levels[-1]
        target = f"{self.delay_s / 60:.3g} min"
        series = [
            Series(name, [(100 * level, s / 60) for level, s in self._delays_s(optimised)], tone)
            for name, optimised, tone in (("as operated", False, "orange"), ("optimised", True, "blue"))
        ]
        series.append(
            Series(target, [(100 * r.level, self.delay_s / 60) for r in (first, last)], "grey", "dashes")
        )
        places = "; ".join(f"{n}, {spot.name} ({spot.kind})" for n, spot in enumerate(self.hot_spots[:5], 1))
        return Paper(
            title=titled("Delay against demand", network),
            question=f"How far can traffic grow before the mean delay reaches {target}?",
            answer=f"As operated, {self._outcome(False)}. With optimised plans, {self._outcome(True)}.",
            figures=[
                (
                    f"Delay at {row.level:.0%}, {name}",
                    f"{minutes(seconds)} min",
                    counted(row.flights, "flight"),
                )
                for row in dict.fromkeys((first, last))
                for name, seconds in (("as operated", row.mean_delay_s), ("optimised", row.optimised_delay_s))
            ],
            charts=[
                Chart(
                    "Mean delay as traffic grows", "Traffic, % of the schedule", "Delay a flight, min", series
                )
            ],
            tables=[self._table()],
            sketches=[
                Sketch(
                    f"Hot spots at {last.level:.0%}, as operated",
                    network,
                    f"The worst are: {places}." if places else "No aircraft waits on the taxiways.",
                    discs=wording.discs(self.hot_spots[:5]),
                )
            ],
            assumptions=list(self._assumptions()),
            command=wording.command(
                "grow SCENARIO.taxigui",
                levels=",".join(f"{row.level:g}" for row in self.levels),
                delay=self.delay_s,
                draws=self.draws,
                work_limit=self.work_limit,
                seed=self.seed,
            ),
            attribution=network.attribution,
        )

    def _delays_s(self, optimised: bool) -> list[tuple[float, float]]:
        return [(row.level, row.optimised_delay_s if optimised else row.mean_delay_s) for row in self.levels]

    def _outcome(self, optimised: bool) -> str:
        level, target = self.reached_at(optimised=optimised), f"{self.delay_s / 60:.3g} min"
        if level is None:
            return (
                f"the delay stays under {target} up to {self.levels[-1].level:.0%}, the most that was tried"
            )
        if level == self.levels[0].level:
            return f"the delay is already over {target} at {level:.0%}, the least that was tried"
        flights = counted(round(level * len(self.scenario.flights)), "flight")
        return f"the delay reaches {target} at about {level:.0%} of the schedule ({flights})"

    def _table(self) -> Table:
        rows = [
            [
                f"{r.level:.0%}",
                f"{r.flights:,}",
                minutes(r.mean_delay_s),
                *[f"{minutes(r.least_delay_s)} to {minutes(r.most_delay_s)}"] * (self.draws > 1),
                *map(minutes, (r.optimised_delay_s, r.taxi_s, r.optimised_taxi_s)),
                *(f"{late:,.0f}" for late in (r.late, r.optimised_late)),
            ]
            for r in self.levels
        ]
        headings = ["Traffic", "Flights", "Delay", *["Over the draws"] * (self.draws > 1), "Optimised"]
        headings += ["Taxi time", "Optimised", "Late flights", "Optimised"]
        note = "Minutes a flight. Each figure is as operated, then optimised. Late flights miss a window."
        return Table("Each level", headings, rows, range(len(headings)), note)

    def _assumptions(self) -> Iterator[str]:
        rules = self.scenario.rules
        yield wording.DELAY
        yield (
            f"Added flights copy visits spread evenly over the day, moved by up to {SHIFT_S // 60} min, so "
            "the peaks, fleet and turnarounds keep their shape. They get free stands, and runways among "
            f"those in use: {wording.flow_in_words(wording.flow_of_flights(self.scenario.flights))}."
        )
        yield (
            f"Each level is the mean of {counted(self.draws, 'grown schedule')}, and has all the flights of "
            "the levels below it. Flights are ready on time. Between levels, the delay is read off a "
            "straight line."
        )
        yield (
            f"As operated means planned {wording.method_in_words(rules.baseline)}. Optimised means planned "
            f"{wording.method_in_words('auto', self.work_limit)}; it minimises cost, not delay. The safety "
            "checker passed every plan."
        )
        yield wording.model_in_words(rules)


def schedule_path(folder: PathLike, level: float) -> Path:
    return Path(folder, f"flights-{level:g}.csv")
