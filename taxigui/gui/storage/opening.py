"""Opening files in the background, and asking what they leave in doubt."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog, QWidget

from taxigui.errors import InputError
from taxigui.formats.airports import NodesUnnamed, SeveralAirports
from taxigui.formats.schedules import AmbiguousInput, ScheduleOptions
from taxigui.gui.dialogs.airport import DownloadQuestion, NodesQuestion, WhichAirportQuestion
from taxigui.gui.dialogs.layers import LayersQuestion
from taxigui.gui.dialogs.messages import ask_to_add, report
from taxigui.gui.dialogs.schedule import KeepQuestion
from taxigui.gui.dialogs.table import TableQuestion, with_remembered
from taxigui.gui.preferences import remember_columns, remember_files
from taxigui.gui.state.inputs import PARTS, Inputs, Sources
from taxigui.gui.state.jobs import BackgroundJob
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.storage.saving import Saver
from taxigui.gui.tasks.reading import Opened, OpenRequest, read
from taxigui.model import Network

_SAMPLE_TIME_LIMIT_S = 5


class Opener(QObject):
    """The document changes only once everything has been read, so a bad file costs nothing."""

    def __init__(self, workspace: Workspace, saver: Saver, parent: QWidget) -> None:
        super().__init__(parent)
        self._workspace, self._document = workspace, workspace.document
        self._saver, self._parent = saver, parent
        self.request, self._inputs = OpenRequest(), self._document.inputs
        self.job = BackgroundJob(self, workspace.standby)
        self.job.finished.connect(self._take)
        self.job.failed.connect(self._ask_or_report)

    def open(self, request: OpenRequest) -> None:
        request = replace(request, options=with_remembered(request.options))
        self.request, self._inputs = request, self._document.inputs
        self.job.start(read, request, self._inputs, self._document.sources)

    def open_files(self, files: Sequence[str]) -> None:
        if files:
            self._saver.folder = Path(files[0]).absolute().parent
            self.open(OpenRequest(files=tuple(map(Path, files))))

    def start_empty(self) -> bool:
        """Start an empty airport to draw on. Return False if the user would rather go back."""
        self.job.stop()
        if agreed := self._saver.may_discard():
            self.request, inputs = OpenRequest(), Inputs(network=Network((), (), ()))
            self._document.open(inputs, Sources(airport_name="New airport"), tuple(PARTS))
        return agreed

    def choose_airport(self) -> None:
        title = "Open a scenario, or an airport with its schedule and rules if you like"
        files, _ = QFileDialog.getOpenFileNames(self._parent, title, str(self._saver.folder))
        if len(files) == 1:
            self.open(OpenRequest(airport=self._remembered(files[0])))
        else:
            self.open_files(files)

    def choose_schedule(self) -> None:
        title = "Open a schedule, in one file or several"
        if files := QFileDialog.getOpenFileNames(self._parent, title, str(self._saver.folder))[0]:
            self.open(OpenRequest(schedules=tuple(map(self._remembered, files))))

    def choose_with_preview(self) -> None:
        title = "Open tables or drawings, and see how each column or layer is read"
        if files := QFileDialog.getOpenFileNames(self._parent, title, str(self._saver.folder))[0]:
            options = ScheduleOptions(previewed=frozenset())
            self.open(OpenRequest(files=tuple(map(self._remembered, files)), options=options))

    def choose_rows_to_keep(self) -> None:
        sources = self._document.sources
        if (question := KeepQuestion(self._parent, sources.schedule_options.keep)).ask():
            options = replace(sources.schedule_options, keep=question.keep, remembered={}, previewed=None)
            self.open(OpenRequest(schedules=sources.schedule_files, options=options, adds=False))

    def choose_rules(self) -> None:
        kinds = "Rules (*.toml);;All files (*)"
        if file := QFileDialog.getOpenFileName(self._parent, "Open rules", str(self._saver.folder), kinds)[0]:
            self.open(OpenRequest(rules=self._remembered(file)))

    def choose_download(self) -> None:
        question = DownloadQuestion(self._parent)
        if question.ask():
            self.open(OpenRequest(download=question.code.text().strip().upper()))

    def _remembered(self, file: str) -> Path:
        self._saver.folder = Path(file).parent
        return Path(file)

    def _take(self, opened: Opened) -> None:
        if self._document.inputs != self._inputs:  # edited meanwhile, so what was read builds on a stale copy
            self.open(self.request)
        elif opened.added:
            self._add_or_replace(opened, opened.added)
        elif self._saver.may_discard(opened.replaced_parts):
            self._document.open(opened.inputs, opened.sources, opened.replaced_parts, opened.outcome)
            remember_columns(self.request.options.remembered)
            sources, planner = opened.sources, self._workspace.planner
            files = [sources.scenario_file] if sources.scenario_file else sources.files.values()
            if files and not self.request.is_sample:
                remember_files(tuple(dict.fromkeys(files)))
            if opened.pinned:
                self._document.pin(*opened.pinned)
            if opened.plan_problem:
                which = "pinned" if opened.outcome else "stored"
                report(
                    self._parent,
                    f"The {which} plan does not fit its file, and was left out.",
                    opened.plan_problem,
                )
            elif opened.outcome:
                planner.find_baseline()
            else:
                planner.solve(_SAMPLE_TIME_LIMIT_S if self.request.is_sample else None)

    def _add_or_replace(self, replaced: Opened, added: Opened | InputError) -> None:
        held = len(self._inputs.flights)
        adds = self.request.adds or ask_to_add(self._parent, replaced.sources.schedule_name, held)
        if adds is None:
            return
        self.request = replace(self.request, adds=adds)
        if not adds:
            self._take(replace(replaced, added=None))
        elif isinstance(added, InputError):
            self._ask_or_report(added)
        else:  # edits to the flights are not lost, so they stay unsaved
            edited = {"flights"} & set(self._document.unsaved_parts)
            self._take(replace(added, replaced_parts=tuple(set(added.replaced_parts) - edited)))

    def _ask_or_report(self, error: Exception) -> None:
        request, parent = self.request, self._parent
        if isinstance(error, AmbiguousInput) and error.option == "layers":
            if (layers := LayersQuestion(parent, error, request.options.crs)).ask():
                self.open(replace(request, options=layers.settled(request.options)))
        elif isinstance(error, AmbiguousInput):
            if (table := TableQuestion(parent, error)).ask():
                self.open(replace(request, options=table.settled(request.options)))
        elif isinstance(error, SeveralAirports):
            if (which := WhichAirportQuestion(parent, error.choices)).ask():
                self.open(replace(request, code=which.code.currentText().strip()))
        elif isinstance(error, NodesUnnamed):
            if (nodes := NodesQuestion(parent, error.nodes, self._workspace.theme)).ask():
                self.open(replace(request, stands=nodes.stands, runway_nodes=nodes.runway_nodes))
        else:
            report(parent, "Nothing was opened.", error)
