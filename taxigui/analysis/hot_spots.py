"""The junctions and crossings where aircraft wait for each other, or nearly meet."""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from statistics import fmean
from typing import NamedTuple

from taxigui.analysis.slack import NOTICEABLE_S, Pace
from taxigui.checker.runway_use import occupancies, protected_runs
from taxigui.model import Movement, Network, Plan, Point, Scenario

JUNCTION, CROSSING, ENTRY = "junction", "crossing", "runway entry"
MEETING_S = 45
MEETING_COSTS_S = 30
_SAME_PLACE_M = 80
# A wait this near a runway, in time at full speed, is in the queue for it.
_QUEUE_S = {CROSSING: 45, ENTRY: 120}


@dataclass(frozen=True)
class HotSpot:
    """`delay_s` is the time lost in waiting for it, and `flights` how many pass it."""

    name: str
    kind: str
    point: Point
    delay_s: float
    meetings: int
    flights: int

    @property
    def score(self) -> float:
        return self.delay_s + MEETING_COSTS_S * self.meetings


class _Place(NamedTuple):
    kind: str
    runway: str
    node: str


class _Visit(NamedTuple):
    start_s: float
    end_s: float
    flight: str
    came_from: str


def hot_spots(
    scenario: Scenario, plan: Plan, waits: Mapping[str, Sequence[tuple[int, float]]] | None = None
) -> list[HotSpot]:
    """Rank the places, the worst first. Holding at a stand is no place's fault, and does not count.

    `waits` has the seconds that each flight lost, by the index of a node of its route. Without it, the loss
    is the time over that at full speed.
    """
    places, pace = _Places(scenario, plan), Pace(scenario)
    delays_s, visits = defaultdict[_Place, float](float), defaultdict[_Place, list[_Visit]](list)
    for movement in plan.movements:
        passed = places.along(movement)
        for place, first, last in passed:
            came_from = movement.nodes[max(0, first - 1)]
            visits[place].append(
                _Visit(movement.leave_s[first], movement.arrive_s[last], movement.flight, came_from)
            )
        at_s = list(accumulate(pace.least_times(movement), initial=0.0))
        slow = (((step + 1) // 2, s) for step, s in pace.losses(movement).items() if step)
        for index, lost_s in slow if waits is None else waits[movement.flight]:
            ahead = [(place, at_s[first] - at_s[index]) for place, first, last in passed if last >= index]
            queues = [place for place, seconds in ahead if seconds <= _QUEUE_S.get(place.kind, -math.inf)]
            if passed:
                delays_s[queues[0] if queues else ahead[0][0] if ahead else passed[-1][0]] += lost_s
    rolls = defaultdict(list)
    for use in sorted(occupancies(scenario, plan), key=lambda use: use.start_s):
        rolls[use.runway].append((use.start_s, use.end_s))
    found = [
        HotSpot(
            places.name(place),
            place.kind,
            scenario.network.node[place.node].point,
            round(delays_s[place], 1),
            _near_rolls(own, rolls[place.runway]) if place.kind == CROSSING else _meetings(own),
            len({visit.flight for visit in own}),
        )
        for place, own in visits.items()
    ]
    return sorted((s for s in found if s.score >= NOTICEABLE_S), key=lambda s: (-s.score, s.name, s.point))


def mean_hot_spots(days: Sequence[Sequence[HotSpot]]) -> list[HotSpot]:
    """Rank the places by their mean over several days. Those of one kind that lie together are one."""
    groups: list[list[HotSpot]] = []
    for spot in sorted((spot for day in days for spot in day), key=lambda s: (-s.score, s.name, s.point)):
        same = (g for g in groups if g[0].kind == spot.kind and _is_same(g[0], spot))
        if group := next(same, None):
            group.append(spot)
        else:
            groups.append([spot])
    found = [
        replace(
            group[0],
            delay_s=round(sum(spot.delay_s for spot in group) / len(days), 1),
            meetings=round(sum(spot.meetings for spot in group) / len(days)),
            flights=round(fmean(spot.flights for spot in group)),
        )
        for group in groups
    ]
    return sorted((s for s in found if s.score >= NOTICEABLE_S), key=lambda s: (-s.score, s.name, s.point))


def _is_same(one: HotSpot, other: HotSpot) -> bool:
    """Tell whether two days' spots are one place. A runway's own name comes first in its spots' names."""
    is_one_runway = one.kind == JUNCTION or one.name.split()[0] == other.name.split()[0]
    return is_one_runway and math.dist(one.point, other.point) <= _SAME_PLACE_M


class _Places:
    """Nodes near each other are one place, which takes the position of the busiest."""

    def __init__(self, scenario: Scenario, plan: Plan) -> None:
        self._scenario, self._network = scenario, scenario.network
        self._neighbours = defaultdict(list)
        for a, b in self._network.link:
            self._neighbours[a].append(b)
        self._merged: dict[_Place, _Place] = {}
        centres: dict[tuple[str, str], list[_Place]] = defaultdict(list)
        for place, _ in Counter(p for m in plan.movements for p, _, _ in self._unmerged(m)).most_common():
            point, known = self._network.node[place.node].point, centres[place.kind, place.runway]
            near = [c for c in known if math.dist(self._network.node[c.node].point, point) <= _SAME_PLACE_M]
            self._merged[place] = near[0] if near else place
            known += [] if near else [place]

    def along(self, movement: Movement) -> list[tuple[_Place, int, int]]:
        """Return the places on a route in order, each with the first and last index of its nodes."""
        found: list[tuple[_Place, int, int]] = []
        for place, first, last in sorted(self._unmerged(movement), key=lambda each: each[1]):
            if found and found[-1][0] == self._merged[place]:
                first = found.pop()[1]
            found.append((self._merged[place], first, last))
        return found

    def name(self, place: _Place) -> str:
        links = [self._network.link[place.node, other] for other in self._neighbours[place.node]]
        names = sorted({link.name for link in links if not link.along_runway} - {""})
        where = " / ".join(names[:3]) or _nearby(self._network, place.node)
        if len(names) == 1 and not place.runway:  # one name may run for miles
            where += f", {_nearby(self._network, place.node)}"
        return f"{place.runway} at {where}" if place.runway else where

    def _unmerged(self, movement: Movement) -> Iterator[tuple[_Place, int, int]]:
        flight, nodes, inside = self._scenario.flight[movement.flight], movement.nodes, set[int]()
        own = "" if flight.is_tow else self._network.runway_of[flight.runway].id
        for runway, first, last in protected_runs(self._network, movement):
            inside.update(range(first, last))
            if runway != own or (last < len(nodes) - 1 if flight.is_departure else first > 0):
                yield _Place(CROSSING, runway, nodes[first]), first, last
            elif flight.is_departure:
                yield _Place(ENTRY, flight.runway, nodes[first]), first, last
        if flight.is_departure and len(nodes) - 2 not in inside:
            yield _Place(ENTRY, flight.runway, nodes[-1]), len(nodes) - 1, len(nodes) - 1
        for index, node in enumerate(nodes[1:-1], 1):
            if len(self._neighbours[node]) > 2 and index not in inside:
                yield _Place(JUNCTION, "", node), index, index


def _nearby(network: Network, node: str) -> str:
    point = network.node[node].point
    stand = min(network.stands, key=lambda stand: math.dist(stand.point, point))
    return f"by stand {stand.id}" if math.dist(stand.point, point) < 2 * _SAME_PLACE_M else f"node {node}"


def _meetings(visits: list[_Visit]) -> int:
    """Pairs that come from different sides, one soon after the other."""
    visits = sorted(visits)
    starts_s = [visit.start_s for visit in visits]
    return sum(
        other.came_from != visit.came_from and other.flight != visit.flight
        for index, visit in enumerate(visits)
        for other in visits[index + 1 : bisect_left(starts_s, visit.start_s + MEETING_S)]
    )


def _near_rolls(visits: list[_Visit], rolls: list[tuple[float, float]]) -> int:
    """Crossings that end shortly before a take-off or a landing begins."""
    return sum(bisect_left(rolls, (v.start_s,)) < bisect_left(rolls, (v.end_s + MEETING_S,)) for v in visits)
