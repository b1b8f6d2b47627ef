"""Filling in blank stands and runways, as the plan in hand has them where that still serves."""

import math
from collections.abc import Iterator
from dataclasses import replace

from taxigui.formats.schedules.assignment import assign
from taxigui.formats.schedules.assignment.reach import Reach
from taxigui.gui.state.inputs import Inputs, Previous
from taxigui.model import Flight, Scenario
from taxigui.model.scenario import flight_problems

_KEPT = "Stands and runways are kept through edits where they still serve. They were first chosen as follows."


def assigned(inputs: Inputs, previous: Previous | None = None) -> Scenario:
    assert inputs.network is not None
    flights = tuple(_as_before(inputs, previous)) if previous else inputs.flights_to_plan
    scenario = assign(inputs.network, flights, inputs.rules, depart=inputs.depart, arrive=inputs.arrive)
    earlier = previous.outcome.scenario.notices if previous else ()
    if previous and earlier and inputs.part("runways in use") == previous.inputs.part("runways in use"):
        return replace(scenario, notices=tuple(dict.fromkeys((_KEPT, *earlier))))
    return scenario


def _as_before(inputs: Inputs, previous: Previous) -> Iterator[Flight]:
    network, earlier = inputs.network, previous.inputs
    assert network is not None
    given = {flight.id: flight for flight in earlier.flights}
    reach = None if network == earlier.network else Reach(network, inputs.rules)

    def has_route(flight: Flight) -> bool:
        if reach is None:
            return True
        if any(flight_problems(flight, network, inputs.rules)):
            return False
        times = reach.taxi_s(flight.kind, [flight.runway], flight.wingspan_m)
        return bool(times[reach.index[flight.stand]] < math.inf)

    for flight in inputs.flights_to_plan:
        was = previous.outcome.scenario.flight.get(flight.id)
        if was is None or _needs(flight) != _needs(given[flight.id]):
            yield flight
            continue
        stand, runway = flight.stand or was.stand, flight.runway or was.runway
        kept = replace(flight, stand=stand, runway=runway, wingspan_m=was.wingspan_m)
        start_s = previous.outcome.result.plan.movement[flight.id].start_s
        has_begun = previous.keep_until_s is not None and start_s < previous.keep_until_s
        if not has_route(kept):
            yield flight
        elif inputs.flow(flight) != earlier.flow(flight) and not has_begun:
            yield replace(kept, runway=flight.runway)
        else:
            yield kept


def _needs(flight: Flight) -> tuple[object, ...]:
    """A flight that is only delayed keeps its stand and runway."""
    return flight.kind, flight.stand, flight.runway, flight.type, flight.wingspan_m
