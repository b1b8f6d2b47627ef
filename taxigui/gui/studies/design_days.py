"""The table in which the kinds of day for a comparison are typed."""

import shlex
from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from taxigui.gui.widgets.tables import make_compact
from taxigui.gui.widgets.text import tooltip
from taxigui.studies.alternatives.design_days import words_of

_COLUMNS = {
    "weight": "Share of days",
    "depart": "Take-offs from",
    "arrive": "Landings on",
    "weather": "Weather",
    "flights": "Schedule file",
}
_HELP = (
    "A row for each kind of day, such as 70, 26L, 26L and then 30, 08R, 08R. The weather is visual or "
    "instrument. A blank is as in each alternative, and with no rows there is one kind of day."
)


class DesignDayTable(QTableWidget):
    """It always ends with a blank row to type in."""

    def __init__(self) -> None:
        super().__init__(2, len(_COLUMNS))
        make_compact(self)
        self.setShowGrid(True)
        self.setHorizontalHeaderLabels(list(_COLUMNS.values()))
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.setAccessibleName("Kinds of day")
        self.setToolTip(tooltip(_HELP))
        self.setTabKeyNavigation(False)
        self.cellChanged.connect(lambda row, _: self.setRowCount(max(self.rowCount(), row + 2)))

    def lines(self) -> tuple[str, ...]:
        """Return the rows that are not blank, as a scenario file holds them."""
        found = []
        for row in range(self.rowCount()):
            cells = ((key, self.item(row, column)) for column, key in enumerate(_COLUMNS))
            if words := [f"{key}={text}" for key, item in cells if item and (text := item.text().strip())]:
                found.append(shlex.join(words))
        return tuple(found)

    def show_lines(self, lines: Sequence[str]) -> None:
        with QSignalBlocker(self):
            self.clearContents()
            self.setRowCount(max(2, len(lines) + 1))
            for row, line in enumerate(lines):
                given = dict(word.partition("=")[::2] for word in words_of(line))
                for column, key in enumerate(_COLUMNS):
                    self.setItem(row, column, QTableWidgetItem(given.get(key, "")))
