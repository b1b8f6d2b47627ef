"""What happens when taxigui itself goes wrong: a dialog, and a log."""

import contextlib
import faulthandler
import sys
import threading
import traceback
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from taxigui.gui.dialogs.messages import report
from taxigui.gui.log import log, open_log
from taxigui.gui.state.workspace import Workspace

_HEADLINE = "Something went wrong in taxigui. Your edits can still be saved."


class Faults(QObject):
    """A fault that comes again, as one in painting would with every frame, gets only one dialog."""

    _raised = Signal(str, str)

    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._window = workspace, window
        self._places: set[str] = set()
        self._is_telling = False
        # Queued, since a dialog cannot open in another thread or in the middle of painting.
        self._raised.connect(self._tell, Qt.ConnectionType.QueuedConnection)

    def watch(self) -> None:
        sys.excepthook = self._note
        threading.excepthook = lambda fault: self._note(fault.exc_type, fault.exc_value, fault.exc_traceback)

    def _note(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        self._raised.emit("".join(traceback.format_tb(trace)), details)

    def _tell(self, place: str, details: str) -> None:
        if place in self._places:
            self._workspace.announced.emit(f"The same fault came again: {details.strip().splitlines()[-1]}")
            return
        self._places.add(place)
        print(details, file=sys.stderr)
        if self._is_telling:
            log(_HEADLINE, details)
            return
        self._is_telling = True
        try:
            self._workspace.clock.pause()
            report(self._window, _HEADLINE, RuntimeError(details))
        finally:
            self._is_telling = False


def log_crashes() -> None:
    """Have a crash inside Qt leave its traceback in the log, since it allows no dialog."""
    with contextlib.suppress(OSError):
        faulthandler.enable(open_log())
