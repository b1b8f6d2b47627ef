"""The plan in hand beside a pinned one: totals, and the flights that differ."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QHeaderView, QTableView, QVBoxLayout, QWidget

from taxigui.analysis.baselines import baseline_name, is_fair_to_compare
from taxigui.analysis.comparison import Difference, compare
from taxigui.gui.panels.totals import TotalsPanel
from taxigui.gui.state.inputs import CheckedPlan
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.actions import action, button
from taxigui.gui.widgets.tables import RIGHT, ROOT, Index, Role, make_compact, make_sortable
from taxigui.gui.widgets.text import Hint, plain_label
from taxigui.messages import counted
from taxigui.model.times import minutes

_COLUMNS = {
    "flight": "Flight",
    "start_s": "Start",
    "end_s": "End",
    "taxi_s": "Taxi",
    "changes": "What differs",
}
_NOISE = "That may be search noise; Studies > Alternatives tests it."
_NO_SAVING = "Only one of them knows the whole day, so that is no saving; Studies > Savings gives one."


class ComparePanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self._awaits_baseline = False
        self.pin = action(self, "&Pin this plan", self._pin, "Ctrl+P")
        self.pin.setToolTip("Keep this plan, to compare the next ones with it (Ctrl+P)")
        self.pin_baseline = action(self, "&Compare with FCFS", self._ask_for_baseline)
        self.unpin = action(self, "&Unpin", lambda: self._document.pin(None))
        self.summary, self.totals = plain_label(wrap=True, bold=True), TotalsPanel()
        self.model, self.table = _Differences(self), QTableView()
        self.table.setModel(self.model)
        self.table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.table.horizontalHeader().setDefaultSectionSize(self.fontMetrics().horizontalAdvance("+0,000.00"))
        self.table.horizontalHeader().setSectionResizeMode(len(_COLUMNS) - 1, QHeaderView.ResizeMode.Stretch)
        self.table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.table.setColumnWidth(0, self.fontMetrics().horizontalAdvance("WWW0000-W"))
        make_compact(self.table)
        make_sortable(self.table)
        self._hint = Hint()

        row = QHBoxLayout()
        for each in (self.pin, self.pin_baseline, self.unpin):
            row.addWidget(button(each))
        row.addStretch()
        column = QVBoxLayout(self)
        column.addLayout(row)
        for widget in (self.summary, self.totals, self.table, self._hint):
            column.addWidget(widget)

        self.table.selectionModel().selectionChanged.connect(self._reveal)
        self.table.clicked.connect(self._reveal)
        self._document.changed.connect(self._show)
        self._document.about_to_change.connect(self._forget_baseline)
        self._show()

    def showEvent(self, event: QShowEvent) -> None:
        self._show()

    def _pin(self) -> None:
        self._document.pin(self._document.outcome, "Unsafe" if self._document.is_unsafe else "Pinned")

    def _ask_for_baseline(self) -> None:
        self._awaits_baseline = True
        self._workspace.planner.find_baseline()
        self._show()

    def _forget_baseline(self) -> None:
        self._awaits_baseline = False

    def _reveal(self) -> None:
        for index in self.table.selectionModel().selectedRows():
            self._workspace.reveal(self.model.rows[index.row()].flight)

    def _show(self) -> None:
        document = self._document
        if self._awaits_baseline and document.baseline:
            self._forget_baseline()
            document.pin(document.baseline, baseline_name(document.baseline.scenario.rules).heading)
        outcome, pinned = document.outcome, document.pinned
        rules = outcome.scenario.rules if outcome else document.inputs.rules
        self.pin_baseline.setVisible(is_fair_to_compare(rules))
        self.pin.setEnabled(outcome is not None)
        self.pin_baseline.setEnabled(outcome is not None)
        self.unpin.setEnabled(pinned is not None)
        if not self.isVisible() or pinned is None:
            return
        self.totals.setVisible(outcome is not None)
        self.model.show(_differences(pinned, outcome) if outcome else [])
        name = baseline_name(pinned.scenario.rules)
        other = name.phrase if document.pinned_title == name.heading else "the pinned plan"
        self._hint.setText(f"In minutes. + is later or longer than in {other}, the ghosts on the map.")
        if outcome is None:
            self.summary.setText("There is no plan to compare yet.")
            return
        is_sure = _differ_beyond_noise(outcome, pinned)
        self.totals.compare(outcome, pinned, document.pinned_title, is_sure=is_sure)
        count = len(self.model.rows)
        text = f"{counted(count, 'flight')} {'differs' if count == 1 else 'differ'} from {other}."
        if count and not is_sure:
            has_tower = "controller" in (outcome.result.method, pinned.result.method)
            text += f" {_NO_SAVING if has_tower else _NOISE}"
        if outcome is pinned:
            text = "This plan is pinned. Edit or solve, and the next is compared with it."
        flaw = "unsafe" if document.is_unsafe else "outdated" if document.is_outdated else ""
        self.summary.setText(f"This plan is {flaw}. {text}" if flaw else text)


def _differ_beyond_noise(one: CheckedPlan, other: CheckedPlan) -> bool:
    """Return whether two plans differ by more than the luck of their searches.

    Two searches seldom end alike. A baseline has no search, and a bound above a cost is a proof.
    """
    results = one.result, other.result
    baselines = sum(result.status == "baseline" for result in results)
    if baselines == 1 and not is_fair_to_compare(one.scenario.rules):
        return False
    if baselines == 2 or (baselines and one.scenario == other.scenario):
        return True
    cheap, dear = sorted(results, key=lambda result: result.cost)
    return not cheap.late and dear.lower_bound > cheap.cost


def _differences(before: CheckedPlan, after: CheckedPlan) -> list[Difference]:
    spans = [{name: timing[:2] for name, timing in each.timings.items()} for each in (before, after)]
    return compare(before.result.plan, after.result.plan, *spans)


class _Differences(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.rows: list[Difference] = []
        self._largest_first: list[Difference] = []
        self._order = (-1, Qt.SortOrder.AscendingOrder)

    def show(self, differences: list[Difference]) -> None:
        if differences != self._largest_first:
            self._largest_first = differences
            self.sort(*self._order)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.beginResetModel()
        self._order, self.rows = (column, order), list(self._largest_first)
        if column >= 0:
            key = list(_COLUMNS)[column]
            self.rows.sort(key=lambda row: getattr(row, key), reverse=order == Qt.SortOrder.DescendingOrder)
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(_COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        is_heading = orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole
        return list(_COLUMNS.values())[section] if is_heading else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        key = list(_COLUMNS)[index.column()]
        if role != Role.DisplayRole:
            return RIGHT if role == Role.TextAlignmentRole and key.endswith("_s") else None
        value = getattr(self.rows[index.row()], key)
        if key.endswith("_s"):
            return f"{'+' if value > 0 else ''}{minutes(value)}" if round(value / 6) else ""
        return f"  {', '.join(value)}" if key == "changes" else value
