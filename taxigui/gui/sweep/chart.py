"""One total of each of the sweep's plans, against one gap, with a line for each value of the other."""

import math
from collections.abc import Callable, Sequence

import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal

from taxigui.gui.state.inputs import Outcome
from taxigui.gui.widgets.fixed_plot import FixedPlot
from taxigui.gui.widgets.theme import Theme
from taxigui.model import Rules

_SYMBOLS = "ostdp"  # fewer than the colours, so that no two lines are alike
_LATE_ROW = 0.15  # how far above the highest point the late plans are marked, as a share of the range


def _taxi_s(outcome: Outcome, of_departures: bool) -> float:
    flights = outcome.scenario.flight
    kind = "departure" if of_departures else "arrival"
    return sum(t.taxi_s for name, t in outcome.timings.items() if flights[name].kind == kind)


MEASURES: dict[str, Callable[[Outcome], float]] = {
    "Mean taxi-out, min": lambda outcome: (outcome.headline.taxi_out_s or 0) / 60,
    "Mean taxi-in, min": lambda outcome: (outcome.headline.taxi_in_s or 0) / 60,
    "Delay per departure, min": lambda outcome: (outcome.headline.departure_delay_s or 0) / 60,
    "Taxi time, s": lambda outcome: outcome.result.taxi_s,
    "Departures' taxi time, s": lambda outcome: _taxi_s(outcome, True),
    "Arrivals' taxi time, s": lambda outcome: _taxi_s(outcome, False),
    "Hold at stands, s": lambda outcome: outcome.result.hold_s,
    "Departure delay, s": lambda outcome: outcome.result.takeoff_delay_s,
    "Cost": lambda outcome: outcome.result.cost,
}
GAPS = {"gap1_s": "Longest hold (gap1), s", "gap2_s": "Arrival shift (gap2), s"}


class SweepChart(FixedPlot):
    """A plan with late flights has no total here, since it would look better than it is."""

    chosen = Signal(object)

    def __init__(self, theme: Theme) -> None:
        super().__init__(theme)
        self.points = pg.ScatterPlotItem(hoverable=True, hoverSize=19, tip=_describe)
        self.points.setCursor(Qt.CursorShape.PointingHandCursor)
        self.points.sigClicked.connect(self._choose)

    def draw(self, cells: Sequence[Outcome], measure: str, along: str, in_use: Rules) -> None:
        theme, across = self._theme, next(gap for gap in GAPS if gap != along)
        self.clear()
        self._legend.clear()
        self._legend.setLabelTextColor(theme.text)
        self.setBackground(theme.paper)
        self.showGrid(x=bool(cells), y=bool(cells), alpha=0.15)
        for side, title in (("bottom", GAPS[along]), ("left", measure)):
            axis = self.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setStyle(showValues=bool(cells))
            axis.setPen(theme.muted)
            axis.setTextPen(theme.text)
            axis.setLabel(title, color=theme.text)
        totals = [MEASURES[measure](cell) for cell in cells if not cell.result.late] or [0]
        room = max(max(totals) - min(totals), 0.01 * max(totals), 10 if max(totals) > 60 else 0.2)
        limit = max(totals) + room * _LATE_ROW * 0.6
        self.getAxis("left").tickStrings = lambda ys, *_: [f"{y:,.8g}" if 0 <= y <= limit else "" for y in ys]
        colours = (theme.departure, theme.crossing, theme.arrival, theme.selected, theme.holding, theme.ghost)
        spots, heights = [], [max(totals) - room, max(totals)]
        values = sorted({_gap(cell, across) for cell in cells})
        for line, value in enumerate(values):
            colour, symbol = colours[line % len(colours)], _SYMBOLS[line % len(_SYMBOLS)]
            own = sorted((c for c in cells if _gap(c, across) == value), key=lambda c: _gap(c, along))
            xs = [_gap(cell, along) for cell in own]
            ys = [math.nan if cell.result.late else MEASURES[measure](cell) for cell in own]
            # Lines often coincide. Dashes, and ever smaller points, let those beneath show.
            size = 10 + min(5, 15 / len(values)) * (len(values) - 1 - line)
            pen = pg.mkPen(colour, width=2, dash=[8 / line, 3] if line else None)
            self.addItem(pg.PlotCurveItem(xs, ys, pen=pen, connect="finite", antialias=True))
            # A sample with no data would be drawn in the default colour.
            sample = pg.PlotDataItem([0], [0], pen=pen, symbol=symbol, symbolBrush=colour, symbolPen=None)
            self._legend.addItem(sample, f"{GAPS[across].partition(' (')[0]} {value:g} s")
            for cell, x, y in zip(own, xs, ys, strict=True):
                is_in_use = all(_gap(cell, gap) == getattr(in_use, gap) for gap in GAPS)
                heights.append(max(totals) + room * (_LATE_ROW + 0.06 * line) if cell.result.late else y)
                spots.append(
                    {
                        "pos": (x, heights[-1]),
                        "data": cell,
                        "symbol": "x" if cell.result.late else symbol,
                        "brush": pg.mkBrush(colour),
                        "pen": pg.mkPen(theme.paper),
                        "size": 12 if cell.result.late else size,
                    }
                )
                if is_in_use:
                    ring = pg.mkPen(theme.text, width=2)
                    self.addItem(pg.ScatterPlotItem([x], heights[-1:], size=30, pen=ring, brush=None))
        if any(cell.result.late for cell in cells):
            self.addItem(pg.InfiniteLine(limit, 0, pg.mkPen(theme.muted, style=Qt.PenStyle.DashLine)))
            cross = pg.ScatterPlotItem(symbol="x", size=12, brush=theme.muted, pen=None)
            self._legend.addItem(cross, "Flights are late")
        self.points.setData(spots)
        self.addItem(self.points)
        self.setYRange(min(heights), max(heights), padding=0.08)
        if xs := sorted({_gap(cell, along) for cell in cells}):
            self.setXRange(xs[0], xs[-1], padding=0.06)
            self.getAxis("bottom").setTicks([[(x, f"{x:g}") for x in xs]])

    def _choose(self, _item: object, spots: Sequence["pg.SpotItem"]) -> None:
        """Of points that coincide, the one with the smallest gaps."""
        cells = (spot.data() for spot in spots)
        self.chosen.emit(min(cells, key=lambda cell: sum(_gap(cell, gap) for gap in GAPS)))


def _gap(cell: Outcome, key: str) -> float:
    return float(getattr(cell.scenario.rules, key))


def _describe(x: float, y: float, data: Outcome) -> str:
    rules, result = data.scenario.rules, data.result
    late = f"{len(result.late)} late" + (", proved infeasible" if result.status == "infeasible" else "")
    total = f"{y:,.2f}".removesuffix(".00") + (", proved optimal" if result.status == "optimal" else "")
    return f"gap1 {rules.gap1_s:g} s, gap2 {rules.gap2_s:g} s: {late if result.late else total}"
