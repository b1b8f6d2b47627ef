"""The wind, from METAR reports or from a table."""

import datetime
import re
import warnings
from collections.abc import Callable, Iterator
from functools import partial

from taxigui.errors import InputError, raise_if_any
from taxigui.files import PathLike
from taxigui.formats.parsing.tables import Row, read_tables
from taxigui.formats.tables.clock import Clock
from taxigui.formats.tables.columns import Columns
from taxigui.formats.tables.matching import find_columns
from taxigui.formats.tables.options import TableOptions
from taxigui.formats.tables.schema import DATE_FIELDS, Schema, TableField, time_field
from taxigui.formats.tables.stamps import Stamp
from taxigui.formats.tables.units import SPEED
from taxigui.messages import naming
from taxigui.model.airport_codes import utc_offset_s
from taxigui.model.records import Observation
from taxigui.model.times import DAY_S

WIND = Schema(
    "wind",
    (
        time_field("time", "time valid datetime timestamp observed", "time, hour", "observation valid"),
        TableField(
            "direction", "direction dir drct wdir winddirection winddir", "direction", "wind deg degrees true"
        ),
        TableField("speed", "speed sknt wspd windspeed", "speed", "wind mean", quantity=SPEED),
        *DATE_FIELDS,
    ),
    "time direction speed",
)
_REPORT = re.compile(r"\b([A-Z][A-Z0-9]{3}) ([0-3]\d)([0-2]\d)([0-5]\d)Z .*")
_FULL_DATE = re.compile(r"\b((?:19|20)\d\d)[-/]?([01]\d)[-/]?([0-3]\d)")
_KNOT_MPS, _FASTEST_MPS = 1852 / 3600, 100
_LEAST_CEILING_FT, _LEAST_VISIBILITY_M = 1000, 4800  # for visual weather
_OnClock = Callable[[Stamp, str], float]


def read_wind(
    path: PathLike,
    first_day: datetime.date | None,
    last_day: datetime.date | None = None,
    *,
    airport: str = "",
    options: TableOptions | None = None,
    in_utc: bool = False,
    notices: list[str] | None = None,
) -> tuple[Observation, ...]:
    """Read the observations in order, with times from the midnight that begins the flights' `first_day`.

    A time in UTC becomes the local time at `airport` or at the report's station, unless flights are `in_utc`.
    How a table's columns were taken is added to `notices`.
    """
    options = options or TableOptions()
    count = (last_day - first_day).days + 1 if first_day and last_day else 1
    days = [first_day + datetime.timedelta(n) for n in range(count)] if first_day else []
    with naming(path):
        tables, on_clock = read_tables(path, options.encoding), partial(_seconds, first_day, airport, in_utc)
        if reports := [row for table in tables for row in table.rows if _REPORT.search(" ".join(row.cells))]:
            found = list(_from_reports(reports, days, on_clock))
        else:
            found = _from_table(columns := find_columns(WIND, tables, options), on_clock)
            if notices is not None:
                notices += (f"{path}: {notice}" for notice in columns.notices())
    return tuple(sorted(found, key=lambda each: each.time_s))


def _seconds(
    first_day: datetime.date | None, airport: str, in_utc: bool, stamp: Stamp, station: str
) -> float:
    if stamp.day and not first_day:
        raise InputError("the flights have no dates, so the wind must have none either")
    seconds = (stamp.seconds or 0) + (DAY_S * (stamp.day - first_day).days if stamp.day and first_day else 0)
    if stamp.zone_s is None or in_utc:
        return seconds - (stamp.zone_s or 0)
    day = stamp.day or first_day
    offsets_s = (utc_offset_s(code.upper(), day) for code in (airport, station) if day)
    if (local_s := next((each for each in offsets_s if each is not None), None)) is None:
        raise InputError(
            "the airport's time zone is not known; give --airport and --date, or write local times"
        )
    return seconds - stamp.zone_s + local_s


def _from_reports(rows: list[Row], days: list[datetime.date], on_clock: _OnClock) -> Iterator[Observation]:
    """Read the wind from METAR reports.

    A report gives only its day of the month, so the month is that of its line, or else the flights'.
    """
    from metar.Metar import Metar

    if not days:
        raise InputError("the flights have no dates, so METAR reports cannot be matched to them")
    for row in rows:
        found = _REPORT.search(line := " ".join(row.cells))
        assert found
        day, hour, minute = map(int, found.groups()[1:])
        with naming(f"row {row.number}"):
            dated = _date_in(line[: found.start()])
            near = (d + datetime.timedelta(n) for n in (0, 1, -1) for d in ([dated] if dated else days))
            if not (date := next((each for each in near if each.day == day), None)):
                continue
            with warnings.catch_warnings(action="ignore"):  # of groups that it cannot read
                report = Metar(found[0].rstrip("= "), month=date.month, year=date.year, strict=False)
            if report.wind_speed is None:
                continue
            bases_ft = [
                base.value("FT") for cover, base, _ in report.sky if base and cover in ("BKN", "OVC", "VV")
            ]
            is_low = min(bases_ft, default=_LEAST_CEILING_FT) < _LEAST_CEILING_FT
            yield Observation(
                on_clock(Stamp(3600 * hour + 60 * minute, date, 0), found[1]),
                report.wind_dir.value() if report.wind_dir else None,
                report.wind_speed.value("MPS"),
                is_low or bool(report.vis and report.vis.value("M") < _LEAST_VISIBILITY_M),
            )


def _date_in(text: str) -> datetime.date | None:
    found = _FULL_DATE.search(text)
    try:
        return datetime.date(*map(int, found.groups())) if found else None
    except ValueError:
        raise InputError(f"{text.strip()!r} has no possible date") from None


def _from_table(columns: Columns, on_clock: _OnClock) -> list[Observation]:
    columns.settle()
    clock, found, problems = Clock(columns), [], list[str]()
    for row in columns.body:
        try:
            if columns.text(row, "speed").upper() not in ("", "M"):  # M is "missing" in weather archives
                time_s = on_clock(clock.dated(row, columns.columns("time")[0]), "")
                found.append(Observation(time_s, _direction_deg(columns, row), _speed_mps(columns, row)))
        except InputError as error:
            problems += error.within(f"row {row.number}").problems
    raise_if_any(problems)
    return found


def _direction_deg(columns: Columns, row: Row) -> float | None:
    if (text := columns.text(row, "direction").rstrip("°")).upper() in ("", "M", "VRB", "CALM"):
        return None
    if (degrees := columns.measure(text, "direction")) is None or not 0 <= degrees <= 360:
        raise InputError(f"the direction must be degrees from 0 to 360, or VRB, not {text!r}")
    return degrees


def _speed_mps(columns: Columns, row: Row) -> float:
    """Read a wind speed.

    A bare number is knots, as in a METAR.
    """
    speed = columns.measure(text := columns.text(row, "speed"), "speed")
    if speed is None or not 0 <= speed <= _FASTEST_MPS:
        raise InputError(f"the speed must be a wind's, such as 12 kt, not {text!r}")
    return speed if columns.unit("speed") or text[-1].isalpha() else speed * _KNOT_MPS
