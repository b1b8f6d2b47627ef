"""Following a plan that was made beforehand: its push times, routes, order of take-offs and landing times."""

from collections.abc import Mapping

from taxigui.model import Flight, Plan, Scenario
from taxigui.motion.kinetics import taxi_span
from taxigui.operations.control import Control
from taxigui.operations.routing import Nodes


class Following(Control):
    """Nobody starts ahead of the plan. The tower keeps its order unless that would hold up a flight that is
    ready for one that is very late.

    A flight in `errors_s` misses its time to push back or to land by that much.
    """

    def __init__(self, scenario: Scenario, plan: Plan, errors_s: Mapping[str, float] | None = None) -> None:
        self._plan, errors_s = plan, errors_s or {}
        self.starts_s = {
            name: taxi_span(scenario, movement)[0] + errors_s.get(name, 0.0)
            for name, movement in plan.movement.items()
        }
        in_order = sorted(plan.movements, key=lambda movement: movement.end_s)
        self._ranks = {movement.flight: float(rank) for rank, movement in enumerate(in_order)}

    def push_s(self, flight: Flight) -> float:
        return self.starts_s[flight.id]

    def route(self, flight: Flight) -> Nodes:
        return self._plan.movement[flight.id].nodes

    def rank(self, flight: Flight) -> float:
        return self._ranks[flight.id]

    def landing_s(self, flight: Flight) -> float:
        return self.starts_s[flight.id]
