"""Runs the same random days under each control, and gathers their results."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace

from taxigui.errors import InputError
from taxigui.model import Scenario
from taxigui.operations.draws import Chance
from taxigui.studies.shared.intervals import require_whole
from taxigui.studies.shared.running import Runner
from taxigui.studies.shared.soundness import doubts, overload
from taxigui.studies.simulation.ceiling import CEILING_DRAWS, Ceiling, usual_rounds
from taxigui.studies.simulation.data_quality import DataQuality
from taxigui.studies.simulation.days import Setting, run_day
from taxigui.studies.simulation.findings import Simulation
from taxigui.studies.simulation.logbook import Logbook
from taxigui.studies.simulation.outcomes import Outcome
from taxigui.studies.simulation.policies import METER, NONE, PLAN, Policy
from taxigui.studies.simulation.rows import FlightRow
from taxigui.studies.simulation.trade import Trade
from taxigui.studies.simulation.verdicts import Contrast

DRAWS = 10


def simulate(
    scenario: Scenario,
    *,
    control: str | Sequence[str] = NONE,
    draws: int = DRAWS,
    seed: int = 0,
    on_time: bool = False,
    chance: Chance | None = None,
    meter_target: float = Policy.target,
    meter_targets: Sequence[float] = (),
    compliance_s: float = Policy.compliance_s,
    compliances_s: Sequence[float] = (),
    estimate_error_s: float = Policy.estimate_error_s,
    estimate_errors_s: Sequence[float] = (),
    keep_runways: bool = False,
    ceiling: bool | None = None,
    work_limit: int | None = None,
    runner: Runner | None = None,
) -> Simulation:
    """Simulate the airport as it is operated: the same `draws` random days under each `control`.

    The scenario must be in the realistic profile. `on_time` makes every flight ready at its time, as
    recorded actual times do. `chance` sets how much flights and pilots differ. `meter_targets` are tried
    besides `meter_target`, and one is recommended. The `ceiling` is the plan with perfect knowledge of
    the first three draws, made with `work_limit`; by default it is there if `plan` is.
    Both are set against `none`.
    `estimate_errors_s` and `compliances_s` are tried under `plan` one at a time, to show what better data
    would be worth. An infinite error of estimates leaves the optimiser only the schedule.
    `keep_runways` stops it from moving departures to another runway.
    Raises `InputError` on bad input or a gridlock.
    """
    require_whole("draws", draws, 1, 10_000)
    require_whole("seed", seed, 0, 2**31 - 1)
    scenario.rules.require_realistic("the simulator")
    if not scenario.flights:
        raise InputError("there are no flights to simulate")
    names = control_names(control)
    settings = {"target": meter_target, "compliance_s": compliance_s, "estimate_error_s": estimate_error_s}
    settings["keeps_runways"] = keep_runways
    if (ceiling or meter_targets) and NONE not in names:
        subject = "the ceiling is" if ceiling else "the meter's targets are"
        raise InputError(f"{subject} set against the control {NONE}, so name that too")
    if (estimate_errors_s or compliances_s) and PLAN not in names:
        raise InputError(f"other errors are set against the control {PLAN}, so name that too")
    policies = [Policy.of(name, **settings) for name in names]
    metered = _varied(METER, settings, "target", [meter_target, *meter_targets] if meter_targets else ())
    informed = [
        *_varied(PLAN, settings, "estimate_error_s", set(estimate_errors_s) - {estimate_error_s}),
        *_varied(PLAN, settings, "compliance_s", set(compliances_s) - {compliance_s}),
    ]
    outcomes = {policy: Outcome(policy) for policy in (*policies, *metered, *informed)}
    jobs: dict[Policy | Ceiling, Outcome] = dict(outcomes.items())
    best, beside_best = None, Outcome(Policy())
    if {NONE, PLAN} <= set(names) if ceiling is None else ceiling:
        work_limit = usual_rounds(scenario) if work_limit is None else work_limit
        require_whole("the work limit", work_limit, 0, 2**31 - 1)
        jobs[Ceiling(work_limit)] = best = Outcome(Policy())
    chance = chance_of(scenario, on_time, chance)
    setting, logbook, refusal = Setting(scenario, chance), Logbook(), ""
    tasks = [
        (setting, job, seed, number)
        for number in range(draws)
        for job in jobs
        if isinstance(job, Policy) or number < CEILING_DRAWS
    ]
    with closing((runner or Runner()).each(run_day, tasks)) as days:
        for (_, job, _, number), day in zip(tasks, days, strict=True):
            rows, refusal = [FlightRow(*cells) for cells in day["rows"]], refusal or day.get("refusal", "")
            jobs[job].add(rows, day["violations"])
            if job == beside_best.policy and number < CEILING_DRAWS:
                beside_best.add(rows, ())
            if isinstance(job, Policy) and job in policies:
                logbook.add(job.name, number, rows)
    named = {policy.name: outcomes[policy] for policy in policies}
    points = [Contrast(outcomes[each], named[NONE]) for each in metered]
    errors = [Contrast(outcomes[each], named[PLAN]) for each in informed]
    return Simulation(
        scenario=scenario,
        chance=chance,
        draws=draws,
        seed=seed,
        outcomes=named,
        trade=Trade(points) if points else None,
        data_quality=DataQuality(errors) if errors else None,
        ceiling=Contrast(best, beside_best) if best and not refusal else None,
        notices=tuple(_notices(outcomes, chance, refusal)),
        cautions=(*doubts(scenario), *overload(min(each.mean("delay_s") for each in named.values()))),
        _logbook=logbook,
    )


def _notices(policies: Iterable[Policy], chance: Chance, refusal: str) -> Iterator[str]:
    if refusal:
        yield f"There is no ceiling, since the planner found no plan: {refusal}."
    if not chance.punctuality and any(policy.estimate_error_s == math.inf for policy in policies):
        yield (
            "Every flight is ready exactly at its time here, so the schedule is as good as an exact "
            "estimate. To see what estimates are worth, draw the punctuality too (--punctuality 1)."
        )


def _varied(name: str, settings: Mapping[str, float], key: str, values: Iterable[float]) -> list[Policy]:
    return [Policy.of(name, **{**settings, key: value}) for value in sorted(set(values))]


def chance_of(scenario: Scenario, on_time: bool = False, given: Chance | None = None) -> Chance:
    """Choose how much flights differ. By default no lateness is added to recorded actual times."""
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
