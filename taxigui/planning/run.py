"""What every method is given, and what it gives back."""

import math
import random
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from taxigui.model import Period
from taxigui.planning.bounds.runways import runway_bound
from taxigui.planning.budget import Budget
from taxigui.planning.core.layout import Layout
from taxigui.planning.core.track import Track
from taxigui.planning.pool import Pool
from taxigui.planning.problem import Problem

# A plan is optimal when no plan can cost less by more than this, for a flight of weight 1.
OPTIMAL_WITHIN_S = 0.05


@dataclass(frozen=True)
class Draft:
    """A plan not yet checked. `bound` holds for plans that meet the windows; it is infinite if none can."""

    tracks: list[Track]
    bound: float
    periods: tuple[Period, ...] = ()


@dataclass
class Run:
    problem: Problem
    budget: Budget
    pool: Pool
    rng: random.Random
    notices: list[str] = field(default_factory=list)

    @cached_property
    def runway_bound(self) -> float:
        return runway_bound(self.problem, self.problem.layout.jobs)

    def seed(self) -> int:
        return self.rng.getrandbits(32)

    def proves(self, bound: float, cost: float) -> bool:
        return cost < math.inf and cost - bound <= OPTIMAL_WITHIN_S * max(
            [1.0, *(job.weight for job in self.problem.layout.jobs)]
        )


def cost_within_windows(layout: Layout, tracks: Iterable[Track]) -> float:
    """Infinite if any flight is late."""
    return sum(
        math.inf
        if track.late
        else track.job.weight
        * (track.end - track.start + layout.hold_cost * abs(track.start - track.job.time))
        for track in tracks
    )
