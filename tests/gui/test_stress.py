import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest

import taxigui
from taxigui.gui.stress.dialog import StressDialog


def entry(user):
    return next(action for action in user.window.findChildren(QAction) if action.text() == "Stress test…")


@pytest.fixture
def dialog(solved):
    solved.choose_from_menu("Plan", entry(solved))
    return solved.window.findChild(StressDialog)


def test_it_needs_a_plan(user):
    assert not entry(user).isEnabled()


def test_it_replays_the_plan_in_hand_and_points_out_a_fragile_flight(solved, dialog):
    solved.wait_for(lambda: dialog.spread.found)
    solved.type(dialog.fields["speed_loss"], "35", then="Tab")
    assert "outdated" in dialog.status.text()
    solved.click(dialog.run)
    solved.wait_for(lambda: not dialog.spread.job.is_running)
    expected = taxigui.stress(solved.document.outcome.scenario, solved.document.current_plan, speed_loss=0.35)
    assert dialog.spread.found == expected
    table = dialog.spread.fragile
    QTest.mouseClick(
        table.viewport(), Qt.MouseButton.LeftButton, pos=table.visualItemRect(table.item(0, 1)).center()
    )
    assert solved.workspace.selection.flight == next(iter(expected.plan.flights))


def test_a_click_on_the_chart_applies_a_buffer_and_its_plan(solved, dialog):
    page, before = dialog.trade, solved.document.current_plan
    dialog.tabs.setCurrentWidget(page)
    solved.type(page.buffers, "0, soon", then="")
    solved.click(dialog.run)
    assert "list of seconds" in dialog.complaint.text()
    solved.type(page.buffers, "0, 20", then="")
    page.time_limit.setValue(1)
    solved.click(dialog.run)
    solved.wait_for(lambda: len(page.points) == 2 and not page.job.is_running)
    replays, view = page.points[1].replays, page.chart.getPlotItem().vb
    at = page.chart.mapFromScene(view.mapViewToScene(QPointF(replays.cost.planned, replays.knock_on_s.mean)))
    QTest.mouseMove(page.chart.viewport(), at)
    QTest.mouseClick(page.chart.viewport(), Qt.MouseButton.LeftButton, pos=at)
    assert solved.document.inputs.rules.buffer_s == 20
    assert solved.document.current_plan == page.points[1].outcome.result.plan
    solved.document.undo_stack.undo()
    assert (solved.document.inputs.rules.buffer_s, solved.document.current_plan) == (0, before)


def test_closing_the_window_ends_the_replays(solved, dialog):
    assert dialog.spread.job.is_running
    solved.leave()
    assert not dialog.isVisible()
    assert not dialog.spread.job.is_running
