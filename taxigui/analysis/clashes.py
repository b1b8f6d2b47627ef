"""What one flight would run into if it moved otherwise, while all the others keep to the plan."""

from bisect import bisect_left
from collections.abc import Generator, Iterator
from dataclasses import dataclass

from taxigui.analysis.circumstances import span_of
from taxigui.analysis.clearance import place_name
from taxigui.checker import (
    CLASSIC_RULES,
    REALISTIC_RULES,
    Violation,
    distance,
    flight_rules,
    option_rules,
    taxiway_rules,
)
from taxigui.checker.realistic.clearance import clearance
from taxigui.checker.realistic.parked import parked
from taxigui.checker.realistic.runway_rules import crossing, dependencies
from taxigui.model import Movement, Plan, Scenario
from taxigui.model.rules import SLOT_S
from taxigui.model.times import day_clock

# In the realistic profile: both rolls, and what an intersection adds to wake.
_ROLLS_S = 240.0
_CHANGE_OF_DIRECTION_S = 300.0
# These slow rules judge each two flights alone, so they can take a few at a time, between two frames.
_BY_PAIRS, _FLIGHTS_AT_ONCE = (clearance, dependencies, crossing), 8


@dataclass(frozen=True)
class Breach:
    """The checker's `rule` that would be broken with `flight`, if with any. `words` follow "it would"."""

    flight: str
    rule: int
    time_s: float
    words: str


def first_clash(scenario: Scenario, plan: Plan, trial: Movement) -> Generator[None, None, Breach | None]:
    """Returns the earliest violation if `trial` replaced its flight's movement, by the checker's own rules.

    It yields between rules, where a caller may pause.
    """
    own = []
    for found in _violations(scenario, plan, trial):
        if found is None:
            yield
        elif trial.flight in found.flights:
            own.append(found)
    # At one instant, a runway's rule says more than the distance that goes with it.
    violation = min(own, key=lambda violation: (round(violation.time_s), -violation.rule), default=None)
    if violation is None:
        return None
    other = next((flight for flight in violation.flights if flight != trial.flight), "")
    if other:
        words = f"{_words(scenario, trial, other, violation)} at {day_clock(violation.time_s)}"
    else:
        words = _limit_words(scenario, trial, violation)
    return Breach(other, violation.rule, violation.time_s, words)


def _violations(scenario: Scenario, plan: Plan, trial: Movement) -> Iterator[Violation | None]:
    """Yield the rules that a trial movement would break.

    Each rule is asked only about the flights near enough to break it, which keeps a whole day quick.
    """
    rules = scenario.rules

    def within(seconds: float, others: tuple[Movement, ...] | list[Movement]) -> list[Movement]:
        start, end = trial.start_s - seconds, trial.end_s + seconds
        return [m for m in others if m.start_s <= end and m.end_s >= start and m.flight != trial.flight]

    flight = scenario.flight[trial.flight]
    wake_s = max(seconds for row in rules.wake_table(flight).values() for seconds in row.values())
    turning_s = _CHANGE_OF_DIRECTION_S * scenario.conditions.changes_flow
    if rules.is_realistic:
        reach_s = max(wake_s, turning_s, rules.realistic.same_fix_s * bool(flight.fix)) + _ROLLS_S
        tests = list(REALISTIC_RULES)
    else:
        occupancy_s = 2 * max(map(rules.occupancy_s, scenario.flights))
        reach_s = max(wake_s, occupancy_s, rules.separation_s, turning_s)
        tests = [rule for rule in CLASSIC_RULES if rule is not distance.distance]
    near = within(reach_s, plan.movements)
    for rule in tests:
        size = _FLIGHTS_AT_ONCE if rule in _BY_PAIRS else len(near) + 1
        for first in range(0, max(1, len(near)), size):
            yield from rule(scenario, Plan((trial, *near[first : first + size])))
            yield None
    nodes = set(trial.nodes)
    sharing = Plan((trial, *(m for m in within(rules.separation_s, near) if not nodes.isdisjoint(m.nodes))))
    yield from taxiway_rules.node(scenario, sharing)
    yield from taxiway_rules.link(scenario, sharing)
    for other in () if rules.is_realistic else within(0, near):
        yield from distance.distance(scenario, Plan((trial, other)))
    # A flight that is late already is not kept from going sooner by being late still.
    yield from option_rules.finish(scenario, trial, trial.end_s <= plan.movement[trial.flight].end_s)
    if flight.earliest is not None or flight.latest is not None:
        yield from flight_rules.window(scenario, trial, trial.end_s <= plan.movement[trial.flight].end_s)
    if rules.stand_occupancy:
        yield from option_rules.stands(scenario, _at_same_stand(scenario, plan, trial))
    if rules.stand_occupancy and rules.is_realistic:
        others = {m.flight: m for m in plan.movements if m.flight != trial.flight}
        yield from parked(scenario, Plan((trial, *others.values())), others)


