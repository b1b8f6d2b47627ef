"""The benchmark's scenarios, and one measured run of one of them. benchmark.py runs each in a new process."""

import json
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from benchmark_baseline import HUBS, hub

import taxigui
from taxigui.exports.trajectories import write_trajectories
from taxigui.files import bundled
from taxigui.loading import save_inputs
from taxigui.model.times import DAY_S
from taxigui.planning.budget import Budget
from taxigui.planning.methods.auto import auto
from taxigui.planning.solving import improving_results, results_of
from taxigui.processes import collect_garbage_rarely
from taxigui.studies.shared.measuring import as_in_a_study, usual_work

_EVENTS = (
    taxigui.Event("deice", 6 * 3600, 10 * 3600, "WA, WB"),
    taxigui.Event("close", 8 * 3600, 12 * 3600, "NB"),
    taxigui.Event("depart", 12 * 3600, None, "33L 33R"),
    taxigui.Event("arrive", 12 * 3600, None, "08L 08R 09"),
)


def scenario_of(case: str, data: Path, choose: bool = False) -> taxigui.Scenario:
    thesis = bundled("sample_data/thesis")
    if case == "table6":
        return taxigui.load(
            thesis / "network.json", thesis / "table6.csv", thesis / "rules-as-published.toml"
        )
    if case.startswith("hour-"):
        return taxigui.load(thesis / "network.json", thesis / f"{case}.csv", thesis / "rules.toml")
    case, _, profile = case.partition("/")
    case, _, level = case.partition("*")
    load = partial(taxigui.load, profile=profile or None)
    if level:
        with ZipFile(data / "gm/MANC_growth_series.zip") as series, TemporaryDirectory() as folder:
            return load(*[series.extract(f"MANC_1day_{level}_GM.txt", folder)] * 2)
    if case == "manchester-day":
        return load(*[data / "gm/MANC_1day_1.0_GM.txt"] * 2)
    if case in HUBS:
        return hub(case, data, profile=profile or None, choose=choose)
    houston = partial(hub, "houston-day", data, profile=profile or None)
    if case == "houston-events":
        return houston(events=_EVENTS)
    if case == "houston-hour":
        return houston(start="19:00", until="20:00")
    if case == "houston-stands":
        return houston(rules=taxigui.Rules(stand_occupancy=True))
    day = houston()
    days = (replace(f, id=f"{f.id}/{n}", time=f.time + n * DAY_S) for n in range(10) for f in day.flights)
    return replace(day, flights=tuple(days))


def measure(
    scenario: taxigui.Scenario, method: str, seconds: float, seed: int, folder: Path | None
) -> dict[str, object]:
    """The summary of the run. Its inputs and plan are left in any folder, for a second opinion."""
    budget = Budget(seconds, None, None)
    if method == "first-plan":
        results = [next(improving_results(scenario, time_limit=seconds))]
    elif method == "no-cbc":
        results = list(results_of(partial(auto, cbc=False), "auto", scenario, budget, seed))
    elif method == "cp-sat":
        from cp_sat_baseline import NoPlanError, cp_sat

        try:
            results = list(results_of(cp_sat, method, scenario, Budget(seconds, None, None), seed))
        except NoPlanError:
            return {}
    elif method == "as-study":
        budget = Budget(None, usual_work(len(scenario.flights), scenario.rules), None)
        results = list(results_of(partial(as_in_a_study, auto), "auto", scenario, budget, seed))
    else:
        results = list(improving_results(scenario, method=method, time_limit=seconds, seed=seed))
    if folder is None:
        return results[-1].summary()
    plan = results[-1].plan
    save_inputs(planned := scenario.as_planned(plan), folder)
    plan.to_csv(folder / "plan.csv")
    if scenario.rules.is_realistic:
        write_trajectories(planned, plan, folder / "trajectories.csv")
    return results[-1].summary()


if __name__ == "__main__":
    collect_garbage_rarely()
    case, method, seconds, seed, data, folder = sys.argv[1:]
    loaded = scenario_of(case, Path(data), choose=method in ("auto", "no-cbc"))
    print(json.dumps(measure(loaded, method, float(seconds), int(seed), Path(folder) if folder else None)))
