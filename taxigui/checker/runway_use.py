"""Works out when each flight holds a runway, or is inside its protected area."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from taxigui.model import Movement, Network, Plan, Scenario
from taxigui.motion.kinetics import taxi_span
from taxigui.motion.rolls import FLARE_S


@dataclass(frozen=True)
class RunwayUse:
    flight: str
    runway: str
    start_s: float
    end_s: float


@dataclass(frozen=True)
class ProtectedPassage(RunwayUse):
    """A run of protected links. `at_runway` marks a line-up or turn-off at the flight's own runway."""

    node: str
    at_runway: bool


def occupancies(scenario: Scenario, plan: Plan) -> list[RunwayUse]:
    uses = []
    for movement in plan.movements:
        flight = scenario.flight[movement.flight]
        if flight.is_tow:
            continue
        held = scenario.rules.occupancy_s(flight)
        if scenario.rules.is_realistic:
            begins_s, ends_s = taxi_span(scenario, movement)
            held = ends_s - movement.end_s if flight.is_departure else movement.start_s - begins_s + FLARE_S
        start = movement.end_s if flight.is_departure else movement.start_s - held
        uses.append(RunwayUse(flight.id, scenario.network.runway_of[flight.runway].id, start, start + held))
    return uses


def passages(scenario: Scenario, plan: Plan) -> list[ProtectedPassage]:
    found = []
    for movement in plan.movements:
        flight = scenario.flight[movement.flight]
        own = "" if flight.is_tow else scenario.network.runway_of[flight.runway].id
        for runway, first, last in protected_runs(scenario.network, movement):
            at_runway = runway == own and (
                last == len(movement.nodes) - 1 if flight.is_departure else first == 0
            )
            start, end = movement.leave_s[first], movement.arrive_s[last]
            found.append(ProtectedPassage(flight.id, runway, start, end, movement.nodes[first], at_runway))
    return found


def crossings(scenario: Scenario, plan: Plan) -> list[RunwayUse]:
    return [passage for passage in passages(scenario, plan) if not passage.at_runway]


def protected_runs(network: Network, movement: Movement) -> Iterator[tuple[str, int, int]]:
    """Yield each run of the route in a protected area: its runway, and its first and last node's index."""
    entered: dict[str, int] = {}
    for index, link in enumerate([*map(network.link.get, pairwise(movement.nodes)), None]):
        runways = link.runways if link else ()
        if not (entered or runways):
            continue
        for runway in [runway for runway in entered if runway not in runways]:
            yield runway, entered.pop(runway), index
        for runway in runways:
            entered.setdefault(runway, index)
