"""The Studies menu. Each dialog loads on first use."""

from functools import partial
from importlib import import_module

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from taxigui.gui.map.view import MapView
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.actions import action

_DIALOGS = {
    "&Savings…": ("savings", "SavingsDialog"),
    "&Capacity…": ("demand", "CapacityDialog"),
    "S&tands…": ("stands", "StandsDialog"),
    "&Growth…": ("demand", "GrowthDialog"),
    "&Alternatives…": ("alternatives", "AlternativesDialog"),
    "&Hot spots…": ("hot_spots", "HotSpotsDialog"),
}
_OF_A_PLAN = {"Gap s&weep…": ("sweep", "SweepDialog"), "St&ress test…": ("stress", "StressDialog")}


def show_study(workspace: Workspace, window: QWidget, view: MapView, module: str, name: str) -> None:
    kind = getattr(import_module(f"taxigui.gui.studies.{module}"), name)
    dialog = window.findChild(kind) or kind(workspace, window, *[view] * (module == "hot_spots"))
    dialog.show()
    dialog.activateWindow()


def study_actions(workspace: Workspace, window: QWidget, view: MapView) -> list[list[QAction]]:
    show = partial(show_study, workspace, window, view)
    return [
        [action(window, title, partial(show, *at)) for title, at in part.items()]
        for part in (_DIALOGS, _OF_A_PLAN)
    ]
