"""When a closure that is made in the course of a plan can begin."""

import math
from bisect import bisect_right
from dataclasses import replace
from itertools import pairwise

from taxigui.checker.stand_use import stand_uses
from taxigui.model import Flight, Movement, Plan, Scenario
from taxigui.model.airframes import airframe
from taxigui.model.conditions import Closure
from taxigui.motion.closed import push_touches
from taxigui.motion.kinetics import course_of, taxi_span
from taxigui.routes import routes_of
from taxigui.separation import RunwayGaps

# No aircraft is turned away at less notice than this, and the last is given this long to be clear.
_NOTICE_S, _CLEAR_S = 30, 15


def committed(scenario: Scenario, plan: Plan, closure: Closure, now_s: float) -> dict[str, float]:
    """The flights under way that are on it or have no way round, and when each will have left it."""
    found = {}
    for use in (
        stand_uses(scenario, plan) if closure.stand else ()
    ):  # one that is parked cannot be moved either
        if use.stand == closure.stand and not scenario.flight[last := use.flights[-1]].is_arrival:
            first = plan.movement[use.flights[0]]
            if len(use.flights) > 1 and taxi_span(scenario, first)[0] <= now_s < use.end_s:
                found[last] = float(math.ceil(_left_s(scenario, plan.movement[last], closure)))
    for movement in plan.movements:
        if movement.start_s - 600 < now_s < movement.end_s + 600:
            start_s, _ = taxi_span(scenario, movement)
            left_s = _left_s(scenario, movement, closure)
            if start_s <= now_s < left_s and not _can_go_round(scenario, movement, closure, now_s):
                found[movement.flight] = float(math.ceil(left_s))
    return found


def _left_s(scenario: Scenario, movement: Movement, closure: Closure) -> float:
    steps = enumerate(pairwise(movement.nodes), 1)
    times = [movement.arrive_s[k] for k, step in steps if step in closure.steps]
    flight = scenario.flight[movement.flight]
    if scenario.rules.is_realistic and push_touches(
        (course := course_of(scenario, movement)).ground, closure, course.nodes
    ):
        times.append(movement.leave_s[course.pushed])
    if _is_own_runway(scenario, movement, closure):
        times.append(
            movement.end_s + _take_off_s(scenario, flight) if flight.is_departure else movement.start_s
        )
    return max(times, default=-math.inf) + _CLEAR_S


def _take_off_s(scenario: Scenario, flight: Flight) -> float:
    """Return how long a take-off lasts, until it has flown past the runway's end.

    The planners allow for the slowest type of its wake class.
    """
    rules = scenario.rules
    if not rules.is_realistic:
        return rules.occupancy_s(flight)
    gaps, alike = RunwayGaps(scenario), (f for f in scenario.flights if f.wake_class == flight.wake_class)
    of_each_type = {airframe(f, rules): f for f in alike if f.is_departure}.values()
    uses = (use for f in of_each_type for use in gaps.uses(replace(f, runway=flight.runway)).values())
    length_m = gaps.runways.strip[flight.runway].length_m
    return max(gaps.crossing_after_s(use, length_m, length_m) for use in uses)


def _is_own_runway(scenario: Scenario, movement: Movement, closure: Closure) -> bool:
    runway = scenario.network.runway_of.get(scenario.flight[movement.flight].runway)
    return runway is not None and runway.id in closure.stopped


def _can_go_round(scenario: Scenario, movement: Movement, closure: Closure, now_s: float) -> bool:
    flight, conditions = scenario.flight[movement.flight], scenario.conditions
    behind = movement.nodes[: max(1, bisect_right(movement.leave_s, now_s + _NOTICE_S)) + 1]
    ahead = (step for k, step in enumerate(pairwise(behind), 1) if movement.arrive_s[k] + _CLEAR_S > now_s)
    is_bound = conditions.via(flight) or conditions.pad_nodes(flight) or behind == movement.nodes
    if scenario.rules.is_realistic and (course := course_of(scenario, movement)).pushed:
        is_pushed = now_s < movement.leave_s[course.pushed] + _CLEAR_S
        is_bound = is_bound or (is_pushed and push_touches(course.ground, closure, course.nodes))
    if is_bound or _is_own_runway(scenario, movement, closure) or not closure.steps.isdisjoint(ahead):
        return False
    routes, passed = routes_of(scenario), set(behind)
    waiting, goals = [routes.arc_between[behind[-2], behind[-1]]], set(routes.last_arcs(flight))
    # Each node is passed once, as in a route, so a way that is found here is a real one.
    for index in waiting:
        for other in routes.successors[index]:
            arc = routes.arcs[other]
            is_open = (arc.source, arc.target) not in closure.steps and routes.may_take(flight, arc)
            if is_open and arc.target not in passed:
                if other in goals:
                    return True
                passed.add(arc.target)
                waiting.append(other)
    return False
