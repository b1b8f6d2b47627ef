"""Remembering how the window was left."""

from pathlib import Path

from PySide6.QtCore import QByteArray
from PySide6.QtWidgets import QApplication

from taxigui.gui.frame import Frame
from taxigui.gui.preferences import preferences


def remember_layout(window: Frame) -> None:
    settings = preferences()
    for key, value in {
        "geometry": window.saveGeometry(),
        "docks": window.saveState(),
        "splitter": window.splitter.saveState(),
        "theme": window.workspace.theme.mode,
        "units": "feet" if window.views.feet.isChecked() else "metres",
        "folder": str(window.saver.folder),
        "follows_edits": "yes" if window.workspace.planner.follows_edits else "no",
    }.items():
        settings.setValue(key, value)


def show_as_remembered(window: Frame) -> None:
    """Whatever is missing or damaged is left as it is on a first launch."""
    settings = preferences()

    def stored(key: str) -> QByteArray:
        value = settings.value(key)
        return value if isinstance(value, QByteArray) else QByteArray()

    if (folder := Path(str(settings.value("folder", ".")))).is_dir():
        window.saver.folder = folder.absolute()
    window.workspace.planner.set_following(settings.value("follows_edits") != "no")
    window.views.feet.setChecked(settings.value("units") == "feet")
    was_placed = window.restoreGeometry(stored("geometry"))
    window.restoreState(stored("docks"))
    window.splitter.restoreState(stored("splitter"))
    if was_placed:
        window.show()
    else:
        window.resize(QApplication.primaryScreen().availableSize() * 0.9)
        window.showMaximized()
