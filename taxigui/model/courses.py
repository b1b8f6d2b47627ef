"""What is known, or else assumed, of the course that a departure takes after lift-off."""

import zlib
from typing import NamedTuple

from taxigui.model.flights import Flight
from taxigui.model.rules import Rules


class DepartureCourse(NamedTuple):
    """Two are compared by their fixes if both have one, else by their bearings, and else by their sectors.

    The compass has `assumed_courses` equal sectors. With no bearing, one is drawn by the fix or the id.
    """

    fix: str
    bearing_deg: float | None
    sector: int


def departure_course(flight: Flight, rules: Rules) -> DepartureCourse:
    fix, bearing_deg, count = flight.fix.upper(), flight.bearing_deg, int(rules.realistic.assumed_courses)
    if bearing_deg is None:
        share = zlib.crc32(str(zlib.crc32((fix or flight.id).encode())).encode()) / 2**32
    else:
        share = bearing_deg % 360 / 360
    return DepartureCourse(fix, bearing_deg, int(share * count))
