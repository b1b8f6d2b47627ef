"""Keeping alternatives with the scenario, and comparing them."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import (
    QCheckBox,
    QDoubleSpinBox,
    QFileDialog,
    QInputDialog,
    QLineEdit,
    QListWidget,
    QPushButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from taxigui.errors import InputError
from taxigui.formats.scenario_file import SUFFIX, ScenarioFile, read_scenario_file
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.studies.design_days import DesignDayTable
from taxigui.gui.studies.dialog import StudyDialog, Task
from taxigui.gui.studies.tasks import comparison_of
from taxigui.studies.alternatives.design_days import saved_days
from taxigui.studies.alternatives.study import DRAWS, with_names

_PROPOSAL = "Proposal"


class AlternativesDialog(StudyDialog):
    title = "Alternatives"
    purpose = (
        "Keep the inputs as they are, change them, and press Run. Each alternative, and the inputs as they "
        "are then, is set against the first. They are saved with the scenario."
    )

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        self.names = QListWidget()
        self.names.setMaximumSize(200, 104)
        self.names.setAccessibleName("Alternatives")
        self.days, side = DesignDayTable(), QVBoxLayout()
        super().__init__(workspace, parent)
        self.days.show_lines(self.document.sources.days)
        self.days.cellChanged.connect(lambda: self.document.set_days(self.days.lines()))
        self.days.setMaximumHeight(self.names.maximumHeight())
        self.options.addWidget(self.names, 1)
        self.options.addLayout(side)
        self.options.addWidget(self.days, 3)
        commands = {
            "&Keep these inputs…": self._ask_name,
            "&Add a file…": self._add_file,
            "Re&move": self._remove,
        }
        for title, command in commands.items():
            side.addWidget(button := QPushButton(title, autoDefault=False))
            button.clicked.connect(command)
        self.proposal, self.draws = QLineEdit(_PROPOSAL), QSpinBox(minimum=2, maximum=1000, value=DRAWS)
        self.period = QSpinBox(suffix=" days", maximum=36_500)
        self.cost = QDoubleSpinBox(prefix="€", suffix=" million", maximum=100_000)
        self.period.setSpecialValueText("one day")
        self.cost.setSpecialValueText("no cost")
        self.as_operated = QCheckBox("As &operated")
        self.as_operated.setChecked(True)
        self.as_operated.setToolTip("Otherwise each day is planned by the optimiser")
        self.add_option_row()
        self.add_option("Call the &present inputs", self.proposal, 1)
        self.add_option("Random &days", self.draws)
        self.options.addWidget(self.as_operated)
        self.add_option_row()
        self.add_option("Give totals &for", self.period)
        self.add_option("and the pay&back of", self.cost)
        self.options.addStretch()

    def keep(self, name: str, content: ScenarioFile) -> None:
        """Add an alternative, in place of any of the same name."""
        self.document.set_alternatives(
            tuple((dict(self.document.sources.alternatives) | {name: content}).items())
        )

    def task(self) -> Task:
        options = {
            "as_operated": self.as_operated.isChecked(),
            "draws": self.draws.value(),
            "days": saved_days(self.document.sources.days, self.document.sources.scenario_file),
            "period_days": self.period.value() or None,
            "cost_eur": 1e6 * self.cost.value() or None,
        }
        return comparison_of, self._named(), options

    def content_to_repeat(self) -> ScenarioFile:
        named = self._named()
        return replace(named[-1][1], alternatives=tuple(with_names(named).items()))

    def _named(self) -> list[tuple[str, ScenarioFile]]:
        named, now = list(self.document.sources.alternatives), self.content()
        if not named:
            raise InputError("There is nothing to compare with yet. Keep these inputs, and then change them.")
        if len(named) == 1 or all(content != now for _, content in named):
            named.append((self.proposal.text().strip() or _PROPOSAL, now))
        return named

    def refresh(self) -> None:
        super().refresh()
        if self.days.lines() != self.document.sources.days:
            self.days.show_lines(self.document.sources.days)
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
