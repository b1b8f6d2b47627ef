"""A solve's figures by airline and by flight."""

import argparse
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from taxigui.analysis.airlines import LARGEST_LOSS, delay_by_airline
from taxigui.analysis.baselines import baseline_name
from taxigui.analysis.fuel import fuel_by_flight
from taxigui.analysis.timings import DELAY_MEANING, timings
from taxigui.cli.columns import aligned
from taxigui.model import Result, Rules, Scenario
from taxigui.model.emissions import POLLUTANTS
from taxigui.model.times import minutes
from taxigui.planning.solving import solve

Rows = list[dict[str, Any]]
_HEADINGS = {
    "mean_s": "mean, min",
    "worst_s": "worst, min",
    "fcfs_mean_s": "{} mean, min",
    "fcfs_worst_s": "{} worst, min",
    "most_behind_fcfs_s": "largest loss, min",
    "taxi_s": "taxi, min",
    "fuel_kg": "fuel, kg",
    "co2_kg": "CO2, kg",
    "takeoff_fuel_kg": "take-off fuel, kg",
    **{key: f"{name}, kg" for key, name in POLLUTANTS.items()},
}


def breakdowns(args: argparse.Namespace, scenario: Scenario, result: Result) -> dict[str, Rows]:
    """The tables that were asked for, by their keys in the summary."""
    tables: dict[str, Rows] = {}
    if args.by_flight:
        by_flight = timings(scenario, result.plan)
        tables["by_flight"] = [
            {
                "flight": name,
                "type": scenario.flight[name].type,
                "taxi_s": by_flight[name].taxi_s,
                "fuel_kg": burn.fuel_kg,
                "co2_kg": burn.co2_kg,
                "taxiing": burn.taxiing.summary(),
                "takeoff_roll": burn.takeoff_roll.summary(),
            }
            for name, burn in fuel_by_flight(scenario, result.plan).items()
        ]
    if args.by_airline:
        method = scenario.rules.baseline
        baseline = result if result.method == method else solve(scenario, method=method)
        tables["by_airline"] = list(map(asdict, delay_by_airline(scenario, result.plan, baseline.plan)))
    for row in (row for rows in tables.values() for row in rows):
        row.update({key: round(row[key], 3) for key in _HEADINGS.keys() & row.keys()})
    return tables


def breakdown_lines(tables: dict[str, Rows], rules: Rules) -> Iterator[str]:
    for name, rows in tables.items():
        if not rows:
            continue
        if name == "by_flight":
            has_rolls = any(row["takeoff_roll"]["fuel_kg"] for row in rows)
            rows = [_as_printed(row, has_rolls) for row in rows]
        cells = [[_HEADINGS.get(key, key).format(baseline_name(rules).heading) for key in rows[0]]]
        cells += [[_cell(key, value) for key, value in row.items()] for row in rows]
        yield from aligned(cells, names=1)
        yield from (DELAY_MEANING, LARGEST_LOSS, "") if name == "by_airline" else ("",)


def _as_printed(row: dict[str, Any], has_rolls: bool) -> dict[str, Any]:
    """A flight's figures for taxiing, and last the fuel of its take-off roll."""
    takeoff = {"takeoff_fuel_kg": row["takeoff_roll"]["fuel_kg"]} if has_rolls else {}
    return {**{key: row[key] for key in ("flight", "type", "taxi_s")}, **row["taxiing"], **takeoff}


def _cell(key: str, value: str | float) -> str:
    if isinstance(value, str):
        return value or "(none)"
    if key.endswith("_s"):
        return minutes(value)
    if key in POLLUTANTS:
        return f"{value:,.3f}"
    return f"{value:,.1f}" if key in _HEADINGS else f"{value:g}"
