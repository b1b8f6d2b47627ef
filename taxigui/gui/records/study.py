"""The records in hand, and the work on them."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from taxigui.gui.records import tasks
from taxigui.gui.state.inputs import Inputs
from taxigui.gui.state.jobs import Job
from taxigui.gui.state.workspace import Workspace
from taxigui.studies.calibration.fit import Calibration


class RecordsStudy(QObject):
    """A fit goes into the document as one edit when its work ends, whether it finished or was stopped."""

    changed = Signal()

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace, self._document = workspace, workspace.document
        self.source: tasks.Source | None = None
        self.contents: tasks.Contents | None = None
        self.fit: Calibration | None = None
        self.judged: tasks.Judged | None = None
        self.task: Callable[..., object] | None = None
        self._started_from = self._judged_from = Inputs()
        self.job = Job(self)
        self.job.progressed.connect(self._take)
        self.job.finished.connect(self._take)
        self.job.running_changed.connect(self._note_end)
        self._document.inputs_changed.connect(self._drop_stale_work)

    @property
    def is_judged_as_it_stands(self) -> bool:
        """Whether the airport, rules and flow are still those that were validated."""
        now = _setting(self._document.inputs)
        return self.judged is not None and now in map(_setting, (self._judged_from, self.judged.inputs))

    def open(self, source: tasks.Source) -> None:
        self.source = source
        self._start(tasks.opened, source)

    def calibrate(self, date: str) -> None:
        if self.contents:
            self.fit = None
            self._start(tasks.fitted, self.contents.source.on(date))

    def validate(self, date: str, *, with_saving: bool) -> None:
        if self.contents:
            settings = self._workspace.planner.settings if with_saving else None
            self._start(tasks.judged, self.contents.source.on(date), settings)

    def _start(self, task: Callable[..., object], *args: object) -> None:
        self.job.stop()
        self.task, self._started_from = task, self._document.inputs
        self.job.start(task, self._started_from, *args)

    def _take(self, found: object) -> None:
        if isinstance(found, tasks.Contents):
            self.contents, self.judged = found, None
        elif isinstance(found, Calibration):
            self.fit = found
        elif isinstance(found, tasks.Judged):
            self.judged, self._judged_from = found, self._started_from
        self.changed.emit()

    def _note_end(self) -> None:
        if not self.job.is_running:
            task, self.task = self.task, None
            if task is tasks.fitted and self.fit:
                setup, inputs = self.fit.setup, self._document.inputs
                inputs = replace(inputs, network=setup.network, rules=setup.rules)
                self._workspace.adopt(
                    "Calibrate", replace(inputs, depart=setup.depart, arrive=setup.arrive), None
                )
        self.changed.emit()

    def _drop_stale_work(self) -> None:
        if self.task and _setting(self._document.inputs) != _setting(self._started_from):
            self.fit = None if self.task is tasks.fitted else self.fit
            self.job.stop()
            self._workspace.announced.emit(
                "The work on the records stopped, since the airport or rules changed."
            )
        self.changed.emit()


def _setting(inputs: Inputs) -> tuple[object, ...]:
    return inputs.network, inputs.rules, inputs.depart, inputs.arrive
