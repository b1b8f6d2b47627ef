"""Solving the document in the background."""

from dataclasses import replace

from PySide6.QtCore import QElapsedTimer, QObject, Signal

from taxigui.gui.jobs import Job
from taxigui.gui.state.document import Document
from taxigui.gui.state.inputs import Outcome, Settings
from taxigui.gui.tasks.planning import baseline, outcomes


class Planner(QObject):
    """Each better plan goes into the document as it comes, so stopping or a crash loses none."""

    state_changed = Signal()
    failed = Signal(object)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.settings = self.running_settings = Settings()
        self.baseline_problem = ""
        self.job, self.baseline_job = Job(self), Job(self)
        self._document = document
        self._inputs = document.inputs
        self._since_start = QElapsedTimer()
        self._plan_settings: Settings | None = None
        self._rank_to_match: tuple[int, float] | None = None
        self.job.progressed.connect(self._take)
        self.job.failed.connect(self.failed)
        self.job.running_changed.connect(self.state_changed)
        self.baseline_job.running_changed.connect(self.state_changed)
        self.baseline_job.finished.connect(document.set_baseline)
        self.baseline_job.failed.connect(self._note_baseline_failure)
        document.opened.connect(self.close)
        document.inputs_changed.connect(self.stop)

    @property
    def can_solve(self) -> bool:
        return bool(self._document.inputs.flights_to_plan) and not self.job.is_running

    @property
    def elapsed_s(self) -> float:
        return self._since_start.elapsed() / 1000

    def solve(self, time_limit_s: float | None = None) -> None:
        if self.can_solve:
            self._inputs = self._document.inputs
            self.running_settings = replace(
                self.settings, time_limit_s=time_limit_s or self.settings.time_limit_s
            )
            self._rank_to_match = self._rank_of_same_solve()
            self._since_start.start()
            self.job.start(outcomes, self._inputs, self.running_settings)

    def stop(self) -> None:
        self.job.collect()
        self.job.stop()

    def close(self) -> None:
        self.job.stop()
        self.baseline_job.stop()

    def _take(self, outcome: Outcome) -> None:
        document = self._document
        if self._rank_to_match and self._rank_to_match < _rank(outcome):
            return
        self._plan_settings, self._rank_to_match = self.running_settings, None
        if not document.is_planned_for(self._inputs):
            self.baseline_job.stop()
        document.set_plan(self._inputs, outcome)
        if document.baseline is None and not self.baseline_job.is_running:
            self.baseline_problem = ""
            self.baseline_job.start(baseline, outcome.scenario)

    def _rank_of_same_solve(self) -> tuple[int, float] | None:
        """Solving again in the same way can only improve the plan; another method or seed shows its own."""
        held, before, now = self._document.outcome, self._plan_settings, self.running_settings
        is_repeat = before is not None and (before.method, before.seed) == (now.method, now.seed)
        return _rank(held) if held and is_repeat and self._document.has_current_plan else None

    def _note_baseline_failure(self, error: Exception) -> None:
        self.baseline_problem = f"There are no FCFS totals: {error}"
        self.state_changed.emit()


def _rank(outcome: Outcome) -> tuple[int, float]:
    return len(outcome.result.late), round(outcome.result.cost, 2)
