"""A chart of more rows than may fit."""

import math

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QScrollBar

from taxigui.gui.charts.chart import ChartWidget
from taxigui.gui.charts.plot import Plot
from taxigui.gui.charts.span import Span
from taxigui.gui.state.study import Study
from taxigui.gui.state.workspace import Workspace

NAMED_ROW_PX, _TALLEST_PX = 13, 24


class RowChart(ChartWidget):
    def __init__(self, workspace: Workspace, study: Study, span: Span) -> None:
        super().__init__(workspace, study, span)
        self.scroll_bar = QScrollBar(Qt.Orientation.Vertical, self)
        self.scroll_bar.hide()
        self.scroll_bar.valueChanged.connect(self.redraw)
        self._scrolled_to = ""

    def resizeEvent(self, event: QResizeEvent) -> None:
        width = self.scroll_bar.sizeHint().width()
        self.scroll_bar.setGeometry(self.width() - width, 0, width, self.height())
        super().resizeEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.scroll_bar.setValue(self.scroll_bar.value() + (1 if event.key() == Qt.Key.Key_Down else -1))
        else:
            super().keyPressEvent(event)

    def fit(self, plot: Plot, rows: dict[str, int], least_px: float) -> tuple[int, int, float]:
        """Return the first row in sight, how many rows are, and their height. `rows` has each flight's.

        A new selection is scrolled to.
        """
        needed, selected = max(rows.values(), default=0) + 1, self.workspace.selection.flight
        count = min(needed, math.floor(plot.area.height() / least_px))
        with QSignalBlocker(bar := self.scroll_bar):
            bar.setRange(0, needed - count)
            bar.setPageStep(count)
            if selected != self._scrolled_to and selected in rows:
                self._scrolled_to = selected
                bar.setValue(min(max(bar.value(), rows[selected] - count + 1), rows[selected]))
        bar.setVisible(needed > count)
        return bar.value(), count, min(plot.area.height() / count, _TALLEST_PX)
