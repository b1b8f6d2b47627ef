"""A file's bytes, plain, gzipped or zipped, and never more of them than the limits allow."""

import gzip
import io
import lzma
import os
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path, PurePosixPath
from typing import IO, Any

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.messages import naming
from taxigui.model import limits
from taxigui.model.limits import MB, Limit

_ZIP_MARK, _GZIP_MARK, _XLS_MARK = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}


@contextmanager
def open_bytes(path: PathLike, most_mb: Limit, *, by_line: bool = False) -> Iterator[IO[bytes]]:
    with reading(path), ExitStack() as stack:
        file = stack.enter_context(Path(path).open("rb"))
        mark, size = file.peek(4)[:4], os.fstat(file.fileno()).st_size
        most_mb.check(size / MB)
        source: Any = file
        if mark == _ZIP_MARK:
            archive = stack.enter_context(open_zip(file))
            member = archive.getinfo(_data_member(archive))
            check_unpacked(member.file_size, size, most_mb)
            source = stack.enter_context(open_member(archive, member))
        elif mark.startswith(_GZIP_MARK):
            source = stack.enter_context(gzip.open(file))
        yield io.BufferedReader(_Metered(source, 0 if source is file else size, most_mb, by_line=by_line))


def is_workbook(path: PathLike) -> bool:
    with reading(path), Path(path).open("rb") as stream:
        mark = stream.read(4)
        if mark == _ZIP_MARK:
            with open_zip(stream) as archive:
                return not _WORKBOOK_PARTS.isdisjoint(archive.namelist())
        return mark == _XLS_MARK


@contextmanager
def reading(path: PathLike) -> Iterator[None]:
    """Whatever goes wrong with the file inside the block is an `InputError` that names it."""
    with naming(path):
        try:
            yield
        except FileNotFoundError:
            raise InputError("there is no such file") from None
        except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, lzma.LZMAError, EOFError) as error:
            raise InputError(f"is damaged or cut short: {error}") from error
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror or error}") from error


def open_zip(file: IO[bytes]) -> zipfile.ZipFile:
    with _unzipping():
        return zipfile.ZipFile(file)


def open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    with _unzipping():
        return archive.open(member)


def check_unpacked(size: int, packed_size: int, most_mb: Limit) -> None:
    """Refuse a file that unpacks to too much.

    `packed_size` is 0 for a file that is not compressed.
    """
    try:
        most_mb.check(size / MB)
        if packed_size and size > limits.ANY_EXPANSION_MB * MB:
            limits.EXPANSION.check(size / packed_size)
    except InputError as error:
        raise (error.within("when unpacked") if packed_size else error) from None


class _Metered(io.RawIOBase):
    """Counts what is really read, since a pipe or a gzip file does not tell its size."""

    def __init__(self, source: IO[bytes], packed_size: int, most_mb: Limit, *, by_line: bool) -> None:
        self._source, self._packed_size, self._most_mb, self._by_line = source, packed_size, most_mb, by_line
        self._position = self._line_start = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._position

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self._position = self._line_start = self._source.seek(offset, whence)
        return self._position

    def readinto(self, buffer: Any) -> int:
        chunk = self._source.read(len(buffer))
        buffer[: len(chunk)] = chunk
        self._position += len(chunk)
        check_unpacked(self._position, self._packed_size, self._most_mb)
        if not self._by_line or b"\n" in chunk or b"\r" in chunk:
            self._line_start = self._position
        limits.STREAMED_LINE_MB.check((self._position - self._line_start) / MB)
        return len(chunk)


@contextmanager
def _unzipping() -> Iterator[None]:
    try:
        yield
    except (RuntimeError, ValueError) as error:  # a password, a method that Python lacks, a broken name
        raise InputError(f"cannot be unpacked, so unzip it first: {error}") from None


def _data_member(archive: zipfile.ZipFile) -> str:
    """The one file of data, among the notes that downloads come with."""
    if not _WORKBOOK_PARTS.isdisjoint(archive.namelist()):
        raise InputError("is a spreadsheet, not a text file")
    names = [
        name
        for name in archive.namelist()
        if not name.endswith("/")
        and not PurePosixPath(name).name.lower().startswith((".", "readme", "documentation", "term."))
    ]
    if len(names) != 1:
        listed = f" ({', '.join(names[:5])}); unzip it and name one" if names else ""
        raise InputError(f"the zip file holds {len(names)} data files{listed}")
    return names[0]
