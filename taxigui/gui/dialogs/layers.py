"""The question about a CAD or GIS file: what each of its layers holds."""

from dataclasses import replace
from typing import TypeVar

from PySide6.QtWidgets import QComboBox, QFormLayout, QHeaderView, QLineEdit, QWidget

from taxigui.formats.tables.options import AmbiguousInput, TableOptions
from taxigui.gui.dialogs.question import Question
from taxigui.gui.widgets.tables import TextTable
from taxigui.gui.widgets.text import for_window, plain_label

_Options = TypeVar("_Options", bound=TableOptions)
_TITLES = {
    "none": "(not used)",
    "runway": "Runways",
    "displaced": "Runway before a displaced threshold",
    "taxiway": "Taxiway centrelines",
    "taxilane": "Apron taxilanes",
    "stand": "Stands or lead-in lines",
    "gate": "Gates",
    "hold": "Holding positions",
    "apron": "Apron outlines",
    "terminal": "Terminal outlines",
    "label": "Names, as text",
}
_REMEMBERED = "Beside each layer is what it is read as. Your choice is kept for files with these layers."


class LayersQuestion(Question):
    """`roles` has a chooser for each layer."""

    def __init__(self, parent: QWidget, doubt: AmbiguousInput, crs: str | None) -> None:
        cause = for_window(str(doubt)).partition(" Its layers are ")[0]
        super().__init__(parent, "What does each layer hold?", cause)
        self._found, self.table = doubt.preview, TextTable()
        self._shown = {name: role for role, names in self._found.columns.items() for name in names}
        self.table.fill((*self._found.header, "Read as"), [row.cells for row in self._found.rows])
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.roles = {row.cells[0]: self._chooser(row.cells[0]) for row in self._found.rows}
        for row, (name, chooser) in enumerate(self.roles.items()):
            self.table.setCellWidget(row, 2, chooser)
            self.table.setRowHeight(row, chooser.sizeHint().height())
            if name in self._found.doubted:
                self.table.setCurrentCell(row, 0)
        self.crs = QLineEdit(crs or "", placeholderText="As the file says; or such as EPSG:27700")
        self.body.addWidget(plain_label(_REMEMBERED, wrap=True))
        self.body.addWidget(self.table, 1)
        self.body.addLayout(form := QFormLayout())
        form.addRow("Coordinate system", self.crs)
        self.resize(760, 560)

    def settled(self, options: _Options) -> _Options:
        """Return the options with the chosen roles.

        Every layer's role counts as chosen, since the user has seen them all.
        """
        key, previewed = self._found.key, options.previewed
        chosen = {name: chooser.currentData() for name, chooser in self.roles.items()}
        return replace(
            options,
            remembered={**options.remembered, key: chosen},
            previewed=None if previewed is None else previewed | {key},
            crs=self.crs.text().strip() or None,
        )

    def _chooser(self, name: str) -> QComboBox:
        chooser = QComboBox()
        chooser.setAccessibleName(f"What {name} holds")
        for role, title in _TITLES.items():
            chooser.addItem(title, role)
        chooser.setCurrentIndex(chooser.findData(self._shown.get(name, "none")))
        return chooser
