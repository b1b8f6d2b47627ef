"""The moment that every view shows."""

from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer, Signal

_FRAME_MS = 16


class PlaybackClock(QObject):
    """It follows the wall clock while playing, so a slow frame is dropped and never queued."""

    moved = Signal()
    state_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.time_s = self.start_s = self.end_s = 0.0
        self.speed = 10.0
        self._since_frame = QElapsedTimer()
        self._timer = QTimer(self, interval=_FRAME_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._advance)

    @property
    def is_playing(self) -> bool:
        return self._timer.isActive()

    def set_span(self, start_s: float, end_s: float) -> None:
        self.start_s, self.end_s = start_s, end_s
        self.state_changed.emit()
        self.seek(self.time_s if start_s <= self.time_s <= end_s else start_s)

    def seek(self, time_s: float) -> None:
        self.time_s = min(max(time_s, self.start_s), self.end_s)
        self.moved.emit()

    def step(self, seconds: float) -> None:
        self.pause()
        self.seek(self.time_s + seconds)

    def toggle(self) -> None:
        if self.is_playing:
            self.pause()
            return
        if self.time_s >= self.end_s:
            self.seek(self.start_s)
        self._since_frame.start()
        self._timer.start()
        self.state_changed.emit()

    def pause(self) -> None:
        self._timer.stop()
        self.state_changed.emit()

    def _advance(self) -> None:
        self.seek(self.time_s + self.speed * self._since_frame.restart() / 1000)
        if self.time_s >= self.end_s:
            self.pause()
