"""Running the sweep, and applying one of its points."""

from dataclasses import replace

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from taxigui.errors import InputError, raise_if_any
from taxigui.gui.state.inputs import Inputs, Outcome
from taxigui.gui.state.jobs import Job
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.sweep.chart import GAPS, MEASURES, SweepChart
from taxigui.gui.tasks.planning import swept
from taxigui.gui.widgets.text import Complaint, Hint, typed_number
from taxigui.model.rules import RANGES
from taxigui.model.validation import number_problems

_SHARES = {"gap1_s": (0, 0.25, 0.5, 0.75, 1), "gap2_s": (0.5, 1, 2)}  # of the gaps in use
_SECONDS_EACH = 2


class SweepDialog(QDialog):
    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Gap sweep")
        self._workspace, self._document = workspace, workspace.document
        self._inputs, self._count = self._document.inputs, 0
        self.cells: list[Outcome] = []
        self.job = Job(self, workspace.standby, skips=False)
        self.gaps = {key: QLineEdit() for key in GAPS}
        self.time_limit = QSpinBox(suffix=" s each", minimum=1, maximum=3600, value=_SECONDS_EACH)
        self.run = QPushButton(default=True)
        self.measure, self.along = QComboBox(), QComboBox()
        self.measure.addItems(list(MEASURES))
        for key, title in GAPS.items():
            self.along.addItem(title, key)
        self.chart, self.status = SweepChart(workspace.theme), Hint()
        self.complaint = Complaint(workspace.theme)

        top, bottom, column = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        for key, line in self.gaps.items():
            top.addWidget(QLabel(GAPS[key]))
            line.setToolTip("The values to try")
            top.addWidget(line, len(_SHARES[key]))
        top.addWidget(self.time_limit)
        top.addWidget(self.run)
        for widget in (QLabel("Show"), self.measure, QLabel("against"), self.along):
            bottom.addWidget(widget)
        bottom.addStretch()
        column.addLayout(top)
        column.addWidget(self.complaint)
        column.addWidget(self.chart, 1)
        column.addLayout(bottom)
        column.addWidget(self.status)
        self.resize(860, 560)

        self.run.clicked.connect(self._run_or_stop)
        self.chart.chosen.connect(self._apply)
        self.job.progressed.connect(self._take)
        self.job.failed.connect(lambda error: self.complaint.say(str(error).strip().splitlines()[-1]))
        for signal in (
            self.measure.currentIndexChanged,
            self.along.currentIndexChanged,
            self.job.running_changed,
            self._document.inputs_changed,
            workspace.theme.changed,
        ):
            signal.connect(self._show)

    def showEvent(self, event: QShowEvent) -> None:
        if not self.cells or self._is_outdated:
            for key, line in self.gaps.items():
                in_use = getattr(self._document.inputs.rules, key) or 120
                line.setText(", ".join(f"{in_use * share:g}" for share in _SHARES[key]))
        self._show()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.job.stop()

    @property
    def _is_outdated(self) -> bool:
        now = self._document.inputs
        return _with_gaps(self._inputs, now.rules.gap1_s, now.rules.gap2_s) != now

    def _run_or_stop(self) -> None:
        if self.job.is_running:
            self.job.stop()
            return
        try:
            gap1s, gap2s = map(self._values, GAPS)
            if not self._document.inputs.flights_to_plan:
                raise InputError("There are no flights to plan.")
        except InputError as error:
            self.complaint.say(str(error))
            return
        self.complaint.say()
        self._inputs, self.cells, self._count = self._document.inputs, [], len(gap1s) * len(gap2s)
        settings = replace(self._workspace.planner.settings, time_limit_s=self.time_limit.value())
        self.job.start(swept, self._inputs, settings, gap1s, gap2s)

    def _values(self, key: str) -> list[float]:
        name, words = key.removesuffix("_s"), self.gaps[key].text().replace(",", " ").split()
        try:
            values = sorted(set(map(typed_number, words or [""])))
        except InputError as error:
            raise InputError(f"{name}: {error}. List seconds, such as 0, 30, 60.") from None
        raise_if_any(problem for value in values for problem in number_problems(name, value, *RANGES[key]))
        return values

    def _take(self, cell: Outcome) -> None:
        self.cells.append(cell.sharing(self._inputs.network, self.cells[-1] if self.cells else None))
        self._show()

    def _apply(self, cell: Outcome) -> None:
        gaps = cell.scenario.rules.gap1_s, cell.scenario.rules.gap2_s
        self._workspace.adopt(
            "Set gap1 to {:g} s and gap2 to {:g} s".format(*gaps),
            _with_gaps(self._document.inputs, *gaps),
            None if self._is_outdated else cell,
        )

    def _show(self) -> None:
        if not self.isVisible():
            return
        self.run.setText("Stop" if self.job.is_running else "Run")
        rules = self._document.inputs.rules
        self.chart.draw(self.cells, self.measure.currentText(), self.along.currentData(), rules)
        if self.job.is_running:
            self.status.setText(f"Planned {len(self.cells)} of {self._count}…")
        elif not self.cells:
            self.status.setText("Run plans the flights once for each pair of gaps.")
        elif self._is_outdated:
            self.status.setText("This sweep is outdated: its inputs have changed. Run it again.")
        else:
            self.status.setText("Click a point to use its gaps and its plan. The ringed one is in use.")


def _with_gaps(inputs: Inputs, gap1_s: float, gap2_s: float) -> Inputs:
    return replace(inputs, rules=replace(inputs.rules, gap1_s=gap1_s, gap2_s=gap2_s))
