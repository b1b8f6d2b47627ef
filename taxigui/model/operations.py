"""How an airport is operated, beyond the rules that a plan must keep. Calibration fits most of it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from taxigui.errors import raise_if_any
from taxigui.model.validation import number_problems

_LONGEST_WAIT_S = 3600
RANGES = {
    "pace_spread": (0, 1),
    "pushback_spread": (0, 1),
    "engine_start_spread": (0, 1),
    "margin_spread": (0, 1),
    "off_block_wait_s": (0, _LONGEST_WAIT_S),
    "off_block_wait_spread": (0, 2),
    "parking_wait_s": (0, _LONGEST_WAIT_S),
    "parking_wait_spread": (0, 2),
    "unrecorded_share": (0, 3),
    "side_charge_s": (0, 3600),
}


@dataclass(frozen=True, kw_only=True)
class Operations:
    """Each spread is the standard deviation of a logarithm, and each wait a mean.

    A departure stands for its off-block wait before the push begins, and an arrival for its parking wait
    before it is in-block. The two tables of waits have the airlines that differ.

    `unrecorded_share` is how many flights BTS omits for each that it lists, and `unrecorded_by_hour` weights
    the omitted departures by the hour of the day. `fleet` has the types of a tail or an airline, with spaces
    between. With `draws_places`, blank stands and runways are drawn, and `side_charge_s` is the price of a
    runway on the far side from where the flight is bound or comes from.
    """

    pace_spread: float = 0.12
    pushback_spread: float = 0.2
    engine_start_spread: float = 0.35
    margin_spread: float = 0.4
    off_block_wait_s: float = 0
    off_block_wait_spread: float = 0.8
    parking_wait_s: float = 0
    parking_wait_spread: float = 1.0
    unrecorded_share: float = 0
    draws_places: bool = False
    side_charge_s: float = 0
    off_block_waits_s: Mapping[str, float] = field(default_factory=dict)
    parking_waits_s: Mapping[str, float] = field(default_factory=dict)
    fleet: Mapping[str, str] = field(default_factory=dict)
    unrecorded_by_hour: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        raise_if_any(self._problems())

    def wait(self, departs: bool, airline: str) -> tuple[float, float]:
        """The mean and the spread of the off-block wait, or else of the parking wait."""
        if departs:
            return self.off_block_waits_s.get(airline, self.off_block_wait_s), self.off_block_wait_spread
        return self.parking_waits_s.get(airline, self.parking_wait_s), self.parking_wait_spread

    def _problems(self) -> Iterator[str]:
        from taxigui.model.aircraft import aircraft_type  # which needs the rules

        for key, span in RANGES.items():
            yield from number_problems(f"operations.{key}", getattr(self, key), *span)
        if not isinstance(self.draws_places, bool):
            yield f"operations.draws_places must be true or false, not {self.draws_places!r}"
        for key in ("off_block_waits_s", "parking_waits_s"):
            if not isinstance(table := getattr(self, key), Mapping):
                yield f"operations.{key} must be a table of airline = seconds"
                continue
            for airline, seconds in table.items():
                yield from number_problems(f"operations.{key}.{airline}", seconds, 0, _LONGEST_WAIT_S)
        yield from _hourly_problems(self.unrecorded_by_hour)
        if not isinstance(self.fleet, Mapping):
            yield 'operations.fleet must be a table such as { MQ = "E145 CRJ7" }'
            return
        for name, types in self.fleet.items():
            if not (isinstance(types, str) and types.split() and all(map(aircraft_type, types.split()))):
                yield f"operations.fleet.{name} must be known types with spaces between, not {types!r}"


def by_hour(table: Mapping[str, float], times_s: ArrayLike) -> NDArray[np.float64]:
    """Read a table of hour = value at these times, interpolating between its hours."""
    hours = np.asarray(times_s) / 3600
    return np.asarray(np.interp(hours, [int(hour) for hour in table], list(table.values()), period=24))


def _hourly_problems(table: object) -> Iterator[str]:
    name = "operations.unrecorded_by_hour"
    if not isinstance(table, Mapping):
        yield f"{name} must be a table of hour = weight, such as {{ 9 = 1, 18 = 2 }}"
        return
    for hour, weight in table.items():
        if hour not in [str(each) for each in range(24)]:
            yield f"{name} has {hour!r}, which is not an hour from 0 to 23"
        yield from number_problems(f"{name}.{hour}", weight, 0, 100)
