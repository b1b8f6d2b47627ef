"""Finds the assignment of stands that costs least in all, by greedy construction and local search."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taxigui.assignment.areas import Indices
from taxigui.assignment.reach import Vector

_MOST_SWEEPS = 4
_EVICTIONS_TRIED = 2
_LEAST_GAIN = 1.0
_UNSUITED = 86_400


class Rivals(NamedTuple):
    """The visits that are near one in time.

    Each costs `same` on the same stand, `beside` on a neighbouring one, and `tight` on any within `room_m`.
    It costs `blocks` on a stand that boxes the one in, and `is_blocked` on a stand that the one boxes in.
    """

    visits: Indices
    same: Vector
    beside: Vector
    tight: Vector
    room_m: Vector
    blocks: Vector
    is_blocked: Vector


class Boxing(NamedTuple):
    """A table of which stands box in which.

    `boxed[a, b, s, t]` is true if an aircraft of size group a cannot get to or from stand s past one of group
    b at stand t.
    """

    groups: Indices  # for each visit
    boxed: NDArray[np.bool_]


def place(
    own: Vector,
    given: Indices,
    rivals: Sequence[Rivals],
    apart: Vector,
    neighbours: NDArray[np.bool_],
    boxing: Boxing,
) -> Indices:
    """Return a stand for each visit.

    `own` is a visit's cost at each stand when alone. `given` is its named stand, or -1 if it has none.

    The visits with the least choice are placed first. Then each in turn moves to its best stand, or takes
    another's and sends that one to its next best, wherever that lowers the total.
    """
    search = _Search(own, given, rivals, apart, neighbours, boxing)
    free = np.flatnonzero(given < 0)
    for visit in free[np.argsort(search.suits[free].sum(axis=1), kind="stable")]:
        search.settle(visit)
    for _ in range(_MOST_SWEEPS):
        if not sum(search.improve(visit) for visit in free.tolist()):
            break
    return search.stand


class _Search:
    def __init__(
        self,
        own: Vector,
        given: Indices,
        rivals: Sequence[Rivals],
        apart: Vector,
        near: NDArray[np.bool_],
        boxing: Boxing,
    ) -> None:
        self._own, self._given, self._rivals = own, given, rivals
        self.stand = given.copy()
        self.suits = own < own.min(axis=1, keepdims=True) + _UNSUITED
        # Stands have few close neighbours, so each keeps a short list. The extra row is that of no stand.
        widest = max(rival.room_m.max(initial=0) for rival in rivals)
        self._groups, ever = boxing.groups, boxing.boxed.any(axis=(0, 1))
        matters = near | ever | ever.T
        width = int((matters | (apart < widest)).sum(axis=1).max())
        close = np.argsort(np.where(matters, 0, apart), axis=1, kind="stable")[:, :width]
        # Both by the visit's group, the rival's group, the rival's stand, and the stands close to that.
        self._blocks, self._is_blocked = (
            np.pad(np.take_along_axis(boxed, close[None, None], 3), ((0, 0), (0, 0), (0, 1), (0, 0)))
            for boxed in (boxing.boxed.swapaxes(2, 3), boxing.boxed.swapaxes(0, 1))
        )
        self._can_box = bool(ever.any())
        self._close = np.vstack([close, close[:1]])
        self._apart = np.vstack([np.take_along_axis(apart, close, 1), np.full(width, np.inf)])
        self._near = np.vstack([np.take_along_axis(near, close, 1), np.zeros(width, dtype=bool)])

    def settle(self, visit: int) -> None:
        costs = np.add(*self._costs(visit))
        self.stand[visit] = costs.argmin()

    def improve(self, visit: int) -> bool:
        alone, sharing = self._costs(visit)
        costs, home, rivals = alone + sharing, self.stand[visit], self._rivals[visit]
        if costs.min() < costs[home] - _LEAST_GAIN:
            self.stand[visit] = costs.argmin()
            return True
        for stand in np.argsort(alone, kind="stable")[:_EVICTIONS_TRIED]:
            others = rivals.visits[self.stand[rivals.visits] == stand]
            if alone[stand] >= costs[home] - _LEAST_GAIN or stand == home or (self._given[others] >= 0).any():
                continue
            if self._evicts(visit, stand, others, costs[stand] - costs[home]):
                return True
        return False

    def _evicts(self, visit: int, stand: int, others: Indices, change: float) -> bool:
        before = self.stand.copy()
        self.stand[visit] = stand
        for other in others:
            costs = np.add(*self._costs(other))
            self.stand[other] = costs.argmin()
            change += costs.min() - costs[stand]
        if change >= -_LEAST_GAIN:
            self.stand = before
        return bool(change < -_LEAST_GAIN)

    def _costs(self, visit: int) -> tuple[Vector, Vector]:
        """Return two costs of the visit at each stand: all but that of sharing it, and that of sharing.

        The other visits stay where they are.
        """
        rivals, count = self._rivals[visit], self._own.shape[1]
        at = self.stand[rivals.visits]
        around = self._near[at] * rivals.beside[:, None]
        around += (self._apart[at] < rivals.room_m[:, None]) * rivals.tight[:, None]
        if self._can_box:
            pairs = self._groups[visit], self._groups[rivals.visits], at
            around += self._blocks[pairs] * rivals.blocks[:, None]
            around += self._is_blocked[pairs] * rivals.is_blocked[:, None]
        alone = self._own[visit] + np.bincount(self._close[at].ravel(), around.ravel(), count)
        return alone, np.bincount(at + 1, rivals.same, count + 1)[1:].astype(float)
