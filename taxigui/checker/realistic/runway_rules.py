"""Rules 7 to 9: wake, runways that depend on each other, and crossing. After FAA Order JO 7110.65."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from taxigui.checker.overlaps import overlapping
from taxigui.checker.violation import TOLERANCE_S, Violation
from taxigui.model import Flight, Movement, Plan, Scenario
from taxigui.model.wake import weight_class
from taxigui.motion.course import Course
from taxigui.motion.kinetics import course_of, kinetics, trajectory_of
from taxigui.motion.rolls import FLARE_S
from taxigui.motion.strips import Lie

_FOOT_M = 0.3048
_INTERSECTION_M, _INTERSECTION_WAKE_S = 152.0, 60.0
_AHEAD_M = round(6000 * _FOOT_M)
_VISUAL_M, _VISUAL_WITH_HEAVY_M = round(500 * _FOOT_M), round(700 * _FOOT_M)
_PAST_CROSSING_M = 75.0
_OPPOSED_S, _HEAD_ON_S = 120.0, 300.0


class _Roll(NamedTuple):
    """It begins at `time_s`, `from_m` along its runway."""

    time_s: float
    flight: Flight
    course: Course
    from_m: float

    @property
    def takes_runway_s(self) -> float:
        """How long before its roll."""
        return 0.0 if self.course.departs else FLARE_S


class _Inside(NamedTuple):
    flight: str
    node: str
    start_s: float
    end_s: float
    lines_up_for: str


def dependencies(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    rules, lie = scenario.rules, kinetics(scenario.network, scenario.rules).runways.lie
    rolls = sorted(_rolls(scenario, plan), key=lambda roll: roll.time_s)
    wakes = (
        seconds
        for table in (rules.departure_wake_s, rules.arrival_wake_s)
        for row in table.values()
        for seconds in row.values()
    )
    slowest = min((roll.course.aircraft.approach_mps for roll in rolls), default=1)
    longest_roll_s = max(
        (roll.course.roll.passing_s(roll.course.strip.length_m) for roll in rolls), default=0
    )
    horizon_s = (
        max(*wakes, _HEAD_ON_S, longest_roll_s, rules.realistic.final_approach_m / slowest)
        + _INTERSECTION_WAKE_S
    )
    for index, leader in enumerate(rolls):
        for later in range(index + 1, len(rolls)):
            follower = rolls[later]
            if (apart_s := follower.time_s - leader.time_s) > horizon_s:
                break
            how = lie(leader.flight.runway, follower.flight.runway)
            orders = [(leader, follower), *([(follower, leader)] if apart_s <= TOLERANCE_S else [])]
            needed_s, rule, why = min(
                max(_needs(scenario, *order, how), default=(0, 8, "")) for order in orders
            )
            if apart_s < needed_s - TOLERANCE_S:
                names, ends = (
                    (r.flight.id for r in (leader, follower)),
                    dict.fromkeys(r.flight.runway for r in (leader, follower)),
                )
                cause = f"the second follows by {apart_s:.2f} s; {needed_s:.0f} s is needed {why}"
                yield Violation(rule, tuple(names), f"runway {' and '.join(ends)}", follower.time_s, cause)


def _needs(scenario: Scenario, leader: _Roll, follower: _Roll, lie: Lie) -> Iterator[tuple[float, int, str]]:
    """Each least time between the starts of their rolls, with its rule and its reason."""
    rules, roll, strip = scenario.rules, leader.course.roll, leader.course.strip
    is_exclusive = _is_exclusive(scenario, leader.flight, follower.flight, lie)
    if is_exclusive:
        yield roll.seconds + follower.takes_runway_s, 8, "for the runway to be free"
    if lie.crossing is not None:
        past_s = roll.passing_s(strip.locate(lie.crossing).real + _PAST_CROSSING_M - leader.from_m)
        past_s = past_s if leader.course.departs else min(past_s, roll.seconds)
        yield past_s + follower.takes_runway_s, 8, "for it to pass the intersection"
    if not lie.is_close_parallel:
        return
    conditions = scenario.conditions
    is_foreseen = any(conditions.may_meet_instrument(roll.flight) for roll in (leader, follower))
    is_dependent = is_exclusive or (is_foreseen and conditions.weather_at(follower.time_s) == "instrument")
    if lie.is_opposed:
        yield (
            _HEAD_ON_S if leader.course.departs and follower.course.lands else _OPPOSED_S,
            8,
            "between opposite directions",
        )
    if is_dependent and leader.course.departs and follower.course.departs:
        yield (
            max(roll.seconds, roll.passing_s(min(_AHEAD_M, strip.length_m))),
            8,
            "for it to be airborne and ahead",
        )
    elif is_dependent and leader.course.departs:
        final_s = rules.realistic.final_approach_m / follower.course.aircraft.approach_mps
        yield final_s + FLARE_S, 8, "for the landing to be far enough out"
    if leader.course.departs == follower.course.departs:
        table = rules.wake_table(leader.flight)
        wake_s = table[leader.flight.wake_class][follower.flight.wake_class]
        if any(wake_s > seconds for row in table.values() for seconds in row.values()):
            yield wake_s, 7, "for wake"
            ahead_m = strip.locate(follower.course.strip.point(follower.from_m)).real - leader.from_m
            if leader.course.departs and not lie.is_opposed and ahead_m > _INTERSECTION_M + 0.01:
                yield wake_s + _INTERSECTION_WAKE_S, 7, "for wake, from an intersection"
        elif is_dependent:
            yield wake_s, 7, "for spacing"


def _is_exclusive(scenario: Scenario, a: Flight, b: Flight, lie: Lie) -> bool:
    one, other = (scenario.network.runway_of[flight.runway] for flight in (a, b))
    if lie.is_close_parallel:
        weights = {weight_class(f.wake_class, scenario.rules.wake_table(f)) for f in (a, b)}
        return lie.is_opposed or lie.apart_m < (
            _VISUAL_WITH_HEAVY_M if weights & {"heavy", "super"} else _VISUAL_M
        )
    return lie.crossing is None and (one.id in other.conflicts_with or other.id in one.conflicts_with)


def crossing(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    rolls, inside = defaultdict(list), defaultdict(list)
    for roll in _rolls(scenario, plan):
        rolls[roll.course.strip.runway.id].append(roll)
    for movement in plan.movements:
        for runway, passage in _passages(scenario, movement):
            inside[runway].append(passage)
    for runway, held in rolls.items():
        passages = inside[runway]
        starts = [*(roll.time_s - roll.takes_runway_s for roll in held), *(p.start_s for p in passages)]
        ends = [*(roll.time_s + roll.course.roll.seconds for roll in held), *(p.end_s for p in passages)]
        for i, j in map(sorted, overlapping(starts, ends)):
            if not i < len(held) <= j:
                continue
            roll, passage = held[i], passages[j - len(held)]
            is_behind = (
                passage.lines_up_for == roll.flight.runway and passage.start_s > roll.time_s - TOLERANCE_S
            )
            if passage.flight != roll.flight.id and not is_behind:
                event = "take-off" if roll.course.departs else "landing"
                cause = f"{passage.flight} is in the protected area during the {event} of {roll.flight.id}"
                place, time_s = f"runway {runway}, from node {passage.node}", max(starts[i], starts[j])
                yield Violation(9, (passage.flight, roll.flight.id), place, time_s, cause)


def _passages(scenario: Scenario, movement: Movement) -> Iterator[tuple[str, _Inside]]:
    """From the nose crossing the hold line to the tail clearing it, and no shorter than the rows have it."""
    motion = trajectory_of(scenario, movement)
    course, half_m = motion.course, motion.course.aircraft.length_m / 2
    for runway, first, last in course.runs:
        start_s, end_s = movement.leave_s[first], movement.arrive_s[last]
        lines_up = course.departs and runway == course.strip.runway.id and last == len(course.nodes) - 1
        nose_m, tail_m = course.nodes_m[first] - half_m, course.nodes_m[last] + half_m
        seconds = motion.times_s[(motion.along_m > nose_m) & (motion.along_m < tail_m)]
        if not course.lands:
            seconds = seconds[
                (seconds <= movement.end_s) & (seconds >= _moves_off_s(course, movement, first))
            ]
        else:
            seconds = seconds[seconds >= movement.start_s]
        start_s, end_s = np.min(seconds, initial=start_s), np.max(seconds, initial=end_s)
        end = course.strip.end.id if lines_up else ""
        yield runway, _Inside(movement.flight, movement.nodes[first], float(start_s), float(end_s), end)


def _moves_off_s(course: Course, movement: Movement, first: int) -> float:
    """A pushback is not on the path, so only the rows can tell whether it is in a runway's way."""
    return (
        movement.start_s
        if first < course.pushed or not course.pushed
        else movement.arrive_s[course.pushed] - course.ground.window_s
    )


def _rolls(scenario: Scenario, plan: Plan) -> Iterator[_Roll]:
    return (
        _roll(scenario, movement)
        for movement in plan.movements
        if not scenario.flight[movement.flight].is_tow
    )


def _roll(scenario: Scenario, movement: Movement) -> _Roll:
    course, flight = course_of(scenario, movement), scenario.flight[movement.flight]
    if course.departs:
        return _Roll(movement.end_s, flight, course, course.strip.roll_from_m(movement.nodes[-1]))
    return _Roll(movement.start_s - course.roll.seconds, flight, course, course.strip.touchdown_m)
