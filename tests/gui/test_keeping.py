import os
from pathlib import Path

import pytest

from taxigui.formats.scenario_file import read_scenario_file
from taxigui.gui.layout import show_as_remembered
from taxigui.gui.preferences import preferences, recent_files
from taxigui.gui.widgets.text import for_window
from taxigui.gui.window import MainWindow
from taxigui.loading import load
from tests.gui.user import Choice
from tests.paths import THESIS


def save(user, path):
    with user.answering(user.naming(path)):
        user.press("Ctrl+S")


def test_a_scenario_comes_back_with_its_plan_from_the_recent_files(solved, tmp_path):
    inputs, plan, recent = solved.document.inputs, solved.document.current_plan, solved.window.commands.recent
    save(solved, tmp_path / "mine")
    solved.open(THESIS / "network.json")
    solved.wait_until_idle()
    assert recent_files() == [(THESIS / "network.json",), (tmp_path / "mine.taxigui",)]
    solved.choose_from_menu("File", recent.menuAction())
    for key in ("Down", "Down", "Return"):
        solved.qtbot.keySequence(recent, key)
    solved.wait_for(lambda: solved.document.outcome)
    assert (solved.document.inputs, solved.document.current_plan) == (inputs, plan)
    assert "mine.taxigui" in solved.window.windowTitle() and not solved.window.isWindowModified()


def test_an_outdated_plan_is_not_saved_and_the_name_is_asked_once(solved, tmp_path):
    save(solved, tmp_path / "mine")
    solved.edit_cell("2", "time", "0:05")
    assert solved.window.isWindowModified()
    solved.press("Ctrl+S")
    saved = read_scenario_file(tmp_path / "mine.taxigui")
    assert (saved.flights[1].time, saved.plan, solved.window.isWindowModified()) == (300, None, False)


def test_parts_are_saved_as_native_files(solved, tmp_path):
    commands = solved.window.commands
    solved.edit_cell("2", "time", "0:05")
    paths = [tmp_path / name for name in ("a.json", "f.csv", "r.toml")]
    for entry, path in zip(commands.parts.actions()[:3], paths, strict=True):
        with solved.answering(solved.naming(path)):
            solved.choose_from_menu("File", commands.parts.menuAction(), entry)
    saved, inputs = load(*paths), solved.document.inputs
    assert (saved.network, saved.flights, saved.rules) == (inputs.network, inputs.flights, inputs.rules)


def test_closing_asks_about_edits(solved):
    solved.edit_cell("2", "time", "0:05")
    with solved.answering(solved.choosing(Choice.Cancel)):
        solved.press("Ctrl+Q")
    with solved.answering(solved.choosing(Choice.Save), lambda dialog: dialog.reject()):
        solved.press("Ctrl+Q")
    assert solved.window.isVisible()
    assert solved.messages == ["Save your changes to the flights?"] * 2


def test_opening_asks_about_edits(solved):
    solved.edit_cell("2", "time", "0:05")
    with solved.answering(
        solved.naming(THESIS / "hour-1.csv"), solved.choosing(Choice.No), solved.choosing(Choice.Cancel)
    ):
        solved.click(solved.window.commands.open_schedule)
    assert solved.document.inputs.flights[1].time == 300


def test_a_failed_save_leaves_the_edit_unsaved(solved, tmp_path):
    (tmp_path / "file").touch()
    solved.edit_cell("2", "time", "0:05")
    with solved.answering(solved.choosing()):
        solved.window.saver.save_as(tmp_path / "file" / "mine.taxigui")
    assert "cannot be written" in solved.messages[0]
    assert solved.window.isWindowModified()


def test_the_layout_is_remembered_in_the_named_file(solved, theme, tmp_path):
    assert Path(preferences().fileName()) == Path(os.environ["TAXIGUI_SETTINGS"])
    solved.window.views.charts.show()
    solved.window.close()
    preferences().setValue("geometry", "damaged")
    again = MainWindow(theme)
    show_as_remembered(again)
    kept = (again.views.charts.isVisible(), again.workspace.planner.follows_edits, again.saver.folder)
    again.close()
    again.deleteLater()
    assert kept == (True, False, tmp_path)


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("Read as seconds; for HHMM use --time-format hhmm.", "Read as seconds."),
        (
            "Columns not used: a, b. To use one, give --column FIELD=HEADING.",
            "Columns not used: a, b. To use one, choose File > Open with preview.",
        ),
        ("holds two; name one with --airport. Those are A, B", "holds two. Those are A, B"),
        ("--depart: runway 9 has no entry", "Depart on: runway 9 has no entry"),
        ("a--b.csv: row 2; no stand '--x'", "a--b.csv: row 2; no stand '--x'"),
    ],
)
def test_messages_name_no_command_line_option(message, shown):
    assert for_window(message) == shown
