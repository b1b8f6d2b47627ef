"""The totals of a plan beside those of another."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from taxigui.gui.widgets.tables import RIGHT
from taxigui.gui.widgets.text import duration, plain_label
from taxigui.model import Result

_TOTALS = {  # key: label, explanation
    "taxi_s": ("Taxi time", "All flights' time under way"),
    "unimpeded_s": ("   with no traffic", "The taxi time if each flight were alone"),
    "hold_s": ("Hold at stands", "Departures' wait between being ready and pushing back"),
    "takeoff_delay_s": ("Take-off delay", "How much later departures take off than they would alone"),
    "shift_s": ("Arrival shift", "How far arrivals were moved, either way"),
    "late": ("Late flights", "Flights that miss their window, their slot or the fairness cap"),
    "fuel_kg": ("Fuel, kg", "Taxi time at each type's idle fuel flow"),
    "co2_kg": ("CO₂, kg", "From burning that fuel"),
    "cost": ("Cost", "Weighted seconds (or kilograms of fuel) of taxiing, plus holding and shifting"),
}


class Totals(QWidget):
    def __init__(self, other: str) -> None:
        super().__init__()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 4, 0, 4)
        grid.setVerticalSpacing(4)
        headings = [plain_label(title, bold=True) for title in ("Totals, h:mm:ss", "Plan", other, "Change")]
        self.other = headings[2]
        for column, heading in enumerate(headings):
            grid.addWidget(heading, 0, column, RIGHT if column else Qt.AlignmentFlag.AlignLeft)
        self.cells: dict[str, list[QLabel]] = {}
        for row, (key, (title, explanation)) in enumerate(_TOTALS.items(), 1):
            label = plain_label(title)
            label.setToolTip(explanation)
            grid.addWidget(label, row, 0)
            self.cells[key] = [plain_label() for _ in range(3)]
            for column, cell in enumerate(self.cells[key], 1):
                grid.addWidget(cell, row, column, RIGHT)
                grid.setColumnStretch(column, 1)

    def compare(self, result: Result, other: Result | None, missing: str = "–") -> None:
        for key, cells in self.cells.items():
            mine, theirs = _total(result, key), _total(other, key) if other else None
            texts = [_written(key, mine), missing, ""]
            if theirs is not None:
                texts[1:] = _written(key, theirs), _change(key, mine, theirs)
            for cell, text in zip(cells, texts, strict=True):
                cell.setText(text)


def _total(result: Result, key: str) -> float:
    return len(result.late) if key == "late" else float(getattr(result, key))


def _written(key: str, value: float) -> str:
    return duration(value, hours=True) if key.endswith("_s") else f"{value:,.0f}"


def _change(key: str, mine: float, theirs: float) -> str:
    if round(mine) == round(theirs):
        return ""
    sign, size = "+" if mine > theirs else "−", abs(mine - theirs)
    # FCFS hardly holds or shifts, so a share of those would say nothing.
    is_share = key in ("taxi_s", "takeoff_delay_s", "fuel_kg", "co2_kg", "cost") and theirs > 0
    return sign + (f"{size / theirs:.1%}" if is_share else _written(key, size))
