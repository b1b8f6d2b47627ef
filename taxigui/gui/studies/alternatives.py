"""Keeping alternatives with the scenario, and comparing them."""

from pathlib import Path

from PySide6.QtWidgets import (
    QCheckBox,
    QFileDialog,
    QInputDialog,
    QListWidget,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from taxigui.errors import InputError
from taxigui.formats.scenario_file import SUFFIX, ScenarioFile, read_scenario_file
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.studies.dialog import StudyDialog, Task
from taxigui.gui.studies.tasks import comparison_of

_NOW = "As it is now"


class AlternativesDialog(StudyDialog):
    title = "Alternatives"
    purpose = (
        "Keep the inputs as they are, change them, and press Run. Each alternative, and the inputs as they "
        "are then, is set against the first. They are saved with the scenario."
    )

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        self.names = QListWidget()
        self.names.setMaximumHeight(120)
        self.names.setAccessibleName("Alternatives")
        super().__init__(workspace, parent)
        self.as_operated, side = QCheckBox("As &operated, not optimised"), QVBoxLayout()
        self.options.addWidget(self.names, 1)
        self.options.addLayout(side)
        commands = {
            "&Keep these inputs…": self._ask_name,
            "&Add a file…": self._add_file,
            "Re&move": self._remove,
        }
        for title, command in commands.items():
            side.addWidget(button := QPushButton(title, autoDefault=False))
            button.clicked.connect(command)
        side.addWidget(self.as_operated)

    def keep(self, name: str, content: ScenarioFile) -> None:
        """It replaces one of the same name."""
        self.document.set_alternatives(
            tuple((dict(self.document.sources.alternatives) | {name: content}).items())
        )

    def task(self) -> Task:
        named, now = list(self.document.sources.alternatives), self.content()
        if not named:
            raise InputError("There is nothing to compare with yet. Keep these inputs, and then change them.")
        if len(named) == 1 or all(content != now for _, content in named):
            named.append((_NOW, now))
        return comparison_of, named, {"as_operated": self.as_operated.isChecked()}

    def refresh(self) -> None:
        super().refresh()
        names = [name for name, _ in self.document.sources.alternatives]
        if names != [self.names.item(row).text() for row in range(self.names.count())]:
            self.names.clear()
            self.names.addItems(names)

    def _ask_name(self) -> None:
        usual = f"Option {self.names.count()}" if self.names.count() else "Today"
        name, is_taken = QInputDialog.getText(self, "Keep these inputs", "Their name:", text=usual)
        if is_taken and name.strip() and self.document.inputs.network:
            self.keep(name.strip(), self.content())

    def _add_file(self) -> None:
        if path := QFileDialog.getOpenFileName(self, "Add a scenario", filter=f"Scenarios (*{SUFFIX})")[0]:
            try:
                self.keep(Path(path).stem, read_scenario_file(path).inputs_alone())
            except InputError as error:
                self.complaint.say(str(error))

    def _remove(self) -> None:
        kept = enumerate(self.document.sources.alternatives)
        self.document.set_alternatives(tuple(each for row, each in kept if row != self.names.currentRow()))
