"""Finding a table's header row, and the field that each column holds."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest

from taxigui.formats.parsing.tables import Row, Table, plain
from taxigui.formats.tables.columns import Columns, key_of, sample
from taxigui.formats.tables.options import TableOptions, ask
from taxigui.formats.tables.schema import LOOSE, USUAL, Meaning, Schema
from taxigui.formats.tables.values import are_flags, flag_in, is_blank
from taxigui.formats.tables.words import words_of
from taxigui.messages import listed
from taxigui.model import ARRIVAL, DEPARTURE

HEADER_WITHIN_ROWS = 30
MOST_COLUMNS = 1000  # any beyond are only named as unused
_LETTER = re.compile(r"[^\W\d]")
_UNIT = re.compile(
    r"[(\[]?(s|secs?|seconds|min|minutes|m|metres|meters|ft|feet|km|nm|m/s|km/h|kts?|knots|mph|deg|degrees|"
    r"hh:?mm(:ss)?|utc|local|-+)[)\]]?",
    re.IGNORECASE,
)


def find_columns(schema: Schema, tables: Sequence[Table], options: TableOptions) -> Columns:
    """Match the columns of the first sheet that is of this kind, or else of the one that is nearest."""
    found = [match(schema, table, options) for table in chosen_sheets(tables, options)]
    best = min(found or [match(schema, Table("", []), options)], key=lambda columns: len(columns.lacking))
    if others := [each.table.name for each in found if each is not best and not each.lacking]:
        remark = f"Sheet {best.table.name} was read, and not {listed(others)}; to choose, use --sheet."
        return replace(best, remarks=(remark, *best.remarks))
    return best


def chosen_sheets(tables: Sequence[Table], options: TableOptions) -> list[Table]:
    """Return the sheet that the user named, or else all of them.

    Among several files, a sheet that this one lacks is taken to be meant for another.
    """
    named = [table for table in tables if options.sheet and plain(table.name) == plain(options.sheet)]
    if options.sheet and not named and not options.is_for_several:
        raise ask(f"has no sheet {options.sheet!r}", "sheet", [table.name for table in tables])
    return named or list(tables)


def chosen_for(schema: Schema, options: TableOptions, headings: Sequence[str] = ()) -> dict[str, str]:
    """The user's choice of columns for a table of this kind with these headings."""
    own = {key.removeprefix(f"{schema.name}."): heading for key, heading in options.columns.items()}
    earlier = options.remembered.get(key_of(schema, headings), {}) if options.remembered else {}
    earlier = {field: heading for field, heading in earlier.items() if field in schema.fields}
    return earlier | {field: heading for field, heading in own.items() if "." not in field}


def named_fields(schema: Schema, row: Row, options: TableOptions) -> set[str]:
    """The fields that the row would give as a header, whatever is below it."""
    cells = set(map(plain, row.cells)) - {""}
    chosen = chosen_for(schema, options, row.cells).items()
    named = {m.field for cell in row.cells[:MOST_COLUMNS] for m in schema.meanings(cell) if m.fit < LOOSE}
    return named | {field for field, heading in chosen if plain(heading) in cells}


def match(schema: Schema, table: Table, options: TableOptions, header: Row | None = None) -> Columns:
    """Raises nothing, so that a file can be tried as several kinds. `Columns.settle` tells what is amiss."""
    header = header or _header(schema, table.rows[:HEADER_WITHIN_ROWS], options)
    repeat = tuple(map(str.lower, header.cells))
    body = [r for r in table.rows if r.number > header.number and tuple(map(str.lower, r.cells)) != repeat]
    headings, remarks = header.cells, []
    if len(body) > 1 and _is_units(body[0]):
        remarks.append(f"Left out as notes, units or totals: row {body[0].number}.")
        headings = tuple(_with_unit(*pair) for pair in zip_longest(headings, body.pop(0).cells, fillvalue=""))
    names = _names(
        headings, min(MOST_COLUMNS, max(len(row.cells) for row in (header, *body[:HEADER_WITHIN_ROWS])))
    )
    chosen = chosen_for(schema, options, header.cells or names)
    if chosen.keys() - chosen_for(schema, options).keys():
        remarks.append("Columns were read as you chose for files with these headings.")
    position = {str(index + 1): index for index in range(len(names))}
    position |= {plain(name): i for each in (header.cells, names) for i, name in enumerate(each) if name}
    if options.is_for_several:  # a heading that this file lacks is meant for another
        chosen = {field: heading for field, heading in chosen.items() if plain(heading) in ("", *position)}
    picked = {f: position[plain(h)] for f, h in chosen.items() if plain(h) in position and f in schema.fields}
    samples = {index: sample(body, index) for index in range(len(names)) if index not in picked.values()}
    flags = _kind_flags(schema, names, samples) if "kind" not in chosen else {}
    found, candidates = schema.assigned(names, {i: s for i, s in samples.items() if i not in flags}, body)
    candidates = {field: columns for field, columns in candidates.items() if field not in chosen}
    for field, index in picked.items():
        like = next(iter(schema.meanings(names[index])), Meaning(field))
        is_own = field.endswith("_time") and list(picked.values()).count(index) == 1
        side = next((kind for kind in (DEPARTURE, ARRIVAL) if is_own and field.startswith(kind)), "")
        found[index], candidates[field] = replace(like, field=field, fit=USUAL, side=side), [index]
    if "kind" in picked:
        flags = _kind_flags(schema, names, {picked["kind"]: sample(body, picked["kind"])})
    if flags and ("kind" in picked or "kind" not in candidates):
        body = [_with_kinds(row, flags) for row in body]
        found |= {index: Meaning("kind", side=if_yes) for index, (if_yes, _) in flags.items()}
        candidates["kind"] = list(flags)
    faults = tuple(_faults(schema, chosen, picked, names))
    return Columns(
        schema, table, options, header, names, body, candidates, found, frozenset(chosen), faults, (*remarks,)
    )


