"""Where on its route a flight loses time: standing at a node, or rolling slower than it may."""

import math
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from operator import sub

from taxigui.checker import TOLERANCE_S
from taxigui.model import Movement, Scenario
from taxigui.motion.kinetics import course_of, deicing_stop_s, pad_stop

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
    """List a movement's times: reaching node 0, leaving it, reaching node 1, and so on."""
    return [time for pair in zip(movement.arrive_s, movement.leave_s, strict=True) for time in pair]


class Pace:
    """Measures movements against the speed limits. Keep one for a whole plan: it remembers each link."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._network, self._rules = scenario.network, scenario.rules
        self._least_s = cache(self._link_s)

    def least_times(self, movement: Movement) -> list[float]:
        """The least time for each link of its route, pushback included."""
        if self._rules.is_realistic:
            return course_of(self._scenario, movement).least_s
        return list(map(self._least_s, movement.nodes, movement.nodes[1:]))

    def losses(self, movement: Movement) -> dict[int, float]:
        """The steps of the timeline that lose time: even steps stand at a node, odd ones take a link."""
        least = self.least_times(movement)
        if movement.taxi_s - sum(least) <= TOLERANCE_S:
            return {}
        lost = [later - time for time, later in pairwise(timeline(movement))]
        lost[1::2] = map(sub, lost[1::2], least)
        if (pad := pad_stop(self._scenario, movement)) is not None:  # being de-iced is no waiting
            lost[2 * pad] -= deicing_stop_s(self._scenario, self._scenario.flight[movement.flight])
        return {step: seconds for step, seconds in enumerate(lost) if seconds > TOLERANCE_S}

    def slowdowns(self, movement: Movement) -> list[Slowdown]:
        lost = self.losses(movement)
        runs: list[list[int]] = []
        for step in lost:
            # Passing a node between two slow links is no break.
            if runs and step - runs[-1][-1] <= 1 + step % 2:
                runs[-1].append(step)
            else:
                runs.append([step])
        times = timeline(movement) if runs else []
        return [
            Slowdown(run[0], run[-1] + 1, times[run[0]], times[run[-1] + 1], lost_s)
            for run in runs
            if (lost_s := sum(lost[step] for step in run)) >= NOTICEABLE_S
        ]

    def _link_s(self, source: str, target: str) -> float:
        link = self._network.link[source, target]
        least = self._network.length(link) / min(self._rules.max_speed_mps, link.max_speed_mps or math.inf)
        return max(least, self._rules.pushback_s) if self._network.node[source].is_stand else least
