"""The rules, as a form."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QFormLayout, QSizePolicy, QSpacerItem, QWidget

from taxigui.errors import InputError
from taxigui.exports.figures import round_step
from taxigui.formats.rules_toml import with_wake
from taxigui.gui.panels import rule_fields as fields
from taxigui.gui.panels.options import OptionsForm, options_in_force
from taxigui.gui.panels.wake import WakeEditor
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.fold import Fold
from taxigui.gui.widgets.text import Complaint, Hint, tooltip
from taxigui.model.realism import CLASSIC, FASTEST_TAXI_MPS, REALISTIC, WEATHERS
from taxigui.model.wake import WAKE_PRESETS

_PROFILES = {REALISTIC: "Realistic", CLASSIC: "Classic (the thesis's model)"}
_ABOUT_PROFILES = (
    "Realistic aircraft have a size, speed up and slow down, start their engines and roll along the runway. "
    "Classic ones are points that change speed at once.\nIn files and messages: profile"
)
_ABOUT_WEATHER = "Instrument weather ties close parallel runways together\nIn files and messages: weather"

_ABOUT_DISTANCES = (
    "This preset keeps distances, so each gap follows the aircraft's speeds and courses. The tables show "
    "typical times. One that you type in holds in plain seconds."
)


class RulesPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self._form = form = QFormLayout(self)
        self.complaint = Complaint(workspace.theme)
        form.addRow(self.complaint)
        self.profile = _choices(_PROFILES, _ABOUT_PROFILES)
        self.profile.activated.connect(self._set_profile)
        self.weather = _choices({name: name.capitalize() for name in WEATHERS}, _ABOUT_WEATHER)
        self.weather.activated.connect(lambda: self._set("weather", "weather", self.weather.currentData()))
        form.addRow("Profile", self.profile)
        form.addRow("Weather", self.weather)
        finer = QFormLayout(finer_page := QWidget())
        finer.setContentsMargins(0, 0, 0, 6)
        self.numbers: dict[str, QDoubleSpinBox] = {}
        for key, field in fields.FIELDS.items():
            self.numbers[key] = box = _NumberBox()
            box.setKeyboardTracking(False)
            box.valueChanged.connect(partial(self._set_number, key))
            if key not in fields.OPTIONAL:
                (finer if key in fields.FINER else form).addRow(field.label, box)
        optional = {key: (field.label, self.numbers[key]) for key, field in fields.OPTIONAL.items()}
        self.options = OptionsForm(workspace, self._set, optional)
        self.finer, self.fold = (
            Fold("Motion, runways and choice of route", finer_page),
            Fold("", self.options),
        )
        form.addRow(self.finer)
        form.addRow(self.fold)
        self.wake = QComboBox(placeholderText="Your own")
        self.wake.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for name, preset in WAKE_PRESETS.items():
            self.wake.addItem(preset.title, name)
        self.wake.activated.connect(self._set_wake)
        form.addRow("Wake separation", self.wake)
        self.by_distance = Hint(_ABOUT_DISTANCES)
        form.addRow(self.by_distance)
        self.wake_tables = [WakeEditor(self._document, key) for key in ("departure_wake_s", "arrival_wake_s")]
        for title, table in zip(("take-offs", "landings"), self.wake_tables, strict=True):
            form.addRow(Hint(f"Seconds between {title}. Each row is a leader. Type to change."))
            form.addRow(table)
            form.addRow(complaint := Complaint(workspace.theme))
            table.refused.connect(complaint.say)
            self._document.inputs_changed.connect(complaint.say)
        form.addItem(QSpacerItem(0, 0, QSizePolicy.Policy.Minimum, QSizePolicy.Policy.Expanding))
        self._document.inputs_changed.connect(self._show)
        workspace.theme.changed.connect(self._show)
        self._show()

    def _set_number(self, key: str, shown: float) -> None:
        field, (least, most) = fields.FIELDS[key], fields.range_of(key)
        value = min(max(round(shown * self._workspace.theme.unit(field.unit).size, 4), least), most)
        self._set(field.label.lower(), key, None if key == "fairness_cap_s" and value < 0 else value)

    def _set_profile(self) -> None:
        inputs, profile = self._document.inputs, self.profile.currentData()
        rules = inputs.rules
        if profile == REALISTIC:
            rules = replace(rules, min_speed_mps=0, max_speed_mps=min(rules.max_speed_mps, FASTEST_TAXI_MPS))
        self._document.edit("Change the profile", replace(inputs, rules=replace(rules, profile=profile)))
        if rules != inputs.rules:
            self._workspace.announced.emit("The speeds were changed to what the realistic profile allows.")

    def _set(self, name: str, key: str, value: Any) -> None:
        inputs = self._document.inputs
        table, _, inner = key.partition(".")
        try:
            change: dict[str, Any] = {
                table: replace(inputs.rules.realistic, **{inner: value}) if inner else value
            }
            rules = replace(inputs.rules, **change)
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
        self.profile.setCurrentIndex(self.profile.findData(rules.profile))
        self.weather.setCurrentIndex(self.weather.findData(rules.weather))
        for widget in (self.weather, self.finer, *(self.numbers[key] for key in fields.REALISTIC)):
            self._form.setRowVisible(widget, rules.is_realistic)
        for key in fields.CLASSIC:
            self._form.setRowVisible(self.numbers[key], not rules.is_realistic)
        for key in self.numbers:
            self._show_number(key, attrgetter(key)(rules))
        self.numbers["min_ground_s"].setEnabled(rules.stand_occupancy)
        count = options_in_force(rules)
        self.fold.button.setText("Stands, fairness, fuel and buffer" + (f" ({count} on)" if count else ""))
        self._form.setRowVisible(self.by_distance, bool(rules.wake_distances))
        matching = (name for name in WAKE_PRESETS if with_wake(rules, name) == rules)
        self.wake.setCurrentIndex(self.wake.findData(next(matching, "")))

    def _show_number(self, key: str, value: float | Mapping[str, float] | None) -> None:
        box, field = self.numbers[key], fields.FIELDS[key]
        unit, explanation, special = self._workspace.theme.unit(field.unit), field.explanation, ""
        if isinstance(value, Mapping):
            by_class = ", ".join(f"{name} {seconds:g} s" for name, seconds in value.items())
            explanation += f": {by_class}. A number here replaces them all."
            special, value = "by class", 0
        with QSignalBlocker(box):
            box.setSuffix(f" {unit.name}" if unit.name else "")
            box.setRange(*(limit / unit.size for limit in fields.range_of(key)))
            box.setSingleStep(round_step(field.step / unit.size) if unit.size != 1 else field.step)
            box.setSpecialValueText("none" if box.minimum() < 0 else special)
            box.setValue(fields.NO_CAP if value is None else value / unit.size)
        box.setToolTip(tooltip(f"{explanation}\nIn files and messages: {key}"))


def _choices(titles: Mapping[str, str], explanation: str) -> QComboBox:
    box = QComboBox()
    box.setToolTip(tooltip(explanation))
    for name, title in titles.items():
        box.addItem(title, name)
    return box


class _NumberBox(QDoubleSpinBox):
    def textFromValue(self, value: float) -> str:
        return f"{value:g}".replace(".", self.locale().decimalPoint())

    def stepBy(self, steps: int) -> None:
        """Step the value, going from "none" up to 0."""
        if self.value() < 0 < steps:
            self.setValue(0)
        else:
            super().stepBy(steps)
