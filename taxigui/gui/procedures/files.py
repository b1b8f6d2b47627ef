"""Opening a file of procedures, or of the winds that choose among their flows."""

from taxigui.formats.procedures_csv import read_procedures
from taxigui.formats.schedules import ScheduleOptions
from taxigui.formats.wind_events import events_by_wind
from taxigui.gui.events.changes import set_events
from taxigui.gui.procedures.changes import set_procedures
from taxigui.gui.state.workspace import Workspace
from taxigui.messages import counted


def take_procedures(workspace: Workspace, path: str, options: ScheduleOptions) -> list[str]:
    """Open a procedures file, in place of the airport's own."""
    rows, notices = read_procedures(path, options)
    set_procedures(workspace.document, "Open procedures", rows)
    return [f"Opened {counted(len(rows), 'procedure')}.", *notices]


def take_wind(workspace: Workspace, path: str, options: ScheduleOptions) -> list[str]:
    """The changes of flow become events, which the Events tab shows."""
    document = workspace.document
    events, notices = events_by_wind(path, document.content(), document.sources.calendar.first_day, options)
    set_events(workspace, "Choose the flows by wind", events)
    return [notice.removeprefix(f"{path}: ") for notice in notices]
