"""The movement that one BTS record gives at one end of its trip."""

import datetime
from functools import cache

from taxigui.errors import InputError
from taxigui.formats.parsing.tables import Row, plain
from taxigui.formats.schedules.bts_columns import Header
from taxigui.formats.schedules.options import CANCELLED, DIVERTED, ScheduleOptions
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Rules, limits
from taxigui.model.airport_codes import bearing_deg, clock_change_s, codes_of
from taxigui.model.times import DAY_S
from taxigui.model.wake import usual_class

_USUAL_TRIP_S = 3 * 3600
_TRIPS = ("actualelapsedtime", "divactualelapsedtime", "airtime", "crselapsedtime")


class LeftOut(Exception):
    """The row holds no movement at this airport. The message is the reason."""


def flight_of(
    header: Header,
    row: Row,
    kind: str,
    days: tuple[datetime.date, datetime.date],
    rules: Rules,
    options: ScheduleOptions,
) -> Flight:
    """Make the departure or the arrival of a BTS row.

    `days` are the schedule's first and the row's own. A cancelled flight that is kept is on time.
    """
    fate = _fate(header, row, kind)
    if fate and not options.keeps(fate):
        raise LeftOut(fate)
    midnight_s = (days[1] - days[0]).days * DAY_S
    airline = plain(header.text(row, "carrier")).upper()
    number = plain(header.text(row, "flightnum").removesuffix(".0").removesuffix(".00")).upper().lstrip("0")
    wake_class = usual_class(rules.departure_wake_s if kind == DEPARTURE else rules.arrival_wake_s)
    if kind == ARRIVAL:
        clock = header.clock_s(row, "crsarrtime") if fate else _wheels_on_s(header, row)
        if clock is None:
            raise LeftOut(f"{fate}, with no scheduled time")
        roll_s = 0 if fate or rules.is_realistic else rules.occupancy_s(_any_landing(wake_class))
        time = _on_arrival_day(header, row, clock, days[1]) + roll_s
    elif (off_block := header.clock_s(row, "crsdeptime") if fate else _off_block_s(header, row)) is None:
        raise LeftOut("having no recorded departure time")
    else:
        time = off_block
    if midnight_s + time < 0:
        raise LeftOut("moving before the first day's midnight")
    if midnight_s + time > limits.LATEST_S:
        raise InputError(f"row {row.number}: lies more than a year after the first day; use --date")
    name = airline + number if number else f"{airline}-row{row.number}".lstrip("-")
    tail = header.text(row, "tailnum").upper()
    here, there = (header.text(row, end) for end in ("origin", "dest")[:: 1 if kind == DEPARTURE else -1])
    bearing = bearing_deg(here, there) if rules.is_realistic else None
    goal = codes_of(there)[0] if rules.is_realistic and kind == DEPARTURE and there else ""
    return Flight(
        name,
        kind,
        wake_class,
        "",
        "",
        midnight_s + time,
        airline=airline,
        tail=tail,
        bearing_deg=bearing,
        destination=goal,
    )


@cache
def _any_landing(wake_class: str) -> Flight:
    return Flight("any", ARRIVAL, wake_class, "", "", 0)


def recorded_taxi_s(header: Header, row: Row, kind: str) -> float | None:
    """Return the recorded taxi time, or None if it is missing or unreadable. Planning needs none."""
    minutes, first, last = (
        ("taxiout", "deptime", "wheelsoff") if kind == DEPARTURE else ("taxiin", "wheelson", "arrtime")
    )
    try:
        if (seconds := header.duration_s(row, minutes)) is not None:
            return seconds
        start, end = header.clock_s(row, first), header.clock_s(row, last)
    except InputError:
        return None
    return None if start is None or end is None else (end - start) % DAY_S


def _fate(header: Header, row: Row, kind: str) -> str:
    if header.text(row, "cancellationcode") not in ("", "N", "0") or header.is_set(row, "cancelled"):
        return CANCELLED
    has_landed = header.text(row, "wheelson") or header.text(row, "arrtime")
    is_away = not has_landed or header.text(row, "divreacheddest").startswith("0")
    return DIVERTED if kind == ARRIVAL and header.is_set(row, "diverted") and is_away else ""


def _off_block_s(header: Header, row: Row) -> float | None:
    """Return the off-block time, from midnight of the day on which the flight was due to leave."""
    clock = header.clock_s(row, "deptime")
    if clock is None:
        return None
    if (delay := header.duration_s(row, "depdelay")) is not None:
        due = header.clock_s(row, "crsdeptime")
        return _on_day_of(clock, ((clock - delay) % DAY_S if due is None else due) + delay)
    due = header.clock_s(row, "crsdeptime")
    # Flights leave many hours late far more often than hours early.
    return clock if due is None else _on_day_of(clock, due + 10 * 3600)


def _wheels_on_s(header: Header, row: Row) -> float:
    clock = header.clock_s(row, "wheelson")
    if clock is None:
        in_block, taxi_in = header.clock_s(row, "arrtime"), header.duration_s(row, "taxiin")
        if in_block is None:
            raise LeftOut("having no recorded arrival time")
        if taxi_in is None:
            raise LeftOut("having no taxi-in time, and so no landing time")
        clock = in_block - taxi_in
    return clock


def _on_arrival_day(header: Header, row: Row, clock_s: float, day: datetime.date) -> float:
    off_block = _off_block_s(header, row)
    if off_block is None and (off_block := header.clock_s(row, "crsdeptime")) is None:
        return clock_s
    trip_s = next(filter(None, (header.duration_s(row, name) for name in _TRIPS)), _USUAL_TRIP_S)
    change_s = clock_change_s(header.text(row, "origin"), header.text(row, "dest"), day)
    return _on_day_of(clock_s, off_block + trip_s + change_s)


def _on_day_of(clock_s: float, about_s: float) -> float:
    return clock_s + round((about_s - clock_s) / DAY_S) * DAY_S
