"""The Export entries of the window. Only a plan that is checked and current can be exported."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QProgressDialog, QWidget

from taxigui.errors import InputError
from taxigui.exports.shot import Shot
from taxigui.gui.dialogs.messages import report
from taxigui.gui.dialogs.save_path import ask_save_path
from taxigui.gui.exporting.animation_dialog import AnimationDialog
from taxigui.gui.exporting.writing import Kind, export
from taxigui.gui.map.view import MapView
from taxigui.gui.state.jobs import Job
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.actions import action
from taxigui.gui.widgets.text import for_window, plain_label

_WIDEST_ANIMATION_PX = 1280
_SHOW_PROGRESS_AFTER_MS = 400


class _Entry(NamedTuple):
    text: str
    kind: Kind
    name: str
    shortcut: str = ""


_ENTRIES = (
    _Entry("Planned &schedule (CSV)…", "schedule", "planned-schedule.csv", "Ctrl+E"),
    _Entry("Planned schedule (E&xcel)…", "schedule", "planned-schedule.xlsx"),
    _Entry("&Report (HTML)…", "report", "report.html", "Ctrl+Shift+E"),
    _Entry("&Map (PNG)…", "map", "map.png"),
    _Entry("&Animation (GIF)…", "animation", "animation.gif"),
    _Entry("&Plan, node by node (CSV)…", "plan", "plan.csv"),
    _Entry("&Trajectories (CSV)…", "trajectories", "trajectories.csv"),
)


class Exporter(QObject):
    """Each export runs in a worker, on the plan as it was when its file was named."""

    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self.folder = Path.cwd()
        self.job = Job(self)
        self._workspace, self._document, self._window = workspace, workspace.document, window
        self._path = Path()
        self._progress: QProgressDialog | None = None
        self.actions = {e.name: action(self, e.text, partial(self._export, e), e.shortcut) for e in _ENTRIES}
        self.job.progressed.connect(self._show_progress)
        self.job.finished.connect(self._announce)
        self.job.failed.connect(self._report)
        self.job.running_changed.connect(self._show_state)
        self._document.changed.connect(self._show_state)
        self._show_state()

    def close(self) -> None:
        self.job.stop()

    def _export(self, entry: _Entry) -> None:
        if not self._document.has_current_plan:
            return
        shot = self._shot(entry.kind)
        if shot is None or (path := ask_save_path(self._window, "Export", self.folder, entry.name)) is None:
            return
        self._path, self.folder = path, path.parent
        outcome = self._document.outcome  # a solve may have bettered it meanwhile
        if outcome is None or not self._document.has_current_plan:
            self._report(InputError("The plan became outdated. Solve again, then export."))
            return
        scenario = replace(
            outcome.scenario,
            notices=tuple(map(for_window, outcome.scenario.notices)),
            first_day=self._document.sources.calendar.first_day,
        )
        result = replace(outcome.result, notices=tuple(map(for_window, outcome.result.notices)))
        self.job.start(export, entry.kind, scenario, result, path, shot)
        self._progress = progress = QProgressDialog(self._window, minimumDuration=_SHOW_PROGRESS_AFTER_MS)
        progress.setWindowTitle("Export")
        progress.setLabel(plain_label(f"Writing {path.name}…"))
        progress.setRange(0, 101 if entry.kind == "animation" else 0)  # at its maximum it would close
        progress.setValue(0)
        progress.canceled.connect(self.close)

    def _shot(self, kind: Kind) -> Shot | None:
        """What the map shows now. None if the user turns back."""
        view, clock = self._window.findChild(MapView), self._workspace.clock
        if view is None or kind not in ("map", "animation"):
            return Shot()
        area, width, height = view.visible_area, view.viewport().width(), view.viewport().height()
        scale = min(1, _WIDEST_ANIMATION_PX / width) if kind == "animation" else 1
        shot = Shot(
            time_s=clock.time_s,
            size=(max(100, round(width * scale)), max(100, round(height * scale))),
            area=(area.x(), area.y(), area.width(), area.height()),
            selected=self._workspace.selection.flight,
            is_dark=self._workspace.theme.is_dark,
            in_feet=self._workspace.theme.in_feet,
        )
        if kind == "map":
            return replace(shot, pixel_ratio=2)
        start_s = clock.time_s if clock.time_s < clock.end_s else clock.start_s
        dialog = AnimationDialog(self._window, shot, start_s, clock.end_s)
        chosen = dialog.shot if dialog.exec() else None
        dialog.deleteLater()
        return chosen

    def _show_progress(self, share: float) -> None:
        if self._progress:
            self._progress.setValue(round(100 * share))

    def _announce(self) -> None:
        self._workspace.announced.emit(f"Wrote {self._path}")

    def _report(self, error: Exception) -> None:
        report(self._window, f"{self._path.name} was not exported.", error)

    def _show_state(self) -> None:
        for each in self.actions.values():
            each.setEnabled(self._document.has_current_plan and not self.job.is_running)
        self.actions["trajectories.csv"].setVisible(self._document.inputs.rules.is_realistic)
        if self._progress and not self.job.is_running:
            self._progress.reset()
            self._progress.deleteLater()
            self._progress = None
