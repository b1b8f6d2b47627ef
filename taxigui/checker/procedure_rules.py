"""Checks that each flight keeps the airport's procedures (rule 15).

The order of a standard route's parts belongs to rule 1.
"""

from collections.abc import Iterator
from itertools import pairwise

from taxigui.checker.violation import Violation
from taxigui.model import Plan, Scenario

_FAULTS = {
    "one-way": "goes the wrong way, against",
    "forbid": "goes where it may not, by",
    "pushback": "leaves its stand facing another way than",
    "route": "leaves its standard route",
}


def procedures(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    conditions = scenario.conditions
    for movement in plan.movements if conditions.procedures else ():
        flight, who = scenario.flight[movement.flight], (movement.flight,)
        for clause, steps in conditions.bars(flight):
            for index, (a, b) in enumerate(pairwise(movement.nodes)):
                if (a, b) in steps:
                    cause = f"{_FAULTS[clause.row.rule]} {clause}"
                    yield Violation(15, who, f"link {a}–{b}", movement.leave_s[index], cause)
                    break
        if (given := conditions.given_runways(flight)) and flight.runway not in given[1]:
            cause = f"uses another runway than {given[0]}"
            yield Violation(15, who, f"runway {flight.runway}", movement.start_s, cause)
        if (own := conditions.procedures.stands(flight)) and flight.stand not in own.stands:
            cause = f"uses another stand than {own}"
            yield Violation(15, who, f"stand {flight.stand}", movement.start_s, cause)
