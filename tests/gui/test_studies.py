import html
import json
import re
import shlex
from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu, QTableWidgetItem

import taxigui
from taxigui.cli import main
from taxigui.exports.plots import Chart, Series
from taxigui.gui.state.inputs import PARTS, Inputs, Sources
from taxigui.gui.studies.alternatives import AlternativesDialog
from taxigui.gui.studies.demand import GrowthDialog
from taxigui.gui.studies.hot_spots import HotSpotsDialog
from taxigui.gui.studies.stress import StressDialog
from taxigui.gui.studies.sweep import SweepDialog
from taxigui.gui.tasks.planning import outcomes
from tests.assignment.test_assignment import AIRPORT, arrival, departure
from tests.untimed import UntimedSettings


@pytest.fixture(autouse=True)
def own_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


def opened(user, kind):
    (menu,) = (each for each in user.window.findChildren(QMenu) if each.title() == "&Studies")
    next(each for each in menu.actions() if each.iconText().startswith(kind.title)).trigger()
    return user.window.findChild(kind)


def finished(user, dialog):
    user.wait_for(lambda: not dialog.job.is_running)
    return dialog


def test_hot_spots_are_numbered_on_the_map_until_the_inputs_change(solved, tmp_path):
    dialog = finished(solved, opened(solved, HotSpotsDialog))
    assert dialog.table.rowCount() == len(dialog.shown) > 0
    with solved.answering(solved.naming(tmp_path / "spots.html")):
        dialog.exports[0].click()
    assert "The worst place" in (tmp_path / "spots.html").read_text(encoding="utf-8")
    marked = solved.window.map.grab().toImage()
    dialog.close()
    assert solved.window.map.grab().toImage() != marked
    dialog.job.start = lambda *_: None
    dialog.show()
    inputs = solved.document.inputs
    solved.document.edit("Drop a flight", replace(inputs, flights=inputs.flights[1:]))
    assert not dialog.shown and "outdated" in dialog.status.text()


def test_a_study_can_be_stopped_and_says_what_is_wrong(solved):
    dialog = opened(solved, GrowthDialog)
    dialog.run.click()
    assert dialog.run.text() == "Stop"
    dialog.run.click()
    assert not dialog.job.is_running and dialog.found is None
    dialog.levels.setText("lots")
    dialog.run.click()
    assert "the levels must be" in finished(solved, dialog).complaint.text()


