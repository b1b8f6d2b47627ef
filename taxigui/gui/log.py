"""The log of faults."""

from datetime import datetime
from pathlib import Path
from typing import TextIO

from taxigui.gui.preferences import state_folder

_MOST_BYTES = 1_000_000


def open_log() -> TextIO:
    path = state_folder() / "taxigui.log"
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.exists() and path.stat().st_size > _MOST_BYTES:
        path.replace(path.with_suffix(".old.log"))
    return path.open("a", encoding="utf-8", errors="backslashreplace")


def log(headline: str, details: str) -> Path | None:
    """Returns the log's path, or None if it cannot be written."""
    try:
        with open_log() as stream:
            stream.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} {headline}\n{details.rstrip()}\n\n")
    except OSError:
        return None
    return Path(stream.name)
