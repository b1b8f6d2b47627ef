"""Presents a simulation's findings in words, tables and charts."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from statistics import fmean
from typing import TYPE_CHECKING

from taxigui.analysis.fuel import fuel_assumptions
from taxigui.exports.papers import Paper, ReportTable, Sketch, titled
from taxigui.exports.plots import Chart, Series
from taxigui.formats.schedules.unrecorded import PREFIX
from taxigui.messages import counted, listed
from taxigui.model.times import duration, minutes
from taxigui.studies.alternatives.worth import Prices
from taxigui.studies.shared import wording
from taxigui.studies.simulation.outcomes import CONFIDENCE, Outcome
from taxigui.studies.simulation.policies import CONTROLS, NONE, PLAN, Policy
from taxigui.studies.simulation.rows import COUNTS, TITLES
from taxigui.studies.simulation.verdicts import NO_DIFFERENCE, TOLERATED_S, Contrast, decimals

if TYPE_CHECKING:
    from taxigui.studies.simulation.findings import Simulation

_TONES = ("grey", "blue", "green", "orange")
_BY_AIRLINE = {
    "money and fuel": ("money_eur", "fuel_kg", "co2_kg", "nox_kg"),
    "departures": ("taxi_out_s", "hold_s", "takeoff_s"),
    "arrivals": ("taxi_in_s", "air_delay_s", "stand_wait_s", "in_block_s"),
}
_OWN_BY_AIRLINE = ("taxi_out_s", "takeoff_delay_s", "taxi_in_s", "arrival_delay_s", "fuel_kg")
_CHARTED = ("excess_out_s", "hold_s", "takeoff_s", "excess_in_s", "air_delay_s", "in_block_s")
_SHORT = {"takeoff_s": "Take-off time", "in_block_s": "In-block time"}
_COUNTED = ("overlong hold", "missed slot", "go-around", "changed stand", "changed runway", "overnight tow")
_FLAGS = {
    "target": "meter_target",
    "compliance_s": "compliance",
    "estimate_error_s": "estimate_error",
    "keeps_runways": "keep_runways",
}
_MOST_AIRLINES, _NAMED_AIRLINES = 15, 3
_MOST_VIOLATIONS = 20
_FEW_DAYS = 10


class Report:
    def __init__(self, found: "Simulation") -> None:
        self._found, self._contrasts = found, found.contrasts
        self._outcomes = list(found.outcomes.values())

    def paper(self) -> Paper:
        found, network = self._found, self._found.scenario.network
        flow = wording.flow_of_flights(found.scenario.flights)
        flights = counted(len(found.scenario.flights), "flight")
        controls = " or ".join(f"“{name}” ({CONTROLS[name]})" for name in found.outcomes)
        question = "Which control serves" if self._contrasts else "How does the airport serve"
        return Paper(
            title=titled("Simulated operations", network),
            question=f"{question} {flights}{' best:' if self._contrasts else ' under'} {controls}?",
            cautions=found.cautions,
            answer="\n".join(self._answer()),
            figures=list(self._headlines()),
            charts=list(self._charts()),
            tables=list(self._tables()),
            sketches=[
                Sketch(
                    "The runways in use",
                    network,
                    f"With {wording.flow_in_words(flow)}. {wording.RUNWAYS_KEY}",
                    wording.runway_lines(network, flow),
                )
            ],
            assumptions=list(self._assumptions()),
            command=self._command(),
            attribution=network.attribution,
        )

    def _command(self) -> str:
        found, usual = self._found, asdict(Policy())
        changed = {
            _FLAGS[key]: value
            for outcome in self._outcomes
            for key, value in outcome.policy.settings().items()
            if value != usual[key]
        }
        tried = defaultdict[str, list[object]](list)
        for point in found.trade.points if found.trade else ():
            tried["meter_targets"].append(point.own.policy.target)
        for point in found.data_quality.points if found.data_quality else ():
            for key, value in point.own.policy.settings().items() - point.base.policy.settings().items():
                tried[f"{_FLAGS[key]}s"].append(value)
        return wording.command(
            "simulate SCENARIO.taxigui",
            control=",".join(found.outcomes),
            draws=found.draws,
            seed=found.seed,
            on_time=not found.chance.punctuality,
            no_stand_occupancy=not found.scenario.rules.stand_occupancy,
            **changed,
            **{flag: ",".join(map(str, values)) for flag, values in tried.items()},
        )

    def _answer(self) -> Iterator[str]:
        found = self._found
        days = counted(found.draws * len(found.simulated), "simulated day")
        if not found.is_safe:
            failed = sum(len(outcome.violations) for outcome in found.simulated.values())
            yield (
                f"NOT SAFE: {failed:,} of {days} failed the safety checker. That is a defect of the "
                "simulator, so do not rely on these figures."
            )
        if self._contrasts:
            yield self._in_short()
            yield from (contrast.sentence() for contrast in self._contrasts)
            yield from (self._money(each) for each in self._contrasts if each.base.policy.name == NONE)
        else:
            yield " ".join(_described(self._outcomes[0]))
        yield from _runways_moved(found.outcomes)
        yield found.calibration.line
        if found.trade:
            yield found.trade.sentence()
        if found.data_quality:
            yield " ".join(found.data_quality.sentences())
        if found.ceiling:
            yield _ceiling_in_words(found.ceiling, self._outcomes)
        yield from found.notices
        brackets = f"Brackets give {CONFIDENCE:.0%} confidence intervals. "
        passed = f"The safety checker passed {'all ' * (not days.startswith('1 '))}{days}."
        if ending := brackets * (bool(self._contrasts) and found.draws > 1) + passed * found.is_safe:
            yield ending.strip()

    def _in_short(self) -> str:
        """Say what each control does against the first, and whether the model can be trusted here."""
        first = NONE if NONE in self._found.outcomes else next(iter(self._found.outcomes))
        verdicts = [each.in_short() for each in self._contrasts if each.base.policy.name == first]
        doubt = ["The model has not been shown to match this airport."] * (
            not self._found.calibration.has_passed
        )
        if self._found.draws < _FEW_DAYS and any(each.verdict == NO_DIFFERENCE for each in self._contrasts):
            verdicts.append(f"More than {self._found.draws} random days may show a difference.")
        return " ".join([*verdicts, *doubt])

    def _money(self, contrast: Contrast) -> str:
        """Say what a control does to the cost of a day's time, in all and for the largest airlines."""
        airlines = [name for name in contrast.base.airlines if name]
        each = "; ".join(
            f"{name} {contrast.text('money_eur', name, 'euros')} for "
            f"{counted(contrast.base.flights(name), 'flight')}"
            for name in airlines[:_NAMED_AIRLINES]
        )
        return (
            f"Under “{contrast.own.policy.name}”, the cost of the time changes by "
            f"{contrast.text('money_eur', unit='euros')} a day, for "
            f"{wording.coverage(self._found.scenario.flights)}."
        ) + f" For the largest airlines: {each}." * (len(airlines) > 1)

    def _headlines(self) -> Iterator[tuple[str, str, str]]:
        if not self._found.is_safe:
            yield "Safety checker", "Failed", counted(len(self._found.violations), "violation") + " listed"
        for contrast in self._contrasts:
            fuel, later = contrast.text("fuel_kg", unit="kg"), contrast.text("takeoff_s")
            detail = f"fuel {fuel}; take-offs {later}"
            yield contrast.title, contrast.verdict.replace("draw", "day").capitalize(), detail
        if self._contrasts:
            calibration = self._found.calibration
            trust = "it matches the records" if calibration.has_passed else "any saving is the model's alone"
            yield "Calibration", calibration.status.capitalize(), trust
        else:
            mean = self._outcomes[0].mean
            for name, key, kind in (("Taxi-out", "out", "departures"), ("Taxi-in", "in", "arrivals")):
                if mean(kind):
                    excess = f"{minutes(mean(f'excess_{key}_s'))} min of it is excess"
                    yield name, f"{minutes(mean(f'taxi_{key}_s'))} min", excess
            yield "Busiest hour", f"{mean('busiest_hour'):,.0f}", "take-offs and landings"
            yield "Fuel", f"{mean('fuel_kg'):,.0f} kg", f"{mean('co2_kg'):,.0f} kg of CO2"

    def _charts(self) -> Iterator[Chart]:
        if self._found.draws > 1:
            yield from map(_differences, self._contrasts)
        if self._found.trade:
            yield self._found.trade.chart()
        for kind, key, title in (
            ("departure", "excess_s", "Excess taxi-out"),
            ("departure", "delay_s", "Take-off delay"),
            ("arrival", "delay_s", "In-block delay"),
        ):
            series = [
                Series(name, self._by_hour(name, kind, key), tone)
                for name, tone in zip(self._found.outcomes, _TONES, strict=False)
            ]
            if series[0].points:
                note = f"The mean of the {kind}s that are scheduled in each hour, over all simulated days."
                yield Chart(f"{title} through the day", "Hour", "Minutes", series, note=note)

    def _by_hour(self, control: str, kind: str, key: str) -> list[tuple[float, float]]:
        hours = self._found.outcomes[control].hours
        return [
            (hour + 0.5, sums[key] / sums["flights"] / 60)
            for (own, hour), sums in sorted(hours.items())
            if own == kind
        ]

    def _tables(self) -> Iterator[ReportTable]:
        found, outcomes = self._found, self._outcomes
        yield ReportTable(
            "What the checker found", ["Violation"], [[v] for v in found.violations[:_MOST_VIOLATIONS]]
        )
        titles = [(key, title) for key, title in TITLES.items() if outcomes[0].has(key)]
        columns = found.outcomes
        is_alone = len(columns) == 1 and found.draws > 1
        rows = [
            [title, *(_figure(key, each.mean(key)) for each in columns.values())]
            + [_range(outcomes[0], key)] * is_alone
            for key, title in titles
        ]
        headings = ["", *columns, *[f"{CONFIDENCE:.0%} interval"] * is_alone]
        note = (
            f"The mean of {counted(found.draws, 'simulated day')}. Times are means for a flight. Masses, "
            f"money and counts are totals for a day of {wording.coverage(found.scenario.flights)}. Excess is "
            "the time beyond taxiing with no other traffic."
        )
        yield ReportTable("Figures", headings, rows, range(1, len(headings)), note)
        compared = {contrast.title: contrast for contrast in self._contrasts}
        note = f"On the same days, with {CONFIDENCE:.0%} intervals." * (found.draws > 1)
        if found.ceiling:
            compared["ceiling against none"] = found.ceiling
            note += " The ceiling is a plan with perfect knowledge, which no airport could fly."
        if compared:
            rows = [[title, *(each.text(key) for each in compared.values())] for key, title in titles]
            yield ReportTable(
                "Differences", ["", *compared], rows, range(1, len(compared) + 1), note.strip(), leads=True
            )
        if found.trade:
            yield found.trade.table()
        if found.data_quality:
            yield found.data_quality.table()
        if len(outcomes[0].airlines) > 1:
            hours = wording.hours_of(found.scenario.flights)
            for contrast in self._contrasts:
                if contrast.base.policy.name == NONE or NONE not in found.outcomes:
                    for subject, keys in _BY_AIRLINE.items():
                        yield _by_airline(f"By airline, {contrast.title}: {subject}", contrast, keys, hours)
            if not self._contrasts:
                yield _by_airline("By airline", outcomes[0], _OWN_BY_AIRLINE, hours)

    def _assumptions(self) -> Iterator[str]:
        found, scenario = self._found, self._found.scenario
        if found.chance.punctuality:
            times = "Each flight is early or late by a random time"
        elif scenario.has_actual_times:
            times = "The schedule has recorded actual times, so each flight is ready at its own"
        else:
            times = "Each flight is ready exactly at the time that the schedule gives"
        yield (
            f"{times}. Pushback, engine start, each pilot's pace, reaction at the runway and exits are "
            f"random. The same seed, here {found.seed}, gives the same days again. The tower decides as "
            "things happen, and knows no random time before it comes."
        )
        yield (
            "Taxi-out is off-block to lift-off, and taxi-in is touchdown to in-block. Excess is the part "
            "beyond what the same pilot would take with no other traffic. Delay is the excess, and the hold "
            "at the stand or in the air. Take-off time and in-block time count from the schedule, so they "
            "also include a flight's own lateness and its whole taxi time. A flight is held longer than the "
            "rules allow if its wait at the stand or in the air passes the limit that a plan must keep, or a "
            "latest time of its own."
        )
        if assumed := sum(flight.id.startswith(PREFIX) for flight in scenario.flights):
            yield (
                f"{assumed:,} of the flights are assumed, for those that the records leave out. They name no "
                "airline, and count in every total."
            )
        yield from (outcome.policy.in_words() for outcome in self._outcomes)
        if found.ceiling:
            yield (
                "For the ceiling, the planner is told when each flight of the uncontrolled day was ready and "
                "which stand it had. Every pilot is typical, takes the best exit and keeps the plan to the "
                "second, with none of the slack that a tower leaves. "
                "It is the best plan that was found, and a better one may exist."
            )
        if self._contrasts:
            yield (
                "Every control has the same random days, pilots, separations and tower. Intervals are "
                f"Student's, at {CONFIDENCE:.0%}, on the differences between paired days. They cover the "
                "chance of the days, and not errors of the model."
            )
            yield (
                "A control loses if, with the interval clear of zero, it burns more fuel, misses more slots, "
                f"or makes flights later: by over {TOLERATED_S:g} s on average if it saves fuel, and by over "
                "1 s if not."
            )
        yield (
            f"The cost of the time is {Prices()}. Those are EUROCONTROL's Standard Inputs, in 2022 prices. "
            "Fuel is not priced on top of that."
        )
        yield wording.model_in_words(scenario.rules)
        yield from wording.procedures(scenario.network)
        if scenario.events:
            yield f"Events: {listed(scenario.events, '; ')}." + f" {wording.DETOURS}" * bool(
                scenario.conditions.closures
            )
        yield (
            f"{fuel_assumptions(scenario)} The take-off roll is left out here. Delay in the air is counted "
            "at idle, which understates it."
        )


