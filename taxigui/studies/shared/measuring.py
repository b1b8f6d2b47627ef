"""One run of a study: a schedule planned with a set effort, and what its plan comes to."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from functools import partial
from itertools import pairwise
from typing import Any

from taxigui.analysis.hot_spots import hot_spots
from taxigui.checker import Violation
from taxigui.model import Flight, Rules, Scenario
from taxigui.motion.kinetics import taxi_span
from taxigui.planning import solving
from taxigui.planning.budget import Budget
from taxigui.planning.running.reporting import UnsafePlanError
from taxigui.planning.running.run import Draft, Run
from taxigui.routes import routes_of
from taxigui.studies.shared.running import Figures
from taxigui.studies.shared.wording import flow_of_flights

Step = tuple[str, str]
_SPOTS = 10


def usual_work(flights: int, rules: Rules) -> int:
    """Rounds of improvement. One takes many times as long as a first plan, and covers some 60 flights."""
    return int(flights <= (20 if rules.is_realistic else 100))


def shifted(flight: Flight, seconds: float) -> Flight:
    """With its slot and its own window."""
    times = {key: getattr(flight, key) for key in ("time", "ctot", "earliest", "latest")}
    moved: dict[str, Any] = {key: max(0.0, t + seconds) for key, t in times.items() if t is not None}
    return replace(flight, **moved)


def measure(
    scenario: Scenario, method: str, work_limit: int, seed: int, watched: Sequence[Step] = ()
) -> Figures:
    """Times are totals. `stand_s` is holding at stands, and `airborne_s` landing later than estimated.

    `on_watched` counts the flights that take any of the `watched` links.
    """
    planner = partial(as_in_a_study, solving.PLANNERS[method])
    *_, result = solving.results_of(planner, method, scenario, Budget(None, work_limit, None), seed)
    routes, delay_s, airborne_s = routes_of(scenario), 0.0, 0.0
    for movement in result.plan.movements:
        flight, (start_s, end_s) = scenario.flight[movement.flight], taxi_span(scenario, movement)
        delay_s += max(0.0, end_s - flight.time - routes.unimpeded_s(flight))
        airborne_s += max(0.0, start_s - flight.time) * flight.is_arrival
    steps = {*watched, *((b, a) for a, b in watched)}
    return {
        **{key: getattr(result, key) for key in ("cost", "lower_bound", "taxi_s")},
        **{key: getattr(result.taxiing, key) for key in ("fuel_kg", "co2_kg")},
        "flights": len(scenario.flights),
        "late": len(result.late),
        "delay_s": delay_s,
        "stand_s": result.hold_s,
        "airborne_s": airborne_s,
        "flow": flow_of_flights(scenario.flights),
        "on_watched": sum(not steps.isdisjoint(pairwise(m.nodes)) for m in result.plan.movements),
        "spots": [asdict(spot) for spot in hot_spots(scenario, result.plan)[:_SPOTS]],
    }


def require_safe(violations: Sequence[Violation], seed: int, draw: int) -> None:
    if violations:
        raise UnsafePlanError(f"seed {seed}, draw {draw}: the simulated day was not safe: {violations[0]}")


def as_in_a_study(method: solving.Method, run: Run) -> Iterator[Draft]:
    """Finding the gaps that would serve late flights takes longer than planning them. And if only a congested
    day had a second start, it could seem to have less delay than a quieter one.
    """
    run.narrows_gaps, run.always_starts_twice = False, True
    return method(run)
