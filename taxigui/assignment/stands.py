"""Assigns stands greedily to the flights that name none, when `stand_occupancy` is off."""

import zlib
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from statistics import median

import numpy as np

from taxigui.assignment.areas import detours_m, stand_gaps
from taxigui.assignment.openings import Mask
from taxigui.assignment.reach import StandReach, Vector
from taxigui.assignment.wings import Parked
from taxigui.errors import raise_if_any
from taxigui.model import Flight, Rules
from taxigui.model.airlines import airline_of
from taxigui.model.wake import weight_class

_SLOT_S = 120
_SERVICE_S = 30 * 60
_MOVING_S = 180
_LONGEST_TURN_S = 24 * 3600
_USUAL_SPAN_M = {"small": 15, "large": 30, "b757": 38, "heavy": 55, "super": 75}
_PARKED_APART_M = 30
# Costs are in metres from the airline's own area. Each slot of time that is shared counts once.
_IDLE, _SERVED, _MOVING, _MOVING_NEAR = 1, 4, 40, 150
_SHARED_STAND_M = 2000
_BLOCKED_LANE_M = 150  # more for a movement nearby, where an engine start takes minutes
_TOO_SMALL_M = 3000
_ALONG_RUNWAY_M = 10_000
_NO_CLEARANCE_M = 20_000
_SCATTER_M = 100
_SPARES = 3

Spares = tuple[tuple[str, ...], tuple[str, ...]]  # the flights of a visit, and stands
# The slots of a stay, the weight of each, and the slots in which the aircraft moves.
_Profile = tuple[slice, Vector, list[slice]]


@dataclass(frozen=True)
class StandVisit:
    """An aircraft's stay: its arrival, its departure, or both in that order."""

    flights: tuple[Flight, ...]

    @property
    def stand(self) -> str:
        return self.flights[0].stand or self.flights[-1].stand

    @property
    def wingspan_m(self) -> float:
        return max(flight.wingspan_m or 0 for flight in self.flights)

    @property
    def airline(self) -> str:
        return airline_of(self.flights[0])


def assign_stands(
    flights: Sequence[Flight],
    reach: StandReach,
    rules: Rules,
    taxi_s: Callable[[Flight], Vector],
    along_runway: Callable[[Flight], Mask],
) -> tuple[dict[str, str], int, Iterator[Spares]]:
    """Choose the cheapest stand for each visit that has none, in order of time.

    Return the stand of each such flight, how many visits share theirs, and other stands that are free.
    """
    visits = list(_visits(flights, reach, taxi_s))
    blank = [visit for visit in visits if not visit.stand]
    raise_if_any(unserved(v.flights, taxi_s) for v in blank if np.isinf(_total_s(v, taxi_s)).all())
    chosen = {f.id: visit.stand for visit in visits for f in visit.flights if not f.stand}
    if not blank:
        return chosen, 0, iter(())
    apron = _StandLoad(reach, rules, flights, taxi_s)
    for visit in visits:
        if visit.stand:
            apron.book(visit, reach.index[visit.stand])
    usable = np.zeros(len(reach.index), dtype=bool)
    for visit in blank:
        usable |= np.isfinite(_total_s(visit, taxi_s))
    detour = detours_m(reach.network, usable, Counter(visit.airline for visit in blank))
    limits = np.array([stand.max_wingspan_m or np.inf for stand in reach.network.stands])
    scatter = np.arange(2 * len(limits)) ** 2 * 0.6180339887 % 1 * _SCATTER_M
    shared = 0
    for visit in blank:
        flight = visit.flights[0]
        span = usual_span_m(flight, rules)
        occupied, crowded = apron.conflicts(visit)
        cost = detour[visit.airline] + _scattered(visit, scatter) + _TOO_SMALL_M * (limits < span)
        cost += _SHARED_STAND_M * occupied + _MOVING_NEAR * crowded
        if rules.is_realistic:
            cost += _NO_CLEARANCE_M * apron.in_the_way(visit) + _BLOCKED_LANE_M * crowded
            cost += _ALONG_RUNWAY_M * np.any(list(map(along_runway, visit.flights)), axis=0)
        cost[np.isinf(_total_s(visit, taxi_s))] = np.inf
        best = int(cost.argmin())
        shared += bool(occupied[best] >= 1)
        apron.book(visit, best)
        chosen.update((f.id, reach.network.stands[best].id) for f in visit.flights)

    def spares() -> Iterator[Spares]:
        for visit in blank:
            occupied, crowded = apron.conflicts(visit)
            own = reach.index[chosen[visit.flights[0].id]]
            is_free = (occupied == 0) & (apron.in_the_way(visit) == 0) & np.isfinite(_total_s(visit, taxi_s))
            is_free &= (detour[visit.airline] <= detour[visit.airline][own]) & (limits >= visit.wingspan_m)
            is_free &= ~np.any(list(map(along_runway, visit.flights)), axis=0)
            order = np.lexsort((_scattered(visit, scatter), crowded))
            if stands := tuple(reach.network.stands[k].id for k in order[is_free[order]][:_SPARES]):
                yield tuple(flight.id for flight in visit.flights), stands

    return chosen, shared, spares()


