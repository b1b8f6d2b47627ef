"""Solving. The solver is imported late, since only the worker needs it."""

from collections.abc import Iterator

from taxigui.analysis.runway_use import crossings, occupancies
from taxigui.gui.state.inputs import Inputs, Outcome, Settings
from taxigui.model import Result, Scenario


def outcomes(inputs: Inputs, settings: Settings) -> Iterator[Outcome]:
    from taxigui.formats.schedules.assignment import assign
    from taxigui.planning.solving import improving_results

    assert inputs.network is not None
    scenario = assign(
        inputs.network, inputs.flights_to_plan, inputs.rules, depart=inputs.depart, arrive=inputs.arrive
    )
    for result in improving_results(
        scenario, method=settings.method, time_limit=settings.time_limit_s, seed=settings.seed
    ):
        yield Outcome(scenario, result, occupancies(scenario, result.plan), crossings(scenario, result.plan))


def baseline(scenario: Scenario) -> Result:
    from taxigui.planning.solving import improving_results

    *_, result = improving_results(scenario, method="fcfs", time_limit=Settings().time_limit_s, seed=0)
    return result
