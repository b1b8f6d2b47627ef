"""Commands, and the buttons that give them."""

import sys
from collections.abc import Callable

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QToolButton


def action(
    owner: QObject, text: str, command: Callable[[], object], shortcut: str | QKeySequence.StandardKey = ""
) -> QAction:
    def run() -> None:
        finish_typing()
        command()

    made = QAction(text, owner)
    made.setShortcut(QKeySequence(shortcut))
    if shortcut == QKeySequence.StandardKey.Delete and sys.platform == "darwin":
        made.setShortcuts([QKeySequence("Backspace"), *made.shortcuts()])  # a Mac's "delete" key
    if keys := made.shortcut().toString(QKeySequence.SequenceFormat.NativeText):
        made.setToolTip(f"{made.iconText()} ({keys})")
    made.triggered.connect(run)
    return made


class _ActionButton(QToolButton):
    def follow_action(self) -> None:
        """Hide a button whenever its action is hidden, which Qt does only on a tool bar."""
        self.setVisible(self.defaultAction().isVisible())


def button(default: QAction, *, flat: bool = False) -> QToolButton:
    made = _ActionButton(autoRaise=flat)
    made.setDefaultAction(default)
    made.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    default.visibleChanged.connect(made.follow_action)
    return made


def finish_typing() -> None:
    """Have a half-made entry taken. Menus and tool buttons leave the focus, and so the entry, where it is."""
    if (widget := QApplication.focusWidget()) is not None:
        widget.clearFocus()
        if widget.isVisible():
            widget.setFocus()
