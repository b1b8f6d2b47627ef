"""The totals of a plan."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from taxigui.analysis.fuel import burn
from taxigui.analysis.lateness import worst_miss
from taxigui.analysis.timings import flight_delay_s, open_routes
from taxigui.model import Movement, Plan, Scenario
from taxigui.model.emissions import Emissions, total_emissions
from taxigui.model.result import Totals
from taxigui.model.weights import weight
from taxigui.motion.kinetics import taxi_span
from taxigui.routes import RouteMap


class Share(NamedTuple):
    """One movement's part of the totals. `late` is its flight's id if that is late."""

    late: str = ""
    cost: float = 0.0
    unimpeded_cost: float = 0.0
    taxi_s: float = 0.0
    unimpeded_s: float = 0.0
    hold_s: float = 0.0
    shift_s: float = 0.0
    takeoff_delay_s: float = 0.0
    fuel_kg: float = 0.0
    taxiing: Emissions = Emissions()
    takeoff_roll: Emissions = Emissions()


def totals(scenario: Scenario, plan: Plan, routes: RouteMap) -> Totals:
    opened = open_routes(scenario.network, scenario.rules, scenario.events)
    return summed(share_of(scenario, movement, routes, opened) for movement in plan.movements)


def summed(shares: Iterable[Share]) -> Totals:
    late, *columns = zip(Share(), *shares, strict=True)
    sums: dict[str, Any] = {
        name: total_emissions(column) if isinstance(column[0], Emissions) else sum(column)
        for name, column in zip(Share._fields[1:], columns, strict=True)
    }
    return Totals(late=tuple(filter(None, late)), **sums)


def share_of(scenario: Scenario, movement: Movement, routes: RouteMap, opened: RouteMap) -> Share:
    flight, rules = scenario.flight[movement.flight], scenario.rules
    start_s, end_s = taxi_span(scenario, movement)
    moved, taxi_s, rate = abs(start_s - flight.time), end_s - start_s, weight(flight, rules)
    quickest, takeoff_delay = routes.unimpeded_s(flight), 0.0
    if flight.is_departure:
        takeoff_delay = flight_delay_s(flight, end_s, min(quickest, opened.unimpeded_s(flight)))
    burnt = burn(scenario, movement)
    return Share(
        late=flight.id if worst_miss(scenario, movement) else "",
        cost=rate * (taxi_s + rules.hold_cost * moved + routes.charge_s(flight, movement.nodes)),
        unimpeded_cost=rate * quickest,
        taxi_s=taxi_s,
        unimpeded_s=quickest,
        hold_s=0.0 if flight.is_arrival else moved,
        shift_s=moved if flight.is_arrival else 0.0,
        takeoff_delay_s=takeoff_delay,
        fuel_kg=burnt.fuel_kg,
        taxiing=burnt.taxiing,
        takeoff_roll=burnt.takeoff_roll,
    )
