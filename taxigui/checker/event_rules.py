"""Checks the rules of a day that changes: closures (13), de-icing (14), given routes (1) and fixes (8)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np
import shapely

from taxigui.checker.runway_use import occupancies
from taxigui.checker.violation import TOLERANCE_S, Violation
from taxigui.model import Movement, Network, Plan, Scenario
from taxigui.model.conditions import Closure
from taxigui.motion.kinetics import pad_stop, trajectory_of
from taxigui.motion.trajectory import LANDING, TAKEOFF, Trajectory

_HALF_WIDTH_M = 11.5  # of a taxiway
_NOSE_WHEEL = 0.35  # ahead of the middle, as a share of the length
_ROLL_S = 600.0  # longer than any


def closures(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    for closure in scenario.conditions.closures:
        event, on_runway = closure.event, defaultdict(list)
        for use in occupancies(scenario, plan) if closure.runway else ():
            if use.runway == closure.runway:
                on_runway[use.flight].append((use.start_s, use.end_s))
        for movement in plan.movements:
            for start_s, end_s in (*on_runway[movement.flight], *_spans(scenario, movement, closure)):
                if start_s < event.end_s - TOLERANCE_S and end_s > event.start_s + TOLERANCE_S:
                    cause = f"is there during the event '{event}'"
                    yield Violation(13, (movement.flight,), closure.name, max(start_s, event.start_s), cause)
                    break


def _spans(scenario: Scenario, movement: Movement, closure: Closure) -> Iterator[tuple[float, float]]:
    """Yield the spans in which the flight is on what is closed, by its rows and by its motion."""
    event, times = closure.event, (*movement.arrive_s, *movement.leave_s)
    if not (min(times) - _ROLL_S < event.end_s and event.start_s < max(times) + _ROLL_S):
        return
    for k, node in enumerate(movement.nodes):
        if node in closure.nodes:
            yield movement.arrive_s[k], movement.leave_s[k]
        if movement.nodes[k : k + 2] in closure.steps:
            yield movement.leave_s[k], movement.arrive_s[k + 1]
            if scenario.rules.is_realistic:
                motion = trajectory_of(scenario, movement)
                enters_m, leaves_m = motion.course.nodes_m[k : k + 2]
                if k >= motion.course.pushed:  # its nose wheel gets there first
                    enters_m -= max(0, _NOSE_WHEEL * motion.course.aircraft.length_m - _HALF_WIDTH_M)
                yield from _span(
                    motion, (motion.along_m > enters_m + 0.5) & (motion.along_m < leaves_m - 0.5)
                )
    if scenario.rules.is_realistic and closure.steps:
        motion = trajectory_of(scenario, movement)
        yield from _pushed_onto(scenario.network, motion, closure)
        yield from _rolls_over(scenario.network, motion, closure)


def _pushed_onto(network: Network, motion: Trajectory, closure: Closure) -> Iterator[tuple[float, float]]:
    """Yield the span in which a pushback, which leaves the route, is on closed pavement.

    Closed pavement is a closed link's, where it is no open one's.
    """
    if not (course := motion.course).pushed:
        return
    is_on, event = motion.along_m < course.nodes_m[course.pushed], closure.event
    if not any(start_s < event.end_s and event.start_s < end_s for start_s, end_s in _span(motion, is_on)):
        return
    points = shapely.points(motion.points.real, motion.points.imag)
    is_on[is_on] = shapely.dwithin(_centrelines(network, closure.steps), points[is_on], _HALF_WIDTH_M)
    if is_on.any():
        opened = _centrelines(network, network.link.keys() - closure.steps)
        is_on[is_on] = ~shapely.dwithin(opened, points[is_on], _HALF_WIDTH_M)
    yield from _span(motion, is_on)


def _rolls_over(network: Network, motion: Trajectory, closure: Closure) -> Iterator[tuple[float, float]]:
    """Yield the span in which a roll on another runway crosses the closed one.

    It may do so between two whole seconds.
    """
    is_rolling = np.isin(motion.phases, (TAKEOFF, LANDING))
    if not closure.runway or is_rolling.sum() < 2:
        return
    runway = next(runway for runway in network.runways if runway.id == closure.runway)
    pavement = shapely.LineString(runway.centerline).buffer(runway.width_m / 2, cap_style="flat")
    places, times = (
        np.column_stack((motion.points.real, motion.points.imag))[is_rolling],
        motion.times_s[is_rolling],
    )
    is_on = shapely.intersects(pavement, shapely.linestrings(np.stack((places[:-1], places[1:]), axis=1)))
    if is_on.any():
        yield float(times[:-1][is_on][0]), float(times[1:][is_on][-1])


def _centrelines(network: Network, steps: Iterable[tuple[str, str]]) -> shapely.Geometry:
    return shapely.MultiLineString(
        [(network.node[a].point, network.node[b].point) for a, b in steps if a < b]
    )


def _span(motion: Trajectory, is_on: np.ndarray) -> Iterator[tuple[float, float]]:
    if len(seconds := motion.times_s[is_on]):
        yield float(seconds[0]), float(seconds[-1])


def given_routes(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    for movement in plan.movements:
        via = list(scenario.conditions.via(scenario.flight[movement.flight]))
        if via[:1] == [("node", movement.nodes[0])]:
            del via[0]
        for a, b in pairwise(movement.nodes) if via else ():
            link = scenario.network.link.get((a, b))
            while via and via[0] in (("node", b), ("taxiway", link and link.name)):
                del via[0]
        if via:
            cause = f"its route does not go by {' '.join(via[0])} in its turn, as it is given"
            yield Violation(1, (movement.flight,), f"node {movement.nodes[0]}", movement.start_s, cause)


def deicing(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    """Check that each flight that needs it is de-iced, and takes off within its holdover time.

    That a pad takes no more aircraft than it has positions follows from rule 6.
    """
    conditions, holdover_s = scenario.conditions, scenario.rules.realistic.holdover_s
    for movement in plan.movements if conditions.deicing else ():
        flight = scenario.flight[movement.flight]
        if not conditions.pad_nodes(flight):
            continue
        if (stop := pad_stop(scenario, movement)) is None:
            pads = " or ".join(pad.name for pad in conditions.pads_at(flight.time))
            cause = f"does not stand for {conditions.deice_s(flight):g} s to be de-iced"
            yield Violation(14, (flight.id,), f"pad {pads}", movement.start_s, cause)
        elif (over_s := movement.end_s - movement.leave_s[stop] - holdover_s) > TOLERANCE_S:
            cause = f"takes off {over_s:.2f} s after its holdover time"
            yield Violation(14, (flight.id,), f"runway {flight.runway}", movement.end_s, cause)


def fixes(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    needed_s, take_offs = scenario.rules.realistic.same_fix_s, defaultdict(list)
    for movement in plan.movements:
        if (flight := scenario.flight[movement.flight]).is_departure and flight.fix:
            take_offs[flight.fix.upper()].append((movement.end_s, flight.id))
    for fix, row in take_offs.items():
        for (first_s, first), (second_s, second) in pairwise(sorted(row)):
            if second_s - first_s < needed_s - TOLERANCE_S:
                cause = (
                    f"the second follows by {second_s - first_s:.2f} s; {needed_s:g} s is needed for one fix"
                )
                yield Violation(8, (first, second), f"fix {fix}", second_s, cause)
