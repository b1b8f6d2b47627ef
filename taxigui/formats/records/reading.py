"""Reading records of any kind, and taking them as a schedule."""

from dataclasses import replace

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.parsing.tables import Table, read_tops
from taxigui.formats.records.hours import within_hours
from taxigui.formats.records.movements import NOT_JUDGED, POSSIBLE_TAXI_S, read_movements
from taxigui.formats.records.schemas import MOVEMENTS, TRACKS
from taxigui.formats.schedules.bts_columns import find_header
from taxigui.formats.schedules.options import Calendar, Schedule, ScheduleOptions
from taxigui.formats.schedules.reading import read_whole
from taxigui.formats.schedules.schema import SCHEDULE
from taxigui.formats.tables.columns import Columns
from taxigui.formats.tables.matching import find_columns
from taxigui.formats.tables.options import AmbiguousInput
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
    """Read a file of recorded movements or tracks.

    The file's kind is told by its content. Raises `AmbiguousInput` where an option must settle a doubt.
    """
    options, rules = options or ScheduleOptions(), replace(rules, profile=REALISTIC, min_speed_mps=0)
    with naming(path):
        tops = read_tops(path, options.encoding)
        if find_header(tops, options):
            found = _from_bts(read_whole(path, network, rules, options))
        elif (columns := _find(tops, options)).lacking and not columns.faults:
            raise columns.question(f"{_NO_RECORDS}; or name the columns with --column FIELD=HEADING")
        else:
            found = _read(columns, network, rules, options)
        found = within_hours(found, options)
        if all(record.taxi_s is None for record in found.records):
            raise InputError(_NO_RECORDS, *found.notices)
        return found


def read_as_schedule(path: PathLike, network: Network, rules: Rules, options: ScheduleOptions) -> Schedule:
    """Read a schedule, or else records as one. A table that could be either gives its planned times."""
    with naming(path):
        tops = read_tops(path, options.encoding)
        is_named = any(key.removeprefix("schedule.") not in SCHEDULE.fields for key in options.columns)
        may_be_records = (is_named or not options.columns) and not find_header(tops, options)
        columns = _find(tops, options) if may_be_records else None
    if columns is None or columns.lacking or columns.faults:
        return read_whole(path, network, rules, options)
    if not (is_named or columns.schema is TRACKS or ("start" in columns and "taxi" in columns)):
        try:
            return read_whole(path, network, rules, options)
        except InputError as error:
            is_in_doubt = isinstance(error, AmbiguousInput) and (
                error.option != "columns" or error.preview.doubted
            )
            if is_in_doubt or "start" in columns or options.previewed is not None:
                raise
            refusal = f"Read as records, since as a schedule it has a fault: {error.problems[0]}"
            columns = replace(columns, remarks=(refusal, *columns.remarks))
    with naming(path):
        found = _read(columns, network, rules, options)
    flights, notices = found.flights, found.notices
    if not rules.is_realistic:
        flights = tuple(_at_the_exit(flight, rules) for flight in flights)
        notices += ("In the classic profile, arrivals reach the exit one landing occupancy after touchdown.",)
    return Schedule(flights, notices, Calendar(found.first_day, has_actual_times=True))


def _find(tops: list[Table], options: ScheduleOptions) -> Columns:
    """Match the columns as a movement table, unless it is nearer to being tracks."""
    movements, tracks = (find_columns(schema, tops, options) for schema in (MOVEMENTS, TRACKS))
    has_places = any(field in tracks for field in ("latitude", "longitude", "position"))
    return tracks if movements.lacking and has_places and "kind" not in tracks else movements


def _read(columns: Columns, network: Network, rules: Rules, options: ScheduleOptions) -> Records:
    from taxigui.formats.records.tracks import read_tracks  # shapely is slow to load

    return (read_tracks if columns.schema is TRACKS else read_movements)(columns, network, rules, options)


def _at_the_exit(flight: Flight, rules: Rules) -> Flight:
    return flight if flight.is_departure else replace(flight, time=flight.time + rules.occupancy_s(flight))


def _from_bts(schedule: Schedule) -> Records:
    records = []
    for flight in schedule.flights:
        taxi_s, (least, most) = schedule.taxi_s.get(flight.id, 0), POSSIBLE_TAXI_S[flight.kind]
        records.append(Record(flight, taxi_s if least <= taxi_s <= most else None))
    doubted = sum(record.taxi_s is None for record in records)
    notices = (*schedule.notices, *([f"{NOT_JUDGED}: {doubted:,}."] if doubted else []))
    return Records(tuple(records), notices, schedule.calendar.first_day, schedule.days, omits_flights=True)
