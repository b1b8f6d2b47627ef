"""Presents the growth study's delay against demand, as figures and as a report."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

from taxigui.analysis.hot_spots import HotSpot
from taxigui.exports.papers import Findings, Paper, ReportTable, Sketch, titled
from taxigui.exports.plots import Chart, Series
from taxigui.files import PathLike
from taxigui.formats.schedules import write_flights
from taxigui.messages import counted, listed
from taxigui.model import Scenario
from taxigui.model.times import minutes
from taxigui.studies.growth.limits import CAUSES, STANDS, first_at, runs_out, stands_last_until
from taxigui.studies.growth.schedules import SHIFT_S, grown
from taxigui.studies.shared import wording
from taxigui.studies.shared.soundness import overload

_SHORTAGES = {"no_stand": "aircraft with no stand", "remote": "remote parkings", "tows": "tows"}


@dataclass(frozen=True, kw_only=True)
class Level:
    """Holds the results at one level of traffic.

    Times are means per flight, as operated unless named otherwise. The least and most are over the draws. The
    realistic profile also divides the delay by its cause, and counts for each day the aircraft that find
    `no_stand`, the `remote` parkings and the `tows`.
    """

    level: float
    flights: int
    mean_delay_s: float
    least_delay_s: float
    most_delay_s: float
    optimised_delay_s: float | None
    taxi_s: float
    optimised_taxi_s: float | None
    late: float
    optimised_late: float | None
    runway_delay_s: float | None = None
    taxiway_delay_s: float | None = None
    stand_delay_s: float | None = None
    no_stand: float | None = None
    remote: float | None = None
    tows: float | None = None


@dataclass(frozen=True)
class Growth(Findings):
    scenario: Scenario
    levels: tuple[Level, ...]
    delay_s: float
    draws: int
    work_limit: int
    seed: int
    hot_spots: tuple[HotSpot, ...]
    optimised_draws: int = 0
    short_from_s: float | None = None  # when the stands first run out, at the lowest level at which they do
    doubts: tuple[str, ...] = ()

    @property
    def runs_out(self) -> dict[str, float | None]:
        """Return the traffic level at which runways, taxiways and stands each run out, the lowest first.

        It is None for one that lasts beyond the levels tried. The classic profile tells no causes apart.
        """
        return runs_out(self.levels, self.delay_s) if self.scenario.rules.is_realistic else {}

    @property
    def cautions(self) -> list[str]:
        worse = [f"{r.level:.0%}" for r in self.levels if (r.optimised_delay_s or 0) > r.mean_delay_s + 1]
        why = (
            f"At {listed(worse)} the optimised plans have more delay than the airport as operated. The "
            "optimiser first keeps every flight within its limits, whatever delay that gives the others, and "
            "then minimises cost and not delay. It also had little time: more search effort (--work-limit) "
            "may close the gap."
        )
        return [*self.doubts, *overload(self.levels[0].mean_delay_s), *[why] * bool(worse)]

    def reached_at(self, *, optimised: bool = False) -> float | None:
        """Return the level at which the delay first reaches `delay_s`, or None if it never does."""
        return first_at(self._delays_s(optimised), self.delay_s)

    def save_schedules(self, folder: PathLike) -> list[Path]:
        """Write each level's schedule of the first draw, with its stands and runways."""
        paths = [schedule_path(folder, row.level) for row in self.levels]
        for row, path in zip(self.levels, paths, strict=True):
            write_flights(grown(self.scenario, row.level, self.seed).flights, path)
        return paths

    def summary(self) -> dict[str, object]:
        return {
            "levels": self.records(),
            "reached_at": self.reached_at(),
            "optimised_reached_at": self.reached_at(optimised=True),
            "runs_out": self.runs_out,
            "first_to_run_out": next((name for name, level in self.runs_out.items() if level), None),
            "answer": self.answer,
            "cautions": self.cautions,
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
        first_out = ", and what runs out first" * bool(self.runs_out)
        places = "; ".join(f"{n}, {spot.name} ({spot.kind})" for n, spot in enumerate(self.hot_spots[:5], 1))
        return Paper(
            title=titled("Delay against demand", network),
            question=f"How far can traffic grow before the mean delay reaches {target}{first_out}?",
            cautions=self.cautions,
            answer=self._answer(),
            figures=[
                (
                    f"Delay at {row.level:.0%}, {name}",
                    f"{minutes(seconds)} min",
                    counted(row.flights, "flight"),
                )
                for row in dict.fromkeys((first, last))
                for name, seconds in (("as operated", row.mean_delay_s), ("optimised", row.optimised_delay_s))
                if seconds is not None
            ],
            charts=[
                Chart(
                    "Mean delay as traffic grows", "Traffic, % of the schedule", "Delay a flight, min", series
                ),
                *self._cause_charts(),
            ],
            tables=[self._table(), *self._cause_tables()],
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
                as_operated=not self.optimised_draws,
                draws=self.optimised_draws in (0, self.draws) and self.draws,
                work_limit=self.work_limit,
                seed=self.seed,
            ),
            attribution=network.attribution,
        )

    def _delays_s(self, optimised: bool) -> list[tuple[float, float]]:
        delays_s = ((r.level, r.optimised_delay_s if optimised else r.mean_delay_s) for r in self.levels)
        return [(level, seconds) for level, seconds in delays_s if seconds is not None]

    def _answer(self) -> str:
        text = f"As operated, {self._outcome(False)}."
        found = {name: level for name, level in self.runs_out.items() if level}
        for place, (name, level) in enumerate(found.items()):
            is_first_level = level == self.levels[0].level
            at = f"at {level:.0%} or less" if is_first_level else f"at about {level:.0%}"
            between = stands_last_until(self.levels) if name == STANDS else None
            if between and between[0] < level < between[1]:
                at = "between {:.0%} and {:.0%}".format(*between)
            text += f" The {name} follow {at}" if place else f" The {name} run out first, {at}"
            if name == STANDS and self.short_from_s is not None:
                text += (
                    ", with none free at about "
                    f"{wording.time_of_day(self.short_from_s, self.scenario.flights)}"
                )
            text += "."
        if lasting := [name for name in self.runs_out if name not in found]:
            names = " and ".join(filter(None, (", ".join(lasting[:-1]), lasting[-1])))
            text += f" The {names} still suffice at {self.levels[-1].level:.0%}."
        return text + f" With ideal planning, {self._outcome(True)}." * bool(self.optimised_draws)

    def _cause_charts(self) -> list[Chart]:
        def points(key: str, unit: float = 1) -> list[tuple[float, float]]:
            return [(100 * row.level, getattr(row, key) / unit) for row in self.levels]

        if not self.runs_out:
            return []
        tones, across = ("orange", "green", "purple"), "Traffic, % of the schedule"
        causes = [
            Series(name, points(key, 60), tone)
            for (name, key), tone in zip(CAUSES.items(), tones, strict=True)
        ]
        counts = [
            Series(name, points(key), tone)
            for (key, name), tone in zip(_SHORTAGES.items(), ("red", "blue", "grey"), strict=True)
        ]
        causes = causes if self.scenario.rules.stand_occupancy else causes[:2]
        return [
            Chart("What the delay is for", across, "Delay a flight as operated, min", causes),
            Chart("Pressure on the stands", across, "Number a day", counts),
        ]

    def _cause_tables(self) -> list[ReportTable]:
        if not self.runs_out:
            return []
        causes = dict(list(CAUSES.items())[: 2 + self.scenario.rules.stand_occupancy])
        rows = [
            [
                f"{r.level:.0%}",
                *(minutes(getattr(r, key)) for key in causes.values()),
                *(f"{getattr(r, key):,.1f}" for key in _SHORTAGES),
            ]
            for r in self.levels
        ]
        headings = [
            "Traffic",
            *(f"Delay for {name}, min" for name in causes),
            *map(str.capitalize, _SHORTAGES.values()),
        ]
        note = "As operated. Delays are for a flight, and the counts for a day."
        return [ReportTable("What runs out", headings, rows, range(len(headings)), note)]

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

    def _table(self) -> ReportTable:
        is_ranged, is_optimised = self.draws > 1, bool(self.optimised_draws)
        rows = [
            [
                *(f"{r.level:.0%}", f"{r.flights:,}", minutes(r.mean_delay_s)),
                *[f"{minutes(r.least_delay_s)} to {minutes(r.most_delay_s)}"] * is_ranged,
                minutes(r.taxi_s),
                *(minutes(s) for s in (r.optimised_delay_s, r.optimised_taxi_s) if s is not None),
            ]
            for r in self.levels
        ]
        moves = "Flights" + " and tows" * any(flight.is_tow for flight in self.scenario.flights)
        headings = ["Traffic", moves, "Delay", *["Best to worst day"] * is_ranged, "Taxi time"]
        headings += ["Optimised delay", "Optimised taxi time"] * is_optimised
        return ReportTable("Each level", headings, rows, range(len(headings)), "Minutes a flight.")

    def _assumptions(self) -> Iterator[str]:
        rules = self.scenario.rules
        yield f"The schedule at 100% has {wording.coverage(self.scenario.flights)}."
        yield wording.DELAY
        yield (
            f"Added flights copy visits spread evenly over the day, moved by up to {SHIFT_S // 60} min, so "
            "the peaks, fleet and turnarounds keep their shape. They get free stands, and runways among "
            f"those in use: {wording.flow_of(self.scenario)}."
        )
        yield (
            f"Each level is the mean of {counted(self.draws, 'grown schedule')}, and has all the flights of "
            "the levels below it. Flights are ready on time. Between levels, the delay is read off a "
            "straight line."
        )
        if rules.is_realistic:
            yield f"Each level has {wording.simulated_days(self.draws, True)}"
            yield (
                "A wait behind other aircraft counts for whatever the first of them waits for. When the "
                "delay reaches the criterion, its largest cause has run out; another has once its own part "
                "does. The stands have also run out once an aircraft a day finds none, as the stand study "
                "counts it, with overnight stays, remote stands and tows."
            )
        else:
            yield "As operated means first come, first served. The safety checker passed every plan."
        if self.optimised_draws:
            yield (
                f"Optimised means that {self.optimised_draws} of those days "
                f"{'is' if self.optimised_draws == 1 else 'are'} planned "
                f"{wording.method_in_words('auto', self.work_limit)}. It knows the whole day and times every "
                "second, so it is an ideal and no saving that can be had."
            )
        is_counted_apart = rules.is_realistic and not rules.stand_occupancy
        yield wording.model_in_words(rules, with_stands=not is_counted_apart) + (
            " A wait for a stand is not in the delay, and holds nobody up." * is_counted_apart
        )
        yield from wording.procedures(self.scenario.network)
        yield from wording.calibration(self.scenario.network, rules)


def schedule_path(folder: PathLike, level: float) -> Path:
    return Path(folder, f"flights-{level:g}.csv")
