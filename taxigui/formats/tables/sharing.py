"""One set of options for several files: which file each `--column` is meant for."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.parsing.tables import Table, plain, read_tops
from taxigui.formats.tables.options import TableOptions
from taxigui.formats.tables.schema import Schema

_Options = TypeVar("_Options", bound=TableOptions)
Claim = tuple[Sequence[PathLike], Sequence[Schema]]  # files, and the kinds of table that they may hold


def shared_out(options: _Options, *claims: Claim) -> list[_Options]:
    """The options for each claim, of which the first with files is the main one.

    A choice goes to the first that has both its field and its heading, or else to the first with the field.
    """
    chosen: list[dict[str, str]] = [{} for _ in claims]
    present = [place for place, (paths, _) in enumerate(claims) if paths] or [0]
    for key, heading in options.columns.items():
        able = [place for place in present if _has_field(claims[place][1], key)]
        if not able and "." in key:
            names = ", ".join(schema.name for place in present for schema in claims[place][1])
            raise InputError(f"--column: there is no field {key!r} in the tables that are read ({names})")
        if len(able) > 1 and heading and not heading.isdigit():
            able = [place for place in able if _has_heading(claims[place][0], heading)] or able
        chosen[(able or present)[0]][key] = heading
    # One workbook may hold the flights and the airport, so the main files take the sheet if they have it.
    owner = next((place for place in present if has_sheet_named(claims[place][0], options.sheet)), present[0])
    return [
        replace(options, columns=own, sheet=options.sheet if place == owner else None)
        for place, own in enumerate(chosen)
    ]


def _has_field(schemas: Sequence[Schema], key: str) -> bool:
    return any(key.removeprefix(f"{schema.name}.") in schema.fields for schema in schemas)


def _has_heading(paths: Sequence[PathLike], heading: str) -> bool:
    rows = (row for table in _tables(paths) for row in table.rows)
    return any(plain(heading) in map(plain, row.cells) for row in rows)


def has_sheet_named(paths: Sequence[PathLike], sheet: str | None) -> bool:
    return bool(sheet) and plain(sheet or "") in (plain(table.name) for table in _tables(paths))


def _tables(paths: Sequence[PathLike]) -> Iterator[Table]:
    for path in paths:
        with suppress(InputError):  # its own reader will say what is wrong with it
            yield from read_tops(path)
