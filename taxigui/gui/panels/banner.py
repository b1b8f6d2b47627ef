"""The line over the map that says what is amiss, and offers the next step."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QHBoxLayout

from taxigui.gui.widgets.actions import button
from taxigui.gui.widgets.text import plain_label
from taxigui.gui.widgets.theme import Theme


class Banner(QFrame):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        theme.changed.connect(self._colour)
        self._colour()
        self.message = plain_label()
        self._nothing = QAction(self)
        self.remedy = button(self._nothing)
        self.remedy.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 6, 12, 6)
        row.addWidget(self.message)
        row.addWidget(self.remedy)

    def say(self, message: str = "", remedy: QAction | None = None) -> None:
        self.message.setText(message)
        for earlier in self.remedy.actions():
            self.remedy.removeAction(earlier)
        self.remedy.setDefaultAction(remedy or self._nothing)
        self.remedy.setVisible(remedy is not None)
        self.setVisible(bool(message))

    def _colour(self) -> None:
        edge = f"border: 1px solid {self._theme.holding}; border-radius: 5px"
        self.setStyleSheet(f"Banner {{ background: {self._theme.warning_paper}; {edge} }}")
