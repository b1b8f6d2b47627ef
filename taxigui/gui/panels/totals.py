"""The figures of a plan beside those of another: what planners quote, and below that the sums."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QVBoxLayout, QWidget

from taxigui.analysis.baselines import cost_unit, is_fair_to_compare
from taxigui.analysis.timings import DELAY_MEANING
from taxigui.gui.state.inputs import CheckedPlan
from taxigui.gui.widgets.fold import Fold
from taxigui.gui.widgets.tables import RIGHT
from taxigui.gui.widgets.text import Hint, plain_label, tooltip
from taxigui.model import Rules
from taxigui.model.emissions import EMISSION_NAMES, POLLUTANTS, kilograms
from taxigui.model.times import minutes

_P95 = "   95th percentile", "19 flights in 20 take no longer"
_MEANS = {  # key: label, explanation
    "taxi_out_s": (
        "Taxi-out, mean",
        "From off-block to lift-off; in the classic profile, to the take-off roll",
    ),
    "taxi_out_p95_s": _P95,
    "taxi_in_s": (
        "Taxi-in, mean",
        "From touchdown to in-block; in the classic profile, from the runway exit",
    ),
    "taxi_in_p95_s": _P95,
    "departure_delay_s": ("Delay per departure", DELAY_MEANING),
    "arrival_delay_s": ("Delay per arrival", DELAY_MEANING),
}
_COUNTS = {
    "busiest_hour": ("Movements an hour", "Take-offs and landings in the busiest 60 minutes"),
    "late": (
        "Limits missed",
        "Flights that are held or moved for longer than the rules allow, or miss a slot or the fairness cap",
    ),
}
_SUMS = {
    "taxi_s": ("Taxi time, min", "All flights' taxi-out and taxi-in"),
    "unimpeded_s": ("   unimpeded", "The taxi time if each flight were alone"),
    "hold_s": ("Hold at stands, min", "Departures' wait between being ready and pushing back"),
    "takeoff_delay_s": ("Departure delay, min", DELAY_MEANING),
    "shift_s": ("Landings moved, min", "How far arrivals were moved, either way"),
    "fuel_kg": ("Taxi fuel, kg", "Burnt by the engines and the APU, without the take-off rolls"),
    "co2_kg": ("   CO₂, kg", "From burning that fuel"),
    "nox_kg": ("   NOx, kg", "Nitrogen oxides from that fuel"),
    "co_kg": ("   CO, kg", "Carbon monoxide from that fuel"),
    "hc_kg": ("   HC, kg", "Unburnt hydrocarbons from that fuel"),
    "sox_kg": ("   SOx, kg", "Sulphur oxides from that fuel"),
    "pm_kg": ("   PM, kg", "Particulates from that fuel"),
    "takeoff_fuel_kg": ("Take-off fuel, kg", "Burnt in the take-off rolls, in the realistic profile"),
    "cost": ("Cost", "What the planner minimises"),
    "lower_bound": ("   least possible", "The lower bound: no plan within the limits costs less"),
}
# A baseline hardly holds or shifts, so a share of those would say nothing.
_AS_SHARES = ("taxi_s", "takeoff_delay_s", *EMISSION_NAMES, "cost")


class TotalsPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.cells: dict[str, list[QLabel]] = {}
        self.titles: dict[str, QLabel] = {}
        self._others: list[list[QLabel]] = []
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self._table("Minutes", _MEANS | _COUNTS))
        self.cost_meaning, sums = Hint(), QVBoxLayout(folded := QWidget())
        sums.setContentsMargins(0, 0, 0, 0)
        sums.addWidget(self._table("All flights", _SUMS))
        sums.addWidget(self.cost_meaning)
        self.sums = Fold("Sums, fuel and cost", folded)
        column.addWidget(self.sums)

    def compare(
        self,
        outcome: CheckedPlan,
        other: CheckedPlan | None,
        title: str,
        missing: str = "–",
        *,
        is_sure: bool = True,
    ) -> None:
        """Show a plan's figures beside another's.

        Unless the difference `is_sure`, no change is shown. With no `title`, the plan stands alone.
        """
        self.cost_meaning.setText(_cost_meaning(outcome.scenario.rules))
        self.titles["cost"].setText(
            "Cost, kg" if outcome.scenario.rules.objective == "fuel" else "Cost, weighted s"
        )
        for heading, change in self._others:
            heading.setText(title)
            change.setText("Change" if title else "")
        for key, cells in self.cells.items():
            mine, theirs = _figure(outcome, key), _figure(other, key) if other else None
            texts = [_written(key, mine), _written(key, theirs) if other else missing, ""]
            if key == "lower_bound":
                texts[1] = ""
            elif is_sure and mine is not None and theirs is not None and texts[0] != texts[1]:
                texts[2] = _change(key, mine, theirs)
            for cell, text in zip(cells, texts, strict=True):
                cell.setText(text if title or cell is cells[0] else "")

    def _table(self, unit: str, rows: dict[str, tuple[str, str]]) -> QWidget:
        grid = QGridLayout(table := QWidget())
        grid.setContentsMargins(0, 4, 0, 0)
        grid.setVerticalSpacing(3)
        grid.setColumnMinimumWidth(0, self.fontMetrics().horizontalAdvance(_COUNTS["busiest_hour"][0]))
        headings = [plain_label(title, bold=True) for title in (unit, "Plan", "", "")]
        self._others.append(headings[2:])
        for column, heading in enumerate(headings):
            grid.addWidget(heading, 0, column, RIGHT if column else Qt.AlignmentFlag.AlignLeft)
        for row, (key, (title, explanation)) in enumerate(rows.items(), 1):
            label = self.titles[key] = plain_label(title)
            label.setToolTip(tooltip(explanation))
            grid.addWidget(label, row, 0)
            self.cells[key] = [plain_label() for _ in range(3)]
            for column, cell in enumerate(self.cells[key], 1):
                grid.addWidget(cell, row, column, RIGHT)
                grid.setColumnStretch(column, 1)
        return table


def stands_beside_baseline(outcome: CheckedPlan) -> bool:
    """Return whether the baseline's figures are shown beside this plan's. They never are beside their own."""
    rules = outcome.scenario.rules
    return is_fair_to_compare(rules) and outcome.result.method != rules.baseline


def _cost_meaning(rules: Rules) -> str:
    unit = f"The planner minimises the cost, which is in {cost_unit(rules)}"
    if rules.objective == "fuel":
        return f"{unit}."
    holding = f"one of holding or of moving a landing counts {rules.hold_cost:g}"
    return f"{unit}: a second of taxiing counts 1, and {holding}."


def _figure(outcome: CheckedPlan, key: str) -> float | None:
    if key == "late":
        return len(outcome.result.late)
    if key == "takeoff_fuel_kg":
        return outcome.result.takeoff_roll.fuel_kg or None
    sums = outcome.result.taxiing if key in EMISSION_NAMES else outcome.result
    value: float | None = getattr(sums if key in _SUMS else outcome.headline, key)
    return value


def _written(key: str, value: float | None) -> str:
    if value is None:
        return "–"
    if key in POLLUTANTS:
        return kilograms(value)
    return minutes(value) if key.endswith("_s") else f"{value:,.0f}"


def _change(key: str, mine: float, theirs: float) -> str:
    """Write the difference between the figures as they are shown, so that the row adds up."""
    size = 60 * abs(round(mine / 60, 1) - round(theirs / 60, 1)) if key.endswith("_s") else abs(mine - theirs)
    is_share = key in _AS_SHARES and theirs > 0
    return ("+" if mine > theirs else "−") + (
        f"{abs(mine - theirs) / theirs:.1%}" if is_share else _written(key, size)
    )
