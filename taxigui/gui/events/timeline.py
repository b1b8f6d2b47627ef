"""The events as bars over the day, with the slider's time."""

from itertools import compress

from PySide6.QtCore import QLineF, QPointF, QRectF, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QTransform
from PySide6.QtWidgets import QWidget

from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.labels import LabelStyle
from taxigui.gui.state.workspace import Workspace
from taxigui.model.events import EVENTS
from taxigui.model.times import day_clock

_COLOURS = dict(
    zip(EVENTS, ("problem", "departure", "arrival", "muted", "accent", "selected", "problem"), strict=True)
)
_LANE_PX, _AXIS_PX, _NAMES_PX = 18, 18, 56
_DEEPEST = 3
_TICKS_S = (300, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400, 604_800)


class EventTimeline(QWidget):
    """Lanes by kind of event. A click moves the slider there, and chooses the event under it."""

    chosen = Signal(int)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.setAccessibleName("Timeline of events")
        workspace.document.inputs_changed.connect(self._fit)
        for signal in (workspace.clock.moved, workspace.theme.changed):
            signal.connect(self.update)
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, (start_s, end_s), foot = self._workspace.theme, self._span(), self.height() - _AXIS_PX
        with QPainter(self) as painter:
            canvas = Canvas(painter, QTransform(), QRectF(self.rect()), theme, None)
            canvas.fill(theme.paper).drawRect(QRectF(_NAMES_PX, 0, self.width(), foot))
            step_s = next((s for s in _TICKS_S if self._x(start_s + s) - _NAMES_PX > 56), end_s - start_s)
            for time_s in range(int(-(-start_s // step_s) * step_s), int(end_s), int(step_s)):
                canvas.stroke(theme.border, 1).drawLine(QLineF(x := self._x(time_s), 0, x, foot))
                text = day_clock(time_s, brief=True)
                canvas.labels.put(text, LabelStyle(theme.muted, pixels=10), QPointF(x, foot + 1), [(0, 1)])
            for lane, (kind, _) in enumerate(self._lanes):
                canvas.labels.put(kind, LabelStyle(theme.text), QPointF(1, (lane + 0.5) * _LANE_PX), [(1, 0)])
            for each, bar in zip(self._workspace.document.inputs.events, self._bars(), strict=True):
                canvas.fill(getattr(theme, _COLOURS[each.event]), theme.paper).drawRoundedRect(bar, 3, 3)
                canvas.labels.stamp(each.what, LabelStyle(theme.paper, pixels=10), bar)
            x = self._x(self._workspace.clock.time_s)
            canvas.stroke(theme.text, 1.5).drawLine(QLineF(x, 0, x, foot))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)
        if hits := [index for index, bar in enumerate(self._bars()) if bar.contains(event.position())]:
            self.chosen.emit(hits[-1])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        (start_s, end_s), share = (
            self._span(),
            (event.position().x() - _NAMES_PX) / (self.width() - _NAMES_PX),
        )
        self._workspace.clock.seek(round(start_s + share * (end_s - start_s)))

    def _places(self) -> list[tuple[str, int]]:
        """Return each event's kind, and its depth among those of that kind that it overlaps."""
        events, depths = self._workspace.document.inputs.events, list[int]()
        for event in events:
            near = (
                e.event == event.event and e.start_s < event.end_s and event.start_s < e.end_s for e in events
            )
            taken = set(compress(depths, near))
            depths.append(next((depth for depth in range(_DEEPEST) if depth not in taken), _DEEPEST))
        return [(event.event, depth) for event, depth in zip(events, depths, strict=True)]

    def _fit(self) -> None:
        self._placed = self._places()
        self._lanes = sorted(set(self._placed), key=lambda place: (EVENTS.index(place[0]), place[1]))
        self.setFixedHeight(_LANE_PX * len(self._lanes) + _AXIS_PX)
        self.setVisible(bool(self._lanes))
        self.update()

    def _span(self) -> tuple[float, float]:
        """Return the span of time to show: the plan's, or with no plan that of the events."""
        clock, events = self._workspace.clock, self._workspace.document.inputs.events
        if clock.end_s > clock.start_s + 1:
            return clock.start_s, clock.end_s
        times = [time for event in events for time in (event.start_s, event.until_s or event.start_s + 3600)]
        return min(times, default=0), max(*times, min(times, default=0) + 1, 1)

    def _x(self, time_s: float) -> float:
        start_s, end_s = self._span()
        return _NAMES_PX + min(max((time_s - start_s) / (end_s - start_s), 0), 1) * (
            self.width() - _NAMES_PX - 1
        )

    def _bars(self) -> list[QRectF]:
        bars, (start_s, end_s) = [], self._span()
        for event, place in zip(self._workspace.document.inputs.events, self._placed, strict=True):
            left, top = self._x(event.start_s), self._lanes.index(place) * _LANE_PX + 1
            is_in = event.start_s < end_s and start_s < event.end_s
            bars.append(QRectF(left, top, max(self._x(event.end_s) - left, 3 * is_in), _LANE_PX - 2))
        return bars
