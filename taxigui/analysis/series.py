"""Queues and throughput over time, and delay over the map."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate

from taxigui.analysis.slack import NOTICEABLE_S, Pace
from taxigui.model import Plan, Scenario
from taxigui.motion.kinetics import taxi_span


@dataclass(frozen=True)
class Steps:
    """`counts[i]` holds from `times_s[i]` until the next time. The last count is 0."""

    times_s: tuple[float, ...]
    counts: tuple[int, ...]


@dataclass(frozen=True)
class Queues:
    """`for_takeoff` counts departures that would be airborne but for holding and waiting."""

    under_way: Steps
    held: Steps
    waiting: Steps
    for_takeoff: Steps


@dataclass(frozen=True)
class Throughput:
    """Counts in each bin of `bin_s` that begins at one of `starts_s`."""

    bin_s: float
    starts_s: tuple[float, ...]
    takeoffs: tuple[int, ...]
    landings: tuple[int, ...]


def queues(scenario: Scenario, plan: Plan) -> Queues:
    pace = Pace(scenario)
    ready = [
        (scenario.flight[m.flight].time, m) for m in plan.movements if scenario.flight[m.flight].is_departure
    ]
    return Queues(
        under_way=steps(taxi_span(scenario, m) for m in plan.movements),
        held=steps((time, m.start_s) for time, m in ready),
        waiting=steps((slow.start_s, slow.end_s) for m in plan.movements for slow in pace.slowdowns(m)),
        for_takeoff=steps((time + sum(pace.least_times(m)), m.end_s) for time, m in ready),
    )


def throughput(scenario: Scenario, plan: Plan, bin_s: float = 900) -> Throughput:
    takeoffs: Counter[int] = Counter()
    landings: Counter[int] = Counter()
    for movement in plan.movements:
        if scenario.flight[movement.flight].is_departure:
            takeoffs[math.floor(movement.end_s / bin_s)] += 1
        elif scenario.flight[movement.flight].is_arrival:
            landings[math.floor(taxi_span(scenario, movement)[0] / bin_s)] += 1
    used = [*takeoffs, *landings]
    bins = range(min(used, default=0), max(used, default=-1) + 1)
    return Throughput(
        bin_s,
        tuple(n * bin_s for n in bins),
        tuple(takeoffs[n] for n in bins),
        tuple(landings[n] for n in bins),
    )


def delay_by_link(scenario: Scenario, plan: Plan) -> dict[tuple[str, str], float]:
    """Seconds lost on each link, by its (source, target). A stop counts for the link that led to it."""
    delays: dict[tuple[str, str], float] = defaultdict(float)
    pace = Pace(scenario)
    for movement in plan.movements:
        for step, lost in pace.losses(movement).items():
            if step:
                index = (step - 1) // 2
                link = scenario.network.link[movement.nodes[index], movement.nodes[index + 1]]
                delays[link.source, link.target] += lost
    return dict(delays)


def steps(spans: Iterable[tuple[float, float]]) -> Steps:
    """How many of the spans hold at each time."""
    changes: Counter[float] = Counter()
    for start, end in spans:
        if end - start >= NOTICEABLE_S:
            changes[start] += 1
            changes[end] -= 1
    times = sorted(changes)
    return Steps(tuple(times), tuple(accumulate(changes[time] for time in times)))
