"""One schedule from several, such as a file of arrivals and one of departures."""

import datetime
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from taxigui.errors import InputError
from taxigui.formats.schedules.doubles import registration
from taxigui.formats.schedules.ids import with_unique_ids
from taxigui.formats.schedules.midnight import around_idle_day
from taxigui.formats.schedules.options import CODESHARES, REPEATS, Calendar, Schedule, ScheduleOptions
from taxigui.formats.tables.options import ask
from taxigui.messages import counted, listed
from taxigui.model import Flight
from taxigui.model.times import DAY_S

Part = tuple[str, Schedule]  # with the name of its file
_Key = tuple[str, str, str, float]  # what `--keep` calls a double, a name, and the kind and time
_DATE_IN_NAME = re.compile(r"(?<!\d)(20\d\d)[-_.]?(\d\d)[-_.]?(\d\d)(?!\d)")


def joined(parts: Sequence[Part], options: ScheduleOptions) -> Schedule:
    """Join several schedules into one.

    Times count from the first day of any part. The parts' own notices come first, as they are.
    """
    notices = [notice for _, part in parts for notice in part.notices]
    parts = [(name, part) for name, part in parts if part.flights]
    calendars = _calendars(parts, options, notices)
    shifts, calendar = _shifts(parts, calendars, notices)
    calendar = replace(calendar, has_actual_times=bool(parts) and all(c.has_actual_times for c in calendars))
    flights: list[Flight] = []
    known: set[_Key] = set()
    rows: list[str] = []
    for place, ((name, part), shift_s) in enumerate(zip(parts, shifts, strict=True)):
        try:
            moved = [_later(_with_own_visits(flight, place), shift_s) for flight in part.flights]
        except InputError:
            raise InputError(f"{name}: lies more than a year after the first day of another file") from None
        flights += (new := _new_among(known, moved, part.numbers, name, options, notices))
        rows += (part.rows.get(flight.id, "") for flight in new)
    if calendar.may_pass_midnight and any(days := around_idle_day([f.time % DAY_S for f in flights])):
        flights = [_later(f, (day - f.time // DAY_S) * DAY_S) for f, day in zip(flights, days, strict=True)]
        notices.append("Together the files pass midnight. To keep one day, use --midnight same-day.")
    named = with_unique_ids(flights)
    if renamed := [new.id for new, old in zip(named, flights, strict=True) if new.id != old.id]:
        notices.append(f"Names that are in several files were given a suffix: {listed(renamed, most=4)}.")
    places = {flight.id: row for flight, row in zip(named, rows, strict=True) if row}
    return Schedule(tuple(named), tuple(notices), calendar, rows=places)


def with_named_notices(name: str, schedule: Schedule) -> Schedule:
    return replace(schedule, notices=tuple(f"{name}: {notice}" for notice in schedule.notices))


def _calendars(parts: Sequence[Part], options: ScheduleOptions, notices: list[str]) -> list[Calendar]:
    calendars = [part.calendar for _, part in parts]
    if doubtful := [calendar.doubtful_date for calendar in calendars if calendar.doubtful_date]:
        if options.date_order:
            calendars = [_in_order(calendar, options.date_order) for calendar in calendars]
        elif len({calendar.first_day for calendar in calendars} - {None}) > 1:
            raise ask(f"{doubtful[0]!r} may give the day or the month first", "date_order", ("dmy", "mdy"))
    days = [c.first_day or _day_in(name) for c, (name, _) in zip(calendars, parts, strict=True)]
    if all(days) and len(set(days)) > 1:
        notices += (
            f"{name} gives no dates, so it was put on {day}, going by its name."
            for (name, _), calendar, day in zip(parts, calendars, days, strict=True)
            if not calendar.first_day
        )
        return [replace(calendar, first_day=day) for calendar, day in zip(calendars, days, strict=True)]
    return calendars


def _in_order(calendar: Calendar, order: str) -> Calendar:
    day = calendar.first_day
    if calendar.doubtful_date and day and order == "mdy" and day.day <= 12:
        day = day.replace(month=day.day, day=day.month)
    return replace(calendar, first_day=day, doubtful_date="")


def _day_in(name: str) -> datetime.date | None:
    try:
        return datetime.date(*map(int, found.groups())) if (found := _DATE_IN_NAME.search(name)) else None
    except ValueError:
        return None


def _shifts(
    parts: Sequence[Part], calendars: Sequence[Calendar], notices: list[str]
) -> tuple[list[float], Calendar]:
    first = min((calendar.first_day for calendar in calendars if calendar.first_day), default=None)
    zones = list(dict.fromkeys(c.zone_s for c in calendars if c.zone_s is not None))
    names = [name for name, _ in parts]
    if zones and (unzoned := [name for name, c in zip(names, calendars, strict=True) if c.zone_s is None]):
        notices.append(f"No time zone is given in {listed(unzoned)}, so that of the others was assumed.")
    zone_s = zones[0] if zones else None
    if first is None:
        may_pass = all(calendar.may_pass_midnight for calendar in calendars)
        return [0] * len(parts), Calendar(zone_s=zone_s, may_pass_midnight=may_pass)
    shifts: list[float] = [
        ((c.first_day or first) - first).days * DAY_S + (0 if c.zone_s is None else zones[0] - c.zone_s)
        for c in calendars
    ]
    if any(f.time + shift < 0 for (_, part), shift in zip(parts, shifts, strict=True) for f in part.flights):
        first, shifts = first - datetime.timedelta(1), [shift + DAY_S for shift in shifts]
    if len(zones) > 1:
        notices.append("The files are in several time zones, and were moved to that of the first.")
    if undated := [name for name, c in zip(names, calendars, strict=True) if not c.first_day]:
        notices.append(f"No dates are given in {listed(undated)}, so those flights begin on {first}.")
    if any(shifts):
        notices.append(f"Times of all the files count from the start of {first}.")
    doubtful = next((calendar.doubtful_date for calendar in calendars if calendar.doubtful_date), "")
    return shifts, Calendar(first, zone_s, doubtful)


def _later(flight: Flight, by_s: float) -> Flight:
    if not by_s:
        return flight
    times = {key: getattr(flight, key) for key in ("time", "ctot", "earliest", "latest")}
    return replace(flight, **{key: time + by_s for key, time in times.items() if time is not None})


def _with_own_visits(flight: Flight, place: int) -> Flight:
    """Add the file's number to a tail that was made up for a turnaround.

    A turnaround's aircraft is named for its row, and each file has a row of that number.
    """
    is_row = place and re.fullmatch(r"row \d+", flight.tail)
    return replace(flight, tail=f"{flight.tail} of file {place + 1}") if is_row else flight


def _new_among(
    known: set[_Key],
    flights: Sequence[Flight],
    numbers: Mapping[str, frozenset[str]],
    name: str,
    options: ScheduleOptions,
    notices: list[str],
) -> list[Flight]:
    new, doubles = [], dict[str, list[str]]()
    for flight in flights:
        double = next((key[0] for key in _keys(flight, numbers) if key in known), "")
        if double and not options.keeps(double):
            doubles.setdefault(double, []).append(flight.id)
        else:
            new.append(flight)
    notices += (
        f"{name}: Left out {counted(len(ids), 'flight')} that an earlier file has too "
        f"({listed(ids, most=4)}). To keep them, use --keep {keep}."
        for keep, ids in doubles.items()
    )
    known.update(key for flight in new for key in _keys(flight, numbers))
    return new


def _keys(flight: Flight, numbers: Mapping[str, frozenset[str]]) -> Iterator[_Key]:
    name = re.sub(r"(?<=\d)(-[AD])?(-\d+)?$", "", flight.id)
    if re.fullmatch(r"[AD]?\d+", name):  # a row's number, or any airline's, says little alone
        name = f"{name} {flight.airline} {flight.stand} {flight.type}"
    yield REPEATS, name, flight.kind, flight.time
    yield from ((CODESHARES, number, flight.kind, flight.time) for number in numbers.get(flight.id, ()))
    if tail := registration(flight.tail):
        yield CODESHARES, tail, flight.kind, flight.time
