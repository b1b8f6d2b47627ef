"""What the user has opened and edited, and the plan made from it. Free of Qt, so workers can take them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from operator import is_not
from pathlib import Path
from typing import Any, TypeVar

from taxigui.analysis.timings import Headline, Timing, headline
from taxigui.checker import Violation
from taxigui.checker.runway_use import RunwayUse
from taxigui.errors import InputError
from taxigui.formats.airports import MapRemark
from taxigui.formats.scenario_context import Context, MapImage
from taxigui.formats.scenario_file import ScenarioFile
from taxigui.formats.schedules.options import Calendar, ScheduleOptions
from taxigui.gui.state.motion import AnimatedTraffic
from taxigui.model import Event, Flight, Network, Result, Rules, Scenario
from taxigui.model.aircraft import reclassified
from taxigui.model.conditions import Conditions
from taxigui.model.scenario import flight_problems

_Item = TypeVar("_Item")
PARTS = {  # what users call each part of the inputs, and its fields
    "airport": ("network",),
    "flights": ("flights",),
    "rules": ("rules",),
    "events": ("events",),
    "runways in use": ("depart", "arrive"),
    "time span": ("start_s", "until_s"),
}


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
    events: tuple[Event, ...] = ()

    def part(self, name: str) -> dict[str, Any]:
        return {key: getattr(self, key) for key in PARTS[name]}

    @cached_property
    def conditions(self) -> Conditions | None:
        """The events as found on the map, or None if they no longer fit, which planning will explain."""
        try:
            return Conditions(self.network, self.rules, self.events) if self.network else None
        except InputError:
            return None

    def flow(self, flight: Flight) -> tuple[str, ...]:
        timed = self.conditions.flow_at(flight.kind, flight.time) if self.conditions else ()
        return timed or (self.depart if flight.is_departure else self.arrive)

    def in_span(self, flight: Flight) -> bool:
        return (self.start_s or 0) <= flight.time < (math.inf if self.until_s is None else self.until_s)

    @cached_property
    def flights_to_plan(self) -> tuple[Flight, ...]:
        return tuple(filter(self.in_span, self.flights))

    def usable_ends(self, for_departures: bool) -> list[str]:
        ends = self.network.end.values() if self.network else ()
        return sorted(end.id for end in ends if (end.entries if for_departures else end.exits))

    def with_network(self, network: Network, renamed: Mapping[str, str]) -> "Inputs":
        """Return the inputs with another network.

        Stands and runway ends follow their new names. Those that are gone are left to be assigned.
        """

        def name(old: str, known: Mapping[str, object]) -> str:
            return renamed[old] if old in renamed and renamed[old] in known else old

        def fitted(flight: Flight) -> Flight:
            if flight.stand in renamed or flight.runway in renamed:
                stand, runway = name(flight.stand, network.node), name(flight.runway, network.end)
                flight = replace(flight, stand=stand, runway=runway)
            problems = flight_problems(flight, network, self.rules)
            blanks: dict[str, Any] = {column: "" for column, _ in problems if column not in ("class", "kind")}
            return replace(flight, **blanks) if blanks else flight

        def flow(ends: tuple[str, ...], for_departures: bool) -> tuple[str, ...]:
            usable = changed.usable_ends(for_departures)
            return tuple(end for old in ends if (end := name(old, network.end)) in usable)

        changed = replace(self, network=network, flights=tuple(map(fitted, self.flights)))
        return replace(changed, depart=flow(self.depart, True), arrive=flow(self.arrive, False))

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
    places: tuple[MapRemark, ...] = ()
    is_sample: bool = False
    has_sample_flights: bool = False
    was_synthetic: bool = False  # when its scenario file was saved
    picture: MapImage | None = None
    scenario_file: Path | None = None
    alternatives: tuple[tuple[str, ScenarioFile], ...] = ()
    days: tuple[str, ...] = ()  # the kinds of day that the alternatives are compared over
    files: dict[str, Path] = field(default_factory=dict)  # by role: airport, rules, schedule 1 and so on
    schedule_options: ScheduleOptions = field(default_factory=ScheduleOptions)
    calendar: Calendar = field(default_factory=Calendar)

    @classmethod
    def of_scenario(cls, path: Path, content: ScenarioFile) -> "Sources":
        context = content.context
        return cls(
            alternatives=content.alternatives,
            days=content.days,
            airport_name=path.name,
            scenario_file=path.absolute(),
            airport_notices=context.airport_notices,
            schedule_notices=context.schedule_notices,
            places=context.places,
            was_synthetic=context.synthetic,
            picture=context.picture,
            calendar=Calendar(context.date),
        )

    def context(self) -> Context:
        return Context(
            airport_notices=self.airport_notices,
            schedule_notices=self.schedule_notices,
            places=self.places,
            synthetic=self.is_synthetic,
            picture=self.picture,
            first_day=str(self.calendar.first_day or ""),
        )

    @property
    def is_synthetic(self) -> bool:
        return self.has_sample_flights or self.was_synthetic

    @property
    def schedule_files(self) -> tuple[Path, ...]:
        return tuple(path for role, path in self.files.items() if role.startswith("schedule"))


@dataclass(frozen=True)
class Settings:
    method: str = "auto"
    time_limit_s: float = 10
    seed: int = 0

    def solve_options(self) -> dict[str, Any]:
        return {"method": self.method, "time_limit": self.time_limit_s, "seed": self.seed}


@dataclass(frozen=True)
class CheckedPlan:
    """A plan, with the scenario that it was checked against. Only a stored plan can have `violations`."""

    scenario: Scenario
    result: Result
    occupancies: list[RunwayUse]
    crossings: list[RunwayUse]
    timings: dict[str, Timing]
    violations: tuple[Violation, ...] = ()

    def __getstate__(self) -> dict[str, object]:
        return {each.name: getattr(self, each.name) for each in fields(self)}  # not what was drawn

    def ready_s(self, flight: str) -> float:
        """Return when a flight could have pushed back or landed. Holds and delays count from then."""
        return self.scenario.flight[flight].time

    def sharing(self, network: Network | None, held: "CheckedPlan | None") -> "CheckedPlan":
        """Return a worker's plan rebuilt from the objects in hand, where equal, since Undo keeps many."""
        held = held or self
        scenario = held.scenario
        if held is self or scenario != self.scenario:
            flights = tuple(_shared(self.scenario.flights, held.scenario.flights))
            scenario, network = self.scenario, network or self.scenario.network
            if scenario.network is not network or any(map(is_not, flights, scenario.flights)):
                scenario = replace(scenario, network=network, flights=flights)
        known = held.result.plan.movement  # by name, since hashing every route is slow
        movements = tuple(
            k if (k := known.get(m.flight)) and (k is m or k == m) else m for m in self.result.plan.movements
        )
        shared = CheckedPlan(
            scenario,
            replace(self.result, plan=replace(self.result.plan, movements=movements)),
            _shared(self.occupancies, held.occupancies),
            _shared(self.crossings, held.crossings),
            {
                name: same if (same := held.timings.get(name)) and (same is t or same == t) else t
                for name, t in self.timings.items()
            },
            self.violations,
        )
        if scenario is held.scenario and movements == held.result.plan.movements and "traffic" in vars(held):
            vars(shared)["traffic"] = held.traffic  # only the bound or the notices are new
        return shared

    @cached_property
    def headline(self) -> Headline:
        return headline(self.scenario, self.timings)

    @cached_property
    def traffic(self) -> AnimatedTraffic:
        return AnimatedTraffic(self.scenario, self.result.plan, self.timings)


@dataclass(frozen=True)
class Previous:
    """The plan to start from, its inputs, and the time before which nothing may change."""

    inputs: Inputs
    outcome: CheckedPlan
    keep_until_s: float | None = None


def _shared(items: Sequence[_Item], held: Sequence[_Item]) -> list[_Item]:
    same = set(map(id, items)).intersection(map(id, held))  # hashing these would be slow
    known = {item: item for item in held if id(item) not in same}
    return [item if id(item) in same else known.get(item, item) for item in items]
