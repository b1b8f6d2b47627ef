"""Checks wake, dependent runways and crossing (rules 7 to 9), after FAA Order JO 7110.65."""

from collections import defaultdict
from collections.abc import Container, Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from taxigui.checker.overlaps import overlapping
from taxigui.checker.realistic.roll_pairs import Minima, RollStart
from taxigui.checker.violation import TOLERANCE_S, Violation
from taxigui.model import Movement, Plan, Scenario
from taxigui.motion.course import Course
from taxigui.motion.kinetics import course_of, trajectory_of

# The point at which an aircraft crosses lies on the links that begin within this distance of the hold line.
_CROSSING_M = 150.0


class _Inside(NamedTuple):
    flight: str
    node: str
    start_s: float
    end_s: float
    crosses_at: list[complex]


def dependencies(scenario: Scenario, plan: Plan, sound: Container[str] = ()) -> Iterator[Violation]:
    """Check the gap between each two rolls, unless both flights are `sound`."""
    rolls, minima = sorted(_rolls(scenario, plan), key=lambda roll: roll.time_s), Minima(scenario)
    horizon_s = minima.longest_s(rolls)
    for index, leader in enumerate(rolls):
        for later in range(index + 1, len(rolls)):
            follower = rolls[later]
            if (apart_s := follower.time_s - leader.time_s) > horizon_s:
                break
            if leader.flight.id in sound and follower.flight.id in sound:
                continue
            orders = [(leader, follower), *([(follower, leader)] if apart_s <= TOLERANCE_S else [])]
            needed_s, rule, why = min(max(minima.between(*order), default=(0, 8, "")) for order in orders)
            if apart_s < needed_s - TOLERANCE_S:
                names, ends = (
                    (r.flight.id for r in (leader, follower)),
                    dict.fromkeys(r.flight.runway for r in (leader, follower)),
                )
                cause = f"the second follows by {apart_s:.2f} s; {needed_s:.0f} s is needed {why}"
                yield Violation(rule, tuple(names), f"runway {' and '.join(ends)}", follower.time_s, cause)


def crossing(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    """Check that nobody is in the protected area as a roll begins, or enters before it passes (3-7-2)."""
    rolls, inside = defaultdict(list), defaultdict(list)
    for roll in _rolls(scenario, plan):
        rolls[roll.course.strip.runway.id].append(roll)
    for movement in plan.movements:
        for runway, passage in _passages(scenario, movement):
            inside[runway].append(passage)
    for runway, held in rolls.items():
        passages = inside[runway]
        points = [point for passage in passages for point in passage.crosses_at]
        far_m = {
            strip: max((strip.locate(p).real for p in points), default=0.0)
            for strip in {r.course.strip for r in held}
        }
        starts = [*(roll.time_s - roll.takes_runway_s for roll in held), *(p.start_s for p in passages)]
        ends = [*(_passed_s(roll, far_m[roll.course.strip]) for roll in held), *(p.end_s for p in passages)]
        for i, j in map(sorted, overlapping(starts, ends)):
            if not i < len(held) <= j:
                continue
            roll, passage = held[i], passages[j - len(held)]
            at_m = max(roll.course.strip.locate(point).real for point in passage.crosses_at)
            if passage.flight != roll.flight.id and passage.start_s < _passed_s(roll, at_m) - TOLERANCE_S:
                event = "take-off" if roll.course.departs else "landing"
                cause = f"{passage.flight} is in the protected area during the {event} of {roll.flight.id}"
                place, time_s = f"runway {runway}, from node {passage.node}", max(starts[i], starts[j])
                yield Violation(9, (passage.flight, roll.flight.id), place, time_s, cause)


def _passed_s(roll: RollStart, along_m: float) -> float:
    """Return the time at which the rolling aircraft's tail is past this point of its runway."""
    return roll.time_s + roll.reaches_s(along_m + roll.course.aircraft.length_m / 2)


def _passages(scenario: Scenario, movement: Movement) -> Iterator[tuple[str, _Inside]]:
    """Yield each span that the flight spends in a runway's protected area, with that runway.

    A span runs from the nose crossing the hold line to the tail clearing it, and is no shorter than the rows
    have it.
    """
    motion = trajectory_of(scenario, movement)
    course, half_m = motion.course, motion.course.aircraft.length_m / 2
    for runway, first, last in course.runs:
        start_s, end_s = movement.leave_s[first], movement.arrive_s[last]
        nose_m, tail_m = course.nodes_m[first] - half_m, course.nodes_m[last] + half_m
        seconds = motion.times_s[(motion.along_m > nose_m) & (motion.along_m < tail_m)]
        if not course.lands:
            seconds = seconds[
                (seconds <= movement.end_s) & (seconds >= _moves_off_s(course, movement, first))
            ]
        else:
            seconds = seconds[seconds >= movement.start_s]
        start_s, end_s = np.min(seconds, initial=start_s), np.max(seconds, initial=end_s)
        points = [course.ground.point[node] for node in movement.nodes[first : last + 1]]
        begin_m = accumulate((abs(b - a) for a, b in pairwise(points)), initial=0.0)
        near = points[: 1 + sum(gone_m < _CROSSING_M for gone_m in begin_m)]
        yield runway, _Inside(movement.flight, movement.nodes[first], float(start_s), float(end_s), near)


def _moves_off_s(course: Course, movement: Movement, first: int) -> float:
    """Return the time from which the flight's path can tell whether it is in a runway's way.

    A pushback is not on the path, so only the rows can tell that for it.
    """
    return (
        movement.start_s
        if first < course.pushed or not course.pushed
        else movement.arrive_s[course.pushed] - course.ground.window_s
    )


def _rolls(scenario: Scenario, plan: Plan) -> Iterator[RollStart]:
    return (
        _roll(scenario, movement)
        for movement in plan.movements
        if not scenario.flight[movement.flight].is_tow
    )


def _roll(scenario: Scenario, movement: Movement) -> RollStart:
    course, flight = course_of(scenario, movement), scenario.flight[movement.flight]
    if course.departs:
        return RollStart(movement.end_s, flight, course, course.strip.roll_from_m(movement.nodes[-1]))
    return RollStart(movement.start_s - course.roll.seconds, flight, course, course.strip.touchdown_m)
