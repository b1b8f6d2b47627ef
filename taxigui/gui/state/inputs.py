"""What the user has opened and edited, and the plan made from it. Free of Qt, so workers can take them."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

from taxigui.analysis.runway_use import RunwayUse
from taxigui.formats.airports import Place
from taxigui.gui.motion import Traffic
from taxigui.model import Flight, Network, Result, Rules, Scenario
from taxigui.model.aircraft import reclassified


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """Blank stands and runways stay blank here, so that they follow the flow. Each solve assigns them."""

    network: Network | None = None
    flights: tuple[Flight, ...] = ()
    rules: Rules = field(default_factory=Rules)
    depart: tuple[str, ...] = ()
    arrive: tuple[str, ...] = ()
    start_s: float | None = None
    until_s: float | None = None

    def in_span(self, flight: Flight) -> bool:
        return (self.start_s or 0) <= flight.time < (math.inf if self.until_s is None else self.until_s)

    @cached_property
    def flights_to_plan(self) -> tuple[Flight, ...]:
        return tuple(filter(self.in_span, self.flights))

    def usable_ends(self, for_departures: bool) -> list[str]:
        ends = self.network.end.values() if self.network else ()
        return sorted(end.id for end in ends if (end.entries if for_departures else end.exits))

    def with_rules(self, rules: Rules) -> "Inputs":
        """The flights move to the classes of the new wake tables."""
        flights = tuple(reclassified(flight, self.rules, rules) for flight in self.flights)
        return replace(self, rules=rules, flights=flights)


@dataclass(frozen=True, kw_only=True)
class Sources:
    """Where the inputs came from, and what their readers had to say."""

    airport_name: str = ""
    schedule_name: str = ""
    airport_notices: tuple[str, ...] = ()
    schedule_notices: tuple[str, ...] = ()
    places: tuple[Place, ...] = ()
    is_sample: bool = False
    has_sample_flights: bool = False


@dataclass(frozen=True)
class Settings:
    method: str = "auto"
    time_limit_s: float = 10
    seed: int = 0


@dataclass(frozen=True)
class Outcome:
    """A checked plan, with the scenario that it is safe for."""

    scenario: Scenario
    result: Result
    occupancies: list[RunwayUse]
    crossings: list[RunwayUse]

    @cached_property
    def traffic(self) -> Traffic:
        return Traffic(self.scenario, self.result.plan)
