"""Chooses the runway ends in use: those named, else the procedures', else the schedule's, else the best."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping, Sequence

from taxigui.assignment.flow import Ends, FlowChooser
from taxigui.assignment.reach import StandReach
from taxigui.assignment.realistic_flow import RealisticFlows
from taxigui.errors import raise_if_any
from taxigui.model import ARRIVAL, DEPARTURE, Flight
from taxigui.model.procedures.book import procedure_book
from taxigui.model.procedures.flows import likest_flow

_KINDS = (DEPARTURE, ARRIVAL)


def flow_in_use(
    flights: Sequence[Flight], reach: StandReach, named: Mapping[str, Ends]
) -> tuple[dict[str, Ends], list[str]]:
    """Return the runway ends in use for departures and for arrivals, and notices about the choice."""

    def scheduled(kind: str) -> Ends:
        uses = Counter(flight.runway for flight in flights if flight.kind == kind)
        blanks = uses.pop("", 0)
        return tuple(sorted(uses)) if uses.total() >= blanks else ()

    uses = [(kind, end) for kind in _KINDS for end in named[kind]]
    uses += {(f.kind, f.runway) for f in flights if f.runway and not named[f.kind]}
    own = likest_flow(procedure_book(reach.network).flows, uses)

    def by_procedure(kind: str) -> Ends:
        return tuple(end for end in own.ends(kind) if end in reach.ends_for(kind)) if own else ()

    flow = {kind: named[kind] or by_procedure(kind) or scheduled(kind) for kind in _KINDS}
    notices: list[str] = []
    if not all(flow.values()):
        flow, notices = _completed(flow, flights, reach)
    raise_if_any(
        f"no runway of the airport has a route for {kind}s: none has "
        + ("an entry that a stand can reach" if kind == DEPARTURE else "an exit that leads to a stand")
        for kind, ends in flow.items()
        if not ends and any(flight.kind == kind for flight in flights)
    )
    return flow, notices


def _completed(
    given: Mapping[str, Ends], flights: Sequence[Flight], reach: StandReach
) -> tuple[dict[str, Ends], list[str]]:
    flows = (RealisticFlows if reach.rules.is_realistic else FlowChooser)(reach)
    (depart, arrive), in_use = given.values(), sorted({flight.runway for flight in flights} - {""})
    hours = {kind: _busiest_hour(flights, kind) for kind in _KINDS}
    if own := flows.published(depart, arrive, in_use):
        flow = {DEPARTURE: depart or own.depart, ARRIVAL: arrive or own.arrive}
    elif depart or arrive:
        flow = {
            DEPARTURE: depart or flows.beside(DEPARTURE, arrive),
            ARRIVAL: arrive or flows.beside(ARRIVAL, depart),
        }
    else:
        flow = dict(zip(_KINDS, flows.choose(in_use), strict=True))
        if not reach.rules.is_realistic:
            flow = flows.widened(flow, {kind: hour[kind] for kind, hour in hours.items()})
    wider = flow
    if isinstance(flows, RealisticFlows):
        wider = flows.relieved(flow, list(hours.values()), [kind for kind in _KINDS if not given[kind]])
    if not own or all(flight.runway for flight in flights):
        return wider, []
    added = [f"{end} for {kind}s" for kind in _KINDS for end in wider[kind] if end not in flow[kind]]
    more = (
        f". It is too narrow for the busiest hours, so these were added: {', '.join(added)}" if added else ""
    )
    return wider, [f"The runways follow the airport's own flow {own.name}".strip() + f"{more}."]


def _busiest_hour(flights: Sequence[Flight], kind: str) -> dict[str, int]:
    """Count the flights of each kind in the hour that has the most of this kind."""
    times = {each: sorted(flight.time for flight in flights if flight.kind == each) for each in _KINDS}

    def count(each: str, start: float) -> int:
        return bisect_left(times[each], start + 3600) - bisect_left(times[each], start)

    start = max(times[kind], key=lambda time: count(kind, time), default=0)
    return {each: count(each, start) for each in _KINDS}
