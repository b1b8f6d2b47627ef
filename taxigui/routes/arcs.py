"""The permitted moves of a network as a graph of arcs."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from taxigui.model import Flight, Link, Network, Node, Rules
from taxigui.model.network import heading

# Keeps a turn that is exactly at the limit on the permitted side of rounding.
_TURN_SLACK_DEG = 1e-6


class Arc(NamedTuple):
    """A link in one direction. `least_s` includes the pushback on an arc that leaves a stand."""

    source: str
    target: str
    link: Link
    least_s: float
    most_s: float
    heading: float
    max_wingspan_m: float
    runways: tuple[str, ...]


class ArcGraph:
    """Its vertices are arcs, not nodes, so that a turn limit can hold."""

    def __init__(self, network: Network, rules: Rules) -> None:
        self.network, self.rules = network, rules
        self._limit_deg = (self._max_turn_deg or math.inf) + _TURN_SLACK_DEG
        self.arcs = [arc for link in network.links if not link.closed for arc in self._arcs(link)]
        self.sources, self.targets = [arc.source for arc in self.arcs], [arc.target for arc in self.arcs]
        self.arc_between = {
            step: index for index, step in enumerate(zip(self.sources, self.targets, strict=True))
        }
        self.leaving: dict[str, list[int]] = defaultdict(list)
        self.entering: dict[str, list[int]] = defaultdict(list)
        for index, arc in enumerate(self.arcs):
            self.leaving[arc.source].append(index)
            self.entering[arc.target].append(index)
        self.successors = [self._followers(arc) for arc in self.arcs]
        self.predecessors: list[list[int]] = [[] for _ in self.arcs]
        for index, followers in enumerate(self.successors):
            for follower in followers:
                self.predecessors[follower].append(index)
        self._runway_heading = {end: heading(*network.course(end)) for end in network.end}
        self._at_runway = {
            name: (
                self._aligned(name, end.entries, self.entering),
                self._aligned(name, end.exits, self.leaving),
            )
            for name, end in network.end.items()
        }

    @property
    def _max_turn_deg(self) -> float | None:
        return self.network.max_turn_deg

    def first_arcs(self, flight: Flight) -> list[int]:
        if not flight.is_arrival:
            return self.leaving[flight.stand]
        return self._at_runway[flight.runway][1]

    def last_arcs(self, flight: Flight) -> list[int]:
        if flight.is_departure:
            return self._at_runway[flight.runway][0]
        return self.entering[flight.last_stand]

    def _followers(self, arc: Arc) -> list[int]:
        if self.network.node[arc.target].is_stand:
            return []
        arcs, source, before, limit = self.arcs, arc.source, arc.heading, self._limit_deg
        return [
            index
            for index in self.leaving[arc.target]
            if arcs[index].target != source and abs((arcs[index].heading - before + 180) % 360 - 180) <= limit
        ]

    def _aligned(self, end: str, nodes: Iterable[str], arcs_at: Mapping[str, Sequence[int]]) -> list[int]:
        course = self._runway_heading[end]
        return [a for node in nodes for a in arcs_at[node] if self._may_turn(course, self.arcs[a].heading)]

    def _may_turn(self, before: float, after: float) -> bool:
        return abs((after - before + 180) % 360 - 180) <= self._limit_deg

    def _arcs(self, link: Link) -> Iterable[Arc]:
        a, b = self.network.node[link.source], self.network.node[link.target]
        span = min(
            link.max_wingspan_m or math.inf, a.max_wingspan_m or math.inf, b.max_wingspan_m or math.inf
        )
        for source, target in [(a, b)] if link.one_way else [(a, b), (b, a)]:
            least, most, runways = self._terms(link, source, target)
            if least <= most:
                yield Arc(
                    source.id,
                    target.id,
                    link,
                    least,
                    most,
                    heading(source.point, target.point),
                    span,
                    runways,
                )

    def _terms(self, link: Link, source: Node, target: Node) -> tuple[float, float, tuple[str, ...]]:
        """The least and most time on it, and the runways that it is in the way of."""
        length, rules = self.network.length(link), self.rules
        least = length / min(rules.max_speed_mps, link.max_speed_mps or math.inf)
        most = length / rules.min_speed_mps if rules.min_speed_mps else math.inf
        return max(least, rules.pushback_s) if source.is_stand else least, most, link.runways
