"""The preview of a table that leaves a doubt, where each column's meaning is shown and can be changed."""

from dataclasses import replace
from typing import Any, TypeVar

from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from taxigui.formats.tables.options import AmbiguousInput, TableOptions
from taxigui.gui.dialogs.question import Question
from taxigui.gui.preferences import remembered_columns
from taxigui.gui.widgets.tables import TextTable
from taxigui.gui.widgets.text import for_window, plain_label

_Options = TypeVar("_Options", bound=TableOptions)
_ANSWERS = {
    "seconds": "Seconds (1730 is 00:28:50)",
    "hhmm": "Clock times (1730 is 17:30)",
    "minutes": "Minutes (1050 is 17:30)",
    "hours": "Hours (17.5 is 17:30)",
    "days": "Fractions of a day (0.5 is 12:00)",
    "dmy": "Day first (01/02 is 1 February)",
    "mdy": "Month first (01/02 is 2 January)",
    "point": "Point (1.5)",
    "comma": "Comma (1,5)",
    "next-day": "Early times are on the next day",
    "same-day": "All times are on one day",
    "m": "Metres",
    "ft": "Feet",
    "us-ft": "US survey feet",
    "mm": "Millimetres",
    "cm": "Centimetres",
    "in": "Inches",
    "km": "Kilometres",
}
_TITLES = {
    "": "(not used)",
    "id": "Name or id",
    "class": "Wake class",
    "ctot": "CTOT",
    "wingspan_m": "Wingspan",
    "bearing_deg": "Bearing",
    "days": "Days of operation",
    "place": "Other airport",
    "share": "Code shares",
    "main": "Operating flight",
    "operator": "Is operated",
    "mode": "Mode of transport",
}
_REMEMBERED = "Above each column is what it is read as. Your choice is kept for files with these headings."


def with_remembered(options: _Options) -> _Options:
    return replace(options, remembered={**remembered_columns(), **options.remembered})


class TableQuestion(Question):
    """`meanings` has a chooser for each heading, and `answer` one for any other option that is in doubt."""

    def __init__(self, parent: QWidget, doubt: AmbiguousInput) -> None:
        subject = "drawing" if doubt.option == "drawing_unit" else "table"
        super().__init__(parent, f"How should this {subject} be read?", for_window(str(doubt)))
        self._option, self._found = doubt.option, doubt.preview
        self.preview, self.answer = TextTable(), QComboBox()
        self.meanings = {heading: self._chooser(heading) for heading in self._found.header}
        self._shown = {heading: chooser.currentData() for heading, chooser in self.meanings.items()}
        if self.meanings:
            self._show_table()
        if doubt.option != "columns":
            for choice in doubt.choices:
                self.answer.addItem(_ANSWERS.get(choice, choice), choice)
            self.body.addLayout(form := QFormLayout())
            form.addRow(_title(doubt.option), self.answer)
            self.answer.setFocus()

    def settled(self, options: _Options) -> _Options:
        answer: dict[str, Any] = (
            {} if self._option == "columns" else {self._option: self.answer.currentData()}
        )
        key, previewed = self._found.key, options.previewed
        if chosen := self._chosen():
            answer["remembered"] = {**options.remembered, key: {**options.remembered.get(key, {}), **chosen}}
        return replace(options, previewed=None if previewed is None else previewed | {key}, **answer)

    def _chosen(self) -> dict[str, str]:
        """Return the columns that the user chose.

        A field that is left as it was found keeps all its columns, such as one for each kind of flight.
        """
        now = {heading: chooser.currentData() for heading, chooser in self.meanings.items()}
        changed = {heading: field for heading, field in now.items() if field != self._shown[heading]}
        chosen = dict.fromkeys(self._found.doubted, "")
        for field, headings in self._found.columns.items():
            if not changed.keys().isdisjoint(headings):
                chosen[field] = next((heading for heading in headings if heading not in changed), "")
        return chosen | {field: heading for heading, field in changed.items() if field}

    def _chooser(self, heading: str) -> QComboBox:
        chooser = QComboBox(maxVisibleItems=20)
        chooser.setAccessibleName(f"Meaning of {heading}")
        for field in ("", *sorted(self._found.fields, key=_title)):
            chooser.addItem(_title(field), field)
        found = next((field for field, headings in self._found.columns.items() if heading in headings), "")
        chooser.setCurrentIndex(chooser.findData(found))
        return chooser

    def _show_table(self) -> None:
        self.preview.fill(self._found.header, [(), *(row.cells for row in self._found.rows)])
        self.preview.resizeColumnsToContents()
        for column, chooser in enumerate(self.meanings.values()):
            self.preview.setCellWidget(0, column, chooser)
            size = chooser.sizeHint()
            self.preview.setColumnWidth(column, max(self.preview.columnWidth(column), size.width()))
            self.preview.setRowHeight(0, size.height())
        self.body.addWidget(plain_label(_REMEMBERED, wrap=True))
        self.body.addWidget(self.preview, 1)
        self.resize(900, 560)


def _title(field: str) -> str:
    return _TITLES.get(field, field.replace("_", " ").capitalize())
