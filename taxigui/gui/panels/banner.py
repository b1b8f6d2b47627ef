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
        self._theme, self._is_alarm = theme, False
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

    def say(self, message: str = "", remedy: QAction | None = None, *, is_alarm: bool = False) -> None:
        if is_alarm != self._is_alarm:
            self._is_alarm = is_alarm
            self._colour()
        self.message.setText(message)
        for earlier in self.remedy.actions():
            self.remedy.removeAction(earlier)
        self.remedy.setDefaultAction(remedy or self._nothing)
        self.remedy.setVisible(remedy is not None)
        self.setVisible(bool(message))

    def _colour(self) -> None:
        theme = self._theme
        edge, paper = (
            (theme.problem, theme.problem_paper) if self._is_alarm else (theme.holding, theme.warning_paper)
        )
        self.setStyleSheet(f"Banner {{ background: {paper}; border: 1px solid {edge}; border-radius: 5px }}")
