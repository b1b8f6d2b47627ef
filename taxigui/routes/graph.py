"""Finds the arcs that each flight may take, and its unimpeded route over them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, cached_property, lru_cache

from taxigui.model import Flight, Network, Rules
from taxigui.model.conditions import Conditions
from taxigui.model.procedures.book import Bar
from taxigui.motion.ground import Gait
from taxigui.routes.arcs import Arc, ArcGraph
from taxigui.routes.shortest import Digraph
from taxigui.routes.ways import ENDS, Errand, Move, Wayfinder, Ways

REMEMBERED_FLIGHTS = 4096


class RouteMap(ArcGraph):
    """Answers shortest-path questions about each flight, with no other traffic.

    Under a turn limit the quickest way may loop through a node twice, which no plan may do. Its time is
    then a little below that of any real route, which keeps it a valid bound.
    """

    def __init__(self, network: Network, rules: Rules, conditions: Conditions | None = None) -> None:
        super().__init__(network, rules)
        self.conditions = conditions or Conditions(network, rules)
        self._limits = sorted({arc.max_wingspan_m for arc in self.arcs} | {math.inf})
        self._limited = [index for index, arc in enumerate(self.arcs) if arc.max_wingspan_m < math.inf]
        self._searches: dict[tuple[object, ...], list[float]] = {}
        self._along: dict[str, list[int]] = defaultdict(list)
        for index, arc in enumerate(self.arcs):
            if arc.link.runways and arc.link.along_runway:
                self._along[arc.link.along_runway].append(index)
        self._backtracked = frozenset(self._along)
        self._backtracks: dict[Flight, frozenset[str]] = {}
        self.least, self._barred = cache(self._least), cache(self._find_barred)
        self._with_bars, self._gate = cache(self._find_with_bars), cache(self._find_gate)
        self.errand = lru_cache(REMEMBERED_FLIGHTS)(self._errand)
        self._open_ways = lru_cache(REMEMBERED_FLIGHTS)(lambda flight: self._finder.ways(self.errand(flight)))
        self._least_s = lru_cache(4 * REMEMBERED_FLIGHTS)(self._find_least_s)
        self._unimpeded: dict[Flight, float] = {}

    def backtracks(self, flight: Flight) -> frozenset[str]:
        """Return the runways that the flight may taxi along.

        There are none if it has another way, and only its own if that will do.

        A flight with no stand yet may use any.
        """
        if not self._backtracked or not flight.stand:
            return self._backtracked
        if flight not in self._backtracks:
            own = self._backtracked & {"" if flight.is_tow else self.network.runway_of[flight.runway].id}
            serving = (some for some in (frozenset[str](), own) if self._least_s(flight, "", some) < math.inf)
            self._backtracks[flight] = next(serving, self._backtracked)
        return self._backtracks[flight]

    def may_take(self, flight: Flight, arc: Arc) -> bool:
        along = arc.link.along_runway
        if any((arc.source, arc.target) in bar.steps for bar in self.conditions.bars(flight)):
            return False
        return arc.max_wingspan_m >= (flight.wingspan_m or 0) and (
            not along or along in self.backtracks(flight)
        )

    def times_to_end(self, flight: Flight) -> Sequence[float]:
        """Return, for each arc, the least time from entering it to the end of the flight's route."""
        if self.conditions.bars(flight):
            return self.ways_for(self.errand(flight)._replace(gates=())).times
        return self._search(False, self.last_arcs(flight), flight, "", self.backtracks(flight))

    def times_from_start(self, flight: Flight, avoiding: str = "") -> list[float]:
        """Return, for each arc, the least time from the flight's start to the arc's end.

        `avoiding` names a runway whose protected area is kept out of.
        """
        return self._search(True, self.first_arcs(flight), flight, avoiding, self.backtracks(flight))

    def unimpeded_s(self, flight: Flight) -> float:
        """Return the least taxi time with no other traffic, which is infinite where there is no route."""
        if self.follows_ways(flight):
            return self.least(flight)[1]
        if (found := self._unimpeded.get(flight)) is None:
            found = self._unimpeded[flight] = self._least_s(flight, "", self.backtracks(flight))
        return found

    def follows_ways(self, flight: Flight) -> bool:
        """Return whether the flight needs `ways`. Plain times serve a classic one that may go anywhere."""
        return bool(self.conditions.via(flight) or self.conditions.bars(flight))

    def starts(self, flight: Flight) -> dict[int, Move]:
        return dict.fromkeys(self.first_arcs(flight), Move())

    def finishes(self, flight: Flight) -> dict[int, Move]:
        return dict.fromkeys(self.last_arcs(flight), Move())

    def _errand(self, flight: Flight) -> Errand:
        gates = tuple(
            self._gate(kind, name, not k) for k, (kind, name) in enumerate(self.conditions.via(flight))
        )
        return Errand(tuple(self.finishes(flight).items()), self.barred(flight), gates)

    def barred(self, flight: Flight, bars: tuple[Bar, ...] | None = None) -> frozenset[int]:
        """Return the arcs that are too narrow for the flight, run along a runway, or its procedures bar."""
        barred = self._barred(self._span(flight), self.backtracks(flight))
        bars = self.conditions.bars(flight) if bars is None else bars
        return self._with_bars(barred, bars) if bars else barred

    def ways(self, flight: Flight, closed: frozenset[int] = frozenset()) -> Ways:
        if not closed:
            return self._open_ways(flight)
        errand = self.errand(flight)
        return self._finder.ways(errand._replace(barred=errand.barred | closed))

    def ways_for(self, errand: Errand) -> Ways:
        return self._finder.ways(errand)

    @cached_property
    def turns(self) -> list[list[Move]]:
        """The extra time and charge of the move onto each successor of each arc."""
        return [[Move()] * len(onward) for onward in self.successors]

    @cached_property
    def _finder(self) -> Wayfinder:
        return Wayfinder([arc.least_s for arc in self.arcs], self.successors, self.turns, self._gait_s)

    @cached_property
    def _back_finder(self) -> Wayfinder:
        """The same search with every move reversed, so that its goals are where routes begin."""
        turns = [
            [self.turns[before][self.successors[before].index(arc)] for before in befores]
            for arc, befores in enumerate(self.predecessors)
        ]
        return Wayfinder([arc.least_s for arc in self.arcs], self.predecessors, turns, self._gait_s)

    def _gait_s(self, arc: int, gait: Gait) -> float:
        return 0.0

    def _find_gate(self, kind: str, name: str, is_first: bool) -> frozenset[int]:
        if kind == "node":  # the first may be where the route begins
            return frozenset((*self.entering[name], *(self.leaving[name] if is_first else ())))
        return frozenset(index for index, arc in enumerate(self.arcs) if arc.link.name == name)

    def _least(
        self, flight: Flight, time_rate: float = 1.0, charge_rate: float = 1.0
    ) -> tuple[float, float, int]:
        """Return a route's least cost at these rates, its time up to any take-off roll, and its first arc."""
        return self.least_for(
            flight, self.errand(flight)._replace(time_rate=time_rate, charge_rate=charge_rate)
        )

    def least_for(self, flight: Flight, errand: Errand) -> tuple[float, float, int]:
        """Return what `least` does, for another errand than the flight's own."""
        ways, found = self._finder.ways(errand), [(math.inf, math.inf, ENDS)]
        for arc, (extra_s, charge_s) in self.starts(flight).items():
            extra_s += self._gait_s(arc, errand.gait)
            cost = ways.costs[arc] + errand.time_rate * extra_s + errand.charge_rate * charge_s
            found.append((cost, ways.times[arc] + extra_s, arc))
        return min(found)

    def errands_by_entry(self, flight: Flight) -> dict[str, Errand]:
        """Split a departure's errand by its runway entries.

        One with a given route or a pad stays whole for each, since searches of its own would gain too little.
        """
        errand, goals = self.errand(flight), dict[str, list[tuple[int, Move]]]()
        for goal in errand.goals:
            goals.setdefault(self.arcs[goal[0]].target, []).append(goal)
        is_whole = errand.gates or errand.pads
        return {entry: errand if is_whole else errand._replace(goals=tuple(g)) for entry, g in goals.items()}

    def costs_by_start(self, flight: Flight) -> dict[int, float]:
        """Return the least cost of the flight's route by each of its first arcs."""
        errand = self.errand(flight)
        costs = self._finder.ways(errand).costs
        return {
            arc: costs[arc] + sum(move) + self._gait_s(arc, errand.gait)
            for arc, move in self.starts(flight).items()
        }

    def least_s_by_stand(self, flight: Flight, *, may_backtrack: bool = True) -> list[float]:
        """Return each stand's least time at full speed, along runways only as `backtracks` allows."""
        at_runway = self.last_arcs(flight) if flight.is_departure else self.first_arcs(flight)
        arcs_at = self.leaving if flight.is_departure else self.entering
        own = self._backtracked & {self.network.runway_of[flight.runway].id}
        found = [math.inf] * len(self.network.stands)
        for allowed in (frozenset[str](), own, self._backtracked)[: None if may_backtrack else 1]:
            if math.inf in found:
                times = self._search(not flight.is_departure, at_runway, flight, "", allowed)
                least = (
                    min((times[a] for a in arcs_at[s.id]), default=math.inf) for s in self.network.stands
                )
                found = [old if old < math.inf else new for old, new in zip(found, least, strict=True)]
        return found

    def stands_joined(self, flight: Flight, closed: frozenset[int], *, may_backtrack: bool) -> list[bool]:
        """Return, for each stand, whether any way that avoids the `closed` arcs joins it to the runway."""
        barred = self._barred(self._span(flight), self._backtracked if may_backtrack else frozenset())
        if flight.is_departure:
            graph, at_runway, arcs_at = self._backwards, self.last_arcs(flight), self.leaving
        else:
            graph, at_runway, arcs_at = self._forwards, self.first_arcs(flight), self.entering
        shut = {*barred, *closed}
        times = graph.costs({arc: (0.0, 0.0) for arc in at_runway if arc not in shut}, shut)
        return [any(times[arc] < math.inf for arc in arcs_at[stand.id]) for stand in self.network.stands]

    def has_route(self, flight: Flight, avoiding: str = "") -> bool:
        """Return whether the flight has a route, keeping out of any protected area that it is `avoiding`.

        Only without `avoiding` does this take account of a `via`, of de-icing and of the procedures.
        """
        conditions = self.conditions
        if not avoiding and (
            conditions.via(flight) or conditions.pad_nodes(flight) or conditions.bars(flight)
        ):
            return self.least(flight)[0] < math.inf
        return self._least_s(flight, avoiding, self.backtracks(flight)) < math.inf

    def unimpeded_nodes(self, flight: Flight) -> tuple[str, ...]:
        """Return the route that takes the unimpeded time, or () if there is none or it would loop."""
        if self.follows_ways(flight):
            route = self.ways(flight).route(self.least(flight)[2])
            return self._nodes(route) if route else ()
        # Searching from the runway's side serves every stand at once.
        if flight.is_departure:
            times, choices, onward = self.times_to_end(flight), self.first_arcs(flight), self.successors
        else:
            times, choices, onward = self.times_from_start(flight), self.last_arcs(flight), self.predecessors
        goals = set(self.last_arcs(flight) if flight.is_departure else self.first_arcs(flight))
        path: list[int] = []
        while choices and not (path and path[-1] in goals) and len(path) <= len(self.arcs):
            path.append(min(choices, key=times.__getitem__))
            choices = onward[path[-1]]
        return self._nodes(path if flight.is_departure else path[::-1]) if path and path[-1] in goals else ()

    def stands_by_via(self, flight: Flight) -> list[bool]:
        """Return, for each stand, whether a flight that has none can follow its `via` without a loop.

        Searching from the runway's side serves every stand at once.
        """
        parked = [replace(flight, stand=stand.id) for stand in self.network.stands]
        if flight.is_departure:
            return [bool(self.unimpeded_nodes(each)) for each in parked]
        exits, found = tuple(self.starts(flight).items()), []
        for each in parked:
            errand = self.errand(each)
            ways = self._back_finder.ways(errand._replace(goals=exits, gates=errand.gates[::-1]))
            cost, last = min(((ways.costs[arc], arc) for arc, _ in errand.goals), default=(math.inf, ENDS))
            found.append(cost < math.inf and bool(self._nodes(ways.route(last)[::-1])))
        return found

    def charge_s(self, flight: Flight, nodes: tuple[str, ...]) -> float:
        """Return what this route costs besides its time, against the unimpeded one."""
        return 0.0

    def costs_to_end(self, flight: Flight) -> Sequence[float]:
        """Return, for each arc, the least that a route through it costs, besides the time before it."""
        return self.times_to_end(flight)

    def _nodes(self, path: list[int]) -> tuple[str, ...]:
        nodes = (self.arcs[path[0]].source, *(self.arcs[arc].target for arc in path))
        return nodes if len(set(nodes)) == len(nodes) else ()

    def _find_least_s(self, flight: Flight, avoiding: str, backtracks: frozenset[str]) -> float:
        # Searching from the runway's side serves every stand at once.
        ends = self.first_arcs(flight), self.last_arcs(flight)
        at_stand, at_runway = ends if flight.is_departure else ends[::-1]
        times = self._search(not flight.is_departure, at_runway, flight, avoiding, backtracks)
        return min((times[arc] for arc in at_stand), default=math.inf)

    def _span(self, flight: Flight) -> float:
        """Round the wingspan up to the airport's next limit, so that similar flights share one search."""
        return next(limit for limit in self._limits if limit >= (flight.wingspan_m or 0))

    def _find_barred(self, span: float, backtracks: frozenset[str]) -> frozenset[int]:
        narrow = (index for index in self._limited if self.arcs[index].max_wingspan_m < span)
        return frozenset(
            (*narrow, *(index for runway in self._backtracked - backtracks for index in self._along[runway]))
        )

    def _find_with_bars(self, barred: frozenset[int], bars: tuple[Bar, ...]) -> frozenset[int]:
        number = self.arc_between
        return barred.union(number[step] for bar in bars for step in bar.steps if step in number)

    def _search(
        self, forward: bool, sources: list[int], flight: Flight, avoiding: str, backtracks: frozenset[str]
    ) -> list[float]:
        key = (forward, tuple(sources), span := self._span(flight), avoiding, backtracks)
        if key not in self._searches:
            barred = set(self._barred(span, backtracks))
            barred.update(k for k, arc in enumerate(self.arcs if avoiding else ()) if avoiding in arc.runways)
            graph = self._forwards if forward else self._backwards
            seeds = {k: (self.arcs[k].least_s, 0.0) for k in sources if k not in barred}
            self._searches[key] = graph.costs(seeds, barred)
        return self._searches[key]

    @cached_property
    def _forwards(self) -> Digraph:
        return self._digraph(self.successors)

    @cached_property
    def _backwards(self) -> Digraph:
        return self._digraph(self.predecessors)

    def _digraph(self, neighbours: list[list[int]]) -> Digraph:
        graph = Digraph(len(self.arcs))
        graph.join_all(neighbours, [float(arc.least_s) for arc in self.arcs])
        return graph
