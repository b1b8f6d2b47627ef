"""What really happened: flights with their recorded taxi times, and perhaps their tracks."""

import datetime
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from taxigui.model.flights import Flight


@dataclass(frozen=True, eq=False)
class Trace:
    """Positions a second apart, as east + north·j in the network's metres."""

    times_s: NDArray[np.float64]
    points: NDArray[np.complex128]


@dataclass(frozen=True)
class Record:
    """The flight's `time` is its off-block or touchdown. With no `taxi_s` it is only traffic for the others.

    Of the links of its `route`, the track runs along those in `followed`.
    """

    flight: Flight
    taxi_s: float | None
    trace: Trace | None = None
    route: tuple[str, ...] = ()
    followed: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class Records:
    """Times count from the midnight that begins `first_day`. `days` is empty if the file gives no dates.

    A source that `omits_flights`, as BTS does, is known to list only part of the traffic.
    """

    records: tuple[Record, ...]
    notices: tuple[str, ...] = ()
    first_day: datetime.date | None = None
    days: tuple[datetime.date, ...] = ()
    omits_flights: bool = False

    @property
    def flights(self) -> tuple[Flight, ...]:
        return tuple(record.flight for record in self.records)


@dataclass(frozen=True)
class Observation:
    """The weather from a time on the records' clock. A variable wind has no direction."""

    time_s: float
    from_deg: float | None
    speed_mps: float
    is_instrument: bool = False
