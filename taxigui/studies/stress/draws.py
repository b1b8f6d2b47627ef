"""Defines a stress test's settings, and draws the random disturbances of each replay."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from taxigui.errors import InputError, raise_if_any
from taxigui.model import rules
from taxigui.model.validation import number_problems

Floats = NDArray[np.float64]
RANGES = {
    "runs": (1, 100_000),
    "seed": (0, 2**31 - 1),
    "pushback_mean_s": (0, 3600),
    "landing_sd_s": (0, 3600),
    "speed_loss": (0, 0.9),
}


def parse_buffers(text: str) -> list[float]:
    try:
        buffers = sorted({float(word) for word in text.replace(",", " ").split() or [""]})
    except ValueError:
        raise InputError(f"the buffers must be a list of seconds, such as 0, 10, 20, not {text!r}") from None
    raise_if_any(p for each in buffers for p in number_problems("a buffer", each, *rules.RANGES["buffer_s"]))
    return buffers


@dataclass(frozen=True, kw_only=True)
class Disturbances:
    runs: int = 200
    seed: int = 0
    pushback_mean_s: float = 60
    landing_sd_s: float = 30
    speed_loss: float = 0.2

    def __post_init__(self) -> None:
        raise_if_any(self._problems())

    def __str__(self) -> str:
        return (
            f"{self.runs:,} replays, of random series {self.seed} (the seed). "
            f"Pushbacks are late by {self.pushback_mean_s:g} s on average (exponential). "
            f"Landings are early or late with a standard deviation of {self.landing_sd_s:g} s (normal). "
            f"Each flight loses 0 to {100 * self.speed_loss:g}% of its top speed (uniform)."
        )

    def draw(self, departs: Sequence[bool], runs: range) -> tuple[Floats, Floats]:
        """Draw how late each flight starts and its share of full speed, with a column for each run.

        A run's draws depend on the seed and its number alone, so every plan and executor gets the same.
        """
        shifts, speeds, count = [], [], len(departs)
        for run in runs:
            rng = np.random.default_rng([self.seed, run])
            pushback = rng.exponential(self.pushback_mean_s, count)
            shifts.append(np.where(departs, pushback, rng.normal(0, self.landing_sd_s, count)))
            speeds.append(1 - rng.uniform(0, self.speed_loss, count))
        return np.array(shifts).T, np.array(speeds).T

    def _problems(self) -> Iterator[str]:
        for name, span in RANGES.items():
            if name in ("runs", "seed") and isinstance(getattr(self, name), float):
                yield f"{name} must be a whole number, not {getattr(self, name)}"
            else:
                yield from number_problems(name, getattr(self, name), *span)
