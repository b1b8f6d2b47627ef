"""Compares one control with another on the same draws, and gives the verdict."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from taxigui.studies.simulation.outcomes import FIGURES, Outcome
from taxigui.studies.simulation.policies import NONE
from taxigui.studies.simulation.rows import TITLES

LOSES, SAVES, NO_DIFFERENCE, UNJUDGED = "loses", "saves", "no difference found", "one draw only"
# Any hold at the stand costs a little. A control may make flights this much later on average.
TOLERATED_S = 30.0
_LATER = {"takeoff_s": "take-offs are", "in_block_s": "arrivals reach their stands"}


@dataclass(frozen=True)
class Contrast:
    """Holds the paired differences between two controls: `own` less `base`."""

    own: Outcome
    base: Outcome

    @property
    def title(self) -> str:
        return f"{self.own.policy.name} against {self.base.policy.name}"

    def change(self, key: str, airline: str | None = None) -> float:
        return self.own.mean(key, airline) - self.base.mean(key, airline)

    def sign(self, key: str, airline: str | None = None) -> int:
        """Return the sign of a difference, or 0 if its interval includes zero."""
        interval = self.own.less(self.base, key, airline)
        return interval.sign if interval else 0

    def share(self, key: str) -> float | None:
        before = self.base.mean(key)
        return self.change(key) / before if before >= 1 else None

    @property
    def verdict(self) -> str:
        if self.own.less(self.base, "fuel_kg") is None:
            return UNJUDGED
        return LOSES if any(self._losses()) else SAVES if self.sign("fuel_kg") < 0 else NO_DIFFERENCE

    def text(self, key: str, airline: str | None = None, unit: str = "") -> str:
        """Write a difference with its interval, as in "−12 s (−15 to −9)"."""
        interval, change = self.own.less(self.base, key, airline), self.change(key, airline)
        widest = max(abs(interval.low), abs(interval.high)) if interval else abs(change)
        places = decimals(key, widest)
        mean = f"{_signed(change, places)} {unit}".strip()
        if interval is None or not round(widest, places):
            return mean
        return f"{mean} ({_signed(interval.low, places)} to {_signed(interval.high, places)})"

    def sentence(self) -> str:
        own, base = (f"“{each.policy.name}”" for each in (self.own, self.base))
        opening = {
            LOSES: f"{own} loses to {base}: {' and '.join(self._losses())}.",
            SAVES: f"{own} saves fuel against {base}.",
            NO_DIFFERENCE: f"No clear difference in fuel was found between {own} and {base}.",
            UNJUDGED: f"One simulated day cannot tell {own} from {base}, and gives no intervals.",
        }[self.verdict]
        return f"{opening} {self.changes_in_words()}"

    def changes_in_words(self) -> str:
        excess, fuel = (
            "" if (share := self.share(key)) is None else f", or {_signed(100 * share, places)}%"
            for key, places in (("excess_out_s", 0), ("fuel_kg", 1))
        )
        parts = [f"Fuel changes by {self.text('fuel_kg', unit='kg')}{fuel}."]
        if self.base.has("takeoff_s"):
            parts.append(
                f"A departure's excess taxi-out changes by {self.text('excess_out_s', unit='s')}{excess}, "
                f"and its take-off time by {self.text('takeoff_s', unit='s')}."
            )
        if self.base.has("in_block_s"):
            parts.append(f"An arrival's in-block time changes by {self.text('in_block_s', unit='s')}.")
        return " ".join(parts)

    def summary(self) -> dict[str, object]:
        return {
            "control": self.own.policy.name,
            "against": self.base.policy.name,
            "verdict": self.verdict,
            "figures": self.figures(),
            "by_airline": {airline: self.figures(airline) for airline in self.base.airlines},
        }

    def figures(self, airline: str | None = None) -> dict[str, object]:
        """Return each difference and its interval, as JSON values."""
        intervals = {key: self.own.less(self.base, key, airline) for key in FIGURES if key in TITLES}
        return {
            key: {
                "mean": round(self.change(key, airline), 3) + 0.0,
                "low": interval and interval.low,
                "high": interval and interval.high,
            }
            for key, interval in intervals.items()
        }

    def _losses(self) -> Iterator[str]:
        if self.sign("fuel_kg") > 0:
            yield "it burns more fuel"
        for key, words in _LATER.items():
            # With no fuel saved, no delay is worth having.
            if self.sign(key) > 0 and self.change(key) > (TOLERATED_S if self.sign("fuel_kg") < 0 else 1):
                yield f"{words} {self.change(key):,.0f} s later"
        if self.sign("missed_slot") > 0:
            yield "more slots are missed"


def contrasts(outcomes: Mapping[str, Outcome]) -> list[Contrast]:
    """Set each control against `none` and against those named before it. List those that lose first."""
    ordered = sorted(outcomes.values(), key=lambda outcome: outcome.policy.name != NONE)
    found = [Contrast(own, base) for n, base in enumerate(ordered) for own in ordered[n + 1 :]]
    return sorted(found, key=lambda contrast: contrast.verdict != LOSES)


def decimals(key: str, size: float) -> int:
    """Return how many decimal places a figure of this size needs."""
    return 0 if size >= 10 or not size else 2 if size < 1 and key.endswith("_kg") else 1


def _signed(value: float, places: int) -> str:
    return f"{value:+,.{places}f}".replace("-", "−") if round(value, places) else "0"
