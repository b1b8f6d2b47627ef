"""The large libraries of the `formats` extra, each loaded only for a file that needs it."""

import os
import subprocess
import sys
from importlib import import_module, invalidate_caches
from importlib.util import find_spec
from typing import Any

from taxigui.errors import InputError

# scripts/run.py sets it to its file of pinned versions, and so agrees to installs into its own environment.
_CONSTRAINTS = "TAXIGUI_INSTALL_WITH"


def library(module: str) -> Any:
    package = module.partition(".")[0]
    command = [sys.executable, "-m", "pip", "install", package]
    if (pins := os.environ.get(_CONSTRAINTS)) and not find_spec(package):
        print(f"Installing {package}, which this file needs.", file=sys.stderr)
        options = ["--quiet", "--disable-pip-version-check", "--constraint", pins]
        subprocess.run([*command, *options], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, check=False)
        invalidate_caches()
    try:
        return import_module(module)
    except ImportError as error:
        python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
        raise InputError(
            f"needs {package} ({error}); install it with: {python} {' '.join(command[1:])}"
        ) from None
