"""Reading records of any kind, and taking them as a schedule."""

from dataclasses import replace

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.records.headings import Headings, find_headings
from taxigui.formats.records.movements import NOT_JUDGED, POSSIBLE_TAXI_S, read_movements
from taxigui.formats.schedules.bts_header import find_header
from taxigui.formats.schedules.options import AmbiguousInput, Calendar, Schedule, ScheduleOptions
from taxigui.formats.schedules.reading import cut, read_whole
from taxigui.formats.schedules.unsupported import refuse_unsupported
from taxigui.messages import naming
from taxigui.model import Flight, Network, Rules
from taxigui.model.realism import REALISTIC
from taxigui.model.records import Record, Records

_NO_RECORDS = (
    "holds no recorded taxi times. Records are BTS on-time data with TaxiOut and TaxiIn, a table with "
    "AOBT and ATOT or ALDT and AIBT, or tracks with time, icao24, latitude and longitude"
)


def read_records(
    path: PathLike, network: Network, rules: Rules, options: ScheduleOptions | None = None
) -> Records:
    """The file's kind is told by its content. Raises `AmbiguousInput` where an option must settle a doubt."""
    options, rules = options or ScheduleOptions(), replace(rules, profile=REALISTIC, min_speed_mps=0)
    refuse_unsupported(path)
    with naming(path):
        if find_header(path) and not options.columns:
            found = _from_bts(read_whole(path, network, rules, options))
        elif headings := find_headings(path, options.columns):
            found = _read(path, headings, network, rules, options)
        else:
            raise InputError(_NO_RECORDS)
        kept = cut(Schedule(found.flights, found.notices), options)
        ids = {flight.id for flight in kept.flights}
        records = tuple(record for record in found.records if record.flight.id in ids)
        if all(record.taxi_s is None for record in records):
            raise InputError(_NO_RECORDS, *kept.notices)
        return replace(found, records=records, notices=kept.notices)


def read_as_schedule(path: PathLike, network: Network, rules: Rules, options: ScheduleOptions) -> Schedule:
    """Any schedule, or records. A table that reads as a schedule is one, for its planned times."""
    refuse_unsupported(path)
    headings = None if options.columns or options.encoding or find_header(path) else find_headings(path)
    if headings is None:
        return read_whole(path, network, rules, options)
    if not (headings.is_tracks or ("start" in headings and "taxi" in headings)):
        try:
            return read_whole(path, network, rules, options)
        except InputError as error:
            is_in_doubt = isinstance(error, AmbiguousInput) and error.option != "columns"
            if is_in_doubt or "start" in headings or options.sheet:
                raise
    with naming(path):
        found = _read(path, headings, network, rules, options)
    flights, notices = found.flights, found.notices
    if not rules.is_realistic:
        flights = tuple(_at_the_exit(flight, rules) for flight in flights)
        notices += ("In the classic profile, arrivals reach the exit one landing occupancy after touchdown.",)
    return Schedule(flights, notices, Calendar(found.first_day))


def _read(
    path: PathLike, headings: Headings, network: Network, rules: Rules, options: ScheduleOptions
) -> Records:
    from taxigui.formats.records.tracks import read_tracks  # shapely is slow to load

    return (read_movements if headings.is_movements else read_tracks)(path, headings, network, rules, options)


def _at_the_exit(flight: Flight, rules: Rules) -> Flight:
    return flight if flight.is_departure else replace(flight, time=flight.time + rules.occupancy_s(flight))


def _from_bts(schedule: Schedule) -> Records:
    records = []
    for flight in schedule.flights:
        taxi_s, (least, most) = schedule.taxi_s.get(flight.id, 0), POSSIBLE_TAXI_S[flight.kind]
        records.append(Record(flight, taxi_s if least <= taxi_s <= most else None))
    doubted = sum(record.taxi_s is None for record in records)
    notices = (*schedule.notices, *([f"{NOT_JUDGED}: {doubted:,}."] if doubted else []))
    return Records(tuple(records), notices, schedule.calendar.first_day, schedule.days)
