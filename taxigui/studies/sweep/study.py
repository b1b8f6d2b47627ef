"""Runs the gap sweep, which plans the same flights under each pair of gaps (the thesis's Table 7)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from taxigui.files import csv_text
from taxigui.model import DEPARTURE, TOW, Result, Scenario
from taxigui.planning.solving import solve

SWEEP_VERSION = 1
_FIGURES = (
    "departure_taxi_s",
    "arrival_taxi_s",
    "hold_s",
    "shift_s",
    "takeoff_delay_s",
    "cost",
    "lower_bound",
)


@dataclass(frozen=True)
class SweepCell:
    scenario: Scenario
    result: Result


def sweep(
    scenario: Scenario, gap1s: Sequence[float], gap2s: Sequence[float], **options: Any
) -> Iterator[SweepCell]:
    """Plan the flights under each pair of gaps. The options are those of solve()."""
    grid = [replace(scenario.rules, gap1_s=gap1, gap2_s=gap2) for gap1, gap2 in product(gap1s, gap2s)]
    for rules in grid:
        varied = replace(scenario, rules=rules)
        yield SweepCell(varied, solve(varied, **options))


def sweep_csv(cells: Iterable[SweepCell]) -> str:
    return csv_text(("gap1_s", "gap2_s", "status", *_FIGURES, "late", "version"), map(_row, cells))


def _row(cell: SweepCell) -> list[object]:
    """Write one cell's row. A late plan has no figures, since they would look better than they are."""
    rules, result = cell.scenario.rules, cell.result
    out, towing = (
        sum(m.taxi_s for m in result.plan.movements if cell.scenario.flight[m.flight].kind == kind)
        for kind in (DEPARTURE, TOW)
    )
    figures = [out, result.taxi_s - out - towing, *(getattr(result, name) for name in _FIGURES[2:])]
    shown = ["" if result.status in ("infeasible", "late") else f"{figure:.2f}" for figure in figures]
    return [f"{rules.gap1_s:g}", f"{rules.gap2_s:g}", result.status, *shown, len(result.late), SWEEP_VERSION]
