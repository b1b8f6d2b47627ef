"""Writing files whole or not at all, and finding the files that ship with taxigui."""

import csv
import io
import os
import uuid
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path

from taxigui.errors import InputError

PathLike = str | os.PathLike[str]
_ROWS_AT_ONCE = 1000


def write_bytes(path: PathLike, content: bytes) -> None:
    """Replace the file in one step, so that a full disk or a kill leaves the earlier one whole."""
    _write_pieces(path, [content])


def _write_pieces(path: PathLike, pieces: Iterable[bytes]) -> None:
    target = Path(path)
    try:
        if target.exists() and not target.is_file():  # a pipe or device must not be replaced
            with target.open("wb") as stream:
                stream.writelines(pieces)
            return
        target = target.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{uuid.uuid4().hex}.part")
        try:
            with draft.open("xb") as stream:
                stream.writelines(pieces)
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error


def write_text(path: PathLike, text: str) -> None:
    write_bytes(path, text.encode())


def write_csv(
    path: PathLike, header: Sequence[str], rows: Iterable[Sequence[object]], *, for_excel: bool = False
) -> None:
    """Write UTF-8. Excel reads that only after a byte order mark, which would trip up many programs."""
    pieces = chain(["\ufeff"] * for_excel, _csv_pieces(header, rows))
    _write_pieces(path, (piece.encode() for piece in pieces))


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "".join(_csv_pieces(header, rows))


def _csv_pieces(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    lines = chain([header], rows)
    while some := list(islice(lines, _ROWS_AT_ONCE)):
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(some)
        yield text.getvalue()


def bundled(relative: str) -> Path:
    """A path of the resources, the samples or the manual, in a checkout or in an installed wheel."""
    package = Path(__file__).parent
    installed = package / "bundled"
    return (installed if installed.is_dir() else package.parent) / relative
