"""Opening records, and the files that add to them."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFileDialog, QHBoxLayout, QMenu, QPushButton, QWidget

from taxigui.errors import InputError
from taxigui.formats.schedules import AmbiguousInput, ScheduleOptions
from taxigui.gui.dialogs.table import TableQuestion, with_remembered
from taxigui.gui.preferences import remember_columns
from taxigui.gui.records import tasks
from taxigui.gui.state.jobs import BackgroundJob
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.text import plain_label
from taxigui.messages import counted
from taxigui.studies.calibration.evidence import RecordFiles

_SIDE_FILES = {
    "fleet": "Aircraft types by tail or airline",
    "wind": "Wind or METAR reports",
    "traffic": "Flights that the records omit",
}


class RecordsPicker(QWidget):
    """`contents` are those of the last files that could be read."""

    changed = Signal()
    complained = Signal(str)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document, self.job = workspace.document, BackgroundJob(self)
        self.contents: tasks.Contents | None = None
        self._reading: RecordFiles | None = None
        self.open_records = QPushButton("&Open records…", autoDefault=False)
        self.add, self.name, menu = QPushButton("&Add", autoDefault=False), plain_label(), QMenu(self)
        self.side_files = {key: menu.addAction(f"{title}…") for key, title in _SIDE_FILES.items()}
        self.add.setMenu(menu)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self.open_records, self.add, self.name):
            row.addWidget(widget, widget is self.name)
        self.open_records.clicked.connect(self._choose_records)
        for key, entry in self.side_files.items():
            entry.triggered.connect(partial(self._choose_side_file, key))
        self.job.finished.connect(self._take)
        self.job.failed.connect(self._ask_or_complain)
        self.job.running_changed.connect(self._show)
        self._show()

    def _choose_records(self) -> None:
        if path := self._ask("Open records"):
            self._read(RecordFiles(path, with_remembered(ScheduleOptions(date="all"))))

    def _choose_side_file(self, key: str) -> None:
        if self.contents and (path := self._ask(_SIDE_FILES[key])):
            self._read(replace(self.contents.files, **{key: path}))  # type: ignore[arg-type]

    def _ask(self, title: str) -> Path | None:
        folder = Path(self.contents.files.records).parent if self.contents else ""
        file = QFileDialog.getOpenFileName(self, title, str(folder))[0]
        return Path(file) if file else None

    def _read(self, files: RecordFiles) -> None:
        self._reading = files
        self.complained.emit("")
        self.job.start(tasks.opened, self._document.inputs, files)

    def _take(self, contents: tasks.Contents) -> None:
        self.contents = contents
        remember_columns(contents.files.options.remembered)
        self._show()
        self.changed.emit()

    def _ask_or_complain(self, error: Exception) -> None:
        files = self._reading
        is_of_records = files and not (self.contents and self.contents.files.options is files.options)
        if not (isinstance(error, AmbiguousInput) and files and is_of_records):
            self.complained.emit(
                str(error) if isinstance(error, InputError) else str(error).strip().splitlines()[-1]
            )
        elif (question := TableQuestion(self, error)).ask():
            self._read(replace(files, options=question.settled(files.options)))

    def _show(self) -> None:
        contents, text = self.contents, ""
        self.add.setEnabled(contents is not None and not self.job.is_running)
        if contents:
            days = f" on {counted(len(contents.days), 'day')}" * bool(contents.days)
            added = [Path(path).name for key in _SIDE_FILES if (path := getattr(contents.files, key))]
            text = f"{Path(contents.files.records).name}: {counted(contents.flights, 'movement')}{days}"
            text += f", with {', '.join(added)}" * bool(added)
            self.name.setToolTip("\n".join(contents.notices))
        self.name.setText("Reading…" if self.job.is_running else text)
