"""Assigns stands under `stand_occupancy`, where each stand holds one visit at a time."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from taxigui.assignment.areas import Indices, detours_m, passenger_stands, stand_gaps
from taxigui.assignment.boxing import boxing_of
from taxigui.assignment.openings import Mask
from taxigui.assignment.placing import Rivals, place
from taxigui.assignment.reach import StandReach, Vector
from taxigui.assignment.stands import unserved, usual_span_m
from taxigui.assignment.stays import overnight_visits
from taxigui.assignment.usage import stand_costs_s
from taxigui.assignment.wings import room_m
from taxigui.errors import raise_if_any
from taxigui.messages import counted, listed
from taxigui.model import Flight
from taxigui.model.airlines import airline_of
from taxigui.model.times import clock
from taxigui.model.visits import Visit, visits

_SLACK_S = 600
_MOVING_S = 180
# Costs are in seconds of taxiing.
_PER_DETOUR_M = 0.3
_PER_SPARE_SPAN_M = 2
_MOVING_NEAR = 200
_WINGS_OVERLAP = 500
_TOWED = 300  # an overnight aircraft, to make room
_REMOTE = 900
_ALONG_RUNWAY = 3000
_NO_SLACK = 4000
_BOXED, _PER_BOXED_S = 8000, 5
_NO_CLEARANCE = 15_000
_TAKEN, _PER_TAKEN_S = 20_000, 20
_TOO_SMALL = 1e7


def assign_exclusive_stands(
    flights: Sequence[Flight],
    reach: StandReach,
    taxi_s: Callable[[Flight], Vector],
    along_runway: Callable[[Flight], Mask],
) -> tuple[dict[str, str], list[str]]:
    """Return a stand for each flight that had none, and notices about the assignment."""
    apron = _StandCosts(flights, reach, taxi_s)
    if not apron.blank:
        chosen = apron.given
    else:
        boxing = boxing_of(apron.visits, reach)
        chosen = place(
            apron.own_costs(along_runway), apron.given, apron.rivals(), apron.apart, apron.neighbours, boxing
        )
    stands = {
        flight.id: reach.network.stands[stand].id
        for visit, stand in zip(apron.visits, chosen, strict=True)
        for flight in visit.flights
        if not flight.stand
    }
    return stands, list(apron.notices(chosen))


def _boxed(moves: Vector, starts: Vector, ends: Vector) -> Vector:
    """Return, for each row of times of moving, the cost of being boxed in by an aircraft parked then."""
    gap = np.minimum(np.maximum(starts - moves, moves - ends), _SLACK_S)
    costs = np.where(gap < 0, _BOXED - _PER_BOXED_S * gap, _NO_SLACK * (1 - gap / _SLACK_S) ** 2)
    return np.asarray(np.nansum(costs, axis=1))


class _StandCosts:
    """The visits in order of time, with when each is expected at a stand and what each stand would cost."""

    def __init__(
        self, flights: Sequence[Flight], reach: StandReach, taxi_s: Callable[[Flight], Vector]
    ) -> None:
        stays, nights = visits(flights), set(overnight_visits(flights, reach.rules))
        self.visits, self._reach, self._taxi_s = stays, reach, taxi_s
        named = [visit.flights[0].stand or visit.flights[-1].stand for visit in stays]
        self.given = np.array([reach.index.get(stand, -1) for stand in named], dtype=np.intp)
        self.blank = [index for index, stand in enumerate(named) if not stand]
        self._total_s = np.array([np.sum([taxi_s(f) for f in visit.flights], axis=0) for visit in stays])
        raise_if_any(
            unserved(stays[i].flights, taxi_s) for i in self.blank if np.isinf(self._total_s[i]).all()
        )
        self._usable = np.isfinite(self._total_s[self.blank]).any(axis=0)
        self._starts, self._ends = np.array(list(map(self._expected, stays, self.given)), dtype=float).T
        self._held_from = np.where([v in nights and not v.arrival for v in stays], -np.inf, self._starts)
        self._held_until = np.where([v in nights and not v.departure for v in stays], np.inf, self._ends)
        self._spans = np.array([max(usual_span_m(f, reach.rules) for f in v.flights) for v in stays])
        self._limits = np.array([stand.max_wingspan_m or np.inf for stand in reach.network.stands])
        self._is_remote = np.ones(len(reach.index), dtype=bool)
        if self.blank:
            self._is_remote[passenger_stands(reach.network, np.flatnonzero(self._usable))] = False
        self.apart, self.neighbours = stand_gaps(reach)

    def own_costs(self, along_runway: Callable[[Flight], Mask]) -> Vector:
        """Return the cost of each visit at each stand, with no other aircraft there."""
        airlines = {index: airline_of(self.visits[index].flights[0]) for index in self.blank}
        detours = detours_m(self._reach.network, self._usable, Counter(airlines.values()))
        costs = self._total_s.copy()
        for index, airline in airlines.items():
            if self._reach.rules.operations.draws_places:
                costs[index] = stand_costs_s(self.visits[index].flights[0], costs[index])
            # A terminal stand at any distance comes before a remote one, unless that is the airline's own.
            detour = detours[airline]
            costs[index] += np.minimum(_PER_DETOUR_M * detour, _REMOTE / 2)
            costs[index] += _REMOTE * (self._is_remote & (detour > 0))
            costs[index] += _ALONG_RUNWAY * np.any(
                list(map(along_runway, self.visits[index].flights)), axis=0
            )
            spare = self._limits - self._spans[index]
            costs[index] += np.where(spare < 0, _TOO_SMALL, _PER_SPARE_SPAN_M * np.minimum(spare, 50))
        return costs

    def rivals(self) -> list[Rivals]:
        starts, ends, pushback_s = self._starts, self._ends, self._reach.pushback_s
        # The middle of each visit's way in and way out, or NaN where it has none.
        moves = np.column_stack(
            [
                np.where([bool(visit.arrival) for visit in self.visits], starts - _MOVING_S / 2, np.nan),
                np.where([bool(visit.departure) for visit in self.visits], ends + pushback_s / 2, np.nan),
            ]
        )
        found = []
        for index in range(len(self.visits)):
            gaps = self._gaps_s(index)
            near = np.flatnonzero(gaps < _SLACK_S)
            gap = gaps[near]
            same = np.where(gap < 0, _TAKEN - _PER_TAKEN_S * gap, _NO_SLACK * (1 - gap / _SLACK_S) ** 2)
            between = abs(moves[near][:, :, None] - moves[index]) / (pushback_s + _MOVING_S)
            beside = _MOVING_NEAR * np.nansum(np.maximum(1 - between, 0), axis=(1, 2))
            blocks = _boxed(moves[index], starts[near, None], ends[near, None])
            is_blocked = _boxed(moves[near], starts[index], ends[index])
            rivals = Rivals(near, same, beside, *self._wings(index, near, gap), blocks, is_blocked)
            by_night = self._night_rivals(index, gaps >= _SLACK_S, moves)
            found.append(Rivals._make(map(np.concatenate, zip(rivals, by_night, strict=True))))
        return found

    def _night_rivals(self, index: int, is_apart: Mask, moves: Vector) -> Rivals:
        """Return the visits that meet this one only because either stays overnight, and could be towed."""
        since, until = self._held_from, self._held_until
        is_met = is_apart & (since < until[index]) & (since[index] < until)
        is_met[index] = False
        near = np.flatnonzero(is_met)
        towed = np.full(len(near), float(_TOWED))
        blocks = ((since[near, None] < moves[index]) & (moves[index] < until[near, None])).any(axis=1)
        is_blocked = ((since[index] < moves[near]) & (moves[near] < until[index])).any(axis=1)
        wings_m = (self._spans[near] + self._spans[index]) / 2
        return Rivals(near, 0 * towed, 0 * towed, towed, wings_m, towed * blocks, towed * is_blocked)

    def _wings(self, index: int, near: Indices, gap: Vector) -> tuple[Vector, Vector]:
        """Return the cost of parking too near each rival, and the distance that counts as too near."""
        spans, span, rules = self._spans[near], self._spans[index], self._reach.rules
        if not rules.is_realistic:
            return np.where(gap < 0, _WINGS_OVERLAP, 0.0), (spans + span) / 2
        return np.where(gap < 0, _NO_CLEARANCE, _NO_SLACK * (1 - gap / _SLACK_S) ** 2), room_m(
            spans, span, rules
        )

    def notices(self, chosen: Indices) -> Iterator[str]:
        if not self.blank:
            return
        turns = sum(len(self.visits[index].flights) == 2 for index in self.blank)
        yield (
            f"Stands were assigned to {counted(len(self.blank), 'visit')} ({counted(turns, 'turnaround')}) "
            f"by size, airline and taxi time, using {counted(len(set(chosen[self.blank])), 'stand')}."
        )
        if remote := [index for index in self.blank if self._is_remote[chosen[index]]]:
            yield f"At remote stands, away from the terminals: {self._named(remote)}."
        if small := [index for index in self.blank if self._limits[chosen[index]] < self._spans[index]]:
            yield f"No stand is wide enough for {self._named(small)}, so a narrower one was assigned."
        sharing = [i for i in self.blank if (self._gaps_s(i)[chosen == chosen[i]] < 0).any()]
        if sharing:
            parked = [((self._starts <= start) & (start < self._ends)).sum() for start in self._starts]
            peak = int(np.argmax(parked))
            yield (
                f"There are too few suitable stands: no free one was found for {self._named(sharing)}, so "
                f"flights wait for each other and may be late. At {clock(self._starts[peak])}, "
                f"{parked[peak]:,} aircraft need a stand; the airport has {self._usable.sum():,} in reach."
            )

    def _named(self, indices: Sequence[int]) -> str:
        return listed("/".join(flight.id for flight in self.visits[index].flights) for index in indices)

    def _gaps_s(self, index: int) -> Vector:
        """Return the time between this visit and each other, if they used one stand in order of leaving.

        A negative gap is a wait.
        """
        starts, ends = self._starts, self._ends
        ahead, behind = starts[index] - ends, starts - ends[index]
        gaps: Vector = np.where(ends == ends[index], np.maximum(ahead, behind), behind)
        gaps = np.where(ends < ends[index], ahead, gaps)
        gaps[index] = np.inf
        return gaps

    def _expected(self, visit: Visit, stand: int) -> tuple[float, float]:
        """Return the visit's expected in-block and pushback times.

        The way in to a stand that is still to be chosen takes the mean time.
        """
        ground_s, last = self._reach.rules.min_ground_s, visit.flights[-1]
        if visit.arrival is None:
            return last.time - ground_s, last.time
        times = self._taxi_s(visit.arrival)[slice(None) if stand < 0 else [stand]]
        routed = times[np.isfinite(times)]
        in_block = visit.arrival.time + (float(routed.mean()) if routed.size else 0)
        return in_block, max(in_block + ground_s, last.time)
