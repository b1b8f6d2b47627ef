"""The Export entries of the window. They export what the map shows, if that is checked and current."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Literal, NamedTuple

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtWidgets import QProgressDialog, QWidget

from taxigui.errors import InputError
from taxigui.exports.shot import Shot
from taxigui.gui.dialogs.messages import report
from taxigui.gui.dialogs.save_path import ask_save_path
from taxigui.gui.exporting.animation_dialog import AnimationDialog
from taxigui.gui.exporting.days import credit_of, export_days, file_name
from taxigui.gui.exporting.recording import Recorder, Scene
from taxigui.gui.exporting.writing import Kind, export
from taxigui.gui.map.view import MapView
from taxigui.gui.state.inputs import CheckedPlan
from taxigui.gui.state.jobs import BackgroundJob
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.actions import action
from taxigui.gui.widgets.text import for_window, plain_label

_WIDEST_GIF_PX, _VIDEO_PX = 1280, (1920, 1080)
_SHOW_PROGRESS_AFTER_MS = 400


class _Entry(NamedTuple):
    text: str
    kind: Kind | Literal["video"]
    name: str
    shortcut: str = ""


_ENTRIES = (
    _Entry("Planned &schedule (CSV)…", "schedule", "planned-schedule.csv", "Ctrl+E"),
    _Entry("Planned schedule (E&xcel)…", "schedule", "planned-schedule.xlsx"),
    _Entry("&Report (HTML)…", "report", "report.html", "Ctrl+Shift+E"),
    _Entry("&Map (PNG)…", "map", "map.png"),
    _Entry("&Animation (GIF)…", "animation", "animation.gif"),
    _Entry("&Video (MP4)…", "video", "video.mp4"),
    _Entry("Video (&WebM)…", "video", "video.webm"),
    _Entry("&Plan, node by node (CSV)…", "plan", "plan.csv"),
    _Entry("&Trajectories (CSV)…", "trajectories", "trajectories.csv"),
)
_FOR_A_DAY = {  # the entries that say something else for a simulated day: their text, and the file's name
    "planned-schedule.csv": ("Simulated &flights (CSV)…", "flights.csv"),
    "planned-schedule.xlsx": ("Simulated flights (E&xcel)…", "flights.xlsx"),
    "plan.csv": ("Simulated day, &node by node (CSV)…", "nodes.csv"),
}


class Exporter(QObject):
    """Each export runs in a worker, on the plan as it was when its file was named.

    A video is recorded from the window itself, so it has whatever the window shows.
    """

    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self.folder = Path.cwd()
        self.job, self.recorder = BackgroundJob(self), Recorder(self)
        self._recorded: object = None
        self._workspace, self._document, self._window = workspace, workspace.document, window
        self._path = Path()
        self._progress: QProgressDialog | None = None
        self.actions = {e.name: action(self, e.text, partial(self._export, e), e.shortcut) for e in _ENTRIES}
        for work in (self.job, self.recorder):
            work.progressed.connect(self._show_progress)
            work.finished.connect(self._announce)
            work.failed.connect(self._report)
            work.running_changed.connect(self._show_state)
        for signal in (self._document.changed, workspace.shown_changed):
            signal.connect(self._stop_if_replaced)
            signal.connect(self._show_state)
        self._show_state()

    @property
    def is_running(self) -> bool:
        return self.job.is_running or self.recorder.is_running

    def close(self) -> None:
        self.job.stop()
        self.recorder.stop()

    def _export(self, entry: _Entry) -> None:
        if not self._workspace.exportable:
            return
        name, days = entry.name, self._workspace.simulation.shown
        if days:
            is_of_one = entry.kind in ("plan", "trajectories")
            name = file_name(days[:1] if is_of_one else days, _FOR_A_DAY.get(name, ("", name))[1])
        if entry.kind == "video":
            self._record(name)
            return
        shot = self._shot(entry.kind)
        if shot is None or (outcome := self._ask_path(name)) is None:
            return
        if days:
            self.job.start(export_days, entry.kind, days, self._path, shot)
            self._open_progress(has_shares=entry.kind == "animation")
            return
        scenario = replace(
            outcome.scenario,
            notices=tuple(map(for_window, outcome.scenario.notices)),
            first_day=self._document.sources.calendar.first_day,
        )
        result = replace(outcome.result, notices=tuple(map(for_window, outcome.result.notices)))
        self.job.start(export, entry.kind, scenario, result, self._path, shot)
        self._open_progress(has_shares=entry.kind == "animation")

    def _record(self, name: str) -> None:
        maps = [view.viewport() for view in self._maps()]
        scenes = {"The map": Scene(maps), "The whole window": Scene([self._window])}
        shot = Shot(time_s=self._workspace.clock.time_s, size=_VIDEO_PX, is_video=True)
        chosen = self._ask_stretch(shot, {title: scene.size for title, scene in scenes.items()})
        if chosen is None or (outcome := self._ask_path(name)) is None:
            return
        if self._workspace.planner.is_planning:  # a better plan must not appear halfway
            self._workspace.planner.interrupt()
        self._workspace.simulation.job.stop()
        (title, shot), self._recorded = chosen, (self._workspace.shown or outcome).result.plan
        days = self._workspace.simulation.shown
        credit = credit_of(days) if days else outcome.scenario.network.attribution
        self.recorder.start(scenes[title], self._workspace.clock, shot, self._path, credit)
        self._open_progress(has_shares=True)

    def _ask_path(self, name: str) -> CheckedPlan | None:
        """Returns the plan to export. None if the user turns back, or there is no longer one."""
        days = self._workspace.simulation.shown
        if (path := ask_save_path(self._window, "Export", self.folder, name)) is None:
            return None
        self._path, self.folder = path, path.parent
        if days is not self._workspace.simulation.shown:
            self._report(InputError("The map now shows another day. Export again."))
            return None
        if not self._workspace.exportable:
            self._report(InputError("The plan became outdated. Solve again, then export."))
            return None
        return self._workspace.exportable  # a solve may have bettered it meanwhile

    def _maps(self) -> list[MapView]:
        return [view for view in self._window.findChildren(MapView) if view.isVisible()]

    def _shot(self, kind: Kind) -> Shot | None:
        """What the map shows now. None if the user turns back."""
        if not (maps := self._maps()) or kind not in ("map", "animation"):
            return Shot()
        area, pane = maps[0].visible_area, maps[0].viewport()
        width, height = pane.width() * len(maps), pane.height()
        shot = Shot(
            time_s=self._workspace.clock.time_s,
            size=(width, height),
            area=(area.x(), area.y(), area.width(), area.height()),
            selected=self._workspace.selection.flight,
            is_dark=self._workspace.theme.is_dark,
            in_feet=self._workspace.theme.in_feet,
        )
        if kind == "map":
            return replace(shot, pixel_ratio=2)
        shot = replace(shot, size=(min(width, _WIDEST_GIF_PX), height))
        chosen = self._ask_stretch(shot, {"The map": QSize(width, height)})
        return chosen[1] if chosen else None

    def _ask_stretch(self, shot: Shot, shapes: dict[str, QSize]) -> tuple[str, Shot] | None:
        clock = self._workspace.clock
        dialog = AnimationDialog(self._window, shot, (clock.start_s, clock.end_s), shapes)
        chosen = (dialog.subject.currentText(), dialog.shot) if dialog.exec() else None
        dialog.deleteLater()
        return chosen

    def _open_progress(self, *, has_shares: bool) -> None:
        self._progress = progress = QProgressDialog(self._window, minimumDuration=_SHOW_PROGRESS_AFTER_MS)
        progress.setWindowTitle("Export")
        progress.setLabel(plain_label(f"Writing {self._path.name}…"))
        progress.setCancelButtonText("Stop")
        progress.setRange(0, 101 if has_shares else 0)  # at its maximum it would close
        progress.setValue(0)
        progress.canceled.connect(self.close)
        if self.recorder.is_running:  # whatever the user did in the window would be recorded
            progress.setWindowModality(Qt.WindowModality.ApplicationModal)
            progress.show()

    def _stop_if_replaced(self) -> None:
        outcome = self._workspace.exportable
        if self.recorder.is_running and not (outcome and outcome.result.plan is self._recorded):
            self.recorder.stop()
            self._report(InputError("The plan changed while it was being recorded. Export again."))

    def _show_progress(self, share: float) -> None:
        if self._progress:
            self._progress.setValue(round(100 * share))

    def _announce(self) -> None:
        self._workspace.announced.emit(f"Wrote {self._path}")

    def _report(self, error: Exception) -> None:
        report(self._window, f"{self._path.name} was not exported.", error)

    def _show_state(self) -> None:
        is_day = bool(self._workspace.simulation.shown)
        for entry in _ENTRIES:
            each = self.actions[entry.name]
            each.setText(_FOR_A_DAY[entry.name][0] if is_day and entry.name in _FOR_A_DAY else entry.text)
            each.setEnabled(self._workspace.exportable is not None and not self.is_running)
        self.actions["report.html"].setVisible(not is_day)  # one day is no ground for a report
        self.actions["trajectories.csv"].setVisible(self._document.inputs.rules.is_realistic)
        if self._progress and not self.is_running:
            self._progress.reset()
            self._progress.deleteLater()
            self._progress = None
