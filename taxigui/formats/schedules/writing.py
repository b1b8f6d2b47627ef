"""Writing the native flights file."""

from collections.abc import Sequence

from taxigui.files import PathLike, write_csv
from taxigui.formulas import GUARDED_VERSION, guarded, version_for
from taxigui.model import Flight

FLIGHTS_VERSION = GUARDED_VERSION
_COLUMNS = (
    *("id", "kind", "class", "stand", "runway", "time"),
    *("weight", "airline", "type", "tail", "ctot", "wingspan_m", "version"),
)


def write_flights(flights: Sequence[Flight], path: PathLike) -> None:
    rows = [_values(flight) for flight in flights]
    version = version_for(value for row in rows for value in row if isinstance(value, str))
    write_csv(path, _COLUMNS, ([*map(_cell, row), version] for row in rows))


def _values(f: Flight) -> tuple[object, ...]:
    movement = (f.id, f.kind, f.wake_class, f.stand, f.runway, f.time)
    return (*movement, f.weight, f.airline, f.type, f.tail, f.ctot, f.wingspan_m)


def _cell(value: object) -> object:
    if isinstance(value, str):
        return guarded(value)
    return int(value) if isinstance(value, float) and value.is_integer() else value
