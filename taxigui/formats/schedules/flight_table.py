"""Flight tables: the native file, and spreadsheets as people keep them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from taxigui.errors import InputError
from taxigui.formats.parsing.numbers import decimal_mark, parse_number
from taxigui.formats.parsing.tables import Row, Table, plain
from taxigui.formats.parsing.versions import without_guards
from taxigui.formats.schedules.columns import TIME_FIELDS, Layout, find_layout
from taxigui.formats.schedules.ids import with_unique_ids
from taxigui.formats.schedules.options import AmbiguousInput, Schedule, ScheduleOptions, ask
from taxigui.formats.schedules.rows import Entry, RowReader
from taxigui.formats.schedules.timeline import on_one_clock
from taxigui.formats.schedules.times import TimeReader, date_order, number_format
from taxigui.formats.schedules.values import kind_named
from taxigui.formats.schedules.writing import FLIGHTS_VERSION
from taxigui.messages import listed, listed_rows
from taxigui.model import Network, Rules

_UNIT = re.compile(r"[(\[]?(s|secs?|seconds|m|hh:?mm(:ss)?|utc|local|-+)[)\]]?", re.IGNORECASE)
_SAME_SERVICE_S = 6 * 3600


def read_flight_tables(
    tables: Sequence[Table], network: Network, rules: Rules, options: ScheduleOptions
) -> Schedule:
    layouts = _layouts(tables, options)
    readers, entries = [], []
    notices: list[str] = []
    for layout in layouts:
        try:
            reader = _reader(layout, network, rules, options, notices)
        except AmbiguousInput as question:
            raise question.showing(layout.preview) from None
        readers.append(reader)
        entries += [entry for row in _flight_rows(reader) for entry in reader.entries(row)]
    on_clock = all(_has_clock_times(reader) for reader in readers)
    entries, said = on_one_clock(entries, options, readers[-1].report, may_pass_midnight=on_clock)
    _report_repeats(entries, readers[-1])
    problems = [
        f"sheet {reader.layout.table.name}, {problem}" if len(tables) > 1 else problem
        for reader in readers
        for _, problem in sorted(dict.fromkeys(reader.problems), key=lambda problem: problem[0])
    ]
    if problems:
        raise InputError(*problems, *_encoding_notices(tables[0], options))
    notices += _encoding_notices(tables[0], options)
    if not entries:
        notices.append("The schedule holds no flights.")
    notices += said
    for reader in readers:
        notices += (f"{remark}: {listed_rows(numbers)}." for remark, numbers in reader.remarks.items())
    flights = with_unique_ids([entry.flight for entry in entries])
    if renamed := [new.id for new, old in zip(flights, entries, strict=True) if new.id != old.flight.id]:
        notices.append(f"Call signs that repeat were given a suffix: {listed(renamed, most=4)}.")
    return Schedule(tuple(flights), tuple(dict.fromkeys(notices)))


def _layouts(tables: Sequence[Table], options: ScheduleOptions) -> list[Layout]:
    """The sheet of flights, or the pair of sheets named for arrivals and departures."""
    tables = [table for table in tables if table.rows]
    if not tables:
        raise InputError("is empty")
    names = [table.name for table in tables]
    if options.sheet:
        tables = [table for table in tables if plain(table.name) == plain(options.sheet)]
        if not tables:
            raise ask(f"has no sheet {options.sheet!r}", "sheet", names)
    layouts, refusals = [], []
    for table in tables:
        try:
            layouts.append(find_layout(table, options.columns))
        except InputError as refusal:
            refusals.append(refusal)
    if not layouts:
        raise refusals[0]
    layouts = [layout for layout in layouts if layout.has_times and layout.body] or [
        max(layouts, key=lambda layout: len(layout.candidates))
    ]
    kinds = {kind_named(layout.table.name) for layout in layouts}
    if len(layouts) > 1 and (None in kinds or len(kinds) < len(layouts)):
        sheets = [layout.table.name for layout in layouts]
        raise ask(f"{len(sheets)} sheets hold flights", "sheet", sheets).showing(layouts[0].preview)
    return layouts


def _reader(
    layout: Layout, network: Network, rules: Rules, options: ScheduleOptions, notices: list[str]
) -> RowReader:
    if not layout.has_times:
        problem = (
            f"no column of flight times was found among {listed(layout.header, most=12)}; "
            "name it with --column time=HEADING"
        )
        raise AmbiguousInput(problem, "columns", layout.header)
    is_saved = layout.is_native and "version" in layout
    if is_saved:
        rows = without_guards(layout.body, layout.candidates["version"][0], FLIGHTS_VERSION)
        layout = replace(layout, body=rows)
    # A text file's name says too little: "departures.csv" may well hold arrivals too.
    kind = options.kind or (None if layout.table.separator else kind_named(layout.table.name)) or ""
    telling = ("kind", "departure_time", "arrival_time", "origin", "destination")
    if not kind and not any(field in layout for field in telling):
        problem = (
            "no column tells departures from arrivals; name it with --column kind=HEADING, "
            "or if all are of one kind use --kind departure | arrival"
        )
        raise AmbiguousInput(problem, "columns", layout.header)
    times = _time_reader(layout, options, notices, is_saved=is_saved)
    notices += _layout_notices(layout)
    codes = {code.upper() for code in (*network.codes, options.airport or "") if code}
    codes |= {code[1:] for code in codes if len(code) == 4 and code[0] in "KC"}
    return RowReader(layout, network, rules, times, kind, codes)


def _time_columns(layout: Layout) -> list[int]:
    return [index for field in TIME_FIELDS for index in layout.candidates.get(field, ())]


def _time_reader(
    layout: Layout, options: ScheduleOptions, notices: list[str], *, is_saved: bool
) -> TimeReader:
    columns = _time_columns(layout)
    times = [cell for row in layout.body for index in columns if (cell := row.cell(index))]
    numbers = times + [layout.cell(row, f) for row in layout.body for f in ("weight", "ctot", "wingspan_m")]
    decimal = {"point": ".", "comma": ","}.get(options.decimal or "")
    if not (decimal := decimal or decimal_mark(numbers, layout.table.separator)):
        example = next(cell for cell in numbers if re.fullmatch(r"[+-]?\d+[.,]\d{3}", cell))
        raise ask(f"in {example} the mark may set off decimals or thousands", "decimal", ("point", "comma"))
    unit = options.time_format
    if not unit:
        unit, notice = number_format(times, layout.header[columns[0]], decimal, native=layout.is_native)
        if is_saved:
            unit = "seconds"
        elif notice:
            notices.append(notice)
    dates = times + [layout.cell(row, "date") for row in layout.body]
    return TimeReader(unit, decimal, date_order(dates, options))


def _encoding_notices(table: Table, options: ScheduleOptions) -> Iterator[str]:
    if "cp1252" in table.encoding and not options.encoding:
        yield f"The text was taken to be {table.encoding}; if names look wrong, use --encoding."


def _layout_notices(layout: Layout) -> Iterator[str]:
    for field, columns in layout.candidates.items():
        if len(columns) > 1:
            first, *others = (layout.header[index] for index in columns)
            use = "only where it is blank" if field in TIME_FIELDS else "not at all"
            yield f"Column {first} gives the {field.replace('_', ' ')}; {listed(others)} was used {use}."
    used = {index for columns in layout.candidates.values() for index in columns}
    unused = [name for i, name in enumerate(layout.header) if i not in used]
    if unused := [name for name in unused if any(row.cell(layout.header.index(name)) for row in layout.body)]:
        yield f"Columns not used: {listed(unused)}. To use one, give --column FIELD=HEADING."
    if "id" not in layout:
        yield "No column gives flight ids, so flights are named by kind and row."


def _flight_rows(reader: RowReader) -> Iterator[Row]:
    """The rows of the body but comments and totals."""
    layout = reader.layout
    width = max(
        index for index, name in enumerate(layout.header) if name != f"column {index + 1}" or not index
    )
    for row in layout.body:
        filled = [cell for cell in row.cells if cell]
        is_timed = any(row.cell(index) for index in _time_columns(layout))
        is_total = re.match(r"(grand |sub)?totals?\b", filled[0], re.IGNORECASE)
        is_note = filled[0].startswith("#") or (len(filled) == 1 and " " in filled[0] and not is_timed)
        is_units = row is layout.body[0] and all(_UNIT.fullmatch(cell) for cell in filled)
        if (is_total or is_note or is_units) and not kind_named(layout.cell(row, "kind")):
            reader.remarks["Left out as notes, units or totals"].append(row.number)
        elif width and layout.table.separator == "," and row.cell(width + 1).isdigit():
            cause = "has no heading; if the comma before it is a decimal mark, put the number in quotes"
            reader.report(row.number, str(width + 2), cause)
        else:
            yield row


def _has_clock_times(reader: RowReader) -> bool:
    cells = (row.cell(index) for row in reader.layout.body for index in _time_columns(reader.layout))
    return reader.times.number_format in ("hhmm", "days") or all(parse_number(cell) is None for cell in cells)


def _report_repeats(entries: Sequence[Entry], reader: RowReader) -> None:
    """An id names one flight. A call sign may come back on the way out, or on another day."""
    heading = reader.layout.heading("id")
    is_strict = plain(heading) == "id" and reader.layout.is_native
    last: dict[tuple[str, str], Entry] = {}
    for entry in entries if is_strict else sorted(entries, key=lambda entry: entry.flight.time):
        flight = entry.flight
        before = last.get(key := (flight.id, "" if is_strict else flight.kind))
        if before and (is_strict or flight.time - before.flight.time < _SAME_SERVICE_S):
            reader.report(entry.row, heading, f"{flight.id!r} is used in row {before.row} too")
        last[key] = entry
