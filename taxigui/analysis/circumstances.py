"""The events and the orders of its own that shape one flight's movement, in words."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from taxigui.messages import listed
from taxigui.model import Event, Flight, Scenario
from taxigui.model.times import day_clock


def span_of(event: Event) -> str:
    until = "" if event.until_s is None else f" until {day_clock(event.until_s)}"
    return f"from {day_clock(event.start_s)}{until}"


def circumstances(scenario: Scenario, flight: Flight, quickest: Sequence[str] = ()) -> Iterator[str]:
    """Yield a sentence for each event or limit that applies to this flight.

    `quickest` is the route that it would take with nothing closed.
    """
    conditions, (earliest, latest) = scenario.conditions, scenario.rules.window(flight)
    if earliest == latest == flight.earliest:
        yield f"Its time is locked at {day_clock(earliest)}."
    elif (flight.earliest, flight.latest) != (None, None):
        yield f"Its own window is {day_clock(earliest)} to {day_clock(latest)}."
    if flight.via and len(flight.via) >= max(3, len(quickest) - 2):
        yield "Its route is locked."
    elif flight.via:
        yield f"It must go via {listed(flight.via)}."
    elif route := conditions.standard_route(flight):
        yield f"It follows the standard route {route.event.what}."
    elif clause := conditions.exact_route(flight):
        yield f"It follows the standard route {clause.row.what} exactly."
    given = conditions.given_runways(flight)
    pushes = (bar.clause for bar in conditions.bars(flight) if bar.clause.row.rule == "pushback")
    for kept in filter(None, (given and given[0], conditions.procedures.stands(flight), *pushes)):
        yield f"It keeps the procedure '{kept.row}'."
    flows = conditions.flows.get(flight.kind, ())
    for event, ends in [(event, ends) for event, ends in flows if event.holds_at(flight.time)][-1:]:
        yield f"The {flight.kind} runways are {', '.join(ends)} {span_of(event)}."
    if conditions.weathers and conditions.may_meet_instrument(flight):
        yield "It is planned for instrument weather, with slower taxiing and dependent close runways."
    if conditions.pad_nodes(flight):
        pads = " or ".join(pad.name for pad in conditions.pads_at(flight.time))
        yield f"It must be de-iced for {conditions.deice_s(flight):g} s at {pads}."
    steps = set(pairwise(quickest))
    for closure in conditions.closures:
        if closure.event.holds_at(flight.time) and not closure.steps.isdisjoint(steps):
            yield f"Its quickest route takes {closure.name}, which is closed {span_of(closure.event)}."
    if flight.fix and flight.is_departure and scenario.rules.is_realistic:
        yield f"It leaves by {flight.fix}."
