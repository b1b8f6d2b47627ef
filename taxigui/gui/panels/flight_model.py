"""The flights of the document, as a table that can be edited."""

import itertools
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QColor

from taxigui.errors import InputError
from taxigui.gui.panels.flight_columns import COLUMNS, PLAN_COLUMNS, edited, shown
from taxigui.gui.panels.tables import RIGHT
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.text import duration
from taxigui.model import DEPARTURE, Flight, Movement
from taxigui.model.times import clock
from taxigui.model.wake import usual_class

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_KEYS = list(COLUMNS)
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable


class FlightModel(QAbstractTableModel):
    """Lists the flights within the time span. Grey cells were worked out, not given."""

    remarked = Signal(str)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace, self._document = workspace, workspace.document
        self.flights: tuple[Flight, ...] = ()
        self._movements: dict[str, Movement] = {}
        self._late: set[str] = set()
        self._is_taking_entry = False
        self._readers: dict[int, Callable[[Flight, str], object]] = {
            Role.EditRole: shown,
            Role.DisplayRole: lambda flight, key: shown(flight, key) or self._worked_out(flight, key),
            Role.ForegroundRole: self._ink,
            Role.BackgroundRole: self._paper,
            Role.TextAlignmentRole: lambda _, key: RIGHT if key in (*PLAN_COLUMNS, "weight") else None,
        }
        self._document.inputs_changed.connect(self._refresh)
        self._document.plan_changed.connect(self._refresh)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.flights)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(COLUMNS)

    def key(self, index: Index) -> str:
        return _KEYS[index.column()]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Horizontal and role in (Role.DisplayRole, Role.ToolTipRole):
            return COLUMNS[_KEYS[section]][role == Role.ToolTipRole]
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _READ_ONLY if self.key(index) in PLAN_COLUMNS else _EDITABLE

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        reader = self._readers.get(role)
        return reader(self.flights[index.row()], self.key(index)) if reader else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        inputs, flight, key = self._document.inputs, self.flights[index.row()], self.key(index)
        if value == shown(flight, key):
            return False
        try:
            changed = edited(flight, key, str(value).strip(), inputs)
        except InputError as error:
            self.remarked.emit(f"{flight.id} was not changed: {error}")
            return False
        self._is_taking_entry = True
        self._set_flights(
            f"Change {flight.id}", [changed if f.id == flight.id else f for f in inputs.flights]
        )
        self._is_taking_entry = False
        if not inputs.in_span(changed):
            self.remarked.emit(f"{changed.id} is now outside the time span, so it is not listed or planned.")
        return True

    def add(self, after_row: int) -> str:
        """A new departure below this row, at its time. Returns the id."""
        inputs = self._document.inputs
        taken = {flight.id for flight in inputs.flights}
        name = next(name for number in itertools.count(1) if (name := f"NEW{number}") not in taken)
        neighbour = self.flights[after_row] if self.flights else None
        time = neighbour.time if neighbour else inputs.start_s or 0
        flights = list(inputs.flights)
        flights.insert(
            flights.index(neighbour) + 1 if neighbour else len(flights),
            Flight(name, DEPARTURE, usual_class(inputs.rules.departure_wake_s), "", "", time),
        )
        self._set_flights("Add a flight", flights)
        return name

    def delete(self, rows: set[int]) -> None:
        doomed = {self.flights[row].id for row in rows}
        self._set_flights("Delete flights", [f for f in self._document.inputs.flights if f.id not in doomed])

    def row_of(self, flight_id: str) -> int | None:
        return next((row for row, flight in enumerate(self.flights) if flight.id == flight_id), None)

    def _set_flights(self, description: str, flights: list[Flight]) -> None:
        self._document.edit(description, replace(self._document.inputs, flights=tuple(flights)))

    def _ink(self, flight: Flight, key: str) -> QColor | None:
        theme = self._workspace.theme
        if key == "kind":
            return QColor(theme.of_flight(flight.is_departure))
        return None if shown(flight, key) else QColor(theme.muted)

    def _paper(self, flight: Flight, _key: str) -> QColor | None:
        return QColor(self._workspace.theme.problem_paper) if flight.id in self._late else None

    def _worked_out(self, flight: Flight, key: str) -> str:
        movement = self._movements.get(flight.id)
        if movement is None:
            return "auto" if key in ("stand", "runway") else ""
        return {
            "stand": movement.stand,
            "runway": movement.runway,
            "start": clock(movement.start_s),
            "hold": duration(movement.start_s - flight.time),
            "taxi": duration(movement.taxi_s),
        }.get(key, "")

    def _refresh(self) -> None:
        outcome = self._document.outcome if self._document.has_current_plan else None
        self._movements = outcome.result.plan.movement if outcome else {}
        self._late = set(outcome.result.late if outcome else ())
        flights = self._document.inputs.flights_to_plan
        if len(flights) != len(self.flights) and self._is_taking_entry:
            QTimer.singleShot(0, self, self._refresh)  # the row must outlive its editor
        elif len(flights) != len(self.flights):
            self.beginResetModel()
            self.flights = flights
            self.endResetModel()
        elif flights:
            self.flights = flights
            # More than one cell, so that an open editor keeps what is being typed.
            self.dataChanged.emit(self.index(0, 0), self.index(len(flights) - 1, len(COLUMNS) - 1))