def _at_same_stand(scenario: Scenario, plan: Plan, trial: Movement) -> Plan:
    """Return the part of the plan that uses the trial's stands.

    It has all the flights of those aircraft, so that the turnarounds pair as in the whole plan.
    """
    stands = {trial.stand, scenario.flight[trial.flight].last_stand}
    there = [f for f in scenario.flights if f.stand in stands or f.to_stand in stands]
    tails = {flight.tail for flight in there} - {""}
    names = ({f.id for f in there} | {f.id for f in scenario.flights if f.tail in tails}) - {trial.flight}
    return Plan((trial, *(movement for movement in plan.movements if movement.flight in names)))


def _limit_words(scenario: Scenario, trial: Movement, violation: Violation) -> str:
    flight, closures = scenario.flight[trial.flight], scenario.conditions.closures
    if violation.rule == 2:
        return "start outside its own window of {} to {}".format(
            *map(day_clock, scenario.rules.window(flight))
        )
    if violation.rule == 13:
        met = (c for c in closures if c.name == violation.place and c.event.holds_at(violation.time_s))
        event = next(met).event
        if event.event == "suspend":
            return f"use {violation.place}, which is suspended {span_of(event)}"
        return f"be on {violation.place}, which is closed {span_of(event)}"
    if violation.rule == 14:
        is_stale = "holdover" in violation.cause
        return "take off after the holdover time of its de-icing" if is_stale else "miss its de-icing"
    ctot = flight.ctot
    if violation.rule == 12 or ctot is None:
        return f"finish after {day_clock(scenario.finish_by[trial.flight])}, the limit of the fairness cap"
    return f"take off outside its slot of {day_clock(ctot + SLOT_S[0])} to {day_clock(ctot + SLOT_S[1])}"


def _words(scenario: Scenario, trial: Movement, other: str, violation: Violation) -> str:
    rules, own, theirs = scenario.rules, scenario.flight[trial.flight], scenario.flight[other]
    index = min(bisect_left(trial.leave_s, violation.time_s), len(trial.nodes) - 1)
    place = place_name(scenario.network, trial, index)
    other = f"flight {other}" if other.isdigit() else other
    their_use = f"the {'take-off' if theirs.is_departure else 'landing'} of {other}"
    use = "take off" if own.is_departure else "land"
    is_first = violation.flights[0] == own.id
    match violation.rule:
        case 4:
            return f"be less than {rules.separation_s:g} s from {other} {place}"
        case 5 if "head-on" in violation.cause:
            return f"meet {other} head-on {place}"
        case 5:
            return f"{'be overtaken by' if is_first else 'overtake'} {other} {place}"
        case 6 if rules.is_realistic:
            return f"come too close to {other} {place}"
        case 8 if violation.place.startswith("fix "):
            return (
                f"take off within {rules.realistic.same_fix_s:g} s of {other}, which leaves by {own.fix} too,"
            )
        case 8 if "opposite" in violation.cause and scenario.conditions.changes_flow:
            return (
                f"{use} on {own.runway} too near {their_use} on {theirs.runway}, in the change of direction"
            )
        case 7 | 8 if rules.is_realistic:
            gap, _, reason = violation.cause.partition("; ")[2].partition(" is needed ")
            is_weather = own.runway != theirs.runway and any(
                map(scenario.conditions.may_meet_instrument, (own, theirs))
            )
            reason += ", in instrument weather" * is_weather
            return f"{use} on {own.runway} within {gap} of {their_use} on {theirs.runway} ({reason})"
        case 6:
            return f"come within {rules.min_distance_m:g} m of {other} {place}"
        case 7:
            leader, follower = (own, theirs) if is_first else (theirs, own)
            needed = rules.wake_table(own)[leader.wake_class][follower.wake_class]
            order = "ahead of" if is_first else "behind"
            return f"{use} on {own.runway} less than the wake gap of {needed:g} s {order} {other}"
        case 8:
            return f"occupy runway {own.runway} during {their_use} on {theirs.runway}"
        case 10 if "turnaround" in violation.cause:
            return f"cut its turnaround with {other} to less than {rules.min_ground_s:g} s"
        case 10 if "parked" in violation.cause:
            return f"run into {other}, which is parked," if is_first else f"be parked in the way of {other}"
        case 10:
            return f"need {violation.place} together with {other}"
        case _ if is_first:
            return f"be in the protected area of runway {theirs.runway} during {their_use}"
        case _:
            return f"{use} on {own.runway} with {other} in its protected area"
