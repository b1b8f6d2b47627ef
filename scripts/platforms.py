"""Which systems the dependencies are built for. The table in docs/installing.md says the same."""

from __future__ import annotations  # so that an old Python gets as far as the message

import platform
import re
import sys
import sysconfig
from typing import NamedTuple

_OLDEST_PYTHON, _NEWEST_PYTHON = (3, 11), (3, 15)
_OLDEST_MACOS = (15,)
_PINNED_QT_GLIBC = {"x86_64": (2, 34), "aarch64": (2, 39)}
# The last Qt that was built for older Linux on ARM, and what it runs on.
_OLDER_QT, _OLDER_QT_PYTHON = "6.8.0.2", (3, 13)
_OLDEST_GLIBC = {"x86_64": (2, 28), "aarch64": (2, 31)}


class System(NamedTuple):
    """`release` is that of macOS, or of glibc on Linux. `machine` is what Python was built for."""

    name: str
    machine: str
    release: tuple[int, ...]
    python: tuple[int, ...]


def this_system() -> System:
    library, libc_release = platform.libc_ver()
    release = platform.mac_ver()[0] or (libc_release if library == "glibc" else "")
    # Windows on ARM runs an x64 Python too, for which platform.machine() still says ARM64.
    machine = sysconfig.get_platform().removeprefix("win-") if sys.platform == "win32" else platform.machine()
    numbers = tuple(int(part) for part in release.split(".") if part.isdigit())
    return System(sys.platform, machine if sys.maxsize > 2**32 else "32-bit", numbers, sys.version_info[:2])


def obstacle(system: System) -> str | None:
    """Why the dependencies cannot be installed there, if they cannot."""
    if not _OLDEST_PYTHON <= system.python <= _NEWEST_PYTHON:
        span = f"{_dotted(_OLDEST_PYTHON)} to {_dotted(_NEWEST_PYTHON)}"
        return f"taxigui needs Python {span}; this is {_dotted(system.python)}."
    if system.name == "win32" and system.machine != "amd64":
        return "The CBC solver is built only for x64 Windows. Use an x64 Python, which runs on ARM too."
    # A Python built on an old macOS sees every later one as 10.16, so that is left for pip to judge.
    if system.name == "darwin" and system.release < _OLDEST_MACOS and system.release[:2] != (10, 16):
        oldest, has = _dotted(_OLDEST_MACOS), _dotted(system.release)
        return f"The CBC solver needs macOS {oldest} or newer; this is {has}."
    if system.name in ("win32", "darwin"):
        return None
    if system.name != "linux" or system.machine not in _OLDEST_GLIBC:
        return f"Qt and the CBC solver are not built for {system.name} on {system.machine}."
    if system.release < (glibc := _OLDEST_GLIBC[system.machine]):
        has = f"glibc {_dotted(system.release)}" if system.release else "another C library"
        return f"On {system.machine} Linux, Qt needs glibc {_dotted(glibc)} or newer; this has {has}."
    if _needs_older_qt(system) and system.python > _OLDER_QT_PYTHON:
        return f"With glibc {_dotted(system.release)}, Qt needs Python {_dotted(_OLDER_QT_PYTHON)} or older."
    return None


def pins_for(system: System, constraints: str) -> str:
    if not _needs_older_qt(system):
        return constraints
    return re.sub(r"(?m)^(PySide6_Essentials|shiboken6)==.*", rf"\1=={_OLDER_QT}", constraints)


def _needs_older_qt(system: System) -> bool:
    return system.name == "linux" and system.release < _PINNED_QT_GLIBC.get(system.machine, ())


def _dotted(numbers: tuple[int, ...]) -> str:
    return ".".join(map(str, numbers))
