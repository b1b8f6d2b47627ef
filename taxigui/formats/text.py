"""Text in whatever encoding it was saved in, plain, gzipped or zipped."""

import codecs
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path, PurePosixPath
from typing import IO, cast

from taxigui.errors import InputError
from taxigui.files import PathLike

_HEAD_BYTES = 1 << 16
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_STRAY = re.compile("[\udc80-\udcff]")
_XLS_MARK = b"\xd0\xcf\x11\xe0"


def read_text(path: PathLike, encoding: str | None = None) -> str:
    """The file's text, with no byte-order mark and with `\\n` for every line end."""
    return read_decoded(path, encoding)[0]


def read_decoded(path: PathLike, encoding: str | None = None) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    with _open_bytes(path) as stream:
        content = stream.read()
    try:
        text, encoding = (content.decode(encoding), encoding) if encoding else _decode(content)
    except LookupError:
        raise InputError(f"{path}: there is no text encoding called {encoding!r}") from None
    except UnicodeError as error:
        raise InputError(f"{path}: is damaged, or is not {encoding or 'Unicode'} text: {error}") from None
    if "\0" in text:
        raise InputError(f"{path}: is not a text file: it holds zero bytes")
    text = text.replace("\ufeff", "").rstrip("\x1a")
    return re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text, encoding


@contextmanager
def stream_text(path: PathLike) -> Iterator[IO[str]]:
    """For files too large to hold. The encoding is judged from the start; stray bytes become U+FFFD."""
    with _open_bytes(path) as stream:
        head = stream.read(_HEAD_BYTES)
        stream.seek(0)
        yield io.TextIOWrapper(stream, _wide_encoding(head) or "utf-8-sig", errors="replace")


def is_workbook(path: PathLike) -> bool:
    with _reading(path), Path(path).open("rb") as stream:
        mark = stream.read(4)
        if mark == b"PK\x03\x04":
            with zipfile.ZipFile(stream) as archive:
                return not _WORKBOOK_PARTS.isdisjoint(archive.namelist())
        return mark == _XLS_MARK


@contextmanager
def _reading(path: PathLike) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file") from None
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError) as error:
        raise InputError(f"{path}: is damaged or cut short: {error}") from error
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}") from error


@contextmanager
def _open_bytes(path: PathLike) -> Iterator[IO[bytes]]:
    with _reading(path), ExitStack() as stack:
        file = stack.enter_context(Path(path).open("rb"))
        mark = file.peek(4)[:4]
        if mark == b"PK\x03\x04":
            archive = stack.enter_context(zipfile.ZipFile(file))
            try:
                member = archive.open(_data_member(path, archive))
            except RuntimeError as error:  # a password, or a compression method that Python lacks
                raise InputError(f"{path}: cannot be unpacked, so unzip it first: {error}") from None
            yield stack.enter_context(member)
        elif mark.startswith(b"\x1f\x8b"):
            yield cast(IO[bytes], stack.enter_context(gzip.open(file)))
        else:
            yield file


def _data_member(path: PathLike, archive: zipfile.ZipFile) -> str:
    """The one file of data, among the notes that downloads come with."""
    if not _WORKBOOK_PARTS.isdisjoint(archive.namelist()):
        raise InputError(f"{path}: is a spreadsheet, not a text file")
    names = [
        name
        for name in archive.namelist()
        if not name.endswith("/")
        and not PurePosixPath(name).name.lower().startswith((".", "readme", "documentation", "term."))
    ]
    if len(names) != 1:
        listed = f" ({', '.join(names[:5])}); unzip it and name one" if names else ""
        raise InputError(f"{path}: the zip file holds {len(names)} data files{listed}")
    return names[0]


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return None if encoding == "utf-8" else encoding
    # With no mark, UTF-16 shows in the zero byte beside each ASCII character.
    head = content[:400]
    for encoding, zeros in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if zeros.count(0) > len(zeros) * 0.7:
            return encoding
    return None


def _decode(content: bytes) -> tuple[str, str]:
    """No mark tells a code page, and detectors go astray on short names, so the Western one is assumed."""
    if wide := _wide_encoding(content):
        return content.decode(wide), wide
    try:
        return content.decode(), "utf-8"
    except UnicodeError:
        text = content.decode(errors="surrogateescape")
    if len(_STRAY.findall(text)) * 2 < len(
        re.findall(r"[^\0-\x7f]", text)
    ):  # UTF-8 with a few bytes pasted in
        return _STRAY.sub(lambda stray: _western(bytes([ord(stray[0]) & 0xFF])), text), "UTF-8 and cp1252"
    return _western(content), "cp1252"


def _western(content: bytes) -> str:
    try:
        return content.decode("cp1252")
    except UnicodeError:
        return content.decode("latin-1")
