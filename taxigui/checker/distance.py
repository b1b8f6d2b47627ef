"""Checks the least distance (rule 6) at every instant.

Between two changes of motion, the closest approach has a closed form.
"""

from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from taxigui.checker.overlaps import overlapping
from taxigui.checker.violation import TOLERANCE_S, Violation
from taxigui.model import Movement, Network, Plan, Scenario

Array = NDArray[Any]
_PAIRS_AT_ONCE = 1000


class _Paths:
    """All flights' paths end to end on one axis, each with its own shift from real time.

    One interpolation then serves many flights. Positions are complex numbers, east + north·j.
    """

    def __init__(self, network: Network, plan: Plan) -> None:
        place = {node.id: complex(node.x, node.y) for node in network.nodes}
        self.starts = np.array([m.start_s for m in plan.movements])
        self.ends = np.array([max(*m.arrive_s, *m.leave_s) for m in plan.movements])
        self.shift = np.cumsum(self.ends - self.starts + 1) - self.ends
        arrive = np.fromiter(chain.from_iterable(m.arrive_s for m in plan.movements), float)
        leave = np.fromiter(chain.from_iterable(m.leave_s for m in plan.movements), float)
        shifts = np.repeat(self.shift, [2 * len(m.nodes) for m in plan.movements])
        nodes = chain.from_iterable(m.nodes for m in plan.movements)
        # Times that run backwards break rule 3; here they must only not break the interpolation.
        axis = np.maximum.accumulate(np.array([arrive, leave]).T.ravel() + shifts)
        places = np.fromiter(map(place.__getitem__, nodes), complex).repeat(2)
        fresh = np.append(True, (axis[1:] != axis[:-1]) | (places[1:] != places[:-1]))
        self.axis, self.places = axis[fresh], places[fresh]

    def at(self, flights: Array, times: Array) -> Array:
        return np.asarray(np.interp(times + self.shift[flights], self.axis, self.places))

    def changes(self, flights: Array, since: Array, until: Array) -> tuple[Array, Array]:
        """Return each time in these spans at which these flights change motion, after its span's index."""
        first, last = (np.searchsorted(self.axis, time + self.shift[flights]) for time in (since, until))
        counts = last - first
        span = np.repeat(np.arange(len(flights)), counts)
        rows = np.arange(len(span)) + (first - np.cumsum(counts) + counts)[span]
        return span, self.axis[rows] - self.shift[flights][span]


def distance(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    needed, movements = scenario.rules.min_distance_m, plan.movements
    pairs = list(overlapping([m.start_s for m in movements], [m.end_s for m in movements])) if needed else []
    if not pairs:
        return
    paths, limit = _Paths(scenario.network, plan), needed - TOLERANCE_S * scenario.rules.max_speed_mps
    for first in range(0, len(pairs), _PAIRS_AT_ONCE):
        batch = pairs[first : first + _PAIRS_AT_ONCE]
        for pair, (apart, time) in _closest_below(paths, np.array(batch), limit).items():
            a, b = (movements[index] for index in batch[pair])
            where = f"nodes {_node_near(a, time)} and {_node_near(b, time)}"
            cause = f"they are {apart:.1f} m apart; {needed:g} m is needed"
            yield Violation(6, (a.flight, b.flight), where, time, cause)


def _closest_below(paths: _Paths, pairs: Array, limit: float) -> dict[int, tuple[float, float]]:
    """Return the least distance and its time, for each pair that comes nearer than the limit."""
    a, b = pairs.T
    since, until = paths.starts[pairs].max(axis=1), paths.ends[pairs].min(axis=1)
    each = np.arange(len(pairs))
    moments = [(each, since), (each, until), paths.changes(a, since, until), paths.changes(b, since, until)]
    pair, times = (np.concatenate(column) for column in zip(*moments, strict=True))
    order = np.argsort(pair + 1j * times, kind="stable")  # it is four runs in order, which this merges
    pair, times = pair[order], times[order]
    offsets = paths.at(a[pair], times) - paths.at(b[pair], times)
    start, step = offsets[:-1], np.where(pair[1:] == pair[:-1], offsets[1:] - offsets[:-1], 0)
    share = np.clip(-(start * step.conj()).real / ((step * step.conj()).real + 1e-12), 0, 1)
    gaps, when = np.abs(start + share * step), times[:-1] + share * (times[1:] - times[:-1])
    closest: dict[int, tuple[float, float]] = {}
    for row in np.flatnonzero(gaps < limit):
        found = (float(gaps[row]), float(when[row]))
        closest[int(pair[row])] = min(found, closest.get(int(pair[row]), found))
    return closest


def _node_near(movement: Movement, time: float) -> str:
    stays = zip(movement.nodes, movement.arrive_s, movement.leave_s, strict=True)
    return min(stays, key=lambda stay: max(stay[1] - time, time - stay[2]))[0]
