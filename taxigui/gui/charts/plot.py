"""One drawing of a chart: its axes, and the marks that the pointer can find on it."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPolygonF, QTransform

from taxigui.exports.figures import round_step
from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.labels import LabelStyle
from taxigui.gui.widgets.theme import Theme, faded
from taxigui.model.times import day_clock

_TIME_STEPS_S = (5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200)
_TICK_PX, _VALUE_PX, _LEAST_NAMED_PX = 80, 26, 12


@dataclass(frozen=True)
class Mark:
    area: QRectF
    flight: str
    describe: Callable[[], str]


class Plot(Canvas):
    """A canvas whose x is seconds. Set `scale_y` before drawing by value."""

    def __init__(
        self, painter: QPainter, bounds: QRectF, area: QRectF, span: tuple[float, float], theme: Theme
    ) -> None:
        super().__init__(painter, QTransform(), bounds, theme, None)
        self.area, (self.start_s, self.end_s) = area, span
        self.marks: list[Mark] = []
        self.scale_y(0, 1)

    def scale_y(self, low: float, high: float) -> None:
        across, up = self.area.width() / (self.end_s - self.start_s), self.area.height() / (high - low)
        x, y = self.area.left() - across * self.start_s, self.area.bottom() + up * low
        self.to_screen = QTransform(across, 0, 0, -up, x, y)
        self._across, self._left = across, x

    def x(self, time_s: float) -> float:
        return self._left + self._across * time_s

    def y(self, value: float) -> float:
        return self.at((0, value)).y()

    def shows(self, start_s: float, end_s: float) -> bool:
        return start_s <= self.end_s and end_s >= self.start_s

    def bar(self, start_s: float, end_s: float, top: float, height: float) -> QRectF:
        """Return a bar's rectangle, on whole pixels so that it is sharp and quick to draw."""
        left = round(self.x(start_s))
        return QRectF(left, round(top), max(round(self.x(end_s)) - left, 1), max(round(height), 1))

    def clip(self) -> None:
        """Keep all further drawing inside the axes."""
        self.painter.setClipRect(self.area.adjusted(0, -4, 0, 1))

    def fill_bars(self, bars: Iterable[QRectF], colour: str, *, hollow: bool = False) -> None:
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        if hollow:
            self.fill(faded(colour, 0.16), colour).drawRects([bar.adjusted(0, 0, -1, -1) for bar in bars])
        else:
            self.fill(colour).drawRects(list(bars))
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def steps(self, times: Iterable[float], values: Iterable[float]) -> QPolygonF:
        """Return a line of steps, in which each value holds until the next time."""
        corners: list[QPointF] = []
        for time, value in zip(times, values, strict=True):
            corners += [QPointF(time, corners[-1].y() if corners else value), QPointF(time, value)]
        return self.to_screen.map(QPolygonF(corners))

    def name_bar(self, bar: QRectF, text: str, *, hollow: bool) -> None:
        seen = bar.intersected(self.area)
        if seen.width() > _LEAST_NAMED_PX:
            self.labels.stamp(
                text, LabelStyle(self.theme.text if hollow else self.theme.paper, pixels=9), seen
            )

    def point_out(self, bar: QRectF) -> None:
        self.stroke(self.theme.paper, 1).drawRect(bar.adjusted(0.5, 0.5, -0.5, -0.5))
        self.stroke(self.theme.selected, 2).drawRect(bar.adjusted(-1, -1, 1, 1))

    def name_row(self, text: str, y: float, *, bold: bool = False) -> None:
        style = LabelStyle(self.theme.text if bold else self.theme.muted, pixels=10, bold=bold)
        self.labels.put(text[:11], style, QPointF(self.area.left(), y), [(-1, 0)], gap=4)

    def rule(self, y: float) -> None:
        self._grid(QRectF(self.area.left(), round(y), self.area.width(), 1))

    def time_axis(self, *, is_clock: bool) -> None:
        least = _TICK_PX / self._across
        step = next((s for s in _TIME_STEPS_S if s >= least), 0) if is_clock else round_step(least)
        step = step or 86_400 * math.ceil(least / 86_400)
        for time in _multiples(step, self.start_s, self.end_s):
            x = round(self.x(time))
            self._grid(QRectF(x, self.area.top(), 1, self.area.height() + 3))
            text = day_clock(time, brief=step >= 60) if is_clock else f"{time:g} s"
            spot = QPointF(x, self.area.bottom())
            self.labels.put(text, LabelStyle(self.theme.muted, pixels=10), spot, [(0, 1)], gap=4)

    def value_axis(self, low: float, high: float, unit: str = "") -> None:
        """Draw a vertical axis of whole numbers."""
        self.scale_y(low, high)
        for value in _multiples(max(round_step((high - low) * _VALUE_PX / self.area.height()), 1), low, high):
            self.rule(self.y(value))
            self.name_row(f"{value:,.0f}{unit}", self.y(value))

    def _grid(self, line: QRectF) -> None:
        self.painter.fillRect(line, faded(self.theme.border, 0.6))


def _multiples(step: float, low: float, high: float) -> list[float]:
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
