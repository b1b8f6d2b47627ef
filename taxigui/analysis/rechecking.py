"""Taking in a plan that was stored, and that anybody may have changed since."""

from dataclasses import replace
from itertools import pairwise

from taxigui.analysis.metrics import totals
from taxigui.checker import Violation, check
from taxigui.errors import InputError
from taxigui.model import Movement, Plan, Result, Scenario
from taxigui.model.limits import LATEST_S
from taxigui.model.result import BASELINES
from taxigui.model.weights import weight
from taxigui.routes import routes_of


def recheck(scenario: Scenario, plan: Plan, method: str = "") -> Result:
    """Check a stored plan, and return it as a result.

    Raises `InputError` unless the plan is safe. Flights may be late, and the status then says so.

    No proof is stored with a plan, so the bound is the unimpeded cost and the status is never "optimal".
    """
    if violations := check(scenario, plan, allow_late=True):
        raise InputError("the plan is not safe for these inputs", *map(str, violations))
    return unchecked_result(scenario, plan, method)


def recheck_to_view(scenario: Scenario, plan: Plan, method: str = "") -> tuple[Result, list[Violation]]:
    """Check a stored plan, and return it as a result with its violations.

    Unlike `recheck`, this accepts a plan that breaks a rule, and gives it the status "unsafe".

    Raises `InputError` only if the plan cannot be drawn, as when it is of other flights or another airport.
    """
    violations = check(scenario, plan, allow_late=True)
    if not violations:
        return unchecked_result(scenario, plan, method), []
    is_whole = plan.movement.keys() == scenario.flight.keys()
    if not is_whole or not all(_can_be_drawn(scenario, movement) for movement in plan.movements):
        raise InputError(*map(str, violations))
    return replace(unchecked_result(scenario, plan, method), status="unsafe"), violations


def _can_be_drawn(scenario: Scenario, movement: Movement) -> bool:
    times = [time for pair in zip(movement.arrive_s, movement.leave_s, strict=True) for time in pair]
    return (
        len(movement.nodes) > 1
        and all(pair in scenario.network.link for pair in pairwise(movement.nodes))
        and all(earlier <= later for earlier, later in pairwise([-LATEST_S, *times, 2 * LATEST_S]))
    )


def unchecked_result(scenario: Scenario, plan: Plan, method: str) -> Result:
    """The totals of a plan that the caller has checked."""
    routes = routes_of(scenario)
    sums = totals(scenario, plan, routes)
    return Result(
        status="baseline" if method in BASELINES else "late" if sums.late else "feasible",
        method=method or "stored",
        plan=Plan(plan.movements, attribution=scenario.network.attribution or plan.attribution),
        **vars(sums),
        lower_bound=min(
            sums.cost, sum(weight(f, scenario.rules) * routes.unimpeded_s(f) for f in scenario.flights)
        ),
        first_plan_s=0.0,
        solve_s=0.0,
    )
