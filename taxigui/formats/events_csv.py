"""The events file: a row for each change in the course of the day."""

import datetime
import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from taxigui.errors import InputError, raise_if_any
from taxigui.files import PathLike, write_csv
from taxigui.formats.parsing.tables import Row, Table, plain, read_tables, read_tops
from taxigui.formats.parsing.versions import without_guards
from taxigui.formats.schedules.options import Calendar
from taxigui.formats.tables import values
from taxigui.formats.tables.clock import Clock
from taxigui.formats.tables.columns import Columns
from taxigui.formats.tables.matching import HEADER_WITHIN_ROWS, find_columns, match
from taxigui.formats.tables.options import TableOptions, ask
from taxigui.formats.tables.schema import ASK, DATE_PARTS, READ, Schema, TableField, time_field
from taxigui.formats.tables.stamps import Stamp, parse_time
from taxigui.formats.tables.units import DURATION
from taxigui.formulas import guarded, version_for
from taxigui.messages import listed_rows, naming
from taxigui.model import Event, limits
from taxigui.model.times import DAY_S, clock

# A file has the lowest version that holds it: 2 with guarded text, and 3 with a suspended runway.
EVENTS_VERSION = 3
_HEADER = ("event", "from", "until", "what", "version")
_EVENTS = {
    "close": "close closed closure",
    "suspend": "suspend suspended suspension",
    "depart": "depart departure departures dep takeoff",
    "arrive": "arrive arrival arrivals arr land landing",
    "weather": "weather wx",
    "deice": "deice deicing",
    "route": "route standardroute",
}
_EVENT_NAMED = {name: event for event, names in _EVENTS.items() for name in names.split()}
_STARTS = (
    "from, start, starts, starting, begin, begins, beginning, since, beginn, ab, von, debut, inicio, desde"
)
_ENDS = (
    "until, till, to, end, ends, ending, finish, finishes, stop, expiry, expires, expiration, "
    "reopen, reopens, "
    "reopening, reopened, thru, through, bis, ende, fin, hasta"
)
_OF_EVENTS = "valid validity effective active closed close closure event works period scheduled estimated at"
_NO_END = {"perm", "permanent", "ufn", "open", "never"}
_CALLED_OFF = re.compile("cancel|withdrawn|inactive|deleted|void|rejected|superseded|postponed")
_LATEST_HHMM = 2600


def _end_or_start(name: str, usual: str, named: str, never: str = "") -> TableField:
    field = time_field(name, usual, named, _OF_EVENTS, never)
    return replace(field, holds=lambda cells: values.are_times(cells) and not values.are_dates(cells))


EVENTS = Schema(
    "events",
    (
        TableField(
            "event",
            "event eventtype type kind action",
            "event, action, type, *",
            holds=lambda cells: values.mostly(cells, lambda cell: plain(cell) in _EVENT_NAMED),
            loosely=READ,
        ),
        replace(
            _end_or_start("from", "from start begin starttime fromtime time starts froms", _STARTS),
            shows=values.are_clock_times,
        ),
        replace(
            _end_or_start("until", "until to end till endtime untiltime ends untils", _ENDS),
            shows=lambda cells: values.are_clock_times(cells) or values.are_dates(cells),
        ),
        TableField(
            "what",
            "what where target value name",
            "what, where, taxiway, taxiways, location, element, object, resource, area, place",
            "name id closed affected",
        ),
        TableField(
            "date",
            "date day?",
            f"date, day, {_STARTS}",
            f"{_OF_EVENTS} time utc local",
            holds=values.hold_dates,
            shows=lambda cells: values.are_dates(cells) or values.are_dated_times(cells),
            loosely=READ,
        ),
        TableField(
            "until_date",
            "",
            f"end date, {_ENDS}, last",
            f"{_OF_EVENTS} day utc local",
            holds=values.hold_dates,
            shows=values.are_dates,
            loosely=READ,
        ),
        TableField(
            "duration",
            "duration hours minutes mins lengthmin lengthminutes lengthh lengthhours",
            "duration, lasts, lasting, dauer, duree",
            f"{_OF_EVENTS} time",
            quantity=DURATION,
            loosely=ASK,
        ),
        *DATE_PARTS,
        TableField(
            "status",
            "status",
            "status",
            _OF_EVENTS,
            shows=lambda cells: any(_CALLED_OFF.match(plain(c)) for c in cells),
        ),
        TableField("cancelled", "", "cancelled", holds=values.are_flags),
        TableField("active", "active? enabled?", holds=values.are_flags),
        TableField("version", "version"),
    ),
    "event from what, event date what",
)


