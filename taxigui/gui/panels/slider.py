"""The time slider, and the events that it marks."""

import math
from functools import cached_property
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPointF, QRectF, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QSlider, QStyle, QToolTip

from taxigui.gui.map.labels import LabelSpace, LabelStyle
from taxigui.gui.panels.time_scale import TimeScale
from taxigui.gui.state.inputs import CheckedPlan
from taxigui.gui.widgets.text import tooltip
from taxigui.gui.widgets.theme import Theme, faded
from taxigui.model.times import day_clock

STEP_S = 5
_LABEL_PX, _MARK_PX, _REACH_PX = 11, 7, 4
_LABEL_STEPS_S = (86_400, 21_600, 10_800, 3600, 1800, 600, 300, 60)
_MOST_LABELS = 100


class SliderMark(NamedTuple):
    """`kind` is "crossing", "late" or "runway". The slider marks the first two."""

    time_s: float
    kind: str
    flight: str
    words: str

    def __str__(self) -> str:
        return f"Flight {self.flight} {self.words} at {day_clock(self.time_s)}."


def events_of(outcome: CheckedPlan) -> list[SliderMark]:
    flight, movement = outcome.scenario.flight, outcome.result.plan.movement
    found = []
    for name in outcome.result.late:
        words = f"misses a limit, and leaves {'the runway' if flight[name].is_arrival else 'its stand'}"
        found.append(SliderMark(movement[name].start_s, "late", name, words))
    for use in outcome.crossings:
        found.append(
            SliderMark((use.start_s + use.end_s) / 2, "crossing", use.flight, f"crosses {use.runway}")
        )
    for use in outcome.occupancies:
        own = flight[use.flight]
        words = f"{'takes off from' if own.is_departure else 'lands on'} {own.runway}"
        found.append(SliderMark((use.start_s + use.end_s) / 2, "runway", use.flight, words))
    return sorted(found)


class TimeSlider(QSlider):
    """A tick below is a crossing, and a triangle above a late flight. A click goes straight to its place."""

    event_chosen = Signal(object)

    def __init__(self, theme: Theme) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._theme = theme
        self._events: list[SliderMark] = []
        self._marks: QPixmap | None = None
        self.scale = TimeScale()
        self.setSingleStep(STEP_S)
        self.setPageStep(60)
        self.setMinimumHeight(42)
        self.setAccessibleName("Time")
        theme.changed.connect(self._forget_marks)

    def set_events(self, events: list[SliderMark]) -> None:
        self._events = [event for event in events if event.kind != "runway"]
        self._forget_marks()

    def set_scale(self, scale: TimeScale) -> None:
        self.scale, (start_s, end_s) = scale, scale.span
        with QSignalBlocker(self):
            self.setRange(math.floor(scale.place(start_s)), math.ceil(scale.place(end_s)))
        self._forget_marks()

    def show_time(self, time_s: float) -> None:
        with QSignalBlocker(self):
            self.setValue(round(self.scale.place(time_s)))

    def x_of(self, time_s: float) -> float:
        share = (self.scale.place(time_s) - self.minimum()) / max(self.maximum() - self.minimum(), 1)
        return self._handle_px / 2 + (self.width() - self._handle_px) * share

    @cached_property
    def _handle_px(self) -> int:
        return self.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if marked := self._event_at(event.position()):
            self.event_chosen.emit(marked)
            return
        x, room = round(event.position().x() - self._handle_px / 2), self.width() - self._handle_px
        self.setValue(QStyle.sliderValueFromPosition(self.minimum(), self.maximum(), x, room))
        super().mousePressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._forget_marks()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._marks is None or self._marks.devicePixelRatioF() != self.devicePixelRatioF():
            self._marks = self._drawn_marks()
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._marks)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            marked = self._event_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip(str(marked) if marked else ""), self)
            return True
        return super().event(event)

    def _event_at(self, position: QPointF) -> SliderMark | None:
        y = position.y()
        kind = "late" if y <= _LABEL_PX + _MARK_PX else "crossing" if y >= self.height() - _MARK_PX else ""
        near = [(abs(self.x_of(e.time_s) - position.x()), e) for e in self._events if e.kind == kind]
        return min(near)[1] if near and min(near)[0] <= _REACH_PX else None

    def _forget_marks(self) -> None:
        self._marks = None
        self.update()

    def _drawn_marks(self) -> QPixmap:
        marks = QPixmap(self.size() * self.devicePixelRatioF())
        marks.setDevicePixelRatio(self.devicePixelRatioF())
        marks.fill(Qt.GlobalColor.transparent)
        # On a crowded day the ticks are thin and pale, and add up where they fall together.
        is_crowded = len(self._events) > self.width() / 6
        tick = faded(self._theme.crossing, 0.45 if is_crowded else 1)
        with QPainter(marks) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._mark_hours(painter)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(self._theme.problem))
            for event in self._events:
                x = round(self.x_of(event.time_s))
                if event.kind == "late":
                    painter.drawPolygon(
                        [
                            QPointF(x - 4, _LABEL_PX),
                            QPointF(x + 4, _LABEL_PX),
                            QPointF(x, _LABEL_PX + _MARK_PX),
                        ]
                    )
                else:
                    painter.fillRect(QRectF(x - 1, self.height() - 5, 1 if is_crowded else 2, 5), tick)
        return marks

    def _mark_hours(self, painter: QPainter) -> None:
        """Label the slider's times.

        The roundest times get their labels first, and a short plan has its minutes too.
        """
        (start_s, end_s), labels = self.scale.span, LabelSpace(painter, QRectF(self.rect()))
        style = LabelStyle(self._theme.muted, pixels=10)
        for step in _LABEL_STEPS_S if end_s > start_s else ():
            if (end_s - start_s) / step > (_MOST_LABELS if step >= 3600 else self.width() / 50):
                break
            for time_s in range(math.ceil(start_s / step) * step, math.floor(end_s) + 1, step):
                x = round(self.x_of(time_s))
                sides = [(0, 1), *[(0.75, 1)] * (x < 20), *[(-0.75, 1)] * (x > self.width() - 20)]
                is_named = labels.put(f" {day_clock(time_s, brief=True)} ", style, QPointF(x, 0), sides)
                if is_named or step == 3600:
                    painter.fillRect(QRectF(x, self.height() / 2 - 8, 1, 4), QColor(self._theme.muted))
                if is_named:
                    labels.reserve(QRectF(x - 24, 0, 48, 10))
