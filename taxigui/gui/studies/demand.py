"""The two studies of demand: capacity and growth."""

from itertools import count
from pathlib import Path

from PySide6.QtWidgets import (
    QCheckBox,
    QDoubleSpinBox,
    QFileDialog,
    QLineEdit,
    QPushButton,
    QSpinBox,
    QWidget,
)

from taxigui.errors import InputError
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.studies.dialog import StudyDialog, Task
from taxigui.gui.studies.tasks import capacity_of, growth_of
from taxigui.studies.capacity.demand import parse_mix
from taxigui.studies.capacity.findings import CapacitySettings
from taxigui.studies.growth.findings import Growth
from taxigui.studies.growth.study import DELAY_S, DRAWS, LEVELS


class CapacityDialog(StudyDialog):
    title = "Capacity"
    purpose = "Run finds how many flights an hour the runways in use can serve, with the simulator's tower."

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(workspace, parent)
        self.mix = QLineEdit(placeholderText="the schedule's, or such as A320=80, B789=20")
        self.add_option("&Fleet mix", self.mix, 1)
        self.add_option_row()
        self.margins: dict[str, QDoubleSpinBox] = {}
        for key, title in (
            ("landing_allowance_s", "Between &landings"),
            ("takeoff_allowance_s", "Between take-&offs"),
        ):
            field = QDoubleSpinBox(
                suffix=" s more", decimals=0, minimum=-getattr(CapacitySettings, key), maximum=100
            )
            field.setToolTip("Added to the tower's own margin")
            self.add_option(title, self.margins.setdefault(key, field))
        self.delay = QDoubleSpinBox(suffix=" min", decimals=1, maximum=120)
        self.delay.setSpecialValueText("no criterion")
        self.delay.setToolTip(
            "Also find the rate that can be declared, which keeps the mean delay within this"
        )
        self.add_option("&Declare a rate for a delay of", self.delay)
        self.options.addStretch()

    def task(self) -> Task:
        allowances = {
            key: getattr(CapacitySettings, key) + field.value() for key, field in self.margins.items()
        }
        options = {"mix": parse_mix(self.mix.text()) or None, "delay_s": 60 * self.delay.value() or None}
        return capacity_of, self.content(), options | allowances


class GrowthDialog(StudyDialog):
    title = "Growth"
    purpose = "Run grows the schedule, and finds the delay at each level and what runs out first."

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(workspace, parent)
        self.levels = QLineEdit(", ".join(f"{level:g}" for level in LEVELS))
        self.delay = QDoubleSpinBox(suffix=" min", decimals=1, minimum=0.1, maximum=120, value=DELAY_S / 60)
        self.add_option("&Multiples of the traffic", self.levels, 1)
        self.add_option("Mean &delay to find", self.delay)
        self.draws = QSpinBox(maximum=1000)
        self.draws.setSpecialValueText("usual")
        self.draws.setToolTip(
            f"For each level. The usual number is {DRAWS}, or one where a large day is optimised"
        )
        self.add_option("Random da&ys", self.draws)
        self.optimise = QCheckBox("Also &optimise")
        self.optimise.setToolTip("Also plan each level with the optimiser, which takes much longer")
        self.options.addWidget(self.optimise)
        self.exports.append(save := QPushButton("Save &schedules…", autoDefault=False))
        self.foot.insertWidget(2, save)
        save.clicked.connect(self._save)

    def task(self) -> Task:
        options = {"levels": self.levels.text(), "delay_s": 60 * self.delay.value()}
        options["draws"] = self.draws.value() or None
        return growth_of, self.content(), options | {"as_operated": not self.optimise.isChecked()}

    def _save(self) -> None:
        if isinstance(self.found, Growth) and (
            chosen := QFileDialog.getExistingDirectory(self, "Save schedules")
        ):
            # A new folder, so that no schedule is replaced unseen.
            folders = (Path(chosen, f"grown-schedules-{number}") for number in count(1))
            try:
                self.found.save_schedules(folder := next(each for each in folders if not each.exists()))
            except InputError as error:
                self.complaint.say(str(error))
            else:
                self.workspace.announced.emit(f"Wrote {folder}")
