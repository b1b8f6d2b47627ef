"""Asking which stretch of the plan to animate."""

import math
from dataclasses import replace

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from taxigui.exports.shot import FRAME_MS, MOST_FRAMES, SPEEDS, Shot
from taxigui.gui.widgets.text import duration, plain_label
from taxigui.model.times import day_clock


class AnimationDialog(QDialog):
    def __init__(self, parent: QWidget, shot: Shot, start_s: float, end_s: float) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export animation")
        self._shot, self._left_s = replace(shot, time_s=start_s), max(1, end_s - start_s)
        self.minutes = QSpinBox(minimum=1, maximum=math.ceil(self._left_s / 60), suffix=" min")
        self.minutes.setValue(round(shot.duration_s / 60))
        self.speed = QSpinBox(maximum=SPEEDS[1], singleStep=10, suffix="×")
        self.speed.setValue(round(shot.speed))
        self._length = plain_label()
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        form = QFormLayout(self)
        form.addRow(plain_label(f"The map as it is shown, from {day_clock(start_s)} on."))
        form.addRow("&Time covered", self.minutes)
        form.addRow("&Speed", self.speed)
        form.addRow("Plays for", self._length)
        form.addRow(buttons)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.minutes.valueChanged.connect(self._fit)
        self.speed.valueChanged.connect(self._fit)
        self._fit()

    @property
    def shot(self) -> Shot:
        return replace(self._shot, duration_s=self._duration_s, speed=self.speed.value())

    @property
    def _duration_s(self) -> float:
        return min(60 * self.minutes.value(), self._left_s)

    def _fit(self) -> None:
        self.speed.setMinimum(math.floor(self._duration_s / (MOST_FRAMES * FRAME_MS / 1000)) + 1)
        self._length.setText(duration(self._duration_s / self.speed.value()))
