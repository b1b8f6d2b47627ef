"""What all the charts do: keep a picture, move a cursor over it, and answer the mouse and keys."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
    QShowEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from taxigui.gui.charts.plot import Mark, Plot
from taxigui.gui.charts.span import Span
from taxigui.gui.map.legend import LegendEntry
from taxigui.gui.state.study import ShownFigures, Study
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.text import tooltip

_ZOOM_STEP, _KEY_STEP = 1.3, 0.01
_REACH_PX = 2


class ChartWidget(QWidget):
    """A subclass gives `draw`. It is called only when the chart is in sight and its picture is stale."""

    title = ""
    about = ""
    key: Sequence[LegendEntry] = ()
    is_on_clock = True

    def __init__(self, workspace: Workspace, study: Study, span: Span | None = None) -> None:
        super().__init__()
        self.workspace, self.study, self.span = workspace, study, span or Span()
        self.marks: list[Mark] = []
        self._picture: QPixmap | None = None
        self._cursor_x = 0
        self._dragged_x: float | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumHeight(110)
        self.setAccessibleName(f"{self.title} chart")
        for signal in (
            study.changed,
            workspace.selection.changed,
            workspace.theme.changed,
            self.span.changed,
        ):
            signal.connect(self.redraw)
        workspace.clock.moved.connect(self._follow_clock)
        workspace.document.opened.connect(self.span.reset)

    def draw(self, plot: Plot, findings: ShownFigures) -> None:
        raise NotImplementedError

    def lack(self) -> str:
        """Why there is nothing to draw, though there is a plan."""
        return ""

    def limits(self) -> tuple[float, float]:
        clock = self.workspace.clock
        return clock.start_s, max(clock.end_s, clock.start_s + 1)

    def reading(self, time_s: float, findings: ShownFigures) -> str:
        """The tooltip where there is no mark."""
        return ""

    @property
    def area(self) -> QRectF:
        return QRectF(self.rect()).adjusted(72, 9, -20, -20)

    def x_of(self, time_s: float) -> float:
        start, end = self.span.within(self.limits())
        return self.area.left() + self.area.width() * (time_s - start) / (end - start)

    def time_at(self, x: float) -> float:
        start, end = self.span.within(self.limits())
        return start + (end - start) * min(max((x - self.area.left()) / self.area.width(), 0), 1)

    def mark_at(self, position: QPointF) -> Mark | None:
        reach = (-_REACH_PX, 0, _REACH_PX, 0)
        near = [mark for mark in reversed(self.marks) if mark.area.adjusted(*reach).contains(position)]
        return min(near, key=lambda mark: not mark.area.contains(position), default=None)

    def redraw(self) -> None:
        self._picture = None
        self.update()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow_clock()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.redraw()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._picture is None or self._picture.devicePixelRatioF() != self.devicePixelRatioF():
            self._picture = self._drawn()
        self._cursor_x = x = round(self.x_of(self.workspace.clock.time_s))
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            has_cursor = self.is_on_clock and self.workspace.shown and not self.lack()
            if has_cursor and self.area.left() <= x <= self.area.right():
                colour = QColor(self.workspace.theme.text)
                painter.fillRect(QRectF(x, 2, 1, self.area.bottom()), colour)
                painter.fillRect(QRectF(x - 2, 2, 5, 5), colour)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Select the flight that is clicked.

        Elsewhere the left button moves the clock, and the others pan.
        """
        mark = self.mark_at(event.position())
        self._dragged_x = event.position().x()
        if event.button() == Qt.MouseButton.LeftButton and mark and mark.flight:
            self.workspace.selection.select(mark.flight)
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x = event.position().x()
        if event.buttons() & Qt.MouseButton.LeftButton:
            if self.is_on_clock and not self.lack():
                self.workspace.clock.seek(self.time_at(x))
        elif event.buttons() and self._dragged_x is not None:
            self._pan(self._dragged_x - x)
        self._dragged_x = x

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        if turn.x() or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._pan(-(turn.x() or turn.y()) / 2)
        else:
            self.span.zoom(_ZOOM_STEP ** (turn.y() / 120), self.time_at(event.position().x()), self.limits())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        clock, (start, end) = self.workspace.clock, self.span.within(self.limits())
        match event.key():
            case Qt.Key.Key_Left | Qt.Key.Key_Right if self.is_on_clock:
                clock.step((end - start) * _KEY_STEP * (1 if event.key() == Qt.Key.Key_Right else -1))
            case Qt.Key.Key_Plus | Qt.Key.Key_Equal | Qt.Key.Key_Minus:
                factor = _ZOOM_STEP ** (-2 if event.key() == Qt.Key.Key_Minus else 2)
                self.span.zoom(factor, min(max(clock.time_s, start), end), self.limits())
            case Qt.Key.Key_Home:
                self.span.reset()
                self._follow_clock()
            case _:
                super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), tooltip(self.describe(QPointF(event.pos()))), self)
            return True
        return super().event(event)

    def describe(self, position: QPointF) -> str:
        if mark := self.mark_at(position):
            return mark.describe()
        findings = self.study.findings()
        return self.reading(self.time_at(position.x()), findings) if findings and not self.lack() else ""

    def _pan(self, pixels: float) -> None:
        start, end = self.span.within(self.limits())
        self.span.pan(pixels * (end - start) / self.area.width(), self.limits())

    def _follow_clock(self) -> None:
        if self.isVisible() and self.is_on_clock:
            time_s = self.workspace.clock.time_s
            self.span.follow(time_s, self.limits())
            if (x := round(min(max(self.x_of(time_s), -9), self.width() + 9))) != self._cursor_x:
                for strip in (self._cursor_x, x):
                    self.update(QRect(strip - 3, 0, 7, self.height()))

    def _drawn(self) -> QPixmap:
        theme, findings = self.workspace.theme, self.study.findings()
        picture = QPixmap(self.size() * self.devicePixelRatioF())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        picture.fill(QColor(theme.paper))
        lack = self.lack() if findings else "" if self.study.is_working else "There is no plan yet."
        with QPainter(picture) as painter:
            plot = Plot(painter, QRectF(self.rect()), self.area, self.span.within(self.limits()), theme)
            if findings and not lack:
                plot.time_axis(is_clock=self.is_on_clock)
                self.draw(plot, findings)
            else:
                plot.stroke(theme.muted, 1).drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, lack)
        self.marks = plot.marks
        return picture
