"""Words the notices about a complete scenario, and the errors for routes that cannot be followed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from taxigui.assignment.paths import path_notices
from taxigui.assignment.tows import LongStay
from taxigui.messages import TOW_OFFER, counted, listed
from taxigui.model import Event, Flight, Scenario
from taxigui.routes import route_map


def route_problems(scenario: Scenario) -> Iterator[str]:
    """Yield an error for each `via` and standard route that cannot be followed."""
    conditions = scenario.conditions
    stopped: dict[Event, list[str]] = {}
    for flight in (f for f in scenario.flights if f.via or conditions.standard_route(f)):
        # With no events in this map, a pad that is out of reach is not blamed on the route.
        given = replace(flight, via=flight.via or tuple(" ".join(part) for part in conditions.via(flight)))
        if route_map(scenario.network, scenario.rules).has_route(given):
            continue
        if standard := None if flight.via else conditions.standard_route(flight):
            stopped.setdefault(standard.event, []).append(f"{flight.id} {_way(flight)}")
        else:
            yield f"flight {flight.id}: no route {_way(flight)} can follow via {_via(flight, scenario)}"
    for event, flights in stopped.items():
        place = event.source or f"event '{event}'"
        yield f"{place}: no route can follow {event.what!r} for {listed(flights, most=4)}"


def unused_notices(scenario: Scenario) -> Iterator[str]:
    """Yield a notice for each input that was given but has no effect."""
    flights, rules = scenario.flights, scenario.rules
    airlines = sorted({flight.airline for flight in flights} - {""})
    if unused := [airline for airline in rules.airline_weights if airline not in airlines]:
        known = f"The airlines are {listed(airlines, most=20)}" if airlines else "No flight names its airline"
        yield f"A weight is given for {listed(unused)}, but no flight is of that airline. {known}."
    if not rules.is_realistic and any(flight.fix for flight in flights):
        yield "The column fix is not used in the classic profile; --profile realistic spaces take-offs by it."


def flow_notices(given: Sequence[Flight], scenario: Scenario) -> Iterator[str]:
    flows = (
        (flight, scenario.conditions.flow_at(flight.kind, flight.time)) for flight in given if flight.runway
    )
    kept = [
        f"{f.id} on {f.runway}"
        for f, ends in flows
        if ends and scenario.flight[f.id].runway == f.runway not in ends
    ]
    if kept:
        yield f"These keep the runway that they name, though the events give others: {listed(kept, most=4)}."


def paths_by_flow(flights: Sequence[Flight], scenario: Scenario) -> list[str]:
    """Return the warnings about opposed or crossing flight paths, for each flow on its own.

    A change of flow is bound to oppose the flights before it, and has its own gaps.
    """
    conditions, by_flow = scenario.conditions, dict[object, list[Flight]]()
    for flight in flights:
        flow = tuple(conditions.flow_at(kind, flight.time) for kind in conditions.flows)
        by_flow.setdefault(flow, []).append(flight)
    return list(dict.fromkeys(n for some in by_flow.values() for n in path_notices(some, scenario.network)))


def stand_notices(flights: Sequence[Flight], stands: Mapping[str, str], shared: int) -> Iterator[str]:
    if stands:
        habits = []
        if any(flight.airline for flight in flights):
            habits.append(" Each airline keeps to its own area while there is room.")
        if any(flight.tail for flight in flights):
            habits.append(" An aircraft leaves from the stand where it arrived.")
        used = counted(len(set(stands.values())), "stand")
        yield f"Stands were assigned to {counted(len(stands), 'flight')}, using {used}.{''.join(habits)}"
    if shared:
        yield f"No stand was free for {shared:,} aircraft; each shares one, as if the other were towed off."


def tow_notices(stays: Sequence[LongStay], scenario: Scenario, *, are_towed: bool) -> Iterator[str]:
    told = listed(stays, "; ", most=4)
    if stays and are_towed:
        yield f"Added {counted(2 * len(stays), 'tow')}, off a stand that is needed and back: {told}."
    elif stays:
        yield f"Long stays hold stands that other flights need, and could be towed: {told}. {TOW_OFFER}"
    elif are_towed and not (scenario.rules.is_realistic and scenario.rules.stand_occupancy):
        yield "--tow-long-stays has no effect without --stand-occupancy and --profile realistic."
    elif are_towed:
        yield "Nothing was towed: no long stay holds a stand that is needed while another is free."


def _way(flight: Flight) -> str:
    return "from {} to {}".format(*flight.ends)


def _via(flight: Flight, scenario: Scenario) -> str:
    """Write out the flight's `via`, with the first name in it that no route can follow."""
    routes, via = route_map(scenario.network, scenario.rules), flight.via
    sizes = range(1, len(via) + 1)
    size = next(size for size in sizes if not routes.has_route(replace(flight, via=via[:size])))
    cause = f"{via[size - 1]} cannot come after {via[size - 2]}" if size > 1 else f"none runs along {via[0]}"
    return f"{listed(via, ' ')}: {cause}"
