"""Measures what better data would be worth, by varying the optimiser's errors of estimate and compliance."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from taxigui.exports.papers import ReportTable
from taxigui.studies.simulation.outcomes import Outcome
from taxigui.studies.simulation.verdicts import Contrast

_COLUMNS = {
    "excess_out_s": "Excess taxi-out",
    "takeoff_s": "Take-off time",
    "in_block_s": "In-block time",
    "fuel_kg": "Fuel, kg",
}


@dataclass(frozen=True)
class DataQuality:
    """Holds the optimiser's sensitivity to the quality of its data.

    Each of `points` is `plan` with one error changed, against `plan` as the user set it.
    """

    points: Sequence[Contrast]

    def sentences(self) -> Iterator[str]:
        """Say what each change is worth, and group those that make no clear difference."""
        unclear = []
        for point in self.points:
            if point.sign("fuel_kg") or point.sign("takeoff_s"):
                yield (
                    f"With {change_in_words(point)}, the fuel under “plan” changes by "
                    f"{point.text('fuel_kg', unit='kg')} and take-off times by "
                    f"{point.text('takeoff_s')}."
                )
            else:
                unclear.append(change_in_words(point))
        if unclear:
            yield f"Under “plan”, no clear difference was found with {', or with '.join(unclear)}."

    def summary(self) -> list[dict[str, object]]:
        return [{**point.own.policy.settings(), "figures": point.figures()} for point in self.points]

    def table(self) -> ReportTable:
        rows = [[*_errors(self.points[0].base), *["–"] * len(_COLUMNS)]]
        rows += ([*_errors(point.own), *map(point.text, _COLUMNS)] for point in self.points)
        headings = ["Estimates of ready times", "Pilots' error, s", *_COLUMNS.values()]
        note = "Each row is “plan” with one error changed, against the first row. Below zero is better."
        return ReportTable("What better data would be worth", headings, rows, range(1, len(headings)), note)


def change_in_words(point: Contrast) -> str:
    own = point.own.policy
    if own.compliance_s != point.base.policy.compliance_s:
        return f"pilots who push {f'{own.compliance_s:g} s off' if own.compliance_s else 'exactly on'} time"
    return "no estimates" if own.estimate_error_s == math.inf else f"estimates that are {own.estimates}"


def _errors(outcome: Outcome) -> tuple[str, str]:
    return outcome.policy.estimates.capitalize(), f"{outcome.policy.compliance_s:g}"
