"""Rules 4 and 5: two aircraft at one node, or on one link."""

from collections.abc import Iterator
from itertools import pairwise

from taxigui.checker.overlaps import overlapping
from taxigui.checker.violation import TOLERANCE_S, Violation
from taxigui.model import Plan, Scenario


def node(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    needed = scenario.rules.separation_s
    flights = [m.flight for m in plan.movements for _ in m.nodes]
    nodes = [name for m in plan.movements for name in m.nodes]
    arrive = [time for m in plan.movements for time in m.arrive_s]
    leave = [time for m in plan.movements for time in m.leave_s]
    for i, j in overlapping(arrive, [time + needed for time in leave], nodes):
        if (a := flights[i]) != (b := flights[j]):
            cause = f"{b} arrives {arrive[j] - leave[i]:.2f} s after {a} leaves; {needed:g} s is needed"
            yield Violation(4, (a, b), f"node {nodes[i]}", arrive[j], cause)


def link(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    flights = [m.flight for m in plan.movements for _ in m.nodes[1:]]
    moves = [pair for m in plan.movements for pair in pairwise(m.nodes)]
    enter = [time for m in plan.movements for time in m.leave_s[:-1]]
    leave = [time for m in plan.movements for time in m.arrive_s[1:]]
    links = list(map(scenario.network.link.get, moves))
    for i, j in overlapping(enter, leave, list(map(id, links))):
        if (used := links[i]) is None:  # rule 1 reports that
            continue
        if moves[i] != moves[j]:
            cause = "they meet head-on"
        elif min(enter[j] - enter[i], leave[i] - leave[j]) > TOLERANCE_S and not used.passing:
            cause = f"{flights[j]} overtakes {flights[i]}"
        else:
            continue
        yield Violation(5, (flights[i], flights[j]), f"link {used.source}–{used.target}", enter[j], cause)
