"""The rules, as a form."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QFormLayout, QSizePolicy, QSpacerItem, QWidget

from taxigui.errors import InputError
from taxigui.formats.rules_toml import with_wake
from taxigui.gui.panels.options import OptionsForm, options_in_force
from taxigui.gui.panels.wake import WakeEditor
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.fold import Fold
from taxigui.gui.widgets.text import Complaint, Hint, tooltip
from taxigui.model.rules import LONGEST_RUNWAY_WAIT_S, RANGES
from taxigui.model.wake import WAKE_PRESETS

_FIELDS = {  # key: label, unit, step, explanation
    "gap1_s": ("Longest hold (gap1)", " s", 30, "How long a departure may be held at its stand"),
    "gap2_s": ("Arrival shift (gap2)", " s", 15, "How far an arrival may move, either way"),
    "hold_cost": ("Cost of holding", "", 0.05, "A second of holding or shifting, against one of taxiing"),
    "separation_s": ("Separation at a node", " s", 1, "Between two aircraft at one node"),
    "min_distance_m": ("Least distance", " m", 5, "Between two aircraft under way; 0 turns it off"),
    "max_speed_mps": ("Top speed", " m/s", 0.5, "Links may have lower limits of their own"),
    "min_speed_mps": ("Least speed", " m/s", 0.5, "At 0, aircraft may stop"),
    "pushback_s": ("Pushback", " s", 10, "The least time on a departure's first link"),
    "takeoff_occupancy_s": ("Take-off occupancy", " s", 5, "How long a take-off holds its runway"),
    "landing_occupancy_s": ("Landing occupancy", " s", 5, "How long a landing holds its runway"),
}
_OPTIONAL = {
    "min_ground_s": ("Least ground time", " s", 60, "From in-block to pushback, with one aircraft a stand"),
    "fairness_cap_s": ("Fairness cap", " s", 30, "How much later than under FCFS any flight may finish"),
    "buffer_s": ("Buffer", " s", 5, "Added to the node separation, wake times and runway occupancies"),
}
_FIELDS |= _OPTIONAL
_NO_CAP = -1  # the least value of the cap's box
_RANGES = {**RANGES, "fairness_cap_s": (_NO_CAP, 86_400)}


class RulesPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document = workspace.document
        form = QFormLayout(self)
        self.complaint = Complaint(workspace.theme)
        form.addRow(self.complaint)
        self.numbers: dict[str, QDoubleSpinBox] = {}
        for key, (label, unit, step, _) in _FIELDS.items():
            self.numbers[key] = box = _NumberBox(suffix=unit, singleStep=step)
            box.setKeyboardTracking(False)
            box.setRange(*_RANGES.get(key, (0, LONGEST_RUNWAY_WAIT_S)))
            box.valueChanged.connect(partial(self._set_number, key))
            if key not in _OPTIONAL:
                form.addRow(label, box)
        optional = {key: (_FIELDS[key][0], self.numbers[key]) for key in _OPTIONAL}
        self.options = OptionsForm(workspace, self._set, optional)
        self.fold = Fold("", self.options)
        form.insertRow(1, self.fold)
        self.wake = QComboBox(placeholderText="Your own")
        self.wake.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for name, preset in WAKE_PRESETS.items():
            self.wake.addItem(preset.title, name)
        self.wake.activated.connect(self._set_wake)
        form.addRow("Wake separation", self.wake)
        self.wake_tables = [WakeEditor(self._document, key) for key in ("departure_wake_s", "arrival_wake_s")]
        for title, table in zip(("take-offs", "landings"), self.wake_tables, strict=True):
            form.addRow(Hint(f"Seconds between {title}. Each row is a leader. Type to change."))
            form.addRow(table)
            form.addRow(complaint := Complaint(workspace.theme))
            table.refused.connect(complaint.say)
            self._document.inputs_changed.connect(complaint.say)
        form.addItem(QSpacerItem(0, 0, QSizePolicy.Policy.Minimum, QSizePolicy.Policy.Expanding))
        self._document.inputs_changed.connect(self._show)
        self._show()

    def _set_number(self, key: str, value: float) -> None:
        self._set(_FIELDS[key][0].lower(), key, None if key == "fairness_cap_s" and value < 0 else value)

    def _set(self, name: str, key: str, value: Any) -> None:
        inputs = self._document.inputs
        try:
            rules = replace(inputs.rules, **{key: value})
        except InputError as error:
            self._show()
            self.complaint.say(f"The rules were not changed: {error}")
        else:
            self._document.edit(f"Change {name}", replace(inputs, rules=rules))

    def _set_wake(self) -> None:
        inputs = self._document.inputs
        self._document.edit(
            "Change wake separation", inputs.with_rules(with_wake(inputs.rules, self.wake.currentData()))
        )

    def _show(self) -> None:
        rules = self._document.inputs.rules
        self.complaint.say()
        for key, box in self.numbers.items():
            value, explanation = getattr(rules, key), _FIELDS[key][3]
            is_table = isinstance(value, Mapping)
            if is_table:
                by_class = ", ".join(f"{name} {seconds:g} s" for name, seconds in value.items())
                explanation += f": {by_class}. A number here replaces them all."
            with QSignalBlocker(box):
                box.setSpecialValueText("by class" if is_table else "none" if box.minimum() < 0 else "")
                box.setValue(0 if is_table else _NO_CAP if value is None else value)
            box.setToolTip(tooltip(f"{explanation}\nIn files and messages: {key}"))
        self.numbers["min_ground_s"].setEnabled(rules.stand_occupancy)
        count = options_in_force(rules)
        self.fold.button.setText("Stands, fairness, fuel and buffer" + (f" ({count} on)" if count else ""))
        tables = (rules.departure_wake_s, rules.arrival_wake_s)
        matching = (name for name, p in WAKE_PRESETS.items() if (p.departure, p.arrival) == tables)
        self.wake.setCurrentIndex(self.wake.findData(next(matching, "")))


class _NumberBox(QDoubleSpinBox):
    def textFromValue(self, value: float) -> str:
        return f"{value:g}".replace(".", self.locale().decimalPoint())

    def stepBy(self, steps: int) -> None:
        """The first step up from "none" is to 0."""
        if self.value() < 0 < steps:
            self.setValue(0)
        else:
            super().stepBy(steps)
