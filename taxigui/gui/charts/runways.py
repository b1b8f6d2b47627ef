"""A timeline for each runway."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from PySide6.QtCore import QRectF

from taxigui.gui.charts.chart import ChartWidget
from taxigui.gui.charts.plot import Mark, Plot
from taxigui.gui.map.legend import LegendEntry
from taxigui.gui.state.study import ShownFigures
from taxigui.model import Flight, Plan, Scenario
from taxigui.model.times import day_clock
from taxigui.separation import RunwayGaps

_TALLEST_PX = 96
_LANES = {  # each kind's top and height, as shares of a row
    "departure": (0.24, 0.5),
    "arrival": (0.24, 0.5),
    "stand": (0.08, 0.1),
    "crossing": (0.78, 0.15),
}
_WAKE = "stand"


@dataclass(frozen=True)
class RunwayBar:
    """`colour` names a colour of the theme."""

    colour: str
    flight: str
    start_s: float
    end_s: float
    words: str

    def describe(self) -> str:
        return f"{self.words}\n{day_clock(self.start_s)} to {day_clock(self.end_s)}"


class RunwayChart(ChartWidget):
    title = "Runways"
    about = "Who holds each runway, the wake gap behind them, and who crosses"
    key = (
        LegendEntry("bar", "departure", "take-off"),
        LegendEntry("hollow bar", "arrival", "landing"),
        LegendEntry("thin bar", _WAKE, "wake gap"),
        LegendEntry("thin bar", "crossing", "crossing"),
    )

    def draw(self, plot: Plot, findings: ShownFigures) -> None:
        rows, theme = runway_blocks(findings), plot.theme
        height = min(plot.area.height() / max(len(rows), 1), _TALLEST_PX)
        for index, runway in enumerate(rows):
            plot.name_row(runway, plot.area.top() + (index + 0.5) * height, bold=True)
            plot.rule(plot.area.top() + (index + 1) * height)
        plot.clip()
        bars: dict[str, list[tuple[QRectF, str]]] = defaultdict(list)
        for index, blocks in enumerate(rows.values()):
            row_top = plot.area.top() + index * height
            for block in blocks:
                if plot.shows(block.start_s, block.end_s):
                    top, share = _LANES[block.colour]
                    bar = plot.bar(block.start_s, block.end_s, row_top + top * height, share * height)
                    bars[block.colour].append((bar.adjusted(0, 0, -(bar.width() > 4), 0), block.flight))
                    plot.marks.append(Mark(bar.adjusted(0, -1, 0, 1), block.flight, block.describe))
        for name, group in bars.items():
            colour, hollow = getattr(theme, name), name == "arrival"
            plot.fill_bars((bar for bar, _ in group), colour, hollow=hollow)
            for bar, flight in group if name != _WAKE else ():
                if name != "crossing" and bar.height() >= 10:
                    plot.name_bar(bar, flight, hollow=hollow)
                if flight == self.workspace.selection.flight:
                    plot.point_out(bar)


@lru_cache(maxsize=1)
def runway_blocks(findings: ShownFigures) -> dict[str, list[RunwayBar]]:
    """Return the bars of each runway in use. A wake gap runs until the next of its kind may follow."""
    scenario, rows, streams = findings.outcome.scenario, defaultdict(list), defaultdict(list)
    for use in findings.outcome.occupancies:
        flight = scenario.flight[use.flight]
        words = f"{flight.id} {'takes off from' if flight.is_departure else 'lands on'} {flight.runway}"
        rows[use.runway].append(RunwayBar(flight.kind, flight.id, use.start_s, use.end_s, words))
        wake_from_s = use.start_s if flight.is_departure else findings.outcome.timings[flight.id].start_s
        streams[use.runway, flight.kind].append((wake_from_s, flight.id))
    gap_s = _gaps(findings.outcome.scenario, findings.outcome.result.plan)
    for (runway, _), stream in streams.items():
        for (time, first), (_, second) in pairwise(sorted(stream)):
            leader, follower = scenario.flight[first], scenario.flight[second]
            if gap := gap_s(leader, follower):
                pair = f"{second} ({follower.wake_class}) behind {first} ({leader.wake_class})"
                words = f"Wake gap of {gap:g} s: {pair}"
                rows[runway].append(RunwayBar(_WAKE, first, time, time + gap, words))
    for use in findings.outcome.crossings:
        words = f"{use.flight} crosses {use.runway}"
        rows[use.runway].append(RunwayBar("crossing", use.flight, use.start_s, use.end_s, words))
    return dict(sorted(rows.items()))


def _gaps(scenario: Scenario, plan: Plan) -> Callable[[Flight, Flight], float]:
    if not scenario.rules.is_realistic:
        return lambda a, b: scenario.rules.wake_table(a)[a.wake_class][b.wake_class]
    gaps = RunwayGaps(scenario)
    return lambda *pair: round(gaps.gap_s(*(gaps.use(f, plan.movement[f.id].nodes) for f in pair)) or 0)
