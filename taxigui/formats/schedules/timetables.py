"""A season's timetable as a table of dated flights, for the days that are asked for."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from taxigui.errors import InputError, raise_if_any
from taxigui.formats.parsing.tables import Row
from taxigui.formats.schedules.columns import ScheduleColumns
from taxigui.formats.schedules.options import NoFlightsThen, ScheduleOptions
from taxigui.formats.schedules.running_days import WEEK, YEARLESS, period_in, weekday_headed, weekdays_in
from taxigui.formats.tables.options import ask
from taxigui.formats.tables.schema import USUAL, Meaning
from taxigui.formats.tables.times import TimeReader, date_order, stated_order
from taxigui.formats.tables.values import flag_in, is_blank
from taxigui.messages import counted
from taxigui.model import limits
from taxigui.model.times import DAY_S

_BOUNDS = ("validity", "valid_from", "valid_until")
_DAY = datetime.timedelta(1)
_LONGEST_TRIP = 2 * _DAY


class _Service(NamedTuple):
    row: Row
    weekdays: frozenset[int]
    first: datetime.date | None
    last: datetime.date | None

    def runs_on(self, day: datetime.date) -> bool:
        return (self.first or day) <= day <= (self.last or day) and day.isoweekday() in self.weekdays


def is_timetable(layout: ScheduleColumns, options: ScheduleOptions) -> bool:
    """Return whether the rows are services that repeat on given days.

    A table with one weekday to a row counts the days of a week, unless a date is asked of it.
    """
    is_weekly = "weekday" in layout and "day" not in layout and bool(options.days())
    has_own_dates = "date" in layout or layout.has_dated_times
    return not has_own_dates and (is_weekly or any(field in layout for field in ("days", *_BOUNDS)))


def dated(layout: ScheduleColumns, options: ScheduleOptions) -> ScheduleColumns:
    """Expand a timetable to a row for each day on which a flight runs, with that day in a last column."""
    services = list(_services(layout, options))
    if (span := _span(layout, services, options)) is None:
        return layout
    first, last = span
    # A flight may land on a later day than it leaves, and across the date line on an earlier one.
    is_of_trips = "departure_time" in layout and "arrival_time" in layout
    begin = first - _LONGEST_TRIP * is_of_trips
    count = (last - begin).days + 1 + is_of_trips + int((options.until or 0) // DAY_S)
    if count * DAY_S > limits.LATEST_S + 4 * DAY_S:
        raise InputError(f"covers more than a year from {first}; use --date")
    width, rows = len(layout.header), list[Row]()
    for day in (begin + step * _DAY for step in range(count)):
        running = (service.row for service in services if service.runs_on(day))
        rows += (Row(row.number, (*map(row.cell, range(width)), str(day))) for row in running)
        limits.SCHEDULE_ROWS.check(len(rows))
    if not rows:
        raise NoFlightsThen(f"has no flights on {options.date}{_season(services)}")
    days = f"on {first:%A} {first}" if first == last else f"from {first} to {last}"
    remark = f"A timetable of {counted(len(services), 'row')}; the flights are those that run {days}."
    return replace(
        layout,
        header=(*layout.header, "day of the timetable"),
        body=rows,
        candidates={**layout.candidates, "date": [width]},
        meanings={**layout.meanings, width: Meaning("date", USUAL)},
        remarks=(remark, *layout.remarks),
    )


def _span(
    layout: ScheduleColumns, services: Sequence[_Service], options: ScheduleOptions
) -> tuple[datetime.date, datetime.date] | None:
    """Return the days to expand, or None if every row runs on one same weekday and has no dates."""
    if (asked := options.days()) and 1900 < asked[0].year <= asked[1].year < 9000:
        return asked
    ends = sorted(day for service in services for day in (service.first, service.last) if day)
    if not ends and WEEK.intersection(*(service.weekdays for service in services)) and not asked:
        return None
    if ends and not asked and (options.date == "all" or ends[0] == ends[-1]):
        return ends[0], ends[-1]
    first = ends[0] if ends else datetime.date.today()
    days = (first + step * _DAY for step in range(min((ends[-1] - first).days + 1, 366) if ends else 7))
    raise ask(f"is a timetable{_season(services)}", "date", [*map(str, days)]).showing(layout.preview)


def _season(services: Sequence[_Service]) -> str:
    ends = sorted(day for service in services for day in (service.first, service.last) if day)
    return f", valid from {ends[0]} to {ends[-1]}" if ends else ""


def _services(layout: ScheduleColumns, options: ScheduleOptions) -> Iterator[_Service]:
    def ends(row: Row) -> tuple[str, str]:
        whole = layout.text(row, "validity")
        return period_in(whole) or (layout.text(row, "valid_from") or whole, layout.text(row, "valid_until"))

    rows = [row for row in layout.body if sum(map(bool, row.cells)) > 1]
    order = stated_order(layout.header) if not options.date_order else None
    times = TimeReader("days", ".", order or date_order([end for r in rows for end in ends(r)], options))
    read_day, problems = cache(times.read_day), list[str]()
    for row in rows:
        try:
            first, last = _with_years(*ends(row), options)
            bounds = [read_day(text) if text and text != "00XXX00" else None for text in (first, last)]
            if any(day and not 1900 < day.year <= 9999 for day in bounds):
                raise InputError(f"{first} to {last} is no season")
            yield _Service(row, _weekdays(layout, row), *bounds)
        except InputError as error:
            problems += error.within(f"row {row.number}").problems
    raise_if_any(problems)


def _with_years(first: str, last: str, options: ScheduleOptions) -> tuple[str, str]:
    """Add years to a season such as `26OCT` to `28MAR`, so that it lies around the day asked for."""
    if not (YEARLESS.fullmatch(first) and YEARLESS.fullmatch(last)):
        return first, last
    if not (asked := options.days()):
        raise InputError(f"{first} gives no year; name the day with --date YYYY-MM-DD")
    start, end = (TimeReader("days", ".", "dmy").read_day(f"{text}2000") for text in (first, last))
    year = asked[0].year - (start > end and asked[0].replace(year=2000) <= end)
    return f"{first}{year}", f"{last}{year + (start > end)}"


def _weekdays(layout: ScheduleColumns, row: Row) -> frozenset[int]:
    columns = layout.columns("days") or layout.columns("weekday")
    if by_day := {day: row.cell(i) for i in columns if (day := weekday_headed(layout.header[i]))}:
        return frozenset(
            d for d, text in by_day.items() if not is_blank(text.strip(".")) and flag_in(text) is not False
        )
    if not columns or is_blank(text := row.cell(columns[0])):
        return WEEK
    if (days := weekdays_in(text)) is None:
        heading = layout.header[columns[0]]
        raise InputError(f"column {heading}: {text!r} names no weekdays; write 1 for Monday to 7, as in 135")
    return days
