"""Checks the rules that each flight keeps on its own: route, window and speed (rules 1 to 3)."""

import math
from collections import Counter
from collections.abc import Container, Iterator
from itertools import pairwise, repeat
from operator import sub

from taxigui.checker.runway_access import entries, exits, max_turn_deg
from taxigui.checker.steps import RouteSteps
from taxigui.checker.violation import TOLERANCE_S, Violation
from taxigui.model import Flight, Movement, Network, Plan, RunwayEnd, Scenario
from taxigui.model.network import STAND
from taxigui.motion.kinetics import taxi_span


def unmatched(scenario: Scenario, plan: Plan, sound: Container[str] = ()) -> Iterator[Violation]:
    """Report the flights that cannot be put on the map at all, so that no other rule can be checked."""
    for flight in scenario.flights:
        if flight.id not in plan.movement:
            yield Violation(1, (flight.id,), f"stand {flight.stand}", flight.time, "is not in the plan")
    for m in (m for m in plan.movements if m.flight not in sound):
        if m.flight not in scenario.flight:
            yield Violation(1, (m.flight,), f"node {m.nodes[0]}", m.start_s, "is not in the schedule")
        if math.isfinite(sum(m.arrive_s) + sum(m.leave_s)) and all(map(scenario.network.node.get, m.nodes)):
            continue
        for node, arrive, leave in zip(m.nodes, m.arrive_s, m.leave_s, strict=True):
            if not math.isfinite(arrive + leave):
                yield Violation(3, (m.flight,), f"node {node}", 0, "its time is not a number")
            elif node not in scenario.network.node:
                yield Violation(1, (m.flight,), f"node {node}", arrive, "the airport has no such node")


def route(scenario: Scenario, movement: Movement, steps: RouteSteps) -> Iterator[Violation]:
    network, flight = scenario.network, scenario.flight[movement.flight]
    faults = [
        *_end_faults(scenario, flight, movement),
        *_path_faults(network, flight, movement.nodes, steps),
        *_turn_faults(network, max_turn_deg(scenario), flight, steps),
    ]
    for index, cause in faults:
        yield Violation(1, (flight.id,), f"node {movement.nodes[index]}", movement.arrive_s[index], cause)


def window(scenario: Scenario, movement: Movement, allow_late: bool) -> Iterator[Violation]:
    flight, rules = scenario.flight[movement.flight], scenario.rules
    before, after = (rules.gap2_s, rules.gap2_s) if flight.is_arrival else (0.0, rules.gap1_s)
    opens = flight.time - before if flight.earliest is None else flight.earliest
    closes = max(flight.time + after, opens) if flight.latest is None else flight.latest
    start_s = taxi_span(scenario, movement)[0]
    early, late = min(opens, closes) - start_s, start_s - closes
    if early > TOLERANCE_S:
        cause = f"starts {early:.2f} s before its window opens"
    elif late > TOLERANCE_S and not allow_late:
        cause = f"starts {late:.2f} s after its window closes"
    else:
        return
    yield Violation(2, (flight.id,), f"node {movement.nodes[0]}", movement.start_s, cause)


def speed(scenario: Scenario, movement: Movement, steps: RouteSteps) -> Iterator[Violation]:
    network, rules, who = scenario.network, scenario.rules, (movement.flight,)
    nodes, arrive, leave = movement.nodes, movement.arrive_s, movement.leave_s
    for index, stood in enumerate(map(sub, leave, arrive) if leave != arrive else ()):
        node = nodes[index]
        if stood < -TOLERANCE_S:
            yield Violation(3, who, f"node {node}", leave[index], "leaves before it arrives")
        elif stood > TOLERANCE_S and (rules.min_speed_mps > 0 or index in (0, len(nodes) - 1)):
            yield Violation(
                3, who, f"node {node}", arrive[index], f"stands {stood:.2f} s where it may not stop"
            )
    for index, (took, least_s) in enumerate(zip(map(sub, arrive[1:], leave), steps.least_s, strict=True)):
        if index and not rules.min_speed_mps and took >= least_s - TOLERANCE_S:
            continue
        if (link := network.link.get((a := nodes[index], b := nodes[index + 1]))) is None:
            continue
        length = network.length(link)
        limit = min(rules.max_speed_mps, link.max_speed_mps or math.inf)
        if took < least_s - TOLERANCE_S:
            cause = f"takes {took:.2f} s for {length:.1f} m, which is faster than {limit:g} m/s"
        elif (took - TOLERANCE_S) * rules.min_speed_mps > length:
            cause = f"takes {took:.2f} s for {length:.1f} m, which is slower than {rules.min_speed_mps:g} m/s"
        elif index == 0 and scenario.flight[who[0]].is_departure and took < rules.pushback_s - TOLERANCE_S:
            cause = f"pushes back in {took:.2f} s, less than {rules.pushback_s:g} s"
        else:
            continue
        yield Violation(3, who, f"link {a}–{b}", leave[index], cause)


