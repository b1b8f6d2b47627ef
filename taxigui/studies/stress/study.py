"""stress(), and the trade between a plan's cost and its robustness."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from taxigui.checker import TOLERANCE_S, check
from taxigui.errors import InputError
from taxigui.model import Plan, Result, Scenario
from taxigui.planning.problem import Problem
from taxigui.planning.solving import solve
from taxigui.studies.stress.draws import Disturbances, Floats
from taxigui.studies.stress.findings import Replays, Spread, Stress, Table
from taxigui.studies.stress.replay import replay
from taxigui.studies.stress.timetable import Timetable

_RUNS_A_TASK = 50


@dataclass(frozen=True)
class Trade:
    """The flights planned with one buffer, and that plan's replays."""

    scenario: Scenario
    result: Result
    replays: Replays


def stress(
    scenario: Scenario,
    plan: Plan,
    *,
    runs: int = Disturbances.runs,
    seed: int = Disturbances.seed,
    pushback_mean_s: float = Disturbances.pushback_mean_s,
    landing_sd_s: float = Disturbances.landing_sd_s,
    speed_loss: float = Disturbances.speed_loss,
    executor: Executor | None = None,
) -> Stress:
    """Replay a safe plan, and the baseline under the same draws, keeping routes, orders and all safety rules.

    Pushbacks are late by an exponential time, landings are off by a normal one, and each flight loses a
    uniform share of its top speed, up to `speed_loss`. Every `executor` gives the same results.
    """
    disturbances = Disturbances(
        runs=runs,
        seed=seed,
        pushback_mean_s=pushback_mean_s,
        landing_sd_s=landing_sd_s,
        speed_loss=speed_loss,
    )
    problem = unbuffered(scenario)
    own = replays_of(problem, plan, disturbances, executor)
    baseline = solve(problem.scenario, method=scenario.rules.baseline)
    return Stress(
        disturbances, own, replays_of(problem, baseline.plan, disturbances, executor), baseline.method
    )


def trades(
    scenario: Scenario,
    buffers_s: Sequence[float],
    disturbances: Disturbances,
    executor: Executor | None = None,
    **options: Any,
) -> Iterator[Trade]:
    """The options are those of solve(), for each buffer."""
    problem = unbuffered(scenario)
    for rules in [replace(scenario.rules, buffer_s=buffer) for buffer in buffers_s]:
        varied = replace(scenario, rules=rules)
        result = solve(varied, **options)
        yield Trade(varied, result, replays_of(problem, result.plan, disturbances, executor))


def trade_table(found: Iterable[Trade]) -> Table:
    rows = []
    for trade in found:
        replays, buffer = trade.replays, f"{trade.scenario.rules.buffer_s:g}"
        figures = (len(trade.result.late), replays.cost.planned, replays.cost.mean, replays.knock_on_s.mean)
        rows.append(
            [buffer, *(f"{x:,.0f}" for x in (*figures, replays.knock_on_s.p95, replays.delay_s.mean))]
        )
    return ["Buffer, s", "Late", "Planned cost", "Replayed cost", "Knock-on, s", "95%", "Delay, s"], rows


def unbuffered(scenario: Scenario) -> Problem:
    """The buffer is the slack that replays use up, and the fairness cap is no rule of safety."""
    if not scenario.flights:
        raise InputError("there are no flights to replay")
    rules = replace(scenario.rules, buffer_s=0, fairness_cap_s=None)
    return Problem(replace(scenario, rules=rules, finish_by={}))


def replays_of(
    problem: Problem, plan: Plan, disturbances: Disturbances, executor: Executor | None
) -> Replays:
    if violations := check(problem.scenario, plan, allow_late=True):
        raise InputError("only a safe plan can be replayed, and this one is not", *map(str, violations))
    timetable, runs = Timetable(problem, plan), range(disturbances.runs)
    with ExitStack() as stack:
        executor = executor or stack.enter_context(ThreadPoolExecutor(1))
        futures = [
            executor.submit(_task, timetable, disturbances, runs[first : first + _RUNS_A_TASK])
            for first in runs[::_RUNS_A_TASK]
        ]
        for future in futures:
            stack.callback(future.cancel)  # an interruption does not wait for the rest
        outcomes = np.concatenate([future.result() for future in futures], axis=2)
    return _measure(problem, timetable, outcomes)


def _task(timetable: Timetable, disturbances: Disturbances, runs: range) -> Floats:
    found = replay(timetable, *disturbances.draw(timetable.departs, runs))
    start, end = found.delays_s[timetable.starts], found.delays_s[timetable.ends]
    return np.array([start, end, end - found.alone_s, found.hurried])


def _measure(problem: Problem, timetable: Timetable, outcomes: Floats) -> Replays:
    scenario, jobs = problem.scenario, problem.layout.jobs
    late_start, late_end, knock_on, _ = np.pad(outcomes, ((0, 0), (0, 0), (1, 0)))  # column 0 is the plan
    start = timetable.times[timetable.starts, None] + late_start
    end = timetable.times[timetable.ends, None] + late_end
    time, weight, unimpeded, slot_closes, roll = np.array(
        [(job.time, job.weight, job.unimpeded_s, job.end_by, job.roll_s) for job in jobs]
    ).T[..., None]

    extra = roll + timetable.charges_s[:, None]

    def spread(values: Floats) -> Spread:
        return Spread.of(values[0], values[1:])

    flights = zip(scenario.flight, map(spread, knock_on), strict=True)
    return Replays(
        taxi_s=spread((end + roll - start).mean(axis=0)),
        delay_s=spread(np.maximum(0, end - time - unimpeded).mean(axis=0)),
        knock_on_s=spread(knock_on.mean(axis=0)),
        cost=spread(
            (weight * (end - start + extra + scenario.rules.hold_cost * abs(start - time))).sum(axis=0)
        ),
        missed_slots=spread((end > slot_closes + TOLERANCE_S).sum(axis=0)),
        flights=dict(sorted(flights, key=lambda pair: -pair[1].mean)),
        hurried=float(outcomes[3].mean()),
    )
