"""Reading a schedule of any kind, and cutting it to a span of time."""

import math
from dataclasses import replace

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.parsing.tables import read_tables, read_tops
from taxigui.formats.schedules.bts import read_bts
from taxigui.formats.schedules.bts_columns import find_header
from taxigui.formats.schedules.flight_table import read_flight_tables
from taxigui.formats.schedules.options import Schedule, ScheduleOptions
from taxigui.formats.schedules.sifting import SIFTED, is_long, sifted
from taxigui.messages import counted, naming
from taxigui.model import Network, Rules, limits
from taxigui.model.times import DAY_S, clock


def read_schedule(
    path: PathLike, network: Network, rules: Rules, options: ScheduleOptions | None = None
) -> Schedule:
    """Read a schedule of any format.

    The file's kind is told by its content. Raises `AmbiguousInput` where an option must settle a doubt.
    """
    options = _past_midnight(options or ScheduleOptions())
    schedule = read_whole(path, network, rules, options)
    with naming(path):
        return cut(schedule, options)


def read_whole(path: PathLike, network: Network, rules: Rules, options: ScheduleOptions) -> Schedule:
    """Read a schedule, without cutting it to `start` and `until`."""
    options = _past_midnight(options)
    options.days()
    with naming(path):
        if header := find_header(tables := read_tops(path, options.encoding), options):
            return read_bts(header, network, rules, options)
        if (options.days() or options.airport or network.codes) and any(map(is_long, tables)):
            table, options = sifted(tables[0], network, options)
            schedule = read_flight_tables([table], network, rules, options)
            schedule = replace(schedule, notices=(SIFTED, *schedule.notices))
        else:
            tables = read_tables(path, options.encoding, most_rows=limits.SCHEDULE_ROWS)
            schedule = read_flight_tables(tables, network, rules, options)
    return replace(schedule, rows={name: f"{path}: {row}" for name, row in schedule.rows.items()})


def cut(schedule: Schedule, options: ScheduleOptions) -> Schedule:
    """The flights from `start` up to, but not at, `until`."""
    options = _past_midnight(options)
    if not schedule.flights or (options.start is None and options.until is None):
        return schedule
    start, until = options.start or 0, math.inf if options.until is None else options.until
    kept = tuple(flight for flight in schedule.flights if start <= flight.time < until)
    span = f"from {clock(start)}" + (f" until {clock(until)}" if until < math.inf else " on")
    if not kept:
        times = [flight.time for flight in schedule.flights]
        raise InputError(f"has no flights {span}; they run from {clock(min(times))} to {clock(max(times))}")
    notice = f"Kept {len(kept):,} of {counted(len(schedule.flights), 'flight')}: those {span}."
    return replace(schedule, flights=kept, notices=(*schedule.notices, notice))


def _past_midnight(options: ScheduleOptions) -> ScheduleOptions:
    """Move the span's end to the next day where it must be, as from 23:00 until 01:00."""
    start, until = options.start, options.until
    if start is None or until is None or until > start:
        return options
    if not 0 < until + DAY_S - start <= DAY_S / 2:
        raise InputError(f"--until ({clock(until)}) must be later than --from ({clock(start)})")
    return replace(options, until=until + DAY_S)
