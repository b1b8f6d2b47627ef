import os
import signal

from PySide6.QtTest import QTest

import taxigui
from taxigui.formats.plan_csv import read_plan
from taxigui.gui.panels.setup import METHOD_TITLES
from taxigui.planning.solving import METHODS
from tests.gui.test_motion import assert_smooth_and_apart
from tests.gui.user import LEFT
from tests.paths import REAL_DATA, THESIS, needs_real_data
from tests.untimed import ENDLESS_S, PATIENCE_S, UntimedSettings


def start_a_long_solve(user):
    user.type(user.sidebar.setup.time_limit, str(ENDLESS_S))
    user.open(THESIS / "network.json", THESIS / "hour-2.csv", THESIS / "rules.toml")
    user.wait_for(lambda: user.document.outcome)
    assert user.workspace.planner.job.is_running and user.window.progress.bar.isVisible()


def tick(user, chooser, *ends):
    chooser.ends.popup(chooser.mapToGlobal(chooser.rect().bottomLeft()))
    for action in chooser.ends.actions():
        if action.text() in ends:
            QTest.mouseClick(chooser.ends, LEFT, pos=chooser.ends.actionGeometry(action).center())
    chooser.ends.close()
    user.activate()


def export_and_check(user, folder):
    user.export(folder / "plan.csv")
    with user.answering(user.naming(folder)):
        user.choose_from_menu(
            "File", user.window.commands.exports.menuAction(), user.window.commands.export_inputs
        )
    scenario = taxigui.load(
        *(folder / "planned-inputs-1" / name for name in ("network.json", "flights.csv", "rules.toml"))
    )
    assert scenario == user.document.outcome.scenario
    assert taxigui.check(scenario, read_plan(folder / "plan.csv")) == []
    return scenario


def test_open_solve_and_export(user, tmp_path):
    user.open(THESIS / "table6.csv", THESIS / "rules.toml", THESIS / "network.json")
    user.wait_until_idle()
    results, result, fcfs = user.sidebar.results, user.document.outcome.result, user.document.baseline
    assert results.headline.text() == "Safe plan, proved optimal"
    assert fcfs.result.method == "fcfs"
    assert [cell.text() for cell in results.totals.cells["cost"][:2]] == [
        f"{result.cost:,.0f}",
        f"{fcfs.result.cost:,.0f}",
    ]
    assert len(export_and_check(user, tmp_path).flights) == 8


def test_stop_keeps_the_best_plan(user):
    start_a_long_solve(user)
    user.click(user.window.commands.stop)
    assert not user.workspace.planner.is_busy
    assert user.document.has_current_plan and user.window.commands.solve.isEnabled()
    best = user.document.outcome.result
    user.click(user.window.commands.solve)
    with user.qtbot.waitSignal(user.workspace.planner.job.progressed, timeout=1000 * PATIENCE_S):
        pass
    user.press("Esc")
    now = user.document.outcome.result
    assert (len(now.late), now.cost) <= (len(best.late), best.cost + 0.01)


def test_a_dead_worker_costs_no_plan(user):
    start_a_long_solve(user)
    with user.answering(user.choosing()):
        os.kill(user.workspace.planner.job.worker.pid, signal.SIGTERM)
    assert "plan in hand is kept" in user.messages[0]
    assert user.document.has_current_plan and user.window.commands.solve.isEnabled()


def test_an_edit_ends_the_solve_that_it_outdates(user):
    user.window.commands.follow_edits.setChecked(False)
    start_a_long_solve(user)
    user.edit_cell(user.document.inputs.flights[0].id, "weight", "3")
    assert user.document.is_outdated and not user.workspace.planner.job.is_running


def test_a_flow_applies_once_the_given_runways_are_cleared(solved):
    tick(solved, solved.sidebar.setup.depart, "26L", "Clear their runways, to use these")
    inputs = solved.document.inputs
    assert inputs.depart == ("26L",)
    assert {(flight.kind, flight.runway) for flight in inputs.flights} == {
        ("departure", ""),
        ("arrival", "26R"),
    }


def test_every_method_is_offered():
    assert set(METHOD_TITLES) == set(METHODS)


def test_the_rolling_method_shows_its_periods(solved):
    setup, sidebar = solved.sidebar.setup, solved.sidebar
    assert not sidebar.isTabVisible(sidebar.indexOf(sidebar.periods))
    solved.pick(setup.method, "rolling")
    solved.type(setup.time_limit, "3")
    solved.type(setup.seed, "7")
    solved.click(solved.window.commands.solve)
    solved.wait_until_idle()
    assert solved.workspace.planner.running_settings == UntimedSettings("rolling", 3, 7)
    solved.open_tab("Periods")
    assert sidebar.periods.rowCount() == len(solved.document.outcome.result.periods) > 0


def test_windows_that_cannot_be_met_are_explained(solved):
    solved.type(solved.sidebar.setup.time_limit, "2")
    solved.open_tab("Rules")
    solved.type(solved.sidebar.rules.numbers["gap2_s"], "0", then=None)
    solved.click(solved.window.commands.solve)
    solved.wait_until_idle()
    result, results = solved.document.outcome.result, solved.sidebar.results
    assert result.late and result.notices
    assert results.totals.cells["late"][0].text() == str(len(result.late))
    assert all(notice in results.notices.text() for notice in result.notices)


@needs_real_data
def test_a_real_hour_at_houston(user, tmp_path):
    setup = user.sidebar.setup
    user.open(REAL_DATA / "osm" / "KIAH.overpass.json", REAL_DATA / "schedules" / "IAH_2008-04-16.csv")
    user.wait_for(lambda: user.document.inputs.flights)
    tick(user, setup.depart, "15L", "15R")
    tick(user, setup.arrive, "26L", "26R", "27")
    user.type(setup.start, "19:00")
    user.type(setup.until, "20:00")
    user.type(setup.time_limit, "1", then="Esc")
    user.press("F5")
    user.wait_until_idle()
    flights = export_and_check(user, tmp_path).flights
    assert {flight.runway for flight in flights} - {"26R"} == {"15L", "15R", "26L", "27"}
    assert all(19 * 3600 <= flight.time < 20 * 3600 for flight in flights)
    assert_smooth_and_apart(user.document.outcome, step_s=2)
