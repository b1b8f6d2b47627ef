"""Works out the room that parked aircraft need between them, under the realistic profile."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from taxigui.assignment.reach import Vector
from taxigui.messages import counted, listed
from taxigui.model import Flight, Network, Rules
from taxigui.model.visits import visits
from taxigui.motion.kinetics import kinetics

# By the wider aircraft: code letters A and B, then C, then the rest.
_CODE_LIMITS_M, _STAND_CLEARANCES_M = np.array([24, 36]), np.array([3, 4.5, 7.5])
# By then an arrival is at its stand, on all but the longest routes.
_PARKED_AFTER_S = 600
_STAYS_AT_ONCE = 256


def room_m(spans: Vector, span: float | Vector, rules: Rules) -> Vector:
    """Return how far the stands of aircraft with these `spans` must lie from that of one with `span`."""
    by_code = _STAND_CLEARANCES_M[np.searchsorted(_CODE_LIMITS_M, np.maximum(spans, span), side="right")]
    return np.asarray((spans + span) / 2 + np.minimum(by_code, rules.realistic.wing_clearance_m))


def lead_in_gaps(network: Network, rules: Rules) -> Vector:
    """Return, for each two stands, how near either lies to the way in and out of the other."""
    ground, lines = kinetics(network, rules).ground, []
    for stand in network.stands:
        steps = [(stand.id, other) for other in ground.neighbours[stand.id]]
        for a, b in steps:  # grows along each pushback
            if (push := ground.pushes.get((a, b))) and not push.is_last:
                steps += [(b, onward) for onward in ground.neighbours[b] if onward != a]
        parts = [[network.node[node].point for node in step] for step in steps]
        lines.append(shapely.MultiLineString(parts) if parts else shapely.Point(stand.point))
    gaps = shapely.distance(
        shapely.points([stand.point for stand in network.stands])[:, None], np.array(lines)
    )
    return np.asarray(np.minimum(gaps, gaps.T))


class Parked:
    """Records the stays booked so far. Stands are indices into `apart`."""

    def __init__(self, apart: Vector, rules: Rules, most: int) -> None:
        self._apart, self._rules, self._count = apart, rules, 0
        self._stays, self._stands = np.zeros((most, 3)), np.zeros(most, dtype=np.intp)

    def book(self, stand: int, start: float, end: float, span: float) -> None:
        self._stays[self._count], self._stands[self._count] = (start, end, span), stand
        self._count += 1

    def in_the_way(self, start: float, end: float, span: float) -> Vector:
        """Count, for each stand, the aircraft at other stands that would be too near."""
        starts, ends, spans = self._stays[: self._count].T
        there = np.flatnonzero((starts < end) & (start < ends))
        tight = self._apart[self._stands[there]] < room_m(spans[there], span, self._rules)[:, None]
        tight[np.arange(len(there)), self._stands[there]] = False
        return np.asarray(tight.sum(axis=0), dtype=float)


def wing_notices(
    given: Sequence[Flight], done: Sequence[Flight], network: Network, rules: Rules
) -> Iterator[str]:
    """Yield notices of the neighbours that would be parked too near each other, by the schedule's times."""
    stays = list(_stays(done, rules))
    named = {flight.id for flight in given if flight.stand}
    starts, ends = (np.array([stay[k] for stay in stays], dtype=float) for k in (1, 2))
    spans = np.array([max(f.wingspan_m or 0 for f in flights) for flights, _, _ in stays])
    points = np.array([complex(*network.node[flights[0].stand].point) for flights, _, _ in stays])
    clashes: dict[bool, list[str]] = {True: [], False: []}
    for own, theirs in ((stays[a][0], stays[b][0]) for a, b in _too_near(starts, ends, spans, points, rules)):
        if theirs[0].stand != own[0].stand:
            are_named = all(any(f.id in named for f in flights) for flights in (own, theirs))
            clashes[are_named].append(
                f"{theirs[0].id} at {theirs[0].stand} and {own[0].id} at {own[0].stand}"
            )
    causes = {True: "The schedule's own stands leave too little room", False: "No stand was found with room"}
    for are_named, pairs in clashes.items():
        if pairs:
            yield (
                f"{causes[are_named]} between the wings of {counted(len(pairs), 'pair')} of parked aircraft: "
                f"{listed(pairs, '; ', most=4)}."
            )


def _too_near(
    starts: np.ndarray, ends: np.ndarray, spans: np.ndarray, points: np.ndarray, rules: Rules
) -> Iterator[tuple[int, int]]:
    """Yield each stay with every earlier one that overlaps it in time, and is parked too near."""
    for first in range(0, len(starts), _STAYS_AT_ONCE):
        last = first + _STAYS_AT_ONCE
        overlaps = (starts[:last] < ends[first:last, None]) & (starts[first:last, None] < ends[:last])
        own, other = np.nonzero(np.tril(overlaps, first - 1))
        own += first
        near = abs(points[other] - points[own]) < room_m(spans[other], spans[own], rules)
        yield from zip(own[near].tolist(), other[near].tolist(), strict=True)


def _stays(flights: Sequence[Flight], rules: Rules) -> Iterator[tuple[tuple[Flight, ...], float, float]]:
    for visit in visits(flights):
        is_split = visit.flights[0].stand != visit.flights[-1].stand
        for own in [(flight,) for flight in visit.flights] if is_split else [visit.flights]:
            first, last = own[0], own[-1]
            start = first.time + (-rules.min_ground_s if first.is_departure else _PARKED_AFTER_S)
            yield own, start, last.time + (0 if last.is_departure else rules.min_ground_s)
