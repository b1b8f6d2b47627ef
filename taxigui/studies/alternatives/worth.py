"""Prices a daily difference over a period, and finds when it pays back a cost."""

import math
from dataclasses import asdict, dataclass

from taxigui.errors import raise_if_any
from taxigui.model.validation import number_problems
from taxigui.studies.shared.intervals import Interval

YEAR_DAYS = 365
# No pavement lasts longer.
_LONGEST_YEARS = 50


@dataclass(frozen=True)
class Prices:
    """Gives the cost of delay in euros a minute, at the gate and while taxiing.

    The defaults are EUROCONTROL's Standard Inputs for delay that is planned for, in 2022 prices.
    """

    gate: float = 17.78
    taxi: float = 46.69

    def __post_init__(self) -> None:
        raise_if_any(
            p for key, x in asdict(self).items() for p in number_problems(f"the {key} price", x, 0, 1e6)
        )

    def __str__(self) -> str:
        return (
            f"€{self.gate:g} a minute held at the stand, and €{self.taxi:g} a minute taxiing, towing or "
            "landing late"
        )

    def of(self, *, held_s: float, moving_s: float) -> float:
        return (self.gate * held_s + self.taxi * moving_s) / 60


@dataclass(frozen=True)
class Payback:
    """Gives the years until a saving equals a cost, with no discounting. None stands for never."""

    cost_eur: float
    years: float | None
    soonest_years: float | None
    latest_years: float | None

    @classmethod
    def of(cls, cost_eur: float, money_a_day: Interval) -> "Payback":
        savings = (-YEAR_DAYS * money for money in (money_a_day.mean, money_a_day.low, money_a_day.high))
        return cls(cost_eur, *(round(cost_eur / saving, 2) if saving > 0 else None for saving in savings))

    def __str__(self) -> str:
        cost = f"a cost of {euros(self.cost_eur)}"
        if self.soonest_years is None:
            return f"It saves nothing, so it never pays back {cost}."
        if self.latest_years is None or self.years is None:
            return (
                f"It is not shown to pay back {cost}: at the very best that takes "
                f"{_span(self.soonest_years)}."
            )
        if self.soonest_years > _LONGEST_YEARS:
            return f"It does not pay back {cost} within {_LONGEST_YEARS} years."
        return f"It pays back {cost} in {_span(self.years)} ({self.range_in_words})."

    @property
    def range_in_words(self) -> str:
        return f"{_span(self.soonest_years or math.inf)} to {_span(self.latest_years or math.inf)}"


def scaled(interval: Interval, factor: float) -> Interval:
    return Interval(*(round(factor * figure, 3) + 0.0 for figure in asdict(interval).values()))


def euros(amount: float) -> str:
    """Write a sum to three significant figures, since no model knows it better."""
    size = abs(amount)
    size = round(size, min(0, 2 - math.floor(math.log10(size)))) if size else 0
    return f"€{size / 1e6:,.3g} million" if 1e6 <= size < 1e9 else f"€{size:,.0f}"


def _span(years: float) -> str:
    if years > _LONGEST_YEARS:
        return f"over {_LONGEST_YEARS} years"
    return f"{years:.1f} years" if years >= 1 else f"{12 * years:.1f} months"
