"""What the procedures table means at one airport, and what it asks of each flight."""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from taxigui.errors import InputError, raise_if_any
from taxigui.model.flights import ARRIVAL, DEPARTURE, Flight
from taxigui.model.gazetteer import Gazetteer, Step, Via, nearest_names
from taxigui.model.network import Network
from taxigui.model.procedures import movements
from taxigui.model.procedures.corridors import Corridors
from taxigui.model.procedures.flows import OperatedFlow, ends_in, flow_of_text
from taxigui.model.procedures.rows import Procedure
from taxigui.model.procedures.scopes import Criterion, Scope, scope_of, words_in


@dataclass(frozen=True, eq=False)
class Clause:
    """One row, with its names found on the map. `place` says where a user finds the row.

    `steps` are those that a one-way or forbid row bars, and `steps_from` those that a pushback row bars to
    each of its stands. `stands` and `ends` are those that it gives, or that its route or its exits are for.
    """

    row: Procedure
    place: str
    flows: frozenset[str] = frozenset()
    scope: Scope = ()
    steps: frozenset[Step] = frozenset()
    steps_from: Mapping[str, frozenset[Step]] = field(default_factory=dict)
    stands: frozenset[str] = frozenset()
    ends: tuple[str, ...] = ()
    via: Via = ()
    shares: movements.ExitShares = ()

    def __str__(self) -> str:
        return f"'{self.row}' ({self.place})"


class Bar(NamedTuple):
    """The steps that one row keeps a flight off."""

    clause: Clause
    steps: frozenset[Step]


