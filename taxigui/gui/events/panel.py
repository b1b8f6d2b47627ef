"""The Events tab: the timeline, a table to edit, and a form for one more."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QHideEvent, QKeySequence
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QTableWidgetItem, QVBoxLayout, QWidget

from taxigui.errors import InputError
from taxigui.gui.events.changes import add_event, set_events, slider_s
from taxigui.gui.events.closing import TimedCloseTool
from taxigui.gui.events.steering import Steering
from taxigui.gui.events.timeline import EventTimeline
from taxigui.gui.events.towing import TowOffer
from taxigui.gui.map.view import MapView
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.actions import action, button
from taxigui.gui.widgets.tables import TextTable
from taxigui.gui.widgets.text import Complaint, Hint, plain_label, typed_time
from taxigui.messages import counted
from taxigui.model import Event
from taxigui.model.times import day_clock

_HEADINGS = ("Event", "From", "Until", "What")
_WHAT = {
    "close": "A taxiway, “A between B and C”, a runway or a stand",
    "suspend": "Runways that may be crossed, but have no take-offs or landings",
    "depart": "Runway ends, such as 15L 15R",
    "arrive": "Runway ends, such as 26L 27",
    "weather": "visual or instrument",
    "deice": "Pads: taxiways or stands; A:2 has room for two",
    "route": "Such as C* to 15L via NB WB",
}
_CLOSING = "Click a taxiway, a runway or a stand to close it from the slider's time, or to open it again."


class EventsPanel(QWidget):
    def __init__(self, workspace: Workspace, view: MapView) -> None:
        super().__init__()
        self._workspace, self._document, self._view = workspace, workspace.document, view
        self.timeline, self.table, self.offer = EventTimeline(workspace), TextTable(), TowOffer(workspace)
        self.complaint, self.remark = Complaint(workspace.theme), plain_label(wrap=True)
        self.steering = view.handle = Steering(workspace, self)
        self.closing = QAction("Close on the map", self, checkable=True, toolTip=_CLOSING)
        self.add = action(self, "Add", lambda: self._attempt(self._add))
        self.delete = action(
            self, "Delete", lambda: self._attempt(self._delete), QKeySequence.StandardKey.Delete
        )
        self.delete.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.kind, self.what = QComboBox(), QLineEdit()
        self.start = QLineEdit(placeholderText="From the slider")
        self.until = QLineEdit(placeholderText="Until the end")
        for widget, name in zip((self.kind, self.start, self.until, self.what), _HEADINGS, strict=True):
            widget.setAccessibleName(name)
        self.table.addAction(self.delete)
        self.table.setEditTriggers(
            self.table.EditTrigger.DoubleClicked | self.table.EditTrigger.EditKeyPressed
        )
        self.table.horizontalHeader().setStretchLastSection(True)
        buttons = _row(button(self.closing), button(self.delete))
        buttons.addStretch()

        column = QVBoxLayout(self)
        column.setContentsMargins(6, 6, 6, 6)
        column.addLayout(buttons)
        column.addWidget(self.timeline)
        column.addWidget(self.table, 1)
        column.addLayout(_row(self.kind, self.start, self.until))
        column.addLayout(_row(self.what, button(self.add)))
        hint = Hint(
            "Double-click a cell to change it. A change after the slider's time leaves the past as it is."
        )
        for widget in (self.complaint, self.remark, hint, self.offer):
            column.addWidget(widget)

        self.kind.currentTextChanged.connect(lambda kind: self.what.setPlaceholderText(_WHAT[kind]))
        self.kind.addItems(list(_WHAT))
        for field in (self.start, self.until, self.what):
            field.returnPressed.connect(self.add.trigger)
        self.closing.toggled.connect(self._take_up_closing)
        self.timeline.chosen.connect(self.table.selectRow)
        self.table.itemChanged.connect(self._note_entry)
        self.table.itemSelectionChanged.connect(
            lambda: self.delete.setEnabled(bool(self.table.selectedItems()))
        )
        self._document.inputs_changed.connect(self._show)
        self._show()

    def hideEvent(self, event: QHideEvent) -> None:
        self.closing.setChecked(False)

    def _take_up_closing(self, is_closing: bool) -> None:
        if is_closing or isinstance(self._view.tool, TimedCloseTool):
            self._view.set_tool(TimedCloseTool(self._workspace, self._attempt) if is_closing else None)
        self.closing.setText("Stop closing" if is_closing else "Close on the map")
        self._say(_CLOSING if is_closing else "")

    def _show(self) -> None:
        self.table.blockSignals(True)
        self.table.fill(_HEADINGS, map(_cells, self._document.inputs.events))
        self.table.blockSignals(False)
        for column in range(3):
            self.table.resizeColumnToContents(column)
        self.delete.setEnabled(bool(self.table.selectedItems()))
        self.complaint.say()
        self._say("")

    def _say(self, remark: str) -> None:
        self.remark.setText(remark)
        self.remark.setVisible(bool(remark))

    def _attempt(self, change: Callable[[], str]) -> None:
        try:
            self._say(change())
        except InputError as error:
            self._show()
            self.complaint.say(f"Nothing was changed: {error}")

    def _add(self) -> str:
        start = self.start.text().strip() or day_clock(slider_s(self._workspace))
        remark = add_event(
            self._workspace, _typed([self.kind.currentText(), start, self.until.text(), self.what.text()])
        )
        for field in (self.start, self.until, self.what):
            field.clear()
        return remark

    def _delete(self) -> str:
        rows = {item.row() for item in self.table.selectedItems()}
        kept = [event for row, event in enumerate(self._document.inputs.events) if row not in rows]
        set_events(self._workspace, f"Delete {counted(len(rows), 'event')}", kept)
        return ""

    def _note_entry(self, item: QTableWidgetItem) -> None:
        """Take an edited cell a moment later.

        The table is filled anew, which must wait until its editor has closed.
        """
        change = partial(self._change, item.row(), item.column(), item.text())
        QTimer.singleShot(0, self, partial(self._attempt, change))

    def _change(self, row: int, column: int, text: str) -> str:
        events = list(self._document.inputs.events)
        cells = _cells(events[row])
        cells[column] = text
        field = ("event", "start_s", "until_s", "what")[column]
        events[row] = replace(events[row], source="", **{field: getattr(_typed(cells), field)})
        set_events(self._workspace, "Change an event", events)
        self._show()
        return ""


def _cells(event: Event) -> list[str]:
    until = "" if event.until_s is None else day_clock(event.until_s)
    return [event.event, day_clock(event.start_s), until, event.what]


def _typed(cells: Sequence[str]) -> Event:
    kind, start, until, what = (cell.strip() for cell in cells)
    return Event(kind.lower(), typed_time(start), typed_time(until) if until else None, what)


def _row(*widgets: QWidget) -> QHBoxLayout:
    row = QHBoxLayout()
    for widget in widgets:
        row.addWidget(widget)
    return row
