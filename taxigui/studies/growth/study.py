"""Runs the growth study, which finds the delay at each level of traffic and what runs out first."""

from collections.abc import Iterator, Sequence
from statistics import fmean, median_low

from taxigui.assignment.stays import ground_stays
from taxigui.errors import InputError, raise_if_any
from taxigui.formats.parsing.numbers import parse_number
from taxigui.model import Scenario, limits
from taxigui.model.validation import number_problems
from taxigui.operations.draws import Chance
from taxigui.operations.simulator import Simulator
from taxigui.studies.growth.findings import Growth, Level
from taxigui.studies.growth.limits import CAUSES, delay_by_cause, stands_last_until
from taxigui.studies.growth.schedules import grown
from taxigui.studies.shared.intervals import require_whole
from taxigui.studies.shared.measuring import (
    mean_spots,
    measure,
    measure_day,
    simulated_day,
    spots_of,
    usual_work,
)
from taxigui.studies.shared.running import Figures, Runner
from taxigui.studies.shared.soundness import doubts
from taxigui.studies.stands.findings import stay_cautions, steps_of
from taxigui.studies.stands.parking import park
from taxigui.studies.stands.study import shortage_of
from taxigui.studies.stands.supply import StandSupply

LEVELS = (1.0, 1.1, 1.2, 1.3, 1.4)
DELAY_S = 300.0
DRAWS = 3
_FEW_FLIGHTS = 300
_SPOTS = 10


def grow(
    scenario: Scenario,
    levels: Sequence[float] = LEVELS,
    *,
    delay_s: float = DELAY_S,
    as_operated: bool = False,
    draws: int | None = None,
    work_limit: int | None = None,
    seed: int = 0,
    runner: Runner | None = None,
) -> Growth:
    """Find the mean delay at each multiple of the scenario's traffic, and where it reaches `delay_s`.

    Each level is the mean of `draws` grown schedules, which are also optimised unless only `as_operated` is
    wanted. In the realistic profile they are simulated, and the study says what runs out first.
    """
    raise_if_any(p for level in levels for p in number_problems("a level", level, 0.05, 10))
    raise_if_any(number_problems("the delay", delay_s, 1, 86_400))
    if not levels or not scenario.flights:
        raise InputError("there are no flights to grow" if levels else "name at least one level")
    levels, count = sorted(set(levels)), len(scenario.flights)
    limits.FLIGHTS.check(round(levels[-1] * count))
    is_simulated, is_small = scenario.rules.is_realistic, count <= _FEW_FLIGHTS
    optimised_draws = (DRAWS if is_small else 1) if draws is None else draws
    draws = DRAWS if draws is None and is_simulated else optimised_draws
    work_limit = usual_work(count, scenario.rules) if work_limit is None else work_limit
    for name, value, least in (("draws", draws, 1), ("the work limit", work_limit, 0), ("seed", seed, 0)):
        require_whole(name, value, least, 1000 if name == "draws" else 2**31 - 1)
    counts = {"auto": 0 if as_operated else optimised_draws, scenario.rules.baseline: draws}
    # The longest runs go first, so that no core is left waiting for the last.
    cases = [(level, method, n) for level in levels[::-1] for method in counts for n in range(counts[method])]
    tasks = [(scenario, level, method, work_limit, seed, n) for level, method, n in cases]
    runs = dict(zip(cases, (runner or Runner()).run(_run, tasks), strict=True))
    optimised, operated = (
        {level: [runs[level, method, n] for n in range(counts[method])] for level in levels}
        for method in counts
    )
    spots = mean_spots(operated[levels[-1]])
    rows = tuple(_level(level, operated[level], optimised[level]) for level in levels)
    short = operated[between[1]] if (between := stands_last_until(rows)) else []
    shorts_s = [run["short_s"] for run in short if run["shortage"]["no_stand"]]
    return Growth(
        scenario,
        rows,
        *(delay_s, draws, work_limit, seed, spots[:_SPOTS], counts["auto"]),
        short_from_s=median_low(shorts_s) if shorts_s else None,
        doubts=tuple(_doubts(scenario)),
    )


def parse_levels(text: str) -> list[float]:
    levels = [parse_number(word) for word in text.replace(",", " ").split()]
    if not levels or None in levels:
        raise InputError(f"the levels must be multiples of today's traffic, such as 1,1.1,1.2, not {text!r}")
    return [level for level in levels if level is not None]


def _run(scenario: Scenario, level: float, method: str, work_limit: int, seed: int, number: int) -> Figures:
    scenario = grown(scenario, level, seed + number)
    if not scenario.rules.is_simulated(method):
        return measure(scenario, method, work_limit, seed + number)
    simulator, supply = Simulator(scenario, Chance(punctuality=0)), StandSupply(scenario)
    draw = simulated_day(simulator, seed, number)
    parkings, first_s = park(scenario, supply, draw), float(steps_of(scenario)[0])
    return {
        **measure_day(simulator, draw, seed, number),
        **delay_by_cause(draw),
        "shortage": shortage_of(scenario, supply, parkings),
        "short_s": max(first_s, min((each.from_s for each in parkings if each.has_no_stand), default=0.0)),
        "spots": spots_of(draw),
    }


def _level(level: float, operated: Sequence[Figures], optimised: Sequence[Figures]) -> Level:
    delays_s, causes = [run["delay_s"] / (run["flights"] or 1) for run in operated], {}
    if "shortage" in operated[0]:
        causes = {key: _each(operated, key) for key in CAUSES.values()} | {
            key: round(fmean(run["shortage"][key] for run in operated), 1)
            for key in ("no_stand", "remote", "tows")
        }
    return Level(
        level=level,
        flights=operated[0]["flights"] + operated[0]["tows"],
        mean_delay_s=round(fmean(delays_s), 1),
        least_delay_s=round(min(delays_s), 1),
        most_delay_s=round(max(delays_s), 1),
        taxi_s=_each(operated, "taxi_s"),
        late=round(fmean(run["late"] for run in operated), 1),
        optimised_delay_s=_each(optimised, "delay_s") if optimised else None,
        optimised_taxi_s=_each(optimised, "taxi_s") if optimised else None,
        optimised_late=round(fmean(run["late"] for run in optimised), 1) if optimised else None,
        **causes,
    )


def _doubts(scenario: Scenario) -> Iterator[str]:
    yield from doubts(scenario)
    if scenario.rules.is_realistic:
        yield from stay_cautions(
            scenario, StandSupply(scenario), ground_stays(scenario.flights, scenario.rules)
        )


def _each(runs: Sequence[Figures], key: str) -> float:
    return round(fmean(run[key] / (run["flights"] or 1) for run in runs), 1)
