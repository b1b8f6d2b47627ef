"""Recording widgets that follow one clock, as a video."""

from collections.abc import Generator, Iterator, Sequence
from pathlib import Path

import numpy as np
from PySide6.QtCore import QObject, QPoint, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QWidget

from taxigui.exports.shot import Shot
from taxigui.exports.video import write_video
from taxigui.gui.state.clock import PlaybackClock
from taxigui.model.times import day_clock

_GAP_PX, _FOOTER_PX, _TEXT_PX = 4, 30, 16


class Scene:
    """Widgets side by side, above a line that gives the time."""

    def __init__(self, widgets: Sequence[QWidget]) -> None:
        self._places = []
        left = 0
        for widget in widgets:
            self._places.append((widget, left, widget.size()))
            left += widget.width() + _GAP_PX
        self.size = QSize(left - _GAP_PX, max(widget.height() for widget in widgets) + _FOOTER_PX)
        self._palette = widgets[0].palette()

    def picture(self, size: tuple[int, int], caption: str) -> np.ndarray:
        """The widgets as they look now, drawn afresh at this size, as RGB."""
        image = QImage(*size, QImage.Format.Format_RGB32)
        scale = size[0] / self.size.width()
        image.fill(self._palette.window().color())
        for widget, left, room in self._places:
            fit = min(room.width() / widget.width(), room.height() / widget.height())  # it may be resized
            image.setDevicePixelRatio(scale * fit)
            widget.render(image, QPoint(round(left / fit), 0))
        image.setDevicePixelRatio(scale)
        with QPainter(image) as painter:
            font = painter.font()
            font.setPixelSize(_TEXT_PX)
            painter.setFont(font)
            painter.setPen(self._palette.windowText().color())
            footer = QRectF(10, self.size.height() - _FOOTER_PX, self.size.width(), _FOOTER_PX)
            painter.drawText(footer, Qt.AlignmentFlag.AlignVCenter, caption)
        return rgb_of(image)


def rgb_of(image: QImage) -> np.ndarray:
    """A copy of the pixels, by row, column and colour."""
    image = image.convertToFormat(QImage.Format.Format_RGB888)
    rows = np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), image.bytesPerLine())
    return rows[:, : 3 * image.width()].reshape(image.height(), image.width(), 3).copy()


class Recorder(QObject):
    """Steps a clock and records a scene, a frame for each turn of the event loop. It signals as a job does.

    It runs in the window's own process, which alone can draw the widgets, and then puts the clock back.
    """

    progressed = Signal(object)
    finished = Signal(object)
    failed = Signal(object)
    running_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._work: Generator[float, None, None] | None = None
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._record_a_frame)

    @property
    def is_running(self) -> bool:
        return self._work is not None

    def start(self, scene: Scene, clock: PlaybackClock, shot: Shot, path: Path, credit: str = "") -> None:
        """Begin to record.

        Of the shot, only the time, the duration, the speed and the size count.
        """
        self.stop()
        self._work = _recording(scene, clock, shot, path, credit)
        self._timer.start()
        self.running_changed.emit()

    def stop(self) -> None:
        if self._work is not None:
            work, self._work = self._work, None
            self._timer.stop()
            work.close()
            self.running_changed.emit()

    def _record_a_frame(self) -> None:
        assert self._work is not None
        try:
            share = next(self._work, None)
        except Exception as error:
            self.stop()
            self.failed.emit(error)
            return
        if share is None:
            self.stop()
            self.finished.emit(None)
            return
        self.progressed.emit(share)  # a modal progress dialog takes its Stop during this
        if self.is_running:
            self._timer.start()


def _recording(
    scene: Scene, clock: PlaybackClock, shot: Shot, path: Path, credit: str
) -> Generator[float, None, None]:
    was_s = clock.time_s
    times_s = shot.frame_times(was_s if shot.time_s is None else shot.time_s, clock.end_s)

    def frames() -> Iterator[np.ndarray]:
        for time_s in times_s:
            clock.seek(time_s)
            yield scene.picture(shot.size, f"{day_clock(time_s)}    {shot.speed:g}× speed")

    clock.pause()
    try:
        for done in write_video(frames(), path, credit):
            yield done / len(times_s)
    finally:
        clock.seek(was_s)
