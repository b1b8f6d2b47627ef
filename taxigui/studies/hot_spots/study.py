"""Runs the hot spot study, which finds where aircraft wait and meet in a plan or on simulated days."""

from taxigui.analysis import hot_spots as ranking
from taxigui.checker import check
from taxigui.errors import InputError
from taxigui.model import Plan, Scenario
from taxigui.planning.solving import solve
from taxigui.studies.hot_spots.findings import HotSpots
from taxigui.studies.shared.intervals import require_whole
from taxigui.studies.shared.measuring import mean_spots, simulated_day, spots_of
from taxigui.studies.shared.running import Figures, Runner
from taxigui.studies.shared.soundness import doubts
from taxigui.studies.simulation.days import Setting
from taxigui.studies.simulation.study import chance_of

DRAWS = 5


def hot_spots(
    scenario: Scenario,
    plan: Plan | None = None,
    *,
    draws: int = DRAWS,
    seed: int = 0,
    on_time: bool = False,
    runner: Runner | None = None,
) -> HotSpots:
    """Rank the places that cause most delay and close meetings, in a safe plan or else on simulated days.

    As operated is the mean of `draws` simulated days, or in the classic profile first come, first served.
    """
    require_whole("draws", draws, 1, 1000)
    require_whole("seed", seed, 0, 2**31 - 1)
    method, cautions = scenario.rules.baseline if plan is None else "", tuple(doubts(scenario))
    if scenario.rules.is_simulated(method) and scenario.flights:
        setting = Setting(scenario, chance := chance_of(scenario, on_time))
        days = (runner or Runner()).run(_run, [(setting, seed, number) for number in range(draws)])
        spots = mean_spots(days)
        return HotSpots(scenario, spots, method, draws, seed, not chance.punctuality, cautions)
    if plan is None:
        plan = solve(scenario, method=method).plan
    elif violations := check(scenario, plan, allow_late=True):
        raise InputError("only a safe plan has hot spots, and this one is not", *map(str, violations))
    return HotSpots(scenario, tuple(ranking.hot_spots(scenario, plan)), method, cautions=cautions)


def _run(setting: Setting, seed: int, number: int) -> Figures:
    return {"spots": spots_of(simulated_day(setting.simulator(), seed, number))}
