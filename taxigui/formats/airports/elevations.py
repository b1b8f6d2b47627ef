"""An airport's elevation: as its file states it, or else from the table of airports."""

import math
import re
from functools import cache

from taxigui.airfield.survey import Survey
from taxigui.formats.airports.osm_tags import FOOT_M
from taxigui.model.earth import Position
from taxigui.model.network import ELEVATIONS_M

# Three digits after a comma may be thousands or decimals, so they do not match.
_HEIGHT = re.compile(r"([-+]?\d+(?:\.\d+|,\d\d?)?) *(?:(ft|feet|')|m|metres|meters)?", re.IGNORECASE)
_SAME_AIRPORT_M = 5000.0
_SAME_CODE_M = 100_000.0  # some of the table's positions are rough
_M_PER_DEGREE = 111_200


def elevation_m(survey: Survey, stated: str = "") -> float | None:
    """Return the airport's elevation.

    `stated` is in metres unless it says feet. If it is blank or unreadable, the table decides.
    """
    if match := _HEIGHT.fullmatch(stated.strip()):
        height_m = float(match[1].replace(",", ".")) * (FOOT_M if match[2] else 1)
        if ELEVATIONS_M[0] <= height_m <= ELEVATIONS_M[1]:
            return round(height_m, 1)
    listed_m = _listed_m(survey.origin, survey.codes) if survey.origin else None
    if stated:
        taken = "sea level" if listed_m is None else f"{listed_m:,.0f} m, from the table of airports,"
        survey.notices.append(f"The elevation {stated!r} cannot be read, so {taken} is taken.")
    return listed_m


def _listed_m(origin: Position, codes: tuple[str, ...]) -> float | None:
    """Look up the nearest airport's elevation.

    A code may be only a file's name, so it counts only in the right region.
    """
    found, east_scale = [], math.cos(math.radians(origin[0]))
    for code, latitude, longitude, feet in _table():
        east = math.remainder(longitude - origin[1], 360) * east_scale
        apart_m = _M_PER_DEGREE * math.hypot(latitude - origin[0], east)
        if apart_m < (_SAME_CODE_M if code in codes else _SAME_AIRPORT_M):
            found.append((code not in codes, apart_m, feet))
    return round(min(found)[2] * FOOT_M, 1) if found else None


@cache
def _table() -> list[tuple[str, float, float, float]]:
    import airportsdata  # slow to load, and many files state their own

    return [(code, row["lat"], row["lon"], row["elevation"]) for code, row in airportsdata.load().items()]
