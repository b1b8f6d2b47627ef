"""Deals with outputs that cannot be written, if possible before a long search and not after it."""

import argparse
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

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


class StandardOutput:
    """Wraps standard output, so that a failure to write, such as a full disk, is an `InputError`."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with self._naming_failure():
            return self._stream.write(text)

    def flush(self) -> None:
        with self._naming_failure():
            self._stream.flush()

    @contextmanager
    def _naming_failure(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            with open(os.devnull, "wb") as nowhere:  # or Python would fail again as it flushes at exit
                os.dup2(nowhere.fileno(), self._stream.fileno())
            if isinstance(error, BrokenPipeError):
                raise
            raise InputError(f"standard output: cannot be written: {error.strerror}") from error
