"""A second schedule beside the records, with the flights that they omit."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.records.reading import read_as_schedule
from taxigui.formats.schedules import ScheduleOptions
from taxigui.formats.schedules.ids import with_unique_ids
from taxigui.messages import counted
from taxigui.model import Flight, Network, Rules
from taxigui.model.records import Record, Records
from taxigui.model.times import DAY_S

_NEAR_S, _SAME_S = 1800, 3 * 3600


def with_traffic(
    records: Records, path: PathLike, network: Network, rules: Rules, options: ScheduleOptions
) -> Records:
    """Add a schedule's flights to the records, as traffic that is not judged.

    A schedule with no dates is flown on every day.
    """
    schedule = read_as_schedule(path, network, rules, replace(options, date="all", start=None, until=None))
    if (first_day := schedule.calendar.first_day) and records.first_day:
        shifts = [(first_day - records.first_day).days]
    else:
        shifts = [(day - records.first_day).days for day in records.days if records.first_day] or [0]
    times_s, recorded = sorted(flight.time for flight in records.flights), defaultdict(list)
    for flight in records.flights:
        recorded[flight.kind, _number(flight)].append(flight.time)
    timed = ((f, f.time + days * DAY_S) for days in shifts for f in schedule.flights if not f.is_tow)
    during = [(flight, time_s) for flight, time_s in timed if time_s >= 0 and _is_near(time_s, times_s)]
    if not during:
        raise InputError(f"{path}: has no flights at the time of the records")
    new = [
        replace(flight, id=f"{flight.id}+", time=time_s, earliest=None, latest=None, ctot=None)
        for flight, time_s in during
        if all(abs(time_s - other_s) > _SAME_S for other_s in recorded[flight.kind, _number(flight)])
    ]
    whole = sorted(
        (*records.records, *(Record(f, None) for f in with_unique_ids(new))), key=lambda r: r.flight.time
    )
    added = f"Added {counted(len(new), 'flight')} as traffic; the records had {len(during) - len(new):,}."
    notices = (*records.notices, *(f"{path}: {notice}" for notice in (*schedule.notices, added)))
    return replace(records, records=tuple(whole), notices=notices, omits_flights=False)


def _number(flight: Flight) -> str:
    """Return the flight's id without the suffix that makes an id unique."""
    return flight.id.partition("-")[0]


def _is_near(time_s: float, times_s: Sequence[float]) -> bool:
    return bisect_left(times_s, time_s - _NEAR_S) < bisect_left(times_s, time_s + _NEAR_S)
