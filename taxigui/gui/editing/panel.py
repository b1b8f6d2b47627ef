"""The Airport tab. While it is open, the mouse edits the map."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QActionGroup, QHideEvent, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from taxigui.gui.editing.editor import Editor
from taxigui.gui.editing.forms import PartForm
from taxigui.gui.editing.rapid_exit import RapidExitForm, RapidExitTool
from taxigui.gui.editing.taxiways import change_links
from taxigui.gui.editing.tools import TOOLS, Tool
from taxigui.gui.editing.tracing import Tracing
from taxigui.gui.map.view import MapView
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.actions import action, button
from taxigui.gui.widgets.text import Complaint, Hint


class AirportPanel(QWidget):
    def __init__(self, workspace: Workspace, view: MapView) -> None:
        super().__init__()
        self._view = view
        self.editor = Editor(workspace)
        self.form: PartForm | None = None
        self.hint, self.complaint = Hint(), Complaint(workspace.theme)
        self.delete = action(self, "Delete", self.editor.delete, QKeySequence.StandardKey.Delete)
        self.delete.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        view.addAction(self.delete)
        view.installEventFilter(self)
        self.reopen = action(self, "Open all that is closed", self._reopen)
        self._delete_button, self._reopen_button = button(self.delete), button(self.reopen)

        self._theme = workspace.theme
        self._theme.changed.connect(self._colour)
        self._colour()
        row, group = QHBoxLayout(), QActionGroup(self)
        row.setSpacing(2)
        self.rapid_exit = RapidExitForm(self.editor, workspace.document, view)
        tools = [*(kind(self.editor) for kind in TOOLS), RapidExitTool(self.editor, self.rapid_exit)]
        self.tool: Tool = tools[0]
        self.choices = {tool.title: group.addAction(tool.title) for tool in tools}
        for tool, choice in zip(tools, self.choices.values(), strict=True):
            choice.setCheckable(True)
            choice.setToolTip(f"<p>{tool.hint}</p>")
            choice.triggered.connect(lambda _=False, tool=tool: self._take_up(tool))
            row.addWidget(made := button(choice))
            made.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            made.setMinimumHeight(30)
        self._column = QVBoxLayout(self)
        self._column.addLayout(row)
        for widget in (self.hint, self.complaint, self.rapid_exit, self._delete_button):
            self._column.addWidget(widget)
        self._column.addStretch()
        self._column.addWidget(self._reopen_button)
        self.tracing = Tracing(workspace.document, self.editor, view)
        self._column.addWidget(self.tracing)
        group.addAction(scaling := QAction(group, checkable=True))  # it has no button, and unticks the tools
        scaling.triggered.connect(lambda: self._take_up(self.tracing.tool))
        self.tracing.wants_scaling.connect(scaling.trigger)
        select = self.choices[self.tool.title].trigger
        for signal in (self.tracing.scaled, self.tracing.remove.triggered, workspace.document.opened):
            signal.connect(lambda: select())

        self.editor.changed.connect(self._show)
        self.editor.refused.connect(self.complaint.say)
        self.choices[self.tool.title].trigger()

    def showEvent(self, event: QShowEvent) -> None:
        self._take_up(self.tool)

    def hideEvent(self, event: QHideEvent) -> None:
        self._view.set_tool(None)
        self.editor.select(None)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Let Esc on the map end what is being drawn, before it stops a solve."""
        is_escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if not (is_escape and self.isVisible() and (self.tool.has_begun or self.editor.selected)):
            return False
        if event.type() == QEvent.Type.KeyPress:
            self.tool.cancel()
            self.editor.select(None)
        event.accept()
        return True

    def _colour(self) -> None:
        colours = f"background: {self._theme.accent}; color: {self._theme.paper}"
        self.setStyleSheet(f"QToolButton:checked {{ {colours}; border: none; border-radius: 3px }}")

    def _take_up(self, tool: Tool) -> None:
        self.tool = tool
        tool.cancel()
        self.hint.setText(tool.hint)
        self.rapid_exit.setVisible(isinstance(tool, RapidExitTool))
        self.rapid_exit.refresh()
        if self.isVisible():
            self._view.set_tool(tool)
        self._show()

    def _reopen(self) -> None:
        pairs = [(link.source, link.target) for link in self.editor.network.links if link.closed]
        opened = change_links(self.editor.network, pairs, closed=False)
        runways = tuple(replace(runway, closed=False) for runway in opened.runways)
        self.editor.apply("Open all that is closed", lambda _: replace(opened, runways=runways))

    def _show(self) -> None:
        """Show the form for the selected part.

        Tab may have moved the focus on before the edit remade the form, so it is put back by label.
        """
        editor, focus, focused = self.editor, QApplication.focusWidget(), ""
        self.complaint.say()
        if (old := self.form) is not None:
            self.form = None
            focused = next((label for label, field in old.fields.items() if field is focus), "")
            for field in old.fields.values():
                field.blockSignals(True)
            old.hide()
            old.deleteLater()
        if editor.selected:
            self.form = PartForm(editor, editor.selected)
            self._column.insertWidget(self._column.indexOf(self._delete_button), self.form)
            self.form.show()
            if focused in self.form.fields:
                self.form.fields[focused].setFocus(Qt.FocusReason.TabFocusReason)
        self.delete.setEnabled(editor.selected is not None)
        self._delete_button.setVisible(editor.selected is not None)
        self._reopen_button.setVisible(
            any(k.closed for k in editor.network.links) or bool(editor.network.closed_ends)
        )
        self._view.viewport().update()
