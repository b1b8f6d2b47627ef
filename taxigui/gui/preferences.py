"""What the window remembers between launches."""

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from platformdirs import user_state_path
from PySide6.QtCore import QSettings

_VERSION = 1
_MOST_RECENT = 8
_MOST_TABLES = 200
_RECENT, _COLUMNS = "recent", "columns"


def preferences() -> QSettings:
    """Open the preferences, in the file that TAXIGUI_SETTINGS names or the user's configuration folder."""
    if path := os.environ.get("TAXIGUI_SETTINGS"):
        settings = QSettings(path, QSettings.Format.IniFormat)
    else:
        settings = QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "taxigui", "taxigui")
    if not settings.contains("version"):
        settings.setValue("version", _VERSION)
    return settings


def state_folder() -> Path:
    """Holds the log and the recovery copies."""
    path = os.environ.get("TAXIGUI_SETTINGS")
    return Path(path).absolute().parent if path else user_state_path("taxigui", appauthor=False)


def recent_files() -> list[tuple[Path, ...]]:
    """Return the recent files, newest first. Each entry holds the files that were open together."""
    entries = str(preferences().value(_RECENT, "")).split("\n")
    return [tuple(map(Path, entry.split("\t"))) for entry in entries if entry]


def remember_files(files: tuple[Path, ...]) -> None:
    files = tuple(file.absolute() for file in files)
    older = [entry for entry in recent_files() if not set(entry) <= set(files)]
    entries = ("\t".join(map(str, entry)) for entry in [files, *older][:_MOST_RECENT])
    preferences().setValue(_RECENT, "\n".join(entries))


def forget_files() -> None:
    preferences().remove(_RECENT)


def remembered_columns() -> dict[str, dict[str, str]]:
    """Return, for each set of headings, the heading that the user chose for each field."""
    with suppress(ValueError, AttributeError):  # the file may have been edited
        stored = json.loads(str(preferences().value(_COLUMNS, "{}")))
        return {key: {field: str(to) for field, to in chosen.items()} for key, chosen in stored.items()}
    return {}


def remember_columns(chosen: Mapping[str, Mapping[str, str]]) -> None:
    """Keep the user's choice of columns.

    Call it once the files are read, so that a choice that does not work is not kept.
    """
    if chosen:
        newest = [*(remembered_columns() | dict(chosen)).items()][-_MOST_TABLES:]
        preferences().setValue(_COLUMNS, json.dumps(dict(newest)))


def forget_columns() -> None:
    preferences().remove(_COLUMNS)
