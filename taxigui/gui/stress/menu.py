"""The menu entry. The dialog loads on first use."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.actions import action


def stress_action(workspace: Workspace, window: QWidget) -> QAction:
    def show() -> None:
        from taxigui.gui.stress.dialog import StressDialog

        dialog = window.findChild(StressDialog) or StressDialog(workspace, window)
        dialog.show()
        dialog.activateWindow()

    entry = action(window, "Stress test…", show)
    entry.setEnabled(workspace.document.outcome is not None)
    workspace.document.plan_changed.connect(lambda: entry.setEnabled(workspace.document.outcome is not None))
    return entry
