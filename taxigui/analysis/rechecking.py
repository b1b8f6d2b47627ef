"""Taking in a plan that was stored, and that anybody may have changed since."""

from taxigui.analysis.metrics import totals
from taxigui.checker import check
from taxigui.errors import InputError
from taxigui.model import Plan, Result, Scenario
from taxigui.model.weights import weight
from taxigui.routes import RouteMap


def recheck(scenario: Scenario, plan: Plan, method: str = "") -> Result:
    """Raises `InputError` unless the plan is safe. Flights may be late, and the status then says so.

    No proof is stored with a plan, so the bound is the unimpeded cost and the status is never "optimal".
    """
    if violations := check(scenario, plan, allow_late=True):
        raise InputError("the plan is not safe for these inputs", *map(str, violations))
    routes = RouteMap(scenario.network, scenario.rules)
    sums = totals(scenario, plan, routes)
    return Result(
        status="baseline" if method == "fcfs" else "late" if sums.late else "feasible",
        method=method or "stored",
        plan=Plan(plan.movements, attribution=scenario.network.attribution or plan.attribution),
        **vars(sums),
        lower_bound=min(
            sums.cost, sum(weight(f, scenario.rules) * routes.unimpeded_s(f) for f in scenario.flights)
        ),
        first_plan_s=0.0,
        solve_s=0.0,
    )