def _end_faults(scenario: Scenario, flight: Flight, movement: Movement) -> Iterator[tuple[int, str]]:
    nodes, (at_stand, at_runway) = movement.nodes, (-1, 0) if flight.is_arrival else (0, -1)
    end = RunwayEnd("") if flight.is_tow else scenario.network.end[flight.runway]
    if flight.is_tow and nodes[-1] != flight.to_stand:
        yield -1, f"this is not the stand that it is towed to, {flight.to_stand}"
    if movement.nodes[at_stand] != flight.stand:
        yield at_stand, f"this is not its stand, {flight.stand}"
    if flight.is_departure and nodes[-1] not in entries(scenario, flight):
        is_short = scenario.rules.is_realistic and nodes[-1] in end.intersections
        yield -1, f"this {'leaves it too little' if is_short else 'is not an entry'} of runway {end.id}"
    if flight.is_arrival and {(nodes[0], ""), nodes[:2]}.isdisjoint(exits(scenario, flight)):
        is_early = scenario.rules.is_realistic and nodes[0] in (*end.exits, *end.early_exits)
        yield 0, f"{'it cannot make this' if is_early else 'this is not an'} exit of runway {end.id}"
    if movement.stand not in ("", flight.stand):
        yield at_stand, f"the plan names stand {movement.stand}, the schedule {flight.stand}"
    if movement.runway not in ("", flight.runway):
        yield at_runway, f"the plan names runway {movement.runway}, the schedule {flight.runway}"


def _path_faults(
    network: Network, flight: Flight, nodes: tuple[str, ...], steps: RouteSteps
) -> Iterator[tuple[int, str]]:
    wingspan = flight.wingspan_m or 0
    for node, visits in Counter(nodes).items() if len(set(nodes)) < len(nodes) else ():
        if visits > 1:
            yield nodes.index(node), f"passes this node {visits} times"
    if min(steps.widest_m, default=-1) >= wingspan and not any(steps.to_stand[:-1]):
        return
    for index, known in enumerate(map(network.node.__getitem__, nodes)):
        if known.kind == STAND and 0 < index < len(nodes) - 1:
            yield index, "passes through a stand"
        if known.max_wingspan_m and wingspan > known.max_wingspan_m:
            yield index, f"its wingspan of {wingspan:g} m is too large here"
    for index, (a, b) in enumerate(pairwise(nodes)):
        link = network.link.get((a, b))
        if link is None:
            yield index, f"no link leads to {b}"
        elif link.closed:
            yield index, f"the link to {b} is closed"
        elif link.one_way and link.source != a:
            yield index, f"the link to {b} is one-way the other way"
        elif wingspan > (link.max_wingspan_m or math.inf):
            yield index, f"its wingspan of {wingspan:g} m is too large for the link to {b}"


def _turn_faults(
    network: Network, limit: float | None, flight: Flight, steps: RouteSteps
) -> Iterator[tuple[int, str]]:
    if limit is None:
        return
    roll = [
        math.atan2(b[1] - a[1], b[0] - a[0])
        for a, b in ([] if flight.is_tow else [network.course(flight.runway)])
    ]
    bearings = [*roll, *steps.bearings] if flight.is_arrival else [*steps.bearings, *roll]
    turns = map(math.remainder, map(sub, bearings[1:], bearings), repeat(math.tau))
    for index, turn in enumerate(map(abs, map(math.degrees, turns)), start=int(not flight.is_arrival)):
        if turn > limit + 0.001:
            yield index, f"turns {turn:.0f}°, more than {limit:g}°"
