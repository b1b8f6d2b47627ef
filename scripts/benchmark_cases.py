"""The benchmark's scenarios, and one measured run of one of them. benchmark.py runs each in a new process."""

import json
import sys
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

import taxigui
from taxigui.exports.trajectories import write_trajectories
from taxigui.files import bundled
from taxigui.loading import save_inputs
from taxigui.model.times import DAY_S
from taxigui.planning.budget import Budget
from taxigui.planning.methods.auto import auto
from taxigui.planning.solving import improving_results, results_of
from taxigui.processes import collect_garbage_rarely

_STRESSED_FLIGHTS = 200
_HUBS = {"dallas-day": ("KDFW.overpass.json", "DFW"), "atlanta-day": ("KATL.json.gz", "ATL")}
_EVENTS = (
    taxigui.Event("deice", 6 * 3600, 10 * 3600, "WA, WB"),
    taxigui.Event("close", 8 * 3600, 12 * 3600, "NB"),
    taxigui.Event("depart", 12 * 3600, None, "33L 33R"),
    taxigui.Event("arrive", 12 * 3600, None, "08L 08R 09"),
)


def scenario_of(case: str, data: Path) -> taxigui.Scenario:
    thesis = bundled("sample_data/thesis")
    if case == "table6":
        return taxigui.load(
            thesis / "network.json", thesis / "table6.csv", thesis / "rules-as-published.toml"
        )
    if case.startswith("hour-"):
        return taxigui.load(thesis / "network.json", thesis / f"{case}.csv", thesis / "rules.toml")
    case, _, profile = case.partition("/")
    load = partial(taxigui.load, profile=profile or None)
    if case in _HUBS:
        airport, code = _HUBS[case]
        return load(data / "osm" / airport, data / f"schedules/{code}_2008-04-16.csv", airport=code)
    if case == "manchester-day":
        return load(*[data / "gm/MANC_1day_1.0_GM.txt"] * 2)
    files = (data / "osm/KIAH.overpass.json", data / "schedules/IAH_2008-04-16.csv")
    houston = partial(load, *files, airport="IAH", depart=["15L", "15R"], arrive=["26L", "26R", "27"])
    if case == "houston-events":
        return houston(events=_EVENTS)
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
    if scenario.rules.is_realistic:
        write_trajectories(scenario, results[-1].plan, folder / "trajectories.csv")
    figures = {**results[-1].summary(), "on_time_s": next((r.solve_s for r in results if not r.late), None)}
    if (
        method == "auto"
        and scenario.rules.min_distance_m
        and not scenario.rules.is_realistic
        and len(scenario.flights) < _STRESSED_FLIGHTS
    ):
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
