"""Putting the times of all rows on one clock, which starts at the first day's midnight."""

import datetime
from collections.abc import Callable, Sequence
from dataclasses import replace

from taxigui.errors import InputError
from taxigui.formats.schedules.entry import ScheduleEntry
from taxigui.formats.schedules.midnight import days_later
from taxigui.formats.schedules.options import Calendar, NoFlightsThen, ScheduleOptions
from taxigui.formats.tables.stamps import Stamp
from taxigui.messages import counted
from taxigui.model.times import DAY_S

Report = Callable[[ScheduleEntry, str, str], None]


def on_one_clock(
    entries: Sequence[ScheduleEntry],
    options: ScheduleOptions,
    report: Report,
    *,
    may_pass_midnight: bool,
    stand_in: str = "",
    is_seasonal: bool = False,
) -> tuple[list[ScheduleEntry], list[str], Calendar]:
    """The entries of the days asked for, with their flights' times set, and the notices.

    `stand_in` says why, if the entries' dates only count days and are not the calendar's.
    A timetable that `is_seasonal` has entries on other days only for the flights that run overnight.
    """
    if not entries:
        return [], [], Calendar()
    if all(entry.time.seconds is None for entry in entries):
        raise InputError(f"column {entries[0].time_heading} gives dates with no time of day")
    if any(entry.time.day for entry in entries):
        timed, notices, calendar = _dated(entries, options, report, stand_in, is_seasonal)
    elif options.days():
        raise InputError("gives no dates, so --date cannot choose among them")
    else:
        calendar = Calendar(may_pass_midnight=may_pass_midnight and options.midnight != "same-day")
        timed, notices = _undated(entries, calendar.may_pass_midnight, options)
    placed = []
    for entry, time in timed:
        earliest, latest = _window(entry, time)
        if earliest is not None and latest is not None and earliest > latest:
            report(entry, "earliest", "is after latest")
            continue
        try:
            flight = replace(
                entry.flight, time=time, ctot=_slot(entry, time), earliest=earliest, latest=latest
            )
            placed.append(replace(entry, flight=flight))
        except InputError:
            report(entry, entry.time_heading, "lies more than a year after the schedule's first day")
    return placed, notices, calendar


def _undated(
    entries: Sequence[ScheduleEntry], may_pass_midnight: bool, options: ScheduleOptions
) -> tuple[list[tuple[ScheduleEntry, float]], list[str]]:
    times = [entry.time.seconds or 0 for entry in entries]
    days = [0] * len(times)
    if may_pass_midnight:
        days = days_later(times, [e.flight.kind for e in entries], always=options.midnight == "next-day")
        for index, entry in enumerate(entries):
            if entry.follows_arrival and index and entries[index - 1].row == entry.row:
                days[index] = days[index - 1] + (times[index] < times[index - 1])
    notices = []
    if moved := [entry.row for entry, day in zip(entries, days, strict=True) if day]:
        notices.append(
            f"The times pass midnight: {counted(len(moved), 'flight')}, first in row {moved[0]}, "
            "went to a later day. To keep one day, use --midnight same-day."
        )
    return [(e, time + day * DAY_S) for e, time, day in zip(entries, times, days, strict=True)], notices


def _dated(
    entries: Sequence[ScheduleEntry],
    options: ScheduleOptions,
    report: Report,
    stand_in: str,
    is_seasonal: bool,
) -> tuple[list[tuple[ScheduleEntry, float]], list[str], Calendar]:
    zones = list(dict.fromkeys(entry.time.zone_s for entry in entries if entry.time.zone_s is not None))
    moments = []
    for entry in entries:
        if entry.time.day:
            moments.append((entry, *divmod(_moment(entry.time, zones[0] if zones else 0), DAY_S)))
        else:
            report(entry, entry.time_heading, "has no date, though other rows have one")
    found = [int(day) for _, day, _ in moments]
    first, last = (
        (day.toordinal() for day in asked) if (asked := options.days()) else (min(found), max(found))
    )
    # A span that runs past midnight reaches into the day after.
    end_s = max((last - first + 1) * DAY_S, options.until or 0)
    timed = [(entry, round((day - first) * DAY_S + seconds, 3)) for entry, day, seconds in moments]
    kept = [(entry, time) for entry, time in timed if 0 <= time < end_s]
    if not kept:
        span = " to ".join(str(datetime.date.fromordinal(day)) for day in sorted({min(found), max(found)}))
        raise NoFlightsThen(
            f"has no flights on {options.date}" + ("" if stand_in or is_seasonal else f"; it covers {span}")
        )
    notices = []
    if stand_in:
        notices.append(f"{stand_in} Times count from the start of the first day.")
    elif len(set(found)) > 1 and not is_seasonal:
        notices.append(f"Times count from the start of {datetime.date.fromordinal(first)}.")
    if len(kept) < len(timed) and not is_seasonal:
        notices.append(f"Left out {counted(len(timed) - len(kept), 'flight')} on other days.")
    if len(zones) > 1:
        notices.append("The times are in several time zones, and were moved to that of the first row.")
    first_day = None if stand_in and not asked else datetime.date.fromordinal(first)
    return kept, notices, Calendar(first_day, zones[0] if zones else None)


def _moment(stamp: Stamp, zone_s: int) -> float:
    day = stamp.day.toordinal() if stamp.day else 0
    return day * DAY_S + round(stamp.seconds or 0, 3) + (0 if stamp.zone_s is None else zone_s - stamp.zone_s)


def _window(entry: ScheduleEntry, time: float) -> tuple[float | None, float | None]:
    """Return the flight's own earliest and latest times.

    An end with no date is on the flight's day, unless that puts it half a day on the wrong side.
    """

    def end(stamp: Stamp | None, side: int) -> float | None:
        if stamp is None:
            return None
        zone_s, day = entry.time.zone_s or 0, stamp.day if entry.time.day else None
        after_s = _moment(stamp._replace(day=day or entry.time.day), zone_s) - _moment(entry.time, zone_s)
        if not day and side * after_s < -DAY_S / 2:
            after_s += side * DAY_S
        return max(0, round(time + after_s, 3))

    return end(entry.window[0], -1), end(entry.window[1], 1)


def _slot(entry: ScheduleEntry, time: float) -> float | None:
    slot = entry.ctot
    if slot is None:
        return None
    if slot.day and entry.time.day:
        zone_s = entry.time.zone_s or 0
        return round(time + _moment(slot, zone_s) - _moment(entry.time, zone_s), 3)
    # A slot with no date lies on the day that brings it nearest its flight.
    seconds = slot.seconds or 0
    return seconds + max(0, round((time - seconds) / DAY_S)) * DAY_S
