"""Rules 4 and 5: two aircraft at one node, or on one link."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from taxigui.analysis.checker.overlaps import overlapping
from taxigui.analysis.checker.violation import TOLERANCE_S, Violation
from taxigui.model import Plan, Scenario


def node(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    needed = scenario.rules.separation_s
    visits: dict[str, list[tuple[float, float, str]]] = defaultdict(list)
    for movement in plan.movements:
        for name, arrive, leave in zip(movement.nodes, movement.arrive_s, movement.leave_s, strict=True):
            visits[name].append((arrive, leave, movement.flight))
    for name, here in visits.items():
        for (_, left, a), (reached, _, b) in overlapping(here, lambda visit: (visit[0], visit[1] + needed)):
            if a != b:
                cause = f"{b} arrives {reached - left:.2f} s after {a} leaves; {needed:g} s is needed"
                yield Violation(4, (a, b), f"node {name}", reached, cause)


def link(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    trips: dict[tuple[str, str], list[tuple[float, float, str, str]]] = defaultdict(list)
    for movement in plan.movements:
        for index, pair in enumerate(pairwise(movement.nodes)):
            if used := scenario.network.link.get(pair):
                trip = (movement.leave_s[index], movement.arrive_s[index + 1], movement.flight, pair[0])
                trips[used.source, used.target].append(trip)
    for pair, here in trips.items():
        for (a_in, a_out, a, a_from), (b_in, b_out, b, b_from) in overlapping(here, lambda trip: trip[:2]):
            if a_from != b_from:
                cause = "they meet head-on"
            elif min(b_in - a_in, a_out - b_out) > TOLERANCE_S and not scenario.network.link[pair].passing:
                cause = f"{b} overtakes {a}"
            else:
                continue
            yield Violation(5, (a, b), f"link {pair[0]}–{pair[1]}", b_in, cause)
