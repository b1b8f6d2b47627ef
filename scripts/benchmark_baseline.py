"""One measure of a realistic hub, which runs alike on whichever checkout of taxigui is on the import path."""

import json
import sys
import time
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import Any

import taxigui
from taxigui import load, solve
from taxigui.loading import save_inputs
from taxigui.planning.solving import improving_results
from taxigui.processes import collect_garbage_rarely

HUBS: dict[str, tuple[str, str, dict[str, Any]]] = {
    "houston-day": ("KIAH.overpass.json", "IAH", {"depart": ["15L", "15R"], "arrive": ["26L", "26R", "27"]}),
    "dallas-day": ("KDFW.overpass.json", "DFW", {}),
    "atlanta-day": ("KATL.json.gz", "ATL", {"depart": ["26L", "27R"], "arrive": ["26R", "27L", "28"]}),
}
_EDITS, _EDIT_S = 9, 300


def hub(case: str, data: Path, **options: Any) -> taxigui.Scenario:
    airport, code, flow = HUBS[case]
    schedule = data / f"schedules/{code}_2008-04-16.csv"
    return load(data / "osm" / airport, schedule, airport=code, **flow, **options)


def first_plan(folder: Path) -> dict[str, float]:
    began = time.monotonic()
    next(results := improving_results(_saved(folder)))
    took = time.monotonic() - began
    results.close()
    return {"first_plan_s": took}


def solved(folder: Path, seconds: float, edits: int) -> dict[str, Any]:
    """Solve, and then delay some flights one after another, in the process that has the plan."""
    scenario, checked_s, whole_s = _saved(folder), [], []
    result = solve(scenario, time_limit=seconds)
    figures = {"delay": result.summary()["delay"], "late": len(result.late), "solve_s": result.solve_s}
    for flight in scenario.flights[50 :: len(scenario.flights) // _EDITS][:edits]:
        began = time.monotonic()
        flights = (replace(f, time=f.time + _EDIT_S) if f is flight else f for f in scenario.flights)
        scenario = replace(scenario, flights=tuple(flights))
        results = improving_results(scenario, previous=result.plan, edited=[flight.id])
        next(results)
        checked_s.append(time.monotonic() - began)
        *_, result = results
        whole_s.append(time.monotonic() - began)
    return figures | ({"edit_s": median(checked_s), "whole_edit_s": median(whole_s)} if edits else {})


def _saved(folder: Path) -> taxigui.Scenario:
    return load(folder / "network.json", folder / "flights.csv", folder / "rules.toml")


if __name__ == "__main__":
    collect_garbage_rarely()
    checkout, measure, case, data, folder, seconds = sys.argv[1:]
    if not Path(taxigui.__file__).is_relative_to(checkout):
        sys.exit(f"{checkout} is no checkout of taxigui")
    match measure:
        case "save":
            save_inputs(hub(case, Path(data), profile="realistic"), Path(folder))
            print("{}")
        case "first-plan":
            print(json.dumps(first_plan(Path(folder))))
        case _:
            print(json.dumps(solved(Path(folder), float(seconds), _EDITS if measure == "edit" else 0)))
