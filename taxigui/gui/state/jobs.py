"""Background work, as signals."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from taxigui.gui.state.gradual import Gradual
from taxigui.gui.tasks.standby import Standby
from taxigui.processes import Reply, Worker

Digest = Callable[[Any], Generator[None, None, object]]
_POLL_MS = 5


class BackgroundJob(QObject):
    """Runs one function at a time in a process of its own. Nothing is signalled after `stop` returns.

    Of several reports of progress that come together only the newest counts, unless `skips` is off.
    A `digest` works on each report between frames, and what it returns is signalled in the report's place.
    The one job that `plans` gets the same worker back each time.
    """

    progressed = Signal(object)
    finished = Signal(object)
    failed = Signal(object)
    running_changed = Signal()

    def __init__(
        self,
        parent: QObject,
        standby: Standby | None = None,
        *,
        skips: bool = True,
        digest: Digest | None = None,
        plans: bool = False,
    ) -> None:
        super().__init__(parent)
        self.worker: Worker | None = None
        self._standby, self._skips, self._owed = standby, skips, 0
        self._plans = plans
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        self._digest, self._digesting = digest, Gradual(self)
        self._digesting.finished.connect(self._signal)

    @property
    def is_running(self) -> bool:
        return self.worker is not None

    def start(self, function: Callable[..., object], *args: object) -> None:
        self.stop()
        self.worker, self._owed = (
            self._standby.take(self._plans) if self._standby else (Worker(yields=True), 0)
        )
        self.worker.call(function, *args)
        self._timer.start()
        self.running_changed.emit()

    def stop(self) -> None:
        self._release(Worker.discard)

    def collect(self) -> None:
        """Signal the replies that have come, now."""
        self._digesting.finish()
        self._poll()
        self._digesting.finish()

    def _poll(self) -> None:
        if self.worker is None or self._digesting.is_running:
            return
        replies = [self.worker.replies.get() for _ in range(self.worker.replies.qsize())]
        if replies and self._owed and replies[0].kind == "done":
            replies, self._owed = replies[1:], 0
        progress = [reply for reply in replies if reply.kind == "progress"]
        replies = replies[max(len(progress) - 1, 0) :] if self._skips else replies
        if progress and self._digest:
            self._digesting.start(_digested(replies, self._digest))
        else:
            self._signal(replies)

    def _signal(self, replies: list[Reply]) -> None:
        worker = self.worker
        for reply in replies:
            if reply.kind == "progress" and self.worker is worker:
                self.progressed.emit(reply.value)
        if replies and self.worker is worker:
            if (last := replies[-1]).kind == "done":
                standby = self._standby
                self._release(partial(standby.give_back, plans=self._plans) if standby else Worker.discard)
                self.finished.emit(last.value)
            elif last.kind == "failed":
                self.stop()
                self.failed.emit(last.value)

    def _release(self, dispose: Callable[[Worker], None]) -> None:
        if self.worker is not None:
            worker, self.worker = self.worker, None
            self._timer.stop()
            self._digesting.stop()
            dispose(worker)
            self.running_changed.emit()


def _digested(replies: list[Reply], digest: Digest) -> Iterator[list[Reply] | None]:
    for index, reply in enumerate(replies):
        if reply.kind == "progress":
            replies[index] = replace(reply, value=(yield from digest(reply.value)))
    yield replies
