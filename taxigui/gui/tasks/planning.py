"""Solving. The solver is imported late, since only the worker needs it."""

from collections.abc import Iterator, Sequence
from typing import Any

from taxigui.analysis.runway_use import crossings, occupancies
from taxigui.gui.state.inputs import Inputs, Outcome, Previous, Settings
from taxigui.model import Result, Scenario


def outcome_of(scenario: Scenario, result: Result) -> Outcome:
    return Outcome(scenario, result, occupancies(scenario, result.plan), crossings(scenario, result.plan))


def outcomes(inputs: Inputs, settings: Settings, previous: Previous | None = None) -> Iterator[Outcome]:
    from taxigui.gui.tasks.assigning import assigned
    from taxigui.planning.solving import improving_results

    scenario, options = assigned(inputs, previous), _options(settings)
    if previous:
        options |= {"previous": previous.outcome.result.plan, "keep_until": previous.keep_until_s}
    for result in improving_results(scenario, **options):
        yield outcome_of(scenario, result)


def baseline(scenario: Scenario) -> Outcome:
    from taxigui.planning.solving import solve

    return outcome_of(scenario, solve(scenario, method="fcfs"))


def swept(
    inputs: Inputs, settings: Settings, gap1s: Sequence[float], gap2s: Sequence[float]
) -> Iterator[Outcome]:
    from taxigui.gui.tasks.assigning import assigned
    from taxigui.planning.sweeping import sweep

    for cell in sweep(assigned(inputs), gap1s, gap2s, **_options(settings)):
        yield outcome_of(cell.scenario, cell.result)


def _options(settings: Settings) -> dict[str, Any]:
    return {"method": settings.method, "time_limit": settings.time_limit_s, "seed": settings.seed}
