"""The wake separation tables, which can be typed in."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTableWidgetItem

from taxigui.errors import InputError, raise_if_any
from taxigui.gui.state.document import Document
from taxigui.gui.widgets.tables import TextTable
from taxigui.gui.widgets.text import tooltip, typed_number
from taxigui.model.rules import LONGEST_RUNWAY_WAIT_S
from taxigui.model.validation import number_problems
from taxigui.model.wake import WakeTable


class WakeEditor(TextTable):
    """Each row is a leader, each column a follower. An entry goes to every selected cell."""

    refused = Signal(str)

    def __init__(self, document: Document, key: str) -> None:
        super().__init__()
        self._document, self._key = document, key
        self._shown: WakeTable = {}
        trigger = self.EditTrigger
        self.setEditTriggers(trigger.DoubleClicked | trigger.EditKeyPressed | trigger.AnyKeyPressed)
        self.verticalHeader().show()
        self.horizontalHeader().setMinimumSectionSize(24)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.itemChanged.connect(self._enter)
        document.inputs_changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        table = getattr(self._document.inputs.rules, self._key)
        with QSignalBlocker(self):
            if list(table) != list(self._shown):
                self.fill(list(table), [[""] * len(table)] * len(table), first_number=0)
                self.setVerticalHeaderLabels(list(table))
                self.fit_height()
            for row, leader in enumerate(table):
                for column, follower in enumerate(table):
                    if item := self.item(row, column):
                        item.setText(f"{table[leader][follower]:g}")
                        item.setData(Qt.ItemDataRole.ToolTipRole, tooltip(f"{follower} behind {leader}"))
        self._shown = table

    def _enter(self, entered: QTableWidgetItem) -> None:
        inputs, classes = self._document.inputs, list(self._shown)
        table = {leader: dict(row) for leader, row in self._shown.items()}
        try:
            seconds = typed_number(entered.text())
            raise_if_any(number_problems("the separation", seconds, 0, LONGEST_RUNWAY_WAIT_S))
        except InputError as error:
            self._show()
            self.refused.emit(f"The table was not changed: {error}")
            return
        for item in [entered, *self.selectedItems()]:
            table[classes[item.row()]][classes[item.column()]] = seconds
        change: dict[str, Any] = {self._key: table}
        self._document.edit("Change wake separation", replace(inputs, rules=replace(inputs.rules, **change)))
