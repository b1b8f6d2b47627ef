"""Gives the realistic profile's least runway gaps between two given flights, for the cluster bound.

A stream's gap must serve its least demanding types, courses and entries. Two given flights usually need
several seconds more, unless one pays for another entry or exit, and in a queue those seconds add up.
"""

import math
from dataclasses import replace
from functools import cache
from itertools import product
from typing import NamedTuple

from taxigui.model import Flight, Scenario
from taxigui.routes import RealisticRoutes
from taxigui.separation import RunwayGaps, RunwayMoment


class Rolls(NamedTuple):
    """The take-offs or landings that are open to a flight while its excess is below `limit`."""

    uses: frozenset[RunwayMoment]
    limit: float


class RollGaps:
    """Looks up the checker's gaps for flights with a limit on their excess."""

    def __init__(self, scenario: Scenario, routes: RealisticRoutes) -> None:
        # The checker adds the buffer to the wake times alone.
        self._gaps = RunwayGaps(replace(scenario, rules=scenario.rules.buffered()))
        self._scenario, self._routes = scenario, routes
        self.rolls, self._priced = cache(self._rolls), cache(self._find_priced)
        self.gap_s = cache(self._gap_s)

    def passed_s(self, rolls: Rolls, arcs: list[int]) -> float:
        """Return how soon after the roll a taxiing aircraft can enter its runway by any of these arcs."""
        end = next(iter(rolls.uses)).end
        along_m = min(self._gaps.stretch_m(end, self._routes.arcs[arc][:2])[1] for arc in arcs)
        return min(self._gaps.crossing_after_s(use, along_m, along_m) for use in rolls.uses)

    def _gap_s(self, leaders: frozenset[RunwayMoment], followers: frozenset[RunwayMoment]) -> float:
        return min(self._gaps.gap_s(*pair) or 0.0 for pair in product(leaders, followers))

    def _rolls(self, job: int, level: float) -> Rolls:
        priced = self._priced(job)
        limit = min((excess for excess in priced.values() if excess >= level), default=math.inf)
        return Rolls(frozenset(use for use, excess in priced.items() if excess < level), limit)

    def _find_priced(self, job: int) -> dict[RunwayMoment, float]:
        """Return each use that the flight can make of its runway, with the least excess that it takes."""
        flight, found = self._scenario.flights[job], dict[RunwayMoment, float]()
        costs = self._entry_costs(flight) if flight.is_departure else self._exit_costs(flight)
        least = min(costs.values())
        for nodes, cost in costs.items():
            use = self._gaps.use(flight, nodes)
            if self._scenario.conditions.weathers:  # a roll may fall on either side of a change
                use = replace(use, is_instrument=False)
            found[use] = min(cost - least, found.get(use, math.inf))
        return found

    def _entry_costs(self, flight: Flight) -> dict[tuple[str, ...], float]:
        errands = self._routes.errands_by_entry(flight)
        return {(entry,): self._routes.least_for(flight, errand)[0] for entry, errand in errands.items()}

    def _exit_costs(self, flight: Flight) -> dict[tuple[str, ...], float]:
        costs = self._routes.costs_by_start(flight)
        return {self._routes.arcs[arc][:2]: cost for arc, cost in costs.items()}
