"""Calibrating the airport against records, and validating it on another day."""

from dataclasses import replace

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QBoxLayout, QCheckBox, QComboBox, QPushButton, QRadioButton, QWidget

from taxigui.errors import InputError
from taxigui.gui.map.view import MapView
from taxigui.gui.records import tasks
from taxigui.gui.records.ghosts import Ghosts
from taxigui.gui.records.picker import RecordsPicker
from taxigui.gui.state.day import DayChoice
from taxigui.gui.state.inputs import Inputs
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.studies.dialog import StudyDialog, Task
from taxigui.studies.calibration.fit import Calibration
from taxigui.studies.calibration.validation import Validation


class RecordsDialog(StudyDialog):
    """A fit or a verdict goes into the document as one edit when its work ends, even if that was stopped."""

    title = "Calibrate against records"
    purpose = (
        "Open BTS on-time data, a table of off-block, take-off, landing and in-block times, or ground "
        "tracks. Calibrate on some days, and then validate on another."
    )

    def __init__(self, workspace: Workspace, view: MapView, parent: QWidget) -> None:
        super().__init__(workspace, parent)
        self._view, self.ghosts, self.picker = view, Ghosts(workspace), RecordsPicker(workspace)
        self._started_from = self._found_for = _setting(Inputs())
        self._unkept: Calibration | Validation | None = None
        self._plays_next = False
        self.calibrate, self.validate = QRadioButton("&Calibrate on"), QRadioButton("&Validate on")
        self.first, self.last, self.day = (QComboBox(minimumContentsLength=10) for _ in range(3))
        self.with_saving, self.with_ghosts = QCheckBox("With the &saving"), QCheckBox("Show trac&ks")
        self.play = QPushButton("&Play this day", autoDefault=False)
        self._lay_out()

        view.overlays.append(self.ghosts.paint)
        self.picker.changed.connect(self._list_days)
        self.picker.complained.connect(self.complaint.say)
        self.picker.job.running_changed.connect(self.refresh)
        self.play.clicked.connect(self._play)
        self.with_ghosts.toggled.connect(self._show_ghosts)
        self.job.progressed.connect(self._note)
        self.job.running_changed.connect(self._keep)
        self.document.inputs_changed.connect(self._drop_stale_work)
        self.document.opened.connect(lambda: setattr(self.ghosts, "records", ()))
        workspace.shown_changed.connect(self._start_clock)

    def present(self) -> None:
        self.show()
        self.activateWindow()

    @property
    def is_outdated(self) -> bool:
        return self._found_for != _setting(self.document.inputs)

    def task(self) -> Task:
        if not (contents := self.picker.contents):
            raise InputError("Open records first.")
        files = contents.files.on(self.day.currentText() or "all")
        return (
            tasks.judged,
            self.document.inputs,
            {"files": files, "with_saving": self.with_saving.isChecked()},
        )

    def start(self) -> None:
        self._started_from = _setting(inputs := self.document.inputs)
        if not (self.calibrate.isChecked() and self.picker.contents and inputs.network):
            super().start()
            return
        days = sorted(box.currentText() for box in (self.first, self.last))
        self.complaint.say()
        self.progress.setRange(0, 0)
        self.job.start(
            tasks.fitted, inputs, self.picker.contents.files.on("..".join(days) if all(days) else "all")
        )

    def refresh(self) -> None:
        super().refresh()
        if not hasattr(self, "play"):  # the base class is still being built
            return
        is_running, is_ready = (
            self.job.is_running,
            bool(self.picker.contents) and not self.picker.job.is_running,
        )
        judged = self.found if isinstance(self.found, Validation) else None
        for widget in (self.calibrate, self.first, self.last, self.validate, self.day, self.with_saving):
            widget.setEnabled(is_ready and not is_running)
        self.picker.setEnabled(not is_running)
        self.run.setEnabled(is_ready or is_running)
        self.play.setEnabled(bool(judged) and not self.is_outdated and not is_running)
        self.with_ghosts.setVisible(bool(judged and any(r.trace for r in judged.recorded.records)))
        if is_running and self.calibrate.isChecked():
            self.status.setText("Stop keeps the best fit so far.")
        elif self.found and not is_running and not self.is_outdated:
            self.status.setText("To keep this, save the scenario.")

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.picker.job.stop()
            if (window := self.parentWidget()) and not window.isVisible():  # it was closed
                self._unkept = None
        super().hideEvent(event)

    def _lay_out(self) -> None:
        column = self.layout()
        assert isinstance(column, QBoxLayout)
        column.insertWidget(0, self.picker)
        for widget in (self.calibrate, self.first):
            self.options.addWidget(widget)
        self.add_option("to", self.last)
        self.options.addSpacing(24)
        for other in (self.validate, self.day, self.with_saving):
            self.options.addWidget(other)
        self.options.addStretch()
        self.foot.insertWidget(2, self.with_ghosts)
        self.foot.insertWidget(3, self.play)
        self.calibrate.setChecked(True)
        self.with_ghosts.setChecked(True)
        self.play.setToolTip(
            "Put the recorded flights in the main window, and simulate them. Undo takes them back"
        )
        self.with_saving.setToolTip("Also simulate the day with metering and with the optimiser, and compare")
        for box, name in (
            (self.first, "First day"),
            (self.last, "Last day"),
            (self.day, "Day to validate on"),
        ):
            box.setAccessibleName(name)
        self.resize(920, 780)

    def _list_days(self) -> None:
        """Offer the first two days for the fit and the last to judge on, which keeps them apart."""
        days = self.picker.contents.days if self.picker.contents else ()
        if days != tuple(map(self.day.itemText, range(self.day.count()))):
            for box, index in ((self.first, 0), (self.last, int(len(days) > 2)), (self.day, len(days) - 1)):
                box.clear()
                box.addItems(days)
                box.setCurrentIndex(index)
        self.refresh()

    def _note(self, news: object) -> None:
        if isinstance(news, Calibration | Validation):
            self._unkept, self._found_for = news, self._started_from
        if isinstance(news, Calibration):
            self.progress.setRange(0, news.most_rounds)
            self.progress.setValue(news.rounds)

    def _keep(self) -> None:
        if self.job.is_running or not (found := self._unkept):
            return
        self._unkept, inputs, setup = None, self.document.inputs, found.setup
        if isinstance(found, Calibration):
            inputs = replace(
                inputs, network=setup.network, rules=setup.rules, depart=setup.depart, arrive=setup.arrive
            )
            self.validate.setChecked(True)
        else:
            inputs = replace(inputs, network=found.judged_network)
        self._found_for = _setting(inputs)
        self.workspace.adopt(
            "Calibrate" if isinstance(found, Calibration) else "Keep the verdict", inputs, None
        )
        self.refresh()

    def _drop_stale_work(self) -> None:
        if self.job.is_running and _setting(self.document.inputs) != self._started_from:
            self._unkept = None
            self.job.stop()
            self.workspace.announced.emit(
                "The work on the records stopped, since the airport or rules changed."
            )

    def _play(self) -> None:
        if isinstance(found := self.found, Validation):
            self.ghosts.records, day = found.recorded.records, tasks.recorded_day(self.document.inputs, found)
            self._found_for = _setting(day)
            self.workspace.planner.stop()
            self.workspace.adopt("Take the recorded day", day, None)
            self._plays_next, simulation = True, self.workspace.simulation
            simulation.choices = (DayChoice(on_time=True),)
            simulation.start()
            self.reject()

    def _start_clock(self) -> None:
        if self._plays_next and self.workspace.simulation.shown:
            self._plays_next = False
            if not self.workspace.clock.is_playing:
                self.workspace.clock.toggle()

    def _show_ghosts(self, shown: bool) -> None:
        self.ghosts.is_shown = shown
        self._view.redraw()


def _setting(inputs: Inputs) -> tuple[object, ...]:
    return inputs.network, inputs.rules, inputs.depart, inputs.arrive
