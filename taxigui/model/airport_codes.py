"""An airport's other codes, its time zone, and the direction in which it lies."""

import datetime
import math
import re
from contextlib import suppress
from functools import cache
from importlib.resources import files
from typing import NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

_Row = tuple[str, ...]
_KEYS = ("icao", "iata", "lat", "lon", "tz", "lid")


class _Airport(NamedTuple):
    codes: tuple[str, ...]
    zone: str
    position: tuple[float, float]


def codes_of(code: str) -> tuple[str, ...]:
    """Return an airport's codes, the IATA code first.

    An American or Canadian code that is not in the table loses its K or C.
    """
    code = code.strip().upper()
    if airport := _airport(code):
        return airport.codes
    return (code[1:], code) if len(code) == 4 and code[0] in "KC" else (code,)


def clock_change_s(origin: str, destination: str, day: datetime.date) -> float:
    """How far the destination's clock is ahead of the origin's; 0 if either is not known."""
    before, after = utc_offset_s(origin.upper(), day), utc_offset_s(destination.upper(), day)
    return 0 if before is None or after is None else after - before


def bearing_deg(origin: str | tuple[float, float] | None, destination: str) -> float | None:
    """Return the great-circle bearing to an airport in whole degrees, or None if an end is unknown."""
    if isinstance(origin, str):
        origin = airport.position if (airport := _airport(origin.upper())) else None
    if origin is None or (goal := _airport(destination.upper())) is None or goal.position == origin:
        return None
    here, there, east = map(math.radians, (origin[0], goal.position[0], goal.position[1] - origin[1]))
    north = math.cos(here) * math.sin(there) - math.sin(here) * math.cos(there) * math.cos(east)
    return round(math.degrees(math.atan2(math.sin(east) * math.cos(there), north))) % 360


def utc_offset_s(code: str, day: datetime.date) -> float | None:
    if not code or (airport := _airport(code)) is None:
        return None
    try:
        offset = ZoneInfo(airport.zone).utcoffset(datetime.datetime(max(day.year, 1970), day.month, day.day))
    except (ZoneInfoNotFoundError, ValueError):
        return None
    return None if offset is None else offset.total_seconds()


def _airport(code: str) -> _Airport | None:
    by_iata = _by_iata()
    if not code or (row := by_iata.get(code) or _by_other_code().get(code)) is None:
        return None
    icao, iata, latitude, longitude, zone, lid = row
    # The FAA's own code for one airport may be the IATA code of another.
    codes = tuple(dict.fromkeys(filter(None, (iata, "" if lid in by_iata else lid, icao))))
    return _Airport(codes, zone, (float(latitude), float(longitude)))


@cache
def _by_iata() -> dict[str, _Row]:
    return {row[1]: row for row in _rows('[^"]+') if row[1]}


@cache
def _by_other_code() -> dict[str, _Row]:
    return {code: row for row in _rows('[^"]*') for code in (row[-1], row[0])}


def _rows(iata_pattern: str) -> list[_Row]:
    """Read the matching rows from the table of the `airportsdata` package.

    The package's own loader takes many times as long, so it serves only if its table has changed form.
    """
    import airportsdata

    with suppress(OSError, ValueError):
        # Only its names are not ASCII, and this encoding is the quickest to read.
        table = "\n" + files(airportsdata).joinpath("airports.csv").read_bytes().decode("latin-1")
        heading, *rows = re.findall(
            rf'\n"([^"]*)","({iata_pattern})",.*,"?([^",]+)"?,"?([^",]+)"?,"([^"]*)","([^"]*)"\r?(?!.)', table
        )
        if heading == _KEYS:
            return rows
    return [
        (r["icao"], r["iata"], str(r["lat"]), str(r["lon"]), r["tz"], r["lid"])
        for r in airportsdata.load().values()
    ]
