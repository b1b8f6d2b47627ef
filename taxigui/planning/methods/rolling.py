"""Implements the thesis's rolling horizon (V.E), with its bound from periods solved apart (V.F)."""

import math
import random
import time
from collections.abc import Iterator
from itertools import accumulate

from taxigui.model import Period
from taxigui.planning.bounds.runways import runway_bound
from taxigui.planning.budget import Effort
from taxigui.planning.core.track import Packed, cost_within_windows, unpack
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.mip.window import Window
from taxigui.planning.problem import Problem
from taxigui.planning.proofs.proving import plan_alone, prove
from taxigui.planning.running.run import Draft, PlannerRun
from taxigui.planning.search.first_plan import insert
from taxigui.planning.search.polishing import restore
from taxigui.planning.search.rerouting import Rerouter
from taxigui.planning.stands import by_runway_time

AIRCRAFT_A_PERIOD = 8
_CARRIED_FREE = 4  # of the aircraft carried over, the last few may still change places with the new ones
_REACH_S = 400.0
# Realistic routes meet so often that with a choice of them CBC takes ten times as long, and finds less.
_NODES, _REALISTIC_NODES = 1000, 100
_STEPS = 200
_PROOF_ROWS = 10_000


def rolling(run: PlannerRun) -> Iterator[Draft]:
    layout, pool, budget = run.problem.layout, run.pool, run.budget
    order = by_runway_time(layout.jobs)
    groups = [order[first : first + AIRCRAFT_A_PERIOD] for first in range(0, len(order), AIRCRAFT_A_PERIOD)]
    # A period begins when the first aircraft that is not yet planned could move.
    starts = list(accumulate((min(job.earliest for job in group) for group in reversed(groups)), min))[::-1]
    traffic, periods, unsolved, whole_bound = Traffic(layout), [], 0, run.runway_bound
    for number, (group, now) in enumerate(zip(groups, starts, strict=True)):
        began, jobs = time.monotonic(), [job.index for job in group]
        carried = [job for job, track in traffic.tracks.items() if track.end > now]
        insert(run.problem, traffic, group)
        solved = bounded = None
        if not budget.over():
            effort = budget.effort(budget.remaining_s * min(pool.size, 2) / 2 / (len(groups) - number + 1))
            around = [t.pack() for t in traffic.around(now - layout.longest_gap_s, math.inf).values()]
            solving = pool.submit(
                _solve, around, jobs, carried, now, run.seed(), effort, seconds=effort.seconds
            )
            bounding = pool.submit(_bound, jobs, run.seed(), effort, seconds=effort.seconds)
            pool.wait(solving)
            solve_s = time.monotonic() - began
            pool.wait(bounding)
            solved, bounded = solving.value, bounding.value
        if solved is None:
            unsolved, solve_s = unsolved + 1, time.monotonic() - began
        for entry in solved or ():
            traffic.put(unpack(layout, entry))
        bound, bound_s = bounded or (runway_bound(run.problem, group), 0.0)
        departures = sum(job.departure for job in group)
        periods.append(
            Period(
                start_s=now,
                departures=departures,
                arrivals=len(group) - departures,
                carried=len(carried),
                solve_s=round(solve_s, 3),
                bound=round(bound, 3) if bound < math.inf else None,
                bound_solve_s=round(bound_s, 3),
            )
        )
    if unsolved:
        run.notices.append(
            f"CBC did not get to {unsolved} of the {len(groups)} periods; they keep a first plan."
        )
    period_bound = sum(math.inf if period.bound is None else period.bound for period in periods)
    yield Draft(list(traffic.tracks.values()), max(period_bound, whole_bound), tuple(periods))


def _solve(
    problem: Problem,
    around: list[Packed],
    jobs: list[int],
    carried: list[int],
    now: float,
    seed: int,
    effort: Effort,
) -> list[Packed]:
    deadline = time.monotonic() + effort.seconds
    traffic = restore(problem.layout, around)
    rerouter = Rerouter(problem, traffic, jobs, random.Random(seed))
    rerouter.run(Effort(min(effort.seconds / 4, 0.1) if effort.timed else math.inf).progress(_STEPS), heat=10)
    last = sorted(carried, key=lambda job: traffic.tracks[job].turn)[-_CARRIED_FREE:]
    choosing, nodes = ([], _REALISTIC_NODES) if problem.scenario.rules.is_realistic else (jobs, _NODES)
    free = {job: rerouter.other_routes(job, 1) if job in choosing else [] for job in [*jobs, *last]}
    Window(traffic, free, carried, _REACH_S, now).improve(deadline - time.monotonic(), nodes)
    return [traffic.tracks[job].pack() for job in [*jobs, *carried]]


def _bound(problem: Problem, jobs: list[int], seed: int, effort: Effort) -> tuple[float, float]:
    """Return the period's lower bound with the airport to itself, and the time taken to prove it."""
    began = time.monotonic()
    bound = runway_bound(problem, [problem.layout.jobs[job] for job in jobs])
    if bound < math.inf and effort.seconds > 0.2 and not problem.scenario.rules.is_realistic:
        cost = cost_within_windows(problem.layout, plan_alone(problem, jobs, seed).tracks.values())
        if cost > bound + 0.01:
            left = Effort(effort.seconds - (time.monotonic() - began)).share(0.8)
            bound = max(bound, prove(problem, jobs, cost, "exact", left, _PROOF_ROWS).bound)
    return bound, time.monotonic() - began
