"""This package checks that a plan keeps the rules of safety.

Nothing here is shared with the planners, so it can catch their faults.

`runway_rules` has the classic profile's gaps between take-offs and landings, and `realistic.roll_pairs`
has the realistic profile's.
"""

from collections.abc import Container
from dataclasses import replace

from taxigui.checker import (
    backtracking,
    distance,
    event_rules,
    flight_rules,
    option_rules,
    procedure_rules,
    runway_rules,
    taxiway_rules,
)
from taxigui.checker.nearby import near
from taxigui.checker.realistic import motion_rules
from taxigui.checker.realistic.clearance import clearance
from taxigui.checker.realistic.parked import parked
from taxigui.checker.realistic.runway_rules import crossing, dependencies
from taxigui.checker.steps import StepTable
from taxigui.checker.violation import TOLERANCE_S, Violation
from taxigui.model import Plan, Scenario

__all__ = ["TOLERANCE_S", "Violation", "check"]

# Rules 6 to 9 and those of events, in each profile.
CLASSIC_RULES = (
    distance.distance,
    runway_rules.wake,
    runway_rules.occupancy,
    runway_rules.change_of_direction,
    runway_rules.crossing,
    event_rules.closures,
)
REALISTIC_RULES = (
    clearance,
    dependencies,
    event_rules.fixes,
    crossing,
    event_rules.closures,
    event_rules.deicing,
)


def check(
    scenario: Scenario, plan: Plan, *, allow_late: bool = False, sound: Container[str] = ()
) -> list[Violation]:
    """Return every violation of the rules, in order of time. A safe plan has none.

    With `allow_late`, a flight may start after its window closes, or finish after its slot or its cap.
    The `sound` flights have passed such a check together, just as they are now and on this same airport, so
    they are tested only against the others.
    """
    if scenario.rules.buffer_s:
        scenario = replace(scenario, rules=scenario.rules.buffered())
    found = list(flight_rules.unmatched(scenario, plan, sound))
    if unplaced := {flight for violation in found for flight in violation.flights}:
        plan = replace(plan, movements=tuple(m for m in plan.movements if m.flight not in unplaced))
    is_realistic = scenario.rules.is_realistic
    fresh = Plan(tuple(movement for movement in plan.movements if movement.flight not in sound))
    table = StepTable(scenario.network, scenario.rules)
    broken = set()  # only a route that holds together has a motion
    for movement in fresh.movements:
        faults = list(flight_rules.route(scenario, movement, steps := table.along(movement.nodes)))
        if not is_realistic:
            faults += flight_rules.speed(scenario, movement, steps)
        elif faults:
            broken.add(movement.flight)
        found += faults
    if is_realistic:
        found += motion_rules.motions(scenario, [m for m in fresh.movements if m.flight not in broken])
    for movement in fresh.movements:
        found += flight_rules.window(scenario, movement, allow_late)
        found += option_rules.finish(scenario, movement, allow_late)
    nearby = Plan(tuple(near(scenario, plan.movements, fresh.movements))) if sound else plan
    found += backtracking.backtracking(scenario, fresh)
    found += event_rules.given_routes(scenario, fresh)
    found += procedure_rules.procedures(scenario, fresh)
    found += taxiway_rules.node(scenario, nearby)
    found += taxiway_rules.link(scenario, nearby)
    found += () if sound else option_rules.turnarounds(scenario, plan)
    found += option_rules.stands(scenario, plan)
    movable = Plan(tuple(movement for movement in nearby.movements if movement.flight not in broken))
    for rule in REALISTIC_RULES if is_realistic else CLASSIC_RULES:
        found += dependencies(scenario, movable, sound) if rule is dependencies else rule(scenario, movable)
    if is_realistic:
        found += parked(scenario, Plan(tuple(m for m in plan.movements if m.flight not in broken)), sound)
    return sorted(found, key=lambda violation: (violation.time_s, violation.rule))
