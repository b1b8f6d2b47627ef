"""Defines the `PlannerRun` that every planning method is given, and the `Draft` that it gives back."""

import math
import random
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from taxigui.analysis.metrics import Share
from taxigui.checker import Violation, check
from taxigui.model import Period, Plan, Scenario
from taxigui.planning.bounds.runways import runway_bound
from taxigui.planning.bounds.terms import soonest_s
from taxigui.planning.budget import Budget
from taxigui.planning.core.layout import FOREVER
from taxigui.planning.core.track import Track
from taxigui.planning.problem import Problem
from taxigui.planning.running import ledger
from taxigui.planning.running.pool import Pool


@dataclass(frozen=True)
class Draft:
    """A plan not yet checked. `bound` holds for plans that meet the windows; it is infinite if none can.

    `delays` has proved delays that add up. Each holds for plans in which its group of flights is on time.
    """

    tracks: list[Track]
    bound: float
    periods: tuple[Period, ...] = ()
    delays: Mapping[tuple[int, ...], float] = field(default_factory=dict)


@dataclass
class PlannerRun:
    """The state that a planning method works with: the problem, its budget, the workers and the notices."""

    problem: Problem
    budget: Budget
    pool: Pool
    rng: random.Random
    notices: list[str] = field(default_factory=list)
    narrows_gaps: bool = True
    always_starts_twice: bool = False  # or only on a congested day
    _last_checked: tuple[set[Track], Plan, list[Violation]] | None = None
    shares: list[Share] = field(default_factory=list)  # of the last plan that passed

    @cached_property
    def runway_bound(self) -> float:
        jobs = self.problem.layout.jobs
        for job in jobs:
            taxi_s = soonest_s(self.problem, job) if job.end_by < FOREVER else 0.0
            if job.late_s(job.earliest, max(job.end_from, job.earliest + taxi_s)):
                return math.inf
        return runway_bound(self.problem, jobs)

    def checked(self, tracks: list[Track]) -> tuple[Plan, list[Violation]]:
        """Return the plan of these tracks and the checker's violations, allowing lateness.

        The last answer is remembered.
        """
        if self._last_checked is None or self._last_checked[0] != set(tracks):
            known = ledger.passed(self.problem, plan := self.problem.plan(tracks))
            found = check(self.problem.scenario, plan, allow_late=True, sound=known)
            self._last_checked = set(tracks), plan, found
            if not found:
                self.shares = ledger.enter(self.problem, tracks, plan, known)
        return self._last_checked[1:]

    def turn_to(self, scenario: Scenario) -> None:
        """Go on with the same flights at other stands or runways. No bound carries over."""
        self.problem = Problem(scenario)
        self.pool.turn_to(scenario)
        vars(self).pop("runway_bound", None)

    def seed(self) -> int:
        return self.rng.getrandbits(32)

    def proves(self, bound: float, cost: float) -> bool:
        return cost < math.inf and cost - bound <= self.problem.tolerance
