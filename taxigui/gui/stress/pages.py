"""The dialog's two studies. Each runs on the plan in hand, and says when that has changed since."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QLineEdit,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from taxigui.gui.state.inputs import Inputs, Outcome
from taxigui.gui.state.jobs import Job
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.stress.chart import TradeChart
from taxigui.gui.stress.tasks import Point, stressed, traded
from taxigui.gui.widgets.tables import TextTable
from taxigui.gui.widgets.text import plain_label
from taxigui.model import Plan
from taxigui.studies.stress.draws import Disturbances, parse_buffers
from taxigui.studies.stress.findings import KNOCK_ON, Stress

_FRAGILE_FLIGHTS = 50


class SpreadPage(QWidget):
    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.plan: Plan | None = None
        self._starting: Plan | None = None
        self.found: Stress | None = None
        self.job = Job(self, workspace.standby)
        self.spread, self.fragile = TextTable(), TextTable()
        self.spread.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.fragile.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.fragile.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self._heading = plain_label("The most fragile flights, by knock-on delay in seconds", bold=True)
        column = QVBoxLayout(self)
        for widget in (self.spread, self._heading, self.fragile):
            column.addWidget(widget)
            widget.hide()
        self.job.finished.connect(self._take)
        self.fragile.itemSelectionChanged.connect(self._reveal)

    def start(self, outcome: Outcome, disturbances: Disturbances) -> None:
        self._starting = outcome.result.plan
        self.job.start(stressed, outcome.scenario, outcome.result.plan, disturbances)

    def status(self, disturbances: Disturbances) -> str:
        if self.job.is_running:
            return "Replaying…"
        if self.found is None:
            return "Run replays the plan under random delays, and the baseline under the same ones."
        if (self.plan, self.found.disturbances) != (self._workspace.document.current_plan, disturbances):
            return "These figures are outdated: the plan or the settings have changed. Run again."
        return " ".join([KNOCK_ON, "Click a flight to see it on the map.", *self.found.notices])

    def _take(self, found: Stress) -> None:
        self.found, self.plan = found, self._starting
        self.spread.fill(*found.spread_table(), first_number=2)
        self.fragile.fill(*found.fragile_table(_FRAGILE_FLIGHTS), first_number=1)
        for table in (self.spread, self.fragile):
            table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
            table.show()
        self.spread.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        self.spread.fit_height()
        if heading := self.fragile.horizontalHeaderItem(0):
            heading.setTextAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        self._heading.show()
        self.changed.emit()

    def _reveal(self) -> None:
        if items := self.fragile.selectedItems():
            self._workspace.reveal(items[0].text())


class TradePage(QWidget):
    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self._inputs, self._disturbances, self._count = self._document.inputs, Disturbances(), 0
        self.points: list[Point] = []
        self.job = Job(self, workspace.standby, skips=False)
        self.buffers = QLineEdit("0, 10, 20, 30, 45")
        self.buffers.setToolTip("Seconds added in planning to every separation, wake time and occupancy")
        self.time_limit = QSpinBox(prefix="plan for ", suffix=" s each", minimum=1, maximum=3600, value=2)
        self.chart = TradeChart(workspace.theme)
        row, column = QHBoxLayout(), QVBoxLayout(self)
        for widget in (QLabel("Buffers, s"), self.buffers, self.time_limit):
            row.addWidget(widget)
        column.addLayout(row)
        column.addWidget(self.chart, 1)
        self.job.progressed.connect(self._take)
        self.chart.chosen.connect(self._apply)
        self._document.inputs_changed.connect(self._draw)
        workspace.theme.changed.connect(self._draw)
        self._draw()

    def start(self, outcome: Outcome, disturbances: Disturbances) -> None:
        buffers = parse_buffers(self.buffers.text())
        self._inputs, self._disturbances = self._document.inputs, disturbances
        self.points, self._count = [], len(buffers)
        settings = replace(self._workspace.planner.settings, time_limit_s=self.time_limit.value())
        self.job.start(traded, outcome.scenario, buffers, disturbances, settings)
        self._draw()

    def status(self, disturbances: Disturbances) -> str:
        if self.job.is_running:
            return f"Planned and replayed {len(self.points)} of {self._count}…"
        if not self.points:
            return "Run plans the flights once with each buffer, and replays each plan."
        if self._is_outdated or disturbances != self._disturbances:
            return "This chart is outdated: its inputs have changed. Run again."
        return (
            "Click a point to use its buffer and its plan. The outlined one is in use. "
            "Bars cover 90% of the replays."
        )

    @property
    def _is_outdated(self) -> bool:
        return _with_buffer(self._inputs, 0) != _with_buffer(self._document.inputs, 0)

    def _take(self, point: Point) -> None:
        outcome = point.outcome.sharing(self._inputs.network, None)
        self.points.append(Point(outcome, point.replays))
        self._draw()
        self.changed.emit()

    def _draw(self) -> None:
        self.chart.draw(self.points, self._document.inputs.rules.buffer_s)

    def _apply(self, point: Point) -> None:
        self._workspace.adopt(
            f"Set the buffer to {point.buffer_s:g} s",
            _with_buffer(self._document.inputs, point.buffer_s),
            None if self._is_outdated else point.outcome,
        )


def _with_buffer(inputs: Inputs, buffer_s: float) -> Inputs:
    return replace(inputs, rules=replace(inputs.rules, buffer_s=buffer_s))
