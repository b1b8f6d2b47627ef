"""Opening the events, or another table that changes the inputs as an edit which Undo takes back."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from taxigui.errors import InputError
from taxigui.formats.events_csv import read_events
from taxigui.formats.schedules import ScheduleOptions
from taxigui.formats.tables.options import AmbiguousInput
from taxigui.gui.dialogs.messages import report, warn
from taxigui.gui.dialogs.table import TableQuestion, with_remembered
from taxigui.gui.events.changes import set_events
from taxigui.gui.preferences import remember_columns
from taxigui.gui.state.workspace import Workspace
from taxigui.messages import counted

# It reads the file and makes the edit, and returns the sentences that tell of it.
Taker = Callable[[Workspace, str, ScheduleOptions], Sequence[str]]


def choose_table(title: str, take: Taker, workspace: Workspace, parent: QWidget, folder: Path) -> None:
    if path := QFileDialog.getOpenFileName(parent, title, str(folder))[0]:
        _open(partial(take, workspace, path), workspace, parent, with_remembered(ScheduleOptions()))


def take_events(workspace: Workspace, path: str, options: ScheduleOptions) -> list[str]:
    """Open an events file, in place of the events in hand."""
    events, notices = read_events(path, options, workspace.document.sources.calendar)
    set_events(workspace, "Open events", events)
    return [f"Opened {counted(len(events), 'event')}.", *notices]


def _open(
    take: Callable[[ScheduleOptions], Sequence[str]],
    workspace: Workspace,
    parent: QWidget,
    options: ScheduleOptions,
) -> None:
    try:
        told = take(options)
    except AmbiguousInput as doubt:
        if (question := TableQuestion(parent, doubt)).ask():
            _open(take, workspace, parent, question.settled(options))
    except InputError as error:
        report(parent, "Nothing was opened.", error)
    else:
        remember_columns(options.remembered)
        workspace.announced.emit(" ".join(told))
        if warnings := [
            sentence for sentence in told if "Warning:" in sentence
        ]:  # the status bar is fleeting
            warn(parent, "\n\n".join(warnings))
