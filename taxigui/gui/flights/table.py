"""Editing in the flight table: one cell, many at once, and by pasting."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QAbstractItemModel, QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QAction, QKeySequence, QPalette
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QComboBox,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from taxigui.errors import InputError
from taxigui.gui.flights import pasting
from taxigui.gui.flights.clipboard import copied_text, pasted_rows
from taxigui.gui.flights.columns import COLUMNS, KEYS, choices
from taxigui.gui.flights.entries import Entries
from taxigui.gui.flights.model import FlightModel
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.actions import action
from taxigui.gui.widgets.tables import Index, make_compact, make_sortable
from taxigui.messages import counted, listed
from taxigui.model import Flight

Key = QKeySequence.StandardKey
Ending = QAbstractItemDelegate.EndEditHint
_MOVES = {
    Ending.EditNextItem: QTableView.CursorAction.MoveNext,
    Ending.EditPreviousItem: QTableView.CursorAction.MovePrevious,
}


class FlightTable(QTableView):
    """What is entered in one cell goes to that column of every selected row."""

    def __init__(self, model: FlightModel, workspace: Workspace) -> None:
        super().__init__()
        self._model, self._workspace, self._document = model, workspace, workspace.document
        self._entered: list[tuple[int, dict[str, str]]] = []
        self._just_added: Flight | None = None
        self.setModel(model)
        self.setItemDelegate(_Editors(self))
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        make_compact(self)
        make_sortable(self)
        self.change = self._command("C&hange selected cells", lambda: self.edit(self.currentIndex()), "F2")
        self.copy = self._command("&Copy", self._copy, Key.Copy)
        self.paste = self._command("&Paste", self._paste, Key.Paste)
        self.delete = self._command("&Delete flights", self._delete, Key.Delete)
        self.delete.setIconText("Delete")
        self.selectionModel().selectionChanged.connect(self._enable_commands)
        model.modelReset.connect(self._enable_commands)
        self._enable_commands()

    @property
    def selected_rows(self) -> list[int]:
        spans = self.selectionModel().selection().toList()
        return sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})

    def select_row(self, row: int) -> None:
        index = self._model.index(row, 0)
        whole = QItemSelection(index, index.siblingAtColumn(len(KEYS) - 1))
        self.setCurrentIndex(index)
        self.selectionModel().select(whole, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def offered(self, index: Index) -> list[str]:
        return choices(self._model.flights[index.row()], KEYS[index.column()], self._document.inputs)

    def enter(self, index: Index, text: str) -> None:
        key, rows = KEYS[index.column()], self.selected_rows
        if key == "id" or index.row() not in rows:
            rows = [index.row()]
        self._entered = [(row, {key: text}) for row in rows]

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Close the editor, and apply its entry.

        An entry takes effect only now, since it may remove the row that its editor is in.
        """
        entered, self._entered = self._entered, []
        super().closeEditor(editor, Ending.NoHint if entered else hint)
        if entered:
            self._fill(entered, "Change")
            if self.currentIndex().isValid() and (move := _MOVES.get(hint)):
                self.setCurrentIndex(self.moveCursor(move, Qt.KeyboardModifier.NoModifier))

    def add_flight(self) -> str:
        """Add a flight below the current row and at its time, and return the id."""
        entries, flights = Entries(self._document.inputs), self._model.flights
        near = flights[self.currentIndex().row()] if flights else None
        name = entries.add(near.time, near.id) if near else entries.add(self._document.inputs.start_s or 0)
        self._just_added = next(flight for flight in entries.flights if flight.id == name)
        self._model.commit("Add a flight", entries)
        return name

    def duplicate_flights(self) -> str:
        """Returns the id of the first copy."""
        entries = Entries(self._document.inputs)
        names = [entries.duplicate(self._model.flights[row].id) for row in self.selected_rows]
        self._model.commit(f"Duplicate {counted(len(names), 'flight')}", entries)
        return names[0]

    def _command(self, text: str, command: Callable[[], object], keys: str | Key) -> QAction:
        made = action(self, text, command, keys)
        made.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addAction(made)
        return made

    def _enable_commands(self) -> None:
        for each in (self.change, self.copy, self.delete):
            each.setEnabled(self.selectionModel().hasSelection())

    def _fill(self, rows: Sequence[tuple[int | None, dict[str, str]]], verb: str) -> None:
        """Write texts into the table's rows.

        A row of None is the flight that its texts name, or else a new one.
        """
        inputs, flights = self._document.inputs, self._model.flights
        entries, name = Entries(inputs), ""
        for row, texts in rows:
            name = texts.get("id", "").strip() if row is None else flights[row].id
            if not entries.has(name):
                texts = {key: text for key, text in texts.items() if text.strip()}
                name = entries.add(inputs.start_s or (flights[-1].time if flights else 0))
            entries.enter(name, texts)
        self._model.commit(f"{verb} {name if len(rows) == 1 else counted(len(rows), 'flight')}", entries)

    def _selected_columns(self) -> list[int]:
        spans = self.selectionModel().selection().toList()
        return sorted({column for span in spans for column in range(span.left(), span.right() + 1)})

    def _copy(self) -> None:
        """Copy the selected cells. Whole rows go with their headings."""
        columns, model = self._selected_columns(), self._model
        rows = [
            [model.text(model.flights[row], KEYS[column]) for column in columns] for row in self.selected_rows
        ]
        header = [[heading for heading, _ in COLUMNS.values()]] if len(columns) == len(KEYS) else []
        QApplication.clipboard().setText(copied_text([*header, *rows]))

    def _paste(self) -> None:
        try:
            rows = pasted_rows(QApplication.clipboard().text())
        except InputError as error:
            self._model.remarked.emit(f"Nothing was pasted: {error}")
            return
        if not rows or self._document.inputs.network is None:
            return
        model, selected = self._model, self.selected_rows
        before, paste = set(model.flights), pasting.pasted(rows, min(self._selected_columns(), default=0))
        if [model.flights[row] for row in selected] == [self._just_added] and self._just_added:
            entries = Entries(self._document.inputs)
            pasting.insert(entries, paste.rows, self._just_added.id, self._just_added.time)
            model.commit(f"Paste {counted(len(paste.rows), 'flight')}", entries)
        else:
            self._fill(pasting.targets(paste, selected, len(model.flights)), "Paste")
        replaced = before - {*self._document.inputs.flights, self._just_added}
        remarks = [f"Columns not pasted: {listed(paste.unused)}."] if paste.unused else []
        remarks += [f"Pasted over {len(replaced):,} flights. Undo brings them back."] * (len(replaced) > 1)
        if remarks:
            self._workspace.announced.emit(" ".join(remarks))
        refused = {flight for flight, _ in model.refused}
        changed = (row for row, f in enumerate(model.flights) if f not in before or f.id in refused)
        if (row := next(changed, None)) is not None:
            self._bring_into_view(row)

    def _bring_into_view(self, row: int) -> None:
        if not 0 <= self.rowViewportPosition(row) < self.viewport().height() - self.rowHeight(row):
            self.scrollTo(self._model.index(row, 0), self.ScrollHint.PositionAtCenter)

    def _delete(self) -> None:
        doomed = {self._model.flights[row].id for row in self.selected_rows}
        entries = Entries(self._document.inputs)
        entries.flights = [flight for flight in entries.flights if flight.id not in doomed]
        self._model.commit("Delete flights", entries)
        self._workspace.announced.emit(f"Deleted {counted(len(doomed), 'flight')}. Undo brings them back.")


