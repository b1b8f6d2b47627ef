"""Adds slots, the fairness cap and stand occupancy to the `exact` or `thesis` model."""

from collections.abc import Mapping
from itertools import combinations

from taxigui.model.visits import Visit, visits
from taxigui.planning.core.layout import Job
from taxigui.planning.mip.program import Program, is_clear, is_set
from taxigui.planning.problem import Problem


def add_optional_rules(
    program: Program, problem: Problem, spans: Mapping[Job, tuple[int, int]], origin: float
) -> None:
    """Add the constraints for slots, the fairness cap and stand occupancy.

    `spans` has the variables for each flight's start and end.
    """
    for job, (_, end) in spans.items():
        program.at_least({end: 1.0}, job.end_from - origin)
        program.at_most({end: 1.0}, job.end_by - origin)
    scenario = problem.scenario
    if not scenario.rules.stand_occupancy:
        return
    ground_s = scenario.rules.min_ground_s
    at_stand = {scenario.flights[job.index]: span[0 if job.departure else 1] for job, span in spans.items()}
    # Where only some flights are modelled, one whose partner is left out still stays the minimum time.
    modelled = [
        Visit(*(flight if flight in at_stand else None for flight in (visit.arrival, visit.departure)))
        for visit in visits(scenario.flights)
        if any(flight in at_stand for flight in visit.flights)
    ]
    for visit in modelled:
        if visit.arrival and visit.departure:
            program.precede(at_stand[visit.arrival], ground_s, at_stand[visit.departure])
    for a, b in combinations(modelled, 2):
        if a.stand == b.stand:
            a_first = program.binary("stand_first")
            for first, second, order in ((a, b, is_set(a_first)), (b, a, is_clear(a_first))):
                gap = first.margins(ground_s)[1] + second.margins(ground_s)[0]
                program.precede(at_stand[first.flights[-1]], gap, at_stand[second.flights[0]], [order])
