"""What runs in the worker. The studies are imported late, since the window does not need the planners."""

import queue
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from taxigui.exports.papers import Findings
from taxigui.formats.scenario_file import ScenarioFile
from taxigui.loading import scenario_of
from taxigui.studies.shared.running import Runner, usual_folder

Progress = tuple[int, int]
Study = Callable[..., Findings]


def studied(study: Study, subject: object, options: Mapping[str, Any]) -> Iterator[Progress | Findings]:
    """The runs done and their total, as they change, and last the findings."""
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
