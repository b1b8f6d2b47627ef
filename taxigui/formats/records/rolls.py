"""Finding the take-offs and landings in a sighting."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taxigui.formats.records.positions import Sighting
from taxigui.motion.strips import Strip

_FASTER_THAN_TAXI_MPS = 26.0
_FLYING_MPS = 38.0
_LIFT_OFF_MPS = 77.0
_SPEED_OVER_S = 8
_BESIDE_M = 70.0
_LEAST_ROLL_M = 300.0
_LEAST_TAXI_S = 20


class RecordedRoll(NamedTuple):
    """The second of lift-off or touchdown, and the one at which the roll begins or ends at taxi speed."""

    end: str
    departs: bool
    wheels: int
    slow: int


def speeds_mps(points: NDArray[np.complex128]) -> NDArray[np.float64]:
    seconds = np.arange(len(points))
    before, after = (np.clip(seconds + side * _SPEED_OVER_S // 2, 0, len(points) - 1) for side in (-1, 1))
    return np.asarray(abs(points[after] - points[before]) / np.maximum(1, after - before))


def spells(mask: NDArray[np.bool_]) -> list[tuple[int, int]]:
    """The first of each run of true values, and the one after its last."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def rolls(sighting: Sighting, strips: Mapping[str, Strip]) -> Iterator[RecordedRoll]:
    """Yield a track's take-off and landing rolls in order of time.

    A fast run must have taxiing before it or after it, so a go-around is neither.
    """
    speeds, count = speeds_mps(sighting.points), len(sighting.points)
    for first, after in spells(speeds > _FASTER_THAN_TAXI_MPS):
        if speeds[first:after].max() < _FLYING_MPS:
            continue
        middle = first + int(speeds[first:after].argmax())
        for departs, span, has_taxied in (
            (True, np.arange(first, min(after, middle + 1, first + 60)), first >= _LEAST_TAXI_S),
            (False, np.arange(max(first, middle, after - 60), after), after <= count - _LEAST_TAXI_S),
        ):
            lengths = {end: _rolled_m(strip, sighting.points[span]) for end, strip in strips.items()}
            end = max(lengths, key=lengths.__getitem__, default="")
            slow = first if departs else after - 1
            if (
                has_taxied
                and end
                and lengths[end] >= _LEAST_ROLL_M
                and _is_on(strips[end], sighting.points[slow])
            ):
                whole = np.arange(first, after)
                wheels = (_lift_off if departs else _touchdown)(sighting, whole, speeds, strips[end])
                yield RecordedRoll(end, departs, wheels, slow)


def _places(strip: Strip, points: NDArray[np.complex128]) -> NDArray[np.complex128]:
    return (points - strip.start) / strip.direction


def _is_on(strip: Strip, point: complex) -> bool:
    place = strip.locate(point)
    return abs(place.imag) < 2 * _BESIDE_M and 0 < place.real < strip.length_m


def _rolled_m(strip: Strip, points: NDArray[np.complex128]) -> float:
    places = _places(strip, points)
    along = places.real[(abs(places.imag) < _BESIDE_M) & (places.real > 0) & (places.real < strip.length_m)]
    return float(along[-1] - along[0]) if len(along) else 0.0


def _lift_off(sighting: Sighting, run: NDArray[np.int_], speeds: NDArray[np.float64], strip: Strip) -> int:
    """Find the lift-off by the ground flag if that changes during the roll, or else by speed."""
    run = run[: 1 + int(np.append(_places(strip, sighting.points[run]).real > strip.length_m, True).argmax())]
    flying = run[sighting.on_ground[run] == 0]
    if len(flying) and speeds[flying[0]] > _FLYING_MPS:
        return int(flying[0])
    return int(run[(speeds[run] >= min(_LIFT_OFF_MPS, 0.95 * speeds[run].max())).argmax()])


def _touchdown(sighting: Sighting, run: NDArray[np.int_], speeds: NDArray[np.float64], strip: Strip) -> int:
    """Find the touchdown by the ground flag, or else take the aiming point.

    The flag counts only if it changes over the runway at flying speed.
    """
    along_m = _places(strip, sighting.points[run]).real
    flying = np.flatnonzero(sighting.on_ground[run] == 0)
    if len(flying) and along_m[flying[-1]] > 0 and speeds[run[flying[-1]]] > 0.8 * speeds[run[-60:]].max():
        return int(run[flying[-1]]) + 1
    short = np.flatnonzero(along_m < strip.touchdown_m)
    return int(run[short[-1] if len(short) else 0])
