import errno
import os
import signal
import subprocess
import sys
import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import QTimer

from taxigui.formats.scenario_file import read_scenario_file
from taxigui.gui.faults import Faults
from taxigui.gui.preferences import state_folder
from taxigui.gui.state import planner as planner_module
from taxigui.gui.storage.recovery import Recovery
from taxigui.gui.tasks.planning import outcomes
from taxigui.gui.tasks.reading import OpenRequest
from tests.gui.test_solving import start_a_long_solve
from tests.gui.user import Choice
from tests.test_processes import assert_ends, linux_only
from tests.untimed import PATIENCE_S

# The whole program, which edits a flight while it solves and then says so.
_EDITING = """
import sys
from dataclasses import replace
from taxigui.gui import app, window
from taxigui.gui.state import planner

def _show_state(self, show=window.MainWindow._show_state):
    show(self)
    document = self.workspace.document
    if document.outcome and not document.undo_stack.count() and not hasattr(self, "pid"):
        self.pid = self.workspace.standby.take()[0].pid
        first, *others = document.inputs.flights
        document.edit("Weigh", replace(document.inputs, flights=(replace(first, weight=7), *others)))
        print(self.pid, flush=True)

window.MainWindow._show_state = _show_state
planner.GRACE_S = 600
sys.exit(app.run([]))
"""


def copies():
    return list((state_folder() / "recovery").glob("*.taxigui"))


def fill_the_disk(monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)


@linux_only
def test_a_solver_that_hangs_is_stopped_and_costs_no_plan(user, monkeypatch):
    planner = user.workspace.planner
    start_a_long_solve(user)
    os.kill(pid := planner.job.worker.pid, signal.SIGSTOP)
    with user.answering(user.choosing()):
        monkeypatch.setattr(planner_module, "GRACE_S", 0)
        planner.running_settings = replace(planner.running_settings, time_limit_s=0.001)
        planner._watch()
    assert "far past its time limit" in user.messages[0]
    assert_ends(pid)
    assert user.document.has_current_plan
    monkeypatch.setattr(planner_module, "GRACE_S", PATIENCE_S)
    with user.qtbot.waitSignal(planner.job.progressed, timeout=1000 * PATIENCE_S):
        user.press("F5")


@linux_only
def test_a_hang_before_the_first_plan_is_told_and_costs_no_edit(following, monkeypatch):
    planner, standby = following.workspace.planner, following.workspace.standby
    monkeypatch.setattr(planner_module, "GRACE_S", 0)
    planner.settings = replace(planner.settings, time_limit_s=0.01)
    worker, _ = standby.take()
    os.kill(worker.pid, signal.SIGSTOP)
    standby.give_back(worker)
    following.edit_cell(following.document.inputs.flights[0].id, "weight", "3")
    following.wait_for(lambda: planner.is_overdue)
    following.press("Esc")
    assert_ends(worker.pid)
    assert following.document.inputs.flights[0].weight == 3 and following.document.outcome
    assert following.window.commands.solve.isEnabled()


def test_a_stopped_solve_explains_its_late_flights(solved):
    document = solved.document
    inputs = replace(document.inputs, rules=replace(document.inputs.rules, gap2_s=0))
    document.edit("Narrow", inputs)
    first = next(outcomes(inputs, solved.workspace.planner.settings))
    assert first.result.late and not first.result.notices
    document.set_plan(inputs, first)
    solved.window.stop()
    solved.wait_for(lambda: document.outcome.result.notices)
    told = solved.sidebar.results.notices.text()
    assert all(f"{flight} starts" in told for flight in first.result.late) and "would clash with" in told


@linux_only
@pytest.mark.parametrize("ending", ["SIGKILL", "SIGINT"])
def test_unsaved_work_outlives_the_program(user, ending):
    with subprocess.Popen([sys.executable, "-c", _EDITING], stdout=subprocess.PIPE) as program:
        try:
            worker = int(program.stdout.readline())
            if ending == "SIGKILL":
                user.wait_for(copies)
                assert user.window.recovery.offer() is None  # its window is still open
            program.send_signal(getattr(signal, ending))
            program.wait(PATIENCE_S)
        finally:
            program.kill()
    assert_ends(worker)
    with user.answering(user.choosing(Choice.Open)):
        user.window.opener.open(OpenRequest(recovered=user.window.recovery.offer()))
    user.wait_for(lambda: user.document.inputs.flights)
    assert user.document.inputs.flights[0].weight == 7
    assert user.window.isWindowModified() and user.document.sources.scenario_file is None
    user.wait_for(lambda: copies() == [user.window.recovery.path])
    user.leave()
    assert copies() == []


def test_a_copy_waits_until_it_is_discarded(solved):
    crashed = Recovery(solved.workspace, solved.window)
    crashed.close(keeping=True)
    assert read_scenario_file(crashed.path).plan == solved.document.current_plan
    for choice, is_left in ((Choice.Cancel, True), (Choice.Discard, False)):
        with solved.answering(solved.choosing(choice)):
            assert solved.window.recovery.offer() is None
        assert crashed.path.exists() == is_left


def test_saving_removes_the_copy(solved, tmp_path):
    solved.window.recovery.keep()
    solved.wait_for(copies)
    solved.window.saver.save_as(tmp_path / "work.taxigui")
    solved.wait_for(lambda: not copies())


def test_a_full_disk_is_told_and_loses_nothing(solved, tmp_path, monkeypatch):
    solved.window.saver.save_as(path := tmp_path / "work.taxigui")
    earlier = path.read_bytes()
    solved.edit_cell(solved.document.inputs.flights[0].id, "weight", "3")
    fill_the_disk(monkeypatch)
    with solved.answering(solved.choosing()):
        solved.press("Ctrl+S")
    assert "No space left" in solved.messages[0]
    assert path.read_bytes() == earlier and solved.window.isWindowModified()
    solved.window.recovery.keep()
    solved.wait_for(lambda: "save it soon" in solved.window.statusBar().currentMessage())


@pytest.mark.qt_no_exception_capture
@pytest.mark.parametrize(
    "start", [lambda f: QTimer.singleShot(0, f), lambda f: threading.Timer(0, f).start()]
)
def test_an_unexpected_error_is_shown_once_and_logged(solved, monkeypatch, start):
    def fault():
        raise KeyError("stand 99")

    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    Faults(solved.workspace, solved.window).watch()
    with solved.answering(solved.choosing()):
        start(fault)
    log = state_folder() / "taxigui.log"
    assert "stand 99" in solved.messages[0] and str(log) in solved.messages[0]
    assert "in fault" in log.read_text()
    start(fault)
    solved.wait_for(lambda: "came again" in solved.window.statusBar().currentMessage())
