"""What the window's tables have in common."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QAbstractItemView, QTableView, QTableWidget, QTableWidgetItem

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def make_compact(table: QTableView) -> None:
    table.setShowGrid(False)
    table.setWordWrap(False)
    table.setAlternatingRowColors(True)
    table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 7)
    table.verticalHeader().hide()
    table.horizontalHeader().setHighlightSections(False)


def make_sortable(table: QTableView) -> None:
    """Let a click on a heading sort by it, and a third click put the first order back."""
    table.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
    table.horizontalHeader().setSortIndicatorClearable(True)
    table.setSortingEnabled(True)


class TextTable(QTableWidget):
    """Read-only rows of text."""

    def __init__(self) -> None:
        super().__init__()
        make_compact(self)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)

    def fill(
        self, header: Sequence[str], rows: Iterable[Sequence[str]], first_number: int | None = None
    ) -> None:
        """Replace the table's contents.

        Columns from `first_number` on are aligned right.
        """
        rows = list(rows)
        self.clearContents()
        self.setColumnCount(len(header))
        self.setHorizontalHeaderLabels(list(header))
        self.horizontalHeader().setDefaultAlignment(
            Qt.AlignmentFlag.AlignLeft if first_number is None else RIGHT
        )
        self.setRowCount(len(rows))
        for row, cells in enumerate(rows):
            for column, text in enumerate(cells[: len(header)]):
                item = QTableWidgetItem(text)
                if first_number is not None and column >= first_number:
                    item.setTextAlignment(RIGHT)
                self.setItem(row, column, item)

    def fit_height(self) -> None:
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        header = self.horizontalHeader().sizeHint().height()
        self.setFixedHeight(header + self.verticalHeader().length() + 2 * self.frameWidth())