def _runways_moved(outcomes: Mapping[str, Outcome]) -> Iterator[str]:
    """Say how many departures the optimiser moved, since an airport may not allow that."""
    if (plan := outcomes.get(PLAN)) is None or plan.policy.keeps_runways:
        return
    # A closure or a change of flow moves flights under every control.
    others = (each.mean("changed_runway") for each in outcomes.values() if each is not plan)
    if (moved := plan.mean("changed_runway") - min(others, default=0.0)) > 0:
        yield (
            f"“plan” sent {_figure('', moved)} of a day's {plan.mean('departures'):,.0f} departures to "
            "another runway, which may be much of any gain. For the figures without that, add --keep-runways."
        )


def _ceiling_in_words(ceiling: Contrast, outcomes: Sequence[Outcome]) -> str:
    days = ceiling.own.draws
    least_kg = min(fmean(outcome.values("fuel_kg")[:days]) for outcome in outcomes)
    doubt = " A control did better than this plan, so give the planner more rounds (--work-limit)."
    return (
        "A plan that knows the whole day and is flown to the second is a ceiling, and not a saving. It was "
        f"set against “none” on {counted(days, 'day')}. {ceiling.changes_in_words()}"
    ) + doubt * (ceiling.own.mean("fuel_kg") > 1.01 * least_kg)


