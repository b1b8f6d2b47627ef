"""What was assumed, left out or repaired."""

import re
from collections import defaultdict
from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from taxigui.formats.airports import MapRemark
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.text import for_window

_PLACE, _FOLDED = Qt.ItemDataRole.UserRole, Qt.ItemDataRole.UserRole + 1
_SHOWN_ALIKE = 2
# Notes of one kind differ only in names and numbers, which leaves these words.
_PLAIN_WORDS = re.compile(r"\b[a-z]+\b")


class NotesPanel(QListWidget):
    place_chosen = Signal(object)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._shown: object = None
        self.note_count = 0
        self.setWordWrap(True)
        self.setSpacing(4)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.currentItemChanged.connect(self._choose)
        self.itemClicked.connect(self._unfold)
        self.itemActivated.connect(self._unfold)
        workspace.document.plan_changed.connect(self._show)
        workspace.document.inputs_changed.connect(self._show)
        workspace.theme.changed.connect(self._show)

    def _show(self) -> None:
        document = self._workspace.document
        sources, outcome = document.sources, None if document.is_outdated else document.outcome
        assumed = outcome.scenario.notices if outcome else ()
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

    def _add_section(self, title: str, notes: Sequence[str | MapRemark]) -> None:
        if not notes:
            return
        heading = QListWidgetItem(title, self)
        font = heading.font()
        font.setBold(True)
        heading.setFont(font)
        alike: dict[str, list[str | MapRemark]] = defaultdict(list)
        for note in dict.fromkeys(notes):
            alike[" ".join(_PLAIN_WORDS.findall(_text(note)))].append(note)
        for group in alike.values():
            self._add_note(group[0])
            if len(group) > _SHOWN_ALIKE:
                more = QListWidgetItem(f"    … and {len(group) - 1:,} more like it (click to list)", self)
                more.setData(_FOLDED, len(group) - 1)
                more.setForeground(QColor(self._workspace.theme.accent))
            for note in group[1:]:
                self._add_note(note).setHidden(len(group) > _SHOWN_ALIKE)

    def _add_note(self, note: str | MapRemark) -> QListWidgetItem:
        item, theme = QListWidgetItem(_text(note), self), self._workspace.theme
        if isinstance(note, MapRemark):
            item.setData(_PLACE, note)
            item.setForeground(QColor(theme.problem if note.is_problem else theme.warning))
        return item

    def _unfold(self, item: QListWidgetItem) -> None:
        if count := item.data(_FOLDED):
            for row in range(first := self.row(item), first + count + 1):
                self.setRowHidden(row, row == first)

    def _choose(self, item: QListWidgetItem | None) -> None:
        if item is not None and (place := item.data(_PLACE)):
            self.place_chosen.emit(place)


def _text(note: str | MapRemark) -> str:
    return for_window(note) if isinstance(note, str) else note.message
