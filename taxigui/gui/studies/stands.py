"""The stand study's dialog."""

from PySide6.QtWidgets import QCheckBox, QSpinBox, QWidget

from taxigui.gui.state.workspace import Workspace
from taxigui.gui.studies.dialog import StudyDialog, Task
from taxigui.gui.studies.tasks import stands_of
from taxigui.studies.stands.study import DRAWS


class StandsDialog(StudyDialog):
    title = "Stands"
    purpose = (
        "Run sets the aircraft that need a stand against the stands through the day, with overnight stays, "
        "and counts the waits, remote parkings and tows."
    )

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(workspace, parent)
        self.draws, self.on_time = (
            QSpinBox(minimum=1, maximum=1000, value=DRAWS),
            QCheckBox("Flights are &on time"),
        )
        self.add_option("Random &days", self.draws)
        self.options.addWidget(self.on_time)
        self.options.addStretch()

    def task(self) -> Task:
        return stands_of, self.content(), {"draws": self.draws.value(), "on_time": self.on_time.isChecked()}
