"""Provides `solve`, the entry point of planning, and the stream of improving results behind it."""

import random
from collections.abc import Callable, Collection, Generator, Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial

from taxigui.analysis.overnight import overnight_notices
from taxigui.errors import InputError, raise_if_any
from taxigui.model import Plan, Result, Scenario
from taxigui.model.validation import number_problems
from taxigui.planning.budget import Budget
from taxigui.planning.fairness import with_deadlines
from taxigui.planning.methods.auto import auto, starts_twice_at_once
from taxigui.planning.methods.fcfs import fcfs
from taxigui.planning.methods.replan import replan
from taxigui.planning.methods.rolling import rolling
from taxigui.planning.methods.runway_order import in_runway_order
from taxigui.planning.methods.whole import whole_model
from taxigui.planning.operated import operated_result
from taxigui.planning.problem import Problem
from taxigui.planning.running.pool import Pool
from taxigui.planning.running.reporting import Reporter
from taxigui.planning.running.run import Draft, PlannerRun
from taxigui.processes import collection_paused

Method = Callable[[PlannerRun], Iterator[Draft]]
PLANNERS: dict[str, Method] = {
    "auto": auto,
    "fcfs": fcfs,
    "controller": in_runway_order,  # in the classic profile, which cannot be simulated
    "rolling": rolling,
    "exact": partial(whole_model, model="exact"),
    "thesis": partial(whole_model, model="thesis"),
}
METHODS = tuple(PLANNERS)
DEFAULT_TIME_LIMIT_S = 10.0


def solve(
    scenario: Scenario,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    work_limit: int | None = None,
    seed: int = 0,
    stop: Callable[[], bool] | None = None,
    on_best: Callable[[Result], object] | None = None,
    previous: Plan | None = None,
    edited: Collection[str] = (),
    keep_until: float | None = None,
) -> Result:
    """Plan the flights, and return the best plan that the checker passed.

    It ends at a proof, after `time_limit` seconds (10 if neither limit is given), after `work_limit`
    rounds of improvement, or when `stop()` is true, but never before it has a first plan. With a work limit
    and no time limit, a seed gives the same plan every time. `on_best` is called with each result on the way.

    With a `previous` plan, only the `edited` flights and those whose movements no longer fit are planned, and
    others move only to keep one from being late. With `keep_until` too, everything after that time is
    optimised again, and nothing before it changes.
    """
    results = improving_results(
        scenario,
        method=method,
        time_limit=time_limit,
        work_limit=work_limit,
        seed=seed,
        stop=stop,
        previous=previous,
        edited=edited,
        keep_until=keep_until,
    )
    with closing(results):
        for result in results:
            if on_best:
                on_best(result)
    return result


def improving_results(
    scenario: Scenario,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    work_limit: int | None = None,
    seed: int = 0,
    stop: Callable[[], bool] | None = None,
    previous: Plan | None = None,
    edited: Collection[str] = (),
    keep_until: float | None = None,
) -> Generator[Result, None, None]:
    """Yield results as `solve` finds them, each at least as good as the one before.

    The last is final, and has the notices.
    """
    raise_if_any(_option_problems(method, time_limit, work_limit))
    if time_limit is None and work_limit is None:
        time_limit = DEFAULT_TIME_LIMIT_S
    if keep_until is not None and previous is None:
        raise InputError("keep_until needs the previous plan")
    if previous is not None and method != "auto":
        raise InputError(f"only the method auto starts from a previous plan, not {method!r}")
    plan = partial(replan, previous=previous, edited=edited, now=keep_until) if previous else PLANNERS[method]
    yield from results_of(plan, method, scenario, Budget(time_limit, work_limit, stop), seed)


def results_of(method: Method, name: str, scenario: Scenario, budget: Budget, seed: int) -> Iterator[Result]:
    if scenario.rules.is_simulated(name):
        yield _with_overnight_tows(scenario, operated_result(scenario))
        return
    scenario = with_deadlines(scenario)
    with closing(Pool(scenario, budget)) as pool, ExitStack() as until_first:
        until_first.enter_context(collection_paused())
        if method is auto and starts_twice_at_once(scenario, pool, budget):
            pool.warm_up(1)
        run = PlannerRun(Problem(scenario), budget, pool, random.Random(seed))
        reporter = Reporter(run, name)
        for draft in method(run) if scenario.flights else [Draft([], 0.0)]:
            if result := reporter.offer(draft):
                until_first.close()
                yield result
        result = reporter.finish()
    yield _with_overnight_tows(scenario, result)


def _with_overnight_tows(scenario: Scenario, result: Result) -> Result:
    notices = tuple(overnight_notices(scenario, result.plan))
    return replace(result, notices=(*result.notices, *notices)) if notices else result


def _option_problems(method: str, time_limit: float | None, work_limit: int | None) -> Iterator[str]:
    if method not in METHODS:
        yield f"method must be one of {', '.join(METHODS)}, not {method!r}"
    if time_limit is not None:
        yield from number_problems("the time limit", time_limit, 0, 1e7)
    if work_limit is not None:
        yield from number_problems("the work limit", work_limit, 0, 1e9)
