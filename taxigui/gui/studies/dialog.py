"""What every study's window has: Run and Stop, progress, the answer, a chart, a table and the exports."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QEvent, QObject, QSignalBlocker
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QLabel,
    QProgressBar,
    QPushButton,
    QTabBar,
    QTextEdit,
    QVBoxLayout,
    QWidget,
)

from taxigui.errors import InputError
from taxigui.exports.papers import Findings, ReportTable
from taxigui.exports.plots import Chart
from taxigui.formats.scenario_file import ScenarioFile
from taxigui.gui.state.jobs import BackgroundJob
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.studies.chart import StudyChart
from taxigui.gui.studies.exporting import export
from taxigui.gui.studies.tasks import Study, studied
from taxigui.gui.tasks.standby import Standby
from taxigui.gui.widgets.tables import RIGHT, TextTable
from taxigui.gui.widgets.text import Complaint, Hint, plain_label
from taxigui.studies.shared.soundness import with_flow_of

Task = tuple[Study, object, Mapping[str, Any]]
_MOST_PROBLEMS, _DETAIL_LINES = 3, 6
Part = TypeVar("Part", Chart, ReportTable)


class StudyDialog(QDialog):
    """A subclass fills `options`, and says in `task` what to run. Its `hint` is shown with the findings."""

    title, purpose, hint = "", "", ""

    def __init__(self, workspace: Workspace, parent: QWidget, standby: Standby | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.title)
        self.workspace, self.document = workspace, workspace.document
        self.found: Findings | None = None
        self.shown_table: ReportTable | None = None
        self.studied = self._starting = self.document.inputs
        self._content: ScenarioFile | None = None
        self._starting_content: ScenarioFile | None = None
        self.job, self._option_rows = BackgroundJob(self, standby, skips=False), QVBoxLayout()
        self.add_option_row()
        self.answer, self.status = plain_label(wrap=True, bold=True), Hint()
        self.chart, self.table = StudyChart(workspace.theme), TextTable()
        self.complaint, self.progress = Complaint(workspace.theme), QProgressBar(format="%v of %m runs")
        self.note, self.details = Hint(), QTextEdit(readOnly=True, tabChangesFocus=True)
        self.details.setAccessibleName("The answer in full")
        self.details.setMaximumHeight(_DETAIL_LINES * self.fontMetrics().lineSpacing())
        self.cautions, self.chart_tabs, self.table_tabs = Complaint(workspace.theme), _tabs(), _tabs()
        self.run, self.exports = QPushButton(default=True), list[QPushButton]()

        self.table.setStyleSheet("QTableView::item { padding: 0 8px }")
        self.foot, column = QHBoxLayout(), QVBoxLayout(self)
        self.foot.addWidget(self.status, 1)
        self.foot.addWidget(self.progress, 1)
        for title, suffix in (("Export &report…", ".html"), ("Export &table…", ".csv")):
            self.exports.append(button := QPushButton(title, autoDefault=False))
            button.clicked.connect(partial(self._export, suffix))
            self.foot.addWidget(button)
        self.foot.addWidget(self.run)
        column.addLayout(self._option_rows)
        for widget in (self.complaint, self.cautions, self.answer, self.details, self.chart_tabs):
            column.addWidget(widget)
        for part, stretch in ((self.chart, 5), (self.table_tabs, 0), (self.table, 3), (self.note, 0)):
            column.addWidget(part, stretch)
        column.addLayout(self.foot)
        self.resize(860, 720)

        self.run.clicked.connect(lambda: self.job.stop() if self.job.is_running else self.start())
        self.job.progressed.connect(self.take)
        self.job.failed.connect(lambda error: self.complaint.say(_cause(error)))
        self.job.running_changed.connect(self.refresh)
        self.document.changed.connect(self.refresh)
        workspace.theme.changed.connect(self._draw)
        self.chart_tabs.currentChanged.connect(self._draw)
        self.table_tabs.currentChanged.connect(self._draw)
        parent.installEventFilter(self)
        self._draw()

    def task(self) -> Task:
        raise NotImplementedError

    @property
    def is_outdated(self) -> bool:
        return self.studied != self.document.inputs

    def content(self) -> ScenarioFile:
        """Return the inputs as they are now, with the flow that the map shows where none is ticked."""
        document, inputs = self.document, self.document.inputs
        content, planned = document.content().inputs_alone(), document.planned_inputs
        if not (document.outcome and planned) or (planned.depart, planned.arrive) != (
            inputs.depart,
            inputs.arrive,
        ):
            return content
        shown, usable = document.outcome.scenario.flight, [inputs.usable_ends(own) for own in (False, True)]
        runways = (
            (flight, shown[flight.id].runway) for flight in inputs.flights_to_plan if flight.id in shown
        )
        return with_flow_of(
            content, ((flight, end) for flight, end in runways if end in usable[flight.is_departure])
        )

    def content_to_repeat(self) -> ScenarioFile:
        """Return what the report's command needs in its scenario file."""
        return self.content()

    def add_option_row(self) -> None:
        self.options = QHBoxLayout()
        self._option_rows.addLayout(self.options)

    def add_option(self, title: str, field: QWidget, stretch: int = 0) -> None:
        self.options.addWidget(label := QLabel(title))
        label.setBuddy(field)
        self.options.addWidget(field, stretch)

    def start(self) -> None:
        self.complaint.say()
        try:
            if self.document.inputs.network is None:
                raise InputError("Open an airport first.")
            task = self.task()
        except InputError as error:
            self.complaint.say(str(error))
            return
        self._starting, self._starting_content = self.document.inputs, self.content_to_repeat()
        self.progress.setRange(0, 0)
        self.job.start(studied, *task)

    def refresh(self) -> None:
        is_running = self.job.is_running
        self.run.setText("Stop" if is_running else "Run")
        self.progress.setVisible(is_running)
        for button in self.exports:
            button.setEnabled(self.found is not None)
        outdated = "This study is outdated: its inputs have changed. Run it again." * self.is_outdated
        self.status.setText("" if is_running or not self.found else outdated or self.hint)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Hide and not event.spontaneous():  # the window was closed
            self.close()
        return False

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.job.stop()

    def take(self, news: object) -> None:
        """Show what the worker reports: the findings, or the runs done and their total."""
        if isinstance(news, Findings):
            self.show_findings(news)
        elif isinstance(news, tuple):
            self.progress.setRange(0, news[1])
            self.progress.setValue(news[0])

    def show_findings(self, found: Findings | None) -> None:
        self.found, self.studied, self._content = found, self._starting, self._starting_content
        self._draw()

    def _draw(self) -> None:
        paper = self.found.paper() if self.found else None
        in_short, _, details = (paper.answer if paper else self.purpose).partition("\n")
        self.answer.setText(in_short)
        self.details.setPlainText(details)
        self.details.setVisible(bool(details))
        self.cautions.say("\n".join(paper.cautions) if paper else "")
        charts, tables = (paper.charts, paper.tables) if paper else ((), ())
        self.chart.draw(_chosen(self.chart_tabs, charts))
        table = self.shown_table = _chosen(self.table_tabs, [each for each in tables if each.rows])
        self.table.setVisible(table is not None)
        self.note.setText(table.note if table else "")
        self.note.setVisible(bool(table and table.note))
        if table:
            self.table.fill(table.headings, table.rows)
            for column in table.numbers:
                cells = (self.table.item(row, column) for row in range(self.table.rowCount()))
                for item in filter(None, (self.table.horizontalHeaderItem(column), *cells)):
                    item.setTextAlignment(RIGHT)
            self.table.resizeColumnsToContents()

    def _export(self, suffix: str) -> None:
        if self.found:
            name = self.title.lower().replace(" ", "-") + suffix
            export(self.found, name, self.workspace, self, self._content)


def _cause(error: Exception) -> str:
    """Give the first few problems of bad input, or the last line of any other fault."""
    lines = str(error).strip().splitlines()
    if not isinstance(error, InputError):
        return lines[-1]
    return "\n".join(lines[:_MOST_PROBLEMS]) + "\nThere are more." * bool(lines[_MOST_PROBLEMS:])


def _tabs() -> QTabBar:
    return QTabBar(expanding=False, drawBase=False)


def _chosen(tabs: QTabBar, parts: Sequence[Part]) -> Part | None:
    """Give each part a tab, if there are several, and return the one in front."""
    titles = [part.title.replace("&", "&&") for part in parts]
    if titles != list(map(tabs.tabText, range(tabs.count()))):
        with QSignalBlocker(tabs):
            while tabs.count():
                tabs.removeTab(0)
            for title in titles:
                tabs.addTab(title)
    tabs.setVisible(len(parts) > 1)
    return parts[tabs.currentIndex()] if parts else None
