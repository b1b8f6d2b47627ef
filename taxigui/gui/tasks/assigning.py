"""Filling in blank stands and runways, as the plan in hand has them where that still serves."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from taxigui.assignment import assign
from taxigui.assignment.reach import reach_of
from taxigui.assignment.tows import at_towed_stands
from taxigui.assignment.usage import with_fleet_type
from taxigui.gui.state.inputs import Inputs, Previous
from taxigui.messages import TOW_OFFER
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Plan, Scenario
from taxigui.model.scenario import annotated, flight_problems
from taxigui.model.visits import visits
from taxigui.routes import route_map

_KEPT = "Stands and runways are kept through edits where they still serve. They were first chosen as follows."
_STANDS = "Stands were assigned"
# These notes do not depend on which stands and runways were blank, so each edit makes them again.
_MADE_AFRESH = ("A weight is given", "The column fix", "No fix or destination", "The runway is shorter")


def assigned(inputs: Inputs, previous: Previous | None = None, *, choose: bool = False) -> Scenario:
    assert inputs.network is not None
    if previous and previous.inputs.rules.profile != inputs.rules.profile:
        previous = None  # sizes, stands and the flow all depend on the profile
    flights = tuple(_as_before(inputs, previous)) if previous else inputs.flights_to_plan
    past = _past(flights, previous) if previous else None
    if previous and inputs.rules.stand_occupancy:
        unsettled = _unsettled(inputs, previous, flights)
        pairs = zip(inputs.flights_to_plan, flights, strict=True)
        flights = tuple(given if given.id in unsettled else kept for given, kept in pairs)
        if not previous.inputs.rules.stand_occupancy:
            previous = None  # its notices tell of other stands
    flow: dict[str, Any] = inputs.part("runways in use")
    scenario = assign(
        inputs.network, flights, inputs.rules, **flow, events=inputs.events, plan=past, choose=choose
    )
    earlier = [n for n in previous.outcome.scenario.notices if _still_holds(n, inputs)] if previous else []
    current: Iterable[str] = filter(_is_made_afresh, scenario.notices)
    if previous and _runways(inputs) != _runways(previous.inputs):
        # The notes on runways are made again, but the stands are still those that were assumed.
        is_told = any(notice.startswith(_STANDS) for notice in scenario.notices)
        earlier, current = [n for n in earlier if n.startswith(_STANDS) and not is_told], scenario.notices
    if not earlier:
        return scenario
    return annotated(scenario, notices=tuple(dict.fromkeys((_KEPT, *earlier, *current))))


def _is_made_afresh(notice: str) -> bool:
    return TOW_OFFER in notice or notice.startswith(_MADE_AFRESH)


def _still_holds(notice: str, inputs: Inputs) -> bool:
    """Return whether a note from an earlier plan is still true.

    A note on how blanks were filled in goes away once the flights have no such blanks.
    """
    flights = inputs.flights_to_plan
    for kind in (DEPARTURE, ARRIVAL):
        if f"Runways were assigned to {kind}s" in notice:
            return any(flight.kind == kind and not flight.runway for flight in flights)
    if notice.startswith(_STANDS):
        return any(not flight.stand for flight in flights)
    return notice != _KEPT and not _is_made_afresh(notice)


def _runways(inputs: Inputs) -> tuple[object, ...]:
    of_airport = inputs.network and (inputs.network.closed_ends, inputs.network.procedures)
    return inputs.part("runways in use"), inputs.events, of_airport


def _past(flights: Sequence[Flight], previous: Previous) -> Plan:
    """Return the movements that have begun, so that no closure takes their stands or runways."""
    movement = previous.outcome.result.plan.movement
    begun = (flight for flight in flights if _has_begun(flight, previous))
    return Plan(tuple(m for f in begun if f.stand and (f.runway or f.is_tow) and (m := movement[f.id])))


def _runway_events(inputs: Inputs, flight: Flight) -> tuple[object, ...]:
    """What decides its runway, if it names none."""
    conditions = inputs.conditions
    closures = conditions.closures if conditions else []
    closed = {runway for c in closures if c.event.holds_at(flight.time) for runway in c.stopped}
    flows = [conditions.flow_at(kind, flight.time) for kind in conditions.flows] if conditions else []
    return inputs.flow(flight), closed, list(filter(None, flows))


def _as_before(inputs: Inputs, previous: Previous) -> Iterator[Flight]:
    network, earlier = inputs.network, previous.inputs
    assert network is not None
    given = {flight.id: flight for flight in at_towed_stands(earlier.flights)}
    reach = None if network == earlier.network else reach_of(network, inputs.rules)

    def has_route(flight: Flight) -> bool:
        is_rerouted = flight.via and flight.via != given[flight.id].via
        if reach is None and not is_rerouted:
            return True
        if any(flight_problems(flight, network, inputs.rules)):
            return False
        if reach is None or flight.via or flight.is_tow or network.procedures:
            return route_map(network, inputs.rules).has_route(flight)
        times = reach.times(flight, [flight.runway])
        return bool(times[reach.index[flight.stand]] < math.inf)

    is_alike = reach is None and (inputs.rules, _runways(inputs)) == (earlier.rules, _runways(earlier))
    for flight in at_towed_stands(inputs.flights_to_plan):
        was = previous.outcome.scenario.flight.get(flight.id)
        if was and is_alike and flight == given[flight.id] and _has_places(was, flight):
            yield was
            continue
        typed = with_fleet_type(flight, inputs.rules)
        if was is None or _needs(flight) != _needs(given[flight.id]) or typed.type != was.type:
            yield flight
            continue
        stand, runway = flight.stand or was.stand, flight.runway or was.runway
        kept = replace(typed, stand=stand, runway=runway, wingspan_m=was.wingspan_m)
        if not has_route(kept):
            yield flight
        elif runway in network.closed_ends or (
            _runway_events(inputs, flight) != _runway_events(earlier, flight)
            and not _has_begun(flight, previous)
        ):
            yield replace(kept, runway=flight.runway)
        else:
            yield kept


def _has_places(planned: Flight, given: Flight) -> bool:
    """Return whether a flight was planned at the stand and runway that it names, if it names any."""
    return given.stand in ("", planned.stand) and given.runway in ("", planned.runway)


def _unsettled(inputs: Inputs, previous: Previous, kept: tuple[Flight, ...]) -> set[str]:
    """The flights whose stands may no longer be free: a stand that holds one aircraft is chosen by visit."""
    rules, earlier = inputs.rules, previous.inputs
    is_alike = earlier.rules.stand_occupancy and earlier.rules.min_ground_s == rules.min_ground_s
    before = set(visits(earlier.flights_to_plan) if is_alike else ())
    now, stand = visits(inputs.flights_to_plan), {flight.id: flight.stand for flight in kept}
    claimed = {""} | {flight.stand for visit in now if visit not in before for flight in visit.flights}
    return {
        flight.id
        for visit in now
        if visit not in before or any(stand[flight.id] in claimed for flight in visit.flights)
        for flight in visit.flights
        if not _has_begun(flight, previous)
    }


def _has_begun(flight: Flight, previous: Previous) -> bool:
    timing, now_s = previous.outcome.timings.get(flight.id), previous.keep_until_s
    return timing is not None and now_s is not None and timing.start_s < now_s


def _needs(flight: Flight) -> tuple[object, ...]:
    """Return what decides a flight's stand and runway.

    A flight that is only delayed keeps its stand and runway.
    """
    return flight.kind, flight.stand, flight.runway, flight.type, flight.wingspan_m
