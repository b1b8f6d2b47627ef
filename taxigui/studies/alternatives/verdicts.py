"""One alternative, and the verdict on it."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass

from taxigui.model import Link
from taxigui.studies.alternatives.cases import Case
from taxigui.studies.shared.intervals import Interval

BETTER, WORSE, NO_DIFFERENCE = "better", "worse", "no difference found"


@dataclass(frozen=True, kw_only=True)
class Alternative:
    """`differences` are its figures less the first alternative's."""

    case: Case
    flow: Mapping[str, Sequence[str]]
    means: Mapping[str, float]
    differences: Mapping[str, Interval]
    verdict: str
    is_proved: bool
    new_links: tuple[Link, ...]
    lost_links: tuple[Link, ...]
    flights_on_new_links: float

    @property
    def name(self) -> str:
        return self.case.name

    def summary(self) -> dict[str, object]:
        return {
            "name": self.name,
            "flights": len(self.case.inputs.flights),
            "verdict": self.verdict,
            "proved": self.is_proved,
            "means": dict(self.means),
            "differences": {key: asdict(interval) for key, interval in self.differences.items()},
            "new_links": [[link.source, link.target] for link in self.new_links],
            "new_links_used": self.flights_on_new_links > 0 if self.new_links else None,
            "flights_on_new_links": self.flights_on_new_links,
        }

    def against(self, base: str) -> str:
        money, text = (
            self.differences["money_eur"],
            f"No difference was found between “{self.name}” and “{base}”.",
        )
        if self.verdict != NO_DIFFERENCE:
            taxi, delay = (_more_or_less(self.differences[key].mean) for key in ("taxi_s", "delay_s"))
            text = f"“{self.name}” is {self.verdict} than “{base}”, "
            text += f"with {taxi} taxiing and {delay} delay a flight. "
            if money.sign:
                low, high = sorted(map(abs, (money.low, money.high)))
                does = "costs" if money.mean > 0 else "saves"
                text += f"On this schedule it {does} €{abs(money.mean):,.0f} ({low:,.0f} to {high:,.0f})."
            else:
                text += "In money, the difference is within the noise."
        if self.is_proved:
            text += " The difference is proved: on every day, one's lower bound exceeds the other's cost."
        if self.new_links and self.flights_on_new_links:
            text += f" Its new links carry {self.flights_on_new_links:,.1f} flights on average."
        elif self.new_links:
            text += " No flight used its new links."
        return text


def _more_or_less(seconds: float) -> str:
    return f"{abs(seconds):,.1f} s {'more' if seconds > 0 else 'less'}"
