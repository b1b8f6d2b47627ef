"""Serving an endless queue at one ratio of arrivals to departures, and seeing what holds it back."""

import random
from bisect import bisect_left
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from taxigui.checker import check
from taxigui.checker.runway_use import crossings
from taxigui.model import ARRIVAL, DEPARTURE, Plan, Scenario
from taxigui.planning.core.layout import FOREVER
from taxigui.planning.problem import Problem
from taxigui.planning.running.reporting import UnsafePlanError
from taxigui.studies.capacity.serving import START_S, Served, Tower, Use
from taxigui.studies.running import Figures

RUNWAY, CROSSING, TAXIWAY, IDLE = "runway", "crossing", "taxiway", "idle"
# Neither the first minutes nor the last have all their traffic.
_WARM_UP_S, _MEASURED_S, _COOL_DOWN_S = 900, 3600, 600


def saturate(waiting: Scenario, arrival_share: float, draws: int, seed: int) -> Figures:
    """Each kind's flights an hour in each draw, and how the busiest end's time was spent."""
    problem, spent = Problem(waiting), defaultdict[Use, Counter[str]](Counter)
    rates: dict[str, list[float]] = {ARRIVAL: [], DEPARTURE: []}
    for draw in range(draws):
        tower = Tower(problem, arrival_share, random.Random(f"{seed} {draw}"))
        served = tower.serve(_WARM_UP_S + _MEASURED_S + _COOL_DOWN_S)
        plan = problem.plan(each.track for each in served)
        scenario = replace(waiting, flights=tuple(waiting.flight[name] for name in plan.movement))
        if violations := check(scenario, plan, allow_late=True):
            raise UnsafePlanError(f"a plan of saturated demand was not safe: {violations[0]}")
        start_s, end_s = START_S + _WARM_UP_S, max(tower.now_s - _COOL_DOWN_S, START_S + _WARM_UP_S + 60)
        for kind, own in rates.items():
            times = sorted(each.track.runway_time for each in served if each.use[0] == kind)
            own.append(_count_between(times, start_s, end_s) * 3600 / (end_s - start_s))
        _account(scenario, plan, [each for each in served if each.track.runway_time >= start_s], spent)
    use, own_s = min(spent.items(), key=lambda item: item[1][IDLE] / item[1].total())
    shares = {cause: own_s[cause] / own_s.total() for cause in (RUNWAY, CROSSING, TAXIWAY, IDLE)}
    return {**rates, "end": use[1], "shares": shares}


def _count_between(times: list[float], start_s: float, end_s: float) -> float:
    """With the fractions of the gaps at either end."""
    return float(np.diff(np.interp([start_s, end_s], times, range(len(times))))[0]) if times else 0.0


def _account(
    scenario: Scenario, plan: Plan, served: list[Served], spent: dict[tuple[str, str], Counter[str]]
) -> None:
    """Divide the time between each two uses of an end by what the second had to wait for."""
    crossed = defaultdict(list)
    for crossing in sorted(crossings(scenario, plan), key=lambda crossing: crossing.start_s):
        crossed[crossing.runway].append(crossing.start_s)
    last_s: dict[tuple[str, str], float] = {}
    for number, (track, use, wanted_s, free_s) in enumerate(served):
        before_s, last_s[use] = last_s.get(use), track.runway_time
        if before_s is None:
            continue
        spaced_s = max(
            other.runway_time + other.stream.gap_s.get(track.stream.index, -FOREVER)
            for other, *_ in served[:number]
            if other.runway_time <= track.runway_time
        )
        times = crossed[scenario.network.runway_of[use[1]].id]
        is_crossed = bisect_left(times, max(before_s, wanted_s)) < bisect_left(times, track.runway_time)
        for cause, until_s in (
            (RUNWAY, spaced_s),
            (IDLE, wanted_s),
            (CROSSING if is_crossed else RUNWAY, free_s),
            (CROSSING if is_crossed else TAXIWAY, track.runway_time),
        ):
            spent[use][cause] += max(0, round(until_s - before_s))
            before_s = max(before_s, until_s)
