"""Cells as spreadsheets copy and paste them."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from taxigui.errors import InputError
from taxigui.formats.parsing.tables import plain
from taxigui.gui.flights.columns import COLUMNS

_FORMULA_START = "[=+@-]"
_KEY_NAMED = {
    **{plain(name): key for key, (heading, _) in COLUMNS.items() for name in (key, heading)},
    **{"callsign": "id", "gate": "stand", "aircraft": "type"},
}


def copied_text(rows: Iterable[Sequence[str]]) -> str:
    """Write rows as text for the clipboard.

    An apostrophe keeps a spreadsheet from running a name as a formula.
    """
    text = io.StringIO()
    cells = ([re.sub(f"^(?={_FORMULA_START})", "'", cell) for cell in row] for row in rows)
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(cells)
    return text.getvalue()


def pasted_rows(text: str) -> list[list[str]]:
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), "excel-tab"))
    except csv.Error as error:
        raise InputError(f"the clipboard holds no table: {error}") from None
    return [[re.sub(f"^'(?={_FORMULA_START})", "", cell) for cell in row or [""]] for row in rows]


def header_keys(row: Sequence[str]) -> list[str] | None:
    """The column that each heading names, blank where it names none. None if the row is no header."""
    keys = [_KEY_NAMED.get(plain(cell), "") for cell in row]
    return keys if sum(map(bool, keys)) >= min(2, len(row)) else None
