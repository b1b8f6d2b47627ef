"""Defines the design days that alternatives are judged over, each with its share of the period."""

import os
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path

from taxigui.assignment.assigning import named_ends
from taxigui.assignment.paths import OPPOSED, clash
from taxigui.errors import InputError, raise_if_any
from taxigui.files import PathLike
from taxigui.formats.airports import Airport
from taxigui.formats.flight_sources import read_flights
from taxigui.formats.parsing.numbers import parse_number
from taxigui.formats.scenario_file import ScenarioFile
from taxigui.formats.schedules import ScheduleOptions
from taxigui.messages import naming
from taxigui.model import ARRIVAL, DEPARTURE, Flight
from taxigui.model.realism import WEATHERS
from taxigui.model.validation import number_problems
from taxigui.studies.shared.wording import flow_in_words, flow_of_flights

_KEYS = ("weight", "depart", "arrive", "weather", "flights")


@dataclass(frozen=True)
class DesignDay:
    """Describes one kind of day, such as a summer day with the wind from the east.

    Whatever it leaves out is taken from each alternative. `weight` is how often it occurs, against the other
    days' weights. `depart` and `arrive` are its runway ends, and `flights` is its schedule: a file, or
    `Flight`s.
    """

    weight: float = 1.0
    depart: Sequence[str] = ()
    arrive: Sequence[str] = ()
    weather: str = ""
    flights: PathLike | Sequence[Flight] | None = None

    def __post_init__(self) -> None:
        raise_if_any(number_problems("a day's weight", self.weight, 1e-6, 1e6))
        if self.weather not in ("", *WEATHERS):
            raise InputError(f"a day's weather must be {' or '.join(WEATHERS)}, not {self.weather!r}")
        for key in ("depart", "arrive"):
            if isinstance(ends := getattr(self, key), str):
                object.__setattr__(self, key, tuple(ends.replace(",", " ").split()))

    @classmethod
    def parse(cls, words: Sequence[str]) -> "DesignDay":
        """Read a design day from words such as weight=30 depart=08R arrive=08R."""
        given = {}
        for word in words:
            key, _, value = word.partition("=")
            if key not in _KEYS or not value or key in given:
                raise InputError(
                    f"{word!r} is not KEY=VALUE with a new one of these keys: {', '.join(_KEYS)}"
                )
            given[key] = value
        if (weight := parse_number(given.get("weight", "1").removesuffix("%"))) is None:
            raise InputError(f"a day's weight must be a number, not {given['weight']!r}")
        ends, weather = (given.get("depart", ()), given.get("arrive", ())), given.get("weather", "").lower()
        return cls(weight, *ends, weather, given.get("flights"))

    def words(self) -> str:
        """Write this design day as the command line takes it."""
        values = (f"{self.weight:g}", ",".join(self.depart), ",".join(self.arrive), self.weather, self._file)
        return shlex.join(f"{key}={value}" for key, value in zip(_KEYS, values, strict=True) if value)

    def __str__(self) -> str:
        flow = {kind: ends for kind, ends in (("departure", self.depart), ("arrival", self.arrive)) if ends}
        schedule = Path(self._file).name if self._file else "another schedule" * (self.flights is not None)
        parts = (schedule, flow_in_words(flow), self.weather and f"{self.weather} weather")
        return "; ".join(filter(None, parts)) or "as saved"

    def applied_to(self, content: ScenarioFile) -> ScenarioFile:
        """Return these inputs on this kind of day. Flights give up their runways for a new flow."""
        rules, flights = (
            replace(content.rules, weather=self.weather or content.rules.weather),
            content.flights,
        )
        if isinstance(self.flights, str | os.PathLike):
            flights = read_flights([self.flights], Airport(content.network), rules, ScheduleOptions()).flights
        elif self.flights is not None:
            flights = tuple(self.flights)
        flow = self._new_flow(content, flights)
        flights = tuple(replace(f, runway="", via=(), flow="") if f.kind in flow else f for f in flights)
        depart, arrive = flow.get(DEPARTURE, content.depart), flow.get(ARRIVAL, content.arrive)
        return replace(content, rules=rules, flights=flights, depart=depart, arrive=arrive)

    def _new_flow(self, content: ScenarioFile, flights: Sequence[Flight]) -> dict[str, tuple[str, ...]]:
        """Return the ends for each kind of flight that changes runways.

        A kind that this day leaves out keeps its own, unless they face the new ones. It then has none named.
        """
        given = {DEPARTURE: tuple(self.depart), ARRIVAL: tuple(self.arrive)}
        if all(given.values()) or not any(given.values()):
            return given if self.depart else {}
        new, left, own = (
            (DEPARTURE, ARRIVAL, content.arrive) if self.depart else (ARRIVAL, DEPARTURE, content.depart)
        )
        network, own = content.network, (*own, *flow_of_flights(flights).get(left, ()))
        pairs = product(named_ends(network, new, given[new]), (end for end in own if end in network.end))
        is_opposed = any(clash(network, (new, a), (left, b)) == OPPOSED for a, b in pairs)
        return given if is_opposed else {new: given[new]}

    @property
    def _file(self) -> str:
        return str(self.flights) if isinstance(self.flights, str | os.PathLike) else ""


def words_of(line: str) -> list[str]:
    """Split a saved kind of day into its words. One with an unclosed quote is split at its spaces."""
    try:
        return shlex.split(line)
    except ValueError:
        return line.split()


def saved_days(lines: Sequence[str], scenario_file: PathLike | None) -> list[DesignDay]:
    """Read a scenario's kinds of day. A schedule file is looked for beside the scenario first."""
    days, folder = [], Path(scenario_file or "").parent
    for number, line in enumerate(lines, 1):
        with naming(f"Kinds of day, row {number}"):
            day = DesignDay.parse(words_of(line))
        is_beside = isinstance(day.flights, str) and (path := folder / day.flights).is_file()
        days.append(replace(day, flights=str(path)) if is_beside else day)
    return days
