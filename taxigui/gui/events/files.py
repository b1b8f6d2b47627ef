"""Opening and saving the events in a file of their own."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from taxigui.errors import InputError
from taxigui.formats.events_csv import read_events
from taxigui.formats.tables.options import AmbiguousInput, TableOptions
from taxigui.gui.dialogs.messages import report
from taxigui.gui.dialogs.table import TableQuestion, with_remembered
from taxigui.gui.events.changes import set_events
from taxigui.gui.preferences import remember_columns
from taxigui.gui.state.workspace import Workspace
from taxigui.messages import counted


def choose_events(workspace: Workspace, parent: QWidget, folder: Path) -> None:
    """They replace those in hand, as an edit that Undo takes back."""
    if path := QFileDialog.getOpenFileName(parent, "Open events", str(folder))[0]:
        _open(workspace, parent, path, with_remembered(TableOptions()))


def _open(workspace: Workspace, parent: QWidget, path: str, options: TableOptions) -> None:
    try:
        events, notices = read_events(path, options, workspace.document.sources.calendar)
        set_events(workspace, "Open events", events)
    except AmbiguousInput as doubt:
        if (question := TableQuestion(parent, doubt)).ask():
            _open(workspace, parent, path, question.settled(options))
    except InputError as error:
        report(parent, "Nothing was opened.", error)
    else:
        remember_columns(options.remembered)
        workspace.announced.emit(" ".join([f"Opened {counted(len(events), 'event')}.", *notices]))
