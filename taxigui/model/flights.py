"""One departure, arrival or tow."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass
from typing import Final

from taxigui.errors import raise_if_any
from taxigui.model.limits import LATEST_S
from taxigui.model.validation import number_problems

DEPARTURE: Final = "departure"
ARRIVAL: Final = "arrival"
TOW: Final = "tow"


@dataclass(frozen=True)
class Flight:
    """`time` is a departure's earliest pushback, or an arrival's estimated time at the runway exit.

    `stand` and `runway` (an end's id) may be blank until they are assigned. A tow has no runway, and is
    ready at `time` to go from `stand` to `to_stand`. `earliest` and `latest` replace the gaps of its window,
    `via` names taxiways or nodes that its route follows in order, and `fix` is a departure's first waypoint.
    `bearing_deg` is the direction of its destination, or of an arrival's origin, clockwise from true north.
    `destination` is a departure's, as an airport code. `flow` names the procedures' flow that is in use at
    its time, and is worked out anew whenever stands and runways are assigned.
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
    earliest: float | None = None
    latest: float | None = None
    via: tuple[str, ...] = ()
    to_stand: str = ""
    fix: str = ""
    bearing_deg: float | None = None
    destination: str = ""
    flow: str = ""

    def __post_init__(self) -> None:
        raise_if_any(self._problems())

    @property
    def is_departure(self) -> bool:
        return self.kind == DEPARTURE

    @property
    def is_arrival(self) -> bool:
        return self.kind == ARRIVAL

    @property
    def is_tow(self) -> bool:
        return self.kind == TOW

    @property
    def last_stand(self) -> str:
        return self.to_stand or self.stand

    @property
    def ends(self) -> tuple[str, str]:
        """Say where it comes from and goes to, in words."""
        stand, other = (
            f"stand {self.stand}",
            f"stand {self.to_stand}" if self.is_tow else f"runway {self.runway}",
        )
        return (other, stand) if self.is_arrival else (stand, other)

    def _problems(self) -> Iterator[str]:
        if not self.id:
            yield "id is blank"
        if self.kind not in (DEPARTURE, ARRIVAL, TOW):
            yield f"kind must be {DEPARTURE}, {ARRIVAL} or {TOW}, not {self.kind!r}"
        elif self.is_tow and (not self.stand or self.to_stand in ("", self.stand) or self.runway):
            yield "a tow needs a stand, a different to_stand, and no runway"
        elif self.to_stand and not self.is_tow:
            yield "only a tow has a to_stand"
        if not isinstance(self.via, tuple):
            yield f"via must be a tuple of names, not {self.via!r}"
        if self.earliest is not None or self.latest is not None:
            yield from self._window_problems()
        yield from number_problems("time", self.time, 0, LATEST_S)
        yield from number_problems("weight", self.weight, 0.001, 1000)
        if self.ctot is not None:
            yield from number_problems("ctot", self.ctot, 0, LATEST_S)
        if self.wingspan_m is not None:
            yield from number_problems("wingspan_m", self.wingspan_m, 1, 120)
        if self.bearing_deg is not None:
            yield from number_problems("bearing_deg", self.bearing_deg, 0, 360)

    def _window_problems(self) -> list[str]:
        window = {key: time for key in ("earliest", "latest") if (time := getattr(self, key)) is not None}
        problems = [p for key, time in window.items() for p in number_problems(key, time, 0, LATEST_S)]
        if not problems and window.get("earliest", 0) > window.get("latest", LATEST_S):
            return ["earliest is after latest"]
        return problems
