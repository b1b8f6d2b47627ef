"""Presents how the alternatives differ, as figures and as a report."""

import shlex
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from statistics import fmean

from taxigui.exports.papers import Findings, Paper, ReportTable, Sketch, Tone, titled
from taxigui.exports.plots import Chart, Series
from taxigui.messages import counted, listed
from taxigui.model import Link, Network, Point
from taxigui.model.times import duration, time_unit
from taxigui.studies.alternatives.cases import SPREAD_S
from taxigui.studies.alternatives.design_days import DesignDay
from taxigui.studies.alternatives.verdicts import (
    BETTER,
    CONFIDENCE,
    NO_DIFFERENCE,
    NO_VERDICT,
    WORSE,
    Alternative,
    money_in_words,
)
from taxigui.studies.alternatives.worth import YEAR_DAYS, Prices, euros
from taxigui.studies.shared import wording
from taxigui.studies.shared.intervals import Interval

MEASURES = {
    "taxi_s": "Taxi time a flight",
    "delay_s": "Delay a flight",
    "stand_s": "Hold at the stand a flight",
    "airborne_s": "Landing late a flight",
    "unimpeded_s": "Taxi time with no other traffic",
    "late": "Limits on holding and slots missed a day",
    "fuel_kg": "Taxi fuel a day, kg",
    "co2_kg": "CO2 a day, kg",
    "money_eur": "Money a day, €",
    "unimpeded_eur": "Money a day with no other traffic, €",
}
_TONES = {BETTER: "green", WORSE: "red", NO_DIFFERENCE: "grey"}


