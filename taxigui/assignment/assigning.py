"""Turns a schedule with blank stands, runways and wingspans into a complete scenario."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from taxigui.assignment import notices as wording
from taxigui.assignment import procedures, turnarounds
from taxigui.assignment.closed import off_closed, open_runways
from taxigui.assignment.exclusive import assign_exclusive_stands
from taxigui.assignment.flow import Ends
from taxigui.assignment.openings import Mask, Openings
from taxigui.assignment.periods import FLAGS, Periods
from taxigui.assignment.reach import Vector, reach_of
from taxigui.assignment.reassigning import reassignment_notices, without_closed
from taxigui.assignment.runways import assign_runways, other_runways
from taxigui.assignment.sizes import with_assumed_wingspans
from taxigui.assignment.spacing import Spacing, course_notices
from taxigui.assignment.stands import Spares, assign_stands
from taxigui.assignment.tows import TOW_S, as_stands_see, at_towed_stands, long_stays
from taxigui.assignment.usage import with_fleet_type
from taxigui.assignment.wings import wing_notices
from taxigui.errors import InputError, raise_if_any
from taxigui.formats.flight_sources import for_profile
from taxigui.formats.schedules.values import runway_names, stand_names
from taxigui.messages import naming
from taxigui.model import ARRIVAL, DEPARTURE, Event, Flight, Network, Plan, Rules, Scenario
from taxigui.model.aircraft import aircraft_type
from taxigui.model.scenario import Choices, annotated, flight_problems
from taxigui.model.validation import duplicate_problems

_QUICK_TRIES, _MOST_TRIES = 2, 20


def assign(
    network: Network,
    flights: Iterable[Flight],
    rules: Rules,
    *,
    depart: Sequence[str] = (),
    arrive: Sequence[str] = (),
    events: Sequence[Event] = (),
    plan: Plan | None = None,
    tow_long_stays: bool = False,
    choose: bool = False,
) -> Scenario:
    """Fill in blank stands, runways and wingspans. The scenario's notices say what was assumed.

    The flights of the `plan` take its choice for what is blank, and for what a closure makes them give up.
    With `choose`, under the realistic profile, its `choices` leave `auto` some say in what was blank.
    """
    typed = [_with_wingspan(with_fleet_type(f, rules)) for f in _at_own_stands(flights, network)]
    given, about_profile = for_profile(typed, rules)
    named = {DEPARTURE: named_ends(network, DEPARTURE, depart), ARRIVAL: named_ends(network, ARRIVAL, arrive)}
    if network.closed_ends:
        given, notice = off_closed(given, network)
        depart, arrive = ([end for end in ends if end not in network.closed_ends] for ends in named.values())
        elsewhere = partial(assign, open_runways(network), given, rules, depart=depart, arrive=arrive)
        scenario = elsewhere(events=events, plan=plan, tow_long_stays=tow_long_stays, choose=choose)
        return replace(scenario, network=network, notices=(*about_profile, notice, *scenario.notices))
    empty = Scenario(network, (), rules, events=tuple(events))
    # Tows of long stays, and a fairness cap, are worked out for one assignment.
    choose = choose and rules.is_realistic and not tow_long_stays and rules.fairness_cap_s is None
    # The tows must come out as they did when the plan was made, which was before it had chosen stands.
    scenario = _completed(empty, given, named, None if tow_long_stays else plan, choose)
    stays = long_stays(scenario)
    if tow_long_stays and (stays or plan):
        tows = [tow for stay in stays for tow in stay.tows]
        towed = _completed(empty, [*(given if plan else scenario.flights), *tows], named, plan)
        scenario = towed if plan else replace(towed, notices=scenario.notices)
    about_tows = wording.tow_notices(stays, scenario, are_towed=tow_long_stays)
    return annotated(scenario, notices=(*about_profile, *scenario.notices, *about_tows))


def _completed(
    empty: Scenario, given: list[Flight], named: Mapping[str, Ends], plan: Plan | None, choose: bool = False
) -> Scenario:
    network, rules, planned = empty.network, empty.rules, plan.movement if plan else {}
    flown = procedures.with_flows(_as_planned(given, plan), empty.conditions, named)
    given = [
        f if f.flow == own.flow else replace(f, flow=own.flow) for f, own in zip(given, flown, strict=True)
    ]
    overruling = procedures.Overruling(empty.conditions)
    given, overrule = overruling.freed(given), partial(overruling.freed, kept=planned)
    done = at_towed_stands(_as_planned(given, plan))
    notices, choices = list[str](), Choices()
    if empty.conditions.closures or not all(_is_complete(flight, rules) for flight in done):
        raise_if_any(_problems(done, empty))
        openings = Openings(reach_of(network, rules), empty.conditions)
        freed, causes = without_closed(given, openings) if empty.conditions.closures else (given, {})
        done = at_towed_stands(_as_planned(freed, plan))
        if not all(_is_complete(flight, rules) for flight in done):
            done, notices, choices = _filled(done, empty, openings, named, choose, overrule)
        notices += reassignment_notices(given, done, causes)
    if plan and rules.is_realistic:
        done = turnarounds.at_one_stand(given, done)
    scenario = replace(empty, flights=tuple(done))
    raise_if_any(procedures.stranded(scenario, planned))
    raise_if_any(wording.route_problems(scenario))
    notices += [
        *overruling.notices(done),
        *procedures.procedure_notices(scenario),
        *turnarounds.notices(done),
    ]
    flying = [flight for flight in done if not flight.is_tow]
    if rules.is_realistic:
        notices += wing_notices(_as_planned(given, plan), list(as_stands_see(done)), network, rules)
        notices += Spacing(network, rules).length_notices(flying)
        notices += course_notices(flying, rules)
    notices += [*wording.paths_by_flow(flying, scenario), *wording.flow_notices(given, scenario)]
    notices += wording.unused_notices(scenario)
    return annotated(scenario, notices=tuple(notices), choices=procedures.permitted(choices, scenario))


def _filled(
    given: list[Flight],
    empty: Scenario,
    openings: Openings,
    named: Mapping[str, Ends],
    choose: bool,
    overrule: Callable[[Sequence[Flight]], list[Flight]],
) -> tuple[list[Flight], list[str], Choices]:
    network, rules, reach, about_sizes = empty.network, empty.rules, openings.reach, list[str]()
    tows = {flight.id for flight in given if flight.is_tow}
    periods = Periods([flight for flight in given if not flight.is_tow], openings, empty.conditions, named)

    def taxi_s(flight: Flight) -> Vector:
        return np.full(len(reach.index), float(TOW_S)) if flight.id in tows else periods.taxi_s(flight)

    minds_runways = rules.is_realistic and any(link.along_runway for link in network.links)

    def along_runway(flight: Flight) -> Mask:
        if not minds_runways or flight.id in tows:
            return np.zeros(len(reach.index), dtype=bool)
        return reach.along_runway(flight, periods.ends(flight))

    if rules.is_realistic:
        times = (periods.taxi_s, periods.any_runway_s) if _has_limits(network) else ()
        given, about_sizes = with_assumed_wingspans(given, rules, [partial(reach.serves, t) for t in times])
        given = overrule(given)  # a procedure may be for the sizes that were just assumed
    raise_if_any(periods.stand_problems(given))
    periods.narrow_stands(given)
    spares: Iterable[Spares] = ()
    for tried in range(_MOST_TRIES):
        if rules.stand_occupancy:
            stands, about_stands = assign_exclusive_stands(
                list(as_stands_see(given)), reach, taxi_s, along_runway
            )
        else:
            stands, shared, spares = assign_stands(
                list(as_stands_see(given)), reach, rules, taxi_s, along_runway
            )
            about_stands = list(wording.stand_notices(given, stands, shared))
        parked = [flight if flight.stand else replace(flight, stand=stands[flight.id]) for flight in given]
        runways = assign_runways([f for f in parked if not f.is_tow], network, rules, periods.options)
        done = [f if f.runway or f.is_tow else replace(f, runway=runways.get(f.id, "")) for f in parked]
        if not (
            (rules.is_realistic or empty.conditions.procedures)
            and periods.rule_out_unserved(given, done, thoroughly=tried >= _QUICK_TRIES)
        ):
            break
    raise_if_any(_no_runway(f, periods.ends(f)) for f in done if not (f.runway or f.is_tow))
    notices = [*periods.notices({flight.id: flight for flight in done}), *about_stands, *about_sizes]
    if not choose:
        return done, notices, Choices()
    blank = [after for before, after in zip(given, done, strict=True) if not (before.runway or before.is_tow)]
    others = other_runways(blank, Spacing(network, rules), periods.options)
    return done, notices, Choices(others, {} if tows else dict(spares))


def _problems(flights: Sequence[Flight], empty: Scenario) -> Iterator[str]:
    yield from duplicate_problems("flight", (flight.id for flight in flights))
    for flight in flights:
        for _, cause in flight_problems(flight, empty.network, empty.rules):
            yield f"flight {flight.id}: {cause}"
        try:
            empty.conditions.via(flight)
        except InputError as error:
            yield from error.within(f"flight {flight.id}: via").problems
    if not empty.network.stands:
        yield "the airport has no stands"


def _is_complete(flight: Flight, rules: Rules) -> bool:
    is_sized = flight.wingspan_m or not rules.is_realistic
    return bool(flight.stand and (flight.runway or flight.is_tow) and is_sized)


def _as_planned(flights: Sequence[Flight], plan: Plan | None) -> list[Flight]:
    return [
        replace(flight, stand=flight.stand or movement.stand, runway=flight.runway or movement.runway)
        if plan and not flight.is_tow and (movement := plan.movement.get(flight.id))
        else flight
        for flight in flights
    ]


def _has_limits(network: Network) -> bool:
    return any(part.max_wingspan_m for parts in (network.stands, network.links) for part in parts)


def _at_own_stands(flights: Iterable[Flight], network: Network) -> Iterator[Flight]:
    """Yield the flights, with any other name of a stand replaced by the stand's id."""
    aliases, names = {alias for stand in network.stands for alias in stand.aliases}, stand_names(network)
    for flight in flights:
        with naming(f"flight {flight.id}"):
            stand = names.find(flight.stand) if flight.stand in aliases else flight.stand
        yield flight if stand == flight.stand else replace(flight, stand=stand)


def _with_wingspan(flight: Flight) -> Flight:
    if flight.wingspan_m is None and flight.type and (aircraft := aircraft_type(flight.type)):
        return replace(flight, wingspan_m=aircraft.wingspan_m)
    return flight


def named_ends(network: Network, kind: str, names: Sequence[str]) -> Ends:
    names = names.split(",") if isinstance(names, str) else names
    with naming(FLAGS[kind]):
        ends = tuple(
            dict.fromkeys(runway_names(network).find(name.strip()) for name in names if name.strip())
        )
    for end in ends:
        if not (network.end[end].entries if kind == DEPARTURE else network.end[end].exits):
            raise InputError(f"{FLAGS[kind]}: runway {end} has no {'entry' if kind == DEPARTURE else 'exit'}")
    return ends


def _no_runway(flight: Flight, ends: Ends) -> str:
    size = f" for a wingspan of {flight.wingspan_m:g} m" if flight.wingspan_m else ""
    way = "to" if flight.is_departure else "from"
    return f"flight {flight.id}: stand {flight.stand} has no route {way} runway {' or '.join(ends)}{size}"
