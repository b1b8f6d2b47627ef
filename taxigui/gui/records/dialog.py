"""Opening records, choosing the days, and showing what calibration and validation find."""

from pathlib import Path

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QFileDialog,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from taxigui.errors import InputError
from taxigui.formats.schedules import AmbiguousInput, ScheduleOptions
from taxigui.gui.dialogs.save_path import ask_save_path
from taxigui.gui.dialogs.table import TableQuestion, with_remembered
from taxigui.gui.map.view import MapView
from taxigui.gui.preferences import remember_columns
from taxigui.gui.records import tasks
from taxigui.gui.records.ghosts import Ghosts
from taxigui.gui.records.study import RecordsStudy
from taxigui.gui.records.tabs import RecordsTabs
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.text import Complaint, Hint, plain_label
from taxigui.messages import counted
from taxigui.studies.calibration.report import write_validation

_DOING = {tasks.opened: "Reading…", tasks.fitted: "Calibrating…", tasks.judged: "Planning the day…"}


class RecordsDialog(QDialog):
    def __init__(self, workspace: Workspace, view: MapView, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Calibrate against records")
        self._workspace, self._view = workspace, view
        self.study, self.ghosts = RecordsStudy(workspace, self), Ghosts(workspace)
        view.overlays.append(self.ghosts.paint)
        self._listed: tasks.Contents | None = None
        self.first, self.last, self.day = (QComboBox(minimumContentsLength=10) for _ in range(3))
        self.open_records, self.calibrate, self.validate, self.stop, self.play, self.report = (
            QPushButton(title, autoDefault=False)
            for title in (
                "&Open records…",
                "&Calibrate",
                "&Validate",
                "S&top",
                "&Play this day",
                "Save &report…",
            )
        )
        self.play.setToolTip(
            "Put the recorded flights and their plan in the main window. Undo takes them back"
        )
        self.with_saving, self.with_ghosts = QCheckBox("With the &saving"), QCheckBox("Tracks as &ghosts")
        self.with_saving.setToolTip("Also optimise the day, and compare that with the airport as operated")
        self.with_ghosts.setChecked(True)
        self.name, self.status, self.complaint = plain_label(), Hint(), Complaint(workspace.theme)
        self.progress, self.tabs = QProgressBar(textVisible=False), RecordsTabs(self.study, workspace.theme)
        self._lay_out()

        self.open_records.clicked.connect(self._choose)
        self.calibrate.clicked.connect(self._calibrate)
        self.validate.clicked.connect(self._validate)
        self.stop.clicked.connect(self.study.job.stop)
        self.play.clicked.connect(self._play)
        self.report.clicked.connect(self._save_report)
        self.with_ghosts.toggled.connect(self._show_ghosts)
        self.study.changed.connect(self._show)
        self.study.job.failed.connect(self._ask_or_complain)
        self.finished.connect(self.study.job.stop)
        workspace.document.opened.connect(lambda: setattr(self.ghosts, "records", ()))
        parent.installEventFilter(self)
        self._show()

    def present(self) -> None:
        self.show()
        self.activateWindow()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Hide and not event.spontaneous():  # the window was closed
            self.study.fit = None
            self.reject()
        return False

    def _lay_out(self) -> None:
        column = QVBoxLayout(self)
        fit = ("Fit on", self.first, "to", self.last, self.calibrate)
        for row in (
            (self.open_records, self.name, None),
            (*fit, None, "Judge on", self.day, self.with_saving, self.validate),
            (self.tabs,),
            (self.complaint,),
            (self.status, self.progress, self.stop, self.with_ghosts, self.play, self.report),
        ):
            column.addLayout(line := QHBoxLayout(), self.tabs in row)
            for part in row:
                if part is None:
                    line.addStretch()
                else:
                    line.addWidget(plain_label(part) if isinstance(part, str) else part, part is self.status)
        for box, name in ((self.first, "First day"), (self.last, "Last day"), (self.day, "Day to judge on")):
            box.setAccessibleName(name)
        self.resize(960, 720)

    def _choose(self) -> None:
        folder = self.study.source.path.parent if self.study.source else ""
        if file := QFileDialog.getOpenFileName(self, "Open records", str(folder))[0]:
            self.complaint.say()
            self.study.open(tasks.Source(Path(file), with_remembered(ScheduleOptions(date="all"))))

    def _calibrate(self) -> None:
        self.complaint.say()
        days = sorted(box.currentText() for box in (self.first, self.last))
        self.study.calibrate("..".join(days) if all(days) else "all")

    def _validate(self) -> None:
        self.complaint.say()
        self.study.validate(self.day.currentText() or "all", with_saving=self.with_saving.isChecked())

    def _play(self) -> None:
        if judged := self.study.judged:
            self.ghosts.records = judged.records.records
            self._workspace.planner.stop()
            self._workspace.adopt("Take the recorded day", judged.inputs, judged.outcome)
            if not self._workspace.clock.is_playing:
                self._workspace.clock.toggle()
            self.reject()

    def _show_ghosts(self, shown: bool) -> None:
        self.ghosts.is_shown = shown
        self._view.redraw()

    def _save_report(self) -> None:
        judged, contents = self.study.judged, self.study.contents
        if (
            judged
            and contents
            and (
                path := ask_save_path(self, "Save the report", contents.source.path.parent, "validation.html")
            )
        ):
            try:
                write_validation(judged.found, judged.saved, path)
            except InputError as error:
                self.complaint.say(str(error))

    def _ask_or_complain(self, error: Exception) -> None:
        source = self.study.source
        if not (isinstance(error, AmbiguousInput) and source):
            self.complaint.say(
                str(error) if isinstance(error, InputError) else str(error).strip().splitlines()[-1]
            )
        elif (question := TableQuestion(self, error)).ask():
            self.study.open(source._replace(options=question.settled(source.options)))

    def _show(self) -> None:
        study, is_busy = self.study, self.study.job.is_running
        if (contents := study.contents) and contents is not self._listed:
            self._list(contents)
        for widget in (self.calibrate, self.validate, self.with_saving, self.first, self.last, self.day):
            widget.setEnabled(contents is not None and not is_busy)
        self.open_records.setEnabled(not is_busy)
        self.play.setEnabled(study.is_judged_as_it_stands and not is_busy)
        self.report.setEnabled(study.judged is not None)
        self.with_ghosts.setVisible(bool(study.judged and any(r.trace for r in study.judged.records.records)))
        for busy in (self.progress, self.stop):
            busy.setVisible(is_busy)
        fit = study.fit if study.task is tasks.fitted else None
        self.progress.setRange(0, fit.most_rounds if fit else 0)
        self.progress.setValue(fit.rounds if fit else 0)
        self.status.setText(self._status())

    def _status(self) -> str:
        study = self.study
        if study.task is tasks.fitted and study.fit:
            return (
                f"Simulation {study.fit.rounds} of at most {study.fit.most_rounds}. Stop keeps the best fit."
            )
        if doing := next((text for task, text in _DOING.items() if task is study.task), ""):
            return doing
        if study.judged and not study.is_judged_as_it_stands:
            return "The figures are outdated: the airport or rules have changed. Validate again."
        return "To keep the fit, save the scenario." if study.fit else ""

    def _list(self, contents: tasks.Contents) -> None:
        """Fit on the first two days and judge on the last, which keeps them apart where there are enough."""
        remember_columns(contents.source.options.remembered)
        self._listed, count = contents, len(contents.days)
        days = f" on {counted(count, 'day')}" * bool(count)
        self.name.setText(f"{contents.source.path.name}: {counted(contents.flights, 'movement')}{days}")
        for box, index in ((self.first, 0), (self.last, int(count > 2)), (self.day, count - 1)):
            box.clear()
            box.addItems(contents.days)
            box.setCurrentIndex(index)
