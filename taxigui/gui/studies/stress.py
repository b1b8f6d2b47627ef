"""The stress test's dialog: replays of the plan in hand, and what a buffer would cost and buy."""

from dataclasses import replace

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QSpinBox, QWidget

from taxigui.errors import InputError
from taxigui.exports.plots import Chart
from taxigui.formats.scenario_file import ScenarioFile
from taxigui.gui.state.inputs import CheckedPlan, Inputs
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.studies.dialog import StudyDialog, Task
from taxigui.gui.studies.tasks import Stressed, stress_of
from taxigui.model import Plan
from taxigui.studies.stress.draws import RANGES, Disturbances, parse_buffers
from taxigui.studies.stress.report import FRAGILE, TRADE, StressReport

_SIMULATED_RUNS = 20  # the dialog starts by itself, and each is a simulated day
_FIELDS = {  # the title, the text before and after the number, and the number that stands for 1
    "pushback_mean_s": ("&Pushbacks", "", " s late on average", 1),
    "landing_sd_s": ("&Landings", "± ", " s (1 s.d.)", 1),
    "speed_loss": ("Spee&ds", "0 to ", "% slower", 100),
    "runs": ("Repla&ys", "", "", 1),
    "seed": ("&Series", "", "", 1),
}


class StressDialog(StudyDialog):
    title = "Stress test"
    purpose = "Run replays the plan in hand under random delays, and the baseline under the same ones."
    hint = "Click a flight to see it on the map, or a buffer's point to use it and its plan."

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(workspace, parent)
        self.fields: dict[str, QSpinBox] = {}
        self.plans: list[CheckedPlan] = []  # one for each buffer
        self._plan: Plan | None = None
        for name, (title, prefix, suffix, scale) in _FIELDS.items():
            low, high, usual = (round(scale * x) for x in (*RANGES[name], getattr(Disturbances, name)))
            self.fields[name] = QSpinBox(prefix=prefix, suffix=suffix, minimum=low, maximum=high, value=usual)
            if name == "seed":
                self.options.addStretch()
                self.add_option_row()
            self.add_option(title, self.fields[name])
        if self.document.inputs.rules.is_realistic:
            self.fields["runs"].setValue(_SIMULATED_RUNS)
        self.fields["seed"].setToolTip("Another number gives another series of random replays")
        self.buffers = QLineEdit(placeholderText="none, or such as 0, 10, 20, 30")
        self.buffers.setToolTip("Seconds added in planning to every separation, wake time and occupancy")
        self.time_limit = QSpinBox(prefix="for ", suffix=" s each", minimum=1, maximum=3600, value=2)
        self.add_option("Also plan with &buffers, s", self.buffers, 1)
        self.options.addWidget(self.time_limit)
        self.chart.picked.connect(self._pick)
        self.table.cellClicked.connect(self._reveal)

    @property
    def is_outdated(self) -> bool:
        known = (self._plan, *(outcome.result.plan for outcome in self.plans))
        return self._has_other_inputs or self.document.current_plan not in known

    @property
    def _has_other_inputs(self) -> bool:
        return _with_buffer(self.studied, 0) != _with_buffer(self.document.inputs, 0)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous() and self.document.has_current_plan and self.found is None:
            self.start()

    def content(self) -> ScenarioFile:
        return replace(super().content(), plan=self.document.current_plan)

    def task(self) -> Task:
        if self.document.outcome is None or not self.document.has_current_plan:
            raise InputError("There is no safe plan for these inputs. Solve first (F5 in the main window).")
        values = {name: field.value() for name, field in self.fields.items()}
        options = {
            "plan": self.document.outcome.result.plan,
            "disturbances": Disturbances(speed_loss=values.pop("speed_loss") / 100, **values),
            "buffers_s": parse_buffers(self.buffers.text()) if self.buffers.text().strip() else [],
            "settings": replace(self.workspace.planner.settings, time_limit_s=self.time_limit.value()),
        }
        return stress_of, self.document.outcome.scenario, options

    def take(self, news: object) -> None:
        if isinstance(news, Stressed):
            self._plan = news.plan
            self.show_findings(news.report)
            self.plans = [outcome.sharing(self.studied.network, None) for outcome in news.plans]
        else:
            super().take(news)

    def _pick(self, chart: Chart, _line: int, place: int) -> None:
        if chart.title == TRADE:
            buffer_s = self.plans[place].scenario.rules.buffer_s
            self.workspace.adopt(
                f"Set the buffer to {buffer_s:g} s",
                _with_buffer(self.document.inputs, buffer_s),
                None if self._has_other_inputs else self.plans[place],
            )

    def _reveal(self, row: int) -> None:
        if isinstance(self.found, StressReport) and self.shown_table and self.shown_table.title == FRAGILE:
            self.workspace.reveal(self.shown_table.rows[row][0])


def _with_buffer(inputs: Inputs, buffer_s: float) -> Inputs:
    return replace(inputs, rules=replace(inputs.rules, buffer_s=buffer_s))
