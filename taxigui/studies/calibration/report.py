"""Writes a validation's report: the verdict, the fitted values, the charts, and then the detail."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from taxigui.exports.papers import Paper, ReportTable, titled
from taxigui.exports.plots import Chart
from taxigui.messages import counted, listed
from taxigui.model import ARRIVAL, DEPARTURE
from taxigui.model.times import minutes
from taxigui.studies.calibration import charts
from taxigui.studies.calibration.comparing import TAXI_NAMES, Errors, TaxiTimeSpread
from taxigui.studies.calibration.parameters import PARAMETERS
from taxigui.studies.calibration.simulation import Setup
from taxigui.studies.calibration.tolerances import Check
from taxigui.studies.shared import wording

if TYPE_CHECKING:
    from taxigui.studies.calibration.validation import Validation

_PREDICTORS = (
    "The mean absolute error for a flight, in minutes. The simulator's forecast is its median. "
    "The average, and a regression on route length and demand, learn from the other flights judged. "
    "The plain queue has no map: departures reach one runway a random time after off-block."
)
_LONG_WAIT_S = 600
_HEADINGS = (
    "Flights",
    "Mean, recorded",
    "Mean, simulated",
    "Off by",
    "Spread, recorded",
    "Spread, simulated",
)


def validation_paper(found: "Validation") -> Paper:
    network, saved = found.setup.network, found.saved
    days = listed(map(str, found.days)) or "the records"
    fitted = listed(dict.fromkeys(span.day for span in network.fitted)) or "no known day"
    return Paper(
        title=titled("Validation", network),
        question=f"Does the simulated airport match {days}?",
        answer=found.standing.line + (f"\n{saved.verdict}" if saved else ""),
        cautions=[*found.warnings, *long_wait_caution(found.setup)],
        figures=[headline(kind, own) for kind, own in found.errors.items()],
        charts=list(_charts(found)),
        tables=list(_tables(found)),
        assumptions=[
            f"Fitted on {fitted}. Judged by {counted(found.draws, 'simulation')} of each day. The safety "
            "checker was given the first.",
            "Taxi-out runs from the recorded off-block, so any hold that the model adds counts as error.",
            flow_line(found.setup),
            *_findings(found),
            *found.notices,
        ],
        command=wording.command("validate FITTED.taxigui RECORDS", draws=found.draws, saving=bool(saved)),
        attribution=network.attribution,
        is_validation=True,
    )


def headline(kind: str, own: TaxiTimeSpread) -> tuple[str, str, str]:
    detail = f"recorded: {minutes(own.recorded_mean_s)} min, {counted(own.flights, 'flight')}"
    return f"Mean {TAXI_NAMES[kind]}", f"{minutes(own.model_mean_s)} min", detail


def long_wait_caution(setup: Setup) -> Iterator[str]:
    if (wait_s := setup.rules.operations.off_block_wait_s) > _LONG_WAIT_S:
        yield (
            f"Departures wait {minutes(wait_s)} min at the stand after off-block, on average. So long a wait "
            "may stand in for a queue that the model lacks. Check the runways in use and the omitted traffic."
        )


def flow_line(setup: Setup) -> str:
    depart, arrive = (listed(ends) or "any runway" for ends in (setup.depart, setup.arrive))
    return f"Flights that name no runway take off from {depart}, and land on {arrive}."


def check_table(checks: Iterable[Check]) -> ReportTable:
    rows = [[c.name.capitalize(), c.found, c.allowed, "passed" if c.has_passed else "FAILED"] for c in checks]
    return ReportTable("Tolerances", ["", "Found", "Allowed", "Result"], rows, leads=True)


def times_table(title: str, groups: Iterable[tuple[str, TaxiTimeSpread]]) -> ReportTable:
    rows = [
        [
            *(name, f"{own.flights:,}", minutes(own.recorded_mean_s), minutes(own.model_mean_s)),
            *(f"{own.bias:+.0%}", minutes(own.recorded_sd_s), minutes(own.model_sd_s)),
        ]
        for name, own in groups
    ]
    return ReportTable(
        title, ["", *_HEADINGS], rows, range(1, 7), "In minutes. Spread is the standard deviation."
    )


def _charts(found: "Validation") -> Iterator[Chart]:
    for kind in found.errors:
        pairs = [pair for pair in found.pairs if pair.flight.kind == kind]
        yield charts.distribution(
            kind, np.array([p.recorded_s for p in pairs]), np.array([p.draws_s for p in pairs])
        )
        yield charts.mean_by_hour(kind, found.by_hour_of_day(kind))
        if kind == DEPARTURE:
            yield from charts.takeoff_rate(*found.throughput)


def _tables(found: "Validation") -> Iterator[ReportTable]:
    yield check_table(found.checks)
    values = [[p.heading, f"{p.of(found.setup.rules):g}"] for p in PARAMETERS]
    title = "Fitted values" if found.setup.network.fitted else "Values used"
    yield ReportTable(title, ["", "Value"], values, (1,), leads=True)
    if found.saved:
        yield found.saved.table()
    overall = [(TAXI_NAMES[kind].capitalize(), own) for kind, own in found.errors.items()]
    yield times_table("Taxi times", overall)
    headings = ["", "Simulator", "The average", "A regression", "Plain queue"]
    yield ReportTable(
        "Error of each forecast", headings, [_errors(*each) for each in overall], range(1, 5), _PREDICTORS
    )
    kinds = TAXI_NAMES.items()
    by_runway = (
        (f"{end}, {name}", own) for kind, name in kinds for end, own in found.by_runway(kind).items()
    )
    yield times_table("By runway", by_runway)
    if routes := found.routes:
        rows = [
            [flight, f"{share:.0%}"] for flight, share in sorted(routes.flights.items(), key=lambda f: f[1])
        ]
        yield ReportTable("Routes", ["Flight", "Within 30 m of its track"], rows, (1,))


def _errors(name: str, own: Errors) -> list[str]:
    errors_s = (own.error_s, own.mean_error_s, own.regression_error_s, own.queue_error_s)
    return [name, *("" if seconds is None else f"{seconds / 60:.2f}" for seconds in errors_s)]


def _findings(found: "Validation") -> Iterator[str]:
    for key, name in (
        ("takeoffs", "Take-offs in the busiest hour"),
        ("queue", "Most aircraft taxiing out, as an hour's mean"),
    ):
        recorded, model = np.max([getattr(hour, key) for hour in found.hours], axis=0)
        if recorded:
            yield f"{name}: {recorded:.3g} recorded, {model:.3g} in the model."
    for kind, moved_s, what in (
        (DEPARTURE, found.hold_s, "Departures begin to push back"),
        (ARRIVAL, found.shift_s, "Arrivals touch down"),
    ):
        if count := sum(flight.kind == kind for flight in found.recorded.flights):
            yield f"{what} {minutes(moved_s / count)} min after their recorded times, on average."
    if routes := found.routes:
        exits = f" {routes.same_exit} of {routes.landings} landings take the recorded exit."
        yield f"{routes.share:.0%} of the routes' length lies within 30 m of the tracks." + exits * bool(
            routes.landings
        )
