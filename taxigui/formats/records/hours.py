"""Cutting records to a span of time, which over several days means those hours on each."""

from dataclasses import replace

from taxigui.errors import InputError
from taxigui.formats.schedules.options import Schedule, ScheduleOptions
from taxigui.formats.schedules.reading import cut
from taxigui.messages import counted
from taxigui.model.records import Records
from taxigui.model.times import DAY_S, clock


def within_hours(records: Records, options: ScheduleOptions) -> Records:
    """Keep the records between `start` and `until`.

    Its `days` are then only those that have flights left. A time past 24:00 counts from the first day.
    """
    first, start, until = records.first_day, options.start, options.until
    if start is None and until is None:
        return records
    if first is None or len(records.days) < 2 or (start or 0) >= DAY_S or (until or 0) > (start or 0) + DAY_S:
        kept = cut(Schedule(records.flights, records.notices), options)
        ids, notices = {flight.id for flight in kept.flights}, kept.notices
        own = tuple(record for record in records.records if record.flight.id in ids)
        numbers = {record.flight.time // DAY_S for record in own}
    else:
        start, until = start or 0, DAY_S if until is None else until
        if until <= start and not 0 < (until := until + DAY_S) - start <= DAY_S / 2:
            raise InputError(f"--until ({clock(until - DAY_S)}) must be later than --from ({clock(start)})")
        span, asked = (
            f"from {clock(start)} until {clock(until)} on each day",
            {(d - first).days for d in records.days},
        )
        placed = [(record, *divmod(record.flight.time - start, DAY_S)) for record in records.records]
        placed = [each for each in placed if each[1] in asked and each[2] < until - start]
        if not placed:
            raise InputError(f"has no flights {span}")
        own, numbers = tuple(each[0] for each in placed), {each[1] for each in placed}
        notices = (
            *records.notices,
            f"Kept {len(own):,} of {counted(len(records.records), 'flight')}: those {span}.",
        )
    days = tuple(day for day in records.days if first and (day - first).days in numbers)
    return replace(records, records=own, notices=notices, days=days or records.days[-1:])
