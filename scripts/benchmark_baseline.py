"""One measure that runs alike on today's taxigui and on commit 3ee6deb, whichever is on the import path."""

import json
import sys
import time
from dataclasses import replace
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from typing import Any

import taxigui
from taxigui import load, solve
from taxigui.planning.solving import improving_results
from taxigui.processes import collect_garbage_rarely

HUBS: dict[str, tuple[str, str, dict[str, Any]]] = {
    "houston-day": ("KIAH.overpass.json", "IAH", {"depart": ["15L", "15R"], "arrive": ["26L", "26R", "27"]}),
    "dallas-day": ("KDFW.overpass.json", "DFW", {}),
    "atlanta-day": ("KATL.json.gz", "ATL", {}),
}
_EDITS, _EDIT_S = 9, 300


def hub(case: str, data: Path, **options: Any) -> taxigui.Scenario:
    airport, code, flow = HUBS[case]
    schedule = data / f"schedules/{code}_2008-04-16.csv"
    return load(data / "osm" / airport, schedule, airport=code, **flow, **options)


def first_plan_s(case: str, data: Path) -> float:
    began = time.monotonic()
    next(results := improving_results(hub(case, data)))
    took = time.monotonic() - began
    results.close()
    return took


def save(case: str, data: Path, folder: Path) -> None:
    """The versions differ in what `conflicts_with` means, so it is cleared."""
    scenario = hub(case, data)
    runways = tuple(replace(runway, conflicts_with=()) for runway in scenario.network.runways)
    loading = import_module("taxigui.loading" if find_spec("taxigui.loading") else "taxigui.formats.loading")
    loading.save_inputs(replace(scenario, network=replace(scenario.network, runways=runways)), folder)


def delay(folder: Path, seconds: float) -> float:
    """Every flight has weight 1, so the unimpeded time is its cost. Infinite if any is late."""
    result = solve(_saved(folder), time_limit=seconds)
    result.plan.to_csv(folder / "plan.csv")
    return float("inf") if result.late else result.cost - result.unimpeded_s


def edit_s(folder: Path) -> float:
    """The median time of a whole `solve` after one flight is delayed, in the process that has the plan."""
    scenario, took = _saved(folder), []
    plan = solve(scenario, time_limit=0).plan
    for flight in scenario.flights[50 :: len(scenario.flights) // _EDITS][:_EDITS]:
        began = time.monotonic()
        flights = (replace(f, time=f.time + _EDIT_S) if f is flight else f for f in scenario.flights)
        scenario = replace(scenario, flights=tuple(flights))
        plan = solve(scenario, previous=plan, edited=[flight.id]).plan
        took.append(time.monotonic() - began)
    return median(took)


def _saved(folder: Path) -> taxigui.Scenario:
    return load(folder / "network.json", folder / "flights.csv", folder / "rules.toml")


if __name__ == "__main__":
    collect_garbage_rarely()
    checkout, measure, case, data, folder, seconds = sys.argv[1:]
    if not Path(taxigui.__file__).is_relative_to(checkout):
        sys.exit(f"{checkout} is no checkout of taxigui")
    match measure:
        case "save":
            save(case, Path(data), Path(folder))
            print(0)
        case "first-plan":
            print(first_plan_s(case, Path(data)))
        case "edit":
            print(edit_s(Path(folder)))
        case _:
            print(json.dumps(delay(Path(folder), float(seconds))))
