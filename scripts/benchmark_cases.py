"""The benchmark's scenarios, and one measured run of one of them. benchmark.py runs each in a new process."""

import json
import sys
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

import taxigui
from taxigui.files import bundled
from taxigui.loading import save_inputs
from taxigui.model.times import DAY_S
from taxigui.planning.budget import Budget
from taxigui.planning.methods.auto import auto
from taxigui.planning.solving import improving_results, results_of
from taxigui.processes import collect_garbage_rarely

_STRESSED_FLIGHTS = 200


def scenario_of(case: str, data: Path) -> taxigui.Scenario:
    thesis = bundled("sample_data/thesis")
    if case == "table6":
        return taxigui.load(
            thesis / "network.json", thesis / "table6.csv", thesis / "rules-as-published.toml"
        )
    if case.startswith("hour-"):
        return taxigui.load(thesis / "network.json", thesis / f"{case}.csv", thesis / "rules.toml")
    if case == "dallas-day":
        return taxigui.load(
            data / "osm/KDFW.overpass.json", data / "schedules/DFW_2008-04-16.csv", airport="DFW"
        )
    files = (data / "osm/KIAH.overpass.json", data / "schedules/IAH_2008-04-16.csv")
    houston = partial(taxigui.load, *files, airport="IAH", depart=["15L", "15R"], arrive=["26L", "26R", "27"])
    if case == "houston-hour":
        return houston(start="19:00", until="20:00")
    if case == "houston-stands":
        return houston(taxigui.Rules(stand_occupancy=True))
    day = houston()
    if case == "houston-day":
        return day
    days = (replace(f, id=f"{f.id}/{n}", time=f.time + n * DAY_S) for n in range(10) for f in day.flights)
    return replace(day, flights=tuple(days))


def measure(
    scenario: taxigui.Scenario, method: str, seconds: float, seed: int, folder: Path
) -> dict[str, object]:
    """The summary of the run. Its inputs and plan are left in the folder for a second opinion."""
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
    else:
        results = list(improving_results(scenario, method=method, time_limit=seconds, seed=seed))
    save_inputs(scenario, folder)
    results[-1].plan.to_csv(folder / "plan.csv")
    figures = {**results[-1].summary(), "on_time_s": next((r.solve_s for r in results if not r.late), None)}
    if method == "auto" and scenario.rules.min_distance_m and len(scenario.flights) < _STRESSED_FLIGHTS:
        began = time.monotonic()
        taxigui.stress(scenario, results[-1].plan, runs=200)
        figures["stress_s"] = time.monotonic() - began
    return figures


if __name__ == "__main__":
    collect_garbage_rarely()
    case, method, seconds, seed, data, folder = sys.argv[1:]
    began = time.monotonic()
    loaded = scenario_of(case, Path(data))
    load_s = time.monotonic() - began
    measured = measure(loaded, method, float(seconds), int(seed), Path(folder))
    print(json.dumps(measured and {**measured, "load_s": load_s}))
