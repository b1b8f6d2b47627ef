"""Stand allocation as things happen: an aircraft keeps its stand if it can, waits for it, or gets another."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple

from taxigui.assignment.procedures import keeps_places
from taxigui.model import Flight
from taxigui.operations.airside import Airside
from taxigui.operations.apron import Apron, Stay
from taxigui.operations.core.surface import Surface
from taxigui.operations.ground import GroundControl, Obstacle
from taxigui.operations.routing import Nodes
from taxigui.operations.trips import STAND, Trip
from taxigui.operations.ways import Way

# An arrival waits this long for a stand that should be free by then, and then gets another.
PATIENCE_S = 300.0
# It waits at least this far from the stand, to leave the lane to the aircraft that is coming out.
_ASIDE_M = 200.0
_MOST_STANDS, _MOST_ON_THE_WAY = 25, 5


class Destination(NamedTuple):
    """A stand that an arrival or a tow could go to, given as the flight with that stand.

    `awaited` is the aircraft on it now. As a last resort, it may park in the way of one that leaves later.
    """

    flight: Flight
    awaited: Stay | None = None
    is_last_resort: bool = False


class Allocation:
    """Gives stands to aircraft as they land, are towed, or appear for a first departure."""

    def __init__(self, airside: Airside, apron: Apron, ground: GroundControl, surface: Surface) -> None:
        self._airside, self._apron, self._ground, self._surface = airside, apron, ground, surface
        self._ground_s = airside.rules.min_ground_s

    def destinations(self, trip: Trip, flight: Flight) -> Iterator[Destination]:
        """Yield the stands that an arrival could go to, best first."""
        now_s, stays = self._surface.now_s, self._apron.at(flight.stand)
        if self._apron.overnight_at(flight.stand, flight):
            yield from map(Destination, self.others(trip, flight, to_save_a_tow=True))
        occupant = stays[0] if len(stays) == 1 and stays[0].is_parked(now_s) else None
        if not stays or (occupant and self._is_leaving(occupant, PATIENCE_S)):
            yield Destination(flight, occupant)
        if self._airside.has_occupancy:
            yield from map(Destination, self.others(trip, flight))
            if occupant or not stays:
                yield Destination(flight, occupant, True)

    def others(self, trip: Trip, flight: Flight, *, to_save_a_tow: bool = False) -> Iterator[Flight]:
        towed_to, now_s = trip.after.planned.to_stand if trip.after else "", self._surface.now_s
        stands = self._apron.alternatives(
            flight, flight.last_stand, now_s, now_s, to_save_a_tow=to_save_a_tow
        )
        visit = [flight, *([trip.after.planned] if trip.after else [])]
        for stand in islice((s for s in stands if s != towed_to and self._may_use(visit, s)), _MOST_STANDS):
            yield replace(flight, to_stand=stand) if flight.is_tow else replace(flight, stand=stand)

    def stay_for(self, trip: Trip, way: Way, goal: Destination) -> Stay | Obstacle:
        """Make the stay at this way's end, if the aircraft could get out again and would box nobody in."""
        stay = Stay(trip, way.flight.last_stand, way.shape.parked_at_end, trip.after)
        if after := trip.after:
            then_s = max(self._surface.now_s, after.planned.time)
            out = self._ground.open_way(after, replace(after.planned, stand=stay.stand), then_s)
            if isinstance(out, Obstacle):
                if out.until_s == math.inf:
                    return out
            else:
                stay.way_out = out
                touched = self._apron.in_the_way(after, out)
                blocking = [s for s in touched if s is not goal.awaited and s.leaver is not trip]
                if not all(self._leaves_first(other, stay, goal.is_last_resort) for other in blocking):
                    if isinstance(out := self._ground.clear_way(after, out, goal.awaited), Obstacle):
                        return out
                    stay.way_out = out
        return self._boxes_in(stay, goal.is_last_resort) or stay

    def promise(self, stay: Stay) -> None:
        self._apron.stays.append(stay)

    def appear(self, trip: Trip, flight: Flight, given: Nodes) -> Obstacle | None:
        """Park a departure that no flight brings, where it could have been for its ground time."""
        now_s, apron, first = self._surface.now_s, self._apron, None
        free = apron.alternatives(flight, flight.stand, now_s - self._ground_s, now_s)
        others = (stand for stand in free if self._may_use([flight], stand))
        for stand in chain([flight.stand], (other for other in others if other != flight.to_stand)):
            there = replace(flight, stand=stand) if stand != flight.stand else flight
            found = self._stay_at(trip, there, given if there is flight else ())
            if isinstance(found, Stay):
                trip.flight = there
                self.promise(found)
                apron.appeared(there)
                return None
            first = first or found
        return first

    def gate(self, way: Way, awaited: Stay) -> int:
        """Find the hop before which an arrival waits for its stand to be left; 0 if there is none."""
        cells, ends_m = way.shape.trail.touching(awaited.parked, 0), way.shape.ends_m
        most = cells[0].hop if cells else len(ends_m) - 1
        aside = [k for k in range(1, most + 1) if ends_m[k - 1] < ends_m[-1] - _ASIDE_M]
        return aside[-1] if aside else min(1, most)

    def move_on(self, trip: Trip) -> bool:
        """Give an arrival that is waiting for its stand another, which it can reach over no more runways."""
        old = self._apron.stay_of(trip, trip.flight.stand)
        assert old
        untried = (flight for flight in self.others(trip, trip.flight) if flight.stand not in trip.refused)
        if not (flights := list(islice(untried, _MOST_ON_THE_WAY))):
            trip.refused.clear()
        for flight in flights:
            trip.refused.add(flight.stand)
            way = self._ground.branch(trip, flight, (), math.inf)
            if not way or way.enters_more_runways(trip.way.course):
                continue
            stay = self.stay_for(trip, way, Destination(flight))
            if isinstance(stay, Stay) and self._ground.change(trip, way):
                self._apron.stays.remove(old)
                trip.flight, trip.awaited = flight, None
                trip.unimpeded_s = self._ground.usual_s(trip, flight, way.nodes)
                self.promise(stay)
                return True
        return False

    def _may_use(self, visit: list[Flight], stand: str) -> bool:
        """Check the procedures, which may tie a flight to some stands, or its runway to its stand."""
        conditions = self._airside.conditions
        flights = (replace(f, stand=stand) for f in visit if conditions.procedures and not f.is_tow)
        return all(keeps_places(flight, conditions) for flight in flights)

    def _stay_at(self, trip: Trip, flight: Flight, given: Nodes) -> Stay | Obstacle:
        now_s, apron = self._surface.now_s, self._apron
        if stays := apron.at(flight.stand):
            return Obstacle(STAND, stays[0].name)
        way = self._ground.open_way(trip, flight, now_s, given=given)
        if isinstance(way, Obstacle):
            return way
        moving = (mover.run.trail for mover in self._surface.movers)
        if not apron.could_have_been_at(flight.stand, way.shape.parked_at_start, now_s, moving):
            return Obstacle(STAND, "")
        if isinstance(way := self._ground.clear_way(trip, way), Obstacle):
            return way
        return Stay(trip, flight.stand, way.shape.parked_at_start, trip, way)

    def _boxes_in(self, stay: Stay, is_last_resort: bool) -> Obstacle | None:
        """Find a parked aircraft that this stay would leave with no way out.

        Those that have another way out are given it. As a last resort, a tow can wait.
        """
        for other in self._apron.boxed_in_by(stay):
            leaver, way_out = other.leaver, other.way_out
            if leaver and way_out and not leaver.is_admitted:
                may_wait = is_last_resort and leaver.flight.is_tow and not self._is_in_way_out(other, stay)
                if may_wait or self._leaves_first(stay, other, is_last_resort):
                    continue
                self._apron.stays.append(stay)
                way = self._ground.clear_way(leaver, way_out)
                self._apron.stays.pop()
                if isinstance(way, Obstacle):
                    return Obstacle(STAND, leaver.name)
                other.way_out = way
        return None

    def _is_in_way_out(self, one: Stay, other: Stay) -> bool:
        return bool(other.way_out and other.way_out.shape.trail.touching(one.parked, 0))

    def _leaves_first(self, one: Stay, other: Stay, by_schedule: bool) -> bool:
        """Whether the one aircraft will leave before the other, and so may stand in its way out."""
        if one.leaver is None and (by_schedule or one in self._apron.stays):
            return True
        if one.leaver and one.leaver.is_admitted:
            return True
        if by_schedule and one.leaver and other.leaver and one.leaver.flight.to_stand != other.stand:
            return (one.leaver.planned.time, one.name) < (other.leaver.planned.time, other.name)
        return False

    def _is_leaving(self, stay: Stay, within_s: float) -> bool:
        """Whether the aircraft seems about to leave its stand, judged by the present alone."""
        now_s, leaver = self._surface.now_s, stay.leaver
        if leaver is None:
            return stay.until_s < now_s + 2 * within_s
        turned_s = (stay.trip.in_block_s or -math.inf) + self._ground_s
        return leaver.ready_s is not None or (leaver.planned.time <= now_s and turned_s < now_s + within_s)