def _header(schema: Schema, top: Sequence[Row], options: TableOptions) -> Row:
    """The row with the most known headings. A table with none has an empty header above its first row."""

    def is_heading(cell: str) -> bool:
        fits = [meaning.fit for meaning in schema.meanings(cell)] if _LETTER.search(cell) else []
        return USUAL in fits or (min(fits, default=LOOSE) < LOOSE and not re.search(r"\d\d", cell))

    def known(row: Row) -> int:
        wanted = set(map(plain, chosen_for(schema, options, row.cells).values())) - {""}
        return len({plain(cell) for cell in row.cells if is_heading(cell) or plain(cell) in wanted})

    if not top:
        return Row(0, ())
    header, most = top[0], 1
    for row in top:
        # Counting cells with letters is far quicker, and rules out most rows.
        if (
            MOST_COLUMNS >= len(set(filter(_LETTER.search, row.cells))) > most
            and (count := known(row)) > most
        ):
            header, most = row, count
    if most > 1:
        return header
    width = max(len(row.cells) for row in top)
    header = next(row for row in top if sum(map(bool, row.cells)) > width / 2 or row is top[-1])
    is_data = any(re.fullmatch(r"[\d:.,]+", cell) for cell in header.cells)
    return Row(header.number - 1, ()) if is_data else header


def _is_units(row: Row) -> bool:
    """Return whether a row holds only units.

    Nodes may be called M and S, so one of the cells must be unmistakable.
    """
    filled = [cell for cell in row.cells if cell]
    return all(map(_UNIT.fullmatch, filled)) and not all(len(cell) < 3 and cell.isupper() for cell in filled)


def _with_unit(heading: str, unit: str) -> str:
    return f"{heading} ({unit.strip('()[]')})" if heading and unit.strip("-()[]") else heading


def _names(headings: Sequence[str], width: int) -> tuple[str, ...]:
    names: dict[str, None] = {}
    for index, heading in zip_longest(range(width), headings[:width], fillvalue=""):
        name = " ".join(heading.split()) or f"column {int(index) + 1}"
        names[f"{name} ({int(index) + 1})" if name in names else name] = None
    return tuple(names)


def _faults(
    schema: Schema, chosen: Mapping[str, str], picked: Mapping[str, int], names: Sequence[str]
) -> Iterable[str]:
    for field, heading in chosen.items():
        if field not in schema.fields:
            yield f"--column: there is no field {field!r}; use {', '.join(schema.fields)}"
        elif heading and field not in picked:
            there = listed(names, most=20)
            yield f"{schema.option(field)}: there is no column {heading!r} (there are {there})"


def _kind_flags(
    schema: Schema, names: Sequence[str], samples: Mapping[int, Sequence[str]]
) -> dict[int, tuple[str, str]]:
    """Columns such as `is_arrival`, each with the kind that yes means and the kind that no means."""
    if "kind" not in schema.fields or "origin" not in schema.fields:
        return {}
    naming = {DEPARTURE: {"dep", "takeoff"}, ARRIVAL: {"arr", "landing"}}
    kinds: dict[int, str] = {}
    for index, cells in samples.items():
        words = set(words_of(names[index])) - {"is", "flight", "movement", "direction", "yn", "bool", "ind"}
        if cells and are_flags(cells):
            kinds.update((index, kind) for kind, telling in naming.items() if words and words <= telling)
    is_pair = len(set(kinds.values())) > 1
    other = {DEPARTURE: ARRIVAL, ARRIVAL: DEPARTURE}
    return {index: (kind, "" if is_pair else other[kind]) for index, kind in kinds.items()}


def _with_kinds(row: Row, flags: Mapping[int, tuple[str, str]]) -> Row:
    cells = [*row.cells, *[""] * (max(flags) + 1 - len(row.cells))]
    for index, (if_yes, if_no) in flags.items() if sum(map(bool, cells)) > 1 else ():
        said = False if is_blank(cells[index]) else flag_in(cells[index])
        cells[index] = cells[index] if said is None else if_yes if said else if_no
    kinds = [cells[index] for index in flags if cells[index]]
    cells[next(iter(flags))] = kinds[0] if len(kinds) == 1 else "/".join(kinds)
    return Row(row.number, tuple(cells))
