"""Deals with outputs that cannot be written, if possible before a long search and not after it."""

import argparse
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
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


def write_or_keep_beside(args: argparse.Namespace, path: Path, write: Callable[[Path], object]) -> None:
    """Write a result, under a free name beside `path` if that file cannot be replaced.

    Windows cannot replace a file that is open in Excel. The command then goes on, and `args.is_misplaced`
    makes it end with an error code.
    """
    try:
        write(path)
    except InputError as error:
        if not (isinstance(error.__cause__, PermissionError) and (path.is_file() or path.is_dir())):
            raise
        whole = path.absolute()
        names = (whole.with_stem(f"{whole.stem}-{number}") for number in count(2))
        spare = next(name for name in names if not os.path.lexists(name))
        try:
            write(spare)
        except InputError:
            raise error from None
        print(f"taxigui: error: {error}; is it open in another program?", file=sys.stderr)
        print(f"The result is kept as {spare} instead.", file=sys.stderr)
        args.is_misplaced = True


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
            with Path(os.devnull).open("wb") as nowhere:  # or Python would fail again on flushing at exit
                os.dup2(nowhere.fileno(), self._stream.fileno())
            if isinstance(error, BrokenPipeError):
                raise
            raise InputError(f"standard output: cannot be written: {error.strerror}") from error
