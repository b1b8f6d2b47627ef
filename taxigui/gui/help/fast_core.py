"""Telling the user, once, that the planner's core is not compiled, and how to get the fast one."""

import sys
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

import taxigui
from taxigui.gui.preferences import preferences

_TOLD = "told_of_fast_core"
_COMPILERS = {
    "win32": "Microsoft C++ Build Tools, with “Desktop development with C++”",
    "darwin": "Apple's command line tools, with “xcode-select --install”",
}
_LINUX_COMPILER = "gcc and Python's headers (on Debian or Ubuntu, build-essential and python3-dev)"


def is_core_compiled() -> bool:
    return any(Path(taxigui.__file__).parent.glob("planning/core/*mypyc*"))


def tell_of_fast_core(window: QWidget) -> None:
    """Say once, without blocking the window, that the core is not compiled."""
    if is_core_compiled() or preferences().contains(_TOLD):
        return
    preferences().setValue(_TOLD, True)
    box = QMessageBox(window, icon=QMessageBox.Icon.Information, textFormat=Qt.TextFormat.PlainText)
    box.setWindowTitle("taxigui can be faster")
    box.setText("This copy of taxigui was installed without its compiled core.")
    box.setInformativeText(
        "It gives the same results, but plans and simulates several times more slowly.\n\n"
        f"To get the fast core, install {_COMPILERS.get(sys.platform, _LINUX_COMPILER)}. Then install "
        "taxigui again. If you start it with scripts/run.py, delete the folder .venv and run that again.\n\n"
        "This message is shown only once."
    )
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setWindowModality(Qt.WindowModality.NonModal)
    box.show()