@dataclass(frozen=True)
class Comparison(Findings):
    """Holds what a comparison found. The first of `alternatives` is the base for the others.

    `flights` and `hours` are what the base's schedule covers on each of the `days`.
    """

    alternatives: tuple[Alternative, ...]
    method: str
    draws: int
    work_limit: int
    seed: int
    prices: Prices
    days: tuple[DesignDay, ...] = (DesignDay(),)
    is_on_time: bool = False
    cautions: tuple[str, ...] = ()
    flights: tuple[int, ...] = (0,)
    hours: tuple[float, ...] = (0.0,)

    @property
    def verdict(self) -> str | None:
        """Return the verdict on the second of two alternatives, or None if there are more."""
        return self.alternatives[1].verdict if len(self.alternatives) == 2 else None

    def summary(self) -> dict[str, object]:
        return {
            **({"verdict": self.verdict, "proved": self.alternatives[1].is_proved} if self.verdict else {}),
            "answer": self.answer,
            "cautions": list(self.paper().cautions),
            "days": [
                {"day": str(day), "share": round(share, 4), "flights": flights, "hours": hours}
                for day, share, flights, hours in zip(
                    self.days, self._shares, self.flights, self.hours, strict=True
                )
            ],
            "period_days": self.alternatives[0].period_days,
            "alternatives": [alternative.summary() for alternative in self.alternatives],
            "confidence": CONFIDENCE,
            "prices": asdict(self.prices),
            **{key: getattr(self, key) for key in ("method", "draws", "work_limit", "seed")},
        }

    def records(self) -> list[dict[str, object]]:
        return [
            {"alternative": each.name, "measure": key, "mean": each.means[key]}
            | dict(zip(("difference", "low", "high"), asdict(each.differences[key]).values(), strict=True))
            | {"verdict": each.verdict if each is not self.alternatives[0] else ""}
            for each in self.alternatives
            for key in MEASURES
        ]

    def paper(self) -> Paper:
        base, *others = self.alternatives
        network, names = base.case.inputs.network, [each.name for each in others]
        judged = [each for each in others if each.verdict != NO_VERDICT]
        charts = (
            ("money_eur", "money", f"€ a day, for {self._covers}"),
            ("delay_s", self._delay, "Seconds a flight"),
        )
        flow = f", with {wording.flow_in_words(base.flow)}"
        kinds = f", over {len(self.days)} kinds of day" * (len(self.days) > 1)
        is_one_flow = all(own == base.flow for each in self.alternatives for own in each.flows)
        setting = flow if is_one_flow else kinds
        return Paper(
            title=titled("Alternatives", network),
            question=f"Is “{'” or “'.join(names)}” better than “{base.name}”{setting}?",
            cautions=[*self.cautions, *self._on_coverage()],
            answer=self._answer(),
            figures=[figure for each in others for figure in self._figures(each)],
            charts=[self._chart(judged, *chart) for chart in charts if judged],
            tables=[self._table(each) for each in judged] + [self._day_table(judged)] * (len(self.days) > 1),
            sketches=[_sketch(each, network) for each in self.alternatives],
            assumptions=list(self._assumptions()),
            command=self._command(),
            attribution=network.attribution,
        )

    def _answer(self) -> str:
        base, *others = self.alternatives
        verdicts = " ".join(each.against(base.name, self._covers, self._delay) for each in others)
        details = (" ".join(each.details(self.draws)) for each in others)
        return "\n".join([verdicts, *filter(None, details)])

    @property
    def _shares(self) -> list[float]:
        return [day.weight / sum(each.weight for each in self.days) for day in self.days]

    @property
    def _is_simulated(self) -> bool:
        return self.alternatives[0].case.inputs.rules.is_simulated(self.method)

    @property
    def _delay(self) -> str:
        """Name the delay. A plan's has the detours round closures in it, and a simulated day's has not."""
        return "traffic delay" if self._is_simulated else "delay"

    @property
    def _covers(self) -> str:
        flights, hours = (fmean(values, self._shares) for values in (self.flights, self.hours))
        return f"{counted(round(flights), 'flight')} in {round(hours, 1):g} h"

    def _on_coverage(self) -> Iterator[str]:
        has_sums = any(each.totals or each.payback for each in self.alternatives[1:])
        if has_sums and fmean(self.hours, self._shares) < wording.WHOLE_DAY_H:
            yield (
                f"The schedule has only {self._covers}. Totals and paybacks count those once a day, and "
                "leave out the rest of it. Give a whole day's schedule for the whole sum."
            )

    def _figures(self, each: Alternative) -> Iterator[tuple[str, str, str]]:
        if each.verdict == NO_VERDICT:
            yield each.name, each.verdict.capitalize(), "see the caution above"
            return
        money = f"It {money_in_words(each.differences['money_eur'])} a day, for {self._covers}"
        yield each.name, each.verdict.capitalize(), money
        if each.totals and each.verdict != NO_DIFFERENCE and (total := each.totals["money_eur"]).sign:
            does = "Costs" if total.mean > 0 else "Saves"
            yield f"{does} over {each.period_days:,.6g} days", euros(total.mean), f"for {self._covers} a day"
        if each.payback:
            payback, cost = each.payback, f"of {euros(each.payback.cost_eur)}"
            if payback.latest_years is None:
                yield "Payback", "Never" if payback.soonest_years is None else "Not shown", cost
            else:
                yield "Payback", f"{payback.years:,.1f} years", f"{cost}; {payback.range_in_words}"

    def _command(self) -> str:
        last, paths = self.alternatives[-1], [each.case.path for each in self.alternatives]
        is_optimised = self.method == "auto"
        command = wording.command(
            "compare " + (shlex.join(paths) if all(paths) else "SCENARIO.taxigui"),
            as_operated=not is_optimised,
            on_time=self.is_on_time,
            gate_price=self.prices.gate,
            taxi_price=self.prices.taxi,
            period=last.period_days or False,
            cost=last.cost_eur or False,
            draws=self.draws,
            work_limit=is_optimised and self.work_limit,
            seed=self.seed,
        )
        return command + "".join(f" --day {day.words()}" for day in self.days if self.days != (DesignDay(),))

    def _table(self, other: Alternative) -> ReportTable:
        base, rows = self.alternatives[0], []
        has_slots = any(flight.ctot is not None for flight in base.case.inputs.flights)
        for key, title in MEASURES.items():
            if key == "late" and self.method == "controller" and not has_slots:
                continue  # only a planner keeps to windows
            title = title.replace("Delay", self._delay.capitalize())
            rows.append(_row(title, key, base.means[key], other.means[key], other.differences[key]))
        for key, total in (other.totals or {}).items():
            days = other.period_days or 1
            title = MEASURES[key].replace("a day", f"over {days:,.6g} days")
            rows.append(_row(title, key, days * base.means[key], days * other.means[key], total))
        headings = ["", base.name, other.name, f"Difference ({CONFIDENCE:.0%} interval)", ""]
        return ReportTable(
            f"{other.name} against {base.name}", headings, rows, (1, 2, 3), f"A day has {self._covers}."
        )

    def _day_table(self, judged: Sequence[Alternative]) -> ReportTable:
        rows = [
            [
                *(str(day), f"{share:.0%}", f"{self.flights[n]:,}", f"{self.hours[n]:g}"),
                *(_with_range(each.money_by_day[n]) for each in judged),
            ]
            for n, (day, share) in enumerate(zip(self.days, self._shares, strict=True))
        ]
        headings = ["Kind of day", "Share", "Flights", "Hours", *(f"{each.name}, € a day" for each in judged)]
        note = f"The difference in money from {self.alternatives[0].name}. Below zero is a saving."
        return ReportTable("Each kind of day", headings, rows, range(1, len(headings)), note)

    def _chart(self, others: Sequence[Alternative], key: str, subject: str, unit: str) -> Chart:
        base = self.alternatives[0]
        series = [Series("", [(0, -0.5), (0, len(others) - 0.5)], "grey", "dashes")]
        for row, each in enumerate(others):
            interval = each.differences[key]
            sign = 0 if each.verdict == NO_DIFFERENCE else interval.sign
            points = [(x, float(row)) for x in (interval.mean, interval.low, interval.high)]
            series.append(Series("", points, _TONES[(NO_DIFFERENCE, WORSE, BETTER)[sign]], "ranges"))
        note = f"The mean and its {CONFIDENCE:.0%} interval. Left of zero is better than {base.name}."
        return Chart(f"The difference in {subject}", unit, "", series, [each.name for each in others], note)

    def _assumptions(self) -> Iterator[str]:
        base = self.alternatives[0]
        rules, count = base.case.inputs.rules, len(self.days)
        each_kind = f" There are that many of each of the {count} kinds of day." * (count > 1)
        if self._is_simulated:
            yield (
                "Each alternative has the same "
                f"{wording.simulated_days(self.draws, self.is_on_time)}{each_kind}"
            )
        else:
            yield (
                "Each alternative is planned afresh "
                f"{wording.method_in_words(self.method, self.work_limit)}, on the same {self.draws} random "
                "days. On each, every aircraft is early or late by a normal time with a standard deviation "
                f"of {SPREAD_S} s. The safety checker passed every plan.{each_kind}"
            )
        if self.method == "auto":
            yield (
                "The optimiser knows the whole day and times every second, so it avoids delay that a real "
                "tower has. For sums of money, compare the alternatives as operated."
            )
        yield (
            f"Each interval holds the model's true difference with {CONFIDENCE:.0%} confidence (Student's, "
            "on paired days). It covers the luck of the days, but not errors of the model. The verdict "
            "follows the money, or the delay if the money is within the noise."
            + " A proof holds for the stands and runways as assigned."
            * any(a.is_proved for a in self.alternatives)
        )
        yield (
            f"Money is the cost of time: {self.prices}. The defaults are EUROCONTROL's Standard Inputs, in "
            "2022 prices. Fuel is not priced on top of that."
        )
        if self.alternatives[-1].cost_eur:
            yield (
                f"The payback counts {YEAR_DAYS} such days a year, with no growth, discounting or upkeep. "
                "The saving is the airlines', whoever pays for the works."
            )
        if self._is_simulated:
            yield f"{wording.DELAY.replace('Delay', 'Traffic delay')} {wording.DETOURS}"
        else:
            yield f"{wording.DELAY} As in a plan's report, it also includes any detour round a closure."
        models = {each.name: wording.model_in_words(each.case.inputs.rules) for each in self.alternatives}
        are_alike = len(set(models.values())) == 1
        yield from [models[base.name]] if are_alike else (f"{name}: {text}" for name, text in models.items())
        yield from wording.procedures(base.case.inputs.network)
        yield from wording.calibration(base.case.inputs.network, rules)


