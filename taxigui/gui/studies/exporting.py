"""Writing a study's report or table where the user says."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from taxigui.errors import InputError
from taxigui.exports.papers import Findings
from taxigui.gui.dialogs.messages import report
from taxigui.gui.dialogs.save_path import ask_save_path
from taxigui.gui.state.workspace import Workspace


def export(found: Findings, name: str, workspace: Workspace, parent: QWidget) -> None:
    """The suffix of `name` says which."""
    write: Callable[[Path], None] = found.to_html if name.endswith(".html") else found.to_csv
    saved = workspace.document.sources.scenario_file
    if path := ask_save_path(parent, "Export the study", saved.parent if saved else Path.cwd(), name):
        try:
            write(path)
        except InputError as error:
            report(parent, "Export failed.", error)
        else:
            workspace.announced.emit(f"Wrote {path}")
