"""Planned cost against knock-on delay, with a point for each buffer."""

from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal

from taxigui.gui.stress.tasks import Point
from taxigui.gui.widgets.fixed_plot import FixedPlot
from taxigui.gui.widgets.theme import Theme, faded


class TradeChart(FixedPlot):
    chosen = Signal(object)

    def __init__(self, theme: Theme) -> None:
        super().__init__(theme)
        self.spots = pg.ScatterPlotItem(hoverable=True, hoverSize=20, tip=_describe)
        self.spots.sigClicked.connect(lambda _, spots: self.chosen.emit(_smallest(spots)))
        self.spots.setCursor(Qt.CursorShape.PointingHandCursor)
        self.spots.setZValue(1)

    def draw(self, points: Sequence[Point], in_use_s: float) -> None:
        theme = self._theme
        self.clear()
        self.setBackground(theme.paper)
        self.showGrid(x=bool(points), y=bool(points), alpha=0.15)
        for side, title in {"left": "Knock-on delay per flight, s", "bottom": "Planned cost"}.items():
            axis = self.getAxis(side)
            axis.setLabel(title, color=theme.text)
            axis.setStyle(showValues=bool(points), maxTickLevel=1)
            axis.setTextPen(theme.text)
            axis.enableAutoSIPrefix(False)
            axis.tickStrings = lambda values, *_: [f"{value:,.10g}" for value in values]
        xs, ys = [p.replays.cost.planned for p in points], [p.replays.knock_on_s.mean for p in points]
        line, range_pen = pg.mkPen(theme.accent, width=2), pg.mkPen(faded(theme.accent, 0.3), width=5)
        self.addItem(pg.PlotCurveItem(xs, ys, pen=line, antialias=True))
        self.spots.clear()
        for index, (point, x, y) in enumerate(zip(points, xs, ys, strict=True)):
            spread, late = point.replays.knock_on_s, len(point.outcome.result.late)
            colour, is_in_use = theme.problem if late else theme.accent, point.buffer_s == in_use_s
            self.addItem(pg.PlotCurveItem([x, x], [spread.p5, spread.p95], pen=range_pen))
            outline = pg.mkPen(theme.text if is_in_use else theme.paper, width=2)
            self.spots.addPoints(
                [x], [y], data=[point], brush=colour, pen=outline, size=18 if is_in_use else 14
            )
            label = pg.TextItem(
                f"{point.buffer_s:g} s" + (f", {late} late" if late else ""),
                colour,
                anchor=(-0.05, -0.2 if index % 2 else 1.2),
            )
            label.setPos(x, y)
            self.addItem(label)
        self.addItem(self.spots)
        if points:
            room = max(max(xs) - min(xs), 10)
            self.setXRange(min(xs) - 0.05 * room, max(xs) + 0.15 * room, padding=0)
            self.setYRange(0, 1.1 * max(1, *ys, *(p.replays.knock_on_s.p95 for p in points)), padding=0.02)


def _smallest(spots: Sequence["pg.SpotItem"]) -> Point:
    points: list[Point] = [spot.data() for spot in spots]
    return min(points, key=lambda point: point.buffer_s)


def _describe(x: float, y: float, data: Point) -> str:
    replays = data.replays
    return (
        f"Buffer {data.buffer_s:g} s\nCost {x:,.0f} as planned, {replays.cost.mean:,.0f} as replayed\n"
        f"Delay {replays.delay_s.mean:,.0f} s per flight, of which {y:,.0f} s is knock-on"
    )
