"""Asking which stretch of the plan to animate, how fast and how large."""

import math
from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QSpinBox, QWidget

from taxigui.errors import InputError
from taxigui.exports.shot import SIDES_PX, SPEEDS, Shot
from taxigui.gui.widgets.text import plain_label, typed_time
from taxigui.model.times import day_clock, duration

_WIDEST_PX = 3840


class AnimationDialog(QDialog):
    """`shapes` has what can be shown, by title, with its size on the screen. `span` is the plan's."""

    def __init__(
        self, parent: QWidget, shot: Shot, span: tuple[float, float], shapes: Mapping[str, QSize]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export video" if shot.is_video else "Export animation")
        self._shot, self._span, self._shapes = shot, span, shapes
        self._start_s = shot.time_s if shot.time_s is not None and shot.time_s < span[1] else span[0]
        self.subject = QComboBox()
        self.subject.addItems(list(shapes))
        self.start = QLineEdit(day_clock(self._start_s))
        self.minutes = QSpinBox(minimum=1, suffix=" min")
        self.minutes.setValue(round(shot.duration_s / 60))
        self.speed = QSpinBox(maximum=SPEEDS[1], singleStep=10, suffix="×")
        self.speed.setValue(round(shot.speed))
        self.width_px = QSpinBox(minimum=SIDES_PX[0], maximum=_WIDEST_PX, singleStep=160, suffix=" pixels")
        self.width_px.setValue(shot.size[0])
        self.outlook = plain_label(wrap=True)
        choices = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(choices.Ok | choices.Cancel)
        self._ok = buttons.button(choices.Ok)
        form = QFormLayout(self)
        form.addRow("S&how", self.subject)
        form.addRow("&From", self.start)
        form.addRow("&Time covered", self.minutes)
        form.addRow("&Speed", self.speed)
        form.addRow("&Width", self.width_px)
        form.addRow(self.outlook)
        form.addRow(buttons)
        form.setRowVisible(self.subject, len(shapes) > 1)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        for box in (self.minutes, self.speed, self.width_px):
            box.valueChanged.connect(self._fit)
        self.start.textEdited.connect(self._fit)
        self.subject.currentIndexChanged.connect(self._fit)
        self._fit()

    @property
    def shot(self) -> Shot:
        shape, width = self._shapes[self.subject.currentText()], self.width_px.value() // 2 * 2
        height = max(SIDES_PX[0], 2 * round(width * shape.height() / shape.width() / 2))
        return replace(
            self._shot,
            time_s=self._start_s,
            duration_s=self._duration_s,
            speed=self.speed.value(),
            size=(width, height),
        )

    @property
    def _left_s(self) -> float:
        return max(1, self._span[1] - self._start_s)

    @property
    def _duration_s(self) -> float:
        return min(60 * self.minutes.value(), self._left_s)

    def _fit(self) -> None:
        try:
            self._read_start()
            self.minutes.setMaximum(math.ceil((self._span[1] - self._span[0]) / 60) or 1)
            self.speed.setMinimum(math.floor(self._duration_s / self._shot.longest_s) + 1)
            shot = self.shot
        except InputError as error:
            self.outlook.setText(f"This cannot be exported: {error}.")
            self._ok.setEnabled(False)
            return
        until, length = day_clock(self._start_s + shot.duration_s), duration(shot.duration_s / shot.speed)
        self.outlook.setText(
            f"Until {until}. It plays for {length}, at {shot.size[0]} × {shot.size[1]} pixels."
        )
        self._ok.setEnabled(True)

    def _read_start(self) -> None:
        if self.start.isModified():
            first_s, last_s = self._span
            if not first_s - 60 <= (time_s := typed_time(self.start.text())) < last_s:
                raise InputError(f"the plan runs from {day_clock(first_s)} to {day_clock(last_s)}")
            self._start_s = max(first_s, time_s)
