"""Adds the constraints for closures and given routes to the exact model."""

from taxigui.planning.core.layout import FOREVER
from taxigui.planning.mip.flow import FlightFlow
from taxigui.planning.mip.program import Condition, is_clear, is_set
from taxigui.planning.problem import Problem


def keep_out_of_closures(flow: FlightFlow) -> None:
    layout, program, origin = flow.layout, flow.program, flow.reach.origin
    places = [*flow.uses, *(layout.places[node] for node in flow.arrive)]
    uses: list[tuple[int, tuple[int, int], list[Condition]]] = [
        (p.index, flow.span(p), [flow.at(p)]) for p in places
    ]
    for index, (enter, leave), there in (*uses, (flow.job.stream.index, (flow.runway_time,) * 2, [])):
        for since, until in layout.closed.get(index, ()):
            is_before = program.binary("before_closure", certain=until >= FOREVER)
            program.at_most({leave: 1.0}, since - origin, [*there, is_set(is_before)])
            if until < FOREVER:
                program.at_least({enter: 1.0}, until - origin, [*there, is_clear(is_before)])


def follow_via(problem: Problem, flow: FlightFlow) -> None:
    """Make the flight follow its given route, by taking one arc of each gate, in order."""
    program, passed = flow.program, flow.start
    for gate in problem.routes.errand(problem.scenario.flights[flow.job.index]).gates:
        picks = {arc: program.binary("via") for arc in flow.uses if arc.number in gate}
        program.equal(dict.fromkeys(picks.values(), 1.0), 1)
        entered = program.variable(flow.reach.starts[0], flow.reach.ends[1], "via_time")
        program.precede(passed, 0, passed := entered)
        for arc, pick in picks.items():
            program.at_least({flow.uses[arc]: 1.0, pick: -1.0}, 0)
            program.alike(entered, flow.span(arc)[0], [is_set(pick)])
