"""A study's chart: what it shows, and where that falls in an SVG picture."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from taxigui.exports.figures import round_step
from taxigui.model import Point


@dataclass(frozen=True)
class Series:
    """A `curve` is a line without its dots, and an `area` is filled down to zero.

    In `ranges`, each three points are a mean, a low and a high. `labels` are written beside the points.
    """

    name: str
    points: Sequence[Point]
    tone: str
    shape: Literal["line", "curve", "area", "dots", "dashes", "bars", "ranges"] = "line"
    labels: Sequence[str] = ()


@dataclass(frozen=True)
class Chart:
    """With `rows`, y counts those from 0 at the top."""

    title: str
    across: str
    up: str
    series: Sequence[Series]
    rows: Sequence[str] = ()
    note: str = ""


class SvgPlot:
    width, right, top = 1000, 976, 12

    def __init__(self, chart: Chart) -> None:
        self.chart, points = chart, [point for series in chart.series for point in series.points]
        self.left = min(330, 24 + 7 * max(map(len, chart.rows))) if chart.rows else 64
        self.bottom = self.top + (30 * len(chart.rows) if chart.rows else 340)
        self.height = self.bottom + 48
        self.x_ticks = _ticks([*(x for x, _ in points), *([0] if chart.rows else [])], 8)
        self.y_ticks = _ticks([0, *(1.03 * y for _, y in points)], 6)

    def x(self, value: float) -> float:
        low, high = self.x_ticks[0], self.x_ticks[-1]
        return round(self.left + (self.right - self.left) * (value - low) / (high - low), 1)

    def y(self, value: float) -> float:
        low, high = (
            (len(self.chart.rows) - 0.5, -0.5) if self.chart.rows else (self.y_ticks[0], self.y_ticks[-1])
        )
        return round(self.bottom - (self.bottom - self.top) * (value - low) / (high - low), 1)

    def line(self, points: Iterable[Point]) -> str:
        return "M" + " ".join(f"{self.x(x):g},{self.y(y):g}" for x, y in points)

    @staticmethod
    def label(value: float) -> str:
        return f"{value:,.10g}".replace("-", "−")


def _ticks(values: Sequence[float], about: int) -> list[float]:
    low, high = min(values, default=0), max(values, default=0)
    if high - low < 1e-9:
        low, high = low - 1 * (low != 0), high + 1
    step = round_step((high - low) / about)
    return [n * step + 0.0 for n in range(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1)]
