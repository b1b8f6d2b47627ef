"""Writing the native flights file."""

from collections.abc import Sequence

from taxigui.files import PathLike, write_csv
from taxigui.formulas import guarded, version_for
from taxigui.model import Flight

# A file has the lowest version that holds its columns: 3 with one of `LATER_COLUMNS`, and 4 with bearings
# or destinations.
FLIGHTS_VERSION = 4
LATER_COLUMNS = ("earliest", "latest", "via", "to_stand", "fix")
_COURSE_COLUMNS = ("bearing_deg", "destination")
_COLUMNS = (
    *("id", "kind", "class", "stand", "runway", "time"),
    *("weight", "airline", "type", "tail", "ctot", "wingspan_m"),
)


def write_flights(flights: Sequence[Flight], path: PathLike) -> None:
    later = [*later_columns(flights), *_in_use(flights, _COURSE_COLUMNS)]
    rows = [_values(flight, later) for flight in flights]
    version = version_for(value for row in rows for value in row if isinstance(value, str))
    version = FLIGHTS_VERSION if has_bearings(flights) else 3 if later else version
    write_csv(path, (*_COLUMNS, *later, "version"), ([*map(_cell, row), version] for row in rows))


def later_columns(flights: Sequence[Flight]) -> list[str]:
    """List the columns of later format versions that some flight uses."""
    return _in_use(flights, LATER_COLUMNS)


def has_bearings(flights: Sequence[Flight]) -> bool:
    return bool(_in_use(flights, _COURSE_COLUMNS))


def _in_use(flights: Sequence[Flight], keys: Sequence[str]) -> list[str]:
    return [key for key in keys if any(getattr(f, key) not in (None, (), "") for f in flights)]


def via_text(via: Sequence[str]) -> str:
    return (", " if any(" " in name for name in via) else " ").join(via)


def _values(f: Flight, later: Sequence[str]) -> tuple[object, ...]:
    movement = (f.id, f.kind, f.wake_class, f.stand, f.runway, f.time)
    more = (via_text(f.via) if key == "via" else getattr(f, key) for key in later)
    return (*movement, f.weight, f.airline, f.type, f.tail, f.ctot, f.wingspan_m, *more)


def _cell(value: object) -> object:
    if isinstance(value, str):
        return guarded(value)
    return int(value) if isinstance(value, float) and value.is_integer() else value
