"""Questions about an airport: which one, and which of a bare graph's nodes are what."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
    QHeaderView,
    QLineEdit,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from taxigui.gui.dialogs.question import Question
from taxigui.gui.widgets.actions import finish_typing
from taxigui.gui.widgets.tables import make_compact
from taxigui.gui.widgets.text import Complaint
from taxigui.gui.widgets.theme import Theme


class DownloadQuestion(Question):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(
            parent,
            "Fetch an airport",
            "Type its ICAO or IATA code. The map is downloaded from OpenStreetMap and kept for next time.",
        )
        self.code = QLineEdit(placeholderText="KSEA", maxLength=8)
        self.body.addWidget(self.code)
        self.code.setFocus()
        self.ok.setEnabled(False)
        self.code.textChanged.connect(lambda text: self.ok.setEnabled(bool(text.strip())))


class WhichAirportQuestion(Question):
    def __init__(self, parent: QWidget, codes: Sequence[str]) -> None:
        super().__init__(
            parent,
            "Which airport?",
            "This file holds several airports. Choose or type one that has taxiways.",
        )
        self.code = QComboBox(editable=True)
        self.code.addItems(list(codes))
        if completer := self.code.completer():
            completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
        self.body.addWidget(self.code)
        self.code.setFocus()


class NodesQuestion(Question):
    def __init__(self, parent: QWidget, nodes: Sequence[str], theme: Theme) -> None:
        super().__init__(
            parent,
            "Name the stands and runway nodes",
            "This file gives only nodes and links. Tick the stands. Beside each node where aircraft take off "
            "or turn off after landing, type the runway, such as 26L.",
        )
        self.table = QTableWidget(len(nodes), 2)
        make_compact(self.table)
        self.table.setHorizontalHeaderLabels(["Node (tick if a stand)", "On runway"])
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self._rows = [(QTableWidgetItem(node), QTableWidgetItem()) for node in nodes]
        for row, (node, runway) in enumerate(self._rows):
            node.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsUserCheckable)
            node.setCheckState(Qt.CheckState.Unchecked)
            self.table.setItem(row, 0, node)
            self.table.setItem(row, 1, runway)
        self.body.addWidget(self.table)
        self.complaint = Complaint(theme)
        self.body.addWidget(self.complaint)
        self.resize(480, 520)

    @property
    def stands(self) -> tuple[str, ...]:
        return tuple(node.text() for node, _ in self._rows if node.checkState() == Qt.CheckState.Checked)

    @property
    def runway_nodes(self) -> tuple[str, ...]:
        return tuple(f"{runway.text()}={node.text()}" for node, runway in self._rows if runway.text().strip())

    def accept(self) -> None:
        finish_typing()
        if not (self.stands and self.runway_nodes):
            self.complaint.say("Tick at least one stand, and give at least one node its runway.")
        elif both := [
            node.text() for node, runway in self._rows if runway.text() and node.text() in self.stands
        ]:
            self.complaint.say(f"Node {both[0]} cannot be both a stand and on a runway.")
        else:
            super().accept()
