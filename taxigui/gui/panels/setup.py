"""What to plan, and how: the runway flow, the time span and the method."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import (
    QComboBox,
    QGridLayout,
    QLabel,
    QLineEdit,
    QMenu,
    QPushButton,
    QSizePolicy,
    QSpinBox,
    QWidget,
)

from taxigui.errors import InputError
from taxigui.gui.state.inputs import Settings
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.text import Complaint, menu_text, tooltip, typed_time
from taxigui.messages import counted
from taxigui.model import Flight
from taxigui.model.times import day_clock

METHOD_TITLES = {
    "auto": "Automatic (best in the time)",
    "fcfs": "First come, first served",
    "controller": "Controller (as operated)",
    "rolling": "Rolling horizon",
    "exact": "Exact MIP (few flights)",
    "thesis": "Thesis model (few flights)",
}
_CLASSIC_ONLY = ("exact", "thesis")


class SetupPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document, self._planner = workspace.document, workspace.planner
        self.depart, self.arrive = _EndChooser(workspace, "depart"), _EndChooser(workspace, "arrive")
        self.start = QLineEdit(placeholderText="first flight")
        self.start.setToolTip("Plan flights from this time, as HH:MM; on the next day, HH:MM +1d")
        self.until = QLineEdit(placeholderText="last flight")
        self.until.setToolTip("Plan flights before this time, as HH:MM; on the next day, HH:MM +1d")
        self.method = QComboBox()
        self._offer_methods()
        self.time_limit = QSpinBox(
            suffix=" s", minimum=1, maximum=86_400, value=round(Settings().time_limit_s)
        )
        self.seed = QSpinBox(maximum=999_999)
        self.seed.setToolTip("The search is random. Another number (its seed) may lead to another plan")
        self.complaint = Complaint(workspace.theme)

        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        rows: list[dict[str, QWidget]] = [
            {"Depart on": self.depart, "Arrive on": self.arrive},
            {"From": self.start, "Until": self.until},
            {"Method": self.method},
            {"Time limit": self.time_limit, "Attempt": self.seed},
        ]
        for row, fields in enumerate(rows):
            for column, (title, widget) in enumerate(fields.items()):
                widget.setAccessibleName(title)
                widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
                grid.addWidget(QLabel(title), row, 2 * column)
                grid.addWidget(widget, row, 2 * column + 1, 1, 1 if len(fields) > 1 else 3)
                grid.setColumnStretch(2 * column + 1, 1)
        grid.addWidget(self.complaint, len(rows), 0, 1, 4)

        self.start.editingFinished.connect(lambda: self._set_span("start_s", self.start))
        self.until.editingFinished.connect(lambda: self._set_span("until_s", self.until))
        for signal in (self.method.currentIndexChanged, self.time_limit.valueChanged, self.seed.valueChanged):
            signal.connect(self._set_settings)
        self._document.inputs_changed.connect(self._show_span)
        self._document.inputs_changed.connect(self._offer_methods)

    def _offer_methods(self) -> None:
        refused = _CLASSIC_ONLY if self._document.inputs.rules.is_realistic else ()
        offered, chosen = [m for m in METHOD_TITLES if m not in refused], self._planner.settings.method
        if len(offered) != self.method.count():
            with QSignalBlocker(self.method):
                self.method.clear()
                for method in offered:
                    self.method.addItem(METHOD_TITLES[method], method)
                self.method.setCurrentIndex(max(self.method.findData(chosen), 0))
            self._planner.settings = replace(self._planner.settings, method=self.method.currentData())

    def _set_settings(self) -> None:
        self._planner.settings = replace(
            self._planner.settings,
            method=self.method.currentData(),
            time_limit_s=self.time_limit.value(),
            seed=self.seed.value(),
        )

    def _set_span(self, key: str, box: QLineEdit) -> None:
        try:
            change: dict[str, Any] = {key: typed_time(box.text()) if box.text().strip() else None}
        except InputError as error:
            self._show_span()
            self.complaint.say(f"The time span was not changed: {error}")
        else:
            self._document.edit("Change the time span", replace(self._document.inputs, **change))

    def _show_span(self) -> None:
        inputs = self._document.inputs
        self.complaint.say()
        for box, seconds in ((self.start, inputs.start_s), (self.until, inputs.until_s)):
            box.setText("" if seconds is None else day_clock(seconds, brief=seconds % 60 == 0))


class _EndChooser(QPushButton):
    """Ticks the runway ends in use. With none ticked, it shows those that the plan uses."""

    def __init__(self, workspace: Workspace, key: str) -> None:
        super().__init__()
        self._document, self._key = workspace.document, key
        self.ends = _StayingMenu(self)
        self.setMenu(self.ends)
        self.setStyleSheet("QPushButton { text-align: left; padding: 4px }")
        self.ends.aboutToShow.connect(self._list_ends)
        self._document.changed.connect(self._show)
        self._show()

    def _list_ends(self) -> None:
        inputs = self._document.inputs
        self.ends.clear()
        for end in inputs.usable_ends(self._key == "depart"):
            is_closed = inputs.network is not None and end in inputs.network.closed_ends
            tick = self.ends.addAction(menu_text(end) + " (closed)" * is_closed)
            tick.setData(end)
            tick.setCheckable(True)
            tick.setChecked(end in getattr(inputs, self._key))
            tick.triggered.connect(self._choose)
        if fixed := sum(map(self._names_its_runway, inputs.flights)):
            self.ends.addSeparator()
            self.ends.addAction(f"Not for {counted(fixed, 'flight')} with a runway given").setEnabled(False)
            self.ends.addAction("Clear their runways, to use these", self._clear_runways)

    def _names_its_runway(self, flight: Flight) -> bool:
        return bool(flight.runway) and flight.is_departure == (self._key == "depart")

    def _clear_runways(self) -> None:
        inputs = self._document.inputs
        flights = tuple(replace(f, runway="") if self._names_its_runway(f) else f for f in inputs.flights)
        self._document.edit("Clear the flights' runways", replace(inputs, flights=flights))

    def _choose(self) -> None:
        change: dict[str, Any] = {self._key: tuple(a.data() for a in self.ends.actions() if a.isChecked())}
        self._document.edit("Change the runways in use", replace(self._document.inputs, **change))

    def _show(self) -> None:
        document, is_departure = self._document, self._key == "depart"
        closed = document.inputs.network.closed_ends if document.inputs.network else ()
        text = ", ".join(end for end in getattr(document.inputs, self._key) if end not in closed)
        if not text:
            planned = (
                document.outcome.scenario.flights if document.outcome and not document.is_outdated else ()
            )
            used = sorted({flight.runway for flight in planned if flight.is_departure == is_departure} - {""})
            text = f"({', '.join(used)})" if used else "automatic"
        self.setText(menu_text(text))
        self.setToolTip(
            tooltip(f"{text}\nTick the runways for flights that name none, or leave it to taxigui.")
        )


class _StayingMenu(QMenu):
    """Stays open after a click, so that several can be ticked."""

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if (tick := self.actionAt(event.position().toPoint())) and tick.isCheckable():
            tick.trigger()
        else:
            super().mouseReleaseEvent(event)
