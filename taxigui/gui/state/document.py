"""The one document: inputs that change only through the undo stack, and the plan in hand."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from taxigui.gui.state.inputs import Inputs, Outcome, Sources
from taxigui.gui.text import menu_text
from taxigui.model import Result

SAVED_PARTS = ("flights", "rules")


class Document(QObject):
    opened = Signal()
    inputs_changed = Signal()
    plan_changed = Signal()
    changed = Signal()  # after any of the above, and after saving

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.inputs = self._saved = Inputs()
        self.sources = Sources()
        self.outcome: Outcome | None = None
        self.baseline: Result | None = None
        self._planned_inputs: Inputs | None = None
        self.inputs_changed.connect(self.changed)
        self.plan_changed.connect(self.changed)

    @property
    def has_current_plan(self) -> bool:
        return self.is_planned_for(self.inputs)

    @property
    def is_outdated(self) -> bool:
        return self.outcome is not None and not self.has_current_plan

    @property
    def unsaved_parts(self) -> list[str]:
        return [part for part in SAVED_PARTS if getattr(self.inputs, part) != getattr(self._saved, part)]

    def is_planned_for(self, inputs: Inputs) -> bool:
        return self._planned_inputs == inputs

    def open(self, inputs: Inputs, sources: Sources, replaced_parts: tuple[str, ...]) -> None:
        """Start from files. Edits to the parts that they did not replace are still unsaved."""
        self.undo_stack.clear()
        self.inputs, self.sources = inputs, sources
        self.outcome = self.baseline = self._planned_inputs = None
        self._saved = replace(self._saved, **{part: getattr(inputs, part) for part in replaced_parts})
        self.opened.emit()
        self.inputs_changed.emit()
        self.plan_changed.emit()

    def edit(self, description: str, inputs: Inputs) -> None:
        if inputs != self.inputs:
            self.undo_stack.push(_Edit(self, description, inputs))

    def mark_saved(self, part: str) -> None:
        self._saved = replace(self._saved, **{part: getattr(self.inputs, part)})
        self.changed.emit()

    def set_plan(self, inputs: Inputs, outcome: Outcome) -> None:
        if not self.is_planned_for(inputs):
            self.baseline = None
        self._planned_inputs, self.outcome = inputs, outcome
        self.plan_changed.emit()

    def set_baseline(self, baseline: Result) -> None:
        self.baseline = baseline
        self.changed.emit()


class _Edit(QUndoCommand):
    def __init__(self, document: Document, description: str, inputs: Inputs) -> None:
        super().__init__(menu_text(description))
        self._document, self._other = document, inputs

    def redo(self) -> None:
        self._document.inputs, self._other = self._other, self._document.inputs
        self._document.inputs_changed.emit()

    def undo(self) -> None:
        self.redo()
