"""grow()."""

from collections.abc import Sequence
from itertools import product
from statistics import fmean

from taxigui.analysis.hot_spots import HotSpot
from taxigui.errors import InputError, raise_if_any
from taxigui.formats.parsing.numbers import parse_number
from taxigui.model import Scenario, limits
from taxigui.model.validation import number_problems
from taxigui.studies.growth.findings import Growth, Level
from taxigui.studies.growth.schedules import grown
from taxigui.studies.shared.intervals import require_whole
from taxigui.studies.shared.measuring import measure, usual_work
from taxigui.studies.shared.running import Figures, Runner

LEVELS = (1.0, 1.1, 1.2, 1.3, 1.4)
DELAY_S = 300.0
_FEW_FLIGHTS = 300


def grow(
    scenario: Scenario,
    levels: Sequence[float] = LEVELS,
    *,
    delay_s: float = DELAY_S,
    draws: int | None = None,
    work_limit: int | None = None,
    seed: int = 0,
    runner: Runner | None = None,
) -> Growth:
    """The mean delay at each multiple of the scenario's traffic, as operated and as optimised.

    It also gives the level at which that reaches `delay_s`. Each level is the mean of `draws` schedules.
    """
    raise_if_any(p for level in levels for p in number_problems("a level", level, 0.05, 10))
    raise_if_any(number_problems("the delay", delay_s, 1, 86_400))
    if not levels or not scenario.flights:
        raise InputError("there are no flights to grow" if levels else "name at least one level")
    levels, count = sorted(set(levels)), len(scenario.flights)
    limits.FLIGHTS.check(round(levels[-1] * count))
    draws = (3 if count <= _FEW_FLIGHTS else 1) if draws is None else draws
    work_limit = usual_work(count, scenario.rules) if work_limit is None else work_limit
    for name, value, least in (("draws", draws, 1), ("the work limit", work_limit, 0), ("seed", seed, 0)):
        require_whole(name, value, least, 1000 if name == "draws" else 2**31 - 1)
    # The longest runs go first, so that no core is left waiting for the last.
    cases = list(product(levels[::-1], ("auto", scenario.rules.baseline), range(draws)))
    tasks = [(scenario, level, method, work_limit, seed + draw) for level, method, draw in cases]
    runs = dict(zip(cases, (runner or Runner()).run(_run, tasks), strict=True))

    def row(level: float) -> Level:
        operated, optimised = (
            [runs[level, m, n] for n in range(draws)] for m in (scenario.rules.baseline, "auto")
        )
        delays_s = [run["delay_s"] / run["flights"] for run in operated]
        return Level(
            level=level,
            flights=operated[0]["flights"],
            mean_delay_s=round(fmean(delays_s), 1),
            least_delay_s=round(min(delays_s), 1),
            most_delay_s=round(max(delays_s), 1),
            optimised_delay_s=_each(optimised, "delay_s"),
            taxi_s=_each(operated, "taxi_s"),
            optimised_taxi_s=_each(optimised, "taxi_s"),
            late=round(fmean(run["late"] for run in operated), 1),
            optimised_late=round(fmean(run["late"] for run in optimised), 1),
        )

    spots = tuple(HotSpot(**spot) for spot in runs[levels[-1], scenario.rules.baseline, 0]["spots"])
    return Growth(scenario, tuple(map(row, levels)), delay_s, draws, work_limit, seed, spots)


def parse_levels(text: str) -> list[float]:
    levels = [parse_number(word) for word in text.replace(",", " ").split()]
    if not levels or None in levels:
        raise InputError(f"the levels must be multiples of today's traffic, such as 1,1.1,1.2, not {text!r}")
    return [level for level in levels if level is not None]


def _run(scenario: Scenario, level: float, method: str, work_limit: int, seed: int) -> Figures:
    return measure(grown(scenario, level, seed), method, work_limit, seed)


def _each(runs: Sequence[Figures], key: str) -> float:
    return round(fmean(run[key] / run["flights"] for run in runs), 1)
