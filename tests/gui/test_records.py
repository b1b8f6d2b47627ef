import pytest
from PySide6.QtGui import QAction

from taxigui.gui.records.dialog import RecordsDialog
from taxigui.gui.state.inputs import PARTS, Inputs, Sources
from tests.recorded import flown, write_movements, write_tracks


@pytest.fixture
def dialog(user):
    entry = next(action for action in user.window.findChildren(QAction) if "against records" in action.text())
    assert not entry.isEnabled()
    user.window.commands.follow_edits.setChecked(False)
    user.document.open(Inputs(network=flown()[0].network), Sources(), tuple(PARTS))
    user.choose_from_menu("Plan", entry)
    return user.window.findChild(RecordsDialog)


def run(user, dialog, what):
    what.setChecked(True)
    user.click(dialog.run)
    user.wait_for(lambda: not dialog.job.is_running)


def open_records(user, dialog, path):
    with user.answering(user.naming(path)):
        user.click(dialog.picker.open_records)
    user.wait_for(lambda: not dialog.picker.job.is_running)


def test_stop_keeps_the_best_fit_as_one_edit(user, dialog, tmp_path):
    (wrong := tmp_path / "wrong.csv").write_text("id,kind,time\nZZ1,departure,10:00\n")
    told = []
    with user.answering(
        user.naming(wrong), lambda asked: (told.append(asked.explanation.text()), asked.reject())
    ):
        user.click(dialog.picker.open_records)
    assert "no recorded taxi times" in told[0] and not dialog.run.isEnabled()
    open_records(user, dialog, write_movements(tmp_path / "records.csv", days=(0, 1)))
    assert [box.currentText() for box in (dialog.last, dialog.day)] == ["2024-03-01", "2024-03-02"]
    before = user.document.inputs
    dialog.job.progressed.connect(dialog.run.click)
    run(user, dialog, dialog.calibrate)
    assert user.document.inputs.rules == dialog.found.setup.rules != before.rules
    assert [span.day for span in user.document.content().network.fitted] == ["2024-03-01"]
    user.document.undo_stack.undo()
    assert user.document.inputs == before


def test_a_validated_day_has_charts_and_a_report_and_plays_with_its_tracks(user, dialog, tmp_path):
    open_records(user, dialog, write_tracks(tmp_path / "tracks.csv"))
    run(user, dialog, dialog.validate)
    assert (
        dialog.chart_tabs.tabText(0) == "Taxi-out times" and "30 of a kind are needed" in dialog.answer.text()
    )
    assert user.document.inputs.network.verdict == dialog.found.verdict
    with user.answering(user.naming(tmp_path / "report.html")):
        user.click(dialog.exports[0])
    assert "<svg" in (tmp_path / "report.html").read_text()
    user.click(dialog.play)
    user.wait_for(lambda: user.window.workspace.simulation.shown)
    assert len(dialog.ghosts.of_the_plan()) == len(flown()[0].flights)
    user.window.workspace.clock.step(600)
    with_ghosts = user.window.map.grab().toImage()
    dialog.with_ghosts.setChecked(False)
    assert user.window.map.grab().toImage() != with_ghosts
