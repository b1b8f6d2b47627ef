"""Draws the charts that compare the model with the records."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from taxigui.exports.figures import round_step
from taxigui.exports.plots import Chart, Series
from taxigui.model import Point
from taxigui.motion.paths import Floats
from taxigui.studies.calibration.comparing import TAXI_NAMES, Errors

_BINS = 30
_LEAST_IN_HOUR = 5


def distribution(kind: str, recorded_s: Floats, draws_s: Floats) -> Chart:
    """Count the flights by their taxi time. The model's count is the mean of its draws."""
    minutes = recorded_s / 60, draws_s / 60
    longest = max(float(np.percentile(own, 99.5)) for own in minutes)
    step = max(1.0, round_step(longest / _BINS))
    middles = np.arange(0, longest + step, step)  # since records often give whole minutes
    edges = np.append(middles, middles[-1] + step) - step / 2
    counts = (np.histogram(own, edges)[0] * len(own) / own.size for own in minutes)
    recorded, model = (list(zip(middles.tolist(), own.tolist(), strict=True)) for own in counts)
    name = TAXI_NAMES[kind].capitalize()
    return _beside(f"{name} times", f"{name}, min", "Flights", recorded, model)


def mean_by_hour(kind: str, hours: Mapping[int, Errors]) -> Chart:
    """Chart the mean taxi time by hour. Hours with very few flights are left out, unless all are such."""
    busy = {hour: own for hour, own in hours.items() if own.flights >= _LEAST_IN_HOUR} or hours
    name = TAXI_NAMES[kind]
    return _beside(
        f"{name.capitalize()} by hour",
        "Hour of the day",
        f"Mean {name}, min",
        [(hour, own.recorded_mean_s / 60) for hour, own in busy.items()],
        [(hour, own.model_mean_s / 60) for hour, own in busy.items()],
    )


def takeoff_rate(recorded: Mapping[int, float], model: Mapping[int, float]) -> Iterator[Chart]:
    if recorded and model:
        yield _beside(
            "Take-off rate",
            "Aircraft taxiing out",
            "Take-offs an hour, in the next 15 min",
            list(recorded.items()),
            list(model.items()),
            "The curve flattens at the runways' rate. Assumed flights are not counted.",
        )


def _beside(
    title: str, across: str, up: str, recorded: Sequence[Point], model: Sequence[Point], note: str = ""
) -> Chart:
    return Chart(
        title, across, up, [Series("Recorded", recorded, "blue"), Series("Model", model, "orange")], note=note
    )