def _with_range(interval: Interval, places: int = 0, unit: str = "") -> str:
    mean, low, high = (
        f"{round(x, places) + 0.0:+,.{places}f}".replace("-", "−") if round(x, places) else "0"
        for x in asdict(interval).values()
    )
    return f"{mean}{unit} ({low} to {high})"


def _row(title: str, key: str, before: float, after: float, change: Interval) -> list[str]:
    places = 0 if key.endswith(("_kg", "_eur")) else 1
    sign = ("within the noise", "higher", "lower")[change.sign]
    if not key.endswith("_s"):
        return [
            title,
            *(f"{mean:,.{places}f}" for mean in (before, after)),
            _with_range(change, places),
            sign,
        ]
    unit, unit_s = time_unit(change.mean)
    scaled = Interval(*(each / unit_s for each in asdict(change).values()))
    return [title, duration(before), duration(after), _with_range(scaled, places, f" {unit}"), sign]


def _sketch(each: Alternative, first: Network) -> Sketch:
    def drawn(network: Network, links: Sequence[Link], tone: Tone) -> list[tuple[Sequence[Point], Tone]]:
        return [([network.node[link.source].point, network.node[link.target].point], tone) for link in links]

    network, flow = (
        each.case.inputs.network,
        "; or ".join(dict.fromkeys(map(wording.flow_in_words, each.flows))),
    )
    lines = wording.runway_lines(network, each.flow)
    lines += drawn(first, each.lost_links, "red") + drawn(network, each.new_links, "purple")
    stands = (network.node[name].point for name in each.unreachable_stands)
    lines += [([(x - 12, y), (x + 12, y)], "red") for x, y in stands]
    events = f" Events: {listed(each.case.inputs.events, '; ')}." * bool(each.case.inputs.events)
    added, dropped = (
        [str(row) for row in own.procedures if row not in other.procedures]
        for own, other in ((network, first), (first, network))
    )
    events += f" New procedures: {listed(added, '; ')}." * bool(added)
    events += f" Procedures that it drops: {listed(dropped, '; ')}." * bool(dropped)
    changes = "".join(
        f" {words}: {listed(dict.fromkeys(k.name or f'{k.source} to {k.target}' for k in links))}."
        for words, links in (
            ("New links are purple", each.new_links),
            ("Lost links are red", each.lost_links),
        )
        if links
    )
    changes += " Stands that cannot be reached are red." * bool(each.unreachable_stands)
    return Sketch(
        f"The layout of {each.name}", network, f"With {flow}. {wording.RUNWAYS_KEY}{changes}{events}", lines
    )
