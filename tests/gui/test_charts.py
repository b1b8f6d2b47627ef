import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from taxigui.gui.charts.load import _peaks
from taxigui.gui.charts.runways import runway_blocks
from taxigui.gui.charts.span import Span
from taxigui.gui.state.planner import Step
from tests.gui.user import LEFT


def opened(user, number):
    user.press(f"Ctrl+{number}")
    chart = user.window.views.charts.chart
    user.wait_for(chart.study.findings)
    chart.repaint()
    return chart


def test_charts_are_hidden_at_first_and_do_no_work(solved):
    views = solved.window.views
    solved.press(".")
    assert not views.charts.isVisible() and not solved.window.map.study.is_working
    assert all(not chart.marks for chart in views.charts.charts)
    solved.click(views.show_charts)
    solved.wait_for(lambda: views.charts.chart.marks)
    assert [bool(chart.marks) for chart in views.charts.charts] == [True] + [False] * 6
    solved.click(views.charts.close_button)
    assert not views.charts.isVisible()


@pytest.mark.parametrize("number", range(1, 8))
def test_each_chart_opens_with_no_plan(user, number):
    user.press(f"Ctrl+{number}")
    chart = user.window.views.charts.chart
    chart.repaint()
    assert chart.isVisible() and not chart.marks and chart.describe(QPointF(200, 50)) == ""


@pytest.mark.parametrize("number", [1, 2])
def test_a_click_on_a_bar_selects_its_flight_and_moves_the_clock(solved, number):
    chart = opened(solved, number)
    mark = next(mark for mark in chart.marks if chart.area.contains(mark.area.center()))
    QTest.mouseClick(chart, LEFT, pos=mark.area.center().toPoint())
    assert solved.workspace.selection.flight == mark.flight
    assert chart.x_of(solved.clock.time_s) == pytest.approx(mark.area.center().x(), abs=1)
    assert mark.flight in chart.describe(mark.area.center())


def test_the_cursor_moves_without_drawing_the_chart_again(solved, monkeypatch):
    chart, draws = opened(solved, 1), []
    monkeypatch.setattr(chart, "draw", lambda *args: draws.append(args))
    before, time_s = chart.grab().toImage(), solved.clock.time_s
    solved.press("Right")
    assert solved.clock.time_s > time_s and chart.grab().toImage() != before and not draws


def test_the_wheel_zooms_about_the_pointer_and_home_resets(solved):
    chart, spot = opened(solved, 2), QPointF(500, 40)
    before, under = chart.span.within(chart.limits()), chart.time_at(spot.x())
    plain = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(
        chart, QWheelEvent(spot, chart.mapToGlobal(spot), QPoint(), QPoint(0, 360), *plain)
    )
    assert np.ptp(chart.span.within(chart.limits())) < np.ptp(before) / 2
    assert chart.time_at(spot.x()) == pytest.approx(under)
    solved.press("Home")
    assert np.ptp(chart.span.within(chart.limits())) == pytest.approx(np.ptp(before))


def test_no_wake_gap_reaches_the_next_flight_of_its_kind(solved):
    findings = opened(solved, 1).study.findings()
    scenario, blocks = findings.outcome.scenario, [b for row in runway_blocks(findings).values() for b in row]
    gaps = [block for block in blocks if block.words.startswith("Wake gap")]
    assert len(gaps) == len(scenario.flights) - 2
    for gap in gaps:
        kind = scenario.flight[gap.flight].kind
        times = [b.start_s if kind == "departure" else b.end_s for b in blocks if b.colour == kind]
        assert not any(gap.start_s + 0.01 < time < gap.end_s - 0.01 for time in times)


def test_the_route_chart_follows_the_selection(solved):
    chart = opened(solved, 3)
    assert "Select a flight" in chart.lack()
    solved.click_cell("2", "id")
    chart.repaint()
    movement, (start, end) = solved.document.outcome.result.plan.movement["2"], chart.limits()
    assert not chart.lack() and start < movement.start_s < movement.end_s < end
    assert {mark.flight for mark in chart.marks} - {"2"}


def test_queues_and_throughput_read_out_their_counts(solved):
    chart, time_s = opened(solved, 4), solved.clock.time_s
    moving = sum(m.start_s <= time_s < m.end_s for m in solved.document.outcome.result.plan.movements)
    assert f"\n{moving} taxiing" in chart.reading(time_s, chart.study.findings())
    lines = [line for mark in opened(solved, 5).marks for line in mark.describe().splitlines()[1:]]
    assert sum(int(line.split()[-1]) for line in lines) == 8


def test_the_solve_chart_shows_each_step(solved):
    chart, planner = opened(solved, 6), solved.workspace.planner
    before = chart.grab().toImage()
    planner.history = [Step(0.1, 3200, 0), Step(2, 3000, 3000)]
    planner.history_changed.emit()
    assert chart.grab().toImage() != before
    assert "Cost 3,200" in chart.describe(QPointF(chart.x_of(1), 40))


def test_a_span_turns_its_page_and_stays_within_its_limits():
    span, limits = Span(100), (0, 1000)
    span.follow(50, limits)
    assert span.within(limits) == (0, 100)
    span.follow(500, limits)
    assert span.within(limits) == (485, 585)
    span.pan(9999, limits)
    assert span.within(limits) == (900, 1000)


def test_a_peak_between_two_pixels_is_kept():
    series = np.array([12.0, 13, 14, 25]), np.array([1.0, 7, 2, 0])
    assert _peaks(series, np.array([0.0, 10, 20, 30, 40])).tolist() == [0, 7, 2, 0]
