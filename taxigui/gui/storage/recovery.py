"""A spare copy of unsaved work, which only a crash leaves behind."""

import contextlib
import uuid
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from taxigui.errors import InputError
from taxigui.formats.scenario_file import SUFFIX, ScenarioFile, write_scenario_file
from taxigui.gui.dialogs.messages import Choice, ask_to_recover
from taxigui.gui.preferences import state_folder
from taxigui.gui.state.workspace import Workspace

_AFTER_EDIT_MS = 2000
_AFTER_PLAN_MS = 30_000  # a solve finds many


class Recovery(QObject):
    """Each window holds a lock on its own copy, so a copy whose lock can be taken has lost its window."""

    _failed = Signal(str)

    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = workspace.document, window
        self.path = state_folder() / "recovery" / f"{uuid.uuid4().hex}{SUFFIX}"
        self._lock = _lock_of(self.path)
        self._writer = ThreadPoolExecutor(1)
        self._is_closed = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.keep)
        self._failed.connect(workspace.announced)
        self._document.inputs_changed.connect(lambda: self._keep_within(_AFTER_EDIT_MS))
        self._document.plan_changed.connect(lambda: self._keep_within(_AFTER_PLAN_MS))
        self._document.saved.connect(self.keep)

    def offer(self) -> Path | None:
        """Ask about each copy that a crash has left, newest first. Returns the one to open."""
        for saved_at, path in self._left_copies():
            if (lock := _lock_of(path)).tryLock(0):
                choice = ask_to_recover(self._window, saved_at)
                if choice == Choice.Discard:
                    path.unlink(missing_ok=True)
                lock.unlock()
                if choice == Choice.Open:
                    return path
        return None

    def take_over(self, left: Path) -> None:
        """Make a recovery copy that was left behind this window's own."""
        self._writer.submit(self._move_here, left)

    def keep(self) -> None:
        self._timer.stop()
        if not self._is_closed:
            self._writer.submit(self._write, self._document.content() if self._has_work else None)

    def close(self, *, keeping: bool = False) -> None:
        if not self._is_closed:
            if keeping:
                self.keep()
            else:
                self._writer.submit(self._write, None)
            self._is_closed = True
            self._timer.stop()
            self._writer.shutdown()
            self._lock.unlock()

    @property
    def _has_work(self) -> bool:
        document = self._document
        has_own_plan = document.has_unsaved_plan and not document.sources.has_sample_flights
        return document.inputs.network is not None and (bool(document.unsaved_parts) or has_own_plan)

    def _keep_within(self, wait_ms: int) -> None:
        if not self._timer.isActive() or self._timer.remainingTime() > wait_ms:
            self._timer.start(wait_ms)

    def _left_copies(self) -> list[tuple[float, Path]]:
        copies = []
        for path in self.path.parent.glob(f"*{SUFFIX}"):
            with contextlib.suppress(OSError):  # its window may be closing
                copies.append((path.stat().st_mtime, path))
        return sorted(copies, reverse=True)

    def _hold_lock(self) -> None:
        if not self._lock.isLocked():
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self._lock.tryLock(0)

    def _move_here(self, left: Path) -> None:
        with contextlib.suppress(OSError):  # then it is offered once more
            self._hold_lock()
            left.replace(self.path)

    def _write(self, content: ScenarioFile | None) -> None:
        try:
            if content is None:
                self.path.unlink(missing_ok=True)
            else:
                self._hold_lock()
                write_scenario_file(content, self.path)
        except (InputError, OSError) as error:
            if content is not None:
                self._failed.emit(f"Your work could not be copied for recovery, so save it soon. {error}")


def _lock_of(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only when its process is gone, however old it is
    return lock
