"""Rows of text from CSV, TSV, spreadsheet, JSON, Parquet and SSIM files, however they were saved."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from pathlib import Path

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.parsing.json_rows import json_sheets
from taxigui.formats.parsing.parquet import parquet_rows
from taxigui.formats.parsing.signatures import JSON, PARQUET, SSIM, Format, format_of
from taxigui.formats.parsing.ssim import ssim_rows
from taxigui.formats.parsing.text import read_decoded, stream_text, tidy
from taxigui.formats.parsing.unpacking import is_workbook
from taxigui.formats.parsing.workbooks import read_sheets
from taxigui.messages import naming
from taxigui.model import limits
from taxigui.model.limits import Limit

_SEPARATORS = "\t;|,"
_SAMPLE_LINES = 60
_TOP_ROWS = 500
_MOST_LINES_IN_A_CELL = 50
_STREAMED = {PARQUET: parquet_rows, SSIM: ssim_rows}
_DECLARATION = re.compile(r'\s*"?sep=(.)', re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Row:
    """`number` is the line or sheet row, from 1."""

    number: int
    cells: tuple[str, ...]

    def cell(self, index: int | None) -> str:
        """Return a cell, or a blank if the table lacks that column or the row stops short of it."""
        return self.cells[index] if index is not None and index < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    """Empty rows are gone and cells are trimmed. A sheet has no `separator` or `encoding`.

    Where `rows` are only the top, `stream` gives all of them, or at least those that contain a text.
    """

    name: str
    rows: list[Row]
    separator: str = ""
    encoding: str = ""
    stream: Callable[[str], Iterator[Row]] | None = None


def read_tables(
    path: PathLike, encoding: str | None = None, *, most_rows: Limit = limits.LINES
) -> list[Table]:
    """One table for most files, and one for each filled sheet of a workbook or list in JSON."""
    with naming(path):
        if (known := _table_format(path)) in _STREAMED:
            rows = list(islice(_known_rows(path, known, ""), most_rows.most + 1))
            tables = [Table(Path(path).stem, rows, ",")]
        elif known == JSON:
            # A list with no key goes by the name of its file, as text does.
            sheets = json_sheets(path)
            tables = [
                replace(_sheet(key or Path(path).stem, grid), separator="," * (not key))
                for key, grid in sheets
            ]
        elif is_workbook(path):
            tables = [table for sheet in read_sheets(path) if (table := _sheet(*sheet)).rows]
        else:
            return [_text_table(path, encoding, most_rows)]
        most_rows.check(max((len(table.rows) for table in tables), default=0))
        return tables


def _table_format(path: PathLike) -> Format | None:
    if (known := format_of(path)) not in (None, JSON, *_STREAMED) and known:
        raise known.refusal("a table")
    return known


def _known_rows(path: PathLike, known: Format, containing: str) -> Iterator[Row]:
    with naming(path):
        for number, cells in _STREAMED[known](path, containing):
            yield from _row(number, cells)


def _text_table(path: PathLike, encoding: str | None, most_rows: Limit) -> Table:
    text, encoding = read_decoded(path, encoding)
    limits.LINES.check(text.count("\n"))
    lines = [line + "\n" for line in text.split("\n")]
    separator = _separator(lines[:_SAMPLE_LINES])
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    rows, number = [], 1
    try:
        for cells in reader:
            if cells and cells[-1].endswith("\n\n") and reader.line_num == len(lines):
                raise csv.Error("a quotation mark is opened and never closed")
            if not _DECLARATION.match(lines[number - 1]):
                rows += _row(number, cells)
                most_rows.check(len(rows))
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"row {number}: {error}") from None
    return Table(Path(path).stem, rows, separator, encoding)


def read_tops(path: PathLike, encoding: str | None = None) -> list[Table]:
    """Read a file's tables as `read_tables` does, but hold only the top of a long one."""
    with naming(path):
        known = _table_format(path)
    if known == JSON or is_workbook(path):
        return read_tables(path)
    if known:
        separator, stream = ",", partial(_known_rows, path, known)
    else:
        with stream_text(path, encoding) as text:
            separator = _separator(list(islice(text, _SAMPLE_LINES)))
        stream = partial(_stream_rows, path, encoding, separator)
    top = list(islice(stream(""), _TOP_ROWS))
    return [Table(Path(path).stem, top, separator, stream=stream if len(top) == _TOP_ROWS else None)]


def _stream_rows(path: PathLike, encoding: str | None, separator: str, containing: str) -> Iterator[Row]:
    containing = containing.upper()
    with stream_text(path, encoding) as stream:
        filler, blanks = f'{separator}" \t\n', 0
        opened = re.compile(rf'(^|{re.escape(separator)}) *"[^"]*$')
        lines = enumerate(stream, 1)
        for number, line in lines:
            if not containing and line.count('"') % 2 and opened.search(line):  # a cell of several lines
                for _, more in islice(lines, _MOST_LINES_IN_A_CELL):
                    if (line := line + more).count('"') % 2 == 0:
                        break
                else:
                    raise InputError(f"row {number}: a quotation mark is opened and never closed")
            if not line.strip(filler):
                limits.LINES.check(blanks := blanks + 1)
            elif containing in line.upper():
                try:
                    yield from _row(number, _split(line, separator))
                except csv.Error as error:
                    raise InputError(f"{path}: row {number}: {error}") from None


def plain(name: str) -> str:
    """A heading or keyword without its case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold()))


def _split(line: str, separator: str) -> list[str]:
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _separator(lines: Sequence[str]) -> str:
    """The mark that cuts the most lines into equally many cells."""
    lines = [line[:20_000] for line in lines if line.strip()]
    if lines and (declared := _DECLARATION.match(lines[0])) and declared[1] in _SEPARATORS + ":":
        return declared[1]

    def agreement(separator: str) -> tuple[int, int]:
        widths = Counter(len(_split(line, separator)) for line in lines)
        return max(((count, width) for width, count in widths.items() if width > 1), default=(0, 0))

    scores = {separator: agreement(separator) for separator in _SEPARATORS}
    # Decimal commas cut lines evenly too, so a comma must do clearly better than the other marks.
    count, width = scores[","]
    scores[","] = (count, width - 1)
    best = max(scores, key=scores.__getitem__)
    if scores[best][0]:
        return best
    return " " if agreement(" ")[0] > 1 else ","


def _row(number: int, cells: Iterable[str]) -> list[Row]:
    trimmed = tuple(map(tidy, cells))
    return [Row(number, trimmed)] if any(trimmed) else []


def _sheet(name: str, grid: Iterable[Iterable[str]]) -> Table:
    return Table(name, [row for number, cells in enumerate(grid, 1) for row in _row(number, cells)])
