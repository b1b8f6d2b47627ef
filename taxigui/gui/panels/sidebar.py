"""The tabs beside the map."""

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QAction, QPainter, QPaintEvent, QPalette, QPen
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QScrollArea,
    QStyle,
    QStyleOptionTab,
    QTabBar,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from taxigui.gui.editing.panel import AirportPanel
from taxigui.gui.events.panel import EventsPanel
from taxigui.gui.flights.panel import FlightsPanel
from taxigui.gui.map.view import MapView
from taxigui.gui.panels.compare import ComparePanel
from taxigui.gui.panels.notes import NotesPanel
from taxigui.gui.panels.periods import PeriodsPanel
from taxigui.gui.panels.results import ResultsPanel
from taxigui.gui.panels.rules import RulesPanel
from taxigui.gui.panels.setup import SetupPanel
from taxigui.gui.panels.simulate import SimulatePanel
from taxigui.gui.procedures.panel import ProceduresPanel
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.actions import button
from taxigui.gui.widgets.wheel import only_scroll


class Sidebar(QTabWidget):
    def __init__(self, workspace: Workspace, view: MapView) -> None:
        super().__init__(documentMode=True)
        self.setTabBar(_Tabs(documentMode=True, expanding=False))
        self.setup, self.results = SetupPanel(workspace), ResultsPanel(workspace)
        self.flights, self.rules = FlightsPanel(workspace), RulesPanel(workspace)
        self.notes, self.periods = NotesPanel(workspace), PeriodsPanel(workspace)
        self.airport, self.compare = AirportPanel(workspace, view), ComparePanel(workspace)
        self.events, self.simulate = EventsPanel(workspace, view), SimulatePanel(workspace)
        self._simulation = workspace.simulation
        self.flights.table.addActions(self.events.steering.actions)
        self.procedures = ProceduresPanel(workspace, view)
        self._document, self._airport_tab = workspace.document, QTabWidget(documentMode=True)
        self._airport_tab.addTab(_scrolling(self.airport), "Layout")
        self._airport_tab.addTab(self.procedures, "Procedures")
        only_scroll(self.procedures.form)
        plan = QWidget()
        column = QVBoxLayout(plan)
        column.setSpacing(6)
        column.addWidget(self.setup)
        column.addWidget(QFrame(frameShape=QFrame.Shape.HLine, frameShadow=QFrame.Shadow.Sunken))
        column.addWidget(self.results, 1)
        self.savings = QAction("What would it save?", self)
        self.savings.setToolTip("Simulate many days, as operated and under each control")
        self._plan_tab = _with_footer(plan, [self.compare.pin, self.compare.pin_baseline, self.savings])
        commands = [self.simulate.start, self.simulate.next_draw, self.savings]
        self._simulate_tab = _with_footer(self.simulate, commands)
        self.addTab(self._plan_tab, "Plan")
        self.addTab(self._simulate_tab, "Simulate")
        self.addTab(self.flights, "Flights")
        self.addTab(self.events, "Events")
        self.addTab(_scrolling(self.rules), "Rules")
        self.addTab(self._airport_tab, "Airport")
        self.addTab(self.compare, "Compare")
        self.addTab(self.notes, "Notes")
        self.addTab(self.periods, "Periods")
        self.setMinimumWidth(self.results.totals.sizeHint().width() + 60)
        for command in (
            self.flights.add,
            self.flights.duplicate,
            self.flights.search,
            self.flights.table.paste,
        ):
            command.triggered.connect(lambda: self.setCurrentWidget(self.flights))
        self._document.changed.connect(self._update_tabs)
        self._document.plan_changed.connect(self._update_tabs)  # again, once Notes and Periods have it
        self._document.pinned_changed.connect(self._show_comparison)
        self.simulate.start.triggered.connect(lambda: self.setCurrentWidget(self._simulate_tab))
        self._simulation.shown_changed.connect(self._follow_map)
        self.tabBarClicked.connect(self._lead_map)
        self._update_tabs()

    def show_airport(self, tool: str = "Select") -> None:
        if self._document.inputs.network is not None:
            self._airport_tab.setCurrentIndex(0)
            self.setCurrentWidget(self._airport_tab)
            self.airport.choices[tool].trigger()

    def show_procedures(self) -> None:
        if self._document.inputs.network is not None:
            self._airport_tab.setCurrentWidget(self.procedures)
            self.setCurrentWidget(self._airport_tab)

    def start_closing(self) -> None:
        if self._document.inputs.network is not None:
            self.setCurrentWidget(self.events)
            self.events.closing.setChecked(True)

    def _follow_map(self) -> None:
        """Bring forward the tab whose figures belong to what the map shows."""
        if self._simulation.shown and self.currentWidget() in (self._plan_tab, self.compare, self.periods):
            self.setCurrentWidget(self._simulate_tab)
        elif not self._simulation.shown and self.currentWidget() is self._simulate_tab:
            self.setCurrentWidget(self._plan_tab)

    def _lead_map(self, index: int) -> None:
        if self.widget(index) in (self._plan_tab, self._simulate_tab, self.compare, self.periods):
            self._simulation.show(self.widget(index) is self._simulate_tab)

    def _show_comparison(self) -> None:
        if self._document.pinned:
            self._simulation.show(False)
            self.setCurrentWidget(self.compare)

    def _update_tabs(self) -> None:
        if self.currentWidget() is self.compare and not self._document.pinned:
            self.setCurrentIndex(0)
        self.setTabVisible(self.indexOf(self.compare), self._document.pinned is not None)
        for tab in (self._airport_tab, self.events):
            self.setTabEnabled(self.indexOf(tab), self._document.inputs.network is not None)
        self.setTabVisible(self.indexOf(self.periods), bool(self.periods.periods))
        self.savings.setVisible(self._document.inputs.rules.is_realistic)
        count = self.notes.note_count
        self.setTabText(self.indexOf(self.notes), f"Notes ({count})" if count else "Notes")


class _Tabs(QTabBar):
    """They give up some of their padding before any is scrolled out of sight."""

    def paintEvent(self, event: QPaintEvent) -> None:
        """Draw the tabs with less padding.

        The style would keep its padding, and cut off the first and last letters.
        """
        with QPainter(self) as painter:
            for index in filter(self.isTabVisible, range(self.count())):
                self.initStyleOption(option := QStyleOptionTab(), index)
                self.style().drawControl(QStyle.ControlElement.CE_TabBarTabShape, option, painter, self)
                groups, box = QPalette.ColorGroup, self.tabRect(index)
                group = groups.Active if self.isTabEnabled(index) else groups.Disabled
                painter.setPen(self.palette().color(group, QPalette.ColorRole.WindowText))
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, self.tabText(index))
                if self.hasFocus() and index == self.currentIndex():
                    painter.setPen(QPen(self.palette().highlight(), 2))
                    painter.drawLine(box.bottomLeft() + QPoint(3, -2), box.bottomRight() + QPoint(-3, -2))

    def minimumTabSizeHint(self, index: int) -> QSize:
        return QSize(
            self.fontMetrics().horizontalAdvance(self.tabText(index)) + 8, self.tabSizeHint(index).height()
        )


def _with_footer(content: QWidget, commands: list[QAction]) -> QWidget:
    row = QHBoxLayout()
    for command in commands:
        row.addWidget(made := button(command))
        made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
    row.addStretch()
    row.setContentsMargins(9, 4, 9, 4)
    column = QVBoxLayout(page := QWidget())
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(0)
    column.addWidget(_scrolling(content))
    column.addLayout(row)
    return page


def _scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidget(content)
    only_scroll(content)
    return area
