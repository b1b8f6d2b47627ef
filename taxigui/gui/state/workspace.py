"""All that a view may subscribe to."""

from collections.abc import Iterator

from PySide6.QtCore import QObject, Signal

from taxigui.gui.state.clock import PlaybackClock
from taxigui.gui.state.document import Document
from taxigui.gui.state.gradual import Gradual
from taxigui.gui.state.inputs import CheckedPlan, Inputs
from taxigui.gui.state.planner import Planner
from taxigui.gui.state.selection import Selection
from taxigui.gui.state.simulation import SimulationState
from taxigui.gui.tasks.standby import Standby
from taxigui.gui.widgets.theme import Theme
from taxigui.model.times import day_clock
from taxigui.motion.kinetics import kinetics

_PREPARE_AFTER_MS = 100


class Workspace(QObject):
    announced = Signal(str)  # a passing remark
    shown_changed = Signal()

    def __init__(self, theme: Theme, parent: QObject | None = None, standby: Standby | None = None) -> None:
        super().__init__(parent)
        self.theme = theme
        self.document = Document(self)
        self.clock = PlaybackClock(self)
        self.selection = Selection(self)
        self.standby = standby or Standby()
        self.planner = Planner(self.document, self.standby, self._rehearse, self)
        self.simulation = SimulationState(self.document, self._rehearse, self)
        self._had_plan = False
        self._preparing, self._preparing_ghosts = Gradual(self), Gradual(self)
        self.document.pinned_changed.connect(self._prepare_ghosts)
        self.document.plan_changed.connect(self._take_plan)
        self.simulation.shown_changed.connect(self.shown_changed)
        self.shown_changed.connect(self._fit_clock)

    @property
    def on_maps(self) -> tuple[CheckedPlan, ...]:
        """What the views show: the plan, a simulated day, or two days side by side."""
        return self.simulation.shown or tuple(filter(None, [self.document.outcome]))

    @property
    def shown(self) -> CheckedPlan | None:
        return self.on_map(0)

    def on_map(self, pane: int) -> CheckedPlan | None:
        return next(iter(self.on_maps[pane:]), None)

    @property
    def exportable(self) -> CheckedPlan | None:
        """What is shown, if the checker has passed it for the inputs as they are."""
        days = self.simulation.shown
        is_safe = not any(day.violations for day in days) if days else self.document.has_current_plan
        return self.shown if is_safe else None

    def solve(self) -> None:
        self.simulation.show(False)
        self.planner.solve()

    def reveal(self, flight: str) -> None:
        """Select a flight, and move the clock to it unless it is under way."""
        self.selection.select(flight)
        outcome = self.shown
        timing = outcome.timings.get(flight) if outcome else None
        if outcome and timing and not timing.start_s <= self.clock.time_s <= timing.end_s:
            self.clock.seek(outcome.result.plan.movement[flight].start_s)

    def adopt(self, description: str, inputs: Inputs, outcome: CheckedPlan | None) -> None:
        """Make an edit that a study has tried, with the plan that it found, if that still holds."""
        if outcome is None:
            self.document.edit(description, inputs)
        else:
            self.document.checkpoint(description, inputs)
            self.document.set_plan(inputs, outcome)
        self.announced.emit(f"{description}.")

    def plan_again(self) -> None:
        """Replace an unsafe plan. Undo brings it back."""
        self.document.checkpoint("Plan again", self.document.inputs)
        self.planner.solve()

    def replan_from_now(self) -> None:
        self.clock.pause()
        self.planner.stop()
        self.document.checkpoint(f"Re-plan from {day_clock(self.clock.time_s)}", self.document.inputs)
        self.planner.replan(keep_until_s=self.clock.time_s)

    def _opening_time_s(self, outcome: CheckedPlan) -> float:
        """Return the time at which to show a new plan.

        The clock stays where it is, unless the plan is of another time.
        """
        start_s, end_s = outcome.traffic.span
        is_near = self._had_plan and start_s - 600 <= self.clock.time_s <= end_s + 600
        return self.clock.time_s if is_near else outcome.traffic.first_busy_s()

    def _rehearse(self, outcome: CheckedPlan) -> Iterator[None]:
        time_s, _ = self._opening_time_s(outcome), outcome.headline
        yield
        yield from outcome.traffic.rehearse(time_s)

    def _prepare_ghosts(self) -> None:
        self._preparing_ghosts.stop()
        if pinned := self.document.pinned:
            self._preparing_ghosts.start(pinned.traffic.prepare(self.clock.time_s), _PREPARE_AFTER_MS)

    def _take_plan(self) -> None:
        if not self.simulation.shown:
            self.shown_changed.emit()

    def _fit_clock(self) -> None:
        outcome = self.shown
        self._preparing.stop()
        if outcome is None:
            self.clock.pause()
            self.selection.select("")
            self.clock.set_span(0, 0)
            self._preparing.start(_surveying(self.document.inputs), _PREPARE_AFTER_MS)
        else:
            time_s = self._opening_time_s(outcome)
            starts, ends = zip(*(each.traffic.span for each in self.on_maps), strict=True)
            self.clock.set_span(min(starts), max(ends))
            self.clock.seek(time_s)
            steps = zip(*(each.traffic.prepare(time_s) for each in self.on_maps), strict=True)
            self._preparing.start((None for _ in steps), _PREPARE_AFTER_MS)
        self._had_plan = outcome is not None


def _surveying(inputs: Inputs) -> Iterator[None]:
    """What every trajectory needs of the airport is worked out while the first plan is awaited."""
    if inputs.network and inputs.rules.is_realistic:
        ground = kinetics(inputs.network, inputs.rules).ground
        yield
        _ = ground.pushes, ground.guarded
