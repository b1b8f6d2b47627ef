import subprocess
import threading

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, Qt, QTimer

from taxigui.gui.state.inputs import PARTS, Inputs, Sources
from taxigui.gui.tasks.planning import outcomes
from taxigui.gui.tasks.reading import OpenRequest, read
from taxigui.gui.widgets.theme import Theme
from taxigui.gui.window import MainWindow
from tests.gui.user import User
from tests.paths import THESIS
from tests.untimed import PATIENCE_S, UntimedSettings


def pytest_itemcollected(item):
    item.add_marker(pytest.mark.qt_log_ignore("This plugin does not support", extend=True))  # said offscreen


@pytest.fixture(scope="session")
def theme(qapp):
    QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    Theme().apply(qapp)
    return Theme()


@pytest.fixture
def no_leaks(monkeypatch):
    """Fails a test that leaves a thread or a process running."""
    threads, processes = set(threading.enumerate()), []

    class Recorded(subprocess.Popen):
        def __init__(self, *args, **kwargs):
            super().__init__(*args, **kwargs)
            processes.append(self)

    monkeypatch.setattr(subprocess, "Popen", Recorded)
    yield
    for thread in set(threading.enumerate()) - threads:
        if not thread.daemon:  # it is closing a discarded worker
            thread.join(60)
    assert [process.args for process in processes if process.poll() is None] == []
    assert set(threading.enumerate()) <= threads


@pytest.fixture
def user(qtbot, theme, no_leaks, own_settings, tmp_path):
    """Sits at an empty window."""
    window = MainWindow(theme)
    window.saver.folder = tmp_path
    window.workspace.planner.settings = UntimedSettings()
    window.resize(1366, 768)
    window.show()
    user = User(qtbot, window)
    user.activate()
    yield user
    user.leave()
    assert [
        timer for timer in window.findChildren(QTimer) if timer.isActive() and not timer.isSingleShot()
    ] == []
    window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def solved(user, table6):
    """A user with the thesis's eight flights solved, whose edits are not re-planned unasked."""
    user.window.commands.follow_edits.setChecked(False)
    inputs, outcome = table6
    user.document.open(inputs, Sources(), tuple(PARTS))
    user.document.set_plan(inputs, outcome)
    return user


@pytest.fixture
def following(solved):
    solved.choose_from_menu("Plan", solved.window.commands.follow_edits)
    solved.activate()
    return solved


@pytest.fixture(scope="session")
def table6():
    files = tuple(THESIS / name for name in ("network.json", "table6.csv", "rules.toml"))
    inputs = read(OpenRequest(files=files), Inputs(), Sources()).inputs
    *_, outcome = outcomes(inputs, UntimedSettings())
    return inputs, outcome


@pytest.fixture(autouse=True)
def own_settings(monkeypatch, tmp_path_factory):
    monkeypatch.setenv("TAXIGUI_SETTINGS", str(tmp_path_factory.mktemp("settings") / "taxigui.ini"))


@pytest.fixture(autouse=True)
def patient_window(monkeypatch):
    """On a busy machine, a slow solve is no hang, and a remark must still be there to be read."""
    monkeypatch.setattr("taxigui.gui.state.planner.GRACE_S", PATIENCE_S)
    monkeypatch.setattr("taxigui.gui.window._ANNOUNCEMENT_MS", 1000 * PATIENCE_S)


@pytest.fixture(autouse=True)
def no_downloads(monkeypatch):
    monkeypatch.setenv("TAXIGUI_OVERPASS_URL", "none")  # refused before any connection is tried
