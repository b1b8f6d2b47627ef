"""Ground control: a way for each aircraft that keeps clear of closures and parked aircraft, and detours."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from taxigui.model import Flight
from taxigui.model.conditions import Closure
from taxigui.operations.airside import Airside
from taxigui.operations.apron import Apron, Stay
from taxigui.operations.core.cells import Cell
from taxigui.operations.core.surface import Surface
from taxigui.operations.routing import Nodes, Routing
from taxigui.operations.trips import CLOSURE, STAND, Trip
from taxigui.operations.ways import Way

# A closure is gone round if it begins within this long after the flight would have finished.
_SOON_S, _SOON_IF_ENDLESS_S = 600.0, 2400.0
_SHORT_WAIT_S = 120.0
_MOST_PARKED, _ROUND_PARKED_S = 3, 240.0
# A new route leaves the old one at least this far beyond the clearance, so that no corner reaches back.
_BRANCH_M = 32.0
_WORTH_A_DETOUR_S = 25.0
_TRY_AGAIN_S = 60.0
_SAME_S, _SAME_M = 0.002, 0.15


class Obstacle(NamedTuple):
    """Why there is no way now, and when that will be over, if it is known."""

    cause: str
    other: str
    until_s: float | None = None


class GroundControl:
    """Gives each aircraft its route, and changes it for closures, parked aircraft and long blocks."""

    def __init__(self, airside: Airside, routing: Routing, apron: Apron, surface: Surface) -> None:
        self._airside, self._routing, self._apron, self._surface = airside, routing, apron, surface
        self._closures = [closure for closure in airside.conditions.closures if closure.steps]
        self.bound_for_pad: Counter[str] = Counter()

    def open_way(
        self, trip: Trip, flight: Flight, time_s: float, first: int | None = None, given: Nodes = ()
    ) -> Way | Obstacle:
        """Give the `given` route, or else the usual one, or a way round closures. Parked aircraft are
        ignored.
        """
        soon = self._soon(flight, time_s)
        if given and not any(self._routing.meets(flight, given, closure) for closure in soon):
            pads = self._airside.conditions.pad_nodes(flight)
            return self._way(trip, flight, given, time_s, pad=next((n for n in given[::-1] if n in pads), ""))
        pad = self._pad(flight, soon)
        if nodes := self._routing.route(flight, soon, first, pad):
            return self._way(trip, flight, nodes, time_s, pad=pad)
        lasting = [closure for closure in soon if closure.event.end_s == math.inf]
        for avoided in (lasting, ()) if soon else ():
            if nodes := self._routing.route(flight, avoided, first, pad := self._pad(flight, avoided)):
                way = self._way(trip, flight, nodes, time_s, pad=pad)
                return _closure_met(way, time_s) or way
        return Obstacle(CLOSURE, "", math.inf)

    def usual_s(self, trip: Trip, flight: Flight, nodes: Nodes) -> float:
        """Give a flight's unimpeded time on the usual route, by the exit that these nodes begin with."""
        first = self._airside.routes.arc_between[nodes[0], nodes[1]] if flight.is_arrival else None
        usual = self.open_way(trip, flight, self._surface.now_s, first)
        return usual.free_s if isinstance(usual, Way) else math.inf

    def clear_way(self, trip: Trip, way: Way, awaited: Stay | None = None) -> Way | Obstacle:
        """Give this way, or one round the parked aircraft that it would touch, bar the `awaited` one."""
        barred, flight, found = set[int](), way.flight, way
        obstacle = None
        for _ in range(_MOST_PARKED):
            touched = [each for each in self._apron.in_the_way(trip, found) if each is not awaited]
            if not touched:
                return found
            trail, obstacle = found.shape.trail, obstacle or Obstacle(STAND, touched[0].name)
            cells, at_own_stand = trail.touching(touched[0].parked, 0), trail.cells[-flight.is_arrival]
            if at_own_stand in cells or not self._routing.is_free_to_choose(flight):
                break
            barred |= self._arcs_along(found, cells[:1] if flight.is_departure else cells[-1:])
            begun = way.nodes[: 1 + flight.is_arrival]
            closed = self._closed_arcs(self._soon(flight, self._surface.now_s))
            if not (nodes := self._routing.onward(flight, begun, barred | closed, _ROUND_PARKED_S)):
                break
            found = self._way(trip, flight, nodes, self._surface.now_s)
            if found.enters_more_runways(way.course) or _closure_met(found, self._surface.now_s):
                break
        assert obstacle
        return obstacle

    def branch(self, trip: Trip, flight: Flight, barred: Collection[int], most_extra_s: float) -> Way | None:
        """Find a way on from an aircraft's clearance to this flight's stand or runway, clear of parked
        aircraft.
        """
        old, now_s, cleared = trip.way, self._surface.now_s, trip.way.run.cleared
        if not self._routing.is_free_to_choose(flight):
            return None
        shared = 1
        if cleared:
            shared = int(old.course.nodes_m.searchsorted(old.shape.ends_m[cleared - 1] + _BRANCH_M)) + 1
            shared = max(shared, old.shape.stops[cleared - 1] + 2)
        if shared >= len(old.nodes) - 1:
            return None
        barred = {*barred, *self._closed_arcs(self._soon(flight, now_s))}
        nodes = self._routing.onward(flight, old.nodes[:shared], barred, most_extra_s)
        if not nodes or nodes == old.nodes:
            return None
        way = self._way(trip, flight, nodes, now_s, old.shape.stops[:cleared])
        if not _begins_alike(way, old, cleared) or _closure_met(way, now_s, cleared):
            return None
        touched = self._apron.in_the_way(trip, way, trip.mover.limit)
        return None if touched else way

    def change(self, trip: Trip, way: Way, most_loss_s: float = math.inf) -> bool:
        if not self._surface.reroute(trip.mover, way.run, most_loss_s):
            return False
        trip.way = way
        return True

    def detour(self, trip: Trip) -> None:
        """Send an aircraft round the one that it would wait longest for, if that gains enough."""
        surface, mover, old = self._surface, trip.mover, trip.way
        side = surface.worst_block(mover)
        if side is None or trip.awaited or trip.has_given_route:
            return
        leader = side.other.mover
        if surface.now_s < trip.tried.get(leader.name, -math.inf) + _TRY_AGAIN_S:
            return
        trip.tried[leader.name] = surface.now_s
        gain_s = surface.expected_loss_s(mover) - _WORTH_A_DETOUR_S
        indices = range(max(side.first, mover.limit), side.last + 1)
        met = [k for k in indices if side.lows[k - side.first] < leader.limit]
        met = [k for k in met if side.highs[k - side.first] >= leader.passed]
        chosen = indices if side.is_opposed() or not met else met
        cells = [old.run.cells[chosen[len(chosen) // 2]]]
        way = self.branch(trip, trip.flight, self._arcs_along(old, cells), gain_s)
        if way is None or way.enters_more_runways(old.course):
            return
        if way.run.parked is None or way.nodes[-3:] == old.nodes[-3:]:
            self.change(trip, way, gain_s - (way.free_s - old.free_s))

    def _way(
        self, trip: Trip, flight: Flight, nodes: Nodes, time_s: float, kept: Sequence[int] = (), pad: str = ""
    ) -> Way:
        drawn, meets = trip.as_drawn(flight), self._routing.meets
        closures = [c for c in self._closures if c.event.end_s > time_s - _SOON_S and meets(flight, nodes, c)]
        return Way(self._airside, drawn, trip.pilot, self._airside.shape(drawn, nodes, closures, kept, pad))

    def _soon(self, flight: Flight, time_s: float) -> list[Closure]:
        closures = [closure for closure in self._closures if closure.event.end_s > time_s]
        if not closures:
            return []
        end_s = time_s + self._routing.usual_s(flight)
        return [
            closure
            for closure in closures
            if closure.event.start_s < end_s + (_SOON_S if closure.event.until_s else _SOON_IF_ENDLESS_S)
        ]

    def _pad(self, flight: Flight, closures: Sequence[Closure]) -> str:
        """Choose the de-icing position that a flight would leave soonest, given those bound for each."""
        airside, options = self._airside, []
        for pad in sorted(airside.conditions.pad_nodes(flight)):
            if nodes := self._routing.route(flight, closures, None, pad):
                queue_s = self.bound_for_pad[pad] * airside.deicing_stop_s(flight)
                options.append((sum(airside.course(flight, nodes).least_s) + queue_s, pad))
        return min(options)[1] if options else ""

    def _closed_arcs(self, closures: Iterable[Closure]) -> frozenset[int]:
        return self._routing.arcs_of([step for closure in closures for step in closure.steps])

    def _arcs_along(self, way: Way, cells: Iterable[Cell]) -> frozenset[int]:
        """Give the arcs that these cells lie along. For a cell of the pushback, that is the arc after it."""
        steps, pushed = list(pairwise(way.nodes)), way.course.pushed
        links = {k for cell in cells for k in ([pushed] if cell.is_pushed else way.shape.links_of(cell))}
        return self._routing.arcs_of([steps[k] for k in links if pushed <= k < len(steps)])


def _closure_met(way: Way, time_s: float, cleared: int = 0) -> Obstacle | None:
    """Find a closure that an aircraft would have to wait long for, if it began this hop now."""
    for number, closures in way.shape.shut.items():
        hop, start_s = way.hops[number], way.hops[cleared].from_s
        engines_s = way.engines_s * (cleared <= 1 <= number)
        from_s, to_s = (time_s + engines_s + each - start_s for each in (hop.from_s, hop.to_s))
        for closure in closures if number >= cleared else ():
            event = closure.event
            if event.start_s < to_s + _SHORT_WAIT_S and event.end_s > from_s + _SHORT_WAIT_S * (number > 0):
                return Obstacle(CLOSURE, closure.name, event.end_s - (from_s - time_s))
    return None


def _begins_alike(way: Way, old: Way, cleared: int) -> bool:
    if not cleared:
        return True
    if len(way.shape.ends_m) <= cleared or way.shape.trail.firsts[cleared] != old.shape.trail.firsts[cleared]:
        return False
    for new, was in zip(way.hops[: cleared + 1], old.hops, strict=False):
        if abs(new.from_s - was.from_s) > _SAME_S or abs(new.stop_s - was.stop_s) > _SAME_S:
            return False
    cell, was_in = (each.run.cells[each.hops[cleared].first_cell] for each in (way, old))
    (x, y, angle), (was_x, was_y, was_angle) = cell.poses()[:3], was_in.poses()[:3]
    turned_m = abs(angle - was_angle) * cell.outline.outer_m
    return math.hypot(x - was_x, y - was_y) + turned_m + abs(cell.from_m - was_in.from_m) < _SAME_M
