"""The same exports for the gap sweep and the stress test, which have dialogs of their own."""

from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from taxigui.exports.papers import Findings
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.stress.dialog import StressDialog
from taxigui.gui.studies.exporting import export
from taxigui.gui.sweep.dialog import SweepDialog
from taxigui.studies.stress.report import StressReport
from taxigui.studies.sweep.report import SweepReport
from taxigui.studies.sweep.study import Cell


def list_exports(menu: QMenu, workspace: Workspace, window: QWidget) -> None:
    menu.clear()
    for title, found in (("Gap sweep", _sweep(window)), ("Stress test", _stress(workspace, window))):
        for part, suffix in (("report", ".html"), ("table", ".csv")):
            entry = menu.addAction(f"{title} {part}…")
            entry.setEnabled(found is not None)
            if found:
                name = title.lower().replace(" ", "-") + suffix
                entry.triggered.connect(partial(_export, found, name, workspace, window))


def _export(found: Findings, name: str, workspace: Workspace, window: QWidget, *_checked: object) -> None:
    export(found, name, workspace, window)


def _sweep(window: QWidget) -> Findings | None:
    dialog = window.findChild(SweepDialog)
    return (
        SweepReport([Cell(c.scenario, c.result) for c in dialog.cells]) if dialog and dialog.cells else None
    )


def _stress(workspace: Workspace, window: QWidget) -> Findings | None:
    dialog, outcome = window.findChild(StressDialog), workspace.document.outcome
    if dialog and outcome and dialog.spread.found and dialog.spread.plan == outcome.result.plan:
        return StressReport(outcome.scenario, dialog.spread.found)
    return None
