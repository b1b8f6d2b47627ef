"""A timeline for each stand."""

import math
from collections import defaultdict
from dataclasses import replace
from functools import lru_cache, partial

from PySide6.QtCore import QRectF

from taxigui.analysis.overnight import overnight_stays
from taxigui.checker.stand_use import StandUse, stand_uses
from taxigui.gui.charts.plot import Mark, Plot
from taxigui.gui.charts.rows import RowChart
from taxigui.gui.map.legend import LegendEntry
from taxigui.gui.state.study import ShownFigures
from taxigui.gui.widgets.text import natural_order
from taxigui.model.times import DAY_S, day_clock, duration

_TURNAROUND = "stand"
_ROW_PX = 16  # room for each stand's name


class StandChart(RowChart):
    title = "Stands"
    about = "Who is at each stand, from in-block to pushback"
    key = (
        LegendEntry("bar", _TURNAROUND, "turnaround"),
        LegendEntry("bar", "departure", "departure only"),
        LegendEntry("hollow bar", "arrival", "arrival only"),
        LegendEntry("thin bar", "holding", "held"),
    )

    def lack(self) -> str:
        outcome = self.workspace.shown
        is_on = outcome and outcome.scenario.rules.stand_occupancy
        return "" if is_on else "Stands count as always free. Turn on One aircraft a stand in the Rules tab."

    def draw(self, plot: Plot, findings: ShownFigures) -> None:
        scenario, stands, theme = findings.outcome.scenario, _by_stand(findings), plot.theme
        rows = {name: row for row, uses in enumerate(stands) for use in uses for name in use.flights}
        first, count, height = self.fit(plot, rows, _ROW_PX)
        bars: dict[str, list[tuple[QRectF, StandUse]]] = defaultdict(list)
        held = []
        for row, uses in enumerate(stands[first : first + count]):
            top = plot.area.top() + row * height
            plot.name_row(uses[0].stand, top + height / 2)
            plot.rule(top + height - 1)
            for use in (use for use in uses if plot.shows(use.start_s, use.end_s)):
                bar = plot.bar(*_drawn_span(use), top, height - 2)
                last = scenario.flight[use.flights[-1]]
                bars[_TURNAROUND if len(use.flights) > 1 else last.kind].append((bar, use))
                if not last.is_arrival and last.stand == use.stand and use.end_s - last.time >= 1:
                    held.append(plot.bar(max(last.time, use.start_s), use.end_s, top, height - 2))
                # Each flight of a turnaround is selected by its own half.
                for part, name in enumerate(use.flights):
                    width = bar.width() / len(use.flights)
                    half = QRectF(bar.left() + part * width, bar.top(), width, bar.height())
                    plot.marks.append(Mark(half, name, partial(_describe, use, last.tail)))
        plot.clip()
        for colour, group in bars.items():
            plot.fill_bars((bar for bar, _ in group), getattr(theme, colour), hollow=colour == "arrival")
        plot.fill_bars(held, theme.holding)
        for colour, group in bars.items():
            for bar, use in group:
                plot.name_bar(bar, " / ".join(use.flights), hollow=colour == "arrival")
                if self.workspace.selection.flight in use.flights:
                    plot.point_out(bar)


@lru_cache(maxsize=1)
def _by_stand(findings: ShownFigures) -> list[list[StandUse]]:
    scenario, stands = findings.outcome.scenario, defaultdict(list)
    plan = findings.outcome.result.plan
    nights = {(night.flight, night.stand): night for night in overnight_stays(scenario, plan)}
    for use in stand_uses(scenario, plan) if scenario.rules.stand_occupancy else ():
        if night := nights.get((use.flights[0], use.stand)):
            use = replace(use, start_s=night.start_s, end_s=night.end_s)
        stands[use.stand].append(use)
    return [stands[name] for name in sorted(stands, key=natural_order)]


def _drawn_span(use: StandUse) -> tuple[float, float]:
    start_s = use.end_s - DAY_S if use.start_s == -math.inf else use.start_s
    return start_s, start_s + DAY_S if use.end_s == math.inf else use.end_s


def _describe(use: StandUse, tail: str) -> str:
    who = " then ".join(use.flights) + (f" ({tail})" if tail else "")
    if use.start_s == -math.inf:
        stay = f"From before the schedule begins, until {day_clock(use.end_s)}"
    elif use.end_s == math.inf:
        stay = f"From {day_clock(use.start_s)}, until after the schedule ends"
    else:
        stay = f"{day_clock(use.start_s)} to {day_clock(use.end_s)}, {duration(use.end_s - use.start_s)}"
    return f"{who} at stand {use.stand}\n{stay}"
