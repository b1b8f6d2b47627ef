"""The Procedures page: the table of how the airport is run, and a form for one more row."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QColor, QHideEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QTableWidgetItem, QVBoxLayout, QWidget

from taxigui.errors import InputError
from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.view import MapView
from taxigui.gui.procedures.changes import Reading, reading_of, set_procedures
from taxigui.gui.procedures.clicks import Phrasing
from taxigui.gui.procedures.form import EVERY_FLOW, ProcedureForm
from taxigui.gui.procedures.overlay import paint_clause
from taxigui.gui.procedures.tool import ProcedureTool
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.actions import action, button
from taxigui.gui.widgets.tables import TextTable
from taxigui.gui.widgets.text import Complaint, plain_label, tooltip
from taxigui.messages import counted
from taxigui.model import Network

_COLUMNS = {"rule": "Rule", "flow": "Flow", "flights": "Flights", "what": "What", "note": "Note"}
_WIDEST_COLUMN_PX = 190
_SETTLE_MS = 200  # after typing, before the map shows what the text means


class ProceduresPanel(QWidget):
    """It works only while it is in sight. `draft` is the reading of the table with the form's row added."""

    def __init__(self, workspace: Workspace, view: MapView) -> None:
        super().__init__()
        self._workspace, self._document, self._view = workspace, workspace.document, view
        self.reading = Reading({}, {}, [])
        self.draft: Reading | None = None
        self.tool, self.form = ProcedureTool(self._write, self._paint), ProcedureForm()
        self.table, self.shown_flow = TextTable(), QComboBox()
        self.complaint, self.remark = Complaint(workspace.theme), plain_label(wrap=True)
        self.add = action(self, "Add", partial(self._attempt, self._add))
        self.delete = action(
            self, "Delete", partial(self._attempt, self._delete), QKeySequence.StandardKey.Delete
        )
        self.delete.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.use_flow = action(self, "Use this flow", self._use_flow)
        self.use_flow.setToolTip("Tick its runways under Depart on and Arrive on")
        self.table.addAction(self.delete)
        self.table.verticalHeader().show()
        self.table.setSelectionBehavior(self.table.SelectionBehavior.SelectRows)
        self.table.setEditTriggers(
            self.table.EditTrigger.DoubleClicked | self.table.EditTrigger.EditKeyPressed
        )
        self.table.horizontalHeader().setStretchLastSection(True)
        self.shown_flow.setAccessibleName("Show")

        head, foot, column = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        head.addWidget(QLabel("Show"))
        head.addWidget(self.shown_flow, 1)
        for each in (self.use_flow, self.delete):
            head.addWidget(button(each))
        foot.addWidget(self.remark, 1)
        foot.addWidget(button(self.add), alignment=Qt.AlignmentFlag.AlignTop)
        column.addLayout(head)
        column.addWidget(self.table, 1)
        column.addWidget(self.complaint)
        column.addWidget(self.form)
        column.addLayout(foot)

        self._settling = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settling.timeout.connect(self._read_draft)
        self.form.changed.connect(self._settling.start)
        self.form.submitted.connect(self.add.trigger)
        self.form.rule.currentIndexChanged.connect(lambda: self.tool.begin(self._network))
        self.shown_flow.currentIndexChanged.connect(self._show_flow)
        self.table.itemChanged.connect(self._note_entry)
        self.table.itemSelectionChanged.connect(self._show_chosen)
        self._document.inputs_changed.connect(self._show)

    def showEvent(self, event: QShowEvent) -> None:
        self._view.set_tool(self.tool)
        self._show()

    def hideEvent(self, event: QHideEvent) -> None:
        if self._view.tool is self.tool:
            self._view.set_tool(None)

    @property
    def _network(self) -> Network:
        return self._document.inputs.network or Network((), (), ())

    @property
    def _chosen(self) -> set[int]:
        return {item.row() for item in self.table.selectedItems() if not self.table.isRowHidden(item.row())}

    def _show(self) -> None:
        if not self.isVisible():
            return
        network = self._network
        self.reading = reading_of(network, network.procedures)
        self.tool.begin(network)
        with QSignalBlocker(self.table):
            self.table.fill(
                list(_COLUMNS.values()), ([getattr(r, k) for k in _COLUMNS] for r in network.procedures)
            )
            for row in range(self.table.rowCount()):
                for item in filter(None, (self.table.item(row, column) for column in range(len(_COLUMNS)))):
                    item.setToolTip(tooltip(self.reading.problems.get(row, item.text())))
                    if row in self.reading.problems:
                        item.setForeground(QColor(self._workspace.theme.problem))
        for column in range(len(_COLUMNS)):
            self.table.resizeColumnToContents(column)
            self.table.setColumnWidth(column, min(self.table.columnWidth(column), _WIDEST_COLUMN_PX))
        for box in (self.shown_flow, self.form.flow):
            _offer(box, [flow.name for flow in self.reading.flows])
        self.complaint.say("\n".join(f"Row {row + 1}: {why}" for row, why in self.reading.problems.items()))
        self._filter()
        self._read_draft()

    def _show_flow(self) -> None:
        self.form.flow.setCurrentIndex(self.shown_flow.currentIndex())
        self._filter()

    def _filter(self) -> None:
        name = self.shown_flow.currentData()
        for row in range(self.table.rowCount()):
            clause = self.reading.clauses.get(row)
            flows = clause and ({clause.row.flow.strip()} if clause.row.rule == "flow" else clause.flows)
            self.table.setRowHidden(row, bool(name and flows and name not in flows))
        self.use_flow.setEnabled(bool(name))
        self._show_chosen()

    def _show_chosen(self) -> None:
        self.delete.setEnabled(bool(self._chosen))
        self._view.viewport().update()

    def _write(self) -> None:
        outcome = self._document.outcome
        landed_on = (
            [flight.runway for flight in outcome.scenario.flights if flight.is_arrival] if outcome else []
        )
        flows = (flow for flow in self.reading.flows if flow.name == self.form.flow.currentData())
        landing = next((flow.arrive for flow in flows), self._document.inputs.arrive or landed_on)
        phrasing = Phrasing(self._network, self.tool.clicks, landing)
        self.form.what.setText(phrasing.text(self.form.rule.currentData()) if self.tool.clicks else "")
        self.table.clearSelection()
        self._read_draft()

    def _read_draft(self) -> None:
        self._settling.stop()
        rows, text = self._network.procedures, self.form.what.text().strip()
        self.draft, problem = None, ""
        if text and "…" not in text:  # with dots, more clicks are to come
            try:
                self.draft = reading_of(self._network, (*rows, self.form.procedure))
                problem = self.draft.problems.get(len(rows), "")
            except InputError as error:
                problem = str(error)
        self.remark.setText(problem and f"Not yet: {problem}")
        self._view.viewport().update()

    def _paint(self, canvas: Canvas) -> None:
        reading, chosen = self.draft or self.reading, {*self._chosen, self.table.rowCount()}
        for row, clause in sorted(reading.clauses.items(), key=lambda item: item[0] in chosen):
            if not self.table.isRowHidden(row):
                paint_clause(canvas, self._network, clause, reading.flows, is_chosen=row in chosen)

    def _attempt(self, change: Callable[[], None]) -> None:
        try:
            change()
        except InputError as error:
            clicks = self.tool.clicks
            self._show()
            self.tool.clicks = clicks
            self.complaint.say(f"Nothing was changed: {error}")

    def _add(self) -> None:
        row = self.form.procedure
        set_procedures(self._document, f"Add the procedure {row}", (*self._network.procedures, row))
        for line in (self.form.what, self.form.name):
            line.clear()
        self._read_draft()
        self.table.selectRow(self.table.rowCount() - 1)

    def _delete(self) -> None:
        chosen = self._chosen
        kept = [each for row, each in enumerate(self._network.procedures) if row not in chosen]
        set_procedures(self._document, f"Delete {counted(len(chosen), 'procedure')}", kept)

    def _note_entry(self, item: QTableWidgetItem) -> None:
        """Take an edited cell a moment later.

        The table is filled anew, which must wait until its editor has closed.
        """
        change = partial(self._change, item.row(), list(_COLUMNS)[item.column()], item.text().strip())
        QTimer.singleShot(0, self, partial(self._attempt, change))

    def _change(self, row: int, key: str, text: str) -> None:
        rows = list(self._network.procedures)
        if rows[row].rule == key == "flow":  # the rows of a flow follow its new name
            old = rows[row].flow.strip()
            for index, clause in self.reading.clauses.items():
                if old in clause.flows:
                    rows[index] = replace(rows[index], flow=", ".join(sorted(clause.flows - {old} | {text})))
        rows[row] = replace(rows[row], **{key: text.lower() if key == "rule" else text})
        set_procedures(self._document, "Change a procedure", rows)
        self.table.selectRow(row)

    def _use_flow(self) -> None:
        flow = next(flow for flow in self.reading.flows if flow.name == self.shown_flow.currentData())
        inputs = replace(self._document.inputs, depart=flow.depart, arrive=flow.arrive)
        self._document.edit(f"Use the flow {flow.name}", inputs)


def _offer(box: QComboBox, flows: Sequence[str]) -> None:
    chosen = box.currentData()
    with QSignalBlocker(box):
        box.clear()
        for name in ("", *flows):
            box.addItem(name or EVERY_FLOW, name)
        box.setCurrentIndex(max(0, box.findData(chosen)))
