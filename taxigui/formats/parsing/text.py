"""Text in whatever encoding it was saved in, plain, gzipped or zipped."""

import codecs
import io
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.parsing.unpacking import open_bytes
from taxigui.model import limits
from taxigui.model.limits import Limit

_HEAD_BYTES = 1 << 16
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))
_AS_WESTERN = "taxigui-western"
_STRAY = re.compile("[\udc80-\udcff]")


def read_text(path: PathLike, encoding: str | None = None, *, most_mb: Limit = limits.FILE_MB) -> str:
    """The file's text, with no byte-order mark and with `\\n` for every line end."""
    return read_decoded(path, encoding, most_mb=most_mb)[0]


def read_decoded(
    path: PathLike, encoding: str | None = None, *, most_mb: Limit = limits.FILE_MB
) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    with open_bytes(path, most_mb) as stream:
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
    return re.sub(r"(?<!\r)\r++\n|\r", "\n", text) if "\r" in text else text, encoding


@contextmanager
def stream_text(path: PathLike, encoding: str | None = None) -> Iterator[IO[str]]:
    """Open a text file that is too large to hold.

    The encoding is judged from the start, and stray bytes are read as Western.
    """
    with open_bytes(path, limits.STREAMED_FILE_MB, by_line=True) as stream:
        head = stream.read(_HEAD_BYTES)
        stream.seek(0)
        known = encoding or _wide_encoding(head)
        try:
            text = io.TextIOWrapper(stream, known or "utf-8-sig", errors="replace" if known else _AS_WESTERN)
        except LookupError:
            raise InputError(f"there is no text encoding called {encoding!r}") from None
        try:
            yield text
        except UnicodeError as error:
            raise InputError(f"is damaged, or is not {known} text: {error}") from None


def tidy(name: str) -> str:
    """Make names that look alike equal: compose their accents, and make odd spaces plain or drop them."""
    if not name.isascii():
        name = unicodedata.normalize("NFC", name).translate(_INVISIBLE).replace("\xa0", " ")
    return name.strip()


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
    """Return the text and its encoding.

    No mark tells a code page, and detectors go astray on short names, so the Western one is assumed.
    """
    if wide := _wide_encoding(content):
        return content.decode(wide), wide
    try:
        return content.decode(), "utf-8"
    except UnicodeError:
        text = content.decode(errors="surrogateescape")
    strays, non_ascii = len(_STRAY.findall(text)), len(re.findall(r"[^\0-\x7f]", text))
    if strays * 2 < non_ascii:  # UTF-8 with a few bytes pasted in
        return content.decode(errors=_AS_WESTERN), "UTF-8 and cp1252"
    return _western(content), "cp1252"


def _western(content: bytes) -> str:
    try:
        return content.decode("cp1252")
    except UnicodeError:
        return content.decode("latin-1")


def _strays_as_western(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return _western(error.object[error.start : error.end]), error.end


codecs.register_error(_AS_WESTERN, _strays_as_western)