def read_events(
    path: PathLike, options: TableOptions | None = None, calendar: Calendar | None = None
) -> tuple[tuple[Event, ...], tuple[str, ...]]:
    """The events, on the clock of the schedule with this calendar, and notices."""
    options = options or TableOptions()
    tables = read_tables(path, options.encoding)
    with naming(path):
        reader = _EventReader(_columns(tables, options), calendar or Calendar())
        events = tuple(reader.events(str(path)))
        raise_if_any(reader.problems)
    return events, tuple(f"{path}: {notice}" for notice in reader.notices())


def write_events(events: Sequence[Event], path: PathLike) -> None:
    is_newest = any(event.event == "suspend" for event in events)
    version = EVENTS_VERSION if is_newest else version_for(event.what for event in events)
    rows = ((e.event, _written(e.start_s), _written(e.until_s), guarded(e.what), version) for e in events)
    write_csv(path, _HEADER, rows)


def is_events_file(path: PathLike, options: TableOptions | None = None) -> bool:
    """Return whether this is an events file, even a faulty one that its reader will refuse."""
    try:
        tables = read_tops(path)[:1]
        columns = _columns(tables, replace(options or TableOptions(), sheet=None))
    except InputError:
        return False
    top = (row for table in tables for row in table.rows[:HEADER_WITHIN_ROWS])
    events = {_EVENT_NAMED.get(plain(columns.cell(row, "event"))) for row in columns.body}
    is_telling = (
        None not in events and events - {"depart", "arrive"} and {"from", "date"} & {*columns.candidates}
    )
    return bool(is_telling) or any({"event", "what"} <= set(map(plain, row.cells)) for row in top)


def _written(time_s: float | None) -> object:
    return clock(time_s) if time_s is not None and time_s == round(time_s) else time_s


def _columns(tables: Sequence[Table], options: TableOptions) -> Columns:
    tables = [
        replace(t, rows=[r for r in t.rows if not next(filter(None, r.cells)).startswith("#")])
        for t in tables
    ]
    columns = find_columns(EVENTS, tables, options)
    rows = columns.table.rows
    if columns.lacking and rows and plain(rows[0].cells[0]) in _EVENT_NAMED:
        return match(EVENTS, columns.table, options, Row(0, _HEADER[:4]))
    return columns


