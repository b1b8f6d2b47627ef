from dataclasses import replace

import pytest
from PIL import Image
from PySide6.QtWidgets import QDialogButtonBox, QProgressDialog, QPushButton

from taxigui import read_plan


@pytest.fixture
def exporter(solved):
    return solved.window.commands.exporter


def export(user, exporter, name, path, *questions, wait=True):
    with user.answering(*questions, user.naming(path)):
        exporter.actions[name].trigger()
    if wait:
        user.wait_for(lambda: not exporter.job.is_running)


def animating(user, minutes, speed):
    def answer(dialog):
        user.type(dialog.minutes, str(minutes), then="Tab")
        user.type(dialog.speed, str(speed), then="Tab")
        user.click(dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok))

    return answer


def test_the_plan_is_exported_and_a_missing_suffix_is_added(solved, exporter, tmp_path):
    export(solved, exporter, "plan.csv", tmp_path / "mine")
    assert read_plan(tmp_path / "mine.csv").movement.keys() == solved.document.current_plan.movement.keys()
    assert solved.window.statusBar().currentMessage() == f"Wrote {tmp_path / 'mine.csv'}"


def test_the_map_is_the_view_at_twice_its_size(solved, exporter, tmp_path):
    export(solved, exporter, "map.png", tmp_path / "m.png")
    with Image.open(tmp_path / "m.png") as picture:
        assert picture.size == (solved.window.map.viewport().size() * 2).toTuple()


def test_the_animation_covers_the_time_asked_for(solved, exporter, tmp_path):
    solved.clock.seek(solved.clock.start_s)
    export(solved, exporter, "animation.gif", tmp_path / "a.gif", animating(solved, 1, 150))
    with Image.open(tmp_path / "a.gif") as film:
        assert film.n_frames == 6


def test_cancelling_leaves_no_file(solved, exporter, tmp_path):
    solved.clock.seek(solved.clock.start_s)
    export(solved, exporter, "animation.gif", tmp_path / "a.gif", animating(solved, 5, 1), wait=False)
    assert not exporter.actions["plan.csv"].isEnabled()
    solved.click(solved.window.findChild(QProgressDialog).findChild(QPushButton))
    assert not exporter.job.is_running and exporter.actions["plan.csv"].isEnabled()
    assert list(tmp_path.iterdir()) == []


def test_a_plan_that_is_outdated_by_the_time_its_file_is_named_is_refused(solved, exporter, tmp_path):
    document, solved.workspace.planner.follows_edits = solved.document, False

    def edit_then_name(dialog):
        document.edit("Remove a flight", replace(document.inputs, flights=document.inputs.flights[1:]))
        solved.naming(tmp_path / "r.html")(dialog)

    with solved.answering(edit_then_name, solved.choosing()):
        exporter.actions["report.html"].trigger()
    assert "outdated" in solved.messages[0]
    assert not any(action.isEnabled() for action in exporter.actions.values())
    assert list(tmp_path.iterdir()) == []
