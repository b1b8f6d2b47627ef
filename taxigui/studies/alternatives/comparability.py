"""Checks whether two alternatives can be compared fairly, so that either may be called the better."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, fields, replace

from taxigui.assignment.reach import reach_of
from taxigui.assignment.serving import Serving
from taxigui.assignment.turnarounds import splits
from taxigui.errors import InputError
from taxigui.formats.scenario_file import ScenarioFile
from taxigui.messages import counted, listed
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Scenario
from taxigui.studies.alternatives.cases import Case
from taxigui.studies.shared.soundness import stands_in_reach
from taxigui.studies.shared.wording import Flow, coverage, flow_in_words, flow_of, flow_of_flights

# If a larger share of the flights lose their stands, the two do not serve the same passengers.
_MOST_DISPLACED = 0.1
# With a larger difference in the number of flights, congestion differs for that reason alone.
_MOST_MORE_FLIGHTS = 0.1
_SHOWN_FLIGHTS = 2
_RULE_NAMES = {
    "weather": "the weather",
    "stand_occupancy": "stand occupancy",
    "departure_wake_s": "wake separations",
    "arrival_wake_s": "wake separations",
    "wake_distances": "wake separations",
    "realistic": "how aircraft move",
    "operations": "how pilots differ",
}


@dataclass(frozen=True)
class Handicap:
    """Holds the reasons why one alternative may not be called better than the other.

    If it `is_broken`, no verdict is given either way. `stands` are those that it cannot reach.
    """

    cautions: tuple[str, ...] = ()
    may_win: bool = True
    is_broken: bool = False
    stands: tuple[str, ...] = ()


def handicap(name: str, own: Scenario, other_name: str, other: Scenario) -> Handicap:
    """Find the stands that only the other can reach, and any work or untowed move that only this one has."""
    displaced = _displaced(own, other)
    in_reach, theirs = (stands_in_reach(each, flow_of_flights(each.flights)) for each in (own, other))
    cut_off = {stand for stand in {*theirs} - {*in_reach} if stand in own.network.node} | {
        *displaced.values()
    }
    stands, cautions = tuple(stand.id for stand in own.network.stands if stand.id in cut_off), []
    if stands:
        text = f"In “{name}”, {counted(len(stands), 'stand')} cannot be reached: {listed(stands, most=20)}."
        if displaced:
            instead = dict.fromkeys(own.flight[flight].stand for flight in displaced)
            text += (
                f" So {counted(len(displaced), 'flight')} that use them in “{other_name}” are sent to "
                f"{'stand' if len(instead) == 1 else 'stands'} {listed(instead)}, and any saving may come "
                "from that alone."
            )
        cautions.append(text)
    flights = sum(not flight.is_tow for flight in other.flights)
    has_more_work = other.flight.keys() < own.flight.keys() and _setting(own) == _setting(other)
    if has_free_moves := len([*splits(own.flights)]) > len([*splits(other.flights)]):
        cautions.append(
            f"More aircraft change stands with no tow in “{name}” than in “{other_name}”, and any saving may "
            "come from that alone."
        )
    may_win, is_broken = (
        not (displaced or has_more_work or has_free_moves),
        len(displaced) > _MOST_DISPLACED * flights,
    )
    return Handicap(tuple(cautions), may_win, is_broken, stands)


@contextmanager
def naming_cut_off(cases: Sequence[Case]) -> Iterator[None]:
    """Add to an alternative's input error the stands that only the other alternatives can reach."""
    try:
        yield
    except InputError as error:
        flows = [_named_flow(case) for case in cases]
        for case, own in zip(cases, flows, strict=True):
            if not error.problems[0].startswith(f"{case.name}:"):
                continue
            flow = {kind: ends for each in (*flows, own) for kind, ends in each.items()}
            *theirs, in_reach = (_in_reach(each, flow) for each in (*cases, case))
            lost = set[str]().union(*theirs) - in_reach
            if stands := [stand.id for stand in case.inputs.network.stands if stand.id in lost]:
                raise InputError(
                    f"{case.name}: no verdict can be given, since {counted(len(stands), 'stand')} cannot be "
                    f"reached with {flow_in_words(flow)}: {listed(stands, most=20)}",
                    *error.problems[:_SHOWN_FLIGHTS],
                ) from None
        raise


def _named_flow(case: Case) -> dict[str, tuple[str, ...]]:
    inputs, flow = case.inputs, flow_of_flights(case.inputs.flights)
    named = {DEPARTURE: inputs.depart, ARRIVAL: inputs.arrive} if isinstance(inputs, ScenarioFile) else {}
    return flow | {kind: ends for kind, ends in named.items() if ends}


def _in_reach(case: Case, flow: Flow) -> set[str]:
    network = case.inputs.network
    known = {kind: [end for end in ends if end in network.end] for kind, ends in flow.items()}
    return set(stands_in_reach(Scenario(network, (), case.inputs.rules), known))


def differences(base_name: str, base: Scenario, name: str, other: Scenario) -> Iterator[str]:
    """Say how the two differ other than in their maps, since the verdict is on all of it together."""
    sizes = [(sum(not f.is_tow for f in each.flights), len(each.flights)) for each in (base, other)]
    if sizes[0] != sizes[1]:
        text = f"“{name}” has {coverage(other.flights)}, and “{base_name}” has {coverage(base.flights)}."
        if sizes[0][0] != sizes[1][0]:
            text += f" Totals are scaled to the flights of “{base_name}”."
        if abs(sizes[1][0] - sizes[0][0]) > _MOST_MORE_FLIGHTS * sizes[0][0]:
            text += " The busier has more delay for that reason alone."
        yield text
    elif {(f.id, f.time) for f in base.flights} != {(f.id, f.time) for f in other.flights}:
        yield f"“{name}” and “{base_name}” have different flights, or fly them at different times."
    if flow_of(base) != flow_of(other):
        yield f"The flows differ: “{name}” has {flow_of(other)}, and “{base_name}” has {flow_of(base)}."
    keys = (f.name for f in fields(base.rules) if getattr(base.rules, f.name) != getattr(other.rules, f.name))
    if changed := dict.fromkeys(_RULE_NAMES.get(key, key) for key in keys):
        yield f"“{name}” and “{base_name}” have different rules: {listed(changed)}."


def _displaced(own: Scenario, other: Scenario) -> dict[str, str]:
    """Return the flights that have no route by their stand in the other, each with that stand."""
    reach, serving = reach_of(own.network, own.rules), Serving(own.conditions)
    ends, has_own_closures = flow_of_flights(own.flights), bool({*own.events} - {*other.events})

    def is_cut_off(flight: Flight, stand: str) -> bool:
        if math.isinf(reach.times(flight, ends[flight.kind])[reach.index[stand]]):
            return True
        if not (has_own_closures and own.conditions.closures):
            return False
        return not any(serving.serves(replace(flight, runway=end), stand) for end in ends[flight.kind])

    return {
        flight.id: theirs.stand
        for flight in own.flights
        if not flight.is_tow and (theirs := other.flight.get(flight.id)) and theirs.stand != flight.stand
        if theirs.stand in reach.index and is_cut_off(flight, theirs.stand)
    }


def _setting(scenario: Scenario) -> tuple[object, ...]:
    return scenario.network, scenario.rules, scenario.events, flow_of(scenario)
