"""Works out when each stand is taken."""

from dataclasses import dataclass

from taxigui.model import Plan, Scenario
from taxigui.model.visits import visits


@dataclass(frozen=True)
class StandUse:
    """The span in which one aircraft takes a stand.

    `flights` is a turnaround's arrival and departure, or one flight with no partner.
    """

    stand: str
    flights: tuple[str, ...]
    start_s: float
    end_s: float
    has_arrival: bool = True


def stand_uses(scenario: Scenario, plan: Plan) -> list[StandUse]:
    uses = []
    for visit in visits(flight for flight in scenario.flights if flight.id in plan.movement):
        before, after = visit.margins(scenario.rules.min_ground_s)
        times = [plan.movement[visit.arrival.id].end_s] if visit.arrival else []
        times += [plan.movement[visit.departure.id].start_s] if visit.departure else []
        names = tuple(flight.id for flight in visit.flights)
        uses.append(StandUse(visit.stand, names, times[0] - before, times[-1] + after, bool(visit.arrival)))
    return uses
