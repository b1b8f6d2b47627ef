"""Makes .venv with the pinned dependencies, and sees to the system libraries that Qt needs.

Only the standard library is used, since this runs before anything is installed.
"""

import ctypes
import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

from platforms import obstacle, pins_for, this_system

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CONSTRAINTS = ROOT / "scripts" / "constraints.txt"
PINS = VENV / "constraints.txt"  # as they apply to this system

# Each library with its Debian or Ubuntu package. Qt needs the first group even with no screen.
_QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
_WINDOW_LIBRARIES = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def install(*extras: str) -> None:
    """Does nothing if these extras are installed and nothing that the install was made from has changed."""
    # The compiled modules hide their sources, so an edit to one of those needs a new build.
    compiled = [*sorted(ROOT.glob("taxigui/*/core/*.py")), *ROOT.glob("taxigui/routes/shortest.py")]
    sources = [ROOT / "pyproject.toml", CONSTRAINTS, *compiled]
    state = hashlib.sha256(bytes(ROOT) + b"".join(path.read_bytes() for path in sources)).hexdigest()
    stamp = VENV / "taxigui-installed.txt"
    was, *had = stamp.read_text().split() if stamp.is_file() and PYTHON.exists() else [""]
    if was == state and set(had) >= set(extras):
        return
    if (cause := obstacle(this_system())) and not os.environ.get("TAXIGUI_TRY_INSTALL"):
        sys.exit(f"{cause}\nNothing was downloaded. To try all the same, set TAXIGUI_TRY_INSTALL=1.")
    print(
        f"Installing into {VENV}. The first time, this takes about 1 GB and a few minutes.", file=sys.stderr
    )
    if not stamp.is_file() or not PYTHON.exists():
        _run(
            [sys.executable, "-m", "venv", str(VENV)],
            "On Debian or Ubuntu: sudo apt-get install python3-venv",
        )
    wanted = sorted({*had, *extras})
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    project = f".[{','.join(wanted)}]" if wanted else "."
    PINS.write_text(pins_for(this_system(), CONSTRAINTS.read_text()))
    _run(
        [*pip, "--constraint", str(PINS.relative_to(ROOT)), "--editable", project], "See pip's message above."
    )
    # pip writes no bytecode for an editable install. Where Python may not either (PYTHONDONTWRITEBYTECODE),
    # every worker process would compile the sources again, and take twice as long to start.
    subprocess.run([str(PYTHON), "-m", "compileall", "-q", "taxigui"], cwd=ROOT, check=False)
    stamp.write_text(" ".join([state, *wanted]))


def require_qt_libraries(*, window: bool) -> None:
    """Install what is missing if we may; otherwise stop with the command that does."""
    if sys.platform != "linux":
        return
    on_x11 = window and bool(os.environ.get("DISPLAY"))
    needed = {**_QT_LIBRARIES, **(_WINDOW_LIBRARIES if on_x11 else {})}
    missing = {library: package for library, package in needed.items() if not _loads(library)}
    if not missing:
        return
    if not shutil.which("apt-get"):
        sys.exit(f"Qt needs these system libraries; install them and try again: {' '.join(missing)}")
    command = ["apt-get", "install", "-y", *missing.values()]
    as_root = f"sudo apt-get update && sudo {' '.join(command)}"
    advice = f"Qt needs some system libraries. Run this, and try again:\n  {as_root}"
    if os.geteuid() != 0:
        sys.exit(advice)
    _run(["apt-get", "update"], advice)
    _run(command, advice)


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _run(command: list[str], advice: str) -> None:
    environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    if subprocess.call(command, cwd=ROOT, stdout=sys.stderr, env=environment):
        sys.exit(f"Set-up failed. {advice}")
