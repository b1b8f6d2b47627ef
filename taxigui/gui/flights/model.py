"""The flights of the document, as a table that can be sorted, filtered and edited."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor, QFont

from taxigui.gui.flights.columns import COLUMNS, KEYS, PLAN_COLUMNS, heading, rank, shown, worked_out
from taxigui.gui.flights.entries import Entries, RefusedEntry
from taxigui.gui.state.inputs import CheckedPlan
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.tables import RIGHT, ROOT, Index, Role
from taxigui.gui.widgets.text import for_window, tooltip
from taxigui.messages import counted
from taxigui.model import Flight

_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable


def _refused(flight: str, key: str, refusal: RefusedEntry) -> str:
    return f"{flight}'s {COLUMNS[key][0]} entry was not taken: {for_window(refusal.cause)}"


class FlightModel(QAbstractTableModel):
    """Lists the flights within the time span. Grey cells were worked out, not given.

    Rows keep their places through edits and new plans, and move only when sorted or filtered again.
    """

    remarked = Signal(str)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace, self._theme, self._document = workspace, workspace.theme, workspace.document
        self.flights: tuple[Flight, ...] = ()
        self.refused: dict[tuple[str, str], RefusedEntry] = {}
        self._all: tuple[Flight, ...] = ()
        self._outcome: CheckedPlan | None = None
        self._late: set[str] = set()
        self._words: list[str] = []
        self._sort_key, self._is_descending = "", False
        self._readers: dict[int, Callable[[Flight, str], object]] = {
            Role.EditRole: self._entry,
            Role.DisplayRole: self.text,
            Role.ToolTipRole: lambda flight, key: tooltip(self.problem(flight, key)),
            Role.ForegroundRole: self._ink,
            Role.BackgroundRole: self._paper,
            Role.FontRole: self._font,
            Role.TextAlignmentRole: lambda _, key: (
                RIGHT if key in ("delay", "taxi", "hold", "weight") else None
            ),
        }
        self._document.opened.connect(self._start_afresh)
        self._document.inputs_changed.connect(self._refresh)
        workspace.shown_changed.connect(self._refresh)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.flights)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Horizontal and role in (Role.DisplayRole, Role.ToolTipRole):
            return heading(KEYS[section], self._outcome)[role == Role.ToolTipRole]
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _READ_ONLY if KEYS[index.column()] in PLAN_COLUMNS else _EDITABLE

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        reader = self._readers.get(role)
        return reader(self.flights[index.row()], KEYS[index.column()]) if reader else None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sort_key = KEYS[column] if column >= 0 else ""
        self._is_descending = order == Qt.SortOrder.DescendingOrder
        self._list(self._arranged())

    def filter(self, text: str) -> None:
        self._words = text.casefold().split()
        self._list(self._arranged())

    def row_of(self, flight_id: str) -> int | None:
        return next((row for row, flight in enumerate(self.flights) if flight.id == flight_id), None)

    def problem(self, flight: Flight, key: str) -> str:
        if refusal := self.refused.get((flight.id, key)):
            return _refused(flight.id, key, refusal)
        return (
            "It misses a limit: it is held or moved for too long, or past its slot or the fairness cap."
            if flight.id in self._late
            else ""
        )

    def commit(self, description: str, entries: Entries) -> None:
        inputs = self._document.inputs
        before = set(inputs.flights) - set(inputs.flights_to_plan)
        self.refused = {cell: why for cell, why in self.refused.items() if cell not in entries.taken}
        self.refused |= entries.refused
        self._document.edit(description, replace(inputs, flights=tuple(entries.flights)))
        self._refresh()
        remarks = []
        if entries.refused:
            (flight, key), refusal = next(iter(entries.refused.items()))
            others = len(entries.refused) - 1
            remarks.append(_refused(flight, key, refusal))
            remarks += [f"{counted(others, 'more cell')} did not fit, marked in red."] if others else []
        if gone := [f.id for f in entries.flights if not inputs.in_span(f) and f not in before]:
            who = f"{gone[0]} is" if len(gone) == 1 else f"{len(gone):,} flights are"
            remarks.append(f"{who} now outside the time span, and so not listed or planned.")
        self.remarked.emit("\n".join(remarks))

    def forget_refusals(self) -> None:
        self.refused = {}
        self._refresh()
        self.remarked.emit("")

    def _entry(self, flight: Flight, key: str) -> str:
        refusal = self.refused.get((flight.id, key))
        return refusal.text if refusal else shown(flight, key)

    def text(self, flight: Flight, key: str) -> str:
        return self._entry(flight, key) or worked_out(flight, self._outcome, key)

    def _ink(self, flight: Flight, key: str) -> QColor | None:
        if (flight.id, key) in self.refused:
            return QColor(self._theme.problem)
        if key == "kind":
            return QColor(self._theme.of_flight(flight.kind))
        return None if shown(flight, key) else QColor(self._theme.muted)

    def _paper(self, flight: Flight, key: str) -> QColor | None:
        if (flight.id, key) in self.refused:
            return QColor(self._theme.problem_paper)
        return QColor(self._theme.warning_paper) if flight.id in self._late else None

    def _font(self, flight: Flight, key: str) -> QFont | None:
        if (flight.id, key) not in self.refused:
            return None
        font = QFont()
        font.setStrikeOut(True)
        return font

    def _matches(self, flight: Flight) -> bool:
        """Return whether a flight passes the filter.

        Each word starts some cell, so that 27 finds runway 27 and not every 19:27.
        """
        cells = [self.text(flight, key).casefold() for key in KEYS if key not in (*PLAN_COLUMNS, "weight")]
        cells += ["late" if flight.id in self._late else ""]
        return all(word in cells[0] or any(cell.startswith(word) for cell in cells) for word in self._words)

    def _arranged(self) -> list[Flight]:
        flights = list(filter(self._matches, self._all) if self._words else self._all)
        if key := self._sort_key:
            flights.sort(key=lambda f: rank(f, self._outcome, key), reverse=self._is_descending)
        return flights

    def _list(self, flights: Iterable[Flight]) -> None:
        self.beginResetModel()
        self.flights = tuple(flights)
        self.endResetModel()

    def _start_afresh(self) -> None:
        self._all, self.refused = (), {}
        self._list(())

    def _refresh(self) -> None:
        document = self._document
        is_outdated = document.is_outdated and not self._workspace.simulation.shown
        self._outcome = outcome = None if is_outdated else self._workspace.shown
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(COLUMNS) - 1)
        self._late = set(outcome.result.late if outcome else ())
        before, self._all = self._all, document.inputs.flights_to_plan
        if len(before) != len(self._all):
            self._list(self._arranged())
        elif self.flights:
            now = {old.id: new for old, new in zip(before, self._all, strict=True)}
            self.flights = tuple(now[flight.id] for flight in self.flights)
            # More than one cell, so that an open editor keeps what is being typed.
            self.dataChanged.emit(self.index(0, 0), self.index(len(self.flights) - 1, len(COLUMNS) - 1))
