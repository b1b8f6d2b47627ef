"""Presents the gap sweep as a report."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle

from taxigui.analysis.baselines import cost_unit
from taxigui.exports.papers import Findings, Paper, ReportTable, titled
from taxigui.exports.plots import Chart, Series
from taxigui.model import ARRIVAL, DEPARTURE
from taxigui.model.times import minutes
from taxigui.motion.kinetics import taxi_span
from taxigui.studies.shared import wording
from taxigui.studies.shared.soundness import doubts
from taxigui.studies.sweep.study import SweepCell, sweep_csv

_TONES = ("blue", "green", "orange", "purple", "red", "grey")
_MEASURES = (  # each chart's title, its total in a result, and the kind of flight that shares it
    ("Taxi-out", "taxi_s", DEPARTURE),
    ("Taxi-in", "taxi_s", ARRIVAL),
    ("Hold at the stand", "hold_s", DEPARTURE),
    ("Take-off delay", "takeoff_delay_s", DEPARTURE),
    ("Cost", "cost", ""),
)


@dataclass(frozen=True)
class SweepReport(Findings):
    cells: Sequence[SweepCell]

    def summary(self) -> dict[str, object]:
        return {"cells": self.records(), "answer": self.answer}

    def records(self) -> list[dict[str, object]]:
        return [dict(row) for row in csv.DictReader(sweep_csv(self.cells).splitlines())]

    def lines(self) -> list[list[int]]:
        """Return the indices of the cells on each chart line: those of one gap2 that meet every window."""
        order = sorted(range(len(self.cells)), key=lambda n: _gaps(self.cells[n]))
        met = [n for n in order if not self.cells[n].result.late]
        gap2s = sorted({_gaps(self.cells[n])[1] for n in met})
        return [[n for n in met if _gaps(self.cells[n])[1] == gap2] for gap2 in gap2s]

    def paper(self) -> Paper:
        scenario, lines = self.cells[0].scenario, [[self.cells[n] for n in line] for line in self.lines()]
        gap1s, gap2s = (sorted({_gaps(cell)[k] for cell in self.cells}) for k in (0, 1))
        met = sorted((cell for line in lines for cell in line), key=_gaps)
        charts = [_chart(lines, *each) for each in _MEASURES if met]
        headings = [
            "Longest hold, s",
            "Arrival shift, s",
            "Result",
            "Limits missed",
            "Taxi, min",
            "Hold, min",
        ]
        headings += ["Cost", "Least possible cost"]
        note = f"Totals over all flights. Cost is in {cost_unit(scenario.rules)}. {wording.LIMITS}"
        return Paper(
            title=titled("Gap sweep", scenario.network),
            question="How much does holding at the stand (gap1) and moving arrivals (gap2) save?",
            answer=_answer(met),
            cautions=list(doubts(scenario)),
            charts=charts,
            tables=[
                ReportTable(
                    "Each pair of gaps", headings, list(map(_row, self.cells)), (0, 1, 3, 4, 5, 6, 7), note
                )
            ],
            assumptions=[
                "Each pair of gaps is one search, so two costs differ for certain only where one is below "
                "the least that the other can cost. A plan with flights that miss a limit has no "
                "figures, since they would flatter it.",
                wording.model_in_words(scenario.rules),
            ],
            command=wording.command(
                "sweep SCENARIO.taxigui",
                gap1=",".join(f"{gap:g}" for gap in gap1s),
                gap2=",".join(f"{gap:g}" for gap in gap2s),
            ),
            attribution=scenario.network.attribution,
        )


def _chart(lines: Sequence[Sequence[SweepCell]], title: str, key: str, kind: str) -> Chart:
    def mean_s(cell: SweepCell) -> float:
        flights = [flight for flight in cell.scenario.flights if kind in ("", flight.kind)]
        if key == "taxi_s":
            spans = (taxi_span(cell.scenario, cell.result.plan.movement[flight.id]) for flight in flights)
            return sum(end_s - start_s for start_s, end_s in spans) / (len(flights) or 1)
        return float(getattr(cell.result, key) / (len(flights) or 1))

    series = [
        Series(f"shift {_gaps(line[0])[1]:g} s", [(_gaps(cell)[0], mean_s(cell)) for cell in line], tone)
        for line, tone in zip(lines, cycle(_TONES))
    ]
    return Chart(
        title,
        "Longest hold at the stand (gap1), s",
        f"{title} for each {kind or 'flight'}" + ", s" * bool(kind),
        series,
    )


def _gaps(cell: SweepCell) -> tuple[float, float]:
    return cell.scenario.rules.gap1_s, cell.scenario.rules.gap2_s


def _answer(met: Sequence[SweepCell]) -> str:
    def named(cell: SweepCell) -> str:
        return "gap1 = {:g} s and gap2 = {:g} s".format(*_gaps(cell))

    if not met:
        return "No plan was found that keeps every flight within its limits with any of these gaps."
    first, best = met[0], min(met, key=lambda cell: cell.result.cost)
    text = f"The narrowest gaps found to keep every flight within its limits are {named(first)}."
    if best.result.cost >= first.result.cost - 0.5:
        return f"{text} Wider ones gave no cheaper plan."
    proof = "is proved" if best.result.cost < first.result.lower_bound else "may be search noise"
    saving = f"{1 - best.result.cost / first.result.cost:.1%}"
    return f"{text} With {named(best)} the cost is {saving} less, which {proof}."


def _row(cell: SweepCell) -> list[str]:
    result = cell.result
    figures = (
        minutes(result.taxi_s),
        minutes(result.hold_s),
        f"{result.cost:,.0f}",
        f"{result.lower_bound:,.0f}",
    )
    shown = ("" if result.late else figure for figure in figures)
    return [*(f"{gap:g}" for gap in _gaps(cell)), result.status, str(len(result.late)), *shown]
