"""A table of positions, as OpenSky, Flightradar24 and the `traffic` library write it, cleaned into traces."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from taxigui.errors import InputError
from taxigui.formats.parsing.tables import Row
from taxigui.formats.records.gathering import NO_DAY, Remarks
from taxigui.formats.tables.clock import Clock
from taxigui.formats.tables.columns import Columns
from taxigui.formats.tables.values import flag_in, number_in, point_in
from taxigui.model import Network
from taxigui.model.earth import to_metres
from taxigui.model.times import DAY_S

_NEAR_DEG = 0.5
_NEAR_M = 4000
_LONGEST_GAP_S = 600
_STALE_JUMP_M = 20
_SMOOTHED_S = 7
_LEAST_S = 20
_LEFT_OUT = "Positions left out for want of an aircraft, time or place"


class _Fix(NamedTuple):
    time_s: float
    latitude: float
    longitude: float
    on_ground: float
    row: Row


@dataclass(frozen=True, eq=False)
class Sighting:
    """One aircraft with no long gap, a second at a time. Times count from the calendar's first day.

    `on_ground` is NaN where the file does not say. `rows` are its fixes, at `row_times_s`.
    """

    aircraft: str
    times_s: NDArray[np.float64]
    points: NDArray[np.complex128]
    on_ground: NDArray[np.float64]
    rows: list[Row]
    row_times_s: NDArray[np.float64]

    def usual(self, columns: Columns, field: str, span: slice) -> str:
        first, last = np.searchsorted(self.row_times_s, self.times_s[span][[0, -1]])
        texts = Counter(text for row in self.rows[first : last + 1] if (text := columns.text(row, field)))
        return texts.most_common(1)[0][0] if texts else ""


def day_of(time_s: float) -> datetime.date:
    return NO_DAY + datetime.timedelta(time_s // DAY_S)


def near_airport(columns: Columns, network: Network, remarks: Remarks) -> Columns:
    """Keep the rows of the whole file that lie within half a degree of the airport."""
    if network.origin is None:
        raise InputError("holds tracks, but the airport's map does not say where on the earth it lies")
    if "aircraft" not in columns and "id" not in columns:
        raise columns.question("holds tracks, but no column names the aircraft; head one icao24 or callsign")
    rows, (north, east) = [], network.origin
    for row in columns.all_rows():
        if (place := _place(columns, row)) is None:
            remarks.add(_LEFT_OUT, f"row {row.number}")
        elif abs(place[0] - north) + abs((place[1] - east + 180) % 360 - 180) < _NEAR_DEG:
            rows.append(row)
    return replace(columns, body=rows)


def sightings(columns: Columns, clock: Clock, network: Network, remarks: Remarks) -> Iterator[Sighting]:
    assert network.origin is not None
    fixes = defaultdict(list)
    for row in columns.body:
        name = columns.text(row, "aircraft") or columns.text(row, "id")
        if name and (fix := _fix(columns, row, clock)):
            fixes[name].append(fix)
        else:
            remarks.add(_LEFT_OUT, f"row {row.number}")
    corners = np.array([node.point for node in network.nodes])
    low, high = corners.min(axis=0) - _NEAR_M, corners.max(axis=0) + _NEAR_M
    for name, own in fixes.items():
        own.sort(key=lambda fix: fix.time_s)
        values = np.array([fix[:4] for fix in own])
        xy = np.column_stack(to_metres(network.origin, values[:, 1], values[:, 2]))
        near = np.flatnonzero(((low < xy) & (xy < high)).all(axis=1))
        for part in np.split(near, np.flatnonzero(np.diff(values[near, 0]) > _LONGEST_GAP_S) + 1):
            if len(part) > 2 and np.ptp(values[part, 0]) >= _LEAST_S:
                rows = [own[index].row for index in part]
                yield _cleaned(name, values[part, 0], xy[part] @ np.array([1, 1j]), values[part, 3], rows)


def _place(columns: Columns, row: Row) -> tuple[float, float] | None:
    if "latitude" not in columns or "longitude" not in columns:
        return (point := point_in(columns.cell(row, "position"))) and (point[1], point[0])
    latitude, longitude = number_in(columns.cell(row, "latitude")), number_in(columns.cell(row, "longitude"))
    return None if latitude is None or longitude is None else (latitude, longitude)


def _fix(columns: Columns, row: Row, clock: Clock) -> _Fix | None:
    try:
        stamp = clock.dated(row, columns.columns("time")[0])
    except InputError:
        return None
    if stamp.seconds is None or (place := _place(columns, row)) is None:
        return None
    flag = flag_in(columns.cell(row, "on_ground")) if "on_ground" in columns else None
    time_s = ((stamp.day or NO_DAY) - NO_DAY).days * DAY_S + stamp.seconds
    return _Fix(time_s, *place, np.nan if flag is None else flag, row)


def _cleaned(
    name: str,
    times_s: NDArray[np.float64],
    points: NDArray[np.complex128],
    on_ground: NDArray[np.float64],
    rows: list[Row],
) -> Sighting:
    """Remove the stale and stray positions of a track.

    A position that repeats and then jumps was stale. A running median then removes strays.
    """
    is_new = np.append(True, np.diff(points) != 0)
    jumps_m = np.append(abs(np.diff(points[is_new])), 0)[np.cumsum(is_new) - 1]
    kept = is_new | (jumps_m < _STALE_JUMP_M)
    seconds = np.arange(np.ceil(times_s[0]), times_s[-1])
    x, y = (
        _median(np.interp(seconds, times_s[kept], _without_strays(axis[kept])), _SMOOTHED_S)
        for axis in (points.real, points.imag)
    )
    flags = _median(np.interp(seconds, times_s, on_ground).round(), _SMOOTHED_S)
    return Sighting(name, seconds, x + 1j * y, flags, rows, times_s)


def _without_strays(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """Remove stray values with a median filter.

    The first and last may stray too, so they do not vote twice.
    """
    return _median(np.pad(values, 1, "median", stat_length=3), 3)[1:-1]


def _median(values: NDArray[np.float64], width: int) -> NDArray[np.float64]:
    return np.asarray(np.median(sliding_window_view(np.pad(values, width // 2, "edge"), width), axis=1))
