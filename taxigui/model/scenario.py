"""A complete planning problem."""

import copy
import datetime
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from taxigui.errors import InputError, raise_if_any
from taxigui.model import limits
from taxigui.model.conditions import Conditions
from taxigui.model.events import Event
from taxigui.model.flights import Flight
from taxigui.model.network import Network
from taxigui.model.plan import Plan
from taxigui.model.rules import SLOT_S, Rules
from taxigui.model.validation import duplicate_problems
from taxigui.model.visits import visits


@dataclass(frozen=True)
class Choices:
    """Other runways for a flight, and other stands for the flights of one visit, that a solve may take."""

    runways: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    stands: Mapping[tuple[str, ...], tuple[str, ...]] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.runways or self.stands)


@dataclass(frozen=True)
class Scenario:
    """Every flight has its stand and runway. `notices` tell what was assumed or left out in reading it.

    `finish_by` has each flight's limit under the rules' fairness cap. `planning.fairness` works those out.
    """

    network: Network
    flights: tuple[Flight, ...]
    rules: Rules = field(default_factory=Rules)
    events: tuple[Event, ...] = field(default=(), kw_only=True)
    notices: tuple[str, ...] = field(default=(), compare=False, kw_only=True)
    finish_by: Mapping[str, float] = field(default_factory=dict, compare=False, kw_only=True)
    first_day: datetime.date | None = field(default=None, compare=False, kw_only=True)  # of second 0
    rows: Mapping[str, str] = field(default_factory=dict, compare=False, kw_only=True)  # "day.csv: row 3"
    has_actual_times: bool = field(default=False, compare=False, kw_only=True)  # recorded, not scheduled
    choices: Choices = field(default=Choices(), compare=False, kw_only=True)

    def __post_init__(self) -> None:
        limits.FLIGHTS.check(len(self.flights))
        raise_if_any(self._problems())

    @cached_property
    def flight(self) -> dict[str, Flight]:
        return {flight.id: flight for flight in self.flights}

    @cached_property
    def conditions(self) -> Conditions:
        return Conditions(self.network, self.rules, self.events)

    def as_planned(self, plan: Plan) -> "Scenario":
        """Return the scenario with the stands and runways that the plan chose, and no `choices` left."""
        if not self.choices:
            return self
        stands = {name: stands for visit, stands in self.choices.stands.items() for name in visit}

        def planned(flight: Flight) -> Flight:
            movement = plan.movement.get(flight.id)
            if movement and movement.runway in self.choices.runways.get(flight.id, ()):
                return replace(flight, runway=movement.runway)
            if movement and movement.stand in stands.get(flight.id, ()):
                return replace(flight, stand=movement.stand)
            return flight

        return replace(self, flights=tuple(map(planned, self.flights)), choices=Choices())

    def end_window(self, flight: Flight) -> tuple[float, float]:
        """Return the span in which its slot and the fairness cap let a flight finish."""
        opens, closes = -math.inf, self.finish_by.get(flight.id, math.inf)
        if flight.is_departure and flight.ctot is not None:
            return flight.ctot + SLOT_S[0], min(closes, flight.ctot + SLOT_S[1])
        return opens, closes

    def _problems(self) -> Iterator[str]:
        yield from duplicate_problems("flight", (flight.id for flight in self.flights))
        conditions = self.conditions
        for flight in self.flights:
            try:
                conditions.via(flight)
            except InputError as error:
                yield from error.within(f"flight {flight.id}: via").problems
            for column in () if flight.is_tow else ("stand", "runway"):
                if not getattr(flight, column):
                    yield f"flight {flight.id}: no {column} is assigned"
            if flight.runway in self.network.closed_ends:
                yield f"flight {flight.id}: runway {flight.runway} is closed"
            for _, problem in flight_problems(flight, self.network, self.rules):
                yield f"flight {flight.id}: {problem}"
        for visit in visits(self.flights) if self.rules.stand_occupancy else ():
            first, last = visit.flights[0], visit.flights[-1]
            if visit.arrival and visit.departure and first.last_stand != last.stand:
                yield (
                    f"flights {first.id} and {last.id} are one turnaround of {first.tail}, "
                    f"but name different stands, {first.last_stand} and {last.stand}"
                )


def annotated(scenario: Scenario, **remarks: Any) -> Scenario:
    """Replace fields that need no validation, such as the notices, without validating every flight again."""
    assert not any(Scenario.__dataclass_fields__[name].compare for name in remarks)
    vars(changed := copy.copy(scenario)).update(remarks)
    return changed


def flight_problems(flight: Flight, network: Network, rules: Rules) -> Iterator[tuple[str, str]]:
    """Yield each (column, cause) where the flight does not fit the airport or the rules. Blanks pass."""
    occupancy = rules.landing_occupancy_s if flight.is_arrival else rules.takeoff_occupancy_s
    if flight.wake_class not in (classes := rules.wake_table(flight)):
        yield "class", f"class {flight.wake_class!r} is not in the wake table ({', '.join(classes)})"
    elif isinstance(occupancy, Mapping) and flight.wake_class not in occupancy:
        yield "class", f"class {flight.wake_class!r} is not in the occupancy table ({', '.join(occupancy)})"
    if flight.kind not in rules.kinds:
        yield "kind", "a tow needs the realistic profile"
    for column, name in (("stand", flight.stand), ("to_stand", flight.to_stand)):
        if name and name not in network.node:
            yield column, f"the airport has no stand {name!r}"
        elif name and not network.node[name].is_stand:
            yield column, f"node {name!r} is not a stand"
    if flight.runway:
        end = network.end.get(flight.runway)
        if end is None:
            yield "runway", f"the airport has no runway {flight.runway!r} (it has {', '.join(network.end)})"
        elif not (end.entries if flight.is_departure else end.exits):
            lacking = "entry for a take-off" if flight.is_departure else "exit for a landing"
            yield "runway", f"runway {flight.runway} has no {lacking}"
