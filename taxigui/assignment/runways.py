"""Runways for the flights that name none."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from taxigui.model import ARRIVAL, DEPARTURE, Flight, Network, Rules

# Costs are in seconds of taxiing.
_WAIT = 2
_MISSED_WINDOW = 100
_RECENT_USE = 45
_RECENT_S = 900


@dataclass
class _Queue:
    """One kind of traffic on one runway. Its last flight goes at `due_s`, or at best at `soonest_s`."""

    last: Flight | None = None
    due_s: float = -math.inf
    soonest_s: float = -math.inf
    recent_use: float = 0


def assign_runways(
    flights: Sequence[Flight],
    network: Network,
    rules: Rules,
    options: Callable[[Flight], Mapping[str, float]],
) -> dict[str, str]:
    """Each flight in turn takes the end where taxiing, waiting and recent load add up to least.

    `options` gives the ends that a flight can use, with their taxi times.
    """
    rivals: dict[str, set[str]] = {runway.id: {runway.id} for runway in network.runways}
    for runway in network.runways:
        for other in runway.conflicts_with:
            rivals[runway.id].add(other)
            rivals[other].add(runway.id)
    queues: dict[tuple[str, str], _Queue] = defaultdict(_Queue)

    def times(flight: Flight, runway: str, ready_s: float) -> tuple[float, float]:
        """When the flight is due on the runway, and the soonest that it could be."""
        due, soonest = ready_s, ready_s - (0 if flight.is_departure else rules.gap2_s)
        for rival in rivals[runway]:
            if last := (queue := queues[rival, flight.kind]).last:
                gap = rules.occupancy_s(last if flight.is_departure else flight)
                if rival == runway:
                    gap = max(gap, rules.wake_table(flight)[last.wake_class][flight.wake_class])
                due, soonest = max(due, queue.due_s + gap), max(soonest, queue.soonest_s + gap)
        return due, soonest

    def recent_use(queue: _Queue, time_s: float) -> float:
        return queue.recent_use * math.exp(-abs(time_s - queue.last.time) / _RECENT_S) if queue.last else 0

    def cost(flight: Flight, runway: str, taxi_s: float) -> float:
        ready = _ready_s(flight, taxi_s)
        due, soonest = times(flight, runway, ready)
        # A landing keeps the later half of its window spare, for the traffic that it meets on the ground.
        missed = max(0, soonest - ready - (rules.gap1_s if flight.is_departure else 0))
        # Runways that conflict take turns, so the load of the whole group counts beside the runway's own.
        group = (queues[rival, kind] for rival in sorted(rivals[runway]) for kind in (DEPARTURE, ARRIVAL))
        load = sum(recent_use(queue, flight.time) for queue in (*group, queues[runway, flight.kind])) / 2
        return taxi_s + _WAIT * (due - ready) + _MISSED_WINDOW * missed + _RECENT_USE * load

    chosen = {}
    choices = [(flight, ends) for flight in flights if (ends := options(flight))]
    choices.sort(key=lambda pair: (_ready_s(pair[0], min(pair[1].values())), len(pair[1]), pair[0].id))
    for flight, ends in choices:
        end = chosen[flight.id] = min(ends, key=lambda e: cost(flight, network.runway_of[e].id, ends[e]))
        runway_id = network.runway_of[end].id
        due, soonest = times(flight, runway_id, _ready_s(flight, ends[end]))
        use = recent_use(queues[runway_id, flight.kind], flight.time) + 1
        queues[runway_id, flight.kind] = _Queue(flight, due, soonest, use)
    return chosen


def _ready_s(flight: Flight, taxi_s: float) -> float:
    return flight.time + taxi_s if flight.is_departure else flight.time