def test_alternatives_are_compared_and_saved_with_the_scenario(solved, tmp_path, monkeypatch, capsys):
    dialog = opened(solved, AlternativesDialog)
    dialog.keep("Today", dialog.content())
    assert "alternatives" in solved.document.unsaved_parts
    dialog.days.setItem(0, 0, QTableWidgetItem("often"))
    dialog.run.click()
    assert "row 1: a day's weight must be a number" in dialog.complaint.text()
    for row, weight in enumerate(("3", "1")):
        dialog.days.setItem(row, 0, QTableWidgetItem(weight))
    dialog.draws.setValue(2)
    dialog.period.setValue(365)
    dialog.run.click()
    assert finished(solved, dialog).found.verdict == "no difference found"
    assert "“Proposal” and “Today”" in dialog.answer.text() and len(dialog.found.days) == 2
    with solved.answering(solved.naming(tmp_path / "report.html")):
        dialog.exports[0].click()
    command = re.search("<pre>(.*)</pre>", (tmp_path / "report.html").read_text(encoding="utf-8"))[1]
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tqdm.tqdm.monitor_interval", 0)  # its thread would outlive the test
    assert main([*shlex.split(html.unescape(command))[1:], "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["answer"] == dialog.found.answer
    solved.window.saver.save_as(path := tmp_path / "work.taxigui")
    solved.document.set_alternatives(())
    solved.document.set_days(())
    assert not dialog.days.lines()
    solved.document.mark_saved(solved.document.sources)
    solved.open(path)
    solved.wait_until_idle()
    assert [name for name, _ in solved.document.sources.alternatives] == ["Today"]
    assert not solved.document.unsaved_parts and dialog.days.lines() == ("weight=3", "weight=1")
    assert main(["compare", str(path), "--as-operated", "--draws", "2", "--json"]) == 0
    assert [day["share"] for day in json.loads(capsys.readouterr().out)["days"]] == [0.75, 0.25]
    dialog.days.setItem(1, 0, QTableWidgetItem("2"))
    assert solved.document.unsaved_parts == ["alternatives"]


def test_the_compare_tab_gives_no_change_that_may_be_noise(solved):
    outcome, panel = solved.document.outcome, solved.window.sidebar.compare
    for bound, is_shown in ((0, False), (outcome.result.cost + 50, True)):
        dearer = replace(outcome.result, cost=outcome.result.cost + 100, lower_bound=bound, status="feasible")
        solved.document.pin(replace(outcome, result=dearer))
        solved.open_tab("Compare")
        assert bool(panel.totals.cells["cost"][2].text()) == is_shown


def click_point(dialog, x, y):
    for _ in range(2):  # the axes take their widths once they have been drawn
        dialog.chart.grab()
        QApplication.processEvents()
    at = dialog.chart.mapFromScene(dialog.chart.getPlotItem().vb.mapViewToScene(QPointF(x, y)))
    QTest.mouseMove(dialog.chart.viewport(), at)
    QTest.mouseClick(dialog.chart.viewport(), Qt.MouseButton.LeftButton, pos=at)


def test_a_click_on_the_sweep_applies_its_gaps_and_plan(solved):
    before, sweep = solved.document.current_plan, opened(solved, SweepDialog)
    solved.type(sweep.gaps["gap1_s"], "0, x")
    assert "'x' is not a number" in sweep.complaint.text()
    solved.type(sweep.time_limit, "1", then=None)
    solved.type(sweep.gaps["gap2_s"], "0 30", then=None)
    solved.type(sweep.gaps["gap1_s"], "0, 60")
    assert [bool(cell.result.late) for cell in finished(solved, sweep).cells] == [True, False, True, False]
    click_point(sweep, *sweep.found.paper().charts[0].series[0].points[0])
    rules = solved.document.inputs.rules
    assert (rules.gap1_s, rules.gap2_s, solved.document.current_plan) == (0, 30, sweep.cells[1].result.plan)
    assert not sweep.is_outdated
    solved.document.undo_stack.undo()
    assert solved.document.current_plan is before


def test_the_stress_test_needs_a_plan(solved):
    inputs = solved.document.inputs
    solved.document.edit("Drop a flight", replace(inputs, flights=inputs.flights[1:]))
    (dialog := opened(solved, StressDialog)).run.click()
    assert "Solve first" in dialog.complaint.text()


def test_the_stress_test_points_out_a_fragile_flight_and_applies_a_buffer(solved):
    dialog, before = finished(solved, opened(solved, StressDialog)), solved.document.current_plan
    expected = taxigui.stress(solved.document.outcome.scenario, before)
    assert dialog.found.found == expected
    dialog.table_tabs.setCurrentIndex(1)
    cell = dialog.table.visualItemRect(dialog.table.item(0, 1)).center()
    QTest.mouseClick(dialog.table.viewport(), Qt.MouseButton.LeftButton, pos=cell)
    assert solved.workspace.selection.flight == next(iter(expected.plan.flights))
    solved.type(dialog.buffers, "0, soon")
    assert "list of seconds" in dialog.complaint.text()
    dialog.time_limit.setValue(1)
    solved.type(dialog.buffers, "0, 20")
    finished(solved, dialog).chart_tabs.setCurrentIndex(1)
    click_point(dialog, *dialog.found.paper().charts[1].series[0].points[1])
    assert solved.document.inputs.rules.buffer_s == 20
    assert solved.document.current_plan == dialog.plans[1].result.plan and not dialog.is_outdated
    solved.document.undo_stack.undo()
    assert (solved.document.inputs.rules.buffer_s, solved.document.current_plan) == (0, before)


def test_closing_the_window_ends_a_study(solved):
    dialog = opened(solved, StressDialog)
    assert dialog.job.is_running
    solved.leave()
    assert not dialog.isVisible() and not dialog.job.is_running


def test_a_study_uses_the_flow_that_the_map_shows(user):
    inputs = Inputs(network=AIRPORT, flights=(departure("D", 1000), arrival("A", 1000)), depart=("09R",))
    user.window.commands.follow_edits.setChecked(False)
    user.document.open(inputs, Sources(), tuple(PARTS))
    dialog = opened(user, AlternativesDialog)
    for end in ("09L", "09R"):
        *_, outcome = outcomes(replace(inputs, arrive=(end,)), UntimedSettings())
        user.document.set_plan(inputs, outcome)
        assert (dialog.content().depart, dialog.content().arrive) == (("09R",), (end,))


def test_large_sums_are_charted_at_their_true_size(solved):
    chart = opened(solved, AlternativesDialog).chart
    chart.draw(
        Chart("Money", "€", "", [Series("", [(5500, 0), (4000, 0), (7000, 0)], "red", "ranges")], ["B"])
    )
    axis = chart.getAxis("bottom")
    assert axis.tickStrings([5000.0], axis.autoSIPrefixScale * axis.scale, 1000) == ["5,000"]
    assert "x" not in axis.label.toPlainText()
