"""Applies the airport's procedures to assignment.

It finds each flight's flow, the stands and runways that the procedures overrule, and the flights that they
leave with no route.
"""

import math
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace

from taxigui.assignment.flow import Ends
from taxigui.assignment.paths import OPPOSED, clash
from taxigui.messages import counted, listed
from taxigui.model import Flight, Scenario
from taxigui.model.conditions import Conditions
from taxigui.model.gazetteer import nearest_names
from taxigui.model.procedures.book import Bar, Clause
from taxigui.model.procedures.flows import likest_flow
from taxigui.model.procedures.scopes import name_of
from taxigui.model.scenario import Choices
from taxigui.routes import RouteMap, routes_of
from taxigui.routes.detours import way_round


def with_flows(flights: Sequence[Flight], conditions: Conditions, named: Mapping[str, Ends]) -> list[Flight]:
    """Return the flights, each marked with the flow that has the runways in use at its time.

    The runways in use are those that the events or the options name, or else those that the schedule does.
    """
    flows = conditions.procedures.flows
    if not flows:
        return [replace(flight, flow="") if flight.flow else flight for flight in flights]
    periods: dict[tuple[tuple[str, str], ...], list[Flight]] = {}
    for flight in flights:
        now = (
            (kind, e) for kind, ends in named.items() for e in conditions.flow_at(kind, flight.time) or ends
        )
        periods.setdefault(tuple(now), []).append(flight)
    names: dict[str, str] = {}
    for uses, some in periods.items():
        scheduled = {(f.kind, f.runway) for f in some if f.runway and f.kind not in dict(uses)}
        flow = likest_flow(flows, (*uses, *scheduled))
        names |= {flight.id: flow.name if flow else "" for flight in some}
    return [replace(flight, flow=names[flight.id]) for flight in flights]


class Overruling:
    """Makes blank each stand and runway that a flight names against the procedures, and tells of it."""

    def __init__(self, conditions: Conditions) -> None:
        self._conditions = conditions
        self._lost: dict[tuple[Clause, str], dict[str, str]] = {}

    def freed(self, flights: Sequence[Flight], kept: Container[str] = ()) -> list[Flight]:
        return [f if f.id in kept or not self._conditions.procedures else self._freed(f) for f in flights]

    def notices(self, done: Sequence[Flight]) -> Iterator[str]:
        flown = {flight.id: flight for flight in done}
        for (clause, column), named in self._lost.items():
            now = {name: getattr(flown[name], column) for name in named}
            if moves := [
                f"{name} from {was} to {now[name]}" for name, was in named.items() if was != now[name]
            ]:
                count = counted(len(moves), "flight")
                yield f"The procedure {clause} changes the {column} of {count}: {listed(moves, most=6)}."

    def _freed(self, flight: Flight) -> Flight:
        own = self._conditions.procedures.stands(flight)
        if flight.stand and own and flight.stand not in own.stands:
            self._lost.setdefault((own, "stand"), {})[flight.id] = flight.stand
            flight = replace(flight, stand="")
        given = self._conditions.given_runways(flight)
        if flight.runway and given and flight.runway not in given[1]:
            self._lost.setdefault((given[0], "runway"), {})[flight.id] = flight.runway
            flight = replace(flight, runway="")
        return flight


def given_ends(flight: Flight, conditions: Conditions, flow: Mapping[str, Ends]) -> Ends:
    """Return the ends that a procedure gives the flight, preferring the flow's; or none if none does."""
    if not (given := conditions.given_runways(flight)):
        return ()
    in_use, network = flow[flight.kind], conditions.network
    agreeing = [
        end
        for end in given[1]
        if all(clash(network, (flight.kind, end), (flight.kind, other)) != OPPOSED for other in in_use)
    ]
    return tuple(end for end in given[1] if end in in_use) or tuple(agreeing) or given[1]


def keeps_places(flight: Flight, conditions: Conditions) -> bool:
    return conditions.procedures.may_park(flight, flight.stand) and conditions.may_use_runway(flight)


def permitted(choices: Choices, scenario: Scenario) -> Choices:
    """Return the choices of runway and stand that keep the procedures in every combination.

    So a flight with a choice of runways has a choice only of the stands that go with all of them.
    """
    if not scenario.conditions.procedures:
        return choices
    routes = routes_of(scenario)

    def serves(flight: Flight) -> bool:
        return keeps_places(flight, scenario.conditions) and bool(way_round(routes, flight, frozenset()))

    runways = {
        name: tuple(end for end in ends if serves(replace(scenario.flight[name], runway=end)))
        for name, ends in choices.runways.items()
    }

    def suits(flight: Flight, stand: str) -> bool:
        ends = (flight.runway, *runways.get(flight.id, ()))
        return all(serves(replace(flight, stand=stand, runway=end)) for end in ends)

    stands = {
        visit: tuple(s for s in spares if all(suits(scenario.flight[name], s) for name in visit))
        for visit, spares in choices.stands.items()
    }
    return Choices({k: v for k, v in runways.items() if v}, {k: v for k, v in stands.items() if v})


