"""Checks that a runway is taxied along only by a flight that has no other way (part of rule 1)."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, partial
from itertools import pairwise

from taxigui.checker.runway_access import entries, exits, max_turn_deg
from taxigui.checker.violation import Violation
from taxigui.model import Network, Plan, Point, Scenario


def backtracking(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    network = scenario.network
    along = {step: link.along_runway for step, link in network.link.items() if link.along_runway}
    served = cache(partial(_stands_served, network, max_turn_deg(scenario)))
    for movement in plan.movements if along else ():
        flight = scenario.flight[movement.flight]
        own = "" if flight.is_tow else network.runway_of[flight.runway].id
        for index, step in enumerate(pairwise(movement.nodes)):
            if step not in along:
                continue
            nodes: tuple[tuple[str, str], ...] = ((flight.stand, ""),)
            if not flight.is_tow:
                nodes = (
                    exits(scenario, flight)
                    if flight.is_arrival
                    else tuple((n, "") for n in entries(scenario, flight))
                )
            permitted = "" if along[step] == own else own
            if flight.last_stand in served(
                flight.is_departure, flight.runway, nodes, flight.wingspan_m or 0, permitted
            ):
                cause = f"taxis along runway {along[step]}, though it has another way"
                yield Violation(1, (flight.id,), f"node {step[0]}", movement.leave_s[index], cause)
                break


def _stands_served(
    network: Network,
    turn_deg: float | None,
    departs: bool,
    end: str,
    nodes: tuple[tuple[str, str], ...],
    wingspan_m: float,
    permitted: str,
) -> set[str]:
    """Return the stands that can be reached from these nodes, along no runway but the permitted one.

    The search runs backwards for departures.
    """
    onward = defaultdict(list)
    for link in network.links:
        a, b = network.node[link.source], network.node[link.target]
        fits = all(wingspan_m <= (part.max_wingspan_m or math.inf) for part in (link, a, b))
        if fits and not link.closed and link.along_runway in ("", permitted):
            for source, target in [(a, b)] if link.one_way else [(a, b), (b, a)]:
                near, far = (target, source) if departs else (source, target)
                onward[near.id].append((far.id, _bearing(near.point, far.point)))
    roll = _bearing(*network.course(end)) + (math.pi if departs else 0) if end else 0.0
    limit = math.radians((turn_deg or 180) + 1e-7)
    pending, seen, stands = [("", node, roll) for node, _ in nodes], set(), set()
    while pending:
        before, node, bearing = pending.pop()
        if before and network.node[node].is_stand:
            stands.add(node)
            continue
        for ahead, towards in onward[node]:
            may_turn = ahead != before and abs(math.remainder(towards - bearing, math.tau)) <= limit
            may_turn = may_turn or not (before or end)  # a tow leaves its stand in any direction
            may_leave = before or (node, "") in nodes or (node, ahead) in nodes
            if may_turn and may_leave and (node, ahead) not in seen:
                seen.add((node, ahead))
                pending.append((node, ahead, towards))
    return stands


def _bearing(a: Point, b: Point) -> float:
    return math.atan2(b[1] - a[1], b[0] - a[0])
