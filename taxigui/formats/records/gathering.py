"""What the readers of records share: a flight's particulars, the choice of days, and what was left out."""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from taxigui.errors import InputError
from taxigui.formats.schedules.bts import chosen_days
from taxigui.formats.schedules.ids import with_unique_ids
from taxigui.formats.schedules.options import ScheduleOptions
from taxigui.formats.tables.clock import Clock
from taxigui.formats.tables.columns import Columns
from taxigui.formats.tables.days import date_cells
from taxigui.formats.tables.options import Preview
from taxigui.formats.tables.times import doubtful_date, stated_order
from taxigui.messages import listed
from taxigui.model import DEPARTURE, Flight, Rules, limits
from taxigui.model.aircraft import aircraft_type
from taxigui.model.records import Record, Records, Trace
from taxigui.model.times import DAY_S
from taxigui.model.wake import usual_class

NO_DAY = datetime.date.min


def flight_named(name: str, kind: str, type_code: str, rules: Rules) -> Flight:
    """Make a flight with no stand, runway or time yet. Its airline is that of its call sign."""
    table = rules.departure_wake_s if kind == DEPARTURE else rules.arrival_wake_s
    aircraft, airline = aircraft_type(type_code), re.match(r"[A-Z]{2,3}(?= ?\d)", name)
    wake_class = aircraft.wake_class(table) if aircraft else usual_class(table)
    return Flight(
        name,
        kind,
        wake_class,
        "",
        "",
        0,
        airline=airline[0] if airline else "",
        type=type_code * bool(aircraft),
    )


def clock_notices(clock: Clock, columns: Columns) -> Iterator[str]:
    """Yield the notices on how the times were read.

    Records keep their dates, so even a lone one that may be either way round is told of.
    """
    yield from filter(None, (*clock.notices, clock.days.stand_in))
    if not stated_order(columns.header) and (date := doubtful_date(date_cells(columns), columns.options)):
        yield f"{date} was read with the day first; if the month is, use --date-order mdy."


def days_among(found: Iterable[datetime.date], options: ScheduleOptions) -> set[datetime.date]:
    days = set(found)
    if days == {NO_DAY}:
        if options.days():
            raise InputError("gives no dates, so --date cannot choose among them")
        return days
    first, last = chosen_days(days, options, Preview())
    return {day for day in days if first <= day <= last}


def gathered(
    dated: Sequence[tuple[datetime.date, Record]], notices: Iterable[str], options: ScheduleOptions
) -> Records:
    """Put the records on one clock. Each comes with times that count from its own midnight."""
    limits.FLIGHTS.check(len(dated))
    days = sorted({day for day, _ in dated})
    first = asked[0] if (asked := options.days()) else days[0]
    if (days[-1] - first).days * DAY_S >= limits.LATEST_S - DAY_S:
        raise InputError(f"covers more than a year from {first}; use --date")
    records = [_later(record, (day - first).days * DAY_S) for day, record in dated]
    records.sort(key=lambda record: (record.flight.time, record.flight.id))
    flights = with_unique_ids([record.flight for record in records])
    named = tuple(replace(record, flight=flight) for record, flight in zip(records, flights, strict=True))
    if first == NO_DAY:
        return Records(named, tuple(notices))
    return Records(named, tuple(notices), first, tuple(days))


def _later(record: Record, by_s: float) -> Record:
    trace = record.trace and Trace(record.trace.times_s + by_s, record.trace.points)
    return replace(record, flight=replace(record.flight, time=record.flight.time + by_s), trace=trace)


class Remarks:
    """What was left out or doubted, gathered by its reason."""

    def __init__(self) -> None:
        self._about: dict[str, list[str]] = defaultdict(list)

    def add(self, reason: str, what: str) -> None:
        self._about[reason].append(what)

    @property
    def notices(self) -> list[str]:
        return [
            f"{reason}: {len(about):,} ({listed(dict.fromkeys(about), most=4)})."
            for reason, about in self._about.items()
        ]