class _EventReader:
    def __init__(self, columns: Columns, calendar: Calendar) -> None:
        self.problems: list[str] = []
        self._remarks: dict[str, list[int]] = {}
        limits.FLIGHTS.check(len(columns.body))
        rows = without_guards(columns.body, next(iter(columns.columns("version")), None), EVENTS_VERSION)
        self._columns = columns = replace(columns, body=[self._with_whole_list(columns, row) for row in rows])
        has_end = any(field in columns for field in ("until_date", "duration"))
        columns.settle(
            *["until"] * has_end, *["until_date"] * ("until" not in columns or columns.has_dated_times)
        )
        self._calendar, self._clock = calendar, Clock(columns, native=True)
        self._ask_about_doubts()
        days = []
        for row in columns.body:
            with suppress(InputError):  # reported with its row
                days += [stamp.day for stamp in self._stamps(row) if stamp and stamp.day]
        self._own_first_day = min(days, default=None)

    def events(self, name: str) -> Iterator[Event]:
        for row in self._columns.body:
            try:
                yield from self._event(row, f"{name}: row {row.number}")
            except InputError as error:
                self.problems += error.within(f"row {row.number}").problems

    def notices(self) -> Iterator[str]:
        yield from (*self._clock.notices, *self._columns.notices())
        if self._own_first_day and not self._calendar.first_day:
            yield f"The schedule gives no dates, so its first day was taken to be {self._own_first_day}."
        yield from (f"{remark}: {listed_rows(rows)}." for remark, rows in self._remarks.items())

    def _with_whole_list(self, columns: Columns, row: Row) -> Row:
        """Gather a list that has commas and no quotes, and so runs on past the last heading."""
        width = max((index + 1 for index, cell in enumerate(columns.header_row.cells) if cell), default=0)
        if not width or not any(row.cells[width:]):
            return row
        if columns.column(row, "what") != width - 1:
            self.problems.append(
                f"row {row.number}: has more cells than the header; put a list with commas in quotes"
            )
            return row
        return Row(row.number, (*row.cells[: width - 1], ", ".join(filter(None, row.cells[width - 1 :]))))

    def _ask_about_doubts(self) -> None:
        columns, reader = self._columns, self._clock.reader
        parts = [part.name for part in DATE_PARTS if part.name in columns]
        is_whole = "date" in columns or columns.has_dated_times or ("month" in parts and "day" in parts)
        if parts and (not is_whole or (self._clock.days.stand_in and not columns.options.days())):
            advice = f"write YYYY-MM-DD, or pass it over with {EVENTS.option(parts[0])}="
            raise columns.question(f"column {columns.heading(parts[0])} gives no whole date; {advice}")
        cells = (row.cell(index) for row in columns.body for index in columns.time_columns())
        high = max((values.number_in(cell) or 0 for cell in cells), default=0)
        is_stated = columns.options.time_format or "version" in columns or columns.unit("from")
        # As seconds, all would be over before anything moves.
        if (
            reader.number_format == "seconds"
            and not is_stated
            and 1 < high < _LATEST_HHMM < self._calendar.first_flight_s
        ):
            choices = ("seconds", "hhmm", *["minutes"] * (high > 26), *["hours"] * (high <= 26))
            raise ask(f"{high:g} may be seconds or a clock time", "time_format", choices).showing(
                columns.preview
            )

    def _event(self, row: Row, source: str) -> Iterator[Event]:
        columns = self._columns
        word = columns.cell(row, "event")
        if (event := _EVENT_NAMED.get(plain(word))) is None:
            raise InputError(f"event must be one of {', '.join(_EVENTS)}, not {word!r}")
        is_off = (
            values.flag_in(columns.cell(row, "cancelled"))
            or values.flag_in(columns.cell(row, "active")) is False
        )
        if is_off or _CALLED_OFF.match(plain(columns.cell(row, "status"))):
            self._remark("Left out as called off", row)
            return
        start, until = self._stamps(row)
        start_s, until_s = self._seconds(start, None), self._seconds(until, start.day) if until else math.inf
        is_clock = ":" in columns.cell(row, "until") or self._clock.reader.number_format == "hhmm"
        if until and is_clock and not until.day and 0 < until_s + DAY_S - start_s <= DAY_S / 2:
            until_s += DAY_S
            self._remark("These end on the day after they begin", row)
        if not until and (text := columns.text(row, "duration")):
            until_s = start_s + self._duration_s(text)
        elif not until and start.seconds is None and "date" in columns and "until_date" not in columns:
            until_s = start_s + DAY_S
            self._remark("These give only a date, and last that day", row)
        if start_s < until_s <= 0:
            self._remark("Left out, as over before the first day", row)
        else:
            end_s = until_s if until_s < math.inf else None
            yield Event(event, max(0, start_s), end_s, columns.cell(row, "what"), source=source)

    def _remark(self, remark: str, row: Row) -> None:
        self._remarks.setdefault(remark, []).append(row.number)

    def _duration_s(self, text: str) -> float:
        number = self._columns.measure(text, "duration", self._clock.reader.decimal)
        if number is not None and not (self._columns.unit("duration") or text[-1].isalpha()):
            raise InputError(f"duration: {text!r} has no unit; head the column Duration (min), or write 1:30")
        with naming("duration"):
            return parse_time(text) if number is None else number

    def _stamps(self, row: Row) -> tuple[Stamp, Stamp | None]:
        """Read an event's start and end.

        An end that gives only its date is at the end of that day.
        """
        with naming("from"):
            start = self._stamp(row, "from", "date") or Stamp(0)
            start = start._replace(day=start.day or self._clock.days.day(row, "", "")[0])
        with naming("until"):
            until = self._stamp(row, "until", "until_date")
        if until and until.seconds is None and not self._columns.text(row, "until"):
            until = until._replace(seconds=DAY_S)
        return start, until

    def _stamp(self, row: Row, time_field: str, date_field: str) -> Stamp | None:
        columns, reader = self._columns, self._clock.reader
        time, date = (columns.text(row, field) for field in (time_field, date_field))
        day = reader.read_day(date) if date and plain(date) not in _NO_END else None
        if time and plain(time) not in _NO_END:
            stamp = self._clock.read(row, columns.columns(time_field)[0])
            return stamp._replace(day=stamp.day or day)
        return (values.stamp_in(date) or Stamp(None))._replace(day=day) if day else None

    def _seconds(self, stamp: Stamp, usual_day: datetime.date | None) -> float:
        day, first_day = stamp.day or usual_day, self._calendar.first_day or self._own_first_day
        days, zone_s = (day - first_day).days if day and first_day else 0, self._calendar.zone_s
        zones_s = 0 if stamp.zone_s is None or zone_s is None else zone_s - stamp.zone_s
        return round(days * DAY_S + (stamp.seconds or 0) + zones_s, 3)
