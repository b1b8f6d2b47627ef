"""A plot that cannot be panned or zoomed, with its legend below."""

import pyqtgraph as pg

from taxigui.gui.widgets.theme import Theme


class FixedPlot(pg.PlotWidget):  # type: ignore[misc]
    def __init__(self, theme: Theme) -> None:
        super().__init__(enableMenu=False)
        self._theme = theme
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self._legend = pg.LegendItem(colCount=4)
        self._legend.setEnabled(False)  # a click would hide its sample
        self.getPlotItem().layout.addItem(self._legend, 4, 1)
