"""What was assumed, left out or repaired."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from taxigui.formats.airports import Place
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.text import for_window

_PLACE = Qt.ItemDataRole.UserRole


class NotesPanel(QListWidget):
    place_chosen = Signal(object)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._shown: object = None
        self.note_count = 0
        self.setWordWrap(True)
        self.setSpacing(2)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.currentItemChanged.connect(self._choose)
        workspace.document.plan_changed.connect(self._show)
        workspace.theme.changed.connect(self._show)

    def _show(self) -> None:
        document = self._workspace.document
        sources, assumed = document.sources, document.outcome.scenario.notices if document.outcome else ()
        if self._shown == (shown := (sources, assumed, self._workspace.theme.problem)):
            return
        self._shown = shown
        self.note_count = len(assumed) + len(sources.schedule_notices) + len(sources.airport_notices)
        self.clear()
        self._add_section("Assumed for this plan", assumed)
        self._add_section("Schedule", sources.schedule_notices)
        self._add_section("Airport", sources.airport_notices)
        self._add_section("Problems on the map (click to see)", [p for p in sources.places if p.is_problem])
        self._add_section(
            "Repairs on the map (click to see)", [p for p in sources.places if not p.is_problem]
        )
        if not self.count():
            self.addItem("Nothing was assumed, left out or repaired.")

    def _add_section(self, title: str, notes: Sequence[str | Place]) -> None:
        if not notes:
            return
        heading = QListWidgetItem(title, self)
        font = heading.font()
        font.setBold(True)
        heading.setFont(font)
        for note in notes:
            item = QListWidgetItem(for_window(note) if isinstance(note, str) else note.message, self)
            if isinstance(note, Place):
                theme = self._workspace.theme
                item.setData(_PLACE, note)
                item.setForeground(QColor(theme.problem if note.is_problem else theme.warning))

    def _choose(self, item: QListWidgetItem | None) -> None:
        if item is not None and (place := item.data(_PLACE)):
            self.place_chosen.emit(place)
