"""The optional rules that are not plain numbers."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QWidget

from taxigui.errors import InputError
from taxigui.formats.rules_toml import parse_airline_weights
from taxigui.gui.panels.rule_fields import ENGINES
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.text import Complaint, tooltip
from taxigui.model import Rules

_OBJECTIVES = {"time": "Time", "fuel": "Fuel"}


class OptionsForm(QWidget):
    """`change` takes the edit's name for the Undo menu, the rule's key and its value."""

    def __init__(
        self,
        workspace: Workspace,
        change: Callable[[str, str, Any], None],
        numbers: Mapping[str, tuple[str, QWidget]],
    ) -> None:
        super().__init__()
        self._document, self._change = workspace.document, change
        self.stands = QCheckBox("One aircraft a stand")
        self.stands.setToolTip(_tip("Flights of one tail turn round on one stand", "stand_occupancy"))
        self.stands.clicked.connect(lambda on: change("stand occupancy", "stand_occupancy", on))
        self.objective = QComboBox()
        self.objective.setToolTip(_tip("For fuel, a flight's seconds count by its fuel flow", "objective"))
        for name, title in _OBJECTIVES.items():
            self.objective.addItem(title, name)
        self.objective.activated.connect(
            lambda: change("objective", "objective", self.objective.currentData())
        )
        self.weights = QLineEdit(placeholderText="such as UA=2, DL=0.5")
        self.weights.setToolTip(_tip("Multiply the cost of an airline's flights", "airline_weights"))
        self.weights.editingFinished.connect(self._enter_weights)
        self.complaint = Complaint(workspace.theme)
        self._form = form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 6)
        form.addRow(self.stands)
        form.addRow(*numbers["min_ground_s"])
        form.addRow("Minimise", self.objective)
        form.addRow("Airline weights", self.weights)
        form.addRow(self.complaint)
        form.addRow(*numbers["fairness_cap_s"])
        for key in ("buffer_s", *ENGINES):
            form.addRow(*numbers[key])
        self._engine_boxes = [numbers[key][1] for key in ENGINES]
        self._document.inputs_changed.connect(self._show)
        self._show()

    def _enter_weights(self) -> None:
        if not self.weights.isModified():
            return
        try:
            weights = Rules(airline_weights=parse_airline_weights(self.weights.text())).airline_weights
        except InputError as error:
            self.complaint.say(f"The weights were not changed: {error}")
        else:
            self._change("airline weights", "airline_weights", weights)
            self._show()

    def _show(self) -> None:
        inputs = self._document.inputs
        rules, airlines = inputs.rules, {flight.airline for flight in inputs.flights}
        for box in self._engine_boxes:
            self._form.setRowVisible(box, rules.is_realistic)
        self.stands.setChecked(rules.stand_occupancy)
        self.objective.setCurrentIndex(self.objective.findData(rules.objective))
        self.weights.setText(
            ", ".join(f"{name}={weight:g}" for name, weight in rules.airline_weights.items())
        )
        unused = [name for name in rules.airline_weights if airlines and name not in airlines]
        self.complaint.say(f"No flight is of airline {' or '.join(unused)}." if unused else "")


def options_in_force(rules: Rules) -> int:
    capped, for_fuel = rules.fairness_cap_s is not None, rules.objective == "fuel"
    options = [rules.stand_occupancy, for_fuel, rules.airline_weights, capped, rules.buffer_s]
    if rules.is_realistic:
        options += [rules.realistic.single_engine_share, rules.realistic.ground_power_share]
    return sum(map(bool, options))


def _tip(explanation: str, key: str) -> str:
    return tooltip(f"{explanation}\nIn files and messages: {key}")
