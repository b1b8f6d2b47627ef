"""The Help menu's entries."""

import re
from collections.abc import Iterator
from importlib.metadata import version

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QMainWindow, QMenu, QMessageBox, QVBoxLayout

from taxigui.gui.help.manual import Manual
from taxigui.gui.widgets.actions import action
from taxigui.gui.widgets.tables import TextTable


def help_actions(window: QMainWindow) -> list[QAction]:
    return [
        action(window, "&Manual", lambda: _show(window.findChild(Manual) or Manual(window)), "F1"),
        action(window, "&Keys", lambda: _show(window.findChild(Keys) or Keys(window)), "Ctrl+/"),
        action(window, "&About taxigui", lambda: _show_about(window)),
    ]


class Keys(QDialog):
    """Read from the menus, so that it cannot fall behind them."""

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self.setWindowTitle("Keys")
        self.table, tops = TextTable(), window.menuBar().actions()
        # In PySide6 6.8, asking an action for its menu can leave that menu unusable.
        menus = {menu.menuAction(): menu for menu in window.findChildren(QMenu)}
        self.table.fill(
            ("Menu", "Key", "Command"), ([top.iconText(), *row] for top in tops for row in _keys(top, menus))
        )
        self.table.resizeColumnsToContents()
        self.table.horizontalHeader().setStretchLastSection(True)
        QVBoxLayout(self).addWidget(self.table)
        self.resize(460, 640)


def _keys(entry: QAction, menus: dict[QAction, QMenu]) -> Iterator[tuple[str, str]]:
    if menu := menus.get(entry):
        for inner in menu.actions():
            yield from _keys(inner, menus)
    elif keys := entry.shortcut().toString(QKeySequence.SequenceFormat.NativeText):
        command = entry.text().replace("&", "").removesuffix("…")
        yield keys, re.sub("^(Undo|Redo) .*", r"\1", command)  # these name the last edit


def _show(dialog: QDialog) -> None:
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.show()
    dialog.activateWindow()


def _show_about(window: QMainWindow) -> None:
    QMessageBox.about(
        window,
        "About taxigui",
        f"taxigui {version('taxigui')}\n\nPlans, checks and animates conflict-free taxi routes, "
        "after the model of Tian (2011), Texas A&M University.",
    )
