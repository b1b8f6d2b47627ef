"""Assigns runways to the flights that name none, by a greedy choice in order of time."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from taxigui.assignment.spacing import Spacing
from taxigui.assignment.usage import drawn_runway
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Network, Rules

# Costs are in seconds of taxiing.
_WAIT = 2
_MISSED_WINDOW = 100
_RECENT_USE = 45
_RECENT_S = 900
# The rest are for the realistic profile.
_LOAD = {DEPARTURE: 15, ARRIVAL: 12}  # for _RECENT_USE
_VACATING_S = 82  # from one touchdown to the next, with the first clear of the protected area
_WAIT_TO_CROSS_S = 100
# What a crossing takes from a runway that was in use so lately. Between take-offs, several cross at once.
_CROSSING_S, _STILL_BUSY_S = {DEPARTURE: 40, ARRIVAL: 30}, {DEPARTURE: 0, ARRIVAL: 120}
_TOO_SHORT, _PER_SHORT_M = 900, 5


@dataclass
class _Queue:
    """One kind of traffic on one runway. Its last flight goes at `due_s`, or at best at `soonest_s`."""

    last: Flight | None = None
    due_s: float = -math.inf
    soonest_s: float = -math.inf
    recent_use: float = 0

    def use_at(self, time_s: float) -> float:
        return self.recent_use * math.exp(-abs(time_s - self.last.time) / _RECENT_S) if self.last else 0


def assign_runways(
    flights: Sequence[Flight],
    network: Network,
    rules: Rules,
    options: Callable[[Flight], Mapping[str, float]],
) -> dict[str, str]:
    """Give each flight in turn the end where taxiing, waiting and recent load add up to least.

    `options` gives the ends that a flight can use, with their taxi times.
    """
    if rules.is_realistic:
        return _Streams(network, rules).assign(_in_turn(flights, options))
    rivals: dict[str, set[str]] = {runway.id: {runway.id} for runway in network.runways}
    for runway in network.runways:
        for other in runway.conflicts_with:
            rivals[runway.id].add(other)
            rivals[other].add(runway.id)
    queues: dict[tuple[str, str], _Queue] = defaultdict(_Queue)

    def times(flight: Flight, runway: str, ready_s: float) -> tuple[float, float]:
        """Return when the flight is due on the runway, and the soonest that it could be."""
        due, soonest = ready_s, ready_s - (0 if flight.is_departure else rules.gap2_s)
        for rival in rivals[runway]:
            if last := (queue := queues[rival, flight.kind]).last:
                gap = rules.occupancy_s(last if flight.is_departure else flight)
                if rival == runway:
                    gap = max(gap, rules.wake_table(flight)[last.wake_class][flight.wake_class])
                due, soonest = max(due, queue.due_s + gap), max(soonest, queue.soonest_s + gap)
        return due, soonest

    def cost(flight: Flight, runway: str, taxi_s: float) -> float:
        ready = _ready_s(flight, taxi_s)
        due, soonest = times(flight, runway, ready)
        # A landing keeps the later half of its window spare, for the traffic that it meets on the ground.
        missed = max(0, soonest - ready - (rules.gap1_s if flight.is_departure else 0))
        # Runways that conflict take turns, so the load of the whole group counts beside the runway's own.
        group = (queues[rival, kind] for rival in sorted(rivals[runway]) for kind in (DEPARTURE, ARRIVAL))
        load = sum(queue.use_at(flight.time) for queue in (*group, queues[runway, flight.kind])) / 2
        return taxi_s + _WAIT * (due - ready) + _MISSED_WINDOW * missed + _RECENT_USE * load

    chosen = {}
    for flight, ends in _in_turn(flights, options):
        end = chosen[flight.id] = min(ends, key=lambda e: cost(flight, network.runway_of[e].id, ends[e]))
        runway_id = network.runway_of[end].id
        due, soonest = times(flight, runway_id, _ready_s(flight, ends[end]))
        use = queues[runway_id, flight.kind].use_at(flight.time) + 1
        queues[runway_id, flight.kind] = _Queue(flight, due, soonest, use)
    return chosen


def other_runways(
    flights: Sequence[Flight], spacing: Spacing, options: Callable[[Flight], Mapping[str, float]]
) -> dict[str, tuple[str, ...]]:
    """Return, for each flight, the other ends in use whose length suits it no worse than its own."""
    others = {
        flight.id: tuple(
            end
            for end in options(replace(flight, runway=""))
            if end != flight.runway
            and spacing.shortfall_m(replace(flight, runway=end)) <= spacing.shortfall_m(flight)
        )
        for flight in flights
    }
    return {name: ends for name, ends in others.items() if ends}


class _Streams:
    """Assigns runways under realistic spacing, in which landings go first and take-offs fit between."""

    def __init__(self, network: Network, rules: Rules) -> None:
        self._spacing, self._early_s = Spacing(network, rules), rules.gap2_s
        self._network, self._rules = network, rules
        self._queues: dict[tuple[str, str], _Queue] = {}

    def assign(self, choices: Sequence[tuple[Flight, Mapping[str, float]]]) -> dict[str, str]:
        chosen = {}
        for flight, ends in choices:
            on_each = {end: replace(flight, runway=end) for end in ends}
            costs_s = {end: self._cost(own, ends[end]) for end, own in on_each.items()}
            if self._rules.operations.draws_places and len(ends) > 1:
                best = on_each[drawn_runway(flight, ends, costs_s, self._network, self._rules)]
            else:
                best = on_each[min(costs_s, key=costs_s.__getitem__)]
            self._book(best, _ready_s(best, ends[best.runway]))
            chosen[flight.id] = best.runway
        return chosen

    def _ahead(self, flight: Flight) -> list[tuple[_Queue, float]]:
        """Return the queues that the flight depends on, each with the gap behind its last flight."""
        gaps = ((queue, self._gap_s(queue.last, flight)) for queue in self._queues.values() if queue.last)
        return [(queue, gap_s) for queue, gap_s in gaps if gap_s]

    def _gap_s(self, leader: Flight, follower: Flight) -> float:
        both_land = leader.is_arrival and follower.is_arrival and leader.runway == follower.runway
        return max(self._spacing.gap_s(leader, follower), _VACATING_S * both_land)

    def _times(self, flight: Flight, ready_s: float) -> tuple[float, float]:
        due, soonest = ready_s, ready_s - (0 if flight.is_departure else self._early_s)
        for queue, gap_s in self._ahead(flight):
            if flight.is_departure or not (queue.last and queue.last.is_departure):
                due, soonest = max(due, queue.due_s + gap_s), max(soonest, queue.soonest_s + gap_s)
        return due, soonest

    def _cost(self, flight: Flight, taxi_s: float) -> float:
        due, soonest = self._times(flight, ready := _ready_s(flight, taxi_s))
        missed = 0 if flight.is_departure else max(0, soonest - ready)
        load = sum(queue.use_at(flight.time) for queue, _ in self._ahead(flight))
        short_m = self._spacing.shortfall_m(flight)
        length = _TOO_SHORT * (short_m > 0) + _PER_SHORT_M * short_m
        taxi_s += _WAIT_TO_CROSS_S * sum(self._spacing.lies_between(end, flight) for _, end in self._queues)
        return taxi_s + _WAIT * (due - ready) + _MISSED_WINDOW * missed + _LOAD[flight.kind] * load + length

    def _book(self, flight: Flight, ready_s: float) -> None:
        due, soonest = self._times(flight, ready_s)
        for queue, gap_s in () if flight.is_departure else self._ahead(flight):
            if queue.last and queue.last.is_departure and queue.due_s > due:
                queue.due_s += gap_s
        for (kind, end), queue in self._queues.items():
            if queue.due_s > due - _STILL_BUSY_S[kind] and self._spacing.lies_between(end, flight):
                queue.due_s += _CROSSING_S[kind]
                queue.soonest_s += _CROSSING_S[kind]
        use = self._queues.get((flight.kind, flight.runway), _Queue()).use_at(flight.time) + 1
        self._queues[flight.kind, flight.runway] = _Queue(flight, due, soonest, use)


def _in_turn(
    flights: Sequence[Flight], options: Callable[[Flight], Mapping[str, float]]
) -> list[tuple[Flight, Mapping[str, float]]]:
    choices = [(flight, ends) for flight in flights if (ends := options(flight))]
    return sorted(
        choices, key=lambda pair: (_ready_s(pair[0], min(pair[1].values())), len(pair[1]), pair[0].id)
    )


def _ready_s(flight: Flight, taxi_s: float) -> float:
    return flight.time + taxi_s if flight.is_departure else flight.time
