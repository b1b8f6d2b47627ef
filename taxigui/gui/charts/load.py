"""Queue lengths and throughput."""

from functools import lru_cache, partial

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, Qt

from taxigui.analysis.series import Throughput, throughput
from taxigui.gui.charts.chart import ChartWidget
from taxigui.gui.charts.plot import Mark, Plot
from taxigui.gui.map.legend import LegendEntry
from taxigui.gui.state.study import Series, ShownFigures
from taxigui.model.times import day_clock

_QUEUES = {
    "under_way": LegendEntry("bar", "border", "taxiing"),
    "for_takeoff": LegendEntry("line", "departure", "queue for take-off"),
    "held": LegendEntry("line", "holding", "held at stands"),
    "waiting": LegendEntry("line", "problem", "waiting on taxiways"),
}
_BINS_S = (300, 900, 1800, 3600, 6 * 3600, 86_400)
_LEAST_BIN_PX = 12


class QueueChart(ChartWidget):
    title = "Queues"
    about = "How many aircraft are taxiing, held and waiting"
    key = tuple(_QUEUES.values())

    def draw(self, plot: Plot, findings: ShownFigures) -> None:
        most = max(counts.max(initial=1) for _, counts in findings.queues.values())
        plot.value_axis(0, most * 1.05)
        plot.clip()
        edges = np.linspace(plot.start_s, plot.end_s, int(plot.area.width()) + 1)
        left, floor = plot.area.left() + 0.5, plot.y(0)
        for name, entry in _QUEUES.items():
            peaks, colour = _peaks(findings.queues[name], edges), getattr(plot.theme, entry.colour)
            starts = np.flatnonzero(np.diff(peaks, prepend=-1, append=-1))
            heights = [plot.y(count) for count in range(int(most) + 1)]
            runs = [
                (a, b, heights[int(peaks[a])])
                for a, b in zip(starts.tolist(), starts[1:].tolist(), strict=False)
            ]
            if entry.shape == "bar":
                plot.fill_bars((plot.bar(edges[a], edges[b], y, floor - y) for a, b, y in runs), colour)
                continue
            lines = [QLineF(left + a, y, left + b, y) for a, b, y in runs if y != floor]
            before = [floor, *(y for _, _, y in runs)]
            lines += [
                QLineF(left + a, last, left + a, y) for (a, _, y), last in zip(runs, before, strict=False)
            ]
            plot.stroke(colour, 1, cap=Qt.PenCapStyle.FlatCap).drawLines(lines)

    def reading(self, time_s: float, findings: ShownFigures) -> str:
        moment = np.array([time_s, time_s])
        counts = (f"{_peaks(findings.queues[n], moment)[0]:.0f} {entry.text}" for n, entry in _QUEUES.items())
        return "\n".join((day_clock(time_s), *counts))


class ThroughputChart(ChartWidget):
    title = "Throughput"
    about = "Take-offs and landings, as rates an hour"
    key = (LegendEntry("bar", "departure", "take-offs"), LegendEntry("hollow bar", "arrival", "landings"))

    def draw(self, plot: Plot, findings: ShownFigures) -> None:
        least_s = _LEAST_BIN_PX * (plot.end_s - plot.start_s) / plot.area.width()
        counts = _throughput(findings, next((s for s in _BINS_S if s >= least_s), _BINS_S[-1]))
        bins = list(zip(counts.starts_s, counts.takeoffs, counts.landings, strict=True))
        hourly = 3600 / counts.bin_s
        plot.value_axis(0, 1.05 * hourly * max((a + b for _, a, b in bins), default=1), " /h")
        plot.clip()
        for start, takeoffs, landings in bins:
            if plot.shows(start, end := start + counts.bin_s):
                floor, middle, top = (round(plot.y(hourly * n)) for n in (0, takeoffs, takeoffs + landings))
                bar = partial(plot.bar, start + 0.06 * counts.bin_s, end - 0.06 * counts.bin_s)
                plot.fill_bars([bar(middle, floor - middle)] * bool(takeoffs), plot.theme.departure)
                plot.fill_bars([bar(top, middle - top)] * bool(landings), plot.theme.arrival, hollow=True)
                words = f"{day_clock(start)} to {day_clock(end)}\nTake-offs: {takeoffs}\nLandings: {landings}"
                plot.marks.append(Mark(bar(plot.area.top(), plot.area.height()), "", partial(str, words)))


@lru_cache(maxsize=1)
def _throughput(findings: ShownFigures, bin_s: float) -> Throughput:
    return throughput(findings.outcome.scenario, findings.outcome.result.plan, bin_s)


def _peaks(series: Series, edges: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the greatest count between each two edges, so that no peak is lost between pixels."""
    times, counts = series
    padded, at = np.concatenate([[0], counts]), np.searchsorted(times, edges, side="right")
    return np.array(np.maximum(np.maximum.reduceat(padded, at)[:-1], padded[at[1:]]))
