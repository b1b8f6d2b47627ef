"""Compares traffic figures that need no flight to be matched: counts by hour, and the take-off rate."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taxigui.motion.paths import Floats

HOUR_S = 3600
_RATE_S, _LOOK_S = 900, 60
_LEAST_LOOKS = 10


class Spans(NamedTuple):
    """Holds the times at which each flight's taxiing begins and ends."""

    departs: NDArray[np.bool_]
    starts_s: Floats
    ends_s: Floats


@dataclass(frozen=True)
class Hour:
    """Holds one hour's traffic, with each figure as (recorded, model).

    `queue` is the mean number of departures between off-block and lift-off.
    """

    hour: int
    takeoffs: tuple[int, int]
    landings: tuple[int, int]
    queue: tuple[float, float]


def takeoff_rates(days: Sequence[Spans]) -> dict[int, float]:
    """Find the take-offs an hour in the next 15 minutes, by the number of aircraft taxiing out."""
    takeoffs, looks = Counter[int](), Counter[int]()
    for departs, starts_s, ends_s in days:
        starts_s, ends_s = np.sort(starts_s[departs]), np.sort(ends_s[departs])
        times_s = np.arange(starts_s[0], ends_s[-1], _LOOK_S) + _LOOK_S / 2 if departs.any() else starts_s
        gone = ends_s.searchsorted(times_s)
        taxiing, going = starts_s.searchsorted(times_s) - gone, ends_s.searchsorted(times_s + _RATE_S) - gone
        takeoffs.update(dict(enumerate(np.bincount(taxiing, going).tolist())))
        looks.update(taxiing.tolist())
    often = sorted(count for count, seen in looks.items() if seen >= _LEAST_LOOKS * len(days))
    return {count: round(takeoffs[count] / looks[count] * HOUR_S / _RATE_S, 1) for count in often}


def hours(recorded: Spans, model: Spans) -> Iterator[Hour]:
    (takeoffs, landings, queue), (model_takeoffs, model_landings, model_queue) = map(
        _counts, (recorded, model)
    )
    for hour in sorted({*landings, *queue, *model_landings, *model_queue}):
        yield Hour(
            hour,
            (takeoffs[hour], model_takeoffs[hour]),
            (landings[hour], model_landings[hour]),
            (round(queue[hour], 2), round(model_queue[hour], 2)),
        )


def _counts(spans: Spans) -> tuple[Counter[int], Counter[int], dict[int, float]]:
    takeoffs, landings, queue = Counter[int](), Counter[int](), defaultdict[int, float](float)
    for departs, start_s, end_s in zip(*(part.tolist() for part in spans), strict=True):
        first, last = int(start_s // HOUR_S), int(end_s // HOUR_S)
        takeoffs[last] += departs
        landings[first] += not departs
        for hour in range(first, last + 1) if departs else ():
            queue[hour] += min(end_s / HOUR_S, hour + 1) - max(start_s / HOUR_S, hour)
    return takeoffs, landings, queue
