"""The time slider and its buttons: a view of the clock."""

import math

from PySide6.QtCore import QLineF, QSignalBlocker, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSlider, QStyle, QWidget

from taxigui.gui.actions import action, button
from taxigui.gui.icons import icon
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.text import plain_label
from taxigui.model.times import clock

_SPEEDS = (1, 2, 5, 10, 20, 60, 120, 300)
_STEP_S = 5


class Transport(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._clock = workspace, workspace.clock
        theme = workspace.theme
        self._icons = {name: icon(name, theme.text) for name in ("play", "pause", "back", "forward")}
        self.play = action(self, "&Play or pause", self._clock.toggle, "Space")
        self.back = action(self, f"Step &back {_STEP_S} s", lambda: self._clock.step(-_STEP_S), ",")
        self.forward = action(self, f"Step &forward {_STEP_S} s", lambda: self._clock.step(_STEP_S), ".")
        self.next_crossing = action(self, "Next &crossing", self._show_next_crossing, "Ctrl+J")
        self.back.setIcon(self._icons["back"])
        self.forward.setIcon(self._icons["forward"])
        self.time = plain_label(bold=True)
        self.time.setMinimumWidth(self.time.fontMetrics().horizontalAdvance("000:00:00"))
        self.time.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.slider = _TimeSlider(workspace)
        self.speed = QComboBox()
        self.speed.setToolTip("Playback speed")
        for speed in _SPEEDS:
            self.speed.addItem(f"{speed}×", speed)
        self.speed.setCurrentIndex(self.speed.findData(round(self._clock.speed)))

        row = QHBoxLayout(self)
        row.setContentsMargins(8, 4, 8, 4)
        for each in (self.back, self.play, self.forward):
            row.addWidget(button(each, flat=True))
        for widget in (self.time, self.slider, self.speed, button(self.next_crossing)):
            row.addWidget(widget)

        self.slider.valueChanged.connect(self._clock.seek)
        self.speed.currentIndexChanged.connect(self._set_speed)
        self._clock.moved.connect(self._show_time)
        self._clock.state_changed.connect(self._show_state)
        self._show_state()

    def _set_speed(self) -> None:
        self._clock.speed = self.speed.currentData()

    def _show_time(self) -> None:
        self.time.setText(clock(self._clock.time_s))
        with QSignalBlocker(self.slider):
            self.slider.setValue(round(self._clock.time_s))

    def _show_state(self) -> None:
        outcome = self._workspace.document.outcome
        self.play.setIcon(self._icons["pause" if self._clock.is_playing else "play"])
        for control in (self.play, self.back, self.forward, self.slider):
            control.setEnabled(outcome is not None)
        self.next_crossing.setEnabled(bool(outcome and outcome.crossings))
        with QSignalBlocker(self.slider):
            self.slider.setRange(math.floor(self._clock.start_s), math.ceil(self._clock.end_s))
        self.slider.update()
        self._show_time()

    def _show_next_crossing(self) -> None:
        if outcome := self._workspace.document.outcome:
            middles = sorted((use.start_s + use.end_s) / 2 for use in outcome.crossings)
            self._clock.seek(next((s for s in middles if s > self._clock.time_s + 1), middles[0]))


class _TimeSlider(QSlider):
    """Marks each crossing. A click goes straight to its time."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setSingleStep(_STEP_S)
        self.setPageStep(60)
        self._workspace = workspace
        self.setMinimumHeight(30)

    @property
    def _handle_px(self) -> int:
        return self.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        x, room = round(event.position().x() - self._handle_px / 2), self.width() - self._handle_px
        self.setValue(QStyle.sliderValueFromPosition(self.minimum(), self.maximum(), x, room))
        super().mousePressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if outcome := self._workspace.document.outcome:
            handle = self._handle_px
            scale = (self.width() - handle) / max(self.maximum() - self.minimum(), 1)
            marks = {round(handle / 2 + scale * (use.start_s - self.minimum())) for use in outcome.crossings}
            with QPainter(self) as painter:
                painter.setPen(QPen(QColor(self._workspace.theme.crossing), 2))
                painter.drawLines([QLineF(x, self.height() - 5, x, self.height()) for x in marks])
