"""The limits that a safe plan keeps, and the weights of its cost."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from taxigui.errors import raise_if_any
from taxigui.model.flights import Flight
from taxigui.model.validation import number_problems
from taxigui.model.wake import WakeTable, faa_wake

RANGES = {
    "gap1_s": (0, 86_400),
    "gap2_s": (0, 86_400),
    "hold_cost": (0, 100),
    "separation_s": (0, 3600),
    "min_distance_m": (0, 1000),
    "max_speed_mps": (0.1, 100),
    "min_speed_mps": (0, 100),
    "pushback_s": (0, 3600),
}
LONGEST_RUNWAY_WAIT_S = 3600


@dataclass(frozen=True, kw_only=True)
class Rules:
    """Occupancies are a number or a table by class. Wake tables are `{leader: {follower: seconds}}`."""

    gap1_s: float = 900
    gap2_s: float = 120
    hold_cost: float = 0.25
    separation_s: float = 10
    min_distance_m: float = 50
    max_speed_mps: float = 10
    min_speed_mps: float = 0
    pushback_s: float = 120
    takeoff_occupancy_s: float | Mapping[str, float] = 40
    landing_occupancy_s: float | Mapping[str, float] = 50
    departure_wake_s: WakeTable = field(default_factory=faa_wake)
    arrival_wake_s: WakeTable = field(default_factory=faa_wake)

    def __post_init__(self) -> None:
        raise_if_any(self._problems())

    def wake_table(self, flight: Flight) -> WakeTable:
        return self.departure_wake_s if flight.is_departure else self.arrival_wake_s

    def occupancy_s(self, flight: Flight) -> float:
        value = self.takeoff_occupancy_s if flight.is_departure else self.landing_occupancy_s
        return value[flight.wake_class] if isinstance(value, Mapping) else value

    def window(self, flight: Flight) -> tuple[float, float]:
        """The earliest and latest start."""
        if flight.is_departure:
            return (flight.time, flight.time + self.gap1_s)
        return (flight.time - self.gap2_s, flight.time + self.gap2_s)

    def _problems(self) -> Iterator[str]:
        scalars = [p for key, span in RANGES.items() for p in number_problems(key, getattr(self, key), *span)]
        yield from scalars
        if not scalars and self.min_speed_mps > self.max_speed_mps:
            yield f"min_speed_mps ({self.min_speed_mps}) is above max_speed_mps ({self.max_speed_mps})"
        for key in ("takeoff_occupancy_s", "landing_occupancy_s"):
            value = getattr(self, key)
            named = (
                {f"{key}.{c}": s for c, s in value.items()} if isinstance(value, Mapping) else {key: value}
            )
            for name, seconds in named.items():
                yield from number_problems(name, seconds, 0, LONGEST_RUNWAY_WAIT_S)
        yield from _wake_problems("wake_s.departure", self.departure_wake_s)
        yield from _wake_problems("wake_s.arrival", self.arrival_wake_s)


def _wake_problems(name: str, table: object) -> Iterator[str]:
    if not isinstance(table, Mapping) or not table:
        yield f"{name} must be a table of leader = {{ follower = seconds }}"
        return
    for leader, row in table.items():
        if not isinstance(row, Mapping):
            yield f"{name}.{leader} must be a table of follower = seconds"
            continue
        yield from (f"{name}.{leader} gives no time for {c!r} behind it" for c in table if c not in row)
        for follower, seconds in row.items():
            yield from number_problems(f"{name}.{leader}.{follower}", seconds, 0, LONGEST_RUNWAY_WAIT_S)