def _scattered(visit: StandVisit, scatter: Vector) -> Vector:
    offset = zlib.crc32(visit.flights[0].id.encode()) % (len(scatter) // 2)
    return scatter[offset : offset + len(scatter) // 2]


def _total_s(visit: StandVisit, taxi_s: Callable[[Flight], Vector]) -> Vector:
    return taxi_s(visit.flights[0]) + taxi_s(visit.flights[-1])


def usual_span_m(flight: Flight, rules: Rules) -> float:
    """Return the flight's own wingspan, or else one that is usual in its wake class."""
    return flight.wingspan_m or _USUAL_SPAN_M.get(
        weight_class(flight.wake_class, rules.wake_table(flight)), 0
    )


def unserved(visit: Sequence[Flight], taxi_s: Callable[[Flight], Vector]) -> str:
    """Say why no stand serves the flights of this visit."""
    if (flight := next((f for f in visit if np.isinf(taxi_s(f)).all()), None)) is None:
        names = " and ".join(flight.id for flight in visit)
        return f"flights {names} are one turnaround, but no stand has a route for both"
    size = f" for a wingspan of {flight.wingspan_m:g} m" if flight.wingspan_m else ""
    runway = f"runway {flight.runway}" if flight.runway else "the runways in use"
    return (
        f"flight {flight.id}: no stand has a route {'to' if flight.is_departure else 'from'} {runway}{size}"
    )


def _visits(
    flights: Sequence[Flight], reach: StandReach, taxi_s: Callable[[Flight], Vector]
) -> Iterator[StandVisit]:
    """Return the visits in order of time, with each arrival joined to its tail's next departure.

    The classic profile joins them only if one stand can serve both.
    """
    stays: list[tuple[Flight, ...]] = []
    parked: dict[str, int] = {}
    for flight in sorted(flights, key=lambda flight: (flight.time, flight.id)):
        index = parked.pop(flight.tail, None)
        if flight.is_departure and index is not None and _is_turn(stays[index][0], flight, reach, taxi_s):
            stays[index] += (flight,)
            continue
        if flight.tail and not flight.is_departure:
            parked[flight.tail] = len(stays)
        stays.append((flight,))
    return map(StandVisit, stays)


def _is_turn(
    arrival: Flight, departure: Flight, reach: StandReach, taxi_s: Callable[[Flight], Vector]
) -> bool:
    named = {arrival.stand, departure.stand} - {""}
    if reach.rules.is_realistic:
        return len(named) < 2
    if len(named) > 1 or departure.time - arrival.time > _LONGEST_TURN_S:
        return False
    serves = np.isfinite(taxi_s(arrival) + taxi_s(departure))
    return bool(serves[reach.index[named.pop()]] if named else serves.any())


class _StandLoad:
    """Records, by slot of time and stand, how much the stand is in use and how many move beside it."""

    def __init__(
        self, reach: StandReach, rules: Rules, flights: Sequence[Flight], taxi_s: Callable[[Flight], Vector]
    ) -> None:
        self._pushback_s, self._taxi_s = reach.pushback_s, taxi_s
        self._typical_s: dict[tuple[str, float | None], float] = {}
        self._zero_s = min(flight.time for flight in flights) - _SERVICE_S
        slots = self._slot(max(flight.time for flight in flights) + 4 * 3600)
        self._use = np.zeros((slots, len(reach.index)), dtype=np.uint16)
        self._moving = np.zeros_like(self._use)
        apart, self._neighbours = stand_gaps(reach)
        self._overlaps = apart < min(_PARKED_APART_M, rules.min_distance_m + 1e-9)
        if rules.is_realistic:  # each pair's own wingspans say who is too near
            self._overlaps = np.eye(len(apart), dtype=bool)
        self._last: tuple[StandVisit, _Profile] | None = None
        self._parked = Parked(apart, rules, len(flights))

    def conflicts(self, visit: StandVisit) -> tuple[Vector, Vector]:
        """Return, for each stand, how much it is taken during the visit, and the movements beside it.

        The first is 0 if the stand is free, and from 1 up if not.
        """
        stay, weights, moves = self._profile(visit)
        crowded = np.concatenate([self._moving[move] for move in moves]).sum(axis=0, dtype=float)
        return np.log2(1 + weights @ self._use[stay]), crowded

    def in_the_way(self, visit: StandVisit) -> Vector:
        """Count, for each stand, the neighbours that would leave the visit's wings too little room."""
        stay = self._profile(visit)[0]
        return self._parked.in_the_way(stay.start, stay.stop, visit.wingspan_m)

    def book(self, visit: StandVisit, stand: int) -> None:
        stay, weights, moves = self._profile(visit)
        self._parked.book(stand, stay.start, stay.stop, visit.wingspan_m)
        self._use[stay, self._overlaps[stand]] += weights.astype(np.uint16)[:, None]
        for move in moves:
            self._moving[move] += self._neighbours[stand]

    def _profile(self, visit: StandVisit) -> _Profile:
        if self._last is None or self._last[0] is not visit:
            self._last = visit, self._find_profile(visit)
        return self._last[1]

    def _find_profile(self, visit: StandVisit) -> _Profile:
        moments = [f.time if f.is_departure else f.time + self._taxi_in_s(f) for f in visit.flights]
        moves = [
            self._slots(moment, moment + self._pushback_s + _MOVING_S)
            if flight.is_departure
            else self._slots(moment - _MOVING_S, moment + _MOVING_S)
            for flight, moment in zip(visit.flights, moments, strict=True)
        ]
        services = [
            self._slots(moment - _SERVICE_S, moment)
            if f.is_departure
            else self._slots(moment, moment + _SERVICE_S)
            for f, moment in zip(visit.flights, moments, strict=True)
        ]
        bounds = moves if len(moves) > 1 else moves + services
        stay = slice(min(span.start for span in bounds), max(span.stop for span in bounds))
        # An aircraft that stands idle for hours can be towed off, so that time is the first to be shared.
        weights = np.full(stay.stop - stay.start, float(_IDLE))
        for spans, weight in ((services, _SERVED), (moves, _MOVING)):
            for span in spans:
                weights[max(0, span.start - stay.start) : span.stop - stay.start] = weight
        return stay, weights, moves

    def _taxi_in_s(self, flight: Flight) -> float:
        key = (flight.runway, flight.wingspan_m)
        if key not in self._typical_s:
            times = self._taxi_s(flight)
            finite = times[np.isfinite(times)]
            self._typical_s[key] = min(3600, median(finite.tolist())) if finite.size else 0
        return self._typical_s[key]

    def _slots(self, start_s: float, end_s: float) -> slice:
        return slice(self._slot(start_s), self._slot(end_s) + 1)

    def _slot(self, time_s: float) -> int:
        return int((time_s - self._zero_s) // _SLOT_S)