def stranded(scenario: Scenario, planned: Container[str]) -> Iterator[str]:
    """Yield an error for each row that leaves flights no route, naming the first and where it is stopped.

    The flights of a plan are left to the checker.
    """
    conditions, causes = scenario.conditions, dict[Clause, list[tuple[str, str]]]()
    for flight in scenario.flights if conditions.procedures else ():
        if flight.id not in planned and (found := _cause(flight, conditions, routes_of(scenario))):
            causes.setdefault(found[0], []).append((flight.id, found[1]))
    for clause, ((name, cause), *others) in causes.items():
        more = f". It also strands {listed((other for other, _ in others), most=4)}" if others else ""
        yield f"{clause.place}: '{clause.row}' strands flight {name}: {cause}{more}"


def procedure_notices(scenario: Scenario) -> Iterator[str]:
    """Yield notices that name the flows in use, and the rows of the procedures that have no effect."""
    book, flights = scenario.conditions.procedures, scenario.flights
    in_use = dict.fromkeys(map(book.flow_of, sorted(flights, key=lambda f: f.time))) if book.flows else {}
    if named := [name for name in in_use if name]:
        yield f"The procedures are those of flow {listed(named, ' and ')}."
    if "" in in_use:
        known = listed(flow.name for flow in book.flows)
        yield f"Some runways in use belong to no flow of the procedures ({known}), so no flow's rows hold."
    for clause in book.clauses:
        if clause.row.rule == "exits" and not scenario.rules.is_realistic:
            yield f"The procedure {clause} has no effect in the classic profile."
        for key, names, _ in ((c.key, c.names, c.ranges) for c in clause.scope):
            known_names = (
                {name_of(f, key) for f in flights}
                if key in ("airline", "class", "fix", "destination")
                else names
            )
            if flights and names and names.isdisjoint(known_names):
                hint = nearest_names(min(names), sorted(known_names)) or "."
                yield f"The procedure {clause} is for no flight: none has that {key}{hint}"


def _cause(flight: Flight, conditions: Conditions, routes: RouteMap) -> tuple[Clause, str] | None:
    way = "from {} to {}".format(*flight.ends)
    if (own := conditions.procedures.stands(flight)) and flight.stand not in own.stands:
        return own, f"its tow or its turnaround puts it at stand {flight.stand}"
    if (given := conditions.given_runways(flight)) and flight.runway not in given[1]:
        return given[0], f"at stand {flight.stand} it may not use runway {flight.runway}"
    bars = conditions.bars(flight)
    if not bars or (
        way_round(routes, flight, frozenset()) if conditions.via(flight) else routes.has_route(flight)
    ):
        return None
    before = _way(routes, flight, ())
    for count, (clause, steps) in enumerate(bars if before else (), 1):
        after = _way(routes, flight, bars[:count])
        if clause.row.rule == "route":
            return clause, f"no route {way} follows it, {_break_in(clause, routes, flight)}"
        if not after:
            arc = next(routes.arcs[k] for k in before if routes.arcs[k][:2] in steps)
            place = f"taxiway {arc.link.name}" if arc.link.name else "the link"
            return (
                clause,
                f"every route {way} is barred, the shortest at {place} from {arc.source} to {arc.target}",
            )
        before = after
    return None


def _way(routes: RouteMap, flight: Flight, bars: tuple[Bar, ...]) -> list[int]:
    """Return the flight's cheapest route as arcs, under only these bars and with no standard route."""
    errand = routes.errand(flight)._replace(barred=routes.barred(flight, bars))
    ways = routes.ways_for(errand._replace(gates=()) if routes.conditions.exact_route(flight) else errand)
    cost, first = min(((ways.costs[arc], arc) for arc in routes.first_arcs(flight)), default=(math.inf, 0))
    return ways.route(first) if cost < math.inf else []


def _break_in(route: Clause, routes: RouteMap, flight: Flight) -> str:
    """Say between which two of its parts a standard route cannot be taxied."""
    errand, (origin, goal) = routes.errand(flight), flight.ends
    names, reached = [origin, *(name for _, name in route.via), goal], set(routes.first_arcs(flight))
    for number, gate in enumerate((*errand.gates, frozenset(routes.last_arcs(flight)))):
        frontier = reached = reached - errand.barred
        while frontier := {b for a in frontier for b in routes.successors[a]} - reached - errand.barred:
            reached = reached | frontier
        if not (reached := reached & gate):
            return f"since there is no way from {names[number]} to {names[number + 1]}"
    return "without passing a node twice"
