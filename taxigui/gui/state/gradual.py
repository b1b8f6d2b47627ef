"""Work that is too long for one frame and too short for a worker process."""

from collections.abc import Iterator

from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal

_SLICE_MS = 3


class Gradual(QObject):
    """Runs a generator between frames. It yields None where it may pause, and its result at the end."""

    finished = Signal(object)
    _since_slice = QElapsedTimer()  # of any of them

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._work: Iterator[object] = iter(())
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._take_turn)

    @property
    def is_running(self) -> bool:
        return self._timer.isActive()

    def start(self, work: Iterator[object], after_ms: int = 1) -> None:
        self._work = work
        self._timer.start(after_ms)

    def stop(self) -> None:
        self._timer.stop()

    def finish(self) -> None:
        """Do the rest now."""
        while self.is_running:
            self._timer.stop()
            self._work_a_little()

    def _take_turn(self) -> None:
        """Work for a slice, unless other work has just had one: a frame may be waiting behind both."""
        if self._since_slice.isValid() and not self._since_slice.elapsed():
            self._timer.start(0)
        else:
            self._work_a_little()
            self._since_slice.start()

    def _work_a_little(self) -> None:
        watch = QElapsedTimer()
        watch.start()
        for result in self._work:
            if result is not None:
                self.finished.emit(result)
                return
            if watch.elapsed() >= _SLICE_MS:
                self._timer.start(1)
                return
