"""The way in: a scenario's simulator, which gives one checked day for each draw and control."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from taxigui.checker import Violation, check
from taxigui.errors import raise_if_any
from taxigui.model import Plan, Scenario
from taxigui.model.scenario import Choices
from taxigui.operations.airside import Airside
from taxigui.operations.control import Control
from taxigui.operations.day import Day
from taxigui.operations.draws import Chance, Pilot
from taxigui.operations.routing import Routing
from taxigui.operations.trips import Operated
from taxigui.routes.refusal import no_route


@dataclass(frozen=True)
class Draw:
    """One simulated day. Its `scenario` has the stands and runways that were used, and as its rules the
    quickest pilot's, so the `plan` can be checked, drawn and exported with it as any other is.
    """

    scenario: Scenario
    flights: tuple[Operated, ...]

    @cached_property
    def plan(self) -> Plan:
        movements = tuple(operated.movement for operated in self.flights)
        return Plan(movements, attribution=self.scenario.network.attribution)

    @cached_property
    def violations(self) -> list[Violation]:
        """What the checker finds, apart from missed windows and slots. The draw is safe only if this is
        empty.
        """
        return check(self.scenario, self.plan, allow_late=True)


class Simulator:
    """Simulates days of one scenario. It remembers routes, so a second draw is much quicker than the first.

    If it `keeps_assignments`, a flight waits for its own stand and runway, however long that takes.
    """

    def __init__(
        self, scenario: Scenario, chance: Chance | None = None, *, keeps_assignments: bool = False
    ) -> None:
        self.scenario, self.chance = scenario, chance or Chance()
        self._airside = Airside(scenario, self.chance.limits(scenario.rules), keeps_assignments)
        self._routing = Routing(self._airside)
        raise_if_any(self._problems())

    def pilots(self, seed: int, number: int) -> dict[str, Pilot]:
        rules = self.scenario.rules
        return {flight.id: self.chance.pilot(flight, rules, seed, number) for flight in self.scenario.flights}

    def draw(
        self,
        seed: int = 0,
        number: int = 0,
        control: Control | None = None,
        *,
        pilots: Mapping[str, Pilot] | None = None,
        progress: Callable[[int, int], object] | None = None,
        until_s: float = math.inf,
    ) -> Draw:
        """Simulate one day, under a control that has served no other.

        `progress` hears the flights finished and their total, and may raise to stop the day.

        The day is cut short once a flight finishes after `until_s`, and has only those that have finished.
        """
        scenario, finished = self.scenario, dict[str, Operated]()
        self._airside.kinetics.forget_trajectories()  # no two draws share one
        day = Day(
            self._airside,
            self._routing,
            pilots or self.pilots(seed, number),
            control or Control(),
            f"{seed} {number}",
        )
        for operated in day.run():
            finished[operated.flight.id] = operated
            if progress:
                progress(len(finished), len(scenario.flights))
            if operated.end_s > until_s:
                break
        flights = tuple(finished[flight.id] for flight in scenario.flights if flight.id in finished)
        flown = tuple(operated.flight for operated in flights)
        limits = replace(self._airside.limits, fairness_cap_s=None)
        return Draw(replace(scenario, flights=flown, rules=limits, finish_by={}, choices=Choices()), flights)

    def _problems(self) -> Iterator[str]:
        closures = self.scenario.conditions.closures
        for flight in self.scenario.flights:
            lasting = [c for c in closures if c.event.end_s == math.inf and c.event.start_s <= flight.time]
            if not self._routing.route(flight, lasting):
                yield no_route(self.scenario, flight)
