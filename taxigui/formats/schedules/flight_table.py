"""Flight tables: the native file, and spreadsheets as people keep them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace

from taxigui.errors import InputError
from taxigui.formats.parsing.numbers import parse_number
from taxigui.formats.parsing.tables import Row, Table
from taxigui.formats.parsing.versions import without_guards
from taxigui.formats.schedules.columns import ScheduleColumns
from taxigui.formats.schedules.directions import Directions
from taxigui.formats.schedules.doubles import without_doubles
from taxigui.formats.schedules.entry import ScheduleEntry
from taxigui.formats.schedules.ids import with_airline_codes, with_unique_ids
from taxigui.formats.schedules.options import Schedule, ScheduleOptions
from taxigui.formats.schedules.rows import RowReader
from taxigui.formats.schedules.schema import SCHEDULE
from taxigui.formats.schedules.table_notices import encoding_notices, row_notices
from taxigui.formats.schedules.timeline import on_one_clock
from taxigui.formats.schedules.timetables import dated, is_timetable
from taxigui.formats.schedules.writing import FLIGHTS_VERSION
from taxigui.formats.tables.clock import Clock
from taxigui.formats.tables.days import date_cells, section_date
from taxigui.formats.tables.matching import chosen_sheets, match
from taxigui.formats.tables.options import ask
from taxigui.formats.tables.times import doubtful_date, stated_order
from taxigui.formats.tables.values import kind_named
from taxigui.messages import listed, naming
from taxigui.model import Network, Rules


def read_flight_tables(
    tables: Sequence[Table], network: Network, rules: Rules, options: ScheduleOptions
) -> Schedule:
    layouts = _layouts(tables, options)
    if is_seasonal := any(is_timetable(layout, options) for layout in layouts):
        layouts = [dated(layout, options) if is_timetable(layout, options) else layout for layout in layouts]
    options = replace(options, date_order=options.date_order or stated_order(layouts[0].header))
    dates = [cell for layout in layouts for cell in date_cells(layout)]
    readers: list[RowReader] = []
    entries: list[ScheduleEntry] = []
    notices: list[str] = []
    for layout in layouts:
        readers.append(reader := _reader(layout, network, rules, options, notices, dates))
        own = (entry for row in _flight_rows(reader) for entry in reader.entries(row))
        entries += [replace(entry, sheet=layout.table.name) for entry in own] if len(layouts) > 1 else own
    reader_of = {"": readers[0]} | {reader.layout.table.name: reader for reader in readers}

    def report(entry: ScheduleEntry, heading: str, cause: str) -> None:
        reader_of[entry.sheet].report(entry.row, heading, cause)

    on_clock = all(_has_clock_times(reader) for reader in readers)
    stand_in = max(reader.clock.days.stand_in for reader in readers)
    entries, said, calendar = on_one_clock(
        entries, options, report, may_pass_midnight=on_clock, stand_in=stand_in, is_seasonal=is_seasonal
    )
    if all(layout.is_native for layout in layouts) and not is_seasonal:
        _report_repeats(entries, reader_of)
    else:
        entries, doubled = without_doubles(entries, options, has_ids=all("id" in each for each in layouts))
        said += doubled
    problems = [
        f"sheet {reader.layout.table.name}, {problem}" if len(tables) > 1 else problem
        for reader in readers
        for _, problem in sorted(dict.fromkeys(reader.problems), key=lambda problem: problem[0])
    ]
    if problems:
        raise InputError(*problems, *encoding_notices(tables[0], options))
    notices += encoding_notices(tables[0], options)
    if not entries:
        notices.append("The schedule holds no flights.")
    notices += [*said, *(notice for reader in readers for notice in row_notices(reader))]
    given = [entry.flight for entry in entries]
    if (coded := with_airline_codes(given)) != given:
        notices.append("Airlines share flight numbers, so each number was given its airline's code.")
    flights = with_unique_ids(coded)
    if renamed := [new.id for new, old in zip(flights, coded, strict=True) if new.id != old.id]:
        notices.append(f"Call signs that repeat were given a suffix: {listed(renamed, most=4)}.")
    actual = {
        layout.header[i] for layout in layouts for i, m in layout.meanings.items() if m.state == "actual"
    }
    are_actual = sum(entry.time_heading in actual for entry in entries) > len(entries) / 2
    calendar = replace(calendar, doubtful_date=doubtful_date(dates, options), has_actual_times=are_actual)
    headings = tuple(heading for layout in layouts for heading in layout.header)
    numbers = {f.id: e.sharing.names | e.sharing.partners for f, e in zip(flights, entries, strict=True)}
    rows = {flight.id: f"row {entry.row}" for flight, entry in zip(flights, entries, strict=True)}
    return Schedule(tuple(flights), tuple(dict.fromkeys(notices)), calendar, headings, numbers, rows=rows)


def _layouts(tables: Sequence[Table], options: ScheduleOptions) -> list[ScheduleColumns]:
    """The sheet of flights, or the pair of sheets named for arrivals and departures."""
    tables = [table for table in tables if table.rows]
    if not tables:
        raise InputError("is empty")
    every = [
        ScheduleColumns(**vars(match(SCHEDULE, table, options))) for table in chosen_sheets(tables, options)
    ]
    sound = [layout for layout in every if not layout.faults] or every[:1]
    layouts = [layout for layout in sound if not layout.lacking and layout.body] or [
        max(sound, key=lambda layout: len(layout.candidates))
    ]
    for layout in layouts:
        with naming(f"sheet {layout.table.name}") if len(tables) > 1 else nullcontext():
            if layout.lacking and not layout.faults:
                cause = f"no column of flight times was found among {listed(layout.header, most=12)}"
                raise layout.question(f"{cause}; name it with --column time=HEADING")
            layout.settle(*("days", "validity") * ("date" in layout or layout.has_dated_times))
    kinds = {kind_named(layout.table.name) for layout in layouts}
    if len(layouts) > 1 and (None in kinds or len(kinds) < len(layouts)):
        sheets = [layout.table.name for layout in layouts]
        raise ask(f"{len(sheets)} sheets hold flights", "sheet", sheets).showing(layouts[0].preview)
    return layouts


def _reader(
    layout: ScheduleColumns,
    network: Network,
    rules: Rules,
    options: ScheduleOptions,
    notices: list[str],
    dates: Sequence[str],
) -> RowReader:
    is_saved = layout.is_native and "version" in layout
    if is_saved:
        rows = without_guards(layout.body, layout.candidates["version"][0], FLIGHTS_VERSION)
        layout = replace(layout, body=rows)
    # A text file's name is the last resort: "departures.csv" may well hold arrivals too.
    kind = options.kind or (None if layout.table.separator else kind_named(layout.table.name)) or ""
    directions = Directions(layout, network, kind, options.airport)
    if not directions.can_tell:
        problem = (
            "no column tells departures from arrivals; name it with --column kind=HEADING, "
            "or if all are of one kind use --kind departure | arrival"
        )
        raise layout.question(problem)
    numbers = [layout.cell(row, field) for row in layout.body for field in ("weight", "ctot", "wingspan_m")]
    unit = "seconds" if is_saved else None
    clock = Clock(layout, native=layout.is_native, unit=unit, numbers=numbers, dates=dates)
    notices += [*clock.notices, *layout.notices()]
    if "id" not in layout:
        notices.append("No column gives flight ids, so flights are named by kind and row.")
    notices += directions.notices
    return RowReader(layout, network, rules, clock, directions, options)


def _flight_rows(reader: RowReader) -> Iterator[Row]:
    """The rows of the body but comments, totals and dates that head a day."""
    layout = reader.layout
    width = max(
        index for index, name in enumerate(layout.header) if name != f"column {index + 1}" or not index
    )
    for row in layout.body:
        if section_date(row):
            continue
        filled = [cell for cell in row.cells if cell]
        is_timed = any(row.cell(index) for index in layout.time_columns())
        is_total = re.match(r"(grand |sub)?totals?\b", filled[0], re.IGNORECASE)
        is_note = filled[0].startswith("#") or (len(filled) == 1 and " " in filled[0] and not is_timed)
        if (is_total or is_note) and not kind_named(layout.cell(row, "kind")):
            reader.remarks["Left out as notes, units or totals"].append(row.number)
        elif width and layout.table.separator == "," and row.cell(width + 1).isdigit():
            cause = "has no heading; if the comma before it is a decimal mark, put the number in quotes"
            reader.report(row.number, str(width + 2), cause)
        else:
            yield row


def _has_clock_times(reader: RowReader) -> bool:
    cells = (row.cell(index) for row in reader.layout.body for index in reader.layout.time_columns())
    return reader.clock.reader.number_format in ("hhmm", "days") or all(
        parse_number(cell) is None for cell in cells
    )


def _report_repeats(entries: Sequence[ScheduleEntry], reader_of: Mapping[str, RowReader]) -> None:
    """Report each id that is used twice, which the native format does not allow."""
    seen: dict[str, ScheduleEntry] = {}
    for entry in entries:
        if other := seen.get(name := entry.flight.id):
            place = f"row {other.row}" + (f" of sheet {other.sheet}" if other.sheet != entry.sheet else "")
            reader = reader_of[entry.sheet]
            reader.report(entry.row, reader.layout.heading("id"), f"{name!r} is used in {place} too")
        seen[name] = entry
