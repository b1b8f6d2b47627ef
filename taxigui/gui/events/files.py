"""Opening and saving the events in a file of their own."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from taxigui.errors import InputError
from taxigui.formats.events_csv import read_events
from taxigui.gui.dialogs.messages import report
from taxigui.gui.events.changes import set_events
from taxigui.gui.state.workspace import Workspace
from taxigui.messages import counted


def choose_events(workspace: Workspace, parent: QWidget, folder: Path) -> None:
    """They replace those in hand, as an edit that Undo takes back."""
    if not (path := QFileDialog.getOpenFileName(parent, "Open events", str(folder))[0]):
        return
    try:
        events, notices = read_events(path, calendar=workspace.document.sources.calendar)
        set_events(workspace, "Open events", events)
    except InputError as error:
        report(parent, "Nothing was opened.", error)
    else:
        workspace.announced.emit(" ".join([f"Opened {counted(len(events), 'event')}.", *notices]))
