"""The limits that a safe plan keeps, and the weights of its cost."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from taxigui.errors import InputError, raise_if_any
from taxigui.model.flights import ARRIVAL, DEPARTURE, TOW, Flight
from taxigui.model.operations import Operations
from taxigui.model.realism import CLASSIC, FASTEST_TAXI_MPS, PROFILES, REALISTIC, WEATHERS, Realism
from taxigui.model.validation import number_problems
from taxigui.model.wake import Distances, WakeTable, distances_of, faa_arrival_wake, faa_wake, lengthened

RANGES = {
    "gap1_s": (0, 86_400),
    "gap2_s": (0, 86_400),
    "hold_cost": (0, 100),
    "separation_s": (0, 3600),
    "min_distance_m": (0, 1000),
    "max_speed_mps": (0.1, 100),
    "min_speed_mps": (0, 100),
    "pushback_s": (0, 3600),
    "min_ground_s": (0, 86_400),
    "buffer_s": (0, 600),
}
OBJECTIVES = ("time", "fuel")
SLOT_S = (-300, 600)
LONGEST_RUNWAY_WAIT_S = 3600
WAKE_FIELDS = {DEPARTURE: "departure_wake_s", ARRIVAL: "arrival_wake_s"}
_BUFFERED = ("separation_s", "takeoff_occupancy_s", "landing_occupancy_s")


@dataclass(frozen=True, kw_only=True)
class Rules:
    """Occupancies are a number or a table by class. Wake tables are `{leader: {follower: seconds}}`.

    The realistic profile has `weather` and `realistic` in place of the occupancies, the least distance and
    `pushback_s`. There `wake_distances` has, by kind of flight, what a preset's table stands for.
    """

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
    arrival_wake_s: WakeTable = field(default_factory=faa_arrival_wake)
    stand_occupancy: bool = False
    min_ground_s: float = 1200
    buffer_s: float = 0
    airline_weights: Mapping[str, float] = field(default_factory=dict)
    fairness_cap_s: float | None = None
    objective: str = "time"
    profile: str = CLASSIC
    weather: str = "visual"
    realistic: Realism = field(default_factory=Realism)
    operations: Operations = field(default_factory=Operations)
    wake_distances: Mapping[str, Distances] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        raise_if_any(self._problems())
        found = {kind: distances_of(getattr(self, key)) for kind, key in WAKE_FIELDS.items()}
        in_force = {kind: distances for kind, distances in found.items() if distances and self.is_realistic}
        object.__setattr__(self, "wake_distances", in_force)

    @property
    def is_realistic(self) -> bool:
        return self.profile == REALISTIC

    @property
    def baseline(self) -> str:
        """The method that savings are measured against."""
        return "controller" if self.is_realistic else "fcfs"

    @property
    def kinds(self) -> tuple[str, ...]:
        """The kinds of flight that the profile can plan."""
        return (DEPARTURE, ARRIVAL, TOW) if self.is_realistic else (DEPARTURE, ARRIVAL)

    def is_simulated(self, method: str) -> bool:
        """Return whether this method is a day of the simulator, which only the realistic profile has."""
        return self.is_realistic and method == self.baseline

    def require_realistic(self, subject: str) -> None:
        if not self.is_realistic:
            raise InputError(f"{subject} needs the realistic profile")

    def wake_table(self, flight: Flight) -> WakeTable:
        return self.arrival_wake_s if flight.is_arrival else self.departure_wake_s

    def least_wake_s(self, kind: str) -> WakeTable:
        """The seconds that hold between take-offs or between landings, whatever the speeds and courses."""
        distances = self.wake_distances.get(kind)
        table: WakeTable = getattr(self, WAKE_FIELDS[kind])
        return distances.least_s if distances else table

    def occupancy_s(self, flight: Flight) -> float:
        value = self.landing_occupancy_s if flight.is_arrival else self.takeoff_occupancy_s
        return value[flight.wake_class] if isinstance(value, Mapping) else value

    def window(self, flight: Flight) -> tuple[float, float]:
        """The earliest and latest start. One end that the flight gives itself takes the other along."""
        before, after = (self.gap2_s, self.gap2_s) if flight.is_arrival else (0, self.gap1_s)
        earliest = flight.time - before if flight.earliest is None else flight.earliest
        latest = flight.time + after if flight.latest is None else flight.latest
        return (
            (min(earliest, latest), latest) if flight.earliest is None else (earliest, max(earliest, latest))
        )

    def buffered(self) -> "Rules":
        """The rules with the buffer added to the node separation, every wake time and every occupancy."""
        if not self.buffer_s:
            return self

        def longer(seconds: Any) -> Any:
            if isinstance(seconds, Mapping):
                return {key: longer(value) for key, value in seconds.items()}
            return seconds + self.buffer_s

        changes = {key: longer(getattr(self, key)) for key in _BUFFERED}
        changes |= {key: lengthened(getattr(self, key), self.buffer_s) for key in WAKE_FIELDS.values()}
        return replace(self, buffer_s=0, **changes)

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
        yield from self._option_problems()
        yield from self._profile_problems(speeds_are_numbers=not scalars)
        yield from _wake_problems("wake_s.departure", self.departure_wake_s)
        yield from _wake_problems("wake_s.arrival", self.arrival_wake_s)

    def _profile_problems(self, speeds_are_numbers: bool) -> Iterator[str]:
        for key, choices in (("profile", PROFILES), ("weather", WEATHERS)):
            if getattr(self, key) not in choices:
                yield f"{key} must be {' or '.join(choices)}, not {getattr(self, key)!r}"
        if not isinstance(self.realistic, Realism):
            yield f"realistic must be a table of that profile's keys, not {self.realistic!r}"
        if not isinstance(self.operations, Operations):
            yield f"operations must be a table of its own keys, not {self.operations!r}"
        if self.is_realistic and speeds_are_numbers:
            if self.min_speed_mps:
                yield "min_speed_mps must be 0 in the realistic profile, whose aircraft stop"
            if self.max_speed_mps > FASTEST_TAXI_MPS:
                yield f"max_speed_mps must be {FASTEST_TAXI_MPS} or less in the realistic profile"

    def _option_problems(self) -> Iterator[str]:
        if not isinstance(self.stand_occupancy, bool):
            yield f"stand_occupancy must be true or false, not {self.stand_occupancy!r}"
        if self.objective not in OBJECTIVES:
            yield f"objective must be {' or '.join(OBJECTIVES)}, not {self.objective!r}"
        if self.fairness_cap_s is not None:
            yield from number_problems("fairness_cap_s", self.fairness_cap_s, 0, 86_400)
        if not isinstance(self.airline_weights, Mapping):
            yield "airline_weights must be a table of airline = weight"
            return
        for airline, weight in self.airline_weights.items():
            yield from number_problems(f"airline_weights.{airline}", weight, 0.01, 100)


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
