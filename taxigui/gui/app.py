"""Starting the window."""

import gc
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import closing

from taxigui.files import bundled
from taxigui.gui.tasks.standby import Standby

_COLLECTION_THRESHOLDS = (10_000, 5, 100)  # young collections that fit in a frame, and full ones seldom
_PULSE_MS = 100
_ALTERNATIVE = "To plan without the window, see `taxigui solve --help`."


def run(files: Sequence[str]) -> int:
    """Open these files, or else a sample. Returns the exit code."""
    if not _has_display():
        return _refuse("there is no display to open the window on")
    gc.disable()  # starting makes many objects and little garbage
    with closing(Standby()) as standby:
        standby.prepare()  # it loads the solver while this process loads Qt
        return _run_window(files, standby)


def _run_window(files: Sequence[str], standby: Standby) -> int:
    try:
        from PySide6.QtCore import QTimer, QtMsgType, qInstallMessageHandler
        from PySide6.QtGui import QIcon
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        return _refuse(f"Qt cannot be loaded: {error}")

    def explain_start(kind: QtMsgType, _context: object, message: str) -> None:
        if kind == QtMsgType.QtFatalMsg:  # Qt would abort next
            os._exit(_refuse("the window cannot be opened on this display"))
        print(message, file=sys.stderr)

    earlier_handler = qInstallMessageHandler(explain_start)
    app = QApplication(["taxigui"])
    qInstallMessageHandler(earlier_handler)

    from taxigui.gui.faults import Faults, log_crashes
    from taxigui.gui.help.fast_core import tell_of_fast_core
    from taxigui.gui.layout import show_as_remembered
    from taxigui.gui.preferences import preferences
    from taxigui.gui.storage.samples import sample_request
    from taxigui.gui.tasks.reading import OpenRequest
    from taxigui.gui.widgets.theme import Theme
    from taxigui.gui.window import MainWindow

    theme = Theme(str(preferences().value("theme", "system")))
    theme.apply(app)
    app.setWindowIcon(QIcon(str(bundled("resources/icon.svg"))))
    window = MainWindow(theme, standby)
    Faults(window.workspace, window).watch()
    log_crashes()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # until there is work to keep
    if left := window.recovery.offer():
        window.opener.open(OpenRequest(recovered=left))
    elif files:
        window.opener.open_files(files)
    else:
        window.opener.open(sample_request())
    show_as_remembered(window)
    tell_of_fast_core(window)

    def interrupt(number: int, _frame: object) -> None:
        signal.signal(number, signal.SIG_DFL)
        try:
            window.workspace.planner.close()  # or the solver would slow the writing
            window.recovery.close(keeping=True)
        finally:
            signal.raise_signal(number)

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, interrupt)
    pulse = QTimer(window, interval=_PULSE_MS)  # Python sees a signal only when Qt's loop calls it
    pulse.timeout.connect(lambda: None)
    pulse.start()
    gc.freeze()  # or each full collection would walk all the libraries, and drop frames
    gc.set_threshold(*_COLLECTION_THRESHOLDS)
    gc.enable()
    return app.exec()


def _has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(os.environ.get(name) for name in names)


def _refuse(cause: str) -> int:
    print(f"taxigui: {cause}. {_ALTERNATIVE}", file=sys.stderr, flush=True)
    return 2
