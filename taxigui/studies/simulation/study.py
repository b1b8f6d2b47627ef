"""simulate()."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace

from taxigui.errors import InputError
from taxigui.model import Scenario
from taxigui.operations.draws import Chance
from taxigui.studies.shared.intervals import require_whole
from taxigui.studies.shared.running import Runner
from taxigui.studies.simulation.days import Setting, run_day
from taxigui.studies.simulation.findings import Simulation
from taxigui.studies.simulation.logbook import Logbook
from taxigui.studies.simulation.outcomes import Outcome
from taxigui.studies.simulation.policies import NONE, Policy
from taxigui.studies.simulation.rows import Row

DRAWS = 10


def simulate(
    scenario: Scenario,
    *,
    control: str | Sequence[str] = NONE,
    draws: int = DRAWS,
    seed: int = 0,
    on_time: bool = False,
    chance: Chance | None = None,
    runner: Runner | None = None,
) -> Simulation:
    """Simulate the airport as it is operated: the same `draws` random days under each `control`.

    The scenario must be in the realistic profile. `on_time` makes every flight ready at its time, as
    recorded actual times do. `chance` sets how much flights and pilots differ.
    Raises `InputError` on bad input or a gridlock.
    """
    require_whole("draws", draws, 1, 10_000)
    require_whole("seed", seed, 0, 2**31 - 1)
    if not scenario.rules.is_realistic:
        raise InputError("the simulator needs the realistic profile")
    if not scenario.flights:
        raise InputError("there are no flights to simulate")
    outcomes = tuple(Outcome(Policy(name)) for name in control_names(control))
    chance = chance_of(scenario, on_time, chance)
    setting, logbook = Setting(scenario, chance), Logbook()
    runs = [(outcome, number) for number in range(draws) for outcome in outcomes]
    tasks = [(setting, outcome.policy, seed, number) for outcome, number in runs]
    with closing((runner or Runner()).each(run_day, tasks)) as days:
        for (outcome, number), day in zip(runs, days, strict=True):
            rows = [Row(*cells) for cells in day["rows"]]
            outcome.add(rows, day["violations"])
            logbook.add(outcome.policy.name, number, rows)
    return Simulation(scenario, chance, draws, seed, {each.policy.name: each for each in outcomes}, logbook)


def chance_of(scenario: Scenario, on_time: bool = False, given: Chance | None = None) -> Chance:
    """Recorded actual times already hold that day's lateness, so none is added unless a chance is given."""
    chance = given or Chance()
    return replace(chance, punctuality=0) if on_time or (scenario.has_actual_times and not given) else chance


def control_names(control: str | Sequence[str]) -> list[str]:
    given = control.split(",") if isinstance(control, str) else control
    names = [Policy(name.strip().lower()).name for name in given if name.strip()]
    if not names:
        raise InputError(f"name a control, such as {NONE}")
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"the control {twice[0]} is named twice")
    return names
