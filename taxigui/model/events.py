"""What changes in the course of a day, as the user wrote it. `conditions` works out what it means."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from taxigui.errors import raise_if_any
from taxigui.model.limits import LATEST_S
from taxigui.model.times import clock
from taxigui.model.validation import number_problems

EVENTS = ("close", "depart", "arrive", "weather", "deice", "route", "suspend")


@dataclass(frozen=True)
class Event:
    """With no `until_s`, it lasts to the end. `source` says where it was read, as in "events.csv: row 3"."""

    event: str
    start_s: float
    until_s: float | None
    what: str
    source: str = field(default="", compare=False, kw_only=True)

    def __post_init__(self) -> None:
        raise_if_any(self._problems())

    def __str__(self) -> str:
        until = "" if self.until_s is None else f" until {clock(self.until_s)}"
        return f"{self.event} {self.what} from {clock(self.start_s)}{until}"

    @property
    def end_s(self) -> float:
        return math.inf if self.until_s is None else self.until_s

    def holds_at(self, time_s: float) -> bool:
        return self.start_s <= time_s < self.end_s

    def _problems(self) -> Iterator[str]:
        if self.event not in EVENTS:
            yield f"event must be one of {', '.join(EVENTS)}, not {self.event!r}"
        if not self.what.strip():
            yield "what is blank"
        yield from (problems := list(number_problems("from", self.start_s, 0, LATEST_S)))
        if self.until_s is not None:
            yield from (problems := problems or list(number_problems("until", self.until_s, 0, 2 * LATEST_S)))
            if not problems and self.until_s <= self.start_s:
                yield f"until is not after from ({clock(self.start_s)}); for the next day, hours may pass 24"
