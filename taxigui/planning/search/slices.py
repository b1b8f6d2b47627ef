"""Chooses the slice of flights to improve next, favouring much delay and few fruitless tries."""

import random
from collections.abc import Collection, Iterable, Mapping
from itertools import accumulate
from statistics import fmean

from taxigui.planning.core.track import Track

SLICE_FLIGHTS = 64
# What is left of a flight's promise after a task that gained little on its slice, and after any other.
_AFTER_LITTLE, _AFTER_MUCH = 0.4, 0.7
_MUCH_SHARE = 0.02
# A worker remembers the shapes of its flights, which another would have to work out again.
_AT_ANOTHER = 0.3
# One late flight costs as much as hours of delay, but must not take all of the search.
_MOST_EXCESS_S = 1000.0


class Slices:
    """Cuts the day into slices of consecutive flights, and keeps track of how promising each flight is.

    `order` has the flights that may move, sorted by the time at which they use their runway.
    """

    def __init__(self, order: list[int], rng: random.Random, size: int) -> None:
        self.order = order
        self.are_one = len(order) <= 1.5 * size
        self._size = size
        self._rng = rng
        self._promise = dict.fromkeys(order, 1.0)
        self._visits = dict.fromkeys(order, 0)
        self._worker: dict[int, object] = {}
        self._is_tired = dict.fromkeys(order, False)

    def pick(self, tracks: Mapping[int, Track], busy: Collection[int], worker: object) -> list[int]:
        """Return the most promising slice, keeping off the flights that are being worked on if it can."""
        order = self.order
        if self.are_one:
            return order
        sums = [0.0, *accumulate(self._worth(tracks[job], job in busy, worker) for job in order)]
        size = round(self._size * self._rng.uniform(0.75, 1.25))
        # The middle counts twice, so that a queue is not cut in two.
        edge = size // 8
        first = max(
            range(len(order) - size + 1),
            key=lambda k: sums[k + size] - sums[k] + sums[k + size - edge] - sums[k + edge],
        )
        self._worker.update(dict.fromkeys(jobs := order[first : first + size], worker))
        return jobs

    def note(self, jobs: list[int], excess: float, gain: float) -> None:
        is_little = gain <= _MUCH_SHARE * excess
        for job in jobs:
            self._promise[job] *= _AFTER_LITTLE if is_little else _AFTER_MUCH
            self._visits[job] += 1
            self._is_tired[job] = is_little
        if (most := max(self._promise.values())) < 1e-6:
            self._promise = {job: max(1e-12, promise / most) for job, promise in self._promise.items()}

    def renew(self, jobs: Iterable[int]) -> None:
        self._promise.update(dict.fromkeys(jobs, 1.0))

    def visits(self, jobs: list[int]) -> float:
        return fmean(self._visits[job] for job in jobs)

    def are_tired(self, jobs: list[int]) -> bool:
        return fmean(self._is_tired[job] for job in jobs) > 0.5

    def _worth(self, track: Track, is_busy: bool, worker: object) -> float:
        excess = min(track.excess, _MOST_EXCESS_S * track.job.weight)
        excess *= _AT_ANOTHER if self._worker.get(track.job.index, worker) is not worker else 1
        return (excess + 0.1) * self._promise[track.job.index] * (-0.5 if is_busy else 1)
