"""Set up whatever is missing, and start taxigui with these arguments."""

import os
import signal
import subprocess
import sys
from pathlib import Path

from environment import PINS, PYTHON, install, require_qt_libraries


def main(arguments: list[str]) -> int:
    install()
    if not arguments or Path(arguments[0]).is_file():
        require_qt_libraries(window=True)
    os.environ["TAXIGUI_INSTALL_WITH"] = str(PINS)  # a library that only some files need comes when one does
    command = [str(PYTHON), "-m", "taxigui", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is taxigui's to handle
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
