"""Finds node, link and runway tables, which may be sheets, files, or one below another."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from taxigui.errors import raise_if_any
from taxigui.formats.airports.table_schemas import LINKS, NETWORK_TABLES, NODES
from taxigui.formats.parsing.numbers import decimal_mark, parse_number
from taxigui.formats.parsing.tables import Row, Table, plain
from taxigui.formats.tables.columns import Columns
from taxigui.formats.tables.matching import MOST_COLUMNS, chosen_sheets, match, named_fields
from taxigui.formats.tables.options import TableOptions
from taxigui.formats.tables.schema import Meaning, Schema

_OF_A_SCHEDULE = re.compile("time|flight|callsign|^(ept|eat|std|sta|etd|eta|tobt)$")


def header_schema(row: Row, options: TableOptions) -> Schema | None:
    if not 2 <= len(set(filter(None, row.cells))) <= MOST_COLUMNS:
        return None
    named = {schema: named_fields(schema, row, options) for schema in NETWORK_TABLES}
    is_schedule = "length" not in named[LINKS] and any(_OF_A_SCHEDULE.search(plain(c)) for c in row.cells)
    return None if is_schedule else next((s for s in NETWORK_TABLES if not s.lacking(named[s])), None)


def network_tables(own: Sequence[Table], beside: Sequence[Table], options: TableOptions) -> list[Columns]:
    """Find the network's tables in this file, and any that it lacks in the files beside it.

    A chosen sheet comes first.
    """
    first = chosen_sheets(own, options)
    found, unknown = list[Columns](), list[Table]()
    for tables in (first, [table for table in own if table not in first], beside):
        sections = [section for table in tables for section in _sections(table, options)]
        given = {columns.schema for columns in found}
        found += [each for each in sections if isinstance(each, Columns) and each.schema not in given]
        unknown += [each for each in sections if isinstance(each, Table)]
    ids = {each.cell(row, "id") for each in found if each.schema is NODES for row in each.body}
    if ids and unknown and all(columns.schema is not LINKS for columns in found):
        tried = [_as_links(table, ids, options) for table in unknown]
        found += [columns for columns in tried if not columns.lacking] or tried[:1]
    for columns in found:
        columns.settle()
    raise_if_any(
        f"--column {key}: no table of the airport has that field and a column {heading!r}"
        for key, heading in options.columns.items()
        if found and not any(key.removeprefix(f"{each.schema.name}.") in each.chosen for each in found)
    )
    return found


def _sections(table: Table, options: TableOptions) -> Iterator[Columns | Table]:
    """Split a sheet into the tables that stand one below another.

    Rows above the first header are titles. A table with no known header is yielded as it is.
    """
    starts: list[tuple[int, Schema | None]] = []
    schema, ids = None, set[str]()
    for place, row in enumerate(table.rows):
        if starts and any(parse_number(cell) is not None for cell in row.cells):
            ids.update(row.cells[:2] if schema is NODES else ())
        elif new := header_schema(row, options):
            # A link between nodes called u and v, or start and end, looks like a header.
            if not (schema is new is LINKS and "length" not in named_fields(LINKS, row, options)):
                starts.append((place, schema := new))
        elif schema is NODES and all(row.cells[:2]) and _joins(table.rows[place + 1 : place + 2], ids):
            starts.append((place, schema := None))
    if not starts:
        yield table
    decimal = decimal_mark((cell for row in table.rows for cell in row.cells), table.separator)
    for (first, kind), (after, _) in zip(starts, [*starts[1:], (None, None)], strict=False):
        header, *rows = table.rows[first:after]
        if after and rows and not any(rows[-1].cells[1:]):
            rows.pop()  # the next table's title
        section = replace(table, rows=[header, *rows])
        yield replace(match(kind, section, _own(kind, options), header), decimal=decimal) if kind else section


def _joins(rows: Sequence[Row], ids: set[str]) -> bool:
    return any(sum(cell in ids and cell != "0" for cell in row.cells) > 1 for row in rows)


def _own(schema: Schema, options: TableOptions) -> TableOptions:
    own = {
        key: to for key, to in options.columns.items() if key.removeprefix(f"{schema.name}.") in schema.fields
    }
    return replace(options, columns=own, is_for_several=True)


def _as_links(table: Table, ids: set[str], options: TableOptions) -> Columns:
    """Read a table as links, whatever its headings, if just two columns hold the ids of nodes."""
    top = next((place for place, row in enumerate(table.rows[:30]) if _joins([row], ids)), 1)
    header = table.rows[top - 1] if top and len(table.rows[top - 1].cells) > 1 else None
    above = Row(table.rows[min(top, len(table.rows) - 1)].number - 1, ()) if table.rows else None
    columns = match(LINKS, table, _own(LINKS, options), header or above)
    ends = [i for i in range(len(columns.header)) if all(row.cell(i) in ids for row in columns.body)]
    if not columns.lacking or len(ends) != 2 or {"from", "to"} & columns.chosen:
        return columns
    others = {field: at for field, at in columns.candidates.items() if at[0] not in ends}
    meanings = {index: Meaning(field) for index, field in zip(ends, ("from", "to"), strict=True)}
    candidates = others | {meaning.field: [index] for index, meaning in meanings.items()}
    return replace(columns, candidates=candidates, meanings={**columns.meanings, **meanings})
