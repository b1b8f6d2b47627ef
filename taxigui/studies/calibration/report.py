"""A validation in one HTML file, with no scripts and nothing to fetch."""

import math

from taxigui.exports.figures import round_step
from taxigui.exports.report import write_page
from taxigui.files import PathLike
from taxigui.studies.calibration import showing
from taxigui.studies.calibration.saving import Saving
from taxigui.studies.calibration.validation import Validation

REPORT_VERSION = 1


class _Plot:
    """A chart in an SVG picture's own pixels."""

    width, height, left, right, top, bottom = 500, 220, 36, 484, 10, 180

    def __init__(self, chart: showing.Chart) -> None:
        self.chart = chart
        xs, ys = zip(*chart.recorded, *chart.model, strict=True)
        self.across, self.up = _ticks(min(xs), max(xs), 10), _ticks(0, max(ys), 5)

    def x(self, value: float) -> float:
        share = (value - self.across[0]) / (self.across[-1] - self.across[0])
        return round(self.left + (self.right - self.left) * share, 1)

    def y(self, value: float) -> float:
        return round(self.bottom - (self.bottom - self.top) * value / self.up[-1], 1)


def _ticks(low: float, high: float, most: int) -> range:
    step = round(round_step(max(1, (high - low) / most)))
    first = math.floor(low / step)
    return range(first * step, (max(first + 1, math.ceil(high / step)) + 1) * step, step)


def write_validation(found: Validation, saved: Saving | None, path: PathLike) -> None:
    facts = {
        "found": found,
        "network": found.scenario.network,
        "saved": saved,
        "showing": showing,
        "plots": list(map(_Plot, showing.charts(found))),
        "report_version": REPORT_VERSION,
    }
    write_page("validation.html.jinja", facts, path)
