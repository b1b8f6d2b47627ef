"""Builds the graph of a network's permitted moves, in which an arc is a link in one direction."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import count
from typing import NamedTuple

from taxigui.model import Flight, Link, Network, Node, Rules
from taxigui.model.network import STAND, heading
from taxigui.routes.shortest import turns_within

# Keeps a turn that is exactly at the limit on the permitted side of rounding.
_TURN_SLACK_DEG = 1e-6
Terms = tuple[float, float, tuple[str, ...]]  # the least and most time, and the runways in whose way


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
    """The line graph of a network: its vertices are arcs, not nodes, so that a turn limit can hold."""

    def __init__(self, network: Network, rules: Rules) -> None:
        self.network, self.rules = network, rules
        self._limit_deg = (self._max_turn_deg or math.inf) + _TURN_SLACK_DEG
        self.arcs = self._all_arcs()
        sources, targets = [arc.source for arc in self.arcs], [arc.target for arc in self.arcs]
        number = dict(zip(dict.fromkeys(sources + targets), count()))
        self.source_numbers, self.target_numbers = (
            list(map(number.__getitem__, e)) for e in (sources, targets)
        )
        self.leaving: dict[str, list[int]] = defaultdict(list)
        self.entering: dict[str, list[int]] = defaultdict(list)
        for index, arc in enumerate(self.arcs):
            self.leaving[arc.source].append(index)
            self.entering[arc.target].append(index)
        stands = {stand.id for stand in network.stands}
        ahead = [[] if target in stands else self.leaving[target] for target in targets]
        headings = [arc.heading for arc in self.arcs]
        self.successors, self.predecessors = turns_within(
            self._limit_deg, ahead, self.source_numbers, self.target_numbers, headings
        )
        self._runway_heading = {end: heading(*network.course(end)) for end in network.end}
        self._at_runway = {
            name: (
                self.aligned(name, end.entries, self.entering),
                self.aligned(name, end.exits, self.leaving),
            )
            for name, end in network.end.items()
        }

    @cached_property
    def arc_between(self) -> dict[tuple[str, str], int]:
        return {(arc.source, arc.target): index for index, arc in enumerate(self.arcs)}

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

    def aligned(self, end: str, nodes: Iterable[str], arcs_at: Mapping[str, Sequence[int]]) -> list[int]:
        """Return the arcs at these nodes that keep the turn limit with the runway's course."""
        course = self._runway_heading[end]
        return [a for node in nodes for a in arcs_at[node] if self._may_turn(course, self.arcs[a].heading)]

    def _may_turn(self, before: float, after: float) -> bool:
        return abs((after - before + 180) % 360 - 180) <= self._limit_deg

    def _all_arcs(self) -> list[Arc]:
        arcs, node = [], self.network.node
        for link in self.network.links:
            a, b, span = node[link.source], node[link.target], math.inf
            if link.max_wingspan_m or a.max_wingspan_m or b.max_wingspan_m:
                span = min(part.max_wingspan_m or math.inf for part in (link, a, b))
            terms = self._terms(link, a, b)
            for (source, target), (least, most, runways) in zip(((a, b), (b, a)), terms, strict=True):
                if least <= most and not link.closed and (source is a or not link.one_way):
                    course = math.degrees(math.atan2(target.x - source.x, target.y - source.y))
                    arcs.append(Arc(source.id, target.id, link, least, most, course, span, runways))
        return arcs

    def _terms(self, link: Link, a: Node, b: Node) -> tuple[Terms, Terms]:
        """Return a link's least time, most time and runways, in each of its two directions."""
        length, rules = link.length_m or math.dist((a.x, a.y), (b.x, b.y)), self.rules
        least = length / min(rules.max_speed_mps, link.max_speed_mps or math.inf)
        most = length / rules.min_speed_mps if rules.min_speed_mps else math.inf
        terms, pushed = (least, most, link.runways), (max(least, rules.pushback_s), most, link.runways)
        return pushed if a.kind == STAND else terms, pushed if b.kind == STAND else terms
