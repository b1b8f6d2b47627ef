"""From a schedule with blanks to a complete scenario."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from taxigui.assignment.choosing import flow_in_use
from taxigui.assignment.exclusive import assign_exclusive_stands
from taxigui.assignment.flow import Ends
from taxigui.assignment.paths import path_notices
from taxigui.assignment.reach import Vector, reach_of
from taxigui.assignment.runways import assign_runways
from taxigui.assignment.sizes import with_assumed_wingspans
from taxigui.assignment.spacing import Spacing
from taxigui.assignment.stands import assign_stands
from taxigui.assignment.wings import wing_notices
from taxigui.errors import InputError, raise_if_any
from taxigui.formats.schedules.values import runway_names, stand_names
from taxigui.messages import counted, listed, naming
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Network, Rules, Scenario
from taxigui.model.aircraft import aircraft_type
from taxigui.model.scenario import flight_problems
from taxigui.model.validation import duplicate_problems

_FLAGS = {DEPARTURE: "--depart", ARRIVAL: "--arrive"}


def assign(
    network: Network,
    flights: Iterable[Flight],
    rules: Rules,
    *,
    depart: Sequence[str] = (),
    arrive: Sequence[str] = (),
) -> Scenario:
    """Fill in blank stands, runways and wingspans. The scenario's notices say what was assumed."""
    given = [_with_wingspan(flight) for flight in _at_own_stands(flights, network)]
    named = {DEPARTURE: _ends(network, DEPARTURE, depart), ARRIVAL: _ends(network, ARRIVAL, arrive)}
    is_complete = all(flight.stand and flight.runway for flight in given)
    needs_sizes = rules.is_realistic and not all(flight.wingspan_m for flight in given)
    done, notices = (given, []) if is_complete and not needs_sizes else _filled(given, network, rules, named)
    scenario = Scenario(network, tuple(done), rules)
    if rules.is_realistic:
        notices += [*wing_notices(given, done, network, rules), *Spacing(network, rules).length_notices(done)]
    return replace(scenario, notices=(*notices, *path_notices(done, network), *_weight_notices(done, rules)))


def _filled(
    given: list[Flight], network: Network, rules: Rules, named: Mapping[str, Ends]
) -> tuple[list[Flight], list[str]]:
    problems = [f"flight {f.id}: {cause}" for f in given for _, cause in flight_problems(f, network, rules)]
    raise_if_any([*duplicate_problems("flight", (flight.id for flight in given)), *problems])
    if not network.stands:
        raise InputError("the airport has no stands")
    reach, about_sizes = reach_of(network, rules), list[str]()
    flow, about_flow = flow_in_use(given, reach, named)

    def taxi_s(flight: Flight) -> Vector:
        return reach.times(flight, [flight.runway] if flight.runway else flow[flight.kind])

    def any_runway_s(flight: Flight) -> Vector:
        return taxi_s(flight) if flight.runway or named[flight.kind] else reach.times(flight, [*network.end])

    if rules.is_realistic:
        tests = [partial(reach.serves, times) for times in (taxi_s, any_runway_s) if _has_limits(network)]
        given, about_sizes = with_assumed_wingspans(given, rules, tests)
    if rules.stand_occupancy:
        stands, about_stands = assign_exclusive_stands(given, reach, taxi_s)
    else:
        stands, shared = assign_stands(given, reach, rules, taxi_s)
        about_stands = list(_stand_notices(given, stands, shared))

    def options(flight: Flight) -> dict[str, float]:
        stand = reach.index[flight.stand or stands[flight.id]]
        # A stand that the chosen flow does not serve may use another runway, unless the user named the flow.
        fallback = () if named[flight.kind] else network.end
        for ends in [[flight.runway]] if flight.runway else [flow[flight.kind], fallback]:
            times = {end: float(reach.times(flight, [end])[stand]) for end in ends}
            if routed := {end: time for end, time in times.items() if time < math.inf}:
                return routed
        return {}

    runways = assign_runways(given, network, rules, options)
    done = [
        replace(f, stand=f.stand or stands[f.id], runway=f.runway or runways.get(f.id, "")) for f in given
    ]
    raise_if_any(_no_runway(flight, flow[flight.kind]) for flight in done if not flight.runway)
    filled = [new for old, new in zip(given, done, strict=True) if not old.runway]
    return done, [*about_flow, *_runway_notices(filled, flow, named), *about_stands, *about_sizes]


def _has_limits(network: Network) -> bool:
    return any(part.max_wingspan_m for parts in (network.stands, network.links) for part in parts)


def _at_own_stands(flights: Iterable[Flight], network: Network) -> Iterator[Flight]:
    """A flight may give another name of its stand."""
    aliases, names = {alias for stand in network.stands for alias in stand.aliases}, stand_names(network)
    for flight in flights:
        with naming(f"flight {flight.id}"):
            stand = names.find(flight.stand) if flight.stand in aliases else flight.stand
        yield flight if stand == flight.stand else replace(flight, stand=stand)


def _with_wingspan(flight: Flight) -> Flight:
    if flight.wingspan_m is None and flight.type and (aircraft := aircraft_type(flight.type)):
        return replace(flight, wingspan_m=aircraft.wingspan_m)
    return flight


def _ends(network: Network, kind: str, names: Sequence[str]) -> Ends:
    names = names.split(",") if isinstance(names, str) else names
    with naming(_FLAGS[kind]):
        ends = tuple(
            dict.fromkeys(runway_names(network).find(name.strip()) for name in names if name.strip())
        )
    for end in ends:
        if not (network.end[end].entries if kind == DEPARTURE else network.end[end].exits):
            raise InputError(
                f"{_FLAGS[kind]}: runway {end} has no {'entry' if kind == DEPARTURE else 'exit'}"
            )
    return ends


def _no_runway(flight: Flight, ends: Ends) -> str:
    size = f" for a wingspan of {flight.wingspan_m:g} m" if flight.wingspan_m else ""
    way = "to" if flight.is_departure else "from"
    return f"flight {flight.id}: stand {flight.stand} has no route {way} runway {' or '.join(ends)}{size}"


def _runway_notices(
    filled: Sequence[Flight], flow: Mapping[str, Ends], named: Mapping[str, Ends]
) -> Iterator[str]:
    for kind, ends in flow.items():
        if loads := Counter(flight.runway for flight in filled if flight.kind == kind):
            shares = ", ".join(f"{end} ({loads[end]:,})" for end in ends)
            how = "" if named[kind] else f" No runways were named, so these were chosen; see {_FLAGS[kind]}."
            yield f"Runways were assigned to {kind}s by load and nearness: {shares}.{how}"
        if others := [f"{f.id} on {f.runway}" for f in filled if f.kind == kind and f.runway not in ends]:
            yield f"The stands of some {kind}s have no route by those runways: {listed(others)}."


def _weight_notices(flights: Sequence[Flight], rules: Rules) -> Iterator[str]:
    airlines = sorted({flight.airline for flight in flights} - {""})
    if unused := [airline for airline in rules.airline_weights if airline not in airlines]:
        known = f"The airlines are {listed(airlines, most=20)}" if airlines else "No flight names its airline"
        yield f"A weight is given for {listed(unused)}, but no flight is of that airline. {known}."


def _stand_notices(flights: Sequence[Flight], stands: Mapping[str, str], shared: int) -> Iterator[str]:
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
