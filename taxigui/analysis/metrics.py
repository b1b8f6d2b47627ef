"""The totals of a plan."""

from taxigui.analysis.fuel import burn
from taxigui.analysis.lateness import worst_miss
from taxigui.analysis.timings import open_routes
from taxigui.model import Plan, Scenario
from taxigui.model.result import Totals
from taxigui.model.weights import weight
from taxigui.motion.kinetics import taxi_span
from taxigui.routes import RouteMap


def totals(scenario: Scenario, plan: Plan, routes: RouteMap) -> Totals:
    cost = unimpeded_cost = taxi = unimpeded = hold = shift = takeoff_delay = fuel = 0.0
    late, opened = [], open_routes(scenario.network, scenario.rules, scenario.events)
    for movement in plan.movements:
        flight = scenario.flight[movement.flight]
        start_s, end_s = taxi_span(scenario, movement)
        moved, taxi_s = abs(start_s - flight.time), end_s - start_s
        quickest, charge_s = routes.unimpeded_s(flight), routes.charge_s(flight, movement.nodes)
        cost += weight(flight, scenario.rules) * (taxi_s + scenario.rules.hold_cost * moved + charge_s)
        taxi += taxi_s
        unimpeded += quickest
        unimpeded_cost += weight(flight, scenario.rules) * quickest
        fuel += burn(scenario, movement).fuel_kg
        if flight.is_departure:
            hold += moved
            takeoff_delay += max(0.0, end_s - flight.time - min(quickest, opened.unimpeded_s(flight)))
        elif flight.is_arrival:
            shift += moved
        else:
            hold += moved
        if worst_miss(scenario, movement):
            late.append(flight.id)
    return Totals(
        cost=cost,
        unimpeded_cost=unimpeded_cost,
        taxi_s=taxi,
        unimpeded_s=unimpeded,
        hold_s=hold,
        shift_s=shift,
        takeoff_delay_s=takeoff_delay,
        fuel_kg=fuel,
        late=tuple(late),
    )
