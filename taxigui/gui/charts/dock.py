"""The dock that holds the charts."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDockWidget, QHBoxLayout, QStackedWidget, QTabBar, QWidget

from taxigui.gui.charts.chart import ChartWidget
from taxigui.gui.charts.convergence import ConvergenceChart
from taxigui.gui.charts.distance import DistanceChart
from taxigui.gui.charts.gantt import GanttChart
from taxigui.gui.charts.load import QueueChart, ThroughputChart
from taxigui.gui.charts.runways import RunwayChart
from taxigui.gui.charts.span import Span
from taxigui.gui.charts.stands import StandChart
from taxigui.gui.map.legend import Key
from taxigui.gui.state.study import Study
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.icons import icon_button
from taxigui.gui.widgets.text import plain_label

_PAGE_S, _STANDS_PAGE_S = 900, 6 * 3600
_HINT = "Drag to move the clock, use the wheel to zoom, and drag with the right button to pan."


class ChartDock(QDockWidget):
    """Its tabs and key are its title bar, which leaves a small screen more room."""

    def __init__(self, workspace: Workspace, study: Study) -> None:
        super().__init__("Charts")
        self.setObjectName("charts")
        self._document, self._simulation = workspace.document, workspace.simulation
        page, whole = Span(_PAGE_S), Span()
        self.charts: list[ChartWidget] = [
            RunwayChart(workspace, study, page),
            GanttChart(workspace, study, page),
            DistanceChart(workspace, study),
            QueueChart(workspace, study, whole),
            ThroughputChart(workspace, study, whole),
            ConvergenceChart(workspace, study),
            StandChart(workspace, study, Span(_STANDS_PAGE_S)),
        ]
        self.tabs, self._pages = QTabBar(drawBase=False, expanding=False), _Pages()
        self._key, self.outdated = Key(workspace.theme), plain_label("Outdated plan", bold=True)
        for chart in self.charts:
            index = self.tabs.addTab(chart.title)
            self.tabs.setTabToolTip(index, f"{chart.about}." + (f"\n{_HINT}" if chart.is_on_clock else ""))
            self._pages.addWidget(chart)
        self.close_button = icon_button("close", "Close the charts", self.close, workspace.theme)
        row = QHBoxLayout(bar := QWidget())
        row.setContentsMargins(4, 0, 4, 0)
        for widget, stretch in ((self.tabs, 0), (self.outdated, 0), (self._key, 1), (self.close_button, 0)):
            row.addWidget(widget, stretch)
        self.setTitleBarWidget(bar)
        self.setWidget(self._pages)
        self.setAllowedAreas(Qt.DockWidgetArea.BottomDockWidgetArea | Qt.DockWidgetArea.TopDockWidgetArea)
        self.tabs.currentChanged.connect(self._turn)
        self._document.changed.connect(self._show_state)
        workspace.shown_changed.connect(self._show_state)
        self._turn(0)
        self._show_state()

    @property
    def chart(self) -> ChartWidget:
        return self.charts[self.tabs.currentIndex()]

    def show_chart(self, index: int) -> None:
        self.tabs.setCurrentIndex(index)
        self.show()
        self.raise_()
        self.chart.setFocus()

    def _turn(self, index: int) -> None:
        self._pages.setCurrentIndex(index)
        self._key.set_entries(self.chart.key)

    def _show_state(self) -> None:
        document, days = self._document, self._simulation.shown
        caveat = "Unsafe plan" if document.is_unsafe else "Outdated plan" if document.is_outdated else ""
        if days:
            caveat = (
                f"Simulated{', unsafe' if days[0].violations else ''}: {days[0].choice.control_title.lower()}"
            )
        self.outdated.setText(caveat)
        self.outdated.setVisible(bool(caveat))


class _Pages(QStackedWidget):
    def sizeHint(self) -> QSize:
        return QSize(900, self.window().height() * 23 // 100)
