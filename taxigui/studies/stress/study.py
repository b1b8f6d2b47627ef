"""Runs the stress test, and measures the trade-off between a plan's cost and its robustness."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from taxigui.checker import TOLERANCE_S, check
from taxigui.errors import InputError
from taxigui.model import Flight, Plan, Result, Scenario
from taxigui.model.airframes import airframe
from taxigui.model.times import duration
from taxigui.model.weights import weight
from taxigui.motion.kinetics import kinetics, taxi_span
from taxigui.operations.draws import TYPICAL
from taxigui.planning.problem import Problem
from taxigui.planning.solving import solve
from taxigui.routes import routes_of
from taxigui.studies.shared.running import Figures, Runner
from taxigui.studies.simulation.days import Setting
from taxigui.studies.stress.draws import Disturbances, Floats
from taxigui.studies.stress.findings import Replays, Spread, Stress, Table
from taxigui.studies.stress.replay import replay
from taxigui.studies.stress.simulated import simulated
from taxigui.studies.stress.timetable import Timetable

_REPLAYS_A_TASK, _DAYS_A_TASK = 50, 5


@dataclass(frozen=True)
class BufferTrial:
    """Holds the plan that was made with one buffer, and that plan's replays."""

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
    runner: Runner | None = None,
) -> Stress:
    """Replay a safe plan under random disturbances, and the baseline under the same draws.

    In the realistic profile the simulator follows the plan, and its baseline is the airport as operated. In
    the classic profile both keep their routes and orders. Every safety rule holds in both.

    Pushbacks are late by an exponential time, landings are off by a normal one, and each flight loses a
    uniform share of its top speed, up to `speed_loss`. `executor` is short for a `runner` that has it.
    """
    disturbances = Disturbances(
        runs=runs,
        seed=seed,
        pushback_mean_s=pushback_mean_s,
        landing_sd_s=landing_sd_s,
        speed_loss=speed_loss,
    )
    scenario, runner = unbuffered(scenario), _runner(executor, runner)
    own = replays_of(scenario, plan, disturbances, runner)
    baseline = solve(scenario, method=scenario.rules.baseline)
    as_operated = replays_of(scenario, baseline.plan, disturbances, runner, follows=False)
    return Stress(disturbances, own, as_operated, baseline.method)


def trades(
    scenario: Scenario,
    buffers_s: Sequence[float],
    disturbances: Disturbances,
    runner: Runner | None = None,
    **options: Any,
) -> Iterator[BufferTrial]:
    """Plan the flights with each buffer, and replay each plan. The options are those of solve()."""
    plain = unbuffered(scenario)
    for rules in [replace(scenario.rules, buffer_s=buffer) for buffer in buffers_s]:
        varied = replace(scenario, rules=rules)
        result = solve(varied, **options)
        yield BufferTrial(
            varied, result, replays_of(plain.as_planned(result.plan), result.plan, disturbances, runner)
        )


def trade_table(found: Iterable[BufferTrial]) -> Table:
    rows = []
    for trade in found:
        replays, buffer = trade.replays, f"{trade.scenario.rules.buffer_s:g}"
        counts = (len(trade.result.late), replays.cost.planned, replays.cost.mean)
        delays = (replays.knock_on_s.mean, replays.knock_on_s.p95, replays.delay_s.mean)
        rows.append([buffer, *(f"{x:,.0f}" for x in counts), *map(duration, delays)])
    return ["Buffer, s", "Limits missed", "Planned cost", "Replayed cost", "Knock-on", "95%", "Delay"], rows


def unbuffered(scenario: Scenario) -> Scenario:
    """Take off the buffer, which replays may use up, and the fairness cap, which is no rule of safety."""
    if not scenario.flights:
        raise InputError("there are no flights to replay")
    return replace(scenario, rules=replace(scenario.rules, buffer_s=0, fairness_cap_s=None), finish_by={})


