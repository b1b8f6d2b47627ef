"""Delay by airline, beside the baseline if the plan has one."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHeaderView, QVBoxLayout, QWidget

from taxigui.analysis.airlines import LARGEST_LOSS, AirlineDelay, airline_delays
from taxigui.analysis.baselines import baseline_name
from taxigui.analysis.timings import DELAY_MEANING
from taxigui.gui.panels.totals import stands_beside_baseline
from taxigui.gui.state.document import Document
from taxigui.gui.widgets.tables import TextTable
from taxigui.gui.widgets.text import Hint
from taxigui.model.times import minutes

_ALONE = (0, 1, 2, 4)  # the columns that need no baseline


class AirlinesPanel(QWidget):
    """It works only while it is in sight."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.table, self._hint = document, TextTable(), Hint()
        header = self.table.horizontalHeader()
        header.setMinimumSectionSize(24)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.table)
        column.addWidget(self._hint)
        document.changed.connect(self._show)

    def showEvent(self, event: QShowEvent) -> None:
        self._show()

    def _show(self) -> None:
        outcome, baseline = self._document.outcome, self._document.baseline
        if outcome and self.isVisible():
            alone = {name: timing.unimpeded_s for name, timing in outcome.timings.items()}
            rows = airline_delays(
                outcome.scenario, outcome.result.plan, baseline.result.plan if baseline else None, alone
            )
            name = baseline_name(outcome.scenario.rules).heading
            header = (
                "Airline",
                "Flights",
                "Mean",
                f"{name}\nmean",
                "Worst",
                f"{name}\nworst",
                "Largest\nloss",
            )
            columns = _ALONE if not stands_beside_baseline(outcome) else range(len(header))
            cells = ([each[column] for column in columns] for each in map(_cells, rows))
            self.table.fill([header[column] for column in columns], cells, first_number=0)
            self._hint.setText(
                f"In minutes. {DELAY_MEANING}" + f" {LARGEST_LOSS}" * (len(columns) == len(header))
            )
            self.table.fit_height()


def _cells(row: AirlineDelay) -> list[str]:
    name = (row.airline or "(none)") + ("" if row.weight == 1 else f" ×{row.weight:g}")
    delays = (row.mean_s, row.fcfs_mean_s, row.worst_s, row.fcfs_worst_s, row.most_behind_fcfs_s)
    return [name, f"{row.flights:,}", *("–" if delay is None else minutes(delay) for delay in delays)]
