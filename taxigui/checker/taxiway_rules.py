"""Checks for conflicts between two aircraft at one node or on one link (rules 4 and 5)."""

from collections.abc import Iterable, Iterator
from itertools import chain, pairwise
from typing import TypeVar

import numpy as np

from taxigui.checker.overlaps import overlapping
from taxigui.checker.violation import TOLERANCE_S, Violation
from taxigui.model import Plan, Scenario

T = TypeVar("T")


def node(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    needed = scenario.rules.separation_s
    flights = _joined([m.flight] * len(m.nodes) for m in plan.movements)
    nodes = _joined(m.nodes for m in plan.movements)
    arrive, leave = _joined(m.arrive_s for m in plan.movements), _joined(m.leave_s for m in plan.movements)
    for i, j in overlapping(arrive, np.add(leave, needed), nodes):
        if (a := flights[i]) != (b := flights[j]):
            cause = f"{b} arrives {arrive[j] - leave[i]:.2f} s after {a} leaves; {needed:g} s is needed"
            yield Violation(4, (a, b), f"node {nodes[i]}", arrive[j], cause)


def link(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    flights = _joined([m.flight] * (len(m.nodes) - 1) for m in plan.movements)
    moves = _joined(pairwise(m.nodes) for m in plan.movements)
    enter = _joined(m.leave_s[:-1] for m in plan.movements)
    leave = _joined(m.arrive_s[1:] for m in plan.movements)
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


def _joined(parts: Iterable[Iterable[T]]) -> list[T]:
    return list(chain.from_iterable(parts))
