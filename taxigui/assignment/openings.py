"""Finds the stands and runway ends that are open to a flight, given the closures and its own `via`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np
from numpy.typing import NDArray

from taxigui.assignment.reach import StandReach
from taxigui.model import Flight
from taxigui.model.conditions import Closure, Conditions
from taxigui.model.visits import Visit
from taxigui.routes.detours import closed_arcs

Mask = NDArray[np.bool_]
# A choice keeps well clear of a closure. What the schedule names is given up only if it cannot just get by.
_WELL_CLEAR_S, _JUST_CLEAR_S = 600, 180
_LANDING_S, _TAXI_IN_S, _LONGEST_TAXI_S = 60, 600, 3600


class Openings:
    """Answers which stands a flight can use, as masks in the order of `network.stands`."""

    def __init__(self, reach: StandReach, conditions: Conditions) -> None:
        self.reach = reach
        self._spans = [(c.event.start_s, c.event.end_s, c) for c in conditions.closures]
        self._closed, self._reached = cache(partial(closed_arcs, reach.routes)), cache(self._find_reached)
        self._followed = cache(self._find_followed)

    def concern(self, flight: Flight) -> bool:
        earliest, latest = self.reach.rules.window(flight)
        return bool(flight.via or self._between(earliest - _WELL_CLEAR_S, latest + _LONGEST_TAXI_S))

    def stands(self, flight: Flight, ends: Sequence[str], *, may_wait: bool) -> Mask:
        """Mark the stands that the flight can use on time with one of these ends.

        If it `may_wait`, any time in its window will do.
        """
        found = np.zeros(len(self.reach.index), dtype=bool)
        for end in ends:
            if not (usable := self._routed(flight, end)).any():
                continue
            times = self.reach.times(flight, [end])[usable]
            taxi_s = float(np.median(times) if may_wait else times.max())
            shape = _shape(flight, end)
            for closures in self._met(replace(flight, runway=end), taxi_s, may_wait):
                found |= usable & self._connected(shape, closures) if closures else usable
                if found[usable].all():
                    break
        return found

    def has_route(self, flight: Flight, ends: Sequence[str]) -> bool:
        """Return whether the flight has a route by one of these ends when nothing is closed."""
        return any(self._routed(flight, end).any() for end in ends)

    def for_stay(self, visit: Visit) -> Mask:
        """Mark the stands that are open for as long as the aircraft is sure to be parked."""
        found = np.ones(len(self.reach.index), dtype=bool)
        for closure in self.during_stay(visit):
            found[self.reach.index[closure.stand]] = False
        return found

    def during_stay(self, visit: Visit) -> list[Closure]:
        rules = self.reach.rules
        if len(visit.flights) == 1 and not rules.stand_occupancy:
            return []
        before_s, after_s = visit.margins(rules.min_ground_s)
        start_s = rules.window(visit.flights[0])[1] + (_TAXI_IN_S if visit.arrival else -before_s)
        end_s = rules.window(visit.flights[-1])[0] + (0 if visit.departure else _TAXI_IN_S + after_s)
        return [closure for closure in self._between(start_s, end_s) if closure.stand]

    def in_the_way(self, flight: Flight) -> list[Closure]:
        """Return the closures of the flight's own stand and runway, or else all that it may meet."""
        earliest, latest = self.reach.rules.window(flight)
        near = self._between(earliest - _LANDING_S, latest + _LONGEST_TAXI_S)
        return [closure for closure in near if self._is_own(closure, flight)] or near

    def _routed(self, flight: Flight, end: str) -> Mask:
        usable: Mask = np.isfinite(self.reach.times(flight, [end]))
        if flight.stand:
            usable &= np.arange(len(usable)) == self.reach.index[flight.stand]
        if flight.via and usable.any():
            usable &= self._followed(replace(_shape(flight, end), via=flight.via, stand=flight.stand))
        return usable

    def _between(self, start_s: float, end_s: float) -> list[Closure]:
        return [closure for from_s, to_s, closure in self._spans if from_s < end_s and start_s < to_s]

    def _is_own(self, closure: Closure, flight: Flight) -> bool:
        runway = self.reach.network.runway_of.get(flight.runway)
        return bool(runway and runway.id in closure.stopped) or bool(
            flight.stand and closure.stand == flight.stand
        )

    def _met(self, flight: Flight, taxi_s: float, may_wait: bool) -> Iterator[list[Closure]]:
        """Yield the closures in force along the flight's way, for each start that is worth trying."""
        earliest, latest = self.reach.rules.window(flight)
        if not may_wait:
            due_s = min(max(flight.time, earliest), latest)
            yield self._between(earliest - _LANDING_S, due_s + taxi_s + _WELL_CLEAR_S)
            return
        near = self._between(earliest - _LANDING_S, latest + taxi_s + _JUST_CLEAR_S)
        own = [c for c in near if c.stand or (c.stopped and self._is_own(c, flight))]
        for start_s in {
            earliest,
            latest,
            *(c.event.end_s for c in near if earliest < c.event.end_s < latest),
        }:
            met = [c for c in self._between(start_s, start_s + taxi_s) if c not in own]
            spans = ((c, *self._needed(c, flight, start_s, taxi_s)) for c in own)
            yield met + [c for c, from_s, to_s in spans if c.event.start_s < to_s and from_s < c.event.end_s]

    def _needed(self, closure: Closure, flight: Flight, start_s: float, taxi_s: float) -> tuple[float, float]:
        """Return the span in which the flight needs a closed stand, or its own closed runway."""
        end_s = start_s + taxi_s
        if bool(closure.stand) != flight.is_departure:
            return end_s, end_s + _JUST_CLEAR_S
        return (
            (start_s, start_s + self.reach.pushback_s) if closure.stand else (start_s - _LANDING_S, start_s)
        )

    def _find_followed(self, flight: Flight) -> Mask:
        routes = self.reach.routes  # unlike `has_route`, these know that no route may loop
        if flight.stand:
            return np.full(len(self.reach.index), bool(routes.unimpeded_nodes(flight)))
        return np.array(routes.stands_by_via(flight))

    def _connected(self, flight: Flight, closures: list[Closure]) -> Mask:
        """Mark the stands that are still joined to the flight's runway under these closures.

        A closure is no reason to taxi along a runway.
        """
        if any(closure.runway and self._is_own(closure, flight) for closure in closures):
            return np.zeros(len(self.reach.index), dtype=bool)
        closed = frozenset(map(self._closed, closures))
        found = self._reached(flight, closed, False)
        if (backtracking := ~self._reached(flight, frozenset(), False)).any():
            return found | (backtracking & self._reached(flight, closed, True))
        return found

    def _find_reached(self, flight: Flight, closed: frozenset[frozenset[int]], may_backtrack: bool) -> Mask:
        arcs = frozenset[int]().union(*closed)
        return np.array(self.reach.routes.stands_joined(flight, arcs, may_backtrack=may_backtrack))


def _shape(flight: Flight, end: str) -> Flight:
    """Reduce a flight to what its routes depend on, so that like flights share their searches."""
    return Flight(
        "-", flight.kind, flight.wake_class, "", end, 0, type=flight.type, wingspan_m=flight.wingspan_m
    )
