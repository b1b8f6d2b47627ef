"""Gives the least runway gaps and taxi times that a lower bound may assume for a flight.

They must hold for every plan that the checker would pass.

Under the realistic profile the search keeps margins, and takes the slowest type of each stream, so its own
gaps would overstate the bound. A flight may also take a quicker route than its cheapest, at a charge.
"""

from collections.abc import Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from taxigui.planning.core.layout import Job, Stream
from taxigui.planning.problem import Problem
from taxigui.planning.realistic.dependencies import Dependencies
from taxigui.routes import RealisticRoutes
from taxigui.routes.ways import Errand

_TRADE_RATES = (1.0, 0.75, 0.25, -0.25, -1.0, -4.0)
_least_gaps: WeakKeyDictionary[Problem, Dependencies] = WeakKeyDictionary()


class DeparturePace(NamedTuple):
    """The taxi times at which a departure's cost of delay changes its rate.

    It can reach its roll in `soonest_s`. Up to `free_s`, it need cost no more than unimpeded.

    Past that, delay costs at least the holding rate, and past gap1 + `holdable_s` the full rate.
    """

    soonest_s: float
    free_s: float
    holdable_s: float


def least_stream(problem: Problem, job: Job) -> Stream:
    if not isinstance(problem.routes, RealisticRoutes):
        return job.stream
    if problem not in _least_gaps:
        _least_gaps[problem] = Dependencies(problem.scenario, problem.routes, [], is_bound=True)
    return _least_gaps[problem].stream(problem.scenario.flights[job.index])


def soonest_s(problem: Problem, job: Job) -> float:
    """Return the taxi time of the flight's quickest route, whatever that route's charges."""
    routes, flight = problem.routes, problem.scenario.flights[job.index]
    if not isinstance(routes, RealisticRoutes):
        return job.unimpeded_s
    return routes.least(flight, charge_rate=0.0)[0]


def pace(problem: Problem, job: Job) -> DeparturePace:
    """Work out a departure's `DeparturePace` from its quickest and cheapest routes.

    Let x be the span from its scheduled time to its roll, and h the holding rate. A route of time T and
    charge P then costs at least hx + (1 − h)T + P, and at least x − (1 − h)·gap1.
    """
    routes, rate = problem.routes, min(1.0, problem.layout.hold_cost)
    if not isinstance(routes, RealisticRoutes):
        return DeparturePace(job.unimpeded_s, job.unimpeded_s, job.unimpeded_s)
    unimpeded_cost = job.unimpeded_s + job.usual_charge
    if rate == 0:
        return DeparturePace(soonest_s(problem, job), unimpeded_cost, unimpeded_cost)
    least = routes.least(problem.scenario.flights[job.index], time_rate=1 - rate)[0]
    free_s = (unimpeded_cost - least) / rate
    return DeparturePace(
        soonest_s(problem, job), free_s, max(free_s, least / (1 - rate)) if rate < 1 else free_s
    )


def trade_offs(
    problem: Problem, job: Job, errand: Errand | None = None, rates: Sequence[float] = _TRADE_RATES
) -> list[tuple[float, float]]:
    """Return linear lower bounds on a route's excess, as pairs of a rate and an offset.

    For each pair, a route that is t slower than the unimpeded has an excess of at least rate·t − offset.

    They hold for the routes of the `errand`, if one is given. There are none in the classic profile, where
    the excess is t.
    """
    routes, flight = problem.routes, problem.scenario.flights[job.index]
    if not isinstance(routes, RealisticRoutes):
        return []
    cost, errand = job.unimpeded_s + job.usual_charge, errand or routes.errand(flight)
    least = {rate: routes.least_for(flight, errand._replace(time_rate=1 - rate))[0] for rate in rates}
    return [(rate, cost - rate * job.unimpeded_s - least[rate]) for rate in rates]
