"""The time–distance diagram along the selected flight's route."""

from collections.abc import Iterator
from functools import partial
from itertools import accumulate, groupby, pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPolygonF

from taxigui.analysis.slack import Pace
from taxigui.checker.runway_use import protected_runs
from taxigui.gui.charts.chart import ChartWidget
from taxigui.gui.charts.plot import Mark, Plot
from taxigui.gui.map.labels import LabelStyle, square
from taxigui.gui.map.legend import LegendEntry
from taxigui.gui.state.study import ShownFigures
from taxigui.gui.widgets.theme import faded
from taxigui.model import Movement, Network, Point
from taxigui.model.times import day_clock

_MARGIN_S = 90
_LEAST_BAND_PX = 7


class DistanceChart(ChartWidget):
    title = "Route"
    about = "Distance along the selected flight's route, with the other aircraft that use it"
    key = (
        LegendEntry("line", "selected", "selected"),
        LegendEntry("dashes", "muted", "unimpeded"),
        LegendEntry("line", "departure", "departure"),
        LegendEntry("dots", "arrival", "arrival"),
        LegendEntry("hollow bar", "crossing", "runway occupied"),
    )

    def lack(self) -> str:
        return "" if self._movement() else "Select a flight: click an aircraft, a bar, or a row of the table."

    def limits(self) -> tuple[float, float]:
        movement, findings = self._movement(), self.study.findings()
        if movement is None or findings is None:
            return super().limits()
        start = min(movement.start_s, findings.outcome.ready_s(movement.flight))
        return start - _MARGIN_S, movement.end_s + _MARGIN_S

    def draw(self, plot: Plot, findings: ShownFigures) -> None:
        theme, scenario, own = plot.theme, findings.outcome.scenario, self._movement()
        assert own is not None
        links = [scenario.network.link[pair] for pair in pairwise(own.nodes)]
        unit = theme.unit("m")
        distances = list(
            accumulate((scenario.network.length(link) / unit.size for link in links), initial=0.0)
        )
        along, ready = dict(zip(own.nodes, distances, strict=True)), findings.outcome.ready_s(own.flight)
        ready += own.start_s - findings.outcome.timings[own.flight].start_s  # after any landing roll
        plot.value_axis(-0.03 * distances[-1], 1.03 * distances[-1] + 1, f" {unit.name}")
        plot.clip()
        _draw_runways(plot, findings, own, distances)
        _name_taxiways(plot, [link.name for link in links], distances)
        unimpeded = zip(accumulate(Pace(scenario).least_times(own), initial=ready), distances, strict=True)
        plot.stroke(theme.muted, 1, Qt.PenStyle.DashLine).drawPolyline(plot.polygon(unimpeded))
        for other in findings.outcome.result.plan.movements:
            if other is not own and plot.shows(other.start_s, other.end_s):
                _draw_other(plot, other, along, scenario.flight[other.flight].kind)
        plot.stroke(theme.holding, 3).drawPolyline(plot.polygon([(ready, 0), (own.start_s, 0)]))
        for run in _shared_runs(own, along):
            plot.stroke(theme.selected, 2.5).drawPolyline(plot.polygon(run))
        for slow in findings.slowdowns[own.flight]:
            stretch = [(slow.start_s, distances[slow.first // 2]), (slow.end_s, distances[slow.last // 2])]
            plot.stroke(faded(theme.problem, 0.35), 8).drawPolyline(plot.polygon(stretch))

    def _movement(self) -> Movement | None:
        findings = self.study.findings() if self.isVisible() else None
        flight = self.workspace.selection.flight
        return findings.outcome.result.plan.movement.get(flight) if findings else None


def _draw_runways(plot: Plot, findings: ShownFigures, own: Movement, distances: list[float]) -> None:
    """Draw each protected area on the route as a band, with the times when its runway is occupied."""
    outcome = findings.outcome
    runs, flight = list(protected_runs(outcome.scenario.network, own)), outcome.scenario.flight[own.flight]
    end = len(distances) - 1 if flight.is_departure else 0
    used = "" if flight.is_tow else outcome.scenario.network.runway_of[flight.runway].id
    if used and not any(runway == used and end in (first, last) for runway, first, last in runs):
        runs.append((used, end, end))
    for runway, first, last in runs:
        height = max(plot.y(distances[first]) - plot.y(distances[last]), _LEAST_BAND_PX)
        top = plot.y((distances[first] + distances[last]) / 2) - height / 2
        band = QRectF(plot.area.left(), top, plot.area.width(), height)
        plot.fill(faded(plot.theme.runway, 0.14)).drawRect(band)
        blocking = {runway, *(_conflicting(outcome.scenario.network, used) if runway == used else ())}
        for use in outcome.occupancies:
            if use.runway in blocking and plot.shows(use.start_s, use.end_s):
                bar = plot.bar(use.start_s, use.end_s, top, height)
                plot.fill_bars([bar], plot.theme.crossing, hollow=True)
                words = (
                    f"{use.flight} occupies {use.runway}\n{day_clock(use.start_s)} to {day_clock(use.end_s)}"
                )
                plot.marks.append(Mark(bar, use.flight, partial(str, words)))
        middle = min(max(band.center().y(), plot.area.top() + 4), plot.area.bottom() - 7)
        style = LabelStyle(plot.theme.marking, plot.theme.runway, 9, bold=True)
        plot.labels.put(runway, style, QPointF(band.left(), middle), [(1, 0)])


def _conflicting(network: Network, runway: str) -> set[str]:
    pairs = ({each.id, other} for each in network.runways for other in each.conflicts_with)
    return {name for pair in pairs if runway in pair for name in pair}


def _name_taxiways(plot: Plot, names: list[str], distances: list[float]) -> None:
    style, stretches = LabelStyle(plot.theme.text, plot.theme.taxiway_sign, 9), []
    for name, group in groupby((pair for pair in enumerate(names) if pair[1]), key=lambda pair: pair[1]):
        indices = [index for index, _ in group]
        stretches.append((distances[indices[0]], distances[indices[-1] + 1], name))
    for start, end, name in sorted(stretches, key=lambda stretch: stretch[0] - stretch[1]):
        middle = min(plot.y((start + end) / 2), plot.area.bottom() - 6)
        plot.labels.put(name, style, QPointF(plot.area.left(), middle), [(1, 0)])


def _draw_other(plot: Plot, other: Movement, along: dict[str, float], kind: str) -> None:
    colour, longest = plot.theme.of_flight(kind), QPolygonF()
    for run in _shared_runs(other, along):
        line = plot.polygon(run)
        style = Qt.PenStyle.SolidLine if kind != "arrival" else Qt.PenStyle.DotLine
        plot.stroke(colour, 1.5, style).drawPolyline(line)
        if len(run) == 2:  # it only passes through a junction
            plot.fill(colour).drawEllipse(line.first(), 2, 2)
        inside = [point for point in line.toList() if plot.area.adjusted(0, -1, 0, 1).contains(point)]
        for segment in (QLineF(a, b) for a, b in pairwise(inside)):
            count = int(segment.length() // 8) + 1
            spots = (segment.pointAt(n / count) for n in range(count))
            plot.marks += [Mark(square(spot, 4), other.flight, partial(str, other.flight)) for spot in spots]
        longest = max(longest, QPolygonF(inside), key=lambda polygon: polygon.boundingRect().height())
    if longest.boundingRect().height() > 8:
        middle = longest.boundingRect().center().y()
        spot = min(longest.toList(), key=lambda point: abs(point.y() - middle))
        rises = longest.last().y() < longest.first().y()
        sides = [(1, 1), (-1, -1)] if rises else [(1, -1), (-1, 1)]
        plot.labels.put(other.flight, LabelStyle(colour, pixels=9), spot, sides, gap=1)


def _shared_runs(movement: Movement, along: dict[str, float]) -> Iterator[list[Point]]:
    """The (time, distance) of each unbroken run of nodes that lie on the route."""
    visits = zip(movement.nodes, movement.arrive_s, movement.leave_s, strict=True)
    for is_shared, run in groupby(visits, key=lambda visit: visit[0] in along):
        if is_shared:
            yield [(time, along[node]) for node, *times in run for time in times]
