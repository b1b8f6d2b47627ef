"""The disturbances, and running either study under them."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import (
    QDialog,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSpinBox,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from taxigui.errors import InputError
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.stress.pages import SpreadPage, TradePage
from taxigui.gui.widgets.text import Complaint, Hint
from taxigui.studies.stress.draws import RANGES, Disturbances

_SIMULATED_RUNS = 20  # the dialog starts by itself, and each is a simulated day
_FIELDS = {  # the title, the text before and after the number, and the number that stands for 1
    "pushback_mean_s": ("&Pushbacks, exponential", "", " s late on average", 1),
    "landing_sd_s": ("&Landings, normal", "± ", " s (1 s.d.)", 1),
    "speed_loss": ("Spee&ds, uniform", "0 to ", "% slower", 100),
    "runs": ("&Replays", "", "", 1),
    "seed": ("&Seed", "", "", 1),
}


class StressDialog(QDialog):
    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Stress test")
        self._document = workspace.document
        self.fields: dict[str, QSpinBox] = {}
        grid = QGridLayout()
        for place, (name, (title, prefix, suffix, scale)) in enumerate(_FIELDS.items()):
            low, high, usual = (round(scale * x) for x in (*RANGES[name], getattr(Disturbances, name)))
            field = self.fields[name] = QSpinBox(
                prefix=prefix, suffix=suffix, minimum=low, maximum=high, value=usual
            )
            field.valueChanged.connect(self._show)
            label = QLabel(title)
            label.setBuddy(field)
            grid.addWidget(label, 0, place)
            grid.addWidget(field, 1, place)
        if self._document.inputs.rules.is_realistic:
            self.fields["runs"].setValue(_SIMULATED_RUNS)
        self.spread, self.trade, self.tabs = SpreadPage(workspace), TradePage(workspace), QTabWidget()
        self._pages: tuple[SpreadPage | TradePage, ...] = (self.spread, self.trade)
        self.run, self.status, self.complaint = QPushButton(default=True), Hint(), Complaint(workspace.theme)
        self.tabs.addTab(self.spread, "This plan")
        self.tabs.addTab(self.trade, "Cost against robustness")
        for page in self._pages:
            page.changed.connect(self._show)
            page.job.running_changed.connect(self._show)
            page.job.failed.connect(lambda error: self.complaint.say(str(error).strip().splitlines()[-1]))

        foot, column = QHBoxLayout(), QVBoxLayout(self)
        foot.addWidget(self.status, 1)
        foot.addWidget(self.run)
        column.addLayout(grid)
        column.addWidget(self.tabs, 1)
        column.addWidget(self.complaint)
        column.addLayout(foot)
        self.resize(760, 600)
        self.run.clicked.connect(self._run_or_stop)
        self.tabs.currentChanged.connect(self._show)
        self._document.changed.connect(self._show)
        parent.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Hide and not event.spontaneous():  # the window was closed
            self.close()
        return False

    def showEvent(self, event: QShowEvent) -> None:
        self._show()
        if not event.spontaneous() and self._document.has_current_plan and self.spread.found is None:
            self._start(self.spread)

    def hideEvent(self, event: QHideEvent) -> None:
        for page in () if event.spontaneous() else self._pages:
            page.job.stop()

    @property
    def _page(self) -> SpreadPage | TradePage:
        return self._pages[self.tabs.currentIndex()]

    @property
    def _disturbances(self) -> Disturbances:
        values = {name: field.value() for name, field in self.fields.items()}
        return Disturbances(speed_loss=values.pop("speed_loss") / 100, **values)

    def _run_or_stop(self) -> None:
        if self._page.job.is_running:
            self._page.job.stop()
        else:
            self._start(self._page)

    def _start(self, page: SpreadPage | TradePage) -> None:
        self.complaint.say()
        try:
            if self._document.outcome is None or not self._document.has_current_plan:
                raise InputError(
                    "There is no safe plan for these inputs. Solve first (F5 in the main window)."
                )
            page.start(self._document.outcome, self._disturbances)
        except InputError as error:
            self.complaint.say(str(error))

    def _show(self) -> None:
        if self.isVisible():
            self.run.setText("Stop" if self._page.job.is_running else "Run")
            self.status.setText(self._page.status(self._disturbances))
