"""Checks the rules that hold only on request: stands, slots and the fairness cap (rules 10 to 12)."""

from collections.abc import Iterator

from taxigui.checker.overlaps import overlapping
from taxigui.checker.stand_use import stand_uses
from taxigui.checker.violation import TOLERANCE_S, Violation
from taxigui.model import Movement, Plan, Scenario
from taxigui.model.rules import SLOT_S
from taxigui.model.visits import visits


def turnarounds(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    """Check that each aircraft leaves from the stand that it came to.

    Only a schedule that names two stands, without stand occupancy, moves an aircraft with no tow.
    """
    for visit in visits(f for f in scenario.flights if f.tail and f.id in plan.movement):
        if visit.arrival and visit.departure and visit.arrival.last_stand == visit.departure.stand:
            came, leaves = plan.movement[visit.arrival.id], plan.movement[visit.departure.id]
            if came.nodes[-1] != leaves.nodes[0]:
                cause = f"it came to stand {came.nodes[-1]}, and leaves from here with no tow"
                who = came.flight, leaves.flight
                yield Violation(10, who, f"stand {leaves.nodes[0]}", leaves.start_s, cause)


def stands(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    if not scenario.rules.stand_occupancy:
        return
    uses, needed = stand_uses(scenario, plan), scenario.rules.min_ground_s
    for use in uses:
        if use.end_s - use.start_s < needed - TOLERANCE_S:
            cause = f"the turnaround takes {use.end_s - use.start_s:.2f} s; {needed:g} s is needed"
            yield Violation(10, use.flights, f"stand {use.stand}", use.end_s, cause)
    for i, j in overlapping([u.start_s for u in uses], [u.end_s for u in uses], [u.stand for u in uses]):
        flights, overlap = (
            (uses[i].flights[-1], uses[j].flights[0]),
            min(uses[i].end_s, uses[j].end_s) - uses[j].start_s,
        )
        yield Violation(
            10, flights, f"stand {uses[i].stand}", uses[j].start_s, f"both are there for {overlap:.2f} s"
        )


def finish(scenario: Scenario, movement: Movement, allow_late: bool) -> Iterator[Violation]:
    flight, end = scenario.flight[movement.flight], movement.end_s
    missed = []
    if flight.is_departure and flight.ctot is not None:
        missed.append((11, flight.ctot + SLOT_S[0] - end, "takes off {:.2f} s before its slot opens"))
        if not allow_late:
            missed.append((11, end - flight.ctot - SLOT_S[1], "takes off {:.2f} s after its slot closes"))
    if flight.id in scenario.finish_by and not allow_late:
        missed.append(
            (12, end - scenario.finish_by[flight.id], "finishes {:.2f} s later than the cap allows")
        )
    for rule, by, cause in missed:
        if by > TOLERANCE_S:
            yield Violation(rule, (flight.id,), f"node {movement.nodes[-1]}", end, cause.format(by))
