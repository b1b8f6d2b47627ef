"""The Simulate tab: which day to simulate, and what it came to."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QFrame, QGridLayout, QLabel, QSpinBox, QVBoxLayout, QWidget

from taxigui.analysis.places import in_plain_words
from taxigui.gui.panels.controls import ControlChooser
from taxigui.gui.panels.day_figures import DayFigures
from taxigui.gui.state.day import DayChoice, SimulatedDay
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.actions import action
from taxigui.gui.widgets.text import Hint, headline_style, plain_label, tooltip
from taxigui.messages import counted

_SHOWN_VIOLATIONS = 3
_PURPOSE = (
    "A plan knows the whole day and times every second. In a simulated day flights are early or late, pilots "
    "keep their own pace, and a tower decides as things happen."
)


class SimulatePanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._simulation = workspace, workspace.simulation
        self.start = action(self, "Si&mulate", self._simulation.start, "F6")
        self.next_draw = action(self, "Next day", self._draw_again, "Shift+F6")
        self.draw, self.seed = QSpinBox(maximum=9999), QSpinBox(maximum=999_999)
        self.draw.setToolTip(tooltip("Each number gives another random day, and always the same one"))
        self.seed.setToolTip(tooltip("Another number gives another series of random days (the seed)"))
        self.on_time, self.occupancy = QCheckBox("Flights are on time"), QCheckBox("One aircraft to a stand")
        self.on_time.setToolTip(
            tooltip("Each is ready, or due to land, just at its time. Pilots still differ.")
        )
        self.occupancy.setToolTip(tooltip("An arrival may find its stand taken, whatever the Rules tab says"))
        self.occupancy.setChecked(DayChoice().stand_occupancy)
        self._has_actual_times = False
        self.headline, self.verdict = plain_label(wrap=True, bold=True), plain_label(wrap=True)
        self.controls, self.figures, self.hint = ControlChooser(), DayFigures(), Hint()

        grid = QGridLayout()
        for place, (title, box) in enumerate((("Random day", self.draw), ("Series", self.seed))):
            box.setAccessibleName(title)
            grid.addWidget(QLabel(title), 0, 2 * place)
            grid.addWidget(box, 0, 2 * place + 1)
            grid.setColumnStretch(2 * place + 1, 1)
        grid.addWidget(self.on_time, 1, 0, 1, 2)
        grid.addWidget(self.occupancy, 1, 2, 1, 2)
        column = QVBoxLayout(self)
        column.setSpacing(6)
        column.addWidget(self.controls)
        column.addLayout(grid)
        column.addWidget(QFrame(frameShape=QFrame.Shape.HLine, frameShadow=QFrame.Shadow.Sunken))
        for widget in (self.headline, self.verdict, self.figures, self.hint):
            column.addWidget(widget)
        column.addStretch()

        for signal in (
            self.controls.changed,
            self.draw.valueChanged,
            self.seed.valueChanged,
            self.on_time.toggled,
            self.occupancy.toggled,
        ):
            signal.connect(self._choose)
        self._simulation.state_changed.connect(self._show)
        workspace.theme.changed.connect(self._show)
        workspace.document.changed.connect(self._follow_schedule)
        self._show()

    def _choose(self) -> None:
        choice = DayChoice(
            seed=self.seed.value(),
            draw=self.draw.value(),
            on_time=self.on_time.isChecked(),
            stand_occupancy=self.occupancy.isChecked(),
        )
        self._simulation.choices = tuple(replace(choice, policy=policy) for policy in self.controls.policies)
        self._show()

    def _follow_schedule(self) -> None:
        """Recorded times already hold that day's lateness, so none is added unless the user asks for it."""
        if (
            are_actual := self._workspace.document.sources.calendar.has_actual_times
        ) != self._has_actual_times:
            self._has_actual_times = are_actual
            self.on_time.setChecked(are_actual)

    def _draw_again(self) -> None:
        self.draw.stepUp()
        self._simulation.start()

    def _show(self) -> None:
        simulation, theme = self._simulation, self._workspace.theme
        days = simulation.days
        self.figures.show_days(days)
        self.next_draw.setEnabled(bool(days))
        if not days and simulation.job.is_running:
            self._say("Simulating…", theme.muted, "Stop ends it.", _PURPOSE)
            return
        if not days:
            lost = "The inputs have changed since the last one. " * simulation.is_outdated
            self._say(
                "No simulated day", theme.muted, simulation.obstacle or f"{lost}Press Simulate.", _PURPOSE
            )
            return
        is_chosen = simulation.job.is_running or tuple(day.choice for day in days) == simulation.choices
        hint = (
            "This is one day, and other days differ. “What would it save?” compares many."
            if is_chosen
            else "Press Simulate for the day chosen above."
        )
        if unsafe := [day for day in days if day.violations]:
            self._say("Unsafe simulated day", theme.problem, _reasons(unsafe[0]), hint)
        else:
            flights, which = counted(len(days[0].operated), "flight"), "it" if len(days) == 1 else "both"
            verdict = f"{flights}, {days[0].choice.draw_title}. Safe: the checker passed {which}."
            self._say("Simulated day", theme.simulated, verdict, hint)

    def _say(self, headline: str, colour: str, verdict: str, hint: str) -> None:
        self.headline.setText(headline)
        self.headline.setStyleSheet(headline_style(colour))
        self.verdict.setText(verdict)
        self.hint.setText(hint)


def _reasons(day: SimulatedDay) -> str:
    shown = [in_plain_words(day.scenario.network, each) for each in day.violations[:_SHOWN_VIOLATIONS]]
    failed = f"{day.title}: the checker found {counted(len(day.violations), 'violation')}."
    return "\n\n".join(
        [f"{failed} That is a fault of the simulator. It can be viewed but not exported.", *shown]
    )
