"""A validation as tables of text and as charts, for the terminal, the report and the window."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from taxigui.exports.figures import round_step
from taxigui.model import ARRIVAL, DEPARTURE
from taxigui.studies.calibration.comparing import Errors
from taxigui.studies.calibration.fit import TAXI_NAMES
from taxigui.studies.calibration.validation import Validation
from taxigui.studies.stress.findings import Table

PREDICTORS = (
    "Times are minutes, and errors are mean absolute errors per flight. The plain predictors are the mean "
    "and a regression on route length and demand. Both learn from the other flights of the judged day itself."
)
_HEADINGS = ["Flights", "Recorded", "Model", "Off by", "S.d.", "Model's", "Error", "Mean's", "Regression's"]
_BINS = 30
_HOURLY = {
    "takeoffs": "Take-offs in each hour",
    "landings": "Landings in each hour",
    "queue": "Queue: departures between off-block and lift-off",
}


@dataclass(frozen=True)
class Chart:
    """Two lines of (x, y) points."""

    title: str
    across: str
    recorded: Sequence[tuple[float, float]]
    model: Sequence[tuple[float, float]]


def overall_table(found: Validation) -> Table:
    return ["", *_HEADINGS], [_row(TAXI_NAMES[kind].capitalize(), own) for kind, own in found.errors.items()]


def runway_table(found: Validation) -> Table:
    groups = ((kind, *group) for kind in TAXI_NAMES for group in found.by_runway(kind).items())
    return ["By runway", *_HEADINGS], [_row(f"{end}, {TAXI_NAMES[kind]}", own) for kind, end, own in groups]


def hour_table(found: Validation) -> Table:
    groups = ((kind, *group) for kind in TAXI_NAMES for group in found.by_hour(kind).items())
    rows = [_row(f"{hour:02}:00, {TAXI_NAMES[kind]}", own) for kind, hour, own in groups]
    return ["By hour", *_HEADINGS], rows


def findings(found: Validation) -> Iterator[str]:
    for kind, errors in found.errors.items():
        if errors.mean_error_s:
            ratio = errors.error_s / errors.mean_error_s
            yield f"The model's error in {TAXI_NAMES[kind]} is {ratio:.2f} times that of predicting the mean."
    for key, name in (
        ("takeoffs", "Take-offs in the busiest hour"),
        ("queue", "Longest queue, as an hour's mean"),
    ):
        recorded, model = np.max([getattr(hour, key) for hour in found.hours], axis=0)
        if recorded:
            yield f"{name}: {recorded:.3g} recorded, {model:.3g} in the model."
    for kind, moved_s, what in (
        (DEPARTURE, found.result.hold_s, "Departures leave their stands"),
        (ARRIVAL, found.result.shift_s, "Arrivals touch down"),
    ):
        if count := sum(flight.kind == kind for flight in found.scenario.flights):
            yield f"{what} {moved_s / count / 60:.1f} min later than recorded, on average."
    if routes := found.routes:
        exits = f" {routes.same_exit} of {routes.landings} landings take the recorded exit."
        near = f"{routes.share:.0%} of the routes' length lies within 30 m of the tracks."
        yield near + exits * bool(routes.landings)


def charts(found: Validation) -> Iterator[Chart]:
    for kind in found.errors:
        name, hours = TAXI_NAMES[kind], found.by_hour(kind).items()
        yield Chart(
            f"Mean {name}, min",
            "hour",
            [(hour, own.recorded_mean_s / 60) for hour, own in hours],
            [(hour, own.model_mean_s / 60) for hour, own in hours],
        )
        minutes = np.array([(p.recorded_s, p.model_s) for p in found.pairs if p.flight.kind == kind]).T / 60
        longest = float(np.percentile(minutes, 99.5))
        step = max(1.0, round_step(longest / _BINS))
        middles = np.arange(0, longest + step, step)  # since records often give whole minutes
        counts = (np.histogram(own, np.append(middles, middles[-1] + step) - step / 2)[0] for own in minutes)
        recorded, model = (list(zip(middles.tolist(), own.tolist(), strict=True)) for own in counts)
        yield Chart(f"Flights by {name}", "minutes", recorded, model)
    for key, title in _HOURLY.items():
        recorded, model = ([(hour.hour, getattr(hour, key)[side]) for hour in found.hours] for side in (0, 1))
        if any(count for _, count in recorded):
            yield Chart(title, "hour", recorded, model)


def _row(name: str, errors: Errors) -> list[str]:
    means = (errors.recorded_mean_s, errors.model_mean_s)
    spreads = (errors.recorded_sd_s, errors.model_sd_s)
    per_flight = (errors.error_s, errors.mean_error_s, errors.regression_error_s)
    return [
        name,
        f"{errors.flights:,}",
        *(f"{seconds / 60:.1f}" for seconds in means),
        f"{errors.bias:+.0%}",
        *(f"{seconds / 60:.1f}" for seconds in spreads),
        *(f"{seconds / 60:.2f}" for seconds in per_flight),
    ]
