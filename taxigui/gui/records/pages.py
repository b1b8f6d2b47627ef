"""The dialog's pages: tables with their findings, and charts."""

from collections.abc import Iterable, Sequence

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHeaderView, QScrollArea, QVBoxLayout, QWidget

from taxigui.gui.widgets.tables import TextTable
from taxigui.gui.widgets.text import for_window, plain_label
from taxigui.gui.widgets.theme import Theme
from taxigui.studies.calibration.showing import Chart
from taxigui.studies.stress.findings import Table

_ACROSS = 2


class TextPage(QScrollArea):
    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)

    def fill(self, parts: Iterable[Table | str]) -> None:
        column = QVBoxLayout(page := QWidget())
        for part in parts:
            if isinstance(part, str):
                column.addWidget(label := plain_label(for_window(part), wrap=True))
                label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            else:
                column.addWidget(table := TextTable())
                table.fill(*part, first_number=1)
                table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
                table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
                table.fit_height()
        column.addStretch()
        self.setWidget(page)


class ChartPage(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self.charts: Sequence[Chart] = ()
        theme.changed.connect(self._draw)
        self._draw()

    def fill(self, charts: Sequence[Chart]) -> None:
        self.charts = charts
        self._draw()

    def _draw(self) -> None:
        theme = self._theme
        self.clear()
        self.setBackground(theme.paper)
        colours = {"Recorded": theme.text, "Model": theme.crossing}
        key = " &nbsp; ".join(f"<span style='color: {c}'>● {name}</span>" for name, c in colours.items())
        self.addLabel(
            key if self.charts else "Validate a day to see its charts.",
            0,
            0,
            colspan=_ACROSS,
            color=theme.text,
        )
        for index, chart in enumerate(self.charts):
            plot = self.addPlot(1 + index // _ACROSS, index % _ACROSS, enableMenu=False)
            plot.setTitle(chart.title, color=theme.text, size="9pt")
            plot.setLabel("bottom", chart.across, color=theme.muted)
            plot.hideButtons()
            plot.setMouseEnabled(False, False)
            plot.showGrid(y=True, alpha=0.15)
            for side in ("left", "bottom"):
                plot.getAxis(side).setTextPen(theme.muted)
            plot.getAxis("left").setWidth(34)
            for points, colour in zip((chart.recorded, chart.model), colours.values(), strict=True):
                pen, (xs, ys) = pg.mkPen(colour, width=2), zip(*points, strict=True)
                plot.plot(xs, ys, pen=pen, antialias=True, symbolSize=4, symbolPen=None, symbolBrush=colour)
            plot.setYRange(0, max(y for _, y in (*chart.recorded, *chart.model)))
