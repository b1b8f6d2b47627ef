"""Compares one control with another on the same draws, and gives the verdict."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from taxigui.model.times import duration, time_unit
from taxigui.studies.simulation.outcomes import FIGURES, Outcome
from taxigui.studies.simulation.policies import CONTROL_KINDS, NONE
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
        """Write a difference with its interval, as in "−12 s (−15 to −9)". A time brings its own unit."""
        interval, change = self.own.less(self.base, key, airline), self.change(key, airline)
        unit, scale = time_unit(change) if key.endswith("_s") else (unit, 1)
        ends = (interval.low / scale, interval.high / scale) if interval else ()
        widest = max(map(abs, ends), default=abs(change) / scale)
        places = decimals(key, widest) if scale == 1 else 1
        mean = f"{_signed(change / scale, places)} {unit}".strip()
        if not (ends and round(widest, places)):
            return mean
        return f"{mean} ({' to '.join(_signed(end, places) for end in ends)})"

    def in_short(self) -> str:
        """Give the verdict in one sentence, with the controls' names in words."""
        own, base = (CONTROL_KINDS[each.policy.name].subject for each in (self.own, self.base))
        if self.verdict == LOSES:
            return f"{own.capitalize()} does worse than {base}: {' and '.join(self._losses())}."
        if self.verdict == UNJUDGED:
            return f"One simulated day cannot tell {own} from {base}."
        if self.verdict == NO_DIFFERENCE:
            return f"{own.capitalize()} saves no clear amount of fuel."
        saved_kg, later_s = -self.change("fuel_kg"), self.change("takeoff_s")
        share = f" ({-part:.1%})" if (part := self.share("fuel_kg")) else ""
        when = f", with take-offs {duration(abs(later_s))} {'later' if later_s > 0 else 'sooner'}"
        saved = f"{saved_kg:,.{decimals('fuel_kg', saved_kg)}f} kg of fuel{share} over the schedule"
        return f"{own.capitalize()} saves {saved}{when * (abs(later_s) >= 1)}."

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
                f"A departure's excess taxi-out changes by {self.text('excess_out_s')}{excess}, "
                f"and its take-off time by {self.text('takeoff_s')}."
            )
        if self.base.has("in_block_s"):
            parts.append(f"An arrival's in-block time changes by {self.text('in_block_s')}.")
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
                yield f"{words} {duration(self.change(key))} later"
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
