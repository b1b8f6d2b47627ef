"""Filling in blank stands and runways, as the plan in hand has them where that still serves."""

import math
from collections.abc import Iterator
from dataclasses import replace

from taxigui.assignment import assign
from taxigui.assignment.reach import reach_of
from taxigui.gui.state.inputs import Inputs, Previous
from taxigui.model import Flight, Scenario
from taxigui.model.scenario import flight_problems
from taxigui.model.visits import visits

_KEPT = "Stands and runways are kept through edits where they still serve. They were first chosen as follows."


def assigned(inputs: Inputs, previous: Previous | None = None) -> Scenario:
    assert inputs.network is not None
    if previous and previous.inputs.rules.profile != inputs.rules.profile:
        previous = None  # sizes, stands and the flow all depend on the profile
    flights = tuple(_as_before(inputs, previous)) if previous else inputs.flights_to_plan
    if previous and inputs.rules.stand_occupancy:
        unsettled = _unsettled(inputs, previous, flights)
        pairs = zip(inputs.flights_to_plan, flights, strict=True)
        flights = tuple(given if given.id in unsettled else kept for given, kept in pairs)
        if not previous.inputs.rules.stand_occupancy:
            previous = None  # its notices tell of other stands
    scenario = assign(inputs.network, flights, inputs.rules, depart=inputs.depart, arrive=inputs.arrive)
    earlier = previous.outcome.scenario.notices if previous else ()
    if previous and earlier and _runways(inputs) == _runways(previous.inputs):
        return replace(scenario, notices=tuple(dict.fromkeys((_KEPT, *earlier))))
    return scenario


def _runways(inputs: Inputs) -> tuple[object, ...]:
    return inputs.part("runways in use"), inputs.network.closed_ends if inputs.network else ()


def _as_before(inputs: Inputs, previous: Previous) -> Iterator[Flight]:
    network, earlier = inputs.network, previous.inputs
    assert network is not None
    given = {flight.id: flight for flight in earlier.flights}
    reach = None if network == earlier.network else reach_of(network, inputs.rules)

    def has_route(flight: Flight) -> bool:
        if reach is None:
            return True
        if any(flight_problems(flight, network, inputs.rules)):
            return False
        times = reach.times(flight, [flight.runway])
        return bool(times[reach.index[flight.stand]] < math.inf)

    for flight in inputs.flights_to_plan:
        was = previous.outcome.scenario.flight.get(flight.id)
        if was is None or _needs(flight) != _needs(given[flight.id]):
            yield flight
            continue
        stand, runway = flight.stand or was.stand, flight.runway or was.runway
        kept = replace(flight, stand=stand, runway=runway, wingspan_m=was.wingspan_m)
        if not has_route(kept):
            yield flight
        elif runway in network.closed_ends or (
            inputs.flow(flight) != earlier.flow(flight) and not _has_begun(flight, previous)
        ):
            yield replace(kept, runway=flight.runway)
        else:
            yield kept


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
    movement, now_s = previous.outcome.result.plan.movement.get(flight.id), previous.keep_until_s
    return movement is not None and now_s is not None and movement.start_s < now_s


def _needs(flight: Flight) -> tuple[object, ...]:
    """A flight that is only delayed keeps its stand and runway."""
    return flight.kind, flight.stand, flight.runway, flight.type, flight.wingspan_m
