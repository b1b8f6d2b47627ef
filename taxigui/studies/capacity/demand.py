"""Generates the synthetic traffic of a capacity study: its runway flow, its fleet and its stands."""

import random
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, count

from taxigui.assignment import assign
from taxigui.assignment.assigning import named_ends
from taxigui.assignment.choosing import flow_in_use
from taxigui.assignment.paths import OPPOSED, Use, clash
from taxigui.assignment.reach import reach_of
from taxigui.errors import InputError, raise_if_any
from taxigui.formats.parsing.numbers import parse_number
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Network, Rules, Scenario
from taxigui.model.aircraft import aircraft_type
from taxigui.model.validation import number_problems
from taxigui.model.wake import class_named, usual_class
from taxigui.studies.shared.intervals import GOLDEN

Flow = dict[str, tuple[str, ...]]
Course = tuple[str, float | None]
KINDS = (ARRIVAL, DEPARTURE)
USUAL_MIX = {"large": 90.0, "heavy": 10.0}
_STAND_EVERY_S = 60
_WINDOW_S = 86_400
_ENDLESS = 300  # flights of each kind in an hour
_SHUFFLED = 20
# An end with less of its kind's flights than this is an exception, and no part of the flow.
_LEAST_SHARE = 0.01


def parse_mix(text: str) -> dict[str, float]:
    mix: dict[str, float] = {}
    for part in filter(str.strip, text.split(",")):
        name, _, share = (word.strip() for word in part.partition("="))
        if (number := parse_number(share.removesuffix("%"))) is None:
            raise InputError(f"the mix must be like A320=70,B789=10 or large=90,heavy=10, not {text!r}")
        mix[name] = mix.get(name, 0) + number
    return mix


def mix_of(flights: Sequence[Flight]) -> dict[str, float]:
    """Count the flights by type where that is known, and else by wake class."""
    names = (known.code if (known := aircraft_type(f.type)) else f.wake_class for f in flights if f.runway)
    return dict(Counter(names).most_common())


def flow_of(scenario: Scenario, depart: Sequence[str], arrive: Sequence[str]) -> Flow:
    """Choose the flow: the ends named, else the schedule's main ones, else all the airport can use."""
    network, uses = scenario.network, Counter((f.kind, f.runway) for f in scenario.flights if f.runway)
    kinds, named = Counter(f.kind for f in scenario.flights), {ARRIVAL: arrive, DEPARTURE: depart}
    main = max(uses, key=uses.__getitem__, default=None)
    for kind in KINDS:
        named[kind] = named[kind] or sorted(
            use[1]
            for use, flights in uses.items()
            if use[0] == kind
            and flights >= _LEAST_SHARE * kinds[kind]
            and clash(network, use, main or use) != OPPOSED
        )
    return ends_in_use(network, scenario.rules, named[DEPARTURE], named[ARRIVAL])


def ends_in_use(network: Network, rules: Rules, depart: Sequence[str], arrive: Sequence[str]) -> Flow:
    if not network.stands:
        raise InputError("the airport has no stands")
    named = {DEPARTURE: named_ends(network, DEPARTURE, depart), ARRIVAL: named_ends(network, ARRIVAL, arrive)}
    wake_class = usual_class(rules.arrival_wake_s)
    # The flow is widened for as long as its busiest hour needs that, so this hour is too busy for any.
    probes = [Flight(f"{kind} {n}", kind, wake_class, "", "", 0) for kind in KINDS for n in range(_ENDLESS)]
    return flow_in_use(probes, reach_of(network, rules), named)[0]


def courses_of(flights: Sequence[Flight]) -> tuple[Course, ...]:
    """Return the fix and bearing of each departure, if the schedule gives any."""
    courses = tuple((flight.fix, flight.bearing_deg) for flight in flights if flight.is_departure)
    return courses if any(course != ("", None) for course in courses) else ()


@dataclass(frozen=True)
class Demand:
    """Describes an airport and the traffic offered to it. Departures draw their courses from `courses`."""

    network: Network
    rules: Rules
    mix: Mapping[str, float]
    courses: tuple[Course, ...] = ()

    def __post_init__(self) -> None:
        _check_mix(self.mix)
        for name in self.mix:
            _of_type(Flight("-", DEPARTURE, "", "", "", 0), name, self.rules)

    def schedule(self, times: Mapping[Use, Sequence[float]], seed: str) -> Scenario:
        """Make a flight for each of the times. A seed gives the same flights, whatever their times."""
        flights = [
            replace(flight, time=time_s, earliest=time_s, latest=time_s + _WINDOW_S)
            for use, own in times.items()
            for flight, time_s in zip(self._flights(use, random.Random(f"{seed} {use}")), own, strict=False)
        ]
        flights.sort(key=lambda flight: flight.time)
        # Stands are given as if the flights were spread over time, so that all of the terminal is used.
        spread = [
            replace(flight, time=float(_STAND_EVERY_S * n), earliest=None, latest=None)
            for n, flight in enumerate(flights)
        ]
        placed = assign(self.network, spread, self.rules).flight
        timed = (replace(placed[f.id], time=f.time, earliest=f.earliest, latest=f.latest) for f in flights)
        return Scenario(self.network, tuple(timed), self.rules)

    def _flights(self, use: Use, rng: random.Random) -> Iterator[Flight]:
        """Yield flights without end, in random order. Any hour of them is close to the mix's shares."""
        (kind, end), names, bounds = use, list(self.mix), list(accumulate(self.mix.values()))
        offset = rng.random()
        for first in count(0, _SHUFFLED):
            marks = [(offset + n * GOLDEN) % 1 * bounds[-1] for n in range(first, first + _SHUFFLED)]
            for number, mark in enumerate(rng.sample(marks, _SHUFFLED), first):
                flight = Flight(f"{kind} {end} {number}", kind, "", "", end, 0)
                if self.courses and flight.is_departure:
                    fix, bearing_deg = rng.choice(self.courses)
                    flight = replace(flight, fix=fix, bearing_deg=bearing_deg)
                yield _of_type(flight, names[bisect_right(bounds, mark)], self.rules)


def _check_mix(mix: Mapping[str, float]) -> None:
    raise_if_any(
        p for name, share in mix.items() for p in number_problems(f"the share of {name}", share, 0, 1e9)
    )
    if not sum(mix.values()):
        raise InputError("the mix has no aircraft")


def _of_type(flight: Flight, name: str, rules: Rules) -> Flight:
    table = rules.wake_table(flight)
    if wake_class := name if name in table else class_named(name, table):
        return replace(flight, wake_class=wake_class)
    if aircraft := aircraft_type(name):
        return replace(flight, wake_class=aircraft.wake_class(table), type=aircraft.code)
    raise InputError(f"the mix names {name!r}, which is no known type nor a wake class ({', '.join(table)})")
