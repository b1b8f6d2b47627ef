"""The main window: it gives the frame its commands, and shows the state of the workspace."""

from functools import partial

from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent

from taxigui.analysis.comparison import compare
from taxigui.gui.commands import Commands
from taxigui.gui.dialogs.messages import report
from taxigui.gui.frame import Frame
from taxigui.gui.layout import remember_layout
from taxigui.gui.state.inputs import CheckedPlan
from taxigui.gui.tasks.standby import Standby
from taxigui.gui.widgets.actions import action, finish_typing
from taxigui.gui.widgets.theme import Theme
from taxigui.messages import counted, listed

_ANNOUNCEMENT_MS = 10_000


class MainWindow(Frame):
    def __init__(self, theme: Theme, standby: Standby | None = None) -> None:
        super().__init__(theme, standby)
        workspace = self.workspace
        self._explain = action(self, "Details…", self._report_failed_replan)
        self.commands = Commands(self)
        self.setAcceptDrops(True)

        self.sidebar.notes.place_chosen.connect(self.map.point_out)
        self.sidebar.currentChanged.connect(self._show_repairs_with_notes)
        workspace.announced.connect(lambda text: self.statusBar().showMessage(text, _ANNOUNCEMENT_MS))
        workspace.document.edited.connect(self.statusBar().clearMessage)
        workspace.document.opened.connect(self._take_over_recovered)
        workspace.planner.failed.connect(self._report_failed_solve)
        workspace.simulation.failed.connect(partial(report, self, "The day could not be simulated."))
        workspace.planner.replanned.connect(self._announce_replan)
        for signal in (
            workspace.document.changed,
            workspace.planner.state_changed,
            workspace.simulation.state_changed,
            self.opener.job.running_changed,
        ):
            signal.connect(self._show_state)
        self._show_state()

    def closeEvent(self, event: QCloseEvent) -> None:
        finish_typing()
        event.setAccepted(self.saver.may_discard())
        if event.isAccepted():
            remember_layout(self)
            self.commands.exporter.close()
            self.opener.job.stop()
            self.workspace.planner.close()
            self.workspace.simulation.close()
            self.workspace.standby.close()
            self.recovery.close()
            self.workspace.clock.pause()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        self.opener.open_files([url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()])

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
        elif not (document.inputs.network.runways and document.inputs.network.stands):
            say("Draw a runway, taxiways and stands with the tools of the Airport tab.")
        elif not document.inputs.flights:
            say(
                "There are no flights. Open a schedule, or add some in the Flights tab.",
                commands.open_schedule,
            )
        elif not document.inputs.flights_to_plan:
            say("No flight lies within the time span. Change From or Until in the Plan tab.")
        elif days := self.workspace.simulation.shown:
            unsafe = f"Unsafe: {counted(sum(len(day.violations) for day in days), 'violation')}."
            say(f"{unsafe} See the Simulate tab." * any(day.violations for day in days), is_alarm=True)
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

    def _announce_replan(self, before: CheckedPlan, after: CheckedPlan) -> None:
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
