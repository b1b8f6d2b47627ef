"""What runs in the worker. The studies are imported late, since the window does not need the planners."""

import inspect
import queue
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, replace
from typing import Any, NamedTuple

from taxigui.exports.papers import Findings
from taxigui.formats.scenario_file import ScenarioFile
from taxigui.gui.state.inputs import CheckedPlan, Settings
from taxigui.loading import scenario_of
from taxigui.model import Plan, Scenario
from taxigui.model.realism import REALISTIC
from taxigui.studies.shared.running import Runner, usual_folder
from taxigui.studies.stress.draws import Disturbances

Progress = tuple[int, int]
Study = Callable[..., object]


class Stressed(NamedTuple):
    """The report on the `plan`, and the `plans` that were made with each buffer."""

    report: Findings
    plan: Plan
    plans: list[CheckedPlan]


def studied(study: Study, subject: object, options: Mapping[str, Any]) -> Iterator[object]:
    """Yield the runs done and their total as they change, and last the findings.

    A study that is a generator needs no runner, and reports for itself.
    """
    if inspect.isgeneratorfunction(study):
        yield from study(subject, **options)
        return
    news: queue.SimpleQueue[Progress | None] = queue.SimpleQueue()
    runner = Runner(keep=usual_folder(), progress=lambda done, total: news.put((done, total)))
    with ThreadPoolExecutor(1) as thread:
        found = thread.submit(study, subject, runner=runner, **options)
        found.add_done_callback(lambda _: news.put(None))
        yield from iter(news.get, None)
        yield found.result()


def capacity_of(content: ScenarioFile, **options: Any) -> Findings:
    from taxigui.studies.capacity.study import capacity

    return capacity(scenario_of(content), depart=content.depart, arrive=content.arrive, **options)


def growth_of(content: ScenarioFile, **options: Any) -> Findings:
    from taxigui.studies.growth.study import grow, parse_levels

    return grow(scenario_of(content), parse_levels(options.pop("levels")), **options)


def comparison_of(named: list[tuple[str, ScenarioFile]], **options: Any) -> Findings:
    from taxigui.studies.alternatives.study import compare, with_names

    return compare(with_names(named), **options)


def hot_spots_of(content: ScenarioFile, runner: Runner) -> Findings:
    from taxigui.studies.hot_spots.study import hot_spots

    return hot_spots(scenario_of(content), content.plan, runner=runner)


def stands_of(content: ScenarioFile, **options: Any) -> Findings:
    from taxigui.studies.stands.study import stand_study

    return stand_study(
        scenario_of(replace(content, rules=replace(content.rules, profile=REALISTIC))), **options
    )


def stress_of(
    scenario: Scenario,
    plan: Plan,
    disturbances: Disturbances,
    buffers_s: Sequence[float],
    settings: Settings,
    runner: Runner,
) -> Stressed:
    from taxigui.gui.tasks.planning import outcome_of
    from taxigui.planning.fairness import with_deadlines
    from taxigui.studies.stress.report import StressReport
    from taxigui.studies.stress.study import stress, trades

    found = stress(scenario, plan, **asdict(disturbances), runner=runner)
    traded = list(trades(scenario, buffers_s, disturbances, runner, **settings.solve_options()))
    plans = [outcome_of(with_deadlines(trade.scenario), trade.result) for trade in traded]
    return Stressed(StressReport(scenario, found, traded), plan, plans)
