"""States the `exact` model: a multi-commodity flow MIP of all the rules, over all routes.

The distance rule is not linear, so it is added by lazy constraint generation. Every safe plan satisfies the
cuts, so each round's bound is valid, and the first solution that needs no more cuts is optimal.
"""

import math
import time
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations

from taxigui.planning.core.geometry import NOWHERE, extreme, lag
from taxigui.planning.core.layout import Job, Place
from taxigui.planning.core.track import Track
from taxigui.planning.mip.events import follow_via, keep_out_of_closures
from taxigui.planning.mip.flow import FlightFlow
from taxigui.planning.mip.options import add_optional_rules
from taxigui.planning.mip.program import Condition, Program, is_clear, is_set
from taxigui.planning.mip.reach import reaches
from taxigui.planning.problem import Problem

_DISTANCE_SLACK_S = 0.002
Stay = tuple[FlightFlow, Place, float]


class ExactModel:
    def __init__(self, problem: Problem, jobs: Sequence[Job], known_cost: float, program: Program) -> None:
        self.layout = problem.layout
        self.program = program
        self.flows = [FlightFlow(program, self.layout, reach) for reach in reaches(problem, jobs, known_cost)]
        spans = {flow.job: (flow.start, flow.end) for flow in self.flows}
        add_optional_rules(program, problem, spans, self.flows[0].reach.origin)
        for flow in self.flows:
            keep_out_of_closures(flow)
            follow_via(problem, flow)
        self._passes_first: dict[tuple[FlightFlow, Place, FlightFlow, Place], int] = {}
        self._pairs = [
            (a, b)
            for a, b in combinations(self.flows, 2)
            if max(a.reach.starts[0] - b.reach.ends[1], b.reach.starts[0] - a.reach.ends[1])
            < self.layout.longest_gap_s
        ]
        for a, b in self._pairs:
            self._taxiways(a, b)
            self._runway(a, b)
            for crosser, holder in permutations((a, b)):
                self._crossings(crosser, holder)

    def solve(
        self, seconds: float, cutoff: float, nodes: int | None = None
    ) -> tuple[list[Track] | None, float]:
        """Solve in rounds of cuts; return the best tracks below the cutoff, if any, and a lower bound."""
        deadline, bound = time.monotonic() + seconds, -math.inf
        while True:
            outcome = self.program.solve(seconds=deadline - time.monotonic(), cutoff=cutoff, nodes=nodes)
            bound = max(bound, outcome.bound)
            if outcome.values is None:
                return None, bound
            tracks = {flow: flow.track(outcome.values) for flow in self.flows}
            too_near = [pair for a, b in self._pairs for pair in self._too_near(a, tracks[a], b, tracks[b])]
            if not too_near:
                return list(tracks.values()), bound
            if not outcome.finished or time.monotonic() > deadline:
                return None, bound
            for pair in too_near:
                self._cut(*pair)

    def cut_for_full_speed(self) -> None:
        """Add the cuts that keep all aircraft apart at full speed.

        An exported model has no later rounds in which to add them.
        """
        for a, b in self._pairs:
            for place in [*a.uses, *(self.layout.places[node] for node in a.arrive)]:
                for near in self.layout.near(place):
                    if near.place in b.uses or near.place.index in b.arrive:
                        self._cut(
                            (a, place, place.least_s or 1.0), (b, near.place, near.place.least_s or 1.0)
                        )

    def _taxiways(self, a: FlightFlow, b: FlightFlow) -> None:
        """Add the constraints that order two flights at shared nodes and links (rules 4 and 5)."""
        program, places = self.program, self.layout.places
        for place in [*(places[node] for node in sorted(a.arrive)), *a.uses]:
            if place in a.uses and not place.passing and place in b.uses:
                self._link(a, place, b, place)
            for other in (places[index] for index in place.gap_s):
                if other not in b.uses and other.index not in b.arrive:
                    continue
                behind_s, ahead_s = place.gap_s[other.index], other.gap_s[place.index]
                if other.index == place.reverse and behind_s == ahead_s == 0:
                    self._link(a, place, b, other)
                    continue
                first, both = self._order(a, place, b, other), [a.at(place), b.at(other)]
                program.precede(a.span(place)[1], behind_s, b.span(other)[0], [*both, is_set(first)])
                program.precede(b.span(other)[1], ahead_s, a.span(place)[0], [*both, is_clear(first)])

    def _link(self, a: FlightFlow, arc: Place, b: FlightFlow, way: Place) -> None:
        """Make one order hold along the whole link, whether b follows a or comes the other way."""
        both, nodes = [a.at(arc), b.at(way)], [self.layout.places[node] for node in (arc.source, arc.target)]
        if all(node.gap_s[node.index] > 0 for node in nodes):
            at_source, at_target = (self._order(a, node, b, node) for node in nodes)
            self.program.alike(at_source, at_target, both)
            return
        # Two may be at a node at one instant, so the nodes' orders do not settle the link's.
        a_first, spans = self.program.binary("link_first"), (a.span(arc), b.span(way))
        for (first, second), order in ((spans, is_set(a_first)), (spans[::-1], is_clear(a_first))):
            for before, after in zip(first, second, strict=True) if way is arc else [(first[1], second[0])]:
                self.program.precede(before, 0, after, [*both, order])

    def _runway(self, a: FlightFlow, b: FlightFlow) -> None:
        """Add the constraints that separate two flights' take-offs or landings (rules 7 and 8)."""
        a_stream, b_stream = a.job.stream, b.job.stream
        if b_stream.index not in a_stream.gap_s:
            return
        a_nodes, b_nodes = (list(flow.ends if flow.job.departure else flow.begins) for flow in (a, b))
        if len(a_nodes) == 1 and a_nodes == b_nodes:
            place = self.layout.places[a_nodes[0]]
            first = self._order(a, place, b, place)
        else:
            first = self.program.binary("runway_first")
        self.program.precede(a.runway_time, a_stream.gap_s[b_stream.index], b.runway_time, [is_set(first)])
        self.program.precede(b.runway_time, b_stream.gap_s[a_stream.index], a.runway_time, [is_clear(first)])

    def _crossings(self, crosser: FlightFlow, holder: FlightFlow) -> None:
        """Add the constraints that keep one flight off a runway while another holds it (rule 9).

        The order is set by node, so that a wait between two protected links is covered too.
        """
        program, stream, own = self.program, holder.job.stream, crosser.job.stream
        arcs = [arc for arc in crosser.uses if arc.runways >> stream.runway & 1]
        nodes = sorted({node for arc in arcs for node in (arc.source, arc.target)})
        crosses_first = {node: program.binary("crosses_first") for node in nodes}
        for arc in arcs:
            inside: list[Condition] = [crosser.at(arc)]
            if (
                stream.line_up is own.line_up
                and own.line_up.index not in stream.gap_s
                and arc in crosser.lines_up
            ):
                inside.append(is_clear(crosser.lines_up[arc]))
            enter, leave = crosser.span(arc)
            first = crosses_first[arc.source]
            program.alike(first, crosses_first[arc.target], inside)
            program.precede(leave, -stream.opens_s, holder.runway_time, [*inside, is_set(first)])
            program.precede(holder.runway_time, stream.closes_s, enter, [*inside, is_clear(first)])

    def _order(self, a: FlightFlow, a_place: Place, b: FlightFlow, b_place: Place) -> int:
        """Return the binary variable that is 1 if a passes its place before b passes its own."""
        key = (a, a_place, b, b_place)
        if key not in self._passes_first:
            self._passes_first[key] = self.program.binary(f"first_f{a.job.index}_f{b.job.index}")
        return self._passes_first[key]

    def _too_near(
        self, a: FlightFlow, a_track: Track, b: FlightFlow, b_track: Track
    ) -> Iterator[tuple[Stay, Stay]]:
        distance = self.layout.distance_m
        positions = {place: position for position, place in enumerate(b_track.places)}
        for i, place in enumerate(a_track.places):
            for near in self.layout.near(place):
                if (j := positions.get(near.place)) is None:
                    continue
                a_s, b_s = a_track.times[i + 1] - a_track.times[i], b_track.times[j + 1] - b_track.times[j]
                lead = b_track.times[j] - a_track.times[i]
                behind = lag(place.segment, a_s, near.place.segment, b_s, distance)
                ahead = lag(near.place.segment, b_s, place.segment, a_s, distance)
                if _DISTANCE_SLACK_S - ahead < lead < behind - _DISTANCE_SLACK_S:
                    yield (a, place, a_s), (b, near.place, b_s)

    def _cut(self, a_stay: Stay, b_stay: Stay) -> None:
        """Add a cut of the distance rule (rule 6) for each order, at its worst point for these speeds."""
        (a, a_place, _), (b, b_place, _) = a_stay, b_stay
        known = (a, a_place, b, b_place) in self._passes_first
        a_first, both = self._order(a, a_place, b, b_place), [a.at(a_place), b.at(b_place)]
        if not known:
            self._tie_to_nodes(a, a_place, b, b_place)
        for order, (first, place, took), (second, other, other_took) in (
            (is_set(a_first), a_stay, b_stay),
            (is_clear(a_first), b_stay, a_stay),
        ):
            # A flight that did not stop at a node gives no direction, so ask as if it had.
            weights = (max(took, 1e-3), -max(other_took, 1e-3))
            value, s, u = extreme(place.segment, other.segment, self.layout.distance_m, *weights)
            if value == NOWHERE:
                continue
            terms: dict[int, float] = {}
            for variable, factor in zip(
                (*second.span(other), *first.span(place)), (1 - u, u, s - 1, -s), strict=True
            ):
                if abs(factor) > 1e-9:
                    terms[variable] = terms.get(variable, 0.0) + factor
            self.program.at_least(terms, 0, [*both, order])

    def _tie_to_nodes(self, a: FlightFlow, a_place: Place, b: FlightFlow, b_place: Place) -> None:
        """Give two places the same order as any two of their nodes that are themselves too near."""
        places, order = self.layout.places, self._order(a, a_place, b, b_place)
        for a_node in (places[node] for node in {a_place.source, a_place.target}):
            for near in self.layout.near(a_node):
                if near.place.index in (b_place.source, b_place.target):
                    at_nodes = self._order(a, a_node, b, near.place)
                    self.program.alike(order, at_nodes, [a.at(a_place), b.at(b_place)])
