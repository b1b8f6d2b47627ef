"""One record for each flight, in the terms of airport collaborative decision making (A-CDM)."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from taxigui.analysis.clearance import taxiways
from taxigui.analysis.fuel import Burn, fuel_by_flight
from taxigui.analysis.lateness import worst_miss
from taxigui.analysis.slack import Pace, Slowdown
from taxigui.checker.runway_use import RunwayUse, crossings
from taxigui.model import Flight, Plan, Scenario
from taxigui.motion.kinetics import taxi_span


@dataclass(frozen=True, kw_only=True)
class FlightTimes:
    """A time that the flight's kind does not have is None. Classic plans have no lift-off or touchdown.

    `hold_s` is the start less the flight's `time`: a departure's hold at the stand, or how far an arrival
    was moved (negative if earlier). `wait_s` is the part of `taxi_s` lost by standing or rolling slowly.
    """

    flight: Flight
    tobt_s: float | None
    tsat_s: float | None
    ttot_s: float | None
    lift_off_s: float | None
    touchdown_s: float | None
    runway_exit_s: float | None
    in_block_s: float | None
    taxi_s: float
    hold_s: float
    wait_s: float
    late_s: float
    burn: Burn
    distance_m: float
    route: tuple[str, ...]
    crossings: tuple[RunwayUse, ...]
    slowdowns: tuple[Slowdown, ...]


def flight_times(scenario: Scenario, plan: Plan) -> dict[str, FlightTimes]:
    """Return each flight's times by its id, in order of start.

    For one flight, pass a plan of its movement alone.
    """
    network, crossed, found = scenario.network, defaultdict(list), {}
    pace, burns = Pace(scenario), fuel_by_flight(scenario, plan)
    for crossing in crossings(scenario, plan):
        crossed[crossing.flight].append(crossing)
    for movement in sorted(plan.movements, key=lambda movement: movement.start_s):
        flight, slow = scenario.flight[movement.flight], pace.slowdowns(movement)
        departs, lands, miss = flight.is_departure, flight.is_arrival, worst_miss(scenario, movement)
        (start_s, end_s), has_rolls = taxi_span(scenario, movement), scenario.rules.is_realistic
        found[flight.id] = FlightTimes(
            flight=flight,
            tobt_s=None if lands else flight.time,
            tsat_s=None if lands else movement.start_s,
            ttot_s=movement.end_s if departs else None,
            lift_off_s=end_s if has_rolls and departs else None,
            touchdown_s=start_s if has_rolls and lands else None,
            runway_exit_s=movement.start_s if lands else None,
            in_block_s=None if departs else movement.end_s,
            taxi_s=end_s - start_s,
            hold_s=start_s - flight.time,
            wait_s=sum(slowdown.lost_s for slowdown in slow),
            late_s=miss.by_s if miss else 0.0,
            burn=burns[flight.id],
            distance_m=sum(network.length(network.link[pair]) for pair in pairwise(movement.nodes)),
            route=taxiways(network, movement),
            crossings=tuple(crossed[flight.id]),
            slowdowns=tuple(slow),
        )
    return found
