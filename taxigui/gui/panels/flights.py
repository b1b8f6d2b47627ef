"""The flight table."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from taxigui.formats.schedules.options import counted
from taxigui.gui.actions import action, button
from taxigui.gui.panels.flight_columns import COLUMNS, choices
from taxigui.gui.panels.flight_model import FlightModel, Index
from taxigui.gui.panels.tables import make_compact
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.text import Complaint, plain_label
from taxigui.model import DEPARTURE

_WIDEST_COLUMN_PX = 120


class FlightsPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.model = FlightModel(workspace)
        self.table = QTableView()
        self.table.setModel(self.model)
        self.table.setItemDelegate(_Editors(self.model, workspace))
        self.table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.table.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        make_compact(self.table)
        self.add = action(self, "&Add flight", self._add, "Ctrl+N")
        self.delete = action(self, "&Delete flights", self._delete, QKeySequence.StandardKey.Delete)
        self.delete.setIconText("Delete")
        self.delete.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.table.addAction(self.delete)
        self.count = plain_label()
        self.complaint = Complaint(workspace.theme)

        row = QHBoxLayout()
        row.addWidget(self.count, 1)
        row.addWidget(button(self.add))
        row.addWidget(button(self.delete))
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 6, 6, 6)
        column.addLayout(row)
        column.addWidget(self.table)
        column.addWidget(self.complaint)

        self.model.remarked.connect(self.complaint.say)
        self.table.clicked.connect(lambda index: workspace.reveal(self.model.flights[index.row()].id))
        self.table.selectionModel().selectionChanged.connect(self._select)
        self.table.selectionModel().selectionChanged.connect(self._enable_delete)
        workspace.selection.changed.connect(self._follow_selection)
        workspace.document.inputs_changed.connect(self._refresh)
        workspace.document.opened.connect(self._fit_columns)
        self._refresh()

    def _refresh(self) -> None:
        inputs = self._workspace.document.inputs
        listed, whole = len(inputs.flights_to_plan), counted(len(inputs.flights), "flight")
        self.count.setText(whole if listed == len(inputs.flights) else f"{listed:,} of {whole}")
        self.add.setEnabled(inputs.network is not None)
        self.complaint.say()
        self._enable_delete()

    def _fit_columns(self) -> None:
        """From the longest entries, since having Qt measure every cell is slow."""
        inputs, metrics = self._workspace.document.inputs, self.table.fontMetrics()
        stands = [stand.id for stand in inputs.network.stands] if inputs.network else []
        longest = {
            "id": max(["NEW00", *(flight.id for flight in inputs.flights)], key=len),
            "stand": max(["", *stands], key=len),
            "kind": DEPARTURE,
            **dict.fromkeys(("time", "start"), "00:00:00"),
        }
        for column, (key, (heading, _)) in enumerate(COLUMNS.items()):
            width = max(map(metrics.horizontalAdvance, (heading, longest.get(key, "00:00"))))
            self.table.setColumnWidth(column, min(width + 12, _WIDEST_COLUMN_PX))

    def _enable_delete(self) -> None:
        self.delete.setEnabled(self.table.selectionModel().hasSelection())

    def _select(self) -> None:
        if len(rows := self.table.selectionModel().selectedRows()) == 1:
            self._workspace.selection.select(self.model.flights[rows[0].row()].id)

    def _follow_selection(self) -> None:
        row = self.model.row_of(self._workspace.selection.flight)
        if row is None:
            self.table.selectionModel().clear()
        elif not self.table.selectionModel().isRowSelected(row):
            self.table.setCurrentIndex(self.model.index(row, 0))

    def _add(self) -> None:
        self._workspace.selection.select(self.model.add(self.table.currentIndex().row()))
        self._follow_selection()
        self.table.setFocus()

    def _delete(self) -> None:
        rows = {index.row() for index in self.table.selectionModel().selectedRows()}
        self.model.delete(rows)
        self._workspace.announced.emit(
            f"Deleted {counted(len(rows), 'flight')}. Edit > Undo brings them back."
        )


class _Editors(QStyledItemDelegate):
    """A drop-down, which can also be typed in, where a column has set values."""

    def __init__(self, model: FlightModel, workspace: Workspace) -> None:
        super().__init__(model)
        self._model, self._document = model, workspace.document

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        offered = choices(self._model.flights[index.row()], self._model.key(index), self._document.inputs)
        if not offered:
            return super().createEditor(parent, option, index)
        editor = QComboBox(parent, editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        editor.addItems(offered)
        editor.setMinimumWidth(editor.sizeHint().width())
        editor.activated.connect(lambda: self.commitData.emit(editor) if editor.isVisible() else None)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        super().setEditorData(editor, index)
        if isinstance(editor, QComboBox) and (line := editor.lineEdit()):
            line.selectAll()
