"""Where on its route a flight loses time: standing at a node, or rolling slower than it may."""

import math
from dataclasses import dataclass
from itertools import pairwise

from taxigui.analysis.checker import TOLERANCE_S
from taxigui.model import Movement, Scenario

# Anything shorter would show as no time at all.
NOTICEABLE_S = 0.5


@dataclass(frozen=True)
class Slowdown:
    """Time lost without a break, between two places in the movement's `timeline`."""

    first: int
    last: int
    start_s: float
    end_s: float
    lost_s: float


def timeline(movement: Movement) -> list[float]:
    """Reaching node 0, leaving it, reaching node 1, and so on."""
    return [time for pair in zip(movement.arrive_s, movement.leave_s, strict=True) for time in pair]


def least_times(scenario: Scenario, nodes: tuple[str, ...]) -> list[float]:
    """The least time for each link of a route, pushback included."""
    network, rules = scenario.network, scenario.rules
    links = (network.link[pair] for pair in pairwise(nodes))
    least = [
        network.length(link) / min(rules.max_speed_mps, link.max_speed_mps or math.inf) for link in links
    ]
    if least and network.node[nodes[0]].is_stand:
        least[0] = max(least[0], rules.pushback_s)
    return least


def losses(scenario: Scenario, movement: Movement) -> list[float]:
    """The time lost in each step of the timeline: even steps stand at a node, odd ones take a link."""
    lost = [later - time for time, later in pairwise(timeline(movement))]
    for index, least in enumerate(least_times(scenario, movement.nodes)):
        lost[2 * index + 1] -= least
    return [seconds if seconds > TOLERANCE_S else 0.0 for seconds in lost]


def slowdowns(scenario: Scenario, movement: Movement) -> list[Slowdown]:
    lost, times = losses(scenario, movement), timeline(movement)
    runs: list[list[int]] = []
    for step in (step for step, seconds in enumerate(lost) if seconds):
        # Passing a node between two slow links is no break.
        if runs and step - runs[-1][-1] <= 1 + step % 2:
            runs[-1].append(step)
        else:
            runs.append([step])
    spans = ((run[0], run[-1] + 1) for run in runs)
    found = (Slowdown(a, b, times[a], times[b], sum(lost[a:b])) for a, b in spans)
    return [slowdown for slowdown in found if slowdown.lost_s >= NOTICEABLE_S]
