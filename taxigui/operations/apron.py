"""The stands: who is on each or has been promised it, and which others an aircraft could have instead."""

import math
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from taxigui.model import Flight
from taxigui.operations.airside import Airside
from taxigui.operations.core.cells import Cell
from taxigui.operations.core.runs import Run
from taxigui.operations.trips import Trip
from taxigui.operations.ways import Way

# Another airline's stand, or one that is kept for others, counts as this much further away.
_FOREIGN_M = 1500.0
_NEIGHBOURS_M = 130.0


@dataclass(eq=False)
class Stay:
    """An aircraft on a stand or on its way there. `trip` brings it, or takes it away if none brings it.

    `way_out` is the run that it is expected to leave by.
    """

    trip: Trip
    stand: str
    parked: Cell
    way_out: Way | None = None
    until_s: float = math.inf

    def is_parked(self, now_s: float) -> bool:
        """Whether it has come to a stop there, or else is still on its way."""
        in_block_s = self.trip.in_block_s
        return self.leaver is self.trip or (in_block_s is not None and in_block_s + 2 < now_s)

    @property
    def leaver(self) -> Trip | None:
        return (
            self.trip
            if self.trip.flight.last_stand != self.stand or self.trip.flight.is_departure
            else self.trip.after
        )


class Apron:
    def __init__(self, airside: Airside) -> None:
        self._airside, self._ground_s = airside, airside.rules.min_ground_s
        self._stands = airside.network.stands
        self.stays: list[Stay] = []
        self._vacated_s: dict[str, float] = {}
        self._recent: deque[tuple[float, Run]] = deque()

    def refresh(self, now_s: float) -> None:
        for stay in [stay for stay in self.stays if stay.until_s <= now_s]:
            self.vacate(stay, stay.until_s)
        while self._recent and self._recent[0][0] < now_s - self._ground_s:
            self._recent.popleft()

    def vacate(self, stay: Stay, time_s: float) -> None:
        self.stays.remove(stay)
        self._vacated_s[stay.stand] = time_s

    def passed(self, run: Run) -> None:
        self._recent.append((run.end_s(), run))

    def stay_of(self, trip: Trip, stand: str) -> Stay | None:
        """That which the trip begins, or ends, at this stand."""
        return next((s for s in self.stays if s.stand == stand and trip in (s.trip, s.leaver)), None)

    def at(self, stand: str) -> list[Stay]:
        return [stay for stay in self.stays if stay.stand == stand]

    def in_the_way(self, trip: Trip, run: Run, start: int = 0) -> list[tuple[Stay, list[Cell]]]:
        """The other aircraft that the run could touch, and where. One that waits for this trip is none."""
        found = []
        for stay in self.stays:
            if (cells := run.touching(stay.parked, start)) and trip not in (stay.trip, stay.leaver):
                is_behind = trip.is_admitted and stay.trip.is_admitted and _is_pinned(trip, stay.trip)
                found += (
                    []
                    if is_behind or (stay.leaver is not None and stay.leaver.has_started)
                    else [(stay, cells)]
                )
        return found

    def boxed_in_by(self, trip: Trip, parked: Cell, stand: str) -> list[Stay]:
        """The others that could not get out, were an aircraft parked so."""
        return [
            stay
            for stay in self.stays
            if stay.way_out
            and stay.stand != stand
            and stay.way_out.run.touching(parked, 0)
            and trip not in (stay.trip, stay.leaver)
        ]

    def could_have_been_at(self, stand: str, parked: Cell, now_s: float, moving: Iterable[Run]) -> bool:
        """For a departure that no flight brings: whether it could have been there for its ground time."""
        if self.at(stand) or self._vacated_s.get(stand, -math.inf) > now_s - self._ground_s:
            return False
        return not any(run.touching(parked, 0) for run in (*moving, *(run for _, run in self._recent)))

    def alternatives(self, flight: Flight, stand: str, since_s: float) -> Iterator[str]:
        """The stands that fit it and have been free since this time: its airline's first, then by distance."""
        point, span_m = self._airside.ground.point, flight.wingspan_m or 0
        taken = {stand, flight.stand, *(stay.stand for stay in self.stays)}
        like = self._airside.network.node[stand].airlines

        def distance_m(other: str, airlines: tuple[str, ...]) -> float:
            is_foreign = airlines and flight.airline not in airlines and set(airlines).isdisjoint(like)
            return abs(point[other] - point[stand]) + _FOREIGN_M * bool(is_foreign)

        free = (
            (distance_m(node.id, node.airlines), node.id)
            for node in self._stands
            if node.id not in taken
            and span_m <= (node.max_wingspan_m or math.inf)
            and self._vacated_s.get(node.id, -math.inf) <= since_s
        )
        return (other for _, other in sorted(free))


def _is_pinned(first: Trip, second: Trip) -> bool:
    return any(s.is_pinned and s.is_live and s.other.mover is second.mover for s in first.mover.sides)
