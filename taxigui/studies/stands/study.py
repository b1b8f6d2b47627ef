"""Runs the stand study, which compares demand for stands with their supply over several simulated days."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from taxigui.errors import InputError
from taxigui.model import Scenario
from taxigui.studies.shared.intervals import require_whole
from taxigui.studies.shared.measuring import simulated_day
from taxigui.studies.shared.running import Figures, Runner
from taxigui.studies.simulation.days import Setting
from taxigui.studies.simulation.study import chance_of
from taxigui.studies.stands.findings import StandStudy, groups_of, steps_of
from taxigui.studies.stands.parking import ParkedStay, park
from taxigui.studies.stands.supply import StandSupply

DRAWS = 5


def stand_study(
    scenario: Scenario,
    *,
    draws: int = DRAWS,
    seed: int = 0,
    on_time: bool = False,
    runner: Runner | None = None,
) -> StandStudy:
    """Find whether the stands suffice: their demand through the day, the waits, remote parkings and tows.

    The simulator gives the block times of `draws` random days, and stands are then allocated in order of
    arrival. An aircraft that stays overnight holds its stand all night.
    """
    require_whole("draws", draws, 1, 1000)
    require_whole("seed", seed, 0, 2**31 - 1)
    scenario.rules.require_realistic("a stand study")
    if not scenario.flights:
        raise InputError("there are no flights to park")
    chance = chance_of(scenario, on_time)
    # Waiting for stands is this study's own to count.
    setting = Setting(replace(scenario, rules=replace(scenario.rules, stand_occupancy=False)), chance)
    days = (runner or Runner()).run(_run, [(setting, seed, number) for number in range(draws)])
    return StandStudy.of(scenario, days, seed, not chance.punctuality)


def shortage_of(scenario: Scenario, supply: StandSupply, parkings: Sequence[ParkedStay]) -> dict[str, float]:
    """Count one day's waits for a stand, remote parkings and tows. A scheduled tow's wait is left out."""
    tows = {flight.id for flight in scenario.flights if flight.is_tow}
    flown = [each for each in parkings if each.stay.flight.id not in tows]
    waits_s = [each.wait_s for each in flown if each.wait_s]
    return {
        "waiting": len(waits_s),
        "wait_s": sum(waits_s),
        "longest_wait_s": max(waits_s, default=0.0),
        "no_stand": sum(each.has_no_stand for each in parkings),
        "remote": sum(bool(each.stand >= 0 and supply.is_remote[each.stand]) for each in parkings),
        "tows": sum(each.tows for each in parkings),
    }


def _run(setting: Setting, seed: int, number: int) -> Figures:
    """Simulate one day, allocate its stands and return its figures.

    `demand` has the aircraft that want a stand at each step of the day, for each group of stands.
    """
    simulator = setting.simulator()
    scenario, supply = simulator.scenario, StandSupply(simulator.scenario)
    parkings, steps_s = park(scenario, supply, simulated_day(simulator, seed, number)), steps_of(scenario)
    from_s, until_s = np.array([(each.from_s, each.until_s) for each in parkings]).T[..., None]
    is_there = (from_s <= steps_s) & (steps_s < until_s)
    stays = [each.stay for each in parkings]
    return {
        **shortage_of(scenario, supply, parkings),
        "demand": [is_there[list(g.wanted_by)].sum(axis=0).tolist() for g in groups_of(supply, stays)],
        "short_s": sorted(max(each.from_s, float(steps_s[0])) for each in parkings if each.has_no_stand),
        "waits": {each.stay.flight.id: each.wait_s for each in parkings if each.wait_s},
    }