class ProcedureBook:
    """Raises `InputError` if a row does not fit the airport.

    One-way and forbid rows add up. Of other rows of one rule that fit a flight, the one that says most about
    its flights and flow holds, and of equals the later.
    """

    def __init__(self, network: Network) -> None:
        self.network, self.flows = network, list[OperatedFlow]()
        self.clauses: list[Clause] = []
        self._corridors: dict[tuple[object, ...], frozenset[Step]] = {}
        self._by_rule: dict[str, list[Clause]] = {}
        if not network.procedures:
            return
        names, problems = Gazetteer(network), list[str]()
        self._names = names
        self._flow_names = {_key(r.flow): r.flow.strip() for r in network.procedures if r.rule == "flow"}
        for number, row in enumerate(network.procedures, 1):
            place = row.read_from or f"row {number} of the procedures"
            try:
                self.clauses.append(self._clause(Clause(row, place), names))
            except InputError as error:
                problems += error.within(place).problems
        raise_if_any(problems)
        for clause in sorted(self.clauses, key=_precision)[::-1]:
            self._by_rule.setdefault(clause.row.rule, []).append(clause)

    def __bool__(self) -> bool:
        return bool(self.clauses)

    @property
    def drive_out_stands(self) -> frozenset[str]:
        return frozenset[str]().union(*(clause.stands for clause in self._by_rule.get("drive-out", ())))

    def flow_named(self, name: str) -> OperatedFlow:
        own = self._flow_name(name) if self.flows else ""
        if not own:
            raise InputError(f"there is no flow {name!r}: the airport's procedures name none")
        return next(flow for flow in self.flows if flow.name == own)

    def flow_of(self, flight: Flight) -> str:
        """The flow in use at its time, unless its runway belongs only to others."""
        own = [flow.name for flow in self.flows if flight.runway in flow.ends(flight.kind)]
        return own[0] if own and flight.flow not in own else flight.flow

    def fitting(self, rule: str, flight: Flight) -> Iterator[Clause]:
        """The rows of this rule that are for the flight, the one that holds first."""
        return (clause for clause in self._by_rule.get(rule, ()) if self._fits(clause, flight))

    def route(self, flight: Flight) -> Clause | None:
        rows = self.fitting("route", flight)
        return next((c for c in rows if flight.stand in c.stands and flight.runway in c.ends), None)

    def exits(self, flight: Flight) -> Clause | None:
        return next((c for c in self.fitting("exits", flight) if flight.runway in c.ends), None)

    def stands(self, flight: Flight) -> Clause | None:
        """Return the row that says where this flight may park. None applies to a tow."""
        return None if flight.is_tow else next(self.fitting("stands", flight), None)

    def may_park(self, flight: Flight, stand: str) -> bool:
        clause = self.stands(flight)
        return clause is None or stand in clause.stands

    def runways(self, flight: Flight) -> tuple[Clause, tuple[str, ...]] | None:
        """The row that gives the flight its runway, and the ends that it may then use.

        Only a row that gives both its flow and its kind of flight may go outside the ends of a named flow.
        """
        for clause in () if flight.is_tow else self.fitting("runway", flight):
            ends = tuple(end for end in clause.ends if self._serves(end, flight.kind))
            if self.flows and not (clause.flows and _tells_kind(clause.scope)):
                name = self.flow_of(flight)
                in_use = next((flow.ends(flight.kind) for flow in self.flows if flow.name == name), ())
                ends = tuple(end for end in ends if end in in_use)
            if ends:
                return clause, ends
        return None

    def bars(self, flight: Flight, route: Clause | None) -> tuple[Bar, ...]:
        """What keeps it off which steps, with the standard `route` that it follows."""
        general = tuple(Bar(c, c.steps) for c in self.clauses if c.steps and self._fits(c, flight))
        own = []
        pushes = () if flight.is_arrival else self.fitting("pushback", flight)
        if push := next((clause for clause in pushes if flight.stand in clause.stands), None):
            own.append(Bar(push, push.steps_from[flight.stand]))
        if route:
            own.append(Bar(route, self._off_route(route, flight, general)))
        return (*general, *own)

    def _fits(self, clause: Clause, flight: Flight) -> bool:
        is_in_flow = not clause.flows or self.flow_of(flight) in clause.flows
        return is_in_flow and all(criterion.is_met(flight) for criterion in clause.scope)

    def _off_route(self, route: Clause, flight: Flight, others: Sequence[Bar]) -> frozenset[Step]:
        if (key := (route, flight.runway, others)) not in self._corridors:
            corridors = Corridors(self._names, frozenset[Step]().union(*(bar.steps for bar in others)))
            self._corridors[key] = corridors.off_route(flight.kind, route.stands, flight.runway, route.via)
        return self._corridors[key]

    def _serves(self, end: str, kind: str) -> bool:
        own = self.network.end[end]
        return bool(own.entries if kind == DEPARTURE else own.exits) and end not in self.network.closed_ends

    def _flow_name(self, name: str) -> str:
        if _key(name) not in self._flow_names:
            known = self._flow_names.values()
            hint = nearest_names(name, known) or (f" (there are {', '.join(known)})" if known else "")
            raise InputError(f"no row of the rule flow is named {name.strip()!r}{hint}")
        return self._flow_names[_key(name)]

    def _clause(self, clause: Clause, names: Gazetteer) -> Clause:
        row, what = clause.row, clause.row.what.strip()
        if row.rule == "flow":
            if any(_key(flow.name) == _key(row.flow) for flow in self.flows):
                raise InputError(f"an earlier row already gives flow {row.flow.strip()}")
            new = flow_of_text(self._flow_name(row.flow), what, names)
            for flow in self.flows:
                if ({*flow.depart}, {*flow.arrive}) == ({*new.depart}, {*new.arrive}):
                    raise InputError(
                        f"flow {flow.name} has the same runways, and a flow is known by its runways"
                    )
            self.flows.append(new)
            return clause
        flows = [row.flow] if _key(row.flow) in self._flow_names else words_in(row.flow)
        scope = scope_of(row.flights, names)
        clause = replace(clause, flows=frozenset(map(self._flow_name, flows)), scope=scope)
        match row.rule:
            case "one-way":
                return replace(clause, steps=movements.against_one_way(what, names))
            case "forbid":
                return replace(clause, steps=movements.forbidden(what, names))
            case "route":
                departs, stands, ends, via = names.route(what)
                kind = DEPARTURE if departs else ARRIVAL
                scope = (*scope, Criterion("kind", frozenset([kind.upper()])))
                return replace(clause, scope=scope, stands=stands, ends=ends_in(ends, names, kind), via=via)
            case "runway":
                if not (self._flow_names or _tells_kind(scope)):
                    raise InputError("say in the column flights whether it is for departures or for arrivals")
                return replace(clause, ends=ends_in(what, names))
            case "exits":
                end, shares = movements.exit_shares(what, names)
                return replace(clause, ends=(end,), shares=shares)
            case "pushback":
                barred = movements.against_pushback(what, names)
                return replace(clause, stands=frozenset(barred), steps_from=barred)
        if row.rule == "stands" and any(criterion.key == "stand" for criterion in scope):
            raise InputError("the flights of a stands row cannot be chosen by their stand or terminal")
        return replace(clause, stands=names.stands(what))


_recent: deque[ProcedureBook] = deque(maxlen=4)


def procedure_book(network: Network) -> ProcedureBook:
    """Return the network's procedures, with their names found on the map.

    The last few are kept, since working out a standard route takes a search of the map.
    """
    for book in tuple(_recent):
        if book.network is network:
            return book
    book = ProcedureBook(network)
    if book:
        _recent.appendleft(book)
    return book


def _tells_kind(scope: Scope) -> bool:
    return any(criterion.key in ("kind", "fix", "destination") for criterion in scope)


def _precision(clause: Clause) -> tuple[int, int]:
    """Rank a row by how specific it is. A route or a pushback for fewer stands ranks higher."""
    is_by_stand = clause.row.rule in ("route", "pushback")
    return len(clause.scope) + bool(clause.flows), -len(clause.stands) * is_by_stand


def _key(name: str) -> str:
    return " ".join(name.upper().split())