def _described(outcome: Outcome) -> Iterator[str]:
    mean = outcome.mean
    if mean("departures"):
        yield (
            f"Departures taxi out in {minutes(mean('taxi_out_s'))} min on average, and take off "
            f"{minutes(mean('takeoff_delay_s'))} min later than with no other traffic."
        )
    if mean("arrivals"):
        yield (
            f"Arrivals take {minutes(mean('taxi_in_s'))} min to their stands, and lose "
            f"{minutes(mean('arrival_delay_s'))} min, of which {minutes(mean('air_delay_s'))} in the air."
        )
    yield f"The busiest hour has {counted(round(mean('busiest_hour')), 'movement')}."
    counts = [
        f"{round(mean(key), 1) or mean(key):,g} {noun}{'s' * (mean(key) != 1)}"
        for key, noun in zip(COUNTS, _COUNTED, strict=True)
        if mean(key)
    ]
    if counts:
        yield f"A simulated day has {', '.join(counts)}."


def _differences(contrast: Contrast) -> Chart:
    series = [Series("", [(0, -0.5), (0, len(_CHARTED) - 0.5)], "grey", "dashes")]
    for row, key in enumerate(_CHARTED):
        if interval := contrast.own.less(contrast.base, key):
            points = [(x, float(row)) for x in (interval.mean, interval.low, interval.high)]
            series.append(Series("", points, ("grey", "red", "green")[interval.sign], "ranges"))
    names = [_SHORT.get(key, TITLES[key]) for key in _CHARTED]
    note = f"The mean and its {CONFIDENCE:.0%} interval. Left of zero is shorter or sooner."
    return Chart(f"Where the time goes: {contrast.title}", "Seconds a flight", "", series, names, note)


