"""Finding out before a long search, not after it, that its result cannot be written."""

import argparse
import os
from pathlib import Path

from taxigui.errors import InputError


def require_writable(args: argparse.Namespace, *outputs: Path | None) -> None:
    names = (args.network, *args.flights, args.rules, getattr(args, "events", None))
    inputs = [Path(name).resolve() for name in names if name]
    for output in filter(None, outputs):
        if output.resolve() in inputs:
            raise InputError(f"{output}: is one of the input files, and would be overwritten")
        if output.is_dir():
            raise InputError(f"{output}: cannot be written: it is a folder")
        folder = next(parent for parent in output.absolute().parents if parent.exists())
        if not folder.is_dir() or not os.access(output if output.exists() else folder, os.W_OK):
            raise InputError(f"{output}: cannot be written: {folder} is not a folder that may be written to")
