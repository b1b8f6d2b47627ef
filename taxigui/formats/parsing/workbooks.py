"""The cells of a spreadsheet file, as text."""

import datetime
import re
import zipfile
from pathlib import Path
from typing import Any

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.parsing.unpacking import check_unpacked, open_member, open_zip, reading
from taxigui.messages import naming
from taxigui.model import limits

# A cell that closes at once holds only a style, and takes no room.
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]{1,7})(\d{1,12})["'][^<>]*(?<!/)>""")


def read_sheets(path: PathLike) -> list[tuple[str, list[list[str]]]]:
    """Return each sheet's name and its rows, from A1."""
    from python_calamine import CalamineWorkbook

    with reading(path), Path(path).open("rb") as stream:
        size = Path(path).stat().st_size
        limits.FILE_MB.check(size / limits.MB)
        if stream.peek(2).startswith(b"PK"):
            with open_zip(stream) as archive:
                _check_parts(archive, size)
        stream.seek(0)
        try:
            book = CalamineWorkbook.from_filelike(stream)
            grids = [(name, _grid(book.get_sheet_by_name(name))) for name in book.sheet_names]
        except (KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # the library's panic on a damaged file is no Exception
            raise InputError(f"cannot be read as a spreadsheet: {error}") from error
    return [(name, [list(map(_shown, cells)) for cells in grid]) for name, grid in grids]


def _grid(sheet: Any) -> Any:
    last_row, last_column = sheet.end or (0, 0)
    limits.SHEET_CELLS.check((last_row + 1) * (last_column + 1))
    return sheet.to_python(skip_empty_area=False)


def _check_parts(archive: zipfile.ZipFile, size: int) -> None:
    """Refuse a workbook that would be too large to hold.

    The library fills a sheet's whole rectangle, so one stray cell far away can take gigabytes.
    """
    check_unpacked(sum(part.file_size for part in archive.infolist()), size, limits.FILE_MB)
    for part in archive.infolist():
        with open_member(archive, part) as stream:
            content = stream.read(part.file_size)
        with naming(part.filename):
            if b"<!ENTITY" in content:
                raise InputError("XML entities (<!ENTITY) are not read")
            columns, rows = _extent(content)
            limits.SHEET_CELLS.check(columns * rows)


def _extent(sheet: bytes) -> tuple[int, int]:
    letters, rows = set(), 0
    for cell in _FILLED_CELL.finditer(sheet):
        letters.add(cell[1].upper())
        rows = max(rows, int(cell[2]))
    numbers = (sum((code - 64) * 26**place for place, code in enumerate(name[::-1])) for name in letters)
    return max(numbers, default=0), rows


def _shown(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    return str(value)
