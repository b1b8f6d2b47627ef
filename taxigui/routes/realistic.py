"""Finds routes in the realistic profile, where turns take time and a route has a charge besides its time."""

import math
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise

from taxigui.errors import InputError
from taxigui.model import Flight, Link, Network, Node, Rules
from taxigui.model.aircraft import AircraftType
from taxigui.model.airframes import airframe
from taxigui.model.conditions import Conditions
from taxigui.motion.ground import Gait
from taxigui.motion.kinetics import gait_of, kinetics
from taxigui.motion.sizes import size_of
from taxigui.routes.arcs import Terms
from taxigui.routes.given_exits import allotted_exit, given_shares
from taxigui.routes.graph import REMEMBERED_FLIGHTS, RouteMap
from taxigui.routes.habits import charge_shares, exit_charges_s
from taxigui.routes.runway_entries import RunwayEntries
from taxigui.routes.ways import Errand, Move, Ways

_KINK_DEG = 10.0
# Sharper than any imported airport allows. Such a turn is charged as if it were this many.
_HAIRPIN_DEG, _HAIRPIN_TURNS = 121.0, 10
# An exit whose route costs this much more than another's is taken e times less often.
_EXIT_SPREAD_S = 60.0
_RAREST_EXIT = 0.01  # of the landings by the usual one
# Where the procedures share out the exits, a plan pays this to use another than the landing's own.
_OTHER_EXIT_S = 1200.0


