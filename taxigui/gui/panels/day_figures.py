"""The key figures of a simulated day, or of two side by side."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from taxigui.gui.state.day import SimulatedDay
from taxigui.gui.widgets.tables import RIGHT
from taxigui.gui.widgets.text import plain_label, tooltip
from taxigui.model.times import minutes

_ROWS = {  # by the keys of `taxigui.simulate`'s figures: label, explanation
    "taxi_out_s": ("Taxi-out", "From off-block to lift-off"),
    "excess_out_s": ("   excess", "Beyond the same pilot's time with no other traffic"),
    "hold_s": ("Hold at the stand", "From being ready to pushing back"),
    "takeoff_delay_s": ("Take-off delay", "The hold and the excess together"),
    "taxi_in_s": ("Taxi-in", "From touchdown to in-block"),
    "stand_wait_s": ("   wait for a stand", "Because another aircraft was on it"),
    "air_delay_s": ("Delay in the air", "From being due to touching down"),
    "arrival_delay_s": ("Arrival delay", "In the air and on the way in"),
    "busiest_hour": ("Movements an hour", "Take-offs and landings in the busiest 60 minutes"),
    "fuel_kg": ("Fuel, kg", "All flights, from being ready, without the take-off roll"),
    "changed_stand": ("Stands changed", "Flights that were given another stand"),
    "night_tows": ("Overnight tows", "Overnight aircraft that were towed to make room"),
    "go_arounds": ("Go-arounds", "Landings that were broken off"),
    "missed_slot": ("Slots missed", "Take-offs after their slot had closed"),
}
_ONLY_IF_ANY = ("changed_stand", "night_tows", "go_arounds", "missed_slot")


class DayFigures(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.headings = [plain_label(bold=True) for _ in range(3)]
        self.cells: dict[str, list[QLabel]] = {}
        self._labels: dict[str, QLabel] = {}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 4, 0, 0)
        grid.setVerticalSpacing(3)
        grid.addWidget(plain_label("Mean minutes", bold=True), 0, 0, Qt.AlignmentFlag.AlignLeft)
        for column, heading in enumerate(self.headings, 1):
            grid.addWidget(heading, 0, column, RIGHT)
        for row, (key, (title, explanation)) in enumerate(_ROWS.items(), 1):
            self._labels[key] = label = plain_label(title)
            label.setToolTip(tooltip(explanation))
            grid.addWidget(label, row, 0)
            self.cells[key] = [plain_label() for _ in self.headings]
            for column, cell in enumerate(self.cells[key], 1):
                grid.addWidget(cell, row, column, RIGHT)

    def show_days(self, days: Sequence[SimulatedDay]) -> None:
        self.setVisible(bool(days))
        _fill(self.headings, [*(day.choice.control_title for day in days), *["Change"] * (len(days) == 2)])
        for key, cells in self.cells.items():
            values = [day.figures[key] for day in days]
            is_shown = key not in _ONLY_IF_ANY or any(values)
            self._labels[key].setVisible(is_shown)
            texts = [_written(key, value) for value in values]
            _fill(cells, [*texts, *([_change(key, *values)] if len(days) == 2 else [])] if is_shown else [])


def _fill(labels: Sequence[QLabel], texts: Sequence[str]) -> None:
    for index, label in enumerate(labels):
        label.setText(texts[index] if index < len(texts) else "")
        label.setVisible(index < len(texts))


def _written(key: str, value: float) -> str:
    return minutes(value) if key.endswith("_s") else f"{value:,.0f}"


def _change(key: str, first: float, second: float) -> str:
    """Write the difference between the figures as they are shown, so that the row adds up."""
    step = 6 if key.endswith("_s") else 1
    change = step * (round(second / step) - round(first / step))
    return f"{'+' if change > 0 else '−'}{_written(key, abs(change))}" if change else ""
