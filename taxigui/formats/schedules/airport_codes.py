"""An airport's other codes, and its time zone."""

import datetime
from functools import cache
from typing import NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError


class _Airport(NamedTuple):
    codes: tuple[str, ...]
    zone: str


def codes_of(code: str) -> tuple[str, ...]:
    """The IATA code first. An American or Canadian code that is not in the table loses its K or C."""
    code = code.strip().upper()
    if airport := _airports().get(code):
        return airport.codes
    return (code[1:], code) if len(code) == 4 and code[0] in "KC" else (code,)


def clock_change_s(origin: str, destination: str, day: datetime.date) -> float:
    """How far the destination's clock is ahead of the origin's; 0 if either is not known."""
    before, after = _utc_offset_s(origin.upper(), day), _utc_offset_s(destination.upper(), day)
    return 0 if before is None or after is None else after - before


def _utc_offset_s(code: str, day: datetime.date) -> float | None:
    if not code or (airport := _airports().get(code)) is None:
        return None
    try:
        offset = ZoneInfo(airport.zone).utcoffset(datetime.datetime(max(day.year, 1970), day.month, day.day))
    except (ZoneInfoNotFoundError, ValueError):
        return None
    return None if offset is None else offset.total_seconds()


@cache
def _airports() -> dict[str, _Airport]:
    import airportsdata

    rows = airportsdata.load().values()
    taken = {row["iata"] for row in rows}
    found = {}
    for row in rows:
        # The FAA's own code for one airport may be the IATA code of another.
        codes = (row["iata"], "" if row["lid"] in taken else row["lid"], row["icao"])
        airport = _Airport(tuple(dict.fromkeys(filter(None, codes))), row["tz"])
        found.update(dict.fromkeys(airport.codes, airport))
    return found