class RealisticRoutes(RouteMap):
    """The route map of the realistic profile.

    A flight's unimpeded route is its cheapest, time and charges together. `times_to_end` follows that.

    `times_from_start` leaves out turns and the roll, so it is only a lower bound.
    """

    def __init__(self, network: Network, rules: Rules, conditions: Conditions | None = None) -> None:
        self.kinetics = kinetics(network, rules)
        self.ground, self.runways = self.kinetics.ground, self.kinetics.runways
        super().__init__(network, rules, conditions)
        shares = charge_shares(self.ground)
        self._own, self._runway_entries = [], RunwayEntries(self.runways)
        for arc in self.arcs:
            step = arc.source, arc.target
            self._own.append(Move(self.ground.link_s(*step) - arc.least_s, shares[step] * arc.least_s))
        self.turns = [
            [self._turn(arc, other) for other in onward] for arc, onward in enumerate(self.successors)
        ]
        self._exits, self._entries = cache(self._find_exits), cache(self._find_entries)
        self._far_side_s = cache(self._find_far_side_s)
        self._exits_to = lru_cache(REMEMBERED_FLIGHTS)(self._find_exits_to)
        self._shares: dict[tuple[object, ...], dict[int, float]] = {}

    def starts(self, flight: Flight) -> dict[int, Move]:
        """Return the extra time and charge of beginning on each first arc.

        An arrival's include its roll, and charges for vacating on the far side or by another's exit.
        """
        if not flight.is_arrival:
            return {arc: self._own[arc] for arc in self.leaving[flight.stand]}
        landings = self._landings(flight)
        if (own := self.allotted_exit(flight)) is None:
            return landings
        costs = self.ways(flight).costs
        # However long the way from its own exit, no other is then cheaper.
        loss_s = costs[own] + sum(landings[own]) - min(costs[a] + sum(move) for a, move in landings.items())
        more_s = _OTHER_EXIT_S * (1 + loss_s // _OTHER_EXIT_S)
        return {a: Move(move.extra_s, move.charge_s + more_s * (a != own)) for a, move in landings.items()}

    def allotted_exit(self, flight: Flight) -> int | None:
        """Return the first arc that the procedures' exit shares give this landing, by a lot on its id."""
        return allotted_exit(flight, self._given_shares(flight))

    def _given_shares(self, flight: Flight) -> dict[int, float]:
        procedures = self.conditions.procedures
        if not (procedures and flight.is_arrival and flight.stand and (clause := procedures.exits(flight))):
            return {}
        ways = self.ways(flight)
        if (key := (clause, ways, airframe(flight, self.rules))) not in self._shares:
            costs = {
                (self.arcs[arc][:2]): (ways.costs[arc] + sum(move), arc)
                for arc, move in self._landings(flight).items()
                if ways.costs[arc] < math.inf and self._nodes(ways.route(arc))
            }
            self._shares[key] = given_shares(clause.shares, costs)
        return self._shares[key]

    def _landings(self, flight: Flight) -> dict[int, Move]:
        if not flight.stand:
            return self._exits(flight.runway, airframe(flight, self.rules))
        return self._exits_to(flight.runway, airframe(flight, self.rules), self.ways(flight))

    def _find_exits_to(self, end: str, aircraft: AircraftType, ways: Ways) -> dict[int, Move]:
        runway, exits = self.network.runway_of[end].id, self._exits(end, aircraft)
        return {
            arc: Move(extra_s, charge_s + self._far_side_s(runway, ways, arc))
            for arc, (extra_s, charge_s) in exits.items()
        }

    def finishes(self, flight: Flight) -> dict[int, Move]:
        """Return what ending on each last arc adds. A departure's go up to the start of its roll."""
        if flight.is_departure:
            return self._entries(flight.runway, airframe(flight, self.rules))
        return dict.fromkeys(self.entering[flight.last_stand], Move())

    def exit_shares(self, flight: Flight) -> dict[int, float]:
        """Return how often an arrival leaves by each first arc. The cheapest is likeliest, and is first.

        Left out are rare exits, those whose route enters more runways than the likeliest's, and those whose
        route loops, unless all do. Shares that the procedures give replace all this.
        """
        if given := self._given_shares(flight):
            return given
        ways = self.ways(flight)
        options = sorted(
            (ways.costs[arc] + sum(move) + self._gait_s(arc, ways.errand.gait), ways.route(arc))
            for arc, move in self.starts(flight).items()
            if ways.costs[arc] < math.inf
        )
        options = [option for option in options if self._nodes(option[1])] or options[:1]
        weights = {
            route[0]: weight
            for cost, route in options
            if (weight := math.exp((options[0][0] - cost) / _EXIT_SPREAD_S)) >= _RAREST_EXIT
            and self._entries_on(route) <= self._entries_on(options[0][1])
        }
        return {arc: weight / sum(weights.values()) for arc, weight in weights.items()}

    def first_arcs(self, flight: Flight) -> list[int]:
        if flight.is_arrival:
            return list(self._exits(flight.runway, airframe(flight, self.rules)))
        return list(self.starts(flight))

    def last_arcs(self, flight: Flight) -> list[int]:
        return list(self.finishes(flight))

    def _errand(self, flight: Flight) -> Errand:
        conditions, size = self.conditions, size_of(airframe(flight, self.rules))
        pads = frozenset(
            arc
            for node in conditions.pad_nodes(flight)
            for arc in self.entering[node]
            if self.ground.may_stand(self.arcs[arc].source, node, size)
        )
        if conditions.pad_nodes(flight) and not pads:
            raise InputError(f"flight {flight.id}: no de-icing pad lets it stand clear of the runways")
        stop_s = self.ground.deicing_stop_s(conditions.deice_s(flight)) if pads else 0.0
        return super()._errand(flight)._replace(pads=pads, stop_s=stop_s, gait=gait_of(conditions, flight))

    def take_off_s(self, flight: Flight) -> float:
        if not flight.is_departure:
            return 0.0
        return self.runways.take_off(flight.runway, airframe(flight, self.rules)).seconds

    def times_to_end(self, flight: Flight) -> Sequence[float]:
        return self.ways(flight).times

    def costs_to_end(self, flight: Flight) -> list[float]:
        usual_s = self.usual_charge_s(flight)
        return [cost - usual_s for cost in self.ways(flight).costs]

    def unimpeded_s(self, flight: Flight) -> float:
        return self.least(flight)[1] + self.take_off_s(flight)

    def follows_ways(self, flight: Flight) -> bool:
        return True

    def usual_charge_s(self, flight: Flight) -> float:
        cost, time, _ = self.least(flight)
        return cost - time

    def charge_s(self, flight: Flight, nodes: tuple[str, ...]) -> float:
        arcs = [self.arc_between[step] for step in pairwise(nodes)]
        turns = sum(self.turns[a][self.successors[a].index(b)].charge_s for a, b in pairwise(arcs))
        ends = self.starts(flight)[arcs[0]].charge_s + self.finishes(flight)[arcs[-1]].charge_s
        return turns + ends - self.usual_charge_s(flight)

    @property
    def _max_turn_deg(self) -> float:
        return self.ground.max_turn_deg

    def _gait_s(self, arc: int, gait: Gait) -> float:
        return self.ground.gait_s(self.arcs[arc].source, self.arcs[arc].target, gait)

    def _terms(self, link: Link, a: Node, b: Node) -> tuple[Terms, Terms]:
        drive_s, runways = self.ground.drive_s, self.ground.guarded.get((a.id, b.id), ())
        return (drive_s(a.id, b.id), math.inf, runways), (drive_s(b.id, a.id), math.inf, runways)

    def _turn(self, before: int, after: int) -> Move:
        arc, own = self.arcs[before], self._own[after]
        nodes = arc.source, arc.target, self.arcs[after].target
        degrees = self.ground.turned_deg(*nodes)
        turns = max(0.0, degrees - _KINK_DEG) / (90 - _KINK_DEG) + _HAIRPIN_TURNS * (degrees > _HAIRPIN_DEG)
        entries, realism = self._runway_entries.count(arc, self.arcs[after]), self.rules.realistic
        return Move(
            own.extra_s + self.ground.turn_s(*nodes),
            own.charge_s + turns * realism.turn_charge_s + entries * realism.runway_entry_charge_s,
        )

    def _entries_on(self, route: list[int]) -> float:
        return sum(self._runway_entries.count(self.arcs[a], self.arcs[b]) for a, b in pairwise(route))

    def _find_far_side_s(self, runway: str, ways: Ways, first: int) -> float:
        if ways.costs[first] == math.inf:
            return 0.0
        entries = self._runway_entries.crossing_back(runway, map(self.arcs.__getitem__, ways.route(first)))
        return entries * self.rules.realistic.runway_entry_charge_s

    def _find_exits(self, end: str, aircraft: AircraftType) -> dict[int, Move]:
        steps = self.runways.exits(end, aircraft)
        rolls = {step: self.runways.landing(end, step, aircraft) for step in steps}
        charges_s, found = exit_charges_s(self.ground, aircraft, rolls), {}
        for step, roll in rolls.items():
            own = self._own[arc := self.arc_between[step]]
            entered = set(self.arcs[arc].runways) - {self.network.runway_of[end].id}
            found[arc] = Move(
                own.extra_s + roll.seconds + self.runways.turn_off(end, step).seconds,
                own.charge_s + charges_s[step] + len(entered) * self.rules.realistic.runway_entry_charge_s,
            )
        return found

    def _find_entries(self, end: str, aircraft: AircraftType) -> dict[int, Move]:
        strip, found = self.runways.strip[end], {}
        for index in self.aligned(end, self.runways.entries(end, aircraft), self.entering):
            arc = self.arcs[index]
            found[index] = Move(
                self.runways.line_up(end, (arc.source, arc.target)).seconds,
                float(self.rules.realistic.intersection_charge_s * strip.is_intersection(arc.target)),
            )
        return found
