"""The one document: inputs that change only through the undo stack, and the plan in hand."""

from dataclasses import dataclass, fields, replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from taxigui.formats.scenario_context import MapImage
from taxigui.formats.scenario_file import ScenarioFile
from taxigui.gui.state.inputs import PARTS, CheckedPlan, Inputs, Sources
from taxigui.gui.widgets.text import menu_text
from taxigui.model import Plan

_UNDO_STEPS = 200  # each may hold a plan


@dataclass(frozen=True)
class _Planned:
    inputs: Inputs | None = None
    outcome: CheckedPlan | None = None
    baseline: CheckedPlan | None = None

    def undrawn(self) -> "_Planned":
        """Copies without the tracks that playing has made, which would fill the undo stack."""
        return _Planned(self.inputs, *(each and replace(each) for each in (self.outcome, self.baseline)))


class Document(QObject):
    about_to_change = Signal()
    opened = Signal()
    saved = Signal()
    edited = Signal()  # also by undo and redo
    inputs_changed = Signal()
    plan_changed = Signal()
    pinned_changed = Signal()
    changed = Signal()  # after any of the last three, and after saving

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self, undoLimit=_UNDO_STEPS)
        self.inputs = self._saved = Inputs()
        self.sources = Sources()
        self.pinned: CheckedPlan | None = None
        self.pinned_title = ""
        self._planned = _Planned()
        self._saved_alternatives = self.sources.alternatives, self.sources.days
        self._saved_plan: Plan | None = None
        for signal in (self.inputs_changed, self.plan_changed, self.pinned_changed):
            signal.connect(self.changed)

    @property
    def outcome(self) -> CheckedPlan | None:
        return self._planned.outcome

    @property
    def planned_inputs(self) -> Inputs | None:
        return self._planned.inputs

    @property
    def baseline(self) -> CheckedPlan | None:
        return self._planned.baseline

    @property
    def has_current_plan(self) -> bool:
        """Whether the plan in hand is safe for the inputs as they are."""
        return self.is_planned_for(self.inputs) and not self.is_unsafe

    @property
    def is_outdated(self) -> bool:
        return self.outcome is not None and not self.is_planned_for(self.inputs)

    @property
    def is_unsafe(self) -> bool:
        return self.outcome is not None and bool(self.outcome.violations)

    @property
    def current_plan(self) -> Plan | None:
        """The plan that belongs to the inputs, even if it is unsafe."""
        return self.outcome.result.plan if self.outcome and not self.is_outdated else None

    @property
    def unsaved_parts(self) -> list[str]:
        """List the parts that have changed since they were saved.

        A new plan counts only where a scenario file holds an older one.
        """
        parts = [part for part in PARTS if self.inputs.part(part) != self._saved.part(part)]
        parts += ["alternatives"] * (
            (self.sources.alternatives, self.sources.days) != self._saved_alternatives
        )
        return parts or (["plan"] if self._saved_plan is not None and self.has_unsaved_plan else [])

    @property
    def has_unsaved_plan(self) -> bool:
        return self.current_plan not in (None, self._saved_plan)

    def content(self) -> ScenarioFile:
        """What a scenario file holds. The plan goes with the inputs, unless it is outdated."""
        parts = {field.name: getattr(self.inputs, field.name) for field in fields(self.inputs)}
        context, method, pinned = self.sources.context(), "", None
        if (outcome := self.outcome) and not self.is_outdated:
            context, method = context.of_solve(outcome.scenario, outcome.result), outcome.result.method
        if self.pinned:
            pinned = ScenarioFile.of(self.pinned.scenario, self.pinned.result.plan, self.pinned.result.method)
            context = replace(context, pinned_title=self.pinned_title)
        content = ScenarioFile(**parts, plan=self.current_plan, method=method, context=context, pinned=pinned)
        return replace(content, alternatives=self.sources.alternatives, days=self.sources.days)

    def set_alternatives(self, named: tuple[tuple[str, ScenarioFile], ...]) -> None:
        self.sources = replace(self.sources, alternatives=named)
        self.changed.emit()

    def set_days(self, days: tuple[str, ...]) -> None:
        self.sources = replace(self.sources, days=days)
        self.changed.emit()

    def is_planned_for(self, inputs: Inputs) -> bool:
        return self._planned.inputs == inputs

    def open(
        self,
        inputs: Inputs,
        sources: Sources,
        replaced_parts: tuple[str, ...],
        outcome: CheckedPlan | None = None,
    ) -> None:
        """Start from files. Edits to the parts that they did not replace are still unsaved."""
        self.about_to_change.emit()
        self.undo_stack.clear()
        if inputs.network != self.inputs.network:
            self.pin(None)
        self.inputs, self.sources, self._planned, self._saved_plan = inputs, sources, _Planned(), None
        for part in set(replaced_parts) & set(PARTS):
            self._saved = replace(self._saved, **inputs.part(part))
        if "airport" in replaced_parts:
            self._saved_alternatives = sources.alternatives, sources.days
        self.opened.emit()
        self.inputs_changed.emit()
        self.plan_changed.emit()
        if outcome:
            self._saved_plan = outcome.result.plan
            self.set_plan(inputs, outcome)

    def edit(self, description: str, inputs: Inputs) -> None:
        if inputs != self.inputs:
            self.undo_stack.push(_Edit(self, description, inputs))

    def checkpoint(self, description: str, inputs: Inputs) -> None:
        """Let Undo bring back the plan in hand, which is about to be replaced."""
        self.undo_stack.push(_Edit(self, description, inputs))

    def mark_saved(self, sources: Sources) -> None:
        self.sources, self._saved, self._saved_plan = sources, self.inputs, self.current_plan
        self._saved_alternatives = sources.alternatives, sources.days
        self.saved.emit()
        self.changed.emit()

    def set_plan(self, inputs: Inputs, outcome: CheckedPlan) -> None:
        is_same_problem = self.outcome is not None and self.outcome.scenario is outcome.scenario
        self._planned = _Planned(inputs, outcome, self.baseline if is_same_problem else None)
        self.plan_changed.emit()

    def set_baseline(self, baseline: CheckedPlan) -> None:
        network = self.planned_inputs.network if self.planned_inputs else None
        self._planned = replace(self._planned, baseline=baseline.sharing(network, self.outcome))
        self.changed.emit()

    def set_picture(self, picture: MapImage | None) -> None:
        """Set the picture to trace. It is only a guide for drawing, so this is no edit."""
        self.sources = replace(self.sources, picture=picture)
        self.changed.emit()

    def pin(self, outcome: CheckedPlan | None, title: str = "Pinned") -> None:
        self.pinned, self.pinned_title = outcome, title
        self.pinned_changed.emit()

    def _exchange(self, inputs: Inputs, planned: _Planned) -> tuple[Inputs, _Planned]:
        """Take these inputs, and this plan if it is theirs. Returns what they replace."""
        self.about_to_change.emit()
        before = self.inputs, self._planned.undrawn()
        self.inputs, shown = inputs, self.outcome
        if planned.inputs == inputs:
            self._planned = planned
        self.inputs_changed.emit()
        if self.outcome is not shown:
            self.plan_changed.emit()
        self.edited.emit()
        return before


class _Edit(QUndoCommand):
    def __init__(self, document: Document, description: str, inputs: Inputs) -> None:
        super().__init__(menu_text(description))
        self._document, self._other = document, (inputs, _Planned())

    def redo(self) -> None:
        self._other = self._document._exchange(*self._other)

    def undo(self) -> None:
        self.redo()
