"""Questions about an airport: which one, and which of a bare graph's nodes are what."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
    QGridLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from taxigui.gui.dialogs.question import Question
from taxigui.gui.text import plain_label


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
            parent, "Which airport?", f"This file holds {len(codes):,} airports. Choose or type one."
        )
        self.code = QComboBox(editable=True)
        self.code.addItems(list(codes))
        if completer := self.code.completer():
            completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
        self.body.addWidget(self.code)
        self.code.setFocus()


class NodesQuestion(Question):
    def __init__(self, parent: QWidget, nodes: Sequence[str]) -> None:
        super().__init__(
            parent,
            "Name the stands and runway nodes",
            "This file gives only nodes and links. Tick the stands, and the nodes where aircraft take off or "
            "leave a runway.",
        )
        self.stands, self.runway_nodes = _TickList(nodes), _TickList(nodes)
        grid = QGridLayout()
        for column, (title, ticks) in enumerate(
            (("Stands", self.stands), ("Runway nodes", self.runway_nodes))
        ):
            grid.addWidget(plain_label(title, bold=True), 0, column)
            grid.addWidget(ticks, 1, column)
            ticks.itemChanged.connect(self._allow_if_complete)
        self.body.addLayout(grid)
        self.resize(520, 480)
        self._allow_if_complete()

    def _allow_if_complete(self) -> None:
        stands, runway_nodes = set(self.stands.ticked), set(self.runway_nodes.ticked)
        self.ok.setEnabled(bool(stands and runway_nodes) and not stands & runway_nodes)


class _TickList(QListWidget):
    def __init__(self, names: Sequence[str]) -> None:
        super().__init__()
        for name in names:
            QListWidgetItem(name, self).setCheckState(Qt.CheckState.Unchecked)

    @property
    def ticked(self) -> tuple[str, ...]:
        items = map(self.item, range(self.count()))
        return tuple(item.text() for item in items if item.checkState() == Qt.CheckState.Checked)
