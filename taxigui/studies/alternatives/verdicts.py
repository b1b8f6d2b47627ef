"""Sums up one alternative, and words the verdict on it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass

from taxigui.model import Link
from taxigui.model.times import duration
from taxigui.studies.alternatives.cases import Case
from taxigui.studies.alternatives.worth import Payback, euros, scaled
from taxigui.studies.shared.intervals import Interval, student_t

BETTER, WORSE, NO_DIFFERENCE, NO_VERDICT = "better", "worse", "no difference found", "no verdict"
TOTALS = ("fuel_kg", "co2_kg", "money_eur")
CONFIDENCE = 0.99
_MOST_DRAWS = 1000
_SPREADS_TO_SHOW = 3.42  # standard errors, for four chances in five at that confidence


@dataclass(frozen=True, kw_only=True)
class Alternative:
    """Holds one alternative's results, and how they differ from the first alternative's.

    `means` are for one day, weighted over the design days, and `differences` are those less the first's.
    `flows` and `money_by_day` have its flow and its difference in money on each design day.
    """

    case: Case
    flows: Sequence[Mapping[str, Sequence[str]]]
    means: Mapping[str, float]
    differences: Mapping[str, Interval]
    money_by_day: Sequence[Interval]
    verdict: str
    is_proved: bool
    new_links: tuple[Link, ...]
    lost_links: tuple[Link, ...]
    flights_on_new_links: float
    unreachable_stands: tuple[str, ...] = ()
    period_days: float | None = None
    cost_eur: float | None = None

    @property
    def name(self) -> str:
        return self.case.name

    @property
    def flow(self) -> Mapping[str, Sequence[str]]:
        return self.flows[0]

    @property
    def totals(self) -> dict[str, Interval] | None:
        """Return the differences over the whole period, if one was stated and there is a verdict."""
        if self.period_days is None or self.verdict == NO_VERDICT:
            return None
        return {key: scaled(self.differences[key], self.period_days) for key in TOTALS}

    @property
    def payback(self) -> Payback | None:
        if self.cost_eur is None or self.verdict == NO_VERDICT:
            return None
        money = self.differences["money_eur"]
        is_idle = self.verdict == NO_DIFFERENCE and money.sign  # as when nobody takes its new links
        return Payback.of(self.cost_eur, Interval(0, 0, 0) if is_idle else money)

    def summary(self) -> dict[str, object]:
        return {
            "name": self.name,
            "flights": len(self.case.inputs.flights),
            "flow": dict(self.flow),
            "verdict": self.verdict,
            "proved": self.is_proved,
            "means": dict(self.means),
            "differences": {key: asdict(interval) for key, interval in self.differences.items()},
            "money_by_day": list(map(asdict, self.money_by_day)),
            "totals": self.totals and {key: asdict(interval) for key, interval in self.totals.items()},
            "payback": self.payback and asdict(self.payback),
            "unreachable_stands": list(self.unreachable_stands),
            "new_links": [[link.source, link.target] for link in self.new_links],
            "new_links_used": self.flights_on_new_links > 0 if self.new_links else None,
            "flights_on_new_links": self.flights_on_new_links,
        }

    def against(self, base: str, covers: str, delay: str = "delay") -> str:
        """Give the verdict in words. `covers` says how many flights and hours a day's money is for."""
        money = self.differences["money_eur"]
        if self.verdict == NO_VERDICT:
            return (
                f"No verdict is given on “{self.name}”: it cannot fairly be set against “{base}”, as said "
                "above."
            )
        if self.verdict == NO_DIFFERENCE:
            text = f"No difference was found between “{self.name}” and “{base}”."
            if not money.sign and money.low < money.high:
                text += f" For {covers} the difference lies between {_either_way(money)} a day"
                if self.totals:
                    text += (
                        f", and over {self.period_days:,.6g} days between "
                        f"{_either_way(self.totals['money_eur'])}"
                    )
                text += "."
        else:
            changes = (
                (self.differences[key], name) for key, name in (("taxi_s", "taxiing"), ("delay_s", delay))
            )
            sure = " and ".join(
                f"{_more_or_less(change.mean)} {name}" for change, name in changes if change.sign
            )
            text = (
                f"“{self.name}” is {self.verdict} than “{base}”"
                + f", with {sure} a flight" * bool(sure)
                + ". "
            )
            if money.sign:
                text += f"It {money_in_words(money)} a day, for {covers}."
                if self.totals:
                    text += (
                        f" Over {self.period_days:,.6g} such days that is {_sum(self.totals['money_eur'])}."
                    )
            else:
                text += "In money, the difference is within the noise."
        text += f" {self.payback}" if self.payback else ""
        if self.is_proved:
            text += (
                " The difference is proved: on every day, no plan of the one can cost as little as the "
                "other's."
            )
        if self.new_links and self.flights_on_new_links:
            text += f" Its new links carry {self.flights_on_new_links:,.1f} flights a day."
        elif self.new_links:
            text += " No flight used its new links."
        return text

    def details(self, draws: int) -> Iterator[str]:
        """Say how much of the money is for the routes alone, and what would settle an unclear difference."""
        money, routes = self.differences["money_eur"], self.differences["unimpeded_eur"]
        if self.verdict == NO_VERDICT or money.low == money.high:
            return
        if routes.sign:
            total = f", or {_sum(scaled(routes, self.period_days))} in all" if self.period_days else ""
            yield (
                f"With no other traffic, “{self.name}” would have "
                f"{_more_or_less(self.differences['unimpeded_s'].mean)} taxiing a flight. That alone "
                f"{money_in_words(routes)} a day{total}. Queues add to that, or take from it."
            )
        if not money.sign and money.mean:
            spread = (money.high - money.mean) * math.sqrt(draws) / student_t(draws - 1, CONFIDENCE)
            needed = max(2 * draws, math.ceil((_SPREADS_TO_SHOW * spread / money.mean) ** 2))
            yield (
                f"The best estimate for “{self.name}” is a {'cost' if money.mean > 0 else 'saving'} of "
                f"{euros(money.mean)} a day. "
                + (
                    f"About {needed:,} random days should show a difference of that size."
                    if needed <= _MOST_DRAWS
                    else "That is too small to tell from chance."
                )
            )


def money_in_words(money: Interval) -> str:
    if not money.sign:
        return f"is between {_either_way(money)}" if money.low < money.high else "costs the same"
    return f"{'costs' if money.mean > 0 else 'saves'} {_sum(money)}"


def _either_way(money: Interval) -> str:
    return f"a saving of {euros(money.low)} and a cost of {euros(money.high)}"


def _sum(money: Interval) -> str:
    low, high = sorted(map(abs, (money.low, money.high)))
    return f"{euros(money.mean)} ({euros(low)} to {euros(high)})"


def _more_or_less(seconds: float) -> str:
    return (
        f"{duration(abs(seconds)) if abs(seconds) >= 1 else 'under a second'} "
        f"{'more' if seconds > 0 else 'less'}"
    )
