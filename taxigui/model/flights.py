"""One departure or arrival."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass
from typing import Final

from taxigui.errors import raise_if_any
from taxigui.model.limits import LATEST_S
from taxigui.model.validation import number_problems

DEPARTURE: Final = "departure"
ARRIVAL: Final = "arrival"


@dataclass(frozen=True)
class Flight:
    """`time` is a departure's earliest pushback, or an arrival's estimated time at the runway exit.

    `stand` and `runway` (an end's id) may be blank until they are assigned.
    """

    id: str
    kind: str
    wake_class: str
    stand: str
    runway: str
    time: float
    _: KW_ONLY
    weight: float = 1.0
    airline: str = ""
    type: str = ""
    tail: str = ""
    ctot: float | None = None
    wingspan_m: float | None = None

    def __post_init__(self) -> None:
        raise_if_any(self._problems())

    @property
    def is_departure(self) -> bool:
        return self.kind == DEPARTURE

    def _problems(self) -> Iterator[str]:
        if not self.id:
            yield "id is blank"
        if self.kind not in (DEPARTURE, ARRIVAL):
            yield f"kind must be {DEPARTURE} or {ARRIVAL}, not {self.kind!r}"
        yield from number_problems("time", self.time, 0, LATEST_S)
        yield from number_problems("weight", self.weight, 0.001, 1000)
        if self.ctot is not None:
            yield from number_problems("ctot", self.ctot, 0, LATEST_S)
        if self.wingspan_m is not None:
            yield from number_problems("wingspan_m", self.wingspan_m, 1, 120)
