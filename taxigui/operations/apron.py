"""The stands: who is on each or has been promised it, and which others an aircraft could have instead."""

import math
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from taxigui.assignment.stays import overnight_visits
from taxigui.model import Flight
from taxigui.operations.airside import Airside
from taxigui.operations.core.cells import Cell
from taxigui.operations.core.trails import Trail, touched_by
from taxigui.operations.trips import Trip
from taxigui.operations.ways import Way

# Another airline's stand, or one that is kept for others, counts as this much further away.
_FOREIGN_M = 1500.0
# And so does one that an arrival is due at, or beside: by this much if it is due now.
_WANTED_M, _WANTED_WITHIN_S = 3000.0, 3 * 3600.0
# And so does one that an overnight aircraft would have to be towed off.
_TOWED_M = 600.0
_BETWEEN_WINGS_M, _USUAL_TIP_M = 2.0, 20.0


@dataclass(eq=False)
class Stay:
    """An aircraft on a stand or on its way there. `trip` brings it, or takes it away if none brings it.

    `way_out` is the way that it is expected to leave by.
    """

    trip: Trip
    stand: str
    parked: Cell
    leaver: Trip | None
    way_out: Way | None = None
    until_s: float = math.inf

    @property
    def name(self) -> str:
        return (self.leaver or self.trip).name

    def is_parked(self, now_s: float) -> bool:
        """Whether it has come to a stop there, or else is still on its way."""
        in_block_s = self.trip.in_block_s
        return self.leaver is self.trip or (in_block_s is not None and in_block_s + 2 < now_s)


