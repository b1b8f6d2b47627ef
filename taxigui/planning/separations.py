"""States the rules between two flights for all planners: which uses exclude each other, and by how long.

The router's blocks, the meetings of CBC's windows, the exact model, the runway bound and the replays all
read these gaps. Two rules are not gaps: `Place.passing` permits overtaking, and `Layout.near` works out the
distance rule. The checker states the rules again, on purpose.
"""

from collections.abc import Hashable, Sequence
from itertools import combinations_with_replacement

from taxigui.model import Flight, Network, Rules, Scenario
from taxigui.model.network import heading
from taxigui.planning.core.layout import Area, Place, Resource, Stream

_PARALLEL_DEG = 15


def exclude(a: Resource, b: Resource, a_first_s: float, b_first_s: float) -> None:
    """Require one flight's use of `a` and another's of `b` to come in turn, at least this far apart."""
    a.gap_s[b.index], b.gap_s[a.index] = float(a_first_s), float(b_first_s)


def _opposed_s(leader_departs: bool, follower_departs: bool) -> float:
    """Return the gap between two rolls in opposite directions.

    A take-off must be well out of the way of a landing that comes at it.
    """
    return 300 if leader_departs and not follower_departs else 120


def separate_taxiways(places: Sequence[Place], rules: Rules) -> None:
    for place in places:
        if place.source == place.target:
            exclude(place, place, rules.separation_s, rules.separation_s)  # rule 4
        elif place.reverse >= 0:
            exclude(place, places[place.reverse], 0, 0)  # rule 5


class RunwayResources:
    """Builds the runways' areas and streams with the gaps of rules 7 to 9, and adds them to `resources`."""

    def __init__(
        self,
        scenario: Scenario,
        places: Sequence[Place],
        resources: list[Resource],
        variants: Sequence[Flight] = (),
    ) -> None:
        self.network, self.rules = scenario.network, scenario.rules.buffered()
        self.conditions, self.resources = scenario.conditions, resources
        self.number = {runway.id: number for number, runway in enumerate(self.network.runways)}
        self.areas = [self.area([p for p in places if p.runways >> r & 1]) for r in self.number.values()]
        self.streams: dict[Hashable, Stream] = {}
        self.state([*scenario.flights, *variants])

    def key(self, flight: Flight) -> Hashable:
        """Return the key of the flight's stream. Flights with one key are alike to the runway rules."""
        runway = flight.runway if self.conditions.changes_flow else self.network.runway_of[flight.runway].id
        return runway, flight.kind, flight.wake_class

    def stream(self, flight: Flight) -> Stream:
        return self.streams[self.key(flight)]

    def state(self, flights: Sequence[Flight]) -> None:
        line_ups = [self.area(area.arcs, area) for area in self.areas]
        examples = {self.key(flight): flight for flight in flights}
        for key, flight in examples.items():
            stream = self.add_stream(key, flight, line_ups[self.runway(flight)])
            opens_s, closes_s = self._occupancy(flight)
            # Rule 9. A departure may line up behind a take-off.
            for area in [stream.crossing] if flight.is_departure else [stream.crossing, stream.line_up]:
                exclude(stream, area, closes_s, -opens_s)
        for a, b in combinations_with_replacement(examples.values(), 2):
            if _conflict(self.network, a.runway, b.runway):
                exclude(self.stream(a), self.stream(b), self._gap_s(a, b), self._gap_s(b, a))

    def runway(self, flight: Flight) -> int:
        return self.number[self.network.runway_of[flight.runway].id]

    def area(self, arcs: list[Place], whole: Area | None = None) -> Area:
        self.resources.append(area := Area(len(self.resources), arcs, whole))
        return area

    def add_stream(self, key: Hashable, flight: Flight, line_up: Area) -> Stream:
        runway = self.runway(flight)
        stream = Stream(len(self.resources), runway, flight.is_departure, self.areas[runway], line_up)
        self.resources.append(stream)
        self.streams[key] = stream
        return stream

    def _occupancy(self, flight: Flight) -> tuple[float, float]:
        held = self.rules.occupancy_s(flight)
        return (0, held) if flight.is_departure else (-held, 0)

    def _gap_s(self, leader: Flight, follower: Flight) -> float:
        """Return the least time between two rolls, by occupancy and wake separation (rules 7 and 8)."""
        occupancy_s = self._occupancy(leader)[1] - self._occupancy(follower)[0]
        one, other = (heading(*self.network.course(flight.runway)) for flight in (leader, follower))
        if self.conditions.changes_flow and abs((one - other) % 360 - 180) < _PARALLEL_DEG:
            occupancy_s = max(occupancy_s, _opposed_s(leader.is_departure, follower.is_departure))
        if leader.kind != follower.kind:
            return occupancy_s
        table = self.rules.wake_table(leader)
        wake_s = table[leader.wake_class][follower.wake_class]
        is_wake = wake_s > min(min(row.values()) for row in table.values())
        are_parallel = abs((one - other + 90) % 180 - 90) < _PARALLEL_DEG
        applies = self.runway(leader) == self.runway(follower) or (is_wake and are_parallel)
        return max(occupancy_s, wake_s if applies else 0)


def _conflict(network: Network, end: str, other_end: str) -> bool:
    one, other = network.runway_of[end], network.runway_of[other_end]
    return one is other or one.id in other.conflicts_with or other.id in one.conflicts_with
