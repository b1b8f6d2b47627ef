"""Cost and bound during a solve."""

from PySide6.QtCore import Qt

from taxigui.analysis.baselines import cost_unit
from taxigui.gui.charts.chart import ChartWidget
from taxigui.gui.charts.plot import Plot
from taxigui.gui.map.labels import LabelStyle
from taxigui.gui.map.legend import LegendEntry
from taxigui.gui.state.study import ShownFigures, Study
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.theme import faded


class ConvergenceChart(ChartWidget):
    title = "Solve"
    about = (
        "The best plan's cost, and the least that any plan could cost, against the seconds of the last solve"
    )
    key = (
        LegendEntry("line", "accent", "cost of the best plan"),
        LegendEntry("dashes", "good", "least possible cost"),
    )
    is_on_clock = False

    def __init__(self, workspace: Workspace, study: Study) -> None:
        super().__init__(workspace, study)
        workspace.planner.history_changed.connect(self.redraw)

    def lack(self) -> str:
        return (
            "" if self.workspace.planner.history else "Solve to see the plan's cost near the least possible."
        )

    def limits(self) -> tuple[float, float]:
        return 0, 1.02 * max([0.1, *(step.time_s for step in self.workspace.planner.history)])

    def draw(self, plot: Plot, findings: ShownFigures) -> None:
        theme, history = plot.theme, self.workspace.planner.history
        last = history[-1]
        times, costs, bounds = zip(*history, last._replace(time_s=self.limits()[1]), strict=True)
        low, high = min(*costs, *bounds), max(*costs, *bounds)
        margin = max(0.16 * (high - low), 1)
        plot.value_axis(low - margin, high + margin)
        plot.clip()
        cost, bound = plot.steps(times, costs), plot.steps(times, bounds)
        plot.fill(faded(theme.accent, 0.08)).drawPolygon([*cost.toList(), *reversed(bound.toList())])
        plot.stroke(theme.good, 2, Qt.PenStyle.DashLine).drawPolyline(bound)
        plot.stroke(theme.accent, 2).drawPolyline(cost)
        for step in history:
            plot.fill(theme.accent).drawEllipse(plot.at((step.time_s, step.cost)), 2.5, 2.5)
        gap = (
            f", at most {1 - last.bound / last.cost:.1%} left to save" if last.cost >= last.bound > 0 else ""
        )
        style = LabelStyle(theme.accent, theme.paper, bold=True)
        unit = cost_unit(self.workspace.document.inputs.rules)
        plot.labels.put(f"{last.cost:,.0f} {unit}{gap}", style, cost.last(), [(-1, -1), (-1, 1)], gap=3)
        plot.labels.put(
            f"{last.bound:,.0f}",
            LabelStyle(theme.good, theme.paper, bold=True),
            bound.last(),
            [(-1, 1)],
            gap=3,
        )

    def reading(self, time_s: float, findings: ShownFigures) -> str:
        step = next(
            (step for step in reversed(self.workspace.planner.history) if step.time_s <= time_s), None
        )
        return (
            f"After {step.time_s:.1f} s\nCost {step.cost:,.0f}\nLeast possible {step.bound:,.0f}"
            if step
            else ""
        )
