"""The Flights tab: the table, with its filter and buttons."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from taxigui.formats.schedules.writing import LATER_COLUMNS, later_columns
from taxigui.gui.flights.columns import COLUMNS, KEYS, OPTIONAL_TIMES
from taxigui.gui.flights.model import FlightModel
from taxigui.gui.flights.table import FlightTable
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.actions import action, button
from taxigui.gui.widgets.tables import Index
from taxigui.gui.widgets.text import Complaint, Hint
from taxigui.messages import counted
from taxigui.model import DEPARTURE
from taxigui.model.times import day_clock

_WIDEST_COLUMN_PX = 120
_STAND_LETTERS = 8  # more would push the planned times off a small screen


class FlightsPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.model = FlightModel(workspace)
        self.table = FlightTable(self.model, workspace)
        self.add = action(self, "&Add flight", self._add, "Ctrl+N")
        self.add.setIconText("Add")
        self.duplicate = action(self, "Dupl&icate flights", self._duplicate, "Ctrl+Shift+D")
        self.duplicate.setIconText("Duplicate")
        self.search = action(self, "&Find flights", self._start_search, "Ctrl+F")
        self.filter = QLineEdit(placeholderText="Filter: dep 15L", clearButtonEnabled=True)
        self.filter.setAccessibleName("Filter")
        self.count, self.complaint = Hint(), Complaint(workspace.theme)
        self.dismiss = action(self, "Dismiss the red entries", self.model.forget_refusals)
        self._dismiss_button = button(self.dismiss)
        self.all_columns = QAction("All colum&ns", self, checkable=True)
        self.all_columns.toggled.connect(self._refresh)
        self.table.addActions([self.add, self.duplicate, self.all_columns])

        row = QHBoxLayout()
        row.addWidget(self.filter, 1)
        row.addWidget(button(self.add))
        row.addWidget(button(self.duplicate))
        row.addWidget(button(self.table.delete))
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 6, 6, 6)
        column.addLayout(row)
        for widget in (self.table, self.complaint, self._dismiss_button, self.count):
            column.addWidget(widget)

        self.filter.textChanged.connect(self.model.filter)
        self.model.remarked.connect(self._remark)
        self.model.modelReset.connect(self._follow_selection)
        self.model.modelReset.connect(self._count)
        self.table.clicked.connect(self._reveal)
        self.table.selectionModel().selectionChanged.connect(self._select)
        workspace.selection.changed.connect(self._follow_selection)
        workspace.document.inputs_changed.connect(self._refresh)
        workspace.document.opened.connect(self._fit_columns)
        workspace.document.opened.connect(self.filter.clear)
        self._refresh()

    def _refresh(self) -> None:
        self.add.setEnabled(self._workspace.document.inputs.network is not None)
        used = later_columns(self._workspace.document.inputs.flights)
        for key in LATER_COLUMNS:
            self.table.setColumnHidden(KEYS.index(key), key not in used and not self.all_columns.isChecked())
        self._remark("")
        self._count()

    def _remark(self, text: str) -> None:
        self.complaint.say(text)
        self._dismiss_button.setVisible(bool(self.model.refused))

    def _count(self) -> None:
        listed, whole = len(self.model.flights), len(self._workspace.document.inputs.flights)
        text = counted(whole, "flight") if listed == whole else f"{listed:,} of {counted(whole, 'flight')}"
        if (selected := len(self.table.selected_rows)) > 1:
            text = f"{selected:,} selected. Type to change them all; +5 under Scheduled adds 5 minutes."
        self.count.setText(text)
        self.duplicate.setEnabled(selected > 0)

    def _fit_columns(self) -> None:
        """Size the columns from the longest entries, since having Qt measure every cell is slow."""
        inputs, metrics = self._workspace.document.inputs, self.table.fontMetrics()
        stands = [stand.id for stand in inputs.network.stands] if inputs.network else []
        longest = {
            "id": max(["NEW00", *(flight.id for flight in inputs.flights)], key=len),
            "stand": max(["", *stands], key=len)[:_STAND_LETTERS],
            "kind": DEPARTURE,
            **dict.fromkeys(("wake_class", "type", "tail", *OPTIONAL_TIMES), "00:00:00"),
            "via": "NB NE WA WB WC",
            **dict.fromkeys(
                ("time", "start"), day_clock(max((flight.time for flight in inputs.flights), default=0))
            ),
        }
        for column, (key, (heading, _)) in enumerate(COLUMNS.items()):
            width = max(map(metrics.horizontalAdvance, (heading, longest.get(key, "00.0"))))
            self.table.setColumnWidth(column, min(width + 10, _WIDEST_COLUMN_PX))

    def _reveal(self, index: Index) -> None:
        flight = self.model.flights[index.row()]
        if len(self.table.selected_rows) == 1:
            self._workspace.reveal(flight.id)
        if (flight.id, key := KEYS[index.column()]) in self.model.refused:
            self._remark(self.model.problem(flight, key))

    def _select(self) -> None:
        self._count()
        if len(rows := self.table.selected_rows) == 1:
            self._workspace.selection.select(self.model.flights[rows[0]].id)

    def _follow_selection(self) -> None:
        row = self.model.row_of(self._workspace.selection.flight)
        if row is None:
            self.table.selectionModel().clear()
        elif row not in self.table.selected_rows:
            self.table.select_row(row)

    def _start_search(self) -> None:
        self.filter.setFocus()
        self.filter.selectAll()

    def _add(self) -> None:
        self.filter.clear()
        self._take_up(self.table.add_flight())

    def _duplicate(self) -> None:
        self._take_up(self.table.duplicate_flights())

    def _take_up(self, flight: str) -> None:
        self._workspace.selection.select(flight)
        self._follow_selection()
        self.table.setFocus()
