"""Makes one run of a study: simulates or plans one day, and adds up its totals."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from functools import partial
from itertools import pairwise
from typing import Any

from taxigui.analysis.hot_spots import HotSpot, hot_spots, mean_hot_spots
from taxigui.analysis.timings import timings
from taxigui.checker import Violation
from taxigui.model import TOW, Flight, Plan, Rules, Scenario
from taxigui.operations.simulator import Draw, Simulator
from taxigui.planning import solving
from taxigui.planning.budget import Budget
from taxigui.planning.running.reporting import UnsafePlanError
from taxigui.planning.running.run import Draft, PlannerRun
from taxigui.studies.shared.running import Figures
from taxigui.studies.shared.wording import flow_of_flights
from taxigui.studies.simulation.days import draw_under
from taxigui.studies.simulation.policies import Policy
from taxigui.studies.simulation.rows import flight_rows

Step = tuple[str, str]
TIMES = ("time", "ctot", "earliest", "latest")  # of a flight


def usual_work(flights: int, rules: Rules) -> int:
    """Return the default number of improvement rounds: one for a small schedule, and otherwise none.

    A round takes many times as long as a first plan, and covers some 60 flights.
    """
    return int(flights <= (20 if rules.is_realistic else 100))


def shifted(flight: Flight, seconds: float) -> Flight:
    """Move a flight in time, together with its slot and its own window."""
    times = {key: getattr(flight, key) for key in TIMES}
    moved: dict[str, Any] = {key: max(0.0, t + seconds) for key, t in times.items() if t is not None}
    return replace(flight, **moved)


def measure(
    scenario: Scenario, method: str, work_limit: int, seed: int, watched: Sequence[Step] = ()
) -> Figures:
    """Plan the flights, and return the plan's totals with its cost and its lower bound.

    `reported_delay_s` is the delay as the plan's own report has it, with the detours round closed links.
    """
    planner = partial(as_in_a_study, solving.PLANNERS[method])
    *_, result = solving.results_of(planner, method, scenario, Budget(None, work_limit, None), seed)
    times, found = [], timings(scenario, result.plan)
    for name, timing in found.items():
        flight, hold_s = scenario.flight[name], max(0.0, timing.start_s - scenario.flight[name].time)
        times.append((flight, hold_s, timing.taxi_s, max(0.0, timing.delay_s - timing.closure_s)))
    flown = [timing for name, timing in found.items() if not scenario.flight[name].is_tow]
    return {
        **_totals(times, result.plan, watched),
        **{key: getattr(result, key) for key in ("cost", "lower_bound")},
        **{key: getattr(result.taxiing, key) for key in ("fuel_kg", "co2_kg")},
        "late": len(result.late),
        "reported_delay_s": sum(timing.delay_s for timing in flown),
        "unimpeded_s": sum(timing.unimpeded_s + timing.closure_s for timing in flown),
        "spots": [asdict(spot) for spot in hot_spots(scenario, result.plan)],
    }


def simulated_day(simulator: Simulator, seed: int, number: int) -> Draw:
    """Simulate one draw as operated, and return it once the checker has passed it."""
    draw = draw_under(simulator, Policy(), seed, number)
    require_safe(draw.violations, seed, number)
    return draw


def measure_day(
    simulator: Simulator, draw: Draw, seed: int, number: int, watched: Sequence[Step] = ()
) -> Figures:
    """Return a simulated day's totals, from the same flight rows that `simulate` gives."""
    rows = flight_rows(draw, simulator.scenario.rules, simulator.pilots(seed, number))
    times = [(draw.scenario.flight[row.flight], row.hold_s, row.taxi_s, row.delay_s) for row in rows]
    return {
        **_totals(times, draw.plan, watched),
        **{key: sum(getattr(row, key) for row in rows) for key in ("fuel_kg", "co2_kg")},
        "unimpeded_s": sum(row.unimpeded_s for row in rows if row.kind != TOW),
        "late": sum(bool(row.missed_window or row.missed_slot) for row in rows),
    }


def spots_of(draw: Draw) -> list[dict[str, Any]]:
    """Rank a simulated day's hot spots by its recorded waits, so that a slow pilot is no hot spot."""
    lost_s = {}
    for each in draw.flights:
        nodes = each.movement.nodes
        waits = (w for w in each.waits if w.start_s >= each.movement.start_s and w.node in nodes[1:])
        lost_s[each.flight.id] = [(nodes.index(wait.node, 1), wait.seconds) for wait in waits]
    return [asdict(spot) for spot in hot_spots(draw.scenario, draw.plan, lost_s)]


def mean_spots(runs: Sequence[Figures]) -> tuple[HotSpot, ...]:
    """Rank the hot spots of several runs by their means."""
    days = [[HotSpot(**spot | {"point": tuple(spot["point"])}) for spot in run["spots"]] for run in runs]
    return tuple(mean_hot_spots(days))


def _totals(
    times: Sequence[tuple[Flight, float, float, float]], plan: Plan, watched: Sequence[Step]
) -> Figures:
    """Add up the flights' waits before starting, taxi times and delays. Tows are counted separately.

    `stand_s` is holding at stands, `airborne_s` is landing late, and `on_watched` counts those that take any
    of the `watched` links.
    """
    flying, steps = [row for row in times if not row[0].is_tow], {*watched, *((b, a) for a, b in watched)}
    return {
        "flights": len(flying),
        "tows": len(times) - len(flying),
        "stand_s": sum(wait_s for flight, wait_s, _, _ in flying if flight.is_departure),
        "airborne_s": sum(wait_s for flight, wait_s, _, _ in flying if flight.is_arrival),
        "taxi_s": sum(taxi_s for _, _, taxi_s, _ in flying),
        "towing_s": sum(taxi_s for flight, _, taxi_s, _ in times if flight.is_tow),
        "delay_s": sum(delay_s for *_, delay_s in flying),
        "flow": flow_of_flights(flight for flight, *_ in flying),
        "on_watched": sum(not steps.isdisjoint(pairwise(m.nodes)) for m in plan.movements),
    }


def require_safe(violations: Sequence[Violation], seed: int, draw: int) -> None:
    if violations:
        raise UnsafePlanError(f"seed {seed}, draw {draw}: the simulated day was not safe: {violations[0]}")


def as_in_a_study(method: solving.Method, run: PlannerRun) -> Iterator[Draft]:
    """Run a planner with the same effort on every day.

    Finding the gaps that would serve late flights takes longer than planning them. And if only a congested
    day had a second start, it could seem to have less delay than a quieter one.
    """
    run.narrows_gaps, run.always_starts_twice = False, True
    return method(run)