def replays_of(
    scenario: Scenario, plan: Plan, disturbances: Disturbances, runner: Runner | None, follows: bool = True
) -> Replays:
    """Replay one plan. If `follows` is false, the simulator runs its flights with no control."""
    if violations := check(scenario, plan, allow_late=True):
        raise InputError("only a safe plan can be replayed, and this one is not", *map(str, violations))
    routes, runs, runner = routes_of(scenario), range(disturbances.runs), runner or Runner()
    movements = [(flight, plan.movement[flight.id]) for flight in scenario.flights]
    rows = [(*taxi_span(scenario, m), 0.0, routes.charge_s(flight, m.nodes)) for flight, m in movements]
    planned = np.transpose([rows])
    function: Callable[..., Figures]
    given: tuple[object, ...]
    with ExitStack() as stack:
        if scenario.rules.is_realistic:
            function, size = simulated, _DAYS_A_TASK
            given = Setting(scenario, TYPICAL, keeps_assignments=True), plan, follows
        else:
            function, size, given = _replayed, _REPLAYS_A_TASK, (Timetable(Problem(scenario), plan),)
            # These replays take less time than it takes to start a process, or to keep them.
            executor = runner.executor or stack.enter_context(ThreadPoolExecutor(1))
            runner = replace(runner, executor=executor, keep=None)
        tasks = [(*given, disturbances, runs[first : first + size]) for first in runs[::size]]
        found = [(np.array(run["outcomes"]), run.get("hurried", 0)) for run in runner.each(function, tasks)]
    outcomes = np.concatenate([own for own, _ in found], axis=2)
    if not scenario.rules.is_realistic:
        outcomes += planned
    hurried = sum(count for _, count in found) / outcomes[0].size
    return _measure(scenario, np.concatenate([planned, outcomes], axis=2), hurried)


def _runner(executor: Executor | None, runner: Runner | None) -> Runner:
    runner = runner or Runner()
    return replace(runner, executor=executor) if executor else runner


def _replayed(timetable: Timetable, disturbances: Disturbances, runs: range) -> Figures:
    """Replay a classic plan. Its `outcomes` are a simulated day's, less the plan's own."""
    found = replay(timetable, *disturbances.draw(timetable.departs, runs))
    start, end = found.delays_s[timetable.starts], found.delays_s[timetable.ends]
    outcomes = np.array([start, end, end - found.alone_s, np.zeros_like(end)])
    return {"outcomes": outcomes.tolist(), "hurried": int(found.hurried.sum())}


def _measure(scenario: Scenario, outcomes: Floats, hurried: float) -> Replays:
    """Sum up the outcomes, of which the first column is the plan, and the others are its replays."""
    start, end, knock_on, charge = outcomes
    routes, rules = routes_of(scenario), scenario.rules
    time, rate, unimpeded, slot_closes = np.array(
        [
            (f.time, weight(f, rules), routes.unimpeded_s(f), _slot_closes_s(scenario, f))
            for f in scenario.flights
        ]
    ).T[..., None]

    def spread(values: Floats) -> Spread:
        return Spread.of(values[0], values[1:])

    flights = zip(scenario.flight, map(spread, knock_on), strict=True)
    return Replays(
        taxi_s=spread((end - start).mean(axis=0)),
        delay_s=spread(np.maximum(0, end - time - unimpeded).mean(axis=0)),
        knock_on_s=spread(knock_on.mean(axis=0)),
        cost=spread((rate * (end - start + charge + rules.hold_cost * abs(start - time))).sum(axis=0)),
        missed_slots=spread((end > slot_closes + TOLERANCE_S).sum(axis=0)),
        flights=dict(sorted(flights, key=lambda pair: -pair[1].mean)),
        hurried=hurried,
    )


def _slot_closes_s(scenario: Scenario, flight: Flight) -> float:
    """Return the last lift-off within its slot. The slot itself is for the start of the roll."""
    closes_s, rules = scenario.end_window(flight)[1], scenario.rules
    if not (rules.is_realistic and flight.is_departure):
        return closes_s
    runways = kinetics(scenario.network, rules).runways
    return closes_s + runways.take_off(flight.runway, airframe(flight, rules)).seconds
