"""Questions about a schedule: how to read it, and which rows to keep."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QWidget

from taxigui.formats.schedules import FIELDS, AmbiguousInput, ScheduleOptions
from taxigui.formats.schedules.options import CANCELLED, CODESHARES, DIVERTED, ELSEWHERE, REPEATS
from taxigui.gui.dialogs.question import Question
from taxigui.gui.widgets.tables import TextTable
from taxigui.gui.widgets.text import for_window, plain_label

_MEANINGS = {
    "seconds": "Seconds (1730 is 00:28:50)",
    "hhmm": "Clock times (1730 is 17:30)",
    "minutes": "Minutes",
    "days": "Fractions of a day (0.5 is 12:00)",
    "dmy": "Day first (01/02 is 1 February)",
    "mdy": "Month first (01/02 is 2 January)",
    "point": "Point (1.5)",
    "comma": "Comma (1,5)",
    "next-day": "Early times are on the next day",
    "same-day": "All times are on one day",
}
_TITLES = {"id": "Flight", "class": "Wake class", "ctot": "CTOT", "wingspan_m": "Wingspan, m"}
_KEEPABLE = {
    CANCELLED: "&Cancelled flights",
    DIVERTED: "Arrivals that were &diverted",
    CODESHARES: "Code &shares, each as a flight of its own",
    REPEATS: "Rows that &repeat another",
    ELSEWHERE: "Movements at other &airports",
}
_FIELDS_ACROSS = 3


class ScheduleQuestion(Question):
    """Shows the top of the table, with a chooser for each column or for the one option in doubt."""

    def __init__(self, parent: QWidget, doubt: AmbiguousInput) -> None:
        super().__init__(parent, "How should this schedule be read?", for_window(str(doubt)))
        self._option, self._found = doubt.option, doubt.preview.columns
        self.preview = TextTable()
        if doubt.preview.header:
            self.preview.fill(doubt.preview.header, (row.cells for row in doubt.preview.rows))
            self.preview.resizeColumnsToContents()
            self.body.addWidget(self.preview)
            self.resize(780, 520)
        self.choosers: dict[str, QComboBox] = {}
        grid = QGridLayout()
        for index, name in enumerate(FIELDS if doubt.option == "columns" else [doubt.option]):
            self.choosers[name] = chooser = _chooser(doubt, name)
            row, column = divmod(index, _FIELDS_ACROSS)
            grid.addWidget(
                plain_label(_TITLES.get(name, name.replace("_", " ").capitalize())), row, 2 * column
            )
            grid.addWidget(chooser, row, 2 * column + 1)
            grid.setColumnStretch(2 * column + 1, 1)
        self.body.addLayout(grid)
        next(iter(self.choosers.values())).setFocus()

    def settled(self, options: ScheduleOptions) -> ScheduleOptions:
        answers: dict[str, Any] = {name: chooser.currentData() for name, chooser in self.choosers.items()}
        if self._option != "columns":
            return replace(options, **answers)
        # A field that is left as it was found keeps its other columns, such as one for each kind of flight.
        changed = {
            field: heading for field, heading in answers.items() if heading != self._found.get(field, "")
        }
        return replace(options, columns={**options.columns, **changed})


class KeepQuestion(Question):
    def __init__(self, parent: QWidget, keep: Sequence[str]) -> None:
        text = "Read the schedule again, and plan these rows too:"
        super().__init__(parent, "Keep left-out rows", text)
        self.boxes = {rows: QCheckBox(title) for rows, title in _KEEPABLE.items()}
        for rows, box in self.boxes.items():
            box.setChecked(rows in keep)
            self.body.addWidget(box)

    @property
    def keep(self) -> tuple[str, ...]:
        return tuple(rows for rows, box in self.boxes.items() if box.isChecked())


def _chooser(doubt: AmbiguousInput, name: str) -> QComboBox:
    chooser = QComboBox()
    if doubt.option == "columns":
        for heading in dict.fromkeys(("", *doubt.choices)):
            chooser.addItem(heading or "(none)", heading)
        chooser.setCurrentIndex(max(chooser.findData(doubt.preview.columns.get(name, "")), 0))
    else:
        for choice in doubt.choices:
            chooser.addItem(_MEANINGS.get(choice, choice), choice)
    return chooser
