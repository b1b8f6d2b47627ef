"""Flights from one file or several, each a schedule or an airport that comes with movements."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.airports import Airport, is_airport_file, read_airport
from taxigui.formats.airports.layers.attributes import ATTRIBUTES
from taxigui.formats.airports.reading import companions
from taxigui.formats.airports.table_schemas import NETWORK_TABLES
from taxigui.formats.events_csv import EVENTS
from taxigui.formats.parsing.tables import plain
from taxigui.formats.records.reading import read_as_schedule
from taxigui.formats.records.schemas import MOVEMENTS, TRACKS
from taxigui.formats.schedules import AmbiguousInput, Schedule, ScheduleOptions
from taxigui.formats.schedules.bts_columns import BTS
from taxigui.formats.schedules.joining import joined, with_named_notices
from taxigui.formats.schedules.options import NoFlightsThen
from taxigui.formats.schedules.reading import cut
from taxigui.formats.schedules.schema import SCHEDULE
from taxigui.formats.schedules.unrecorded import with_unrecorded
from taxigui.formats.tables.sharing import shared_out
from taxigui.messages import counted, listed, naming
from taxigui.model import Flight, Rules
from taxigui.model.aircraft import reclassified

HAS_NO_DATES = "counts seconds from its first day; use --from and --until, not --date"


def options_for_each(
    options: ScheduleOptions, airport: PathLike, flights: Sequence[PathLike], events: PathLike | None = None
) -> tuple[ScheduleOptions, ScheduleOptions, ScheduleOptions]:
    """Share out the reading options among the airport, the flights or records, and the events."""
    for_flights, for_events, for_airport = shared_out(
        options,
        (flights, (SCHEDULE, BTS, MOVEMENTS, TRACKS)),
        ([events] if events else [], (EVENTS,)),
        ([airport, *companions(Path(airport))], (*NETWORK_TABLES, ATTRIBUTES)),
    )
    # A map that is read beside a schedule seldom shares its code page.
    return replace(for_airport, encoding=None) if flights else for_airport, for_flights, for_events


def read_flights(
    paths: Sequence[PathLike], airport: Airport, rules: Rules, options: ScheduleOptions
) -> Schedule:
    paths = list({Path(path).resolve(): path for path in paths}.values())
    if len(paths) == 1:
        schedule = with_unrecorded(_read_one(paths[0], airport, rules, options), rules)
    else:
        schedule = _read_several(paths, airport, rules, replace(options, is_for_several=True))
    with naming(", ".join(map(str, paths))):
        schedule = cut(schedule, options)
    first_s = min((flight.time for flight in schedule.flights), default=0)
    return replace(schedule, calendar=replace(schedule.calendar, first_flight_s=first_s))


def for_profile(flights: Sequence[Flight], rules: Rules) -> tuple[list[Flight], list[str]]:
    """The flights that the profile can plan, and a notice of the others."""
    tows = [flight.id for flight in flights if flight.kind not in rules.kinds]
    if not tows:
        return list(flights), []
    notice = f"Left out {counted(len(tows), 'tow')}, which only --profile realistic plans: {listed(tows)}."
    return [flight for flight in flights if not flight.is_tow], [notice]


def _read_several(
    paths: Sequence[PathLike], airport: Airport, rules: Rules, options: ScheduleOptions
) -> Schedule:
    parts, misses = [], []
    for path in paths:
        try:
            schedule = _read_one(path, airport, rules, options)
        except (NoFlightsThen, AmbiguousInput) as error:
            if isinstance(error, AmbiguousInput) and not (error.option == "date" and options.days()):
                raise
            misses.append(error)
            schedule = Schedule((), (f"It has no flights on {options.date}.",))
        parts.append((Path(path).name, with_named_notices(Path(path).name, schedule)))
    if len(misses) == len(paths):
        raise misses[0]
    headings = {plain(heading) for _, schedule in parts for heading in schedule.headings}
    for field, heading in options.columns.items():
        if (
            field in SCHEDULE.fields
            and heading
            and not heading.isdigit()
            and plain(heading) not in headings
            and not misses
        ):
            raise InputError(f"--column {field}: none of the schedules has a column {heading!r}")
    return joined(parts, options)


def _read_one(path: PathLike, airport: Airport, rules: Rules, options: ScheduleOptions) -> Schedule:
    if not (airport.flights and is_airport_file(path)):
        try:
            return read_as_schedule(path, airport.network, rules, options)
        except InputError as error:
            airport = _airport_instead(path, error)
    if options.days():
        raise InputError(f"{path}: {HAS_NO_DATES}")
    movements, notices = for_profile((*airport.flights, *airport.tows), rules)
    return Schedule(tuple(reclassified(flight, Rules(), rules) for flight in movements), tuple(notices))


def _airport_instead(path: PathLike, as_schedule: InputError) -> Airport:
    """A file that is no schedule, if it is an airport that has flights."""
    try:
        other = read_airport(path) if is_airport_file(path) else None
    except InputError:
        other = None
    if other is None:
        raise as_schedule from None
    if not other.flights:
        raise InputError(f"{path}: is an airport, and gives no flights; name a schedule too") from None
    return other
