"""States the realistic profile's runway gaps as resources, extending `planning.separations`."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import combinations_with_replacement
from weakref import WeakKeyDictionary

from taxigui.model import TOW, Flight, Scenario
from taxigui.model.airframes import airframe
from taxigui.motion.rolls import FLARE_S
from taxigui.planning.core.layout import Area, Place, Resource, Stream
from taxigui.planning.realistic.courses import Courses
from taxigui.planning.realistic.entries import EntryGroup, entry_groups, line_up_steps
from taxigui.planning.realistic.zones import zones
from taxigui.planning.separations import RunwayResources, exclude
from taxigui.routes import RealisticRoutes
from taxigui.separation import RunwayGaps, RunwayMoment

_LINE_UP_BEHIND_S = 4
# Where only one order needs a gap, the other must still show in whole seconds.
_IN_ORDER_S = 2
_SPEED_BAND_MPS = 12
_LANDING_BAND_MPS = 4
# The uses that one type may make of a stream, from the nearest entry or exit to the farthest.
_Ways = list[RunwayMoment]
_gaps: WeakKeyDictionary[RealisticRoutes, dict[object, RunwayGaps]] = WeakKeyDictionary()


def shared_gaps(scenario: Scenario, routes: RealisticRoutes) -> RunwayGaps:
    """Return the scenario's runway gaps, with those that other problems on its route map have worked out."""
    has_fixes = any(flight.fix for flight in scenario.flights if flight.is_departure)
    known = _gaps.setdefault(routes, {})
    # The rules go in as text, since a caller could change their tables in place.
    if (key := (repr(scenario.rules), has_fixes)) not in known:
        known[key] = RunwayGaps(scenario)
    return known[key]


