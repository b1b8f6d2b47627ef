"""The window's menus and tool bar."""

from functools import partial
from importlib.metadata import version
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMessageBox, QSizePolicy

from taxigui.gui.actions import action
from taxigui.gui.icons import icon
from taxigui.gui.samples import sample_request, sample_schedules, sample_title
from taxigui.gui.text import menu_text

if TYPE_CHECKING:
    from taxigui.gui.window import MainWindow

Key = QKeySequence.StandardKey
_ZOOM_STEP = 1.5


class Commands:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        opener, saver, workspace = window.opener, window.saver, window.workspace
        command = partial(action, window)
        self.open_airport = command("Open &airport…", opener.choose_airport, Key.Open)
        self.open_schedule = command("Open &schedule…", opener.choose_schedule, "Ctrl+Shift+O")
        self.open_rules = command("Open &rules…", opener.choose_rules)
        self.fetch = command("&Fetch airport by code…", opener.choose_download)
        self.save = command("Sa&ve changes", saver.save_changes, Key.Save)
        self.save_flights = command("Save f&lights as…", partial(saver.save, "flights"))
        self.save_rules = command("Save r&ules as…", partial(saver.save, "rules"))
        self.export = command("&Export schedule CSV…", saver.export_plan, "Ctrl+E")
        self.export_inputs = command("Export &inputs as planned…", saver.export_inputs)
        self.solve = command("&Solve", workspace.planner.solve, "F5")
        self.stop = command("S&top", window.stop, "Esc")
        self.undo = workspace.document.undo_stack.createUndoAction(window, "&Undo")
        self.redo = workspace.document.undo_stack.createRedoAction(window, "&Redo")
        self.undo.setShortcuts(Key.Undo)
        self.redo.setShortcuts(Key.Redo)
        self.solve.setIcon(icon("solve", workspace.theme.accent))
        self.stop.setIcon(icon("stop", workspace.theme.problem))
        self.samples = QMenu("Open sa&mple", window)
        for schedule in sample_schedules():
            title, request = menu_text(sample_title(schedule)), sample_request(schedule)
            self.samples.addAction(command(title, partial(opener.open, request)))
        self._add_menus()
        self._add_tool_bar()

    def update(self) -> None:
        workspace, is_opening = self._window.workspace, self._window.opener.job.is_running
        document, planner = workspace.document, workspace.planner
        self.open_schedule.setEnabled(document.inputs.network is not None)
        self.save_flights.setEnabled(bool(document.inputs.flights))
        self.solve.setEnabled(bool(document.inputs.flights) and not planner.job.is_running and not is_opening)
        self.stop.setEnabled(planner.job.is_running or is_opening)
        self.export.setEnabled(document.has_current_plan)
        self.export_inputs.setEnabled(document.has_current_plan)

    def _add_menus(self) -> None:
        window, view = self._window, self._window.map
        transport, flights, command = window.transport, window.sidebar.flights, partial(action, window)
        zoom_in = command("Zoom &in", partial(view.zoom, _ZOOM_STEP))
        zoom_in.setShortcuts([*QKeySequence.keyBindings(Key.ZoomIn), QKeySequence("Ctrl+=")])
        menus: dict[str, list[list[QAction]]] = {
            "&File": [
                [
                    self.open_airport,
                    self.open_schedule,
                    self.open_rules,
                    self.fetch,
                    self.samples.menuAction(),
                ],
                [self.save, self.save_flights, self.save_rules],
                [self.export, self.export_inputs],
                [command("&Quit", window.close, "Ctrl+Q")],
            ],
            "&Edit": [[self.undo, self.redo], [flights.add, flights.delete]],
            "&Plan": [[self.solve, self.stop]],
            "&View": [
                [zoom_in, command("Zoom &out", partial(view.zoom, 1 / _ZOOM_STEP), Key.ZoomOut)],
                [command("&Whole airport", view.fit, "Ctrl+0")],
                [transport.play, transport.back, transport.forward, transport.next_crossing],
            ],
            "&Help": [[command("&About taxigui", self._show_about)]],
        }
        for title, groups in menus.items():
            menu = window.menuBar().addMenu(title)
            for group in groups:
                menu.addSeparator()
                menu.addActions(group)

    def _add_tool_bar(self) -> None:
        bar = self._window.addToolBar("Main")
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        bar.setIconSize(QSize(16, 16))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.addActions([self.open_airport, self.open_schedule])
        bar.addSeparator()
        bar.addActions([self.solve, self.stop])
        self._window.progress.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(self._window.progress)
        bar.addAction(self.export)
        self.tool_bar = bar

    def _show_about(self) -> None:
        QMessageBox.about(
            self._window,
            "About taxigui",
            f"taxigui {version('taxigui')}\n\nPlans, checks and animates conflict-free taxi routes, "
            "after the model of Tian (2011), Texas A&M University.",
        )
