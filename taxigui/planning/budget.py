"""Decides when planning stops: at a time limit, at a work limit, or on request."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import takewhile


@dataclass(frozen=True)
class Effort:
    """The time that one task may spend.

    With no `seconds`, the task does a set amount of work, and so repeats exactly.
    """

    seconds: float = math.inf

    @property
    def timed(self) -> bool:
        return self.seconds < math.inf

    def share(self, part: float) -> "Effort":
        return Effort(self.seconds * part)

    def progress(self, untimed_steps: int) -> Iterator[float]:
        """Yield the share of the effort spent so far, from 0 to 1, once for each step there is time for."""
        if not self.timed:
            yield from (step / untimed_steps for step in range(untimed_steps))
            return
        began = time.monotonic()
        while (spent := time.monotonic() - began) < self.seconds:
            yield spent / self.seconds


class Budget:
    def __init__(
        self, time_limit: float | None, work_limit: int | None, stop: Callable[[], bool] | None
    ) -> None:
        self._began = time.monotonic()
        self.time_limit = math.inf if time_limit is None else time_limit
        self.work_left = math.inf if work_limit is None else work_limit
        self.repeatable = work_limit is not None
        self.stopped = stop or (lambda: False)
        self.reserved_s = 0.0  # kept back for checking and explaining the last plan

    @property
    def elapsed_s(self) -> float:
        return time.monotonic() - self._began

    @property
    def remaining_s(self) -> float:
        return max(0.0, self.time_limit - self.reserved_s - self.elapsed_s)

    def over(self) -> bool:
        return self.remaining_s == 0 or self.stopped()

    def steps(self, count: int) -> Iterator[float]:
        """Yield the progress through a set number of steps in this process, until the budget runs out."""
        return takewhile(lambda _: not self.over(), Effort().progress(count))

    def effort(self, seconds: float) -> Effort:
        return Effort() if self.repeatable else Effort(min(seconds, 0.9 * self.remaining_s))
