"""The views round the map, and the View menu."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from taxigui.gui.charts.dock import ChartDock
from taxigui.gui.map.stage import Stage
from taxigui.gui.map.view import MapView
from taxigui.gui.panels.flight_card import FlightCard
from taxigui.gui.panels.transport import Transport
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.actions import action

_ZOOM_STEP = 1.5
_THEMES = {"system": "As the &system", "light": "&Light", "dark": "&Dark"}


class Views:
    def __init__(self, window: QMainWindow, workspace: Workspace, stage: Stage, transport: Transport) -> None:
        view, self._maps = stage.maps[0], stage.maps
        self._window, self._map, self._transport = window, view, transport
        self.card, self.charts = FlightCard(workspace, stage), ChartDock(workspace, view.study)
        window.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self.charts)
        self.charts.hide()
        self.show_charts = self.charts.toggleViewAction()
        self.show_charts.setText("&Charts")
        self.show_charts.setShortcut(QKeySequence("Ctrl+T"))
        self.show_charts.setToolTip("Runway timelines, flights, queues and more, under the map")
        self.bare = self._switch("Nodes and links onl&y", "Ctrl+B", MapView.show_bare)
        self.heat = self._switch("&Delay heat map", "Ctrl+D", MapView.show_heat)
        self.ghosts = self._switch("&Ghosts of the pinned plan", "Ctrl+G", MapView.show_ghosts)
        self.ghosts.setChecked(True)
        self.parked = self._switch("P&arked aircraft", "", MapView.show_parked)
        self.parked.setChecked(True)
        self.feet = self._switch("&Knots and feet", "")
        self.feet.toggled.connect(workspace.theme.set_in_feet)

        self.plan, self.day = (
            QAction("Plan", window, checkable=True),
            QAction("Simulated day", window, checkable=True),
        )
        self.plan.setToolTip("Show the plan")
        self.day.setToolTip("Show the simulated day")
        either = QActionGroup(window)
        for choice in (self.plan, self.day):
            either.addAction(choice)
        either.triggered.connect(lambda choice: workspace.simulation.show(choice is self.day))
        workspace.simulation.state_changed.connect(self._enable)

        self.chart_menu, self.theme_menu = QMenu("C&hart", window), QMenu("&Theme", window)
        for index, chart in enumerate(self.charts.charts):
            show = partial(self.charts.show_chart, index)
            self.chart_menu.addAction(action(window, chart.title, show, f"Ctrl+{index + 1}"))
        self.themes, group = {}, QActionGroup(window)
        for mode, title in _THEMES.items():
            self.themes[mode] = choice = action(group, title, partial(workspace.theme.set_mode, mode))
            choice.setCheckable(True)
            choice.setChecked(mode == workspace.theme.mode)
            self.theme_menu.addAction(group.addAction(choice))

        self.to_route = action(window, "Selected rout&e", lambda: view.fit_route(self.card.width()), "Ctrl+9")
        self._workspace = workspace
        # Whoever selects a flight may move the clock next, so the map waits for that.
        after_selection = QTimer(window, singleShot=True, interval=0)
        after_selection.timeout.connect(lambda: view.bring_into_sight(self.card.reach))
        workspace.selection.changed.connect(after_selection.start)
        workspace.selection.changed.connect(self._enable)
        workspace.document.changed.connect(self._enable)
        self._enable()

    def menu_groups(self) -> list[list[QAction]]:
        view, transport, command = self._map, self._transport, partial(action, self._window)
        keys = QKeySequence.StandardKey
        zoom_in = command("Zoom &in", partial(view.zoom, _ZOOM_STEP))
        zoom_in.setShortcuts([*QKeySequence.keyBindings(keys.ZoomIn), QKeySequence("Ctrl+=")])
        zoom_out = command("Zoom &out", partial(view.zoom, 1 / _ZOOM_STEP), keys.ZoomOut)
        return [
            [self.plan, self.day],
            [zoom_in, zoom_out, command("&Whole airport", view.fit, "Ctrl+0"), self.to_route],
            [self.bare, self.heat, self.ghosts, self.parked, self.feet],
            [self.show_charts, self.chart_menu.menuAction(), self.theme_menu.menuAction()],
            [transport.play, transport.back, transport.forward, transport.go_to],
            [transport.previous_event, transport.next_event, transport.next_crossing, transport.next_late],
        ]

    def _switch(self, title: str, keys: str, turn: Callable[[MapView, bool], None] | None = None) -> QAction:
        switch = QAction(title, self._window, checkable=True)
        switch.setShortcut(QKeySequence(keys))
        if turn:
            for view in self._maps:
                switch.toggled.connect(partial(turn, view))
        return switch

    def _enable(self) -> None:
        simulation = self._workspace.simulation
        (self.day if simulation.shown else self.plan).setChecked(True)
        for choice in (self.plan, self.day):
            choice.setVisible(bool(simulation.days))
        self.ghosts.setEnabled(self._workspace.document.pinned is not None)
        self.to_route.setEnabled(bool(self._workspace.selection.flight))
