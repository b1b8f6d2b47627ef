"""The gap sweep's dialog, in which one of its plans can be taken."""

from dataclasses import replace

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QSpinBox, QWidget

from taxigui.errors import InputError, raise_if_any
from taxigui.exports.plots import Chart
from taxigui.gui.state.inputs import CheckedPlan, Inputs
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.studies.dialog import StudyDialog, Task
from taxigui.gui.tasks.planning import swept
from taxigui.gui.widgets.text import typed_number
from taxigui.model.rules import RANGES
from taxigui.model.validation import number_problems
from taxigui.studies.sweep.report import SweepReport
from taxigui.studies.sweep.study import SweepCell

_GAPS = {"gap1_s": "Longest &holds (gap1), s", "gap2_s": "Arrival &shifts (gap2), s"}
_SHARES = {"gap1_s": (0, 0.25, 0.5, 0.75, 1), "gap2_s": (0.5, 1, 2)}  # of the gaps in use
_SECONDS_EACH = 2


class SweepDialog(StudyDialog):
    title = "Gap sweep"
    purpose = "Run plans the flights once for each pair of a longest hold at the stand and an arrival shift."
    hint = "Click a point, or double-click a row, to use its gaps and its plan."

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(workspace, parent, workspace.standby)
        self.cells: list[CheckedPlan] = []
        self._count, self._network = 0, self.document.inputs.network
        self.gaps = {key: QLineEdit() for key in _GAPS}
        self.time_limit = QSpinBox(suffix=" s each", minimum=1, maximum=3600, value=_SECONDS_EACH)
        for key, line in self.gaps.items():
            self.add_option(_GAPS[key], line, len(_SHARES[key]))
        self.add_option("&Plan for", self.time_limit)
        self.chart.picked.connect(self._pick)
        self.table.cellActivated.connect(lambda row, _: self._use(self.cells[row]))

    @property
    def is_outdated(self) -> bool:
        now = self.document.inputs
        return _with_gaps(self.studied, now.rules.gap1_s, now.rules.gap2_s) != now

    def showEvent(self, event: QShowEvent) -> None:
        if not self.cells or self.is_outdated:
            for key, line in self.gaps.items():
                in_use = getattr(self.document.inputs.rules, key) or 120
                line.setText(", ".join(f"{in_use * share:g}" for share in _SHARES[key]))
        super().showEvent(event)

    def task(self) -> Task:
        gap1s, gap2s = map(self._values, _GAPS)
        if not self.document.inputs.flights_to_plan:
            raise InputError("There are no flights to plan.")
        self.cells, self._count = [], len(gap1s) * len(gap2s)
        self._network = self.document.inputs.network
        self.show_findings(None)
        settings = replace(self.workspace.planner.settings, time_limit_s=self.time_limit.value())
        return swept, self.document.inputs, {"settings": settings, "gap1s": gap1s, "gap2s": gap2s}

    def take(self, news: object) -> None:
        assert isinstance(news, CheckedPlan)
        self.cells.append(news.sharing(self._network, self.cells[-1] if self.cells else None))
        super().take((len(self.cells), self._count))
        self.show_findings(SweepReport([SweepCell(cell.scenario, cell.result) for cell in self.cells]))

    def _values(self, key: str) -> list[float]:
        name, words = key.removesuffix("_s"), self.gaps[key].text().replace(",", " ").split()
        try:
            values = sorted(set(map(typed_number, words or [""])))
        except InputError as error:
            raise InputError(f"{name}: {error}. List seconds, such as 0, 30, 60.") from None
        raise_if_any(problem for value in values for problem in number_problems(name, value, *RANGES[key]))
        return values

    def _pick(self, _chart: Chart, line: int, place: int) -> None:
        assert isinstance(self.found, SweepReport)
        self._use(self.cells[self.found.lines()[line][place]])

    def _use(self, cell: CheckedPlan) -> None:
        gaps = cell.scenario.rules.gap1_s, cell.scenario.rules.gap2_s
        self.workspace.adopt(
            "Set gap1 to {:g} s and gap2 to {:g} s".format(*gaps),
            _with_gaps(self.document.inputs, *gaps),
            None if self.is_outdated else cell,
        )


def _with_gaps(inputs: Inputs, gap1_s: float, gap2_s: float) -> Inputs:
    return replace(inputs, rules=replace(inputs.rules, gap1_s=gap1_s, gap2_s=gap2_s))
