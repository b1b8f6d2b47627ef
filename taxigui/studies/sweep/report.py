"""The gap sweep as a report."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle

from taxigui.exports.papers import Findings, Paper, Table, titled
from taxigui.exports.plots import Chart, Series
from taxigui.studies.shared import wording
from taxigui.studies.sweep.study import Cell, sweep_csv

_TONES = ("blue", "green", "orange", "purple", "red", "grey")


@dataclass(frozen=True)
class SweepReport(Findings):
    cells: Sequence[Cell]

    def summary(self) -> dict[str, object]:
        return {"cells": self.records(), "answer": self.answer}

    def records(self) -> list[dict[str, object]]:
        return [dict(row) for row in csv.DictReader(sweep_csv(self.cells).splitlines())]

    def paper(self) -> Paper:
        scenario, count = self.cells[0].scenario, len(self.cells[0].scenario.flights) or 1
        gap1s, gap2s = (sorted({_gaps(cell)[k] for cell in self.cells}) for k in (0, 1))
        met = sorted((cell for cell in self.cells if not cell.result.late), key=_gaps)
        series = [
            Series(
                f"gap2 = {gap2:g} s",
                [(_gaps(cell)[0], cell.result.taxi_s / count) for cell in met if _gaps(cell)[1] == gap2],
                tone,
            )
            for gap2, tone in zip(gap2s, cycle(_TONES))
        ]
        headings = ["gap1, s", "gap2, s", "Status", "Late", "Taxi, s", "Hold, s", "Cost", "Lower bound"]
        return Paper(
            title=titled("Gap sweep", scenario.network),
            question="How much does holding at the stand (gap1) and moving arrivals (gap2) save?",
            answer=_answer(met),
            charts=[Chart("Taxi time", "Longest hold (gap1), s", "Seconds a flight", series)] if met else [],
            tables=[Table("Each pair of gaps", headings, list(map(_row, self.cells)), (0, 1, 3, 4, 5, 6, 7))],
            assumptions=[
                "Each pair of gaps is one search, so two costs differ for certain only where one is below "
                "the other's lower bound. A plan with late flights has no figures, since they would "
                "flatter it.",
                wording.model_in_words(scenario.rules),
            ],
            command=wording.command(
                "sweep SCENARIO.taxigui",
                gap1=",".join(f"{gap:g}" for gap in gap1s),
                gap2=",".join(f"{gap:g}" for gap in gap2s),
            ),
            attribution=scenario.network.attribution,
        )


def _gaps(cell: Cell) -> tuple[float, float]:
    return cell.scenario.rules.gap1_s, cell.scenario.rules.gap2_s


def _answer(met: Sequence[Cell]) -> str:
    def named(cell: Cell) -> str:
        return "gap1 = {:g} s and gap2 = {:g} s".format(*_gaps(cell))

    if not met:
        return "No plan was found that meets every window with any of these gaps."
    first, best = met[0], min(met, key=lambda cell: cell.result.cost)
    text = f"The narrowest gaps found to meet every window are {named(first)}."
    if best.result.cost >= first.result.cost - 0.5:
        return f"{text} Wider ones gave no cheaper plan."
    proof = "is proved" if best.result.cost < first.result.lower_bound else "may be search noise"
    saving = f"{1 - best.result.cost / first.result.cost:.1%}"
    return f"{text} With {named(best)} the cost is {saving} less, which {proof}."


def _row(cell: Cell) -> list[str]:
    result = cell.result
    figures = (result.taxi_s, result.hold_s, result.cost, result.lower_bound)
    shown = ("" if result.late else f"{figure:,.0f}" for figure in figures)
    return [*(f"{gap:g}" for gap in _gaps(cell)), result.status, str(len(result.late)), *shown]