class Apron:
    """Keeps track of the aircraft that are on stands, or have been promised one."""

    def __init__(self, airside: Airside) -> None:
        self._airside, self._ground_s = airside, airside.rules.min_ground_s
        self._stands = airside.network.stands
        self._points = np.array([airside.ground.point[stand.id] for stand in self._stands])
        self._limits_m = np.array([stand.max_wingspan_m or math.inf for stand in self._stands])
        self._index = {stand.id: index for index, stand in enumerate(self._stands)}
        self._expected: list[dict[str, float]] = [{} for _ in self._stands]  # arrivals, by the schedule
        for flight in sorted(airside.scenario.flights, key=lambda flight: flight.time):
            if flight.is_arrival:
                self._expected[self._index[flight.stand]][flight.id] = flight.time
        self.stays: list[Stay] = []
        self._vacated_s: dict[str, float] = {}
        self._recent: deque[tuple[float, Trail]] = deque()
        nights = overnight_visits(airside.scenario.flights, airside.rules) if airside.has_occupancy else []
        self._staying = {visit.arrival.id for visit in nights if visit.arrival}
        # By flight, the stand and wingspan of each overnight aircraft that has not left or been towed off.
        self._overnight = {f.id: (f.stand, f.wingspan_m or 0) for v in nights if (f := v.departure)}

    def landed(self, planned: Flight) -> None:
        del self._expected[self._index[planned.stand]][planned.id]

    def appeared(self, flight: Flight) -> None:
        """Note that a departure is ready. If it stood here all night, its own stay now holds the stand."""
        self._overnight.pop(flight.id, None)

    def moved(self, flight: Flight) -> None:
        """Note a finished movement. Any overnight aircraft that was in its room has been towed off."""
        for stand in {flight.stand, flight.last_stand}:
            for name in self.overnight_at(stand, flight):
                del self._overnight[name]
        if flight.id in self._staying:
            self._overnight[flight.id] = flight.last_stand, flight.wingspan_m or 0

    def overnight_at(self, stand: str, flight: Flight) -> list[str]:
        """Name the overnight aircraft that leave this flight no room at a stand."""
        point, span_m = self._airside.ground.point, flight.wingspan_m or 0
        return [
            name
            for name, (other, other_m) in self._overnight.items()
            if abs(point[stand] - point[other]) <= (span_m + other_m) / 2 and name != flight.id
        ]

    def refresh(self, now_s: float) -> None:
        for stay in [stay for stay in self.stays if stay.until_s <= now_s]:
            self.stays.remove(stay)
            self._vacated_s[stay.stand] = stay.until_s
        while self._recent and self._recent[0][0] < now_s - self._ground_s:
            self._recent.popleft()

    def passed(self, trail: Trail, until_s: float) -> None:
        self._recent.append((until_s, trail))

    def stay_of(self, trip: Trip, stand: str) -> Stay | None:
        """Find the stay that this trip begins, or ends, at this stand."""
        return next((s for s in self.stays if s.stand == stand and trip in (s.trip, s.leaver)), None)

    def at(self, stand: str) -> list[Stay]:
        return [stay for stay in self.stays if stay.stand == stand]

    def in_the_way(self, trip: Trip, way: Way, start: int = 0) -> list[Stay]:
        """Find the parked aircraft that a way could touch from this cell on, but for any that waits for this
        trip.
        """
        touched = way.shape.trail.touches([stay.parked for stay in self.stays], start)
        return [
            stay
            for stay in map(self.stays.__getitem__, touched)
            if trip not in (stay.trip, stay.leaver) and not _is_pinned(trip, stay.trip)
        ]

    def boxed_in_by(self, stay: Stay) -> list[Stay]:
        """Find the parked aircraft whose way out this stay would block."""
        ways = [(each, each.way_out.shape.trail) for each in self.stays if each.way_out]
        touched = (ways[k][0] for k in touched_by(stay.parked, [trail for _, trail in ways]))
        return [each for each in touched if each.stand != stay.stand and each.leaver is not stay.trip]

    def could_have_been_at(self, stand: str, parked: Cell, now_s: float, moving: Iterable[Trail]) -> bool:
        """Whether an aircraft could have stood there, undisturbed, for the last minimum ground time."""
        if self.at(stand) or self._vacated_s.get(stand, -math.inf) > now_s - self._ground_s:
            return False
        return not touched_by(parked, [*moving, *(trail for _, trail in self._recent)])

    def alternatives(
        self, flight: Flight, stand: str, since_s: float, now_s: float, *, to_save_a_tow: bool = False
    ) -> Iterator[str]:
        """Yield the stands that have room for a flight and have been free since then, best first.

        First come those that no arrival will want for some hours, its airline's, and the nearest. Only the
        best of them are worth taking `to_save_a_tow`.
        """
        if self._airside.keeps_assignments:
            return
        point, span_m = self._airside.ground.point, flight.wingspan_m or 0
        parked = np.array([point[stay.stand] for stay in self.stays], complex)
        room_m = np.array([stay.parked.outline.tip_m for stay in self.stays]) + span_m / 2 + _BETWEEN_WINGS_M
        has_room = (np.abs(self._points[:, None] - parked) >= room_m).all(axis=1) & (self._limits_m >= span_m)
        wanted_s = np.array([next(iter(times.values()), math.inf) for times in self._expected])
        is_beside = np.abs(self._points[:, None] - self._points[has_room]) < span_m / 2 + _USUAL_TIP_M
        wanted_s = np.where(is_beside, wanted_s[:, None], math.inf).min(axis=0)
        wanted_m = _WANTED_M * np.clip(1 - (wanted_s - now_s) / _WANTED_WITHIN_S, 0, 1)
        for name, (other, other_m) in self._overnight.items():
            is_held = np.abs(self._points[has_room] - point[other]) <= (span_m + other_m) / 2
            wanted_m += _TOWED_M * is_held * (name != flight.id)
        like, options = {flight.airline, *self._airside.network.node[stand].airlines}, []
        for index, extra_m in zip(np.flatnonzero(has_room).tolist(), wanted_m.tolist(), strict=True):
            node = self._stands[index]
            if node.id not in (stand, flight.stand) and self._vacated_s.get(node.id, -math.inf) <= since_s:
                extra_m += _FOREIGN_M * (bool(node.airlines) and like.isdisjoint(node.airlines))
                options.append((abs(point[node.id] - point[stand]) + extra_m, node.id))
        yield from (other for far_m, other in sorted(options) if far_m < _TOWED_M or not to_save_a_tow)


def _is_pinned(first: Trip, second: Trip) -> bool:
    if not (first.is_admitted and second.is_admitted):
        return False
    return any(s.is_pinned and s.is_live and s.other.mover is second.mover for s in first.mover.sides)
