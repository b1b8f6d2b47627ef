"""Supplies what a fit starts from: what the records show directly, and guesses at what they lack.

Each function adds to `notices` what it learned or assumed.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from taxigui.messages import listed
from taxigui.model import ARRIVAL, DEPARTURE, Network, Rules
from taxigui.model.network import Flow
from taxigui.model.records import Observation, Record, Records
from taxigui.model.times import clock
from taxigui.motion.paths import Floats
from taxigui.studies.calibration import habits
from taxigui.studies.calibration.areas import likely_areas
from taxigui.studies.calibration.exits import with_exit_shares
from taxigui.studies.calibration.fleets import regional_fleets
from taxigui.studies.calibration.flows import PossibleFlows
from taxigui.studies.calibration.parameters import PARAMETERS, Parameter
from taxigui.studies.calibration.simulation import Setup


def usual_rules(
    rules: Rules, measured: Mapping[Parameter, float], records: Records, notices: list[str]
) -> Rules:
    """Make the rules that the fit starts from and leans to, without an earlier fit's waits and traffic."""
    for parameter in PARAMETERS:
        rules = parameter.put(rules, measured.get(parameter, parameter.start(rules)))
    given, rules = rules, habits.from_full_length(rules, records.records)
    if rules != given:
        notices.append("The records show no runway entries, so take-offs use the full length.")
    own = rules.operations
    if fleets := regional_fleets(records.flights, own.fleet) if records.omits_flights else {}:
        types = listed(f"{airline} ({'/'.join(dict.fromkeys(t.split()))})" for airline, t in fleets.items())
        notices.append(f"These carriers are assumed to fly regional types: {types}; see --fleet.")
    own = replace(own, unrecorded_share=0, unrecorded_by_hour={}, off_block_waits_s={}, parking_waits_s={})
    return replace(rules, operations=replace(own, fleet={**fleets, **own.fleet}, draws_places=True))


def as_recorded(setup: Setup, records: Records, simulated: int, notices: list[str]) -> Setup:
    """Add the stands, routes and flow that the records show. The fit uses `simulated` of their flights."""
    flights, areas = records.flights, habits.recorded_areas(records.flights)
    network = habits.with_routes(habits.with_areas(setup.network, areas), records.records)
    network = with_exit_shares(network, records.records)
    notices += habits.learned(network, records, simulated, list(areas))
    depart, arrive = (habits.usual_ends(network, flights, kind) for kind in (DEPARTURE, ARRIVAL))
    return replace(setup, network=network, depart=setup.depart or depart, arrive=setup.arrive or arrive)


def with_guesses(
    setup: Setup,
    records: Sequence[Record],
    quiet_s: Floats,
    weather: Sequence[Observation],
    notices: list[str],
) -> Setup:
    """Guess the flow in each period and the airlines' stands. `quiet_s` is each taxi time less its queue."""
    flights, is_free = [record.flight for record in records], not (setup.depart or setup.arrive or weather)
    flows = PossibleFlows(setup, flights)
    flow, charge_s = flows.likeliest(records, quiet_s, is_free)
    if not (setup.depart and setup.arrive):
        how = "an assumption" if flow == flows.usual else "the one that their taxi times suggest"
        notices.append(
            f"The records name no runways, so the flow is {how}; "
            "if you know it, give --depart and --arrive, or --wind."
        )
    network, guessed = _with_likely_areas(setup.network, records, quiet_s, flows, flow, charge_s)
    if guessed:
        notices.append(
            f"The records name no stands for {listed(guessed)}, so each was given an area "
            "whose taxi times are like its own."
        )
    events = [*setup.events, *flows.by_wind(flow, weather)]
    placed = PossibleFlows(replace(setup, network=network), flights)
    for spell in placed.by_taxi_times(flow, charge_s, records, quiet_s) if is_free else ():
        events += spell.events()
        notices.append(
            f"From {clock(spell.start_s)} to {clock(spell.end_s)}, the taxi times suggest take-offs from "
            f"{listed(spell.flow.depart)} and landings on {listed(spell.flow.arrive)}, so that was "
            "simulated. To judge a day with such a change, give --wind."
        )
    rules = replace(setup.rules, operations=replace(setup.rules.operations, side_charge_s=charge_s))
    return Setup(network, rules, flow.depart, flow.arrive, tuple(events))


def _with_likely_areas(
    network: Network,
    records: Sequence[Record],
    quiet_s: Floats,
    flows: PossibleFlows,
    flow: Flow,
    charge_s: float,
) -> tuple[Network, list[str]]:
    taxi_s = {
        kind: flows.expected_s(flow, charge_s, own).mean(axis=0)
        for kind in (DEPARTURE, ARRIVAL)
        if (own := [record.flight for record in records if record.taxi_s and record.flight.kind == kind])
    }
    areas = likely_areas(network, records, quiet_s, taxi_s)
    return habits.with_areas(network, areas), list(areas)
