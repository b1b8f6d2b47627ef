"""Replays a realistic plan in the simulator. For the baseline, the simulator runs with no control."""

from dataclasses import replace

import numpy as np

from taxigui.model import Flight, Movement, Plan, Scenario
from taxigui.motion.kinetics import taxi_span
from taxigui.operations.control import Control
from taxigui.operations.controls.following import Following
from taxigui.operations.draws import Pilot
from taxigui.operations.simulator import Simulator
from taxigui.routes import RealisticRoutes, routes_of
from taxigui.studies.shared.measuring import require_safe
from taxigui.studies.shared.running import Figures
from taxigui.studies.simulation.days import Setting, free_earlier_days
from taxigui.studies.stress.draws import Disturbances


def simulated(
    setting: Setting, plan: Plan, follows: bool, disturbances: Disturbances, runs: range
) -> Figures:
    """Simulate a batch of replays, and return their figures.

    `outcomes` has the start, end, knock-on delay and route's charge, each by flight and then by run.
    """
    simulator, days = setting.simulator(), []
    scenario, routes = simulator.scenario, routes_of(simulator.scenario)
    shifts, speeds = disturbances.draw([not flight.is_arrival for flight in scenario.flights], runs)
    for column, run in enumerate(runs):
        free_earlier_days(scenario)
        errors_s = dict(zip(scenario.flight, shifts[:, column].tolist(), strict=True))
        following = Following(scenario, plan, errors_s)
        starts_s = (
            following.starts_s if follows else {f.id: f.time + errors_s[f.id] for f in scenario.flights}
        )
        pilots = {
            flight.id: _pilot(simulator, flight, plan, starts_s[flight.id], errors_s[flight.id], speed)
            for flight, speed in zip(scenario.flights, speeds[:, column].tolist(), strict=True)
        }
        day = simulator.draw(disturbances.seed, run, following if follows else Control(), pilots=pilots)
        require_safe(day.violations, disturbances.seed, run)
        rows = []
        for each in day.flights:
            name, nodes = each.flight.id, each.movement.nodes
            planned_s = taxi_span(scenario, plan.movement[name])[1] + min(0.0, errors_s[name])
            alone_s = max(planned_s, starts_s[name] + each.unimpeded_s)
            charge_s = routes.charge_s(each.planned, nodes)
            rows.append((each.start_s, each.end_s, max(0.0, each.end_s - alone_s), charge_s))
        days.append(rows)
    return {"outcomes": np.transpose(days).tolist()}


def _pilot(
    simulator: Simulator, flight: Flight, plan: Plan, start_s: float, error_s: float, speed: float
) -> Pilot:
    """Return the usual pilot with this replay's lateness and pace. A landing aims for the plan's exit."""
    scenario = simulator.scenario
    usual = simulator.chance.pilot(flight, scenario.rules, 0, 0)
    if flight.is_departure:
        return replace(usual, late_s=min(error_s, start_s - flight.time), pace=1 / speed)
    way_off = _exit_draw(scenario, flight, plan.movement[flight.id]) if flight.is_arrival else 0.0
    return replace(usual, late_s=start_s - flight.time, pace=1 / speed, exit=way_off)


def _exit_draw(scenario: Scenario, flight: Flight, movement: Movement) -> float:
    """Return the draw that picks this movement's exit, or the usual exit if no pilot would take it."""
    routes, below = routes_of(scenario), 0.0
    assert isinstance(routes, RealisticRoutes)
    for arc, share in routes.exit_shares(flight).items():
        if arc == routes.arc_between[movement.nodes[0], movement.nodes[1]]:
            return below + share / 2
        below += share
    return 0.0
