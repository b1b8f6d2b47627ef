"""A bar for each flight: held, taxiing and waiting."""

from functools import lru_cache, partial

from PySide6.QtCore import QRectF

from taxigui.analysis.timings import hold_name
from taxigui.gui.charts.plot import Mark, Plot
from taxigui.gui.charts.rows import NAMED_ROW_PX, RowChart
from taxigui.gui.map.legend import LegendEntry
from taxigui.gui.state.study import ShownFigures
from taxigui.model.times import day_clock, duration

_NAMED_SPAN_S = 3 * 3600  # over a longer span no name fits, so all rows are squeezed in
_APART_S = 15


class GanttChart(RowChart):
    """Flights that do not overlap share a row, so that a whole day fits."""

    title = "Flights"
    about = "Each flight's hold at the stand, taxiing and waits"
    key = (
        LegendEntry("bar", "departure", "departure"),
        LegendEntry("hollow bar", "arrival", "arrival"),
        LegendEntry("bar", "tow", "tow"),
        LegendEntry("thin bar", "holding", "held or shifted"),
        LegendEntry("bar", "problem", "waiting"),
    )

    def draw(self, plot: Plot, findings: ShownFigures) -> None:
        theme, scenario, timings = plot.theme, findings.outcome.scenario, findings.outcome.timings
        rows = {name: row for name, (row, start, end) in _rows(findings).items() if plot.shows(start, end)}
        is_named = plot.end_s - plot.start_s <= _NAMED_SPAN_S
        first, count, height = self.fit(plot, rows, NAMED_ROW_PX if is_named else 2)
        plot.clip()
        taxiing: dict[str, list[tuple[QRectF, str]]] = {}
        held, waiting = [], []
        for name, row in rows.items():
            if not first <= row < first + count:
                continue
            flight, timing, top = scenario.flight[name], timings[name], plot.area.top()
            top, tall = top + (row - first) * height, height - min(2, height / 4)
            bar = whole = plot.bar(timing.start_s, timing.end_s, top, tall)
            taxiing.setdefault(flight.kind, []).append((bar, name))
            if abs(timing.start_s - (ready_s := findings.outcome.ready_s(name))) >= 1:
                # An early arrival's line lies along the foot of its bar.
                drop = tall / 3 if timing.start_s > ready_s else tall * 0.8
                start, end = sorted((ready_s, timing.start_s))
                held.append(plot.bar(start, end, top + drop, tall / 3))
                whole = bar.united(held[-1])
            waiting += [plot.bar(slow.start_s, slow.end_s, top, tall) for slow in findings.slowdowns[name]]
            plot.marks.append(Mark(whole, name, partial(_describe, findings, name)))
        for kind, group in taxiing.items():
            plot.fill_bars((bar for bar, _ in group), theme.of_flight(kind), hollow=kind == "arrival")
        plot.fill_bars(held, theme.holding)
        plot.fill_bars(waiting, theme.problem)
        for kind, group in taxiing.items():
            for bar, name in group:
                if height >= NAMED_ROW_PX:
                    plot.name_bar(bar, name, hollow=kind == "arrival")
                if name == self.workspace.selection.flight:
                    plot.point_out(bar)


@lru_cache(maxsize=1)
def _rows(findings: ShownFigures) -> dict[str, tuple[int, float, float]]:
    """Return each flight's row, which is the first that is free, and the span that it takes."""
    ready_s, timings = findings.outcome.ready_s, findings.outcome.timings
    free_from: list[float] = []
    placed = {}
    for start, end, name in sorted(
        (min(timing.start_s, ready_s(name)), timing.end_s, name) for name, timing in timings.items()
    ):
        row = next((row for row, time in enumerate(free_from) if time <= start), len(free_from))
        free_from[row : row + 1] = [end + _APART_S]
        placed[name] = row, start, end
    return placed


def _describe(findings: ShownFigures, name: str) -> str:
    flight, timing = findings.outcome.scenario.flight[name], findings.outcome.timings[name]
    held_s = timing.start_s - findings.outcome.ready_s(name)
    waited = sum(slow.lost_s for slow in findings.slowdowns[name])
    return (
        f"{name}, {day_clock(timing.start_s)} to {day_clock(timing.end_s)}\n"
        f"{hold_name(flight, held_s)} {duration(abs(held_s))}, "
        f"taxis {duration(timing.taxi_s)}, of which waiting {duration(waited)}"
    )
