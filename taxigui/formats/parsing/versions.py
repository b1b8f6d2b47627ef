"""The version that each saved file carries."""

from collections.abc import Sequence

from taxigui.errors import InputError
from taxigui.formats.parsing.numbers import parse_number
from taxigui.formats.parsing.tables import Row
from taxigui.formulas import GUARDED_VERSION, unguarded


def check_version(found: object, newest: int) -> None:
    """Refuse a file from a later taxigui, whose keys may mean something else. A blank version passes."""
    if found != "" and parse_number(str(found)) not in range(1, newest + 1):
        raise InputError(f"is version {found}, and this taxigui reads only up to version {newest}")


def without_guards(rows: Sequence[Row], version_column: int | None, newest: int) -> list[Row]:
    """The rows of a saved plan or schedule, with their text as it was before it was written."""
    versions = {row.cell(version_column) for row in rows}
    for version in versions:
        check_version(version, newest)
    if all((parse_number(version) or 1) < GUARDED_VERSION for version in versions):
        return list(rows)
    return [Row(row.number, tuple(map(unguarded, row.cells))) for row in rows]
