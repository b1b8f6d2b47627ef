"""Background work, as signals."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal

from taxigui.processes import Worker

_POLL_MS = 20


class Job(QObject):
    """Runs one function at a time in a process of its own. Nothing is signalled after `stop` returns."""

    progressed = Signal(object)
    finished = Signal(object)
    failed = Signal(object)
    running_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.worker: Worker | None = None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self.collect)

    @property
    def is_running(self) -> bool:
        return self.worker is not None

    def start(self, function: Callable[..., object], *args: object) -> None:
        self.stop()
        self.worker = Worker()
        self.worker.call(function, *args)
        self._timer.start()
        self.running_changed.emit()

    def stop(self) -> None:
        if self.worker is not None:
            worker, self.worker = self.worker, None
            self._timer.stop()
            worker.close()
            self.running_changed.emit()

    def collect(self) -> None:
        """Signal the replies that have come. Of several reports of progress, only the newest counts."""
        worker = self.worker
        if worker is None:
            return
        replies = {}
        while not worker.replies.empty():
            reply = worker.replies.get()
            replies[reply.kind] = reply.value
        if "progress" in replies:
            self.progressed.emit(replies["progress"])
        for kind, signal in (("done", self.finished), ("failed", self.failed)):
            if kind in replies and self.worker is worker:
                self.stop()
                signal.emit(replies[kind])