class _Editors(QStyledItemDelegate):
    """A drop-down, which can also be typed in, where a column has set values."""

    def __init__(self, table: FlightTable) -> None:
        super().__init__(table)
        self._table = table

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        if not (offered := self._table.offered(index)):
            return QLineEdit(parent)
        editor = QComboBox(parent, editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        editor.addItems(offered)
        editor.setMinimumWidth(editor.sizeHint().width())
        editor.highlighted.connect(lambda: editor.setProperty("chosen", editor.view().isVisible()))
        editor.activated.connect(lambda: self._choose(editor))
        return editor

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if option.font.strikeOut():  # a refused entry is red even while it is selected
            option.palette.setBrush(QPalette.ColorRole.Highlight, option.palette.text())

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        super().setEditorData(editor, index)
        _line(editor).selectAll()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        text = _line(editor).text()
        is_touched = _line(editor).isModified() or editor.property("chosen")
        if is_touched or text != index.data(Qt.ItemDataRole.EditRole):
            self._table.enter(index, text)

    def _choose(self, editor: QComboBox) -> None:
        """Take a choice from the open list at once, with no Enter."""
        if editor.isVisible() and editor.property("chosen"):
            self.commitData.emit(editor)
            self.closeEditor.emit(editor)


def _line(editor: QWidget) -> QLineEdit:
    line = editor.lineEdit() if isinstance(editor, QComboBox) else editor
    assert isinstance(line, QLineEdit)
    return line
