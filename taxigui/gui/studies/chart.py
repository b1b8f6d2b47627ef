"""A study's chart, drawn from the same data as the report's."""

import html
from functools import partial

import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor

from taxigui.exports.plots import Chart, Series, SvgPlot
from taxigui.gui.widgets.fixed_plot import FixedPlot

_COLOURS = {
    "blue": "accent",
    "green": "good",
    "orange": "crossing",
    "red": "problem",
    "purple": "selected",
    "grey": "muted",
}


class StudyChart(FixedPlot):
    picked = Signal(object, int, int)  # the chart, and the places of a series in it and of a point in that

    def draw(self, chart: Chart | None) -> None:
        theme = self._theme
        self.clear()
        self._legend.clear()
        self._legend.setLabelTextColor(theme.text)
        self.setBackground(theme.paper)
        for side in ("bottom", "left"):
            self.showAxis(side, chart is not None)
        if chart is None:
            return
        self.showGrid(x=True, y=not chart.rows, alpha=0.15)
        for side, title in (("bottom", chart.across), ("left", chart.up)):
            axis = self.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.tickStrings = lambda values, *_: [SvgPlot.label(round(value, 6)) for value in values]
            axis.setPen(theme.border)
            axis.setTextPen(theme.muted)
            axis.setLabel(html.escape(title), color=theme.muted)
        self.getAxis("left").setTicks([list(enumerate(chart.rows))] if chart.rows else None)
        self.invertY(bool(chart.rows))
        for number, series in ((n, series) for n, series in enumerate(chart.series) if series.points):
            item = self._add(series, QColor(getattr(theme, _COLOURS[series.tone])))
            if isinstance(item, pg.PlotDataItem):
                item.sigPointsClicked.connect(partial(self._pick, chart, number))
            for text, point in zip(series.labels, series.points, strict=False):
                self.addItem(label := pg.TextItem(text, theme.muted), ignoreBounds=True)
                label.setPos(*point)
            if series.name:
                self._legend.addItem(item, html.escape(series.name))
        self.enableAutoRange()
        top = max((y for series in chart.series for _, y in series.points), default=1)
        self.setYRange(*((-0.5, len(chart.rows) - 0.5) if chart.rows else (0, 1.05 * top or 1)))

    def _pick(
        self, chart: Chart, number: int, _item: object, spots: "list[pg.SpotItem]", _event: object
    ) -> None:
        self.picked.emit(chart, number, min(spot.index() for spot in spots))

    def _add(self, series: Series, colour: QColor) -> object:
        xs, ys = zip(*series.points, strict=True)
        pen, dots = pg.mkPen(colour, width=2), {"symbolBrush": colour, "symbolPen": None, "symbolSize": 9}
        if series.shape == "bars":
            self.addItem(bars := pg.BarGraphItem(x0=0, y=ys, width=xs, height=0.6, brush=colour, pen=colour))
            return bars
        if series.shape == "dashes":
            return self.plot(xs, ys, pen=pg.mkPen(colour, style=Qt.PenStyle.DashLine))
        if series.shape == "curve":
            return self.plot(xs, ys, pen=pen, antialias=True)
        if series.shape == "ranges":
            for first in range(1, len(xs), 3):
                self.plot(xs[first : first + 2], ys[first : first + 2], pen=pen)
            return self.plot(xs[::3], ys[::3], pen=None, **dots)
        return self.plot(xs, ys, pen=None if series.shape == "dots" else pen, antialias=True, **dots)
