"""How far a solve or a simulation has come."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.text import plain_label

_TICK_MS = 100


class Progress(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._planner, self._document = workspace.planner, workspace.document
        self._simulation = workspace.simulation
        self.bar, self.text = QProgressBar(textVisible=False, maximum=1000), plain_label()
        self.bar.setFixedSize(130, 10)
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 0, 8, 0)
        row.addWidget(self.bar)
        row.addWidget(self.text, 1)
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(self._show)
        for signal in (
            self._planner.state_changed,
            self._simulation.state_changed,
            self._simulation.progressed,
        ):
            signal.connect(self._show)
        self._show()

    def _show(self) -> None:
        is_running = self._planner.job.is_running
        self.text.setText("Working out the baseline…" if self._planner.baseline_job.is_running else "")
        self._timer.stop()
        stage = self._simulation.stage if self._simulation.job.is_running else None
        self.bar.setMaximum(0 if stage and stage.share is None else 1000)
        if stage:
            self.text.setText(stage.words)
            self.bar.setValue(round(1000 * (stage.share or 0)))
        elif is_running:
            elapsed, limit = self._planner.elapsed_s, self._planner.running_settings.time_limit_s
            self.bar.setValue(round(1000 * min(elapsed / limit, 1)))
            task = "Improving" if self._document.has_current_plan else "Planning"
            self.text.setText(
                f"{task}: {elapsed:.0f} of {limit:g} s" if elapsed < limit else f"{task}: {elapsed:.0f} s"
            )
            self._timer.start()
        # Last, since a new value on a visible bar repaints the window at once.
        self.bar.setVisible(is_running or stage is not None)
