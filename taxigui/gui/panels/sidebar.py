"""The tabs beside the map."""

from PySide6.QtWidgets import QFrame, QScrollArea, QTabWidget, QVBoxLayout, QWidget

from taxigui.gui.panels.flights import FlightsPanel
from taxigui.gui.panels.notes import NotesPanel
from taxigui.gui.panels.periods import PeriodsPanel
from taxigui.gui.panels.results import ResultsPanel
from taxigui.gui.panels.rules import RulesPanel
from taxigui.gui.panels.setup import SetupPanel
from taxigui.gui.state.workspace import Workspace


class Sidebar(QTabWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(documentMode=True)
        self.setup, self.results = SetupPanel(workspace), ResultsPanel(workspace)
        self.flights, self.rules = FlightsPanel(workspace), RulesPanel(workspace)
        self.notes, self.periods = NotesPanel(workspace), PeriodsPanel(workspace)
        plan = QWidget()
        column = QVBoxLayout(plan)
        column.setSpacing(12)
        column.addWidget(self.setup)
        column.addWidget(QFrame(frameShape=QFrame.Shape.HLine, frameShadow=QFrame.Shadow.Sunken))
        column.addWidget(self.results, 1)
        self.addTab(_scrolling(plan), "Plan")
        self.addTab(self.flights, "Flights")
        self.addTab(_scrolling(self.rules), "Rules")
        self.addTab(self.notes, "Notes")
        self.addTab(self.periods, "Periods")
        self.setMinimumWidth(self.results.totals.sizeHint().width() + 80)
        self.flights.add.triggered.connect(lambda: self.setCurrentWidget(self.flights))
        workspace.document.plan_changed.connect(self._update_tabs)
        self._update_tabs()

    def _update_tabs(self) -> None:
        self.setTabVisible(self.indexOf(self.periods), bool(self.periods.periods))
        count = self.notes.note_count
        self.setTabText(self.indexOf(self.notes), f"Notes ({count})" if count else "Notes")


def _scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidget(content)
    return area
