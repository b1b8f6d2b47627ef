"""The realistic profile's gaps between take-offs and landings. It adds to `planning.separations`."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import combinations_with_replacement, product
from typing import NamedTuple

from taxigui.model import Flight, Scenario
from taxigui.model.aircraft import AircraftType
from taxigui.model.airframes import airframe
from taxigui.model.wake import weight_class
from taxigui.motion.kinetics import kinetics
from taxigui.motion.rolls import FLARE_S, Roll
from taxigui.motion.strips import FULL_LENGTH_M, Lie, Strip
from taxigui.planning.core.layout import Area, Place, Resource, Stream
from taxigui.planning.separations import Runways, exclude

_INTERSECTION_WAKE_S = 60
_AHEAD_M = 1829
_OPPOSED_S = 120
_PAST_CROSSING_M = 75
_VISUAL_M, _VISUAL_WITH_HEAVY_M = 152, 213
# By then a take-off is past any entry that counts as full length.
_LINE_UP_BEHIND_S = 4
# Where only one order needs a gap, the other must still show in whole seconds.
_IN_ORDER_S = 2
_LINE_UP_ZONE_M = FULL_LENGTH_M + 150
_SPEED_BAND_MPS = 12


class _User(NamedTuple):
    end: str
    departs: bool
    wake_class: str
    aircraft: AircraftType
    from_intersection: bool


class Dependencies(Runways):
    """A stream holds several types, entries and exits, and its gaps serve the most demanding of them.

    For a bound they must be what the least demanding would need, which `is_bound` asks for.
    """

    def __init__(
        self,
        scenario: Scenario,
        places: Sequence[Place],
        resources: list[Resource],
        *,
        is_bound: bool = False,
    ) -> None:
        self.is_bound, self._pick = is_bound, min if is_bound else max
        self._buffer_s = 0 if is_bound else scenario.rules.buffer_s
        self._runways = kinetics(scenario.network, scenario.rules).runways
        super().__init__(scenario, places, resources)

    def key(self, flight: Flight, from_intersection: bool = False) -> Hashable:
        band = 0 if self.is_bound else airframe(flight, self.rules).approach_mps // _SPEED_BAND_MPS
        return flight.runway, flight.kind, flight.wake_class, band, from_intersection

    def stream_from(self, flight: Flight, entry: str) -> Stream:
        return self.streams[self.key(flight, self._runways.strip[flight.runway].is_intersection(entry))]

    def state(self, flights: Sequence[Flight]) -> None:
        line_ups = {end: self._line_up(strip) for end, strip in self._runways.strip.items()}
        users: dict[Stream, dict[_User, None]] = defaultdict(dict)
        for flight in flights:
            for from_intersection in (False, True) if flight.is_departure and not self.is_bound else (False,):
                key = self.key(flight, from_intersection)
                stream = self.streams.get(key) or self.add_stream(key, flight, line_ups[flight.runway])
                aircraft = airframe(flight, self.rules)
                users[stream][
                    _User(flight.runway, stream.departure, flight.wake_class, aircraft, from_intersection)
                ] = None
        for stream, own in users.items():
            if stream.departure:
                held_s = self._pick(self._rolls(user)[0].seconds for user in own)
                self._hold(stream, stream, held_s, 0)
                exclude(stream, stream.line_up, _LINE_UP_BEHIND_S + self._buffer_s, self._buffer_s)
            else:
                for area in (stream.crossing, *stream.crossing.parts):
                    exclude(stream, area, self._buffer_s, FLARE_S + self._buffer_s)
        in_order_s = 0 if self.is_bound else _IN_ORDER_S
        for (a, a_users), (b, b_users) in combinations_with_replacement(users.items(), 2):
            a_first, b_first = (
                [self._gap(*pair) for pair in product(*order)]
                for order in ((a_users, b_users), (b_users, a_users))
            )
            if any(gap is not None for gap in (*a_first, *b_first)):
                exclude(
                    a,
                    b,
                    *(self._pick(max(gap or 0, in_order_s) for gap in gaps) for gaps in (a_first, b_first)),
                )
        if not self.is_bound:
            self._state_landing_rolls({stream: next(iter(own)) for stream, own in users.items()})

    def _state_landing_rolls(self, examples: dict[Stream, _User]) -> None:
        """A landing holds its runway until it turns off, which is known only once it has an exit."""
        for stream, user in examples.items():
            if not stream.departure:
                self.resources.append(roll := Resource(len(self.resources)))
                stream.roll = roll
                self._hold(roll, stream, 0, 0)
                for other, theirs in examples.items():
                    if self._are_one(user, theirs):
                        exclude(roll, other, -other.opens_s, other.closes_s)

    def _hold(self, resource: Resource, stream: Stream, behind_s: float, ahead_s: float) -> None:
        """Rule 9, for all but those who line up behind it."""
        for area in (stream.crossing, *stream.crossing.parts):
            if area is not stream.line_up:
                exclude(resource, area, behind_s + self._buffer_s, ahead_s + self._buffer_s)

    def _line_up(self, strip: Strip) -> Area:
        whole = self.areas[self.number[strip.runway.id]]

        def is_at_the_start(arc: Place) -> bool:
            start = complex(arc.segment.x, arc.segment.y)
            ends = (start, start + complex(arc.segment.dx, arc.segment.dy))
            return all(strip.locate(end).real < strip.first_roll_m + _LINE_UP_ZONE_M for end in ends)

        return self.area(list(filter(is_at_the_start, whole.arcs)), whole)

    def _gap(self, leader: _User, follower: _User) -> float | None:
        """From the one's start of roll or touchdown to the other's. None if they are independent."""
        lie, opens_s = self._runways.lie(leader.end, follower.end), 0 if follower.departs else FLARE_S
        rolls, gaps = self._rolls(leader), []
        are_one = self._are_one(leader, follower)
        if are_one:  # a landing's longer rolls are a resource of their own
            gaps.append(min(roll.seconds for roll in rolls) + opens_s)
        if lie.crossing is not None:
            gaps.append(self._past_s(leader, lie.crossing) + opens_s)
        shares_sky = lie.is_close_parallel and (are_one or self.rules.weather == "instrument")
        if shares_sky:
            gaps.append(_OPPOSED_S if lie.is_opposed else 0)
            if leader.departs and follower.departs:
                gaps.append(max(rolls[0].seconds, rolls[0].passing_s(self._ahead_m(leader))))
            elif leader.departs:
                gaps.append(self.rules.realistic.final_approach_m / follower.aircraft.approach_mps + FLARE_S)
        gaps = [gap + self._buffer_s for gap in gaps]
        if lie.is_close_parallel and leader.departs == follower.departs:
            gaps += self._wake_s(leader, follower, lie, shares_sky)
        return max(gaps, default=None)

    def _wake_s(self, leader: _User, follower: _User, lie: Lie, with_spacing: bool) -> list[float]:
        table = self.rules.departure_wake_s if leader.departs else self.rules.arrival_wake_s
        wake_s = table[leader.wake_class][follower.wake_class]
        if wake_s <= min(min(row.values()) for row in table.values()):
            return [wake_s] if with_spacing else []
        if not leader.departs or self.is_bound or lie.is_opposed:
            return [wake_s]
        theirs, own = self._runways.strip[leader.end], self._runways.strip[follower.end]
        latest_m = max(own.roll_from_m(node) for node in own.end.entries if not own.is_intersection(node))
        is_ahead = theirs.locate(own.point(latest_m)).real > theirs.first_roll_m + FULL_LENGTH_M - 1e-3
        return [wake_s + _INTERSECTION_WAKE_S * (follower.from_intersection or is_ahead)]

    def _are_one(self, a: _User, b: _User) -> bool:
        """Whether their runways are never occupied together."""
        one, other = (self._runways.strip[user.end].runway for user in (a, b))
        lie = self._runways.lie(a.end, b.end)
        if not lie.is_close_parallel:
            return lie.crossing is None and (one.id in other.conflicts_with or other.id in one.conflicts_with)
        has_heavy = any(self._is_heavy(user) for user in (a, b))
        return lie.is_opposed or lie.apart_m < (_VISUAL_WITH_HEAVY_M if has_heavy else _VISUAL_M)

    def _is_heavy(self, user: _User) -> bool:
        table = self.rules.departure_wake_s if user.departs else self.rules.arrival_wake_s
        return weight_class(user.wake_class, table) in ("heavy", "super")

    def _rolls(self, user: _User) -> list[Roll]:
        if user.departs:
            return [self._runways.take_off(user.end, user.aircraft)]
        steps = self._runways.exits(user.end, user.aircraft)
        return [self._runways.landing(user.end, step, user.aircraft) for step in steps]

    def _ahead_m(self, user: _User) -> float:
        return min(_AHEAD_M, self._runways.strip[user.end].length_m)

    def _past_s(self, user: _User, crossing: complex) -> float:
        """When it is past the crossing, or off the runway short of it."""
        strip, rolls = self._runways.strip[user.end], self._rolls(user)
        past_m = strip.locate(crossing).real + _PAST_CROSSING_M
        if user.departs:
            starts_m = map(strip.roll_from_m, self._runways.entries(user.end, user.aircraft))
            return self._pick(rolls[0].passing_s(past_m - start_m) for start_m in starts_m)
        return self._pick(min(roll.seconds, roll.passing_s(past_m - strip.touchdown_m)) for roll in rolls)
