"""The realistic profile's gaps between take-offs and landings. It adds to `planning.separations`."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from functools import cache
from itertools import combinations_with_replacement, product
from typing import NamedTuple

from taxigui.model import TOW, Flight, Scenario
from taxigui.model.aircraft import AircraftType
from taxigui.model.airframes import airframe
from taxigui.model.wake import weight_class
from taxigui.motion.holding import Step
from taxigui.motion.rolls import FLARE_S, Roll
from taxigui.motion.strips import FULL_LENGTH_M, LINE_UP_M, Lie
from taxigui.planning.core.layout import Area, Place, Resource, Stream
from taxigui.planning.realistic.entries import Entries, entry_groups, line_up_steps
from taxigui.planning.separations import Runways, conflict, exclude, opposed_s
from taxigui.routes import RealisticRoutes

_INTERSECTION_WAKE_S = 60
_AHEAD_M = 1829
_PAST_CROSSING_M = 75
_VISUAL_M, _VISUAL_WITH_HEAVY_M = 152, 213
# Its nose is over the hold line for this long before a departure that lines up is in a roll's way.
_TO_RUNWAY_S = 10
_LINE_UP_BEHIND_S = 4
# Where only one order needs a gap, the other must still show in whole seconds.
_IN_ORDER_S = 2
_SPEED_BAND_MPS = 12


class User(NamedTuple):
    """`entries` are those that a departure may have taken. A landing may take any exit, or has one."""

    end: str
    departs: bool
    wake_class: str
    aircraft: AircraftType
    entries: Entries | None
    is_instrument: bool
    exit: Step | None = None


class Dependencies(Runways):
    """A stream holds several types, entries and exits, and its gaps serve the most demanding of them.

    For a bound they must be what the least demanding would need, which `is_bound` asks for.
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
        self.is_bound, self._pick = is_bound, min if is_bound else max
        self._buffer_s = 0 if is_bound else scenario.rules.buffer_s
        self._routes, self._runways = routes, routes.runways
        self._line_ups: dict[str, dict[Entries, Area]] = defaultdict(dict)
        self._fixes: dict[str, Resource] = {}
        self._rolls = cache(self._find_rolls)
        super().__init__(scenario, places, [*places], variants)

    def key(self, flight: Flight, entries: Entries | None = None) -> Hashable:
        if flight.is_tow:
            return TOW
        band = 0 if self.is_bound else airframe(flight, self.rules).approach_mps // _SPEED_BAND_MPS
        if flight.is_departure and entries is None:
            entries = next(iter(self._line_ups[flight.runway]))
        return (
            flight.runway,
            flight.kind,
            flight.wake_class,
            band,
            entries,
            self._is_instrument(flight),
        )

    def stream_from(self, flight: Flight, entry: str) -> Stream:
        return self.streams[
            self.key(flight, next(e for e in self._line_ups[flight.runway] if entry in e.nodes))
        ]

    def fix(self, flight: Flight) -> Resource | None:
        """Take-offs to one fix keep a gap, from whichever runways."""
        if not (flight.is_departure and flight.fix):
            return None
        if (name := flight.fix.upper()) not in self._fixes:
            self.resources.append(fix := self._fixes.setdefault(name, Resource(len(self.resources))))
            exclude(fix, fix, *[self.rules.realistic.same_fix_s + self._buffer_s] * 2)
        return self._fixes[name]

    def state(self, flights: Sequence[Flight]) -> None:
        if any(flight.is_tow for flight in flights):
            nowhere = self.area([])
            self.streams[TOW] = tows = Stream(len(self.resources), len(self.areas), True, nowhere, nowhere)
            self.resources.append(tows)
            exclude(tows, nowhere, 0, 0)
        users = self._users([flight for flight in flights if not flight.is_tow])
        for stream, own in users.items():
            self._state_crossing(stream, own)
        for (a, a_users), (b, b_users) in combinations_with_replacement(users.items(), 2):
            if gaps_s := self.gaps_s(a_users, b_users):
                exclude(a, b, *gaps_s)
        if not self.is_bound:
            self._state_landing_rolls({stream: own[0] for stream, own in users.items()})

    def user(self, flight: Flight, route: tuple[str, ...]) -> User:
        """A flight whose route is known, so that its gaps need serve no other."""
        aircraft, is_instrument = airframe(flight, self.rules), self._is_instrument(flight)
        user = User(flight.runway, flight.is_departure, flight.wake_class, aircraft, None, is_instrument)
        if not flight.is_departure:
            return user._replace(exit=(route[0], route[1]))
        from_m = self._runways.strip[flight.runway].roll_from_m(route[-1])
        return user._replace(entries=Entries(route[-1:], from_m, from_m))

    def gaps_s(self, ones: Sequence[User], others: Sequence[User]) -> tuple[float, float] | None:
        """After a roll by one of each, until a roll by one of the other. None if they are independent."""
        if not self._may_depend(ones[0].end, others[0].end):
            return None
        orders = [
            [self._gap(*pair) for pair in product(*order)] for order in ((ones, others), (others, ones))
        ]
        if all(gap is None for gaps in orders for gap in gaps):
            return None
        in_order_s = 0 if self.is_bound else _IN_ORDER_S
        first_s, second_s = (float(self._pick(max(gap or 0, in_order_s) for gap in gaps)) for gaps in orders)
        return first_s, second_s

    def _users(self, flights: Sequence[Flight]) -> dict[Stream, list[User]]:
        """Makes the streams."""
        users = defaultdict(list)
        kinds = {
            (f.runway, f.kind, f.wake_class, airframe(f, self.rules), self._is_instrument(f)): f
            for f in flights
        }
        for (end, _, wake_class, aircraft, is_instrument), flight in kinds.items():
            line_ups: dict[Entries | None, Area] = {None: self.areas[self.runway(flight)]}
            if flight.is_departure:
                usable = set(self._runways.entries(end, aircraft))
                line_ups = {
                    e: area for e, area in self._line_ups_of(end).items() if usable.intersection(e.nodes)
                }
            for entries, area in line_ups.items():
                stream = self.streams.get(key := self.key(flight, entries)) or self.add_stream(
                    key, flight, area
                )
                users[stream].append(
                    User(end, flight.is_departure, wake_class, aircraft, entries, is_instrument)
                )
        return users

    def _line_ups_of(self, end: str) -> dict[Entries, Area]:
        if not (found := self._line_ups[end]):
            strip, every = self._runways.strip[end], self._routes.arcs
            whole, groups = self.areas[self.number[strip.runway.id]], entry_groups(strip)
            if self.is_bound:
                groups = [Entries(sum((g.nodes for g in groups), ()), groups[0].from_m, groups[-1].to_m)]
            for entries in groups:
                steps = line_up_steps(self._routes.ground, strip, entries)
                arcs = [
                    arc for arc in whole.arcs if (every[arc.number].source, every[arc.number].target) in steps
                ]
                found[entries] = self.area(arcs, whole)
                found[entries].group = found[groups[0]].index
        return found

    def _state_crossing(self, stream: Stream, users: list[User]) -> None:
        """Rule 9. A departure may line up behind a take-off that is past its entry, or a touchdown."""
        user, buffer_s = users[0], self._buffer_s
        rolls = [self._rolls(each)[0] for each in users if user.departs]
        held_s = self._pick((roll.seconds for roll in rolls), default=0)
        for area in (stream.crossing, *stream.crossing.parts):
            exclude(stream, area, held_s + buffer_s, (0 if user.departs else FLARE_S) + buffer_s)
        if user.entries:
            for entries, area in self._line_ups[user.end].items():
                passed_s = max(
                    roll.passing_s(entries.to_m - user.entries.from_m + LINE_UP_M) for roll in rolls
                )
                behind_s = min(held_s, max(_LINE_UP_BEHIND_S, passed_s - _TO_RUNWAY_S))
                exclude(stream, area, behind_s + buffer_s, buffer_s)

    def _state_landing_rolls(self, examples: dict[Stream, User]) -> None:
        """A landing holds its runway until it turns off, which is known only once it has an exit."""
        for stream, user in examples.items():
            if not stream.departure:
                self.resources.append(roll := Resource(len(self.resources)))
                stream.roll, full_length = roll, next(iter(self._line_ups[user.end].values()), None)
                for area in (stream.crossing, *stream.crossing.parts):
                    if area is not full_length:
                        exclude(roll, area, self._buffer_s, self._buffer_s)
                for other, theirs in examples.items():
                    if self._are_one(user, theirs):
                        exclude(roll, other, -other.opens_s, other.closes_s)

    def _is_instrument(self, flight: Flight) -> bool:
        """Where the weather changes, a bound cannot tell which side of that a roll will fall."""
        return self.conditions.may_meet_instrument(flight) and not (
            self.is_bound and self.conditions.weathers
        )

    def _may_depend(self, end: str, other_end: str) -> bool:
        lie = self._runways.lie(end, other_end)
        return lie.is_close_parallel or lie.crossing is not None or conflict(self.network, end, other_end)

    def _gap(self, leader: User, follower: User) -> float | None:
        """From the one's start of roll or touchdown to the other's. None if they are independent."""
        lie, opens_s = self._runways.lie(leader.end, follower.end), 0 if follower.departs else FLARE_S
        rolls, gaps = self._rolls(leader), []
        are_one = self._are_one(leader, follower)
        if are_one:  # a landing's longer rolls are a resource of their own
            gaps.append(min(roll.seconds for roll in rolls) + opens_s)
        if lie.crossing is not None:
            gaps.append(self._past_s(leader, lie.crossing) + opens_s)
        shares_sky = lie.is_close_parallel and (are_one or leader.is_instrument or follower.is_instrument)
        if shares_sky:
            gaps.append(opposed_s(leader.departs, follower.departs) if lie.is_opposed else 0)
            if leader.departs and follower.departs:
                gaps.append(max(rolls[0].seconds, rolls[0].passing_s(self._ahead_m(leader))))
            elif leader.departs:
                gaps.append(self.rules.realistic.final_approach_m / follower.aircraft.approach_mps + FLARE_S)
        gaps = [gap + self._buffer_s for gap in gaps]
        if lie.is_close_parallel and leader.departs == follower.departs:
            gaps += self._wake_s(leader, follower, lie, shares_sky)
        return max(gaps, default=None)

    def _wake_s(self, leader: User, follower: User, lie: Lie, with_spacing: bool) -> list[float]:
        table = self.rules.departure_wake_s if leader.departs else self.rules.arrival_wake_s
        wake_s = table[leader.wake_class][follower.wake_class]
        if wake_s <= min(min(row.values()) for row in table.values()):
            return [wake_s] if with_spacing else []
        if leader.entries is None or follower.entries is None or self.is_bound or lie.is_opposed:
            return [wake_s]
        theirs, own = self._runways.strip[leader.end], self._runways.strip[follower.end]
        ahead_m = theirs.locate(own.point(follower.entries.to_m)).real - leader.entries.from_m
        return [wake_s + _INTERSECTION_WAKE_S * (ahead_m > FULL_LENGTH_M + 1e-6)]

    def _are_one(self, a: User, b: User) -> bool:
        """Whether their runways are never occupied together."""
        lie = self._runways.lie(a.end, b.end)
        if not lie.is_close_parallel:
            return lie.crossing is None and conflict(self.network, a.end, b.end)
        if lie.is_opposed or lie.apart_m < _VISUAL_M:
            return True
        return lie.apart_m < _VISUAL_WITH_HEAVY_M and (self._is_heavy(a) or self._is_heavy(b))

    def _is_heavy(self, user: User) -> bool:
        table = self.rules.departure_wake_s if user.departs else self.rules.arrival_wake_s
        return weight_class(user.wake_class, table) in ("heavy", "super")

    def _find_rolls(self, user: User) -> list[Roll]:
        if user.departs:
            return [self._runways.take_off(user.end, user.aircraft)]
        exits = [user.exit] if user.exit else self._runways.exits(user.end, user.aircraft)
        return [self._runways.landing(user.end, step, user.aircraft) for step in exits]

    def _ahead_m(self, user: User) -> float:
        return min(_AHEAD_M, self._runways.strip[user.end].length_m)

    def _past_s(self, user: User, crossing: complex) -> float:
        """When it is past the crossing, or off the runway short of it."""
        strip, rolls = self._runways.strip[user.end], self._rolls(user)
        past_m = strip.locate(crossing).real + _PAST_CROSSING_M
        if user.entries:
            starts_m = user.entries.from_m, user.entries.to_m
            return self._pick(rolls[0].passing_s(past_m - start_m) for start_m in starts_m)
        return self._pick(min(roll.seconds, roll.passing_s(past_m - strip.touchdown_m)) for roll in rolls)
