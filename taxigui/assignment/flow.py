"""Chooses the runway ends to use when none are named, by the airport's own flows or else its geometry."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, combinations
from statistics import mean

import numpy as np

from taxigui.airfield.geometry import angle_between
from taxigui.assignment.paths import PARALLEL_DEG, WIDEST_FLOW_DEG
from taxigui.assignment.reach import StandReach, reach_of
from taxigui.model import ARRIVAL, DEPARTURE
from taxigui.model.network import Flow, heading

Ends = tuple[str, ...]
_AIRLINER_RUNWAY_M = 2200
_SHORTEST_SHARE = 0.6
_PARALLELS_ENOUGH_ALONE = 4
_BUSY_PER_HOUR = 32
# Backtracking shuts the runway to everyone else, so a second of it counts as this many of taxiing.
_BACKTRACK_WEIGHT = 10
# Westerlies prevail at most airports, so a flow to the west wins unless its taxi times are this much longer.
_WESTERLY_PREFERENCE = 0.1


class FlowChooser:
    """Finds and ranks an airport's possible flows, or runway configurations.

    A group is the ends of parallel runways that face one way.
    """

    def __init__(self, reach: StandReach) -> None:
        self._reach, self._network = _shunning_runways(reach), reach.network
        courses = {end: self._network.course(end) for end in self._network.end}
        self._heading = {end: heading(*course) for end, course in courses.items()}
        self._length = {end: math.dist(*course) for end, course in courses.items()}
        self._taxi_s = {kind: self._usable(kind) for kind in (DEPARTURE, ARRIVAL)}
        ends = [end for end in self._network.end if any(end in usable for usable in self._taxi_s.values())]
        groups = (tuple(e for e in ends if self._angle(e, end) <= PARALLEL_DEG) for end in ends)
        self._groups = list(dict.fromkeys(groups))

    def choose(self, in_use: Sequence[str] = ()) -> tuple[Ends, Ends]:
        """Return the departure and arrival ends of the flow with the most runways and least taxiing.

        Only the flows that least oppose the ends `in_use` are considered.
        """
        flows = [flow for group in self._groups for flow in self._flows_landing_on(group)]
        if not flows:
            depart = self.beside(DEPARTURE, ())
            return depart, self.beside(ARRIVAL, depart)

        return min(flows, key=lambda flow: (self._opposed([*chain(*flow)], in_use), self._rank(flow)))

    def published(self, depart: Ends, arrive: Ends, in_use: Sequence[str]) -> Flow | None:
        """Return the first of the airport's own flows that has the given ends and opposes none `in_use`."""
        fitting = []
        for flow in self._network.flows:
            usable = replace(
                flow,
                depart=tuple(end for end in flow.depart if end in self._taxi_s[DEPARTURE]),
                arrive=tuple(end for end in flow.arrive if end in self._taxi_s[ARRIVAL]),
            )
            has_given = {*depart} <= {*flow.depart} and {*arrive} <= {*flow.arrive}
            others = [end for end in in_use if end not in (*flow.depart, *flow.arrive)]
            if (
                usable.depart
                and usable.arrive
                and has_given
                and not self._opposed([*usable.depart, *usable.arrive], others)
            ):
                fitting.append((len(others), usable))
        return min(fitting, key=lambda pair: pair[0])[1] if fitting else None

    def widened(self, flow: Mapping[str, Ends], peak_per_hour: Mapping[str, int]) -> dict[str, Ends]:
        """Add independent runways to the flow, for as long as the peak of either kind needs them."""
        flow = dict(flow)

        def load(kind: str) -> float:
            in_use = [*flow[DEPARTURE], *flow[ARRIVAL]]
            sharers = (
                sum(end == other or self._conflict(end, other) for other in in_use) for end in flow[kind]
            )
            return peak_per_hour[kind] / (sum(1 / count for count in sharers) or 1)

        def spare(kind: str) -> list[Ends]:
            return [
                (end,)
                for end in self._taxi_s[kind]
                if all(
                    self._work_together(end, o) and not self._conflict(end, o) for o in chain(*flow.values())
                )
            ]

        while short := [kind for kind in flow if load(kind) > _BUSY_PER_HOUR and spare(kind)]:
            kind = max(short, key=load)
            flow[kind] += min(spare(kind), key=partial(self._cost, kind))
        return flow

    def beside(self, kind: str, others: Sequence[str]) -> Ends:
        """Choose the ends for one kind of flight, given the ends that the other kind uses."""
        usable = self._taxi_s[kind]
        apart = [
            tuple(e for e in group if e in usable and all(self._work_together(e, other) for other in others))
            for group in self._groups
        ]
        shared = [tuple(end for end in others if end in usable)]
        any_group = [tuple(end for end in group if end in usable) for group in self._groups]
        for options in (apart, shared, any_group):
            if options := [ends for ends in options if ends]:
                return min(options, key=lambda ends: (-len(ends), self._cost(kind, ends)))
        return ()

    def _usable(self, kind: str) -> dict[str, float]:
        """Return the mean taxi time of each end that serves most stands and is not a short strip."""
        times = {end: self._reach.taxi_s(kind, [end]) for end in self._network.end}
        served = {end: int(np.isfinite(each).sum()) for end, each in times.items()}
        ends = [end for end, count in served.items() if count > max(served.values()) / 2]
        longest = max((self._length[end] for end in ends), default=0)
        long = [
            end for end in ends if self._length[end] >= min(_AIRLINER_RUNWAY_M, _SHORTEST_SHARE * longest)
        ]
        return {end: float(times[end][np.isfinite(times[end])].mean()) for end in long}

    def _flows_landing_on(self, group: Ends) -> Iterator[tuple[Ends, Ends]]:
        departing, landing = self._taxi_s[DEPARTURE], self._taxi_s[ARRIVAL]
        if len(group) == 1 and group[0] in departing and group[0] in landing:
            yield group, group
        for depart in combinations(group, len(group) // 2):
            arrive = tuple(end for end in group if end not in depart and end in landing)
            if depart and arrive and all(end in departing for end in depart):
                yield depart, arrive
        arrive = tuple(end for end in group if end in landing)
        if arrive and max(map(len, self._groups)) < _PARALLELS_ENOUGH_ALONE:
            for other in self._groups:
                depart = tuple(
                    e for e in other if e in departing and all(self._work_together(e, a) for a in arrive)
                )
                if min(2, len(arrive)) <= len(depart) <= len(arrive):
                    yield depart, arrive

    def _rank(self, flow: tuple[Ends, Ends]) -> tuple[int, int, float]:
        depart, arrive = flow
        # Runways that conflict take turns, which halves their worth when both do the same work.
        hindered = sum(self._conflict(a, b) for ends in flow for a, b in combinations(ends, 2))
        return (
            -len({*depart, *arrive}),
            hindered,
            self._cost(DEPARTURE, depart) + self._cost(ARRIVAL, arrive),
        )

    def _cost(self, kind: str, ends: Ends) -> float:
        eastward = math.sin(math.radians(self._heading[ends[0]])) if kind == ARRIVAL else 0
        # A departure that taxis far waits in a queue as well, so the nearer runways go to departures.
        weight = 1.5 if kind == DEPARTURE else 1 + 2 * _WESTERLY_PREFERENCE * eastward
        # An airport's longest runways are its main ones.
        return weight * mean(self._taxi_s[kind][end] / math.sqrt(self._length[end]) for end in ends)

    def _opposed(self, ends: Sequence[str], others: Sequence[str]) -> int:
        return sum(self._angle(end, other) > WIDEST_FLOW_DEG for end in ends for other in others)

    def _angle(self, a: str, b: str) -> float:
        return angle_between(self._heading[b], self._heading[a])

    def _conflict(self, a: str, b: str) -> bool:
        first, second = self._network.runway_of[a], self._network.runway_of[b]
        return first.id in second.conflicts_with or second.id in first.conflicts_with

    def _work_together(self, a: str, b: str) -> bool:
        if self._network.runway_of[a] is self._network.runway_of[b]:
            return False
        angle = self._angle(a, b)
        return angle <= PARALLEL_DEG or (angle <= WIDEST_FLOW_DEG and not self._conflict(a, b))


def _shunning_runways(reach: StandReach) -> StandReach:
    """Return taxi times in which the links along a runway, which bear its name, count several times."""
    network = reach.network
    runways = {runway.id for runway in network.runways}
    links = tuple(
        replace(link, length_m=network.length(link) * _BACKTRACK_WEIGHT) if link.name in runways else link
        for link in network.links
    )
    return reach if links == network.links else reach_of(replace(network, links=links), reach.rules)
