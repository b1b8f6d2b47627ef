"""Writing a study's report or table where the user says."""

import shlex
from itertools import count
from pathlib import Path

from PySide6.QtWidgets import QWidget

from taxigui.errors import InputError
from taxigui.exports.papers import Findings
from taxigui.formats.scenario_file import SUFFIX, ScenarioFile, write_scenario_file
from taxigui.gui.dialogs.messages import report
from taxigui.gui.dialogs.save_path import ask_save_path
from taxigui.gui.state.workspace import Workspace

_UNNAMED = f"SCENARIO{SUFFIX}"


def export(
    found: Findings, name: str, workspace: Workspace, parent: QWidget, inputs: ScenarioFile | None = None
) -> None:
    """Write the report or the table, as the suffix of `name` says.

    The `inputs` that were studied are saved beside a report, so that its command can be run as it stands.
    """
    saved = workspace.document.sources.scenario_file
    if not (path := ask_save_path(parent, "Export the study", saved.parent if saved else Path.cwd(), name)):
        return
    told, command = f"Wrote {path}", found.paper().command
    try:
        if not name.endswith(".html"):
            found.to_csv(path)
        elif inputs and _UNNAMED in command:
            write_scenario_file(inputs, beside := _unused_beside(path))
            found.to_html(path, command=command.replace(_UNNAMED, shlex.quote(beside.name)))
            told += f", and its inputs to {beside.name}"
        else:
            found.to_html(path)
    except InputError as error:
        report(parent, "Export failed.", error)
    else:
        workspace.announced.emit(told)


def _unused_beside(path: Path) -> Path:
    names = (f"{path.stem}-inputs{f'-{n}' * (n > 1)}{SUFFIX}" for n in count(1))
    return next(other for name in names if not (other := path.with_name(name)).exists())
