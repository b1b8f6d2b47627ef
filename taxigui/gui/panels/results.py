"""How good the plan is, in words and figures. A classic plan stands beside its baseline."""

import math

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from taxigui.analysis.baselines import BASELINE_NAMES, baseline_name
from taxigui.analysis.fuel import fuel_assumptions
from taxigui.analysis.lateness import wider_gaps
from taxigui.analysis.places import in_plain_words
from taxigui.gui.panels.airlines import AirlinesPanel
from taxigui.gui.panels.totals import TotalsPanel, stands_beside_baseline
from taxigui.gui.state.inputs import CheckedPlan
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.fold import Fold
from taxigui.gui.widgets.text import Hint, for_window, headline_style, plain_label
from taxigui.messages import CUT_SHORT, counted, listed

_SHOWN_VIOLATIONS = 3
_HEADLINES = {
    "optimal": "Safe plan, proved optimal",
    "feasible": "Safe plan",
    "baseline": "Safe plan",
    "late": "Safe plan, but some flights miss a limit",
    "infeasible": "Proved: no plan keeps every flight within its limits",
}


class ResultsPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._assumed_for: object = None
        self.headline, self.verdict = plain_label(wrap=True, bold=True), plain_label(wrap=True)
        self.notices, self.cut_short = plain_label(wrap=True), plain_label(CUT_SHORT, wrap=True)
        self.notices.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.totals = TotalsPanel()
        self.airlines, self.assumptions = AirlinesPanel(workspace.document), Hint()
        self.folds = (
            Fold("Delay by airline", self.airlines),
            Fold("How emissions are estimated", self.assumptions),
        )
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.headline, self.verdict, self.cut_short, self.totals, *self.folds, self.notices):
            layout.addWidget(widget)
        layout.addStretch()
        workspace.document.changed.connect(self._show)
        workspace.planner.state_changed.connect(self._show)
        workspace.theme.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        document, theme = self._workspace.document, self._workspace.theme
        outcome, baseline = document.outcome, document.baseline
        for widget in (self.verdict, self.totals, *self.folds, self.notices):
            widget.setVisible(outcome is not None)
            widget.setEnabled(not document.is_outdated)
        self.cut_short.setStyleSheet(f"color: {theme.warning}")
        self.cut_short.setVisible(outcome is not None and CUT_SHORT in outcome.result.notices)
        if outcome is None:
            self._set_headline("No plan yet", theme.muted)
            return
        result = outcome.result
        if outcome.violations:
            self._set_headline("Unsafe plan", theme.problem)
        elif document.is_outdated:
            self._set_headline("Outdated plan", theme.warning)
        else:
            name = BASELINE_NAMES.get(result.method)
            headline = _HEADLINES[result.status] + (f": {name.meaning}" if name else "")
            self._set_headline(headline, theme.warning if result.late else theme.good)
        self.verdict.setText(_reasons(outcome) or _verdict(outcome))
        if outcome.scenario is not self._assumed_for:  # the text counts all the flights
            self._assumed_for = outcome.scenario
            self.assumptions.setText(fuel_assumptions(outcome.scenario))
        late = [f"Held or moved for too long, or past a slot: {listed(result.late)}."] if result.late else []
        if result.serving_gaps and not result.notices:  # a solve that is stopped early has no notices
            late.append(wider_gaps(outcome.scenario.rules, result.serving_gaps))
        assumed = ["The Notes tab tells what was assumed for this plan."] * bool(
            outcome.scenario.notices and not document.is_outdated
        )
        rules = outcome.scenario.rules
        if not (rules.min_distance_m or rules.is_realistic):
            assumed.append("These rules set no least distance, so aircraft may overlap on the map.")
        told = (notice for notice in result.notices if notice != CUT_SHORT)
        notices = [*late, *told, *assumed, self._workspace.planner.baseline_problem]
        self.notices.setText(for_window("\n\n".join(filter(None, notices))))
        missing = "…" if self._workspace.planner.is_busy else "–"
        beside = baseline_name(rules).heading if stands_beside_baseline(outcome) else ""
        self.totals.compare(outcome, baseline, beside, missing)

    def _set_headline(self, text: str, colour: str) -> None:
        self.headline.setText(text)
        self.headline.setStyleSheet(headline_style(colour))


def _reasons(outcome: CheckedPlan) -> str:
    if not (violations := outcome.violations):
        return ""
    shown = [
        f"The {each.rule_name} rule is broken. {in_plain_words(outcome.scenario.network, each)}"
        for each in violations[:_SHOWN_VIOLATIONS]
    ]
    if more := len(violations) - len(shown):
        shown.append(f"… and {more:,} more. Each flight’s card has its own.")
    return "\n\n".join(["The saved plan fails the check, so it can be viewed but not exported.", *shown])


def _verdict(outcome: CheckedPlan) -> str:
    result, crossings = outcome.result, counted(len(outcome.crossings), "runway crossing")
    flights = counted(len(result.plan.movements), "flight")
    text = f"{flights}, {crossings}, {outcome.scenario.rules.profile} profile."
    if result.status == "optimal":
        return f"{text} No plan costs less, on any route."
    if result.status == "infeasible":
        return f"{text} This one keeps every other rule."
    if result.late or not result.cost:
        return text
    if all(timing.delay_s < 1 for timing in outcome.timings.values()):
        return f"{text} No flight is delayed."
    if not (proved := math.floor(100 * result.proved_share)):
        return text
    return f"{text} At least {proved}% of its delay would remain in any plan with these stands and runways."
