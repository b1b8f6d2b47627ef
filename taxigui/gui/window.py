"""The main window: it lays out the views and joins them to the workspace."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QSplitter, QVBoxLayout, QWidget

from taxigui.analysis.comparison import compare
from taxigui.gui.commands import Commands
from taxigui.gui.dialogs.messages import report
from taxigui.gui.layout import remember_layout
from taxigui.gui.map.legend import legend
from taxigui.gui.map.view import MapView
from taxigui.gui.panels.banner import Banner
from taxigui.gui.panels.progress import Progress
from taxigui.gui.panels.sidebar import Sidebar
from taxigui.gui.panels.transport import Transport
from taxigui.gui.state.inputs import Outcome
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.storage.opening import Opener
from taxigui.gui.storage.recovery import Recovery
from taxigui.gui.storage.saving import Saver
from taxigui.gui.sweep.dialog import SweepDialog
from taxigui.gui.tasks.standby import Standby
from taxigui.gui.views import Views
from taxigui.gui.widgets.actions import action, finish_typing
from taxigui.gui.widgets.theme import Theme
from taxigui.messages import counted, listed

_ANNOUNCEMENT_MS = 10_000


class MainWindow(QMainWindow):
    def __init__(self, theme: Theme, standby: Standby | None = None) -> None:
        super().__init__()
        self.workspace = workspace = Workspace(theme, self, standby)
        self.saver = Saver(workspace, self)
        self.opener = Opener(workspace, self.saver, self)
        self.recovery = Recovery(workspace, self)
        self.map, self.transport = MapView(workspace), Transport(workspace)
        self.sidebar = Sidebar(workspace, self.map)
        self.progress, self.banner = Progress(workspace), Banner(theme)
        self.splitter = QSplitter(childrenCollapsible=False)
        self.sweep: SweepDialog | None = None
        self.views = Views(self, workspace, self.map, self.transport)
        self._explain = action(self, "Details…", self._report_failed_replan)
        self.commands = Commands(self)
        self._lay_out()
        self.setAcceptDrops(True)

        self.sidebar.notes.place_chosen.connect(self.map.point_out)
        self.sidebar.currentChanged.connect(self._show_repairs_with_notes)
        workspace.announced.connect(lambda text: self.statusBar().showMessage(text, _ANNOUNCEMENT_MS))
        workspace.document.edited.connect(self.statusBar().clearMessage)
        workspace.document.opened.connect(self._take_over_recovered)
        workspace.planner.failed.connect(self._report_failed_solve)
        workspace.planner.replanned.connect(self._announce_replan)
        for signal in (
            workspace.document.changed,
            workspace.planner.state_changed,
            self.opener.job.running_changed,
        ):
            signal.connect(self._show_state)
        self._show_state()

    def show_sweep(self) -> None:
        self.sweep = self.sweep or SweepDialog(self.workspace, self)
        self.sweep.show()
        self.sweep.activateWindow()

    def stop(self) -> None:
        if self.opener.job.is_running:
            self.opener.job.stop()
        else:
            self.workspace.planner.interrupt()

    def closeEvent(self, event: QCloseEvent) -> None:
        finish_typing()
        event.setAccepted(self.saver.may_discard())
        if event.isAccepted():
            remember_layout(self)
            if self.sweep:
                self.sweep.close()
            self.commands.exporter.close()
            self.opener.job.stop()
            self.workspace.planner.close()
            self.workspace.standby.close()
            self.recovery.close()
            self.workspace.clock.pause()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        self.opener.open_files([url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()])

    def _lay_out(self) -> None:
        over_map = QVBoxLayout(self.map)
        over_map.setContentsMargins(8, 8, 8, 32)
        over_map.addWidget(
            self.banner, alignment=Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignHCenter
        )
        stage = QWidget()
        column = QVBoxLayout(stage)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.map, 1)
        column.addWidget(self.transport)
        self.splitter.addWidget(stage)
        self.splitter.addWidget(self.sidebar)
        self.splitter.setSizes([6700, 3300])
        self.setCentralWidget(self.splitter)
        self.statusBar().addPermanentWidget(legend(self.workspace.theme))
        self.map.setFocus()

    def _show_state(self) -> None:
        document = self.workspace.document
        names = ", ".join(filter(None, (document.sources.airport_name, document.sources.schedule_name)))
        if document.sources.scenario_file:
            names = document.sources.scenario_file.name
        self.setWindowTitle(f"{names}[*] – taxigui" if names else "taxigui[*]")
        self.setWindowModified(bool(document.unsaved_parts))
        self.commands.update()
        self._show_banner()

    def _show_banner(self) -> None:
        document, commands, say = self.workspace.document, self.commands, self.banner.say
        if self.opener.job.is_running:
            code = self.opener.request.download
            say(f"Fetching {code}…" if code else "Opening…", commands.stop)
        elif document.inputs.network is None:
            say("Open an airport to begin.", commands.open_airport)
        elif not document.inputs.flights:
            say(
                "There are no flights. Open a schedule, or add some in the Flights tab.",
                commands.open_schedule,
            )
        elif not document.inputs.flights_to_plan:
            say("No flight lies within the time span. Change From or Until in the Plan tab.")
        elif document.has_current_plan:
            say()
        elif self.workspace.planner.problem:
            outdated = ", so the plan shown is outdated" if document.is_outdated else ""
            say(f"These inputs could not be planned{outdated}.", self._explain)
        elif self.workspace.planner.job.is_running and self.workspace.planner.is_overdue:
            say("The first plan is taking far longer than the time limit.", commands.stop)
        elif document.outcome and document.is_unsafe:
            unsafe = f"This plan is unsafe: {counted(len(document.outcome.violations), 'violation')}."
            if self.workspace.planner.is_planning:
                say(f"{unsafe} Planning…", is_alarm=True)
            else:
                say(f"{unsafe} See the Plan tab.", commands.plan_again, is_alarm=True)
        elif self.workspace.planner.is_planning:
            say("Planning… The plan shown is outdated." if document.is_outdated else "Planning…")
        else:
            say(
                "This plan is outdated: its inputs have changed."
                if document.is_outdated
                else "There is no plan yet.",
                commands.solve,
            )

    def _take_over_recovered(self) -> None:
        if left := self.opener.request.recovered:
            self.recovery.take_over(left)

    def _show_repairs_with_notes(self) -> None:
        self.map.show_repairs(self.sidebar.currentWidget() is self.sidebar.notes)

    def _announce_replan(self, before: Outcome, after: Outcome) -> None:
        moved = [difference.flight for difference in compare(before.result.plan, after.result.plan)]
        changed = (
            f"{counted(len(moved), 'flight')} changed: {listed(moved)}" if moved else "No flight changed"
        )
        self.workspace.announced.emit(f"Re-planned. {changed}.")

    def _report_failed_replan(self) -> None:
        if problem := self.workspace.planner.problem:
            report(self, "These inputs could not be planned. Undo brings back the plan.", problem)

    def _report_failed_solve(self, error: Exception) -> None:
        kept = (
            " The plan in hand is kept, and you can solve again." if self.workspace.document.outcome else ""
        )
        report(self, f"The solve did not finish.{kept}", error)
