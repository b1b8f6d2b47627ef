"""The menu entry. The dialog loads on first use."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from taxigui.gui.map.view import MapView
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.actions import action


def records_action(workspace: Workspace, view: MapView, window: QWidget) -> QAction:
    def show() -> None:
        from taxigui.gui.records.dialog import RecordsDialog

        (window.findChild(RecordsDialog) or RecordsDialog(workspace, view, window)).present()

    def enable() -> None:
        entry.setEnabled(workspace.document.inputs.network is not None)

    entry = action(window, "&Calibrate against records…", show)
    workspace.document.inputs_changed.connect(enable)
    enable()
    return entry
