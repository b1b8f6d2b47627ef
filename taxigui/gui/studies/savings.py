"""What a control would save: the same simulated days under each, with the paired differences."""

import math

from PySide6.QtWidgets import QCheckBox, QFormLayout, QSpinBox, QWidget

from taxigui.errors import InputError
from taxigui.gui.panels.controls import SettingFields
from taxigui.gui.state.day import CONTROL_TITLES
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.studies.dialog import StudyDialog, Task
from taxigui.gui.tasks.simulating import savings_of
from taxigui.gui.widgets.text import Hint, tooltip
from taxigui.studies.simulation.policies import CONTROLS, METER, NONE, PLAN
from taxigui.studies.simulation.study import DRAWS

_TARGETS = (0, 1, 2, 4, 8)
_ESTIMATE_ERRORS_S, _COMPLIANCES_S = (0, math.inf), (0, 60)


class SavingsDialog(StudyDialog):
    title = "Savings"
    purpose = (
        "Run simulates the same random days as operated and under each control that is ticked, and gives the "
        "differences with their intervals. The series, punctuality and stands are as in the Simulate tab."
    )

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(workspace, parent)
        self.draws = QSpinBox(minimum=2, maximum=1000, value=DRAWS)
        self.controls = {
            name: QCheckBox(f"{CONTROL_TITLES[name]} (“{name}”)") for name in CONTROLS if name != NONE
        }
        self.trade = QCheckBox("Find the best target")
        self.trade.setToolTip(tooltip(f"Also meter to queues of {', '.join(map(str, _TARGETS))}"))
        self.better_data = QCheckBox("Try better and worse data")
        self.better_data.setToolTip(
            tooltip("Also try exact ready times, the schedule alone, and pushbacks 0 and 60 s off")
        )
        left, right = QFormLayout(), QFormLayout()
        left.addRow("Random &days", self.draws)
        left.addRow(Hint(f"Each is set against the airport as operated (“{NONE}”)."))
        self.settings = SettingFields(right)
        for name, box in self.controls.items():
            box.setChecked(True)
            box.setToolTip(tooltip(CONTROLS[name].capitalize()))
            box.toggled.connect(self._offer_settings)
            left.addRow(box, {METER: self.trade, PLAN: self.better_data}.get(name) or QWidget())
        for form in (left, right):
            self.options.addLayout(form)
            self.options.addSpacing(24)
        self.options.addStretch()

    def task(self) -> Task:
        simulation, values = self.workspace.simulation, self.settings.values
        if simulation.obstacle:
            raise InputError(simulation.obstacle)
        options = {
            "choice": simulation.choices[0],
            "control": [NONE, *self._ticked()],
            "draws": self.draws.value(),
            "meter_target": values.pop("target"),
            "meter_targets": _TARGETS if self.trade.isEnabled() and self.trade.isChecked() else (),
        }
        if self.better_data.isEnabled() and self.better_data.isChecked():
            options |= {"estimate_errors_s": _ESTIMATE_ERRORS_S, "compliances_s": _COMPLIANCES_S}
        return savings_of, self.document.inputs, options | values

    def _ticked(self) -> list[str]:
        return [name for name, box in self.controls.items() if box.isChecked()]

    def _offer_settings(self) -> None:
        self.settings.show_for(self._ticked())
        self.trade.setEnabled(METER in self._ticked())
        self.better_data.setEnabled(PLAN in self._ticked())