class Dependencies(RunwayResources):
    """Builds the runway streams and areas of the realistic profile, with the gaps between them.

    A stream holds several types, entries and exits, and its gaps serve the most demanding of them. For a
    lower bound they must be what the least demanding would need, which `is_bound` asks for.
    """

    def __init__(
        self,
        scenario: Scenario,
        routes: RealisticRoutes,
        places: Sequence[Place],
        variants: Sequence[Flight] = (),
        *,
        is_bound: bool = False,
    ) -> None:
        if is_bound:  # the checker adds the buffer to the wake times alone
            scenario = replace(scenario, rules=scenario.rules.buffered())
        self.is_bound, self._pick = is_bound, min if is_bound else max
        self._buffer_s, self._gaps = scenario.rules.buffer_s, shared_gaps(scenario, routes)
        self._routes, self._runways = routes, routes.runways
        self._line_ups: dict[str, dict[EntryGroup, Area]] = defaultdict(dict)
        super().__init__(scenario, places, [*places], variants)
        departures = [f for f in (*scenario.flights, *variants) if f.is_departure and not is_bound]
        self.fix = Courses(self._gaps, scenario, departures, self.resources).of

    def key(self, flight: Flight, entries: EntryGroup | None = None) -> Hashable:
        if flight.is_tow:
            return TOW
        width_mps = _SPEED_BAND_MPS if flight.is_departure else _LANDING_BAND_MPS
        band = 0 if self.is_bound else airframe(flight, self.rules).approach_mps // width_mps
        if flight.is_departure and entries is None:
            entries = next(iter(self._line_ups[flight.runway]))
        return flight.runway, flight.kind, flight.wake_class, band, entries, self._is_instrument(flight)

    def stream_from(self, flight: Flight, entry: str) -> Stream:
        return self.streams[
            self.key(flight, next(e for e in self._line_ups[flight.runway] if entry in e.nodes))
        ]

    def state(self, flights: Sequence[Flight]) -> None:
        if any(flight.is_tow for flight in flights):
            nowhere = self.area([])
            self.streams[TOW] = tows = Stream(len(self.resources), len(self.areas), True, nowhere, nowhere)
            self.resources.append(tows)
            exclude(tows, nowhere, 0, 0)
        users = self._users([flight for flight in flights if not flight.is_tow])
        for (a, ones), (b, others) in combinations_with_replacement(users.items(), 2):
            if self._gaps.may_depend(ones[0][0].end, others[0][0].end):
                self._state_rolls(a, ones, b, others)
        if self.is_bound:  # a crossing may be anywhere, and so behind the roll
            for stream in users:
                exclude(stream, stream.crossing, 0, 0 if stream.departure else FLARE_S)
            return
        far_m = {end: self._zones(end) for end in self._line_ups if self._line_ups[end]}
        for stream, own in users.items():
            if stream.departure:
                self._state_take_off(stream, [ways[0] for ways in own], far_m[own[0][0].end])
            else:
                self._state_landing(stream, own, users)

    def _users(self, flights: Sequence[Flight]) -> dict[Stream, list[_Ways]]:
        """Create the streams, and return the runway uses that each aircraft type may make of each."""
        users = defaultdict(list)
        kinds = {
            (f.runway, f.kind, f.wake_class, airframe(f, self.rules), self._is_instrument(f)): f
            for f in flights
        }
        for (end, *_, is_instrument), flight in kinds.items():
            uses = {
                way: replace(u, is_instrument=is_instrument) for way, u in self._gaps.uses(flight).items()
            }
            line_ups: Iterable[tuple[EntryGroup | None, Area]] = [(None, self.areas[self.runway(flight)])]
            for entries, area in self._line_ups_of(end).items() if flight.is_departure else line_ups:
                ways = {use for way, use in uses.items() if entries is None or way[0] in entries.nodes}
                key = self.key(flight, entries)
                if ways:
                    stream = self.streams.get(key) or self.add_stream(key, flight, area)
                    users[stream].append(sorted(ways, key=lambda use: (use.from_m, use.roll.seconds)))
        return users

    def _line_ups_of(self, end: str) -> dict[EntryGroup, Area]:
        if not (found := self._line_ups[end]):
            strip, every = self._runways.strip[end], self._routes.arcs
            whole, groups = self.areas[self.number[strip.runway.id]], entry_groups(strip)
            if self.is_bound:
                groups = [EntryGroup(sum((g.nodes for g in groups), ()), groups[0].from_m, groups[-1].to_m)]
            for entries in groups:
                steps = line_up_steps(self._routes.ground, strip, entries)
                arcs = [
                    arc for arc in whole.arcs if (every[arc.number].source, every[arc.number].target) in steps
                ]
                found[entries] = self.area(arcs, whole)
                found[entries].group = found[groups[0]].index
        return found

    def _state_rolls(self, a: Stream, ones: list[_Ways], b: Stream, others: list[_Ways]) -> None:
        """Set the gaps between the rolls of two streams (rules 7 and 8)."""
        orders = self._gaps_s(ones, others), self._gaps_s(others, ones)
        if any(gap is not None for gaps in orders for gap in gaps):
            in_order_s = 0 if self.is_bound else _IN_ORDER_S
            first_s, second_s = (self._pick(max(gap or 0, in_order_s) for gap in gaps) for gaps in orders)
            exclude(a, b, first_s, second_s)

    def _gaps_s(self, leading: list[_Ways], following: list[_Ways]) -> list[float | None]:
        one, other = leading[0][0], following[0][0]
        if one.departs:
            leaders = [ways[-1 if self.is_bound else 0] for ways in leading]
        elif self._gaps.are_one_runway(one, other) and not self.is_bound:
            leaders = [ways[0] for ways in leading]  # a landing's longer rolls are a resource of their own
        else:
            is_parallel = self._runways.lie(one.end, other.end).is_parallel
            leaders = [use for ways in leading for use in (ways[:1] if is_parallel else ways)]
        followers = {use for ways in following for use in (ways[0], ways[-1 if other.departs else 0])}
        return [self._gaps.gap_s(leader, follower) for leader in leaders for follower in followers]

    def _zones(self, end: str) -> dict[Area, float]:
        """Cut the runway's protected area into zones, and return how far from this end each is crossed."""
        strip = self._runways.strip[end]
        whole = self.areas[self.number[strip.runway.id]]
        ends = [other.id for other in strip.runway.ends if self._line_ups.get(other.id)]
        found = {}
        for arcs, far_m in zones(self._routes, whole, ends):
            if (zone := whole.zones.get(arcs[0].number)) is None:
                zone = self.area(arcs)
                zone.zone_of = whole
                whole.zones.update(dict.fromkeys((arc.number for arc in arcs), zone))
            found[zone] = far_m[end]
        return found

    def _state_take_off(self, stream: Stream, uses: list[RunwayMoment], zones_m: dict[Area, float]) -> None:
        """Set the gaps between a stream of take-offs and other aircraft on its runway (rule 9).

        A line-up from the other end waits until the take-off has passed the whole runway.
        """
        end, whole = uses[0].end, stream.crossing
        passed_s = self._passed_s(uses, max([self._runways.strip[end].length_m, *zones_m.values()]))
        gaps_s = dict.fromkeys((whole, *whole.parts), passed_s)
        gaps_s |= {zone: self._passed_s(uses, far_m) for zone, far_m in zones_m.items()}
        for area in self._line_ups[end].values():
            gaps_s[area] = max(
                _LINE_UP_BEHIND_S + self._buffer_s, self._passed_s(uses, self._far_m(end, area))
            )
            for zone in (whole.zones[arc.number] for arc in area.arcs):  # its blocks bind crossings too
                gaps_s[zone] = max(gaps_s[zone], gaps_s[area])
        for area, gap_s in gaps_s.items():
            exclude(stream, area, gap_s, self._buffer_s)

    def _state_landing(self, stream: Stream, own: list[_Ways], users: dict[Stream, list[_Ways]]) -> None:
        """Set the gaps between a stream of landings and other aircraft on its runway.

        A landing holds its runway until it turns off, which is known only once it has an exit.
        """
        whole, use, buffer_s = stream.crossing, own[0][0], self._buffer_s
        self.resources.append(roll := Resource(len(self.resources)))
        stream.roll, full_length = roll, next(iter(self._line_ups[use.end].values()), None)
        for area in (whole, *whole.parts, *dict.fromkeys(whole.zones.values())):
            if area is full_length:
                passed_s = self._passed_s([u for ways in own for u in ways], self._far_m(use.end, area))
                exclude(stream, area, passed_s, FLARE_S + buffer_s)
            else:
                exclude(stream, area, buffer_s, FLARE_S + buffer_s)
                exclude(roll, area, buffer_s, buffer_s)
        for other, theirs in users.items():
            if self._gaps.are_one_runway(use, theirs[0][0]):
                exclude(roll, other, buffer_s + (0 if other.departure else FLARE_S), buffer_s)

    def _passed_s(self, uses: list[RunwayMoment], far_m: float) -> float:
        return max(self._gaps.crossing_after_s(use, far_m, far_m) for use in uses)

    def _far_m(self, end: str, area: Area) -> float:
        arcs = (self._routes.arcs[arc.number] for arc in area.arcs)
        return max((self._gaps.stretch_m(end, (arc.source, arc.target))[1] for arc in arcs), default=0.0)

    def _is_instrument(self, flight: Flight) -> bool:
        """Return whether the flight's gaps must be those for instrument conditions.

        Where the weather changes, a bound cannot tell on which side of the change a roll will fall.
        """
        return self.conditions.may_meet_instrument(flight) and not (
            self.is_bound and self.conditions.weathers
        )
