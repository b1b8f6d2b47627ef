"""How delay is shared among the airlines."""

from collections import defaultdict
from dataclasses import dataclass
from statistics import fmean

from taxigui.analysis.timings import flight_delay_s, open_routes
from taxigui.model import Flight, Plan, Scenario
from taxigui.motion.kinetics import taxi_span

LARGEST_LOSS = "Largest loss is the most by which one flight finishes later than in the baseline plan."


@dataclass(frozen=True, kw_only=True)
class AirlineDelay:
    """`most_behind_fcfs_s` is the most that any one flight finishes later than in the baseline plan.

    `airline` is blank for the flights that name none. With no baseline, the `fcfs` figures are None.
    """

    airline: str
    flights: int
    weight: float
    mean_s: float
    worst_s: float
    fcfs_mean_s: float | None
    fcfs_worst_s: float | None
    most_behind_fcfs_s: float | None


def delay_by_airline(scenario: Scenario, plan: Plan, fcfs: Plan | None = None) -> list[AirlineDelay]:
    """Return each airline's delays, the largest airline first. `fcfs` is the baseline's plan."""
    routes = open_routes(scenario.network, scenario.rules, scenario.events)
    return airline_delays(scenario, plan, fcfs, {f.id: routes.unimpeded_s(f) for f in scenario.flights})


def airline_delays(
    scenario: Scenario, plan: Plan, fcfs: Plan | None, unimpeded_s: dict[str, float]
) -> list[AirlineDelay]:
    """Return each airline's delays, given each flight's unimpeded time."""

    def delays(some: Plan, flights: list[Flight]) -> list[float]:
        return [
            flight_delay_s(f, taxi_span(scenario, some.movement[f.id])[1], unimpeded_s[f.id]) for f in flights
        ]

    fleets, rows = defaultdict(list), []
    for flight in scenario.flights:
        fleets[flight.airline].append(flight)
    for airline, flights in sorted(fleets.items(), key=lambda item: (-len(item[1]), item[0])):
        own, theirs = delays(plan, flights), delays(fcfs, flights) if fcfs else []
        behind = [plan.movement[f.id].end_s - fcfs.movement[f.id].end_s for f in flights] if fcfs else []
        rows.append(
            AirlineDelay(
                airline=airline,
                flights=len(flights),
                weight=scenario.rules.airline_weights.get(airline, 1),
                mean_s=fmean(own),
                worst_s=max(own),
                fcfs_mean_s=fmean(theirs) if fcfs else None,
                fcfs_worst_s=max(theirs, default=None),
                most_behind_fcfs_s=max(0.0, *behind) if fcfs else None,
            )
        )
    return rows
