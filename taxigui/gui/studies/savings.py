"""What a control would save: the same simulated days under each, with the paired differences."""

from PySide6.QtWidgets import QCheckBox, QSpinBox, QWidget

from taxigui.errors import InputError
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.studies.dialog import StudyDialog, Task
from taxigui.gui.tasks.simulating import savings_of
from taxigui.studies.simulation.policies import CONTROLS, NONE
from taxigui.studies.simulation.study import DRAWS


class SavingsDialog(StudyDialog):
    title = "Savings"
    purpose = (
        "Run simulates the same random days as operated and under each control that is ticked, and gives the "
        "differences with their intervals. The seed and the other settings are those of the Simulate tab."
    )

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(workspace, parent)
        self.draws = QSpinBox(minimum=2, maximum=1000, value=DRAWS)
        self.add_option("&Draws", self.draws)
        self.controls = {
            name: QCheckBox(words.capitalize()) for name, words in CONTROLS.items() if name != NONE
        }
        for box in self.controls.values():
            box.setChecked(True)
            self.options.addWidget(box)
        self.options.addStretch()

    def task(self) -> Task:
        simulation = self.workspace.simulation
        if simulation.obstacle:
            raise InputError(simulation.obstacle)
        controls = [NONE, *(name for name, box in self.controls.items() if box.isChecked())]
        options = {"choice": simulation.choices[0], "control": controls, "draws": self.draws.value()}
        return savings_of, self.document.inputs, options