def _by_airline(title: str, subject: Contrast | Outcome, keys: Sequence[str], hours: float) -> ReportTable:
    base = subject.base if isinstance(subject, Contrast) else subject

    def cell(key: str, name: str) -> str:
        if not base.has(key, name):
            return "–"
        return (
            subject.text(key, name) if isinstance(subject, Contrast) else _figure(key, base.mean(key, name))
        )

    rows = [
        [name or "No airline named", f"{base.flights(name):,}", *(cell(key, name) for key in keys)]
        for name in base.airlines[:_MOST_AIRLINES]
    ]
    headings = ["Airline", "Flights", *(_SHORT.get(key, TITLES[key]) for key in keys)]
    note = "Times are means for a flight." if keys[0].endswith("_s") else f"Totals for a day of {hours:g} h."
    note += " Below zero is a saving." * isinstance(subject, Contrast)
    note += f" These are the largest {_MOST_AIRLINES}; the JSON has all." * (
        len(base.airlines) > _MOST_AIRLINES
    )
    return ReportTable(title, headings, rows, range(1, len(headings)), note)


def _figure(key: str, value: float) -> str:
    if key.endswith("_s"):
        return duration(value)
    places = decimals(key, abs(value))
    return f"{round(value, places) + 0.0:,.{places}f}".replace("-", "−")


def _range(outcome: Outcome, key: str) -> str:
    interval = outcome.interval(key)
    if interval is None or interval.low == interval.high:
        return ""
    low = interval.low if key in _SHORT else max(0.0, interval.low)
    return f"{_figure(key, low)} to {_figure(key, interval.high)}"
