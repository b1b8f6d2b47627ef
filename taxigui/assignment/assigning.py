"""From a schedule with blanks to a complete scenario."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from taxigui.assignment.exclusive import assign_exclusive_stands
from taxigui.assignment.flow import Ends, Flows
from taxigui.assignment.reach import Reach, Vector
from taxigui.assignment.runways import assign_runways
from taxigui.assignment.stands import assign_stands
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
    if all(flight.stand and flight.runway for flight in given):
        return Scenario(network, tuple(given), rules, notices=tuple(_weight_notices(given, rules)))
    problems = [f"flight {f.id}: {cause}" for f in given for _, cause in flight_problems(f, network, rules)]
    raise_if_any([*duplicate_problems("flight", (flight.id for flight in given)), *problems])
    if not network.stands:
        raise InputError("the airport has no stands")
    reach = Reach(network, rules)
    flow, about_flow = _flow(given, reach, named)

    def taxi_s(flight: Flight) -> Vector:
        return reach.taxi_s(
            flight.kind, [flight.runway] if flight.runway else flow[flight.kind], flight.wingspan_m
        )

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
            times = {end: float(reach.taxi_s(flight.kind, [end], flight.wingspan_m)[stand]) for end in ends}
            if routed := {end: time for end, time in times.items() if time < math.inf}:
                return routed
        return {}

    runways = assign_runways(given, network, rules, options)
    done = [
        replace(f, stand=f.stand or stands[f.id], runway=f.runway or runways.get(f.id, "")) for f in given
    ]
    raise_if_any(_no_runway(flight, flow[flight.kind]) for flight in done if not flight.runway)
    filled = [new for old, new in zip(given, done, strict=True) if not old.runway]
    notices = (
        *about_flow,
        *_runway_notices(filled, flow, named),
        *about_stands,
        *_weight_notices(done, rules),
    )
    return Scenario(network, tuple(done), rules, notices=notices)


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


def _flow(
    flights: Sequence[Flight], reach: Reach, named: Mapping[str, Ends]
) -> tuple[dict[str, Ends], list[str]]:
    """The ends named, else those that the schedule mostly fills in, else the best; and notices."""

    def scheduled(kind: str) -> Ends:
        uses = Counter(flight.runway for flight in flights if flight.kind == kind)
        blanks = uses.pop("", 0)
        return tuple(sorted(uses)) if uses.total() >= blanks else ()

    depart, arrive = (named[kind] or scheduled(kind) for kind in (DEPARTURE, ARRIVAL))
    notices = []
    if not (depart and arrive):
        flows, in_use = Flows(reach), sorted({flight.runway for flight in flights} - {""})
        if own := flows.published(depart, arrive, in_use):
            depart, arrive = depart or own.depart, arrive or own.arrive
            if not all(flight.runway for flight in flights):
                notices.append(f"The runways follow the airport's own flow {own.name}".strip() + ".")
        elif depart or arrive:
            depart, arrive = (
                depart or flows.beside(DEPARTURE, arrive),
                arrive or flows.beside(ARRIVAL, depart),
            )
        else:
            depart, arrive = flows.choose(in_use)
            peaks = {kind: _peak_per_hour(flights, kind) for kind in named}
            depart, arrive = flows.widened({DEPARTURE: depart, ARRIVAL: arrive}, peaks).values()
    flow = {DEPARTURE: depart, ARRIVAL: arrive}
    raise_if_any(
        f"no runway of the airport has a route for {kind}s: none has "
        + ("an entry that a stand can reach" if kind == DEPARTURE else "an exit that leads to a stand")
        for kind, ends in flow.items()
        if not ends and any(flight.kind == kind for flight in flights)
    )
    return flow, notices


def _peak_per_hour(flights: Sequence[Flight], kind: str) -> int:
    times = sorted(flight.time for flight in flights if flight.kind == kind)
    return max((bisect_left(times, time + 3600) - index for index, time in enumerate(times)), default=0)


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
