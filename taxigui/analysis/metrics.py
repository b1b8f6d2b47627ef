"""The totals of a plan."""

from dataclasses import dataclass

from taxigui.analysis.lateness import worst_miss
from taxigui.model import Plan, Scenario
from taxigui.model.weights import fuel_kgps, weight
from taxigui.routes import RouteMap


@dataclass(frozen=True)
class Totals:
    """`late_s` has, for each flight that misses its window, its slot or its cap, by how much."""

    cost: float
    taxi_s: float
    unimpeded_s: float
    hold_s: float
    shift_s: float
    takeoff_delay_s: float
    fuel_kg: float
    late_s: dict[str, float]


def totals(scenario: Scenario, plan: Plan, routes: RouteMap) -> Totals:
    cost = taxi = unimpeded = hold = shift = takeoff_delay = fuel = 0.0
    late = {}
    for movement in plan.movements:
        flight = scenario.flight[movement.flight]
        moved = abs(movement.start_s - flight.time)
        quickest = routes.unimpeded_s(flight)
        cost += weight(flight, scenario.rules) * (movement.taxi_s + scenario.rules.hold_cost * moved)
        taxi += movement.taxi_s
        unimpeded += quickest
        fuel += fuel_kgps(flight, scenario.rules) * movement.taxi_s
        if flight.is_departure:
            hold += moved
            takeoff_delay += max(0.0, movement.end_s - flight.time - quickest)
        else:
            shift += moved
        if miss := worst_miss(scenario, movement):
            late[flight.id] = miss.by_s
    return Totals(cost, taxi, unimpeded, hold, shift, takeoff_delay, fuel, late)
