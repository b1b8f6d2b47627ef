"""The events file: a row for each change in the course of the day."""

import datetime
import math
from collections.abc import Iterator, Sequence
from itertools import islice

from taxigui.errors import InputError, raise_if_any
from taxigui.files import PathLike, write_csv
from taxigui.formats.parsing.numbers import decimal_mark
from taxigui.formats.parsing.tables import Row, Table, plain, read_tables, stream_rows
from taxigui.formats.parsing.versions import without_guards
from taxigui.formats.schedules.options import Calendar, ScheduleOptions
from taxigui.formats.schedules.stamps import Stamp
from taxigui.formats.schedules.times import TimeReader, date_order, number_format
from taxigui.formats.schedules.values import is_blank
from taxigui.formulas import GUARDED_VERSION, guarded, version_for
from taxigui.messages import listed_rows, naming
from taxigui.model import Event, limits
from taxigui.model.times import DAY_S, clock

_HEADINGS = {
    "event": "event eventtype type kind action",
    "from": "from start begin starttime fromtime time starts froms",
    "until": "until to end till endtime untiltime ends untils",
    "what": "what where target value name",
    "version": "version",
}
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
_REQUIRED = ("event", "from", "what")
_HEADER_WITHIN_ROWS = 30


def read_events(
    path: PathLike, options: ScheduleOptions | None = None, calendar: Calendar | None = None
) -> tuple[tuple[Event, ...], tuple[str, ...]]:
    """The events, on the clock of the schedule with this calendar, and notices."""
    options = options or ScheduleOptions()
    tables = read_tables(path, options.encoding)
    with naming(path):
        table, header, rows = _find_header(tables)
        reader = _Reader(table, header, rows, options, calendar or Calendar())
        events = tuple(reader.events(str(path)))
        raise_if_any(reader.problems)
    return events, tuple(f"{path}: {notice}" for notice in reader.notices())


def write_events(events: Sequence[Event], path: PathLike) -> None:
    version = version_for(event.what for event in events)
    rows = ((e.event, _written(e.start_s), _written(e.until_s), guarded(e.what), version) for e in events)
    write_csv(path, tuple(_HEADINGS), rows)


def is_events_file(path: PathLike) -> bool:
    """Even a faulty one, whose reader will then say what is wrong with it."""
    try:
        top = list(islice(stream_rows(path), _HEADER_WITHIN_ROWS))
    except InputError:
        return False
    return any({"event", "what"} <= set(map(plain, row.cells)) for row in top)


def _written(time_s: float | None) -> object:
    return clock(time_s) if time_s is not None and time_s == round(time_s) else time_s


def _columns(header: Row) -> dict[str, int]:
    position = {plain(cell.partition("(")[0]): index for index, cell in reversed([*enumerate(header.cells)])}
    found = {
        field: [position[n] for n in names.split() if n in position] for field, names in _HEADINGS.items()
    }
    return {field: indices[0] for field, indices in found.items() if indices}


def _find_header(tables: Sequence[Table]) -> tuple[Table, Row, list[Row]]:
    fewest = list(_REQUIRED)
    for table in tables:
        for index, row in enumerate(table.rows[:_HEADER_WITHIN_ROWS]):
            if not (missing := [field for field in _REQUIRED if field not in _columns(row)]):
                return table, row, [other for other in table.rows[index + 1 :] if other.cells != row.cells]
            fewest = min(fewest, missing, key=len)
    if tables and tables[0].rows and plain(tables[0].rows[0].cells[0]) in _EVENT_NAMED:
        return tables[0], Row(0, ("event", "from", "until", "what")), tables[0].rows
    raise InputError(f"has no column {', '.join(fewest)}; an events file begins event,from,until,what")


class _Reader:
    def __init__(
        self, table: Table, header: Row, rows: list[Row], options: ScheduleOptions, calendar: Calendar
    ) -> None:
        self._header, self._at, self._zone_s = header, _columns(header), calendar.zone_s
        rows = [row for row in rows if not next(filter(None, row.cells)).startswith("#")]
        limits.FLIGHTS.check(len(rows))
        self._rows = without_guards(rows, self._at.get("version"), GUARDED_VERSION)
        self.problems: list[str] = []
        self._remarks: dict[str, list[int]] = {}
        cells = [cell for row in rows for key in ("from", "until") if (cell := row.cell(self._at.get(key)))]
        decimal = {"point": ".", "comma": ","}.get(options.decimal or "") or decimal_mark(
            cells, table.separator
        )
        unit, self._about_unit = options.time_format, ""
        if not unit:
            heading = header.cell(self._at["from"])
            unit, self._about_unit = number_format(cells, heading, decimal or ".", native=True)
        self._times = TimeReader(unit, decimal or ".", date_order(cells, options))
        self._first_day = calendar.first_day
        self._own_first_day = min(filter(None, map(self._day_in, cells)), default=None)

    def events(self, name: str) -> Iterator[Event]:
        for row in self._rows:
            try:
                yield from self._event(row, f"{name}: row {row.number}")
            except InputError as error:
                self.problems += error.within(f"row {row.number}").problems

    def notices(self) -> Iterator[str]:
        yield from filter(None, [self._about_unit])
        if self._own_first_day and not self._first_day:
            yield f"The schedule gives no dates, so its first day was taken to be {self._own_first_day}."
        yield from (f"{remark}: {listed_rows(rows)}." for remark, rows in self._remarks.items())

    def _event(self, row: Row, source: str) -> Iterator[Event]:
        word = row.cell(self._at["event"])
        if (event := _EVENT_NAMED.get(plain(word))) is None:
            raise InputError(f"event must be one of {', '.join(_EVENTS)}, not {word!r}")
        start, until = self._stamp(row, "from") or Stamp(0), self._stamp(row, "until")
        start_s, until_s = self._seconds(start, None), self._seconds(until, start.day) if until else math.inf
        is_clock = ":" in row.cell(self._at.get("until")) or self._times.number_format == "hhmm"
        if until and is_clock and not until.day and 0 < until_s + DAY_S - start_s <= DAY_S / 2:
            until_s += DAY_S
            self._remarks.setdefault("These end on the day after they begin", []).append(row.number)
        if start_s < until_s <= 0:
            self._remarks.setdefault("Left out, as over before the first day", []).append(row.number)
        else:
            yield Event(event, max(0, start_s), until_s if until else None, self._what(row), source=source)

    def _what(self, row: Row) -> str:
        """A list with commas and no quotes runs on past the last heading."""
        width = max(index for index, cell in enumerate(self._header.cells) if cell) + 1
        beyond = list(filter(None, row.cells[width:]))
        if beyond and self._at["what"] != width - 1:
            raise InputError("has more cells than the header; put a list with commas in quotes")
        return ", ".join([row.cell(self._at["what"]), *beyond])

    def _stamp(self, row: Row, field: str) -> Stamp | None:
        text = row.cell(self._at.get(field))
        with naming(field):
            return None if is_blank(text) else self._times.read(text)

    def _day_in(self, cell: str) -> datetime.date | None:
        try:
            return self._times.read(cell).day
        except InputError:
            return None  # reported with its row

    def _seconds(self, stamp: Stamp, usual_day: datetime.date | None) -> float:
        day, first_day = stamp.day or usual_day, self._first_day or self._own_first_day
        days = (day - first_day).days if day and first_day else 0
        zones_s = 0 if stamp.zone_s is None or self._zone_s is None else self._zone_s - stamp.zone_s
        return round(days * DAY_S + (stamp.seconds or 0) + zones_s, 3)
