"""What runs in the worker. The solver is imported late, since the window does not need it."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import NamedTuple

from taxigui.gui.state.inputs import Outcome, Settings
from taxigui.gui.tasks.planning import outcome_of
from taxigui.model import Plan, Scenario
from taxigui.studies.stress.draws import Disturbances
from taxigui.studies.stress.findings import Replays, Stress


class Point(NamedTuple):
    outcome: Outcome
    replays: Replays

    @property
    def buffer_s(self) -> float:
        return self.outcome.scenario.rules.buffer_s


def stressed(scenario: Scenario, plan: Plan, disturbances: Disturbances) -> Stress:
    from taxigui.studies.stress.study import stress

    return stress(scenario, plan, **asdict(disturbances))


def traded(
    scenario: Scenario, buffers_s: Sequence[float], disturbances: Disturbances, settings: Settings
) -> Iterator[Point]:
    from taxigui.planning.fairness import with_deadlines
    from taxigui.studies.stress.study import trades

    for trade in trades(scenario, buffers_s, disturbances, None, **settings.solve_options()):
        yield Point(outcome_of(with_deadlines(trade.scenario), trade.result), trade.replays)
