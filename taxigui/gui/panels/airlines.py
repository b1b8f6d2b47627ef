"""Delay by airline, beside first come, first served."""

from collections.abc import Iterator

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHeaderView, QVBoxLayout, QWidget

from taxigui.analysis.airlines import DELAY_MEANING, AirlineDelay, airline_delays
from taxigui.gui.state.document import Document
from taxigui.gui.state.gradual import Gradual
from taxigui.gui.state.inputs import Outcome
from taxigui.gui.widgets.tables import TextTable
from taxigui.gui.widgets.text import Hint, duration
from taxigui.model import Result
from taxigui.routes import route_map

_HEADER = ("Airline", "Flights", "Mean", "FCFS\nmean", "Worst", "FCFS\nworst", "Most\nbehind")
_BEHIND = "Most behind is the most that one flight finishes later than under FCFS."


class AirlinesPanel(QWidget):
    """It works only while it is in sight."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.table = document, TextTable()
        header = self.table.horizontalHeader()
        header.setMinimumSectionSize(24)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.table)
        column.addWidget(Hint(f"In m:ss. {DELAY_MEANING} {_BEHIND}"))
        self._work = Gradual(self)
        self._work.finished.connect(self._fill)
        document.changed.connect(self._start)
        self._fill([])

    def showEvent(self, event: QShowEvent) -> None:
        self._start()

    def _start(self) -> None:
        self._work.stop()
        if self._document.outcome and self.isVisible():
            self._work.start(_delays(self._document.outcome, self._document.baseline))

    def _fill(self, rows: list[AirlineDelay]) -> None:
        self.table.fill(_HEADER, map(_cells, rows), first_number=0)
        self.table.fit_height()


def _delays(outcome: Outcome, fcfs: Result | None) -> Iterator[list[AirlineDelay] | None]:
    scenario, unimpeded_s = outcome.scenario, {}
    routes = route_map(scenario.network, scenario.rules)
    for flight in scenario.flights:
        yield None
        unimpeded_s[flight.id] = routes.unimpeded_s(flight)
    yield airline_delays(scenario, outcome.result.plan, fcfs.plan if fcfs else None, unimpeded_s)


def _cells(row: AirlineDelay) -> list[str]:
    name = (row.airline or "(none)") + ("" if row.weight == 1 else f" ×{row.weight:g}")
    delays = (row.mean_s, row.fcfs_mean_s, row.worst_s, row.fcfs_worst_s, row.most_behind_fcfs_s)
    return [name, f"{row.flights:,}", *("–" if delay is None else duration(delay) for delay in delays)]
