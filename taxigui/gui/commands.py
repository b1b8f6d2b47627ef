"""The window's menus and tool bar."""

from functools import partial

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolButton

from taxigui.gui.events.files import Taker, choose_table, take_events
from taxigui.gui.exporting.menu import Exporter
from taxigui.gui.frame import Frame
from taxigui.gui.help.menu import help_actions
from taxigui.gui.preferences import forget_columns, forget_files, recent_files
from taxigui.gui.procedures.files import take_procedures, take_wind
from taxigui.gui.records.menu import records_action
from taxigui.gui.storage.samples import sample_request, sample_schedules, sample_title
from taxigui.gui.studies.menu import show_study, study_actions
from taxigui.gui.widgets.actions import action
from taxigui.gui.widgets.icons import icon
from taxigui.gui.widgets.text import menu_text, tooltip

Key = QKeySequence.StandardKey


class Commands(QObject):
    def __init__(self, window: Frame) -> None:
        super().__init__(window)
        self._window = window
        opener, saver, workspace = window.opener, window.saver, window.workspace
        command, stack = partial(action, window), workspace.document.undo_stack
        self.new = command("&New airport", self._start_empty, "Ctrl+Shift+N")
        self.open_airport = command("&Open airport or scenario…", opener.choose_airport, Key.Open)
        self.open_airport.setIconText("Open airport")
        self.open_schedule = command("Open sc&hedule…", opener.choose_schedule, "Ctrl+Shift+O")
        self.preview = command("Open with previe&w…", opener.choose_with_preview)
        self.forget_columns = command("For&get chosen columns", forget_columns)
        self.keep_rows = command("&Keep left-out rows…", opener.choose_rows_to_keep)
        self.open_rules = command("Open r&ules…", opener.choose_rules)
        self.open_events = command("Open e&vents…", partial(self._open_table, "Open events", take_events))
        self.open_procedures = command(
            "Open &procedures…", partial(self._open_table, "Open procedures", take_procedures)
        )
        self.open_wind = command("Choose flows by win&d…", partial(self._open_table, "Open wind", take_wind))
        self.fetch = command("&Fetch airport by code…", opener.choose_download)
        self.save = command("&Save scenario", saver.save, Key.Save)
        self.save_as = command("Save scenario &as…", saver.save_as, "Ctrl+Shift+S")
        self.save_airport = command("&Airport (JSON)…", saver.save_airport)
        self.save_drawings = [
            command("Airport for &GIS (GeoJSON)…", lambda: saver.save_drawing("airport.geojson")),
            command("Airport for &CAD (DXF)…", lambda: saver.save_drawing("airport.dxf")),
        ]
        self.save_flights = command("&Flights (CSV)…", saver.save_flights)
        self.save_rules = command("&Rules (TOML)…", saver.save_rules)
        self.save_events = command("&Events (CSV)…", saver.save_events)
        self.save_procedures = command("&Procedures (CSV)…", saver.save_procedures)
        self.export_inputs = command("&Inputs as planned…", saver.export_inputs)
        self.solve = command("&Solve", workspace.solve, "F5")
        self.simulate = window.sidebar.simulate.start
        window.sidebar.savings.triggered.connect(
            lambda: show_study(workspace, window, window.map, "savings", "SavingsDialog")
        )
        self.plan_again = command("Plan again", workspace.plan_again)
        self.stop = command("S&top", window.stop, "Esc")
        self.replan = command("&Re-plan from now", workspace.replan_from_now, "Ctrl+R")
        self.replan.setToolTip("Keep all that has happened before the slider's time, and optimise the rest")
        self.follow_edits = QAction("Re-plan after each &edit", window)
        self.follow_edits.setCheckable(True)
        self.follow_edits.toggled.connect(workspace.planner.set_following)
        self.undo, self.redo = (
            stack.createUndoAction(window, "&Undo"),
            stack.createRedoAction(window, "&Redo"),
        )
        self.undo.setShortcuts(Key.Undo)
        keys = [*QKeySequence.keyBindings(Key.Redo), QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")]
        self.redo.setShortcuts(list({key.toString(): key for key in keys}.values()))

        self.samples, self.recent = QMenu("Open sa&mple", window), QMenu("Open &recent", window)
        for schedule in sample_schedules():
            title, request = menu_text(sample_title(schedule)), sample_request(schedule)
            self.samples.addAction(command(title, partial(opener.open, request)))
        self.recent.setToolTipsVisible(True)
        self.recent.aboutToShow.connect(self._list_recent)
        self.parts, self.exports = QMenu("Save a par&t", window), QMenu("&Export", window)
        self.parts.addActions([self.save_airport, self.save_flights, self.save_rules, self.save_events])
        self.parts.addActions([self.save_procedures, *self.save_drawings])
        self.steering = QMenu("&Selected flight", window)
        self.steering.addActions(window.sidebar.events.steering.actions)
        self.exporter = Exporter(workspace, window)
        self.exports.addActions(list(self.exporter.actions.values()))
        for signal in (workspace.document.opened, workspace.document.saved):
            signal.connect(lambda: setattr(self.exporter, "folder", saver.folder))
        self.exports.addSeparator()
        self.exports.addAction(self.export_inputs)
        self._add_menus()
        self._add_tool_bar()
        workspace.theme.changed.connect(self._colour)
        self._colour()

    def update(self) -> None:
        workspace, is_opening = self._window.workspace, self._window.opener.job.is_running
        document, planner, simulation = workspace.document, workspace.planner, workspace.simulation
        for each in (self.open_schedule, self.open_events, self.save, self.save_as, self.save_airport):
            each.setEnabled(document.inputs.network is not None)
        for each in (self.open_procedures, self.open_wind, *self.save_drawings):
            each.setEnabled(document.inputs.network is not None)
        self.save_flights.setEnabled(bool(document.inputs.flights))
        self.save_events.setEnabled(bool(document.inputs.events))
        self.save_procedures.setEnabled(bool(document.inputs.network and document.inputs.network.procedures))
        self.keep_rows.setEnabled(bool(document.sources.schedule_files))
        self.solve.setEnabled(planner.can_solve and not is_opening)
        self.plan_again.setEnabled(self.solve.isEnabled())
        self.simulate.setEnabled(bool(document.inputs.flights_to_plan) and not is_opening)
        has_past = bool(document.outcome and document.inputs.flights_to_plan) and not document.is_unsafe
        self.replan.setEnabled(has_past and not is_opening and not simulation.shown)
        self.follow_edits.setChecked(planner.follows_edits)
        self.stop.setEnabled(planner.is_busy or is_opening or simulation.job.is_running)
        self.export_inputs.setEnabled(workspace.exportable is not None)
        self.export_inputs.setText(f"&Inputs as {'simulated' if simulation.shown else 'planned'}…")

    def _add_menus(self) -> None:
        window, sidebar, command = self._window, self._window.sidebar, partial(action, self._window)
        flights, compare = sidebar.flights, sidebar.compare
        menus: dict[str, list[list[QAction]]] = {
            "&File": [
                [self.new],
                [self.open_airport, self.open_schedule, self.open_rules, self.open_events],
                [self.open_procedures, self.open_wind],
                [self.fetch, self.keep_rows, self.preview, self.forget_columns],
                [self.recent.menuAction(), self.samples.menuAction()],
                [self.save, self.save_as, self.parts.menuAction(), self.exports.menuAction()],
                [command("&Quit", window.close, "Ctrl+Q")],
            ],
            "&Edit": [
                [self.undo, self.redo],
                [flights.table.copy, flights.table.paste],
                [flights.add, flights.duplicate, flights.table.delete, flights.search],
                [self.steering.menuAction()],
                [
                    command("Edit the air&port", sidebar.show_airport),
                    command("Edit the pr&ocedures", sidebar.show_procedures),
                ],
                [command("C&lose from the slider's time", sidebar.start_closing, "Ctrl+K")],
                [command("Close for the &whole day", partial(sidebar.show_airport, "Close"), "Ctrl+Shift+K")],
            ],
            "&Plan": [
                [self.solve, self.replan, self.stop],
                [self.follow_edits],
                [self.simulate, sidebar.simulate.next_draw],
                [compare.pin, compare.pin_baseline, compare.unpin],
                [records_action(window.workspace, window.map, window)],
            ],
            "&Studies": study_actions(window.workspace, window, window.map),
            "&View": window.views.menu_groups(),
            "&Help": [help_actions(window)],
        }
        for title, groups in menus.items():
            menu = window.menuBar().addMenu(title)
            for group in groups:
                menu.addSeparator()
                menu.addActions(group)

    def _add_tool_bar(self) -> None:
        bar = self._window.addToolBar("Main")
        bar.setObjectName("main")
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        bar.setIconSize(QSize(16, 16))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.addActions([self.open_airport, self.open_schedule])
        bar.addSeparator()
        bar.addActions([self.solve, self.simulate, self.stop, self.replan])
        self._window.progress.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(self._window.progress)
        bar.addActions([self._window.views.plan, self._window.views.day])
        bar.addSeparator()
        bar.addActions([self._window.views.show_charts, self.exports.menuAction()])
        if isinstance(export := bar.widgetForAction(self.exports.menuAction()), QToolButton):
            export.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)

    def _colour(self) -> None:
        theme = self._window.workspace.theme
        self.solve.setIcon(icon("solve", theme.accent))
        self.simulate.setIcon(icon("simulate", theme.simulated))
        self.stop.setIcon(icon("stop", theme.problem))

    def _list_recent(self) -> None:
        menu, entries = self.recent, recent_files()
        menu.clear()
        for files in entries:
            title, paths = menu_text(" + ".join(file.name for file in files)), list(map(str, files))
            menu.addAction(entry := action(menu, title, partial(self._window.opener.open_files, paths)))
            entry.setToolTip(tooltip("\n".join(paths)))
        menu.addSeparator()
        menu.addAction("Clear this list" if entries else "No files yet", forget_files).setEnabled(
            bool(entries)
        )

    def _open_table(self, title: str, take: Taker) -> None:
        choose_table(title, take, self._window.workspace, self._window, self._window.saver.folder)

    def _start_empty(self) -> None:
        if self._window.opener.start_empty():
            self._window.sidebar.show_airport("Runway")
