"""The totals of a plan."""

from taxigui.analysis.lateness import worst_miss
from taxigui.model import Plan, Scenario
from taxigui.model.result import Totals
from taxigui.model.weights import fuel_kgps, weight
from taxigui.routes import RouteMap


def totals(scenario: Scenario, plan: Plan, routes: RouteMap) -> Totals:
    cost = taxi = unimpeded = hold = shift = takeoff_delay = fuel = 0.0
    late = []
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
        if worst_miss(scenario, movement):
            late.append(flight.id)
    return Totals(
        cost=cost,
        taxi_s=taxi,
        unimpeded_s=unimpeded,
        hold_s=hold,
        shift_s=shift,
        takeoff_delay_s=takeoff_delay,
        fuel_kg=fuel,
        late=tuple(late),
    )
