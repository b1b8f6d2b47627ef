"""Stand allocation as things happen: an aircraft keeps its stand if it can, waits for it, or gets another."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from taxigui.model import Flight
from taxigui.operations.airside import Airside
from taxigui.operations.apron import Apron, Stay
from taxigui.operations.core.cells import Cell
from taxigui.operations.core.surface import Surface
from taxigui.operations.ground import GroundControl, Obstacle
from taxigui.operations.routing import Nodes
from taxigui.operations.trips import STAND, Trip
from taxigui.operations.ways import Way

# An arrival waits for a stand that should be free within this time, and then gets another.
PATIENCE_S = 300.0
# It waits at least this far from the stand, to leave the lane to the aircraft that is coming out.
_ASIDE_M = 200.0
# An aircraft may be parked in the way of another only if it is to leave this much sooner.
_SOONER_S = 600.0
_MOST_STANDS = 25


class Allocation:
    def __init__(self, airside: Airside, apron: Apron, ground: GroundControl, surface: Surface) -> None:
        self._airside, self._apron, self._ground, self._surface = airside, apron, ground, surface
        self._ground_s = airside.rules.min_ground_s

    def destinations(self, trip: Trip, flight: Flight) -> Iterator[tuple[Flight, Stay | None]]:
        """An arrival or tow with each stand that it could go to, best first, and whom it would wait for."""
        now_s, stand = self._surface.now_s, flight.last_stand
        stays = self._apron.at(stand)
        occupant = stays[0] if len(stays) == 1 and stays[0].is_parked(now_s) and flight.is_arrival else None
        there_s = now_s + self._airside.routes.least(flight)[1] if occupant else now_s
        is_soon = occupant and self._leaves_s(occupant) < there_s + PATIENCE_S
        if not stays or is_soon:
            yield flight, occupant
        yield from ((other, None) for other in self.others(trip, flight))
        if occupant and not is_soon:
            yield flight, occupant

    def others(self, trip: Trip, flight: Flight) -> Iterator[Flight]:
        towed_to = trip.after.planned.to_stand if trip.after else ""
        stands = self._apron.alternatives(flight, flight.last_stand, self._surface.now_s)
        for stand in islice((stand for stand in stands if stand != towed_to), _MOST_STANDS):
            yield replace(flight, to_stand=stand) if flight.is_tow else replace(flight, stand=stand)

    def stay_for(self, trip: Trip, way: Way, awaited: Stay | None = None) -> Stay | Obstacle:
        """At the end of this way, if it could get out again and would box in nobody."""
        stand, parked, now_s = way.flight.last_stand, way.run.parked, self._surface.now_s
        assert parked
        stay = Stay(trip, stand, parked, until_s=math.inf)
        leaves_s = trip.after.planned.time if trip.after else now_s + way.free_s + self._ground_s
        if boxed := self._boxes_in(trip, parked, stand, leaves_s):
            return boxed
        if after := trip.after:
            out = self._ground.open_way(after, replace(after.planned, stand=stand), max(now_s, leaves_s))
            if isinstance(out, Obstacle):
                return out if out.until_s == math.inf else stay
            for other, _ in self._apron.in_the_way(after, out.run):
                if other is not awaited and self._leaves_s(other) + _SOONER_S > max(leaves_s, now_s):
                    if isinstance(out := self._ground.clear_way(after, out, awaited), Obstacle):
                        return out
                    break
            stay.way_out = out
        return stay

    def promise(self, stay: Stay) -> None:
        self._apron.stays.append(stay)
        if stay.trip.after and stay.leaver is stay.trip.after:
            stay.trip.after.prepared = stay.way_out

    def appear(self, trip: Trip, flight: Flight, given: Nodes) -> Obstacle | None:
        """Park a departure that no flight brings, where it could have been for its ground time."""
        now_s, apron, first = self._surface.now_s, self._apron, None
        others = islice(apron.alternatives(flight, flight.stand, now_s - self._ground_s), _MOST_STANDS)
        for stand in _then(flight.stand, others):
            if stand == flight.to_stand:
                continue
            there = replace(flight, stand=stand) if stand != flight.stand else flight
            found = self._way_from(trip, there, given if there is flight else ())
            if isinstance(found, Way):
                trip.flight, trip.prepared = there, found
                apron.stays.append(Stay(trip, stand, found.parked_at_start(), found))
                return None
            first = first or found
        return first

    def gate(self, way: Way, awaited: Stay) -> int:
        """The hop before which it waits for that aircraft to leave; 0 if there is no place to."""
        cells = way.run.touching(awaited.parked, 0)
        most = cells[0].hop if cells else len(way.hops) - 1
        end_m = way.hops[-1].to_m
        aside = [k for k in range(1, most + 1) if way.hops[k - 1].to_m < end_m - _ASIDE_M]
        return aside[-1] if aside else min(1, most)

    def move_on(self, trip: Trip) -> bool:
        """Give an arrival that is waiting for its stand another."""
        apron, old = self._apron, self._apron.stay_of(trip, trip.flight.stand)
        assert old
        for flight in islice(self.others(trip, trip.flight), _MOST_STANDS // 3):
            way = self._ground.branch(trip, flight, (), math.inf)
            if way and isinstance(stay := self.stay_for(trip, way), Stay) and self._ground.change(trip, way):
                apron.stays.remove(old)
                trip.flight, trip.awaited, trip.unimpeded_s = flight, None, way.free_s
                self.promise(stay)
                return True
        return False

    def _way_from(self, trip: Trip, flight: Flight, given: Nodes) -> Way | Obstacle:
        now_s, apron = self._surface.now_s, self._apron
        if stays := apron.at(flight.stand):
            return Obstacle(STAND, stays[0].trip.name)
        way = self._ground.open_way(trip, flight, now_s, given=given)
        if isinstance(way, Obstacle) or isinstance(way := self._ground.clear_way(trip, way), Obstacle):
            return way
        parked, moving = way.parked_at_start(), (mover.run for mover in self._surface.movers)
        if not apron.could_have_been_at(flight.stand, parked, now_s, moving):
            return Obstacle(STAND, "")
        return self._boxes_in(trip, parked, flight.stand, now_s) or way

    def _boxes_in(self, trip: Trip, parked: Cell, stand: str, leaves_s: float) -> Obstacle | None:
        for other in self._apron.boxed_in_by(trip, parked, stand):
            leaver = other.leaver
            if leaver and not leaver.is_admitted and self._leaves_s(other) < leaves_s + _SOONER_S:
                return Obstacle(STAND, leaver.name)
        return None

    def _leaves_s(self, stay: Stay) -> float:
        """By the schedule."""
        if stay.until_s < math.inf or not (leaver := stay.leaver):
            return min(stay.until_s, self._surface.now_s + PATIENCE_S + self._ground_s)
        return max(leaver.planned.time, (stay.trip.in_block_s or -math.inf) + self._ground_s)


def _then(first: str, others: Iterator[str]) -> Iterator[str]:
    yield first
    yield from others
