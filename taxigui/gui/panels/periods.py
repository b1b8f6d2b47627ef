"""The periods of the rolling horizon."""

from PySide6.QtWidgets import QAbstractItemView, QHeaderView

from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.tables import TextTable
from taxigui.model import Period
from taxigui.model.times import day_clock

_HEADER = ("Start", "Dep.", "Arr.", "Carried\nover", "Solved\nin, s", "Least\ncost", "Proved\nin, s")


class PeriodsPanel(TextTable):
    """A click on a period moves the clock to it."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.cellClicked.connect(lambda row: workspace.clock.seek(self.periods[row].start_s))
        workspace.document.plan_changed.connect(self._show)

    @property
    def periods(self) -> tuple[Period, ...]:
        outcome = self._workspace.document.outcome
        return outcome.result.periods if outcome else ()

    def _show(self) -> None:
        self.fill(_HEADER, map(_cells, self.periods), first_number=0)


def _cells(period: Period) -> list[str]:
    counts = map(str, (period.departures, period.arrivals, period.carried))
    bound = "–" if period.bound is None else f"{period.bound:,.0f}"
    figures = (f"{period.solve_s:.2f}", bound, f"{period.bound_solve_s:.2f}")
    return [day_clock(period.start_s), *counts, *figures]
