"""The flights that wait to be served: their flow, their fleet and their stands."""

import random
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate

from taxigui.assignment import assign
from taxigui.assignment.assigning import named_ends
from taxigui.assignment.choosing import flow_in_use
from taxigui.assignment.paths import OPPOSED, clash
from taxigui.assignment.reach import reach_of
from taxigui.errors import InputError, raise_if_any
from taxigui.formats.parsing.numbers import parse_number
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Network, Rules, Scenario
from taxigui.model.aircraft import aircraft_type
from taxigui.model.validation import number_problems
from taxigui.model.wake import class_named, usual_class

Flow = dict[str, tuple[str, ...]]
KINDS = (ARRIVAL, DEPARTURE)
USUAL_MIX = {"large": 90.0, "heavy": 10.0}
_STAND_EVERY_S = 60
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
    """By type where that is known, and else by wake class."""
    names = (known.code if (known := aircraft_type(f.type)) else f.wake_class for f in flights if f.runway)
    return dict(Counter(names).most_common())


def flow_of(scenario: Scenario, depart: Sequence[str], arrive: Sequence[str]) -> Flow:
    """The ends named, else those of the schedule's main direction, else those that assignment chooses."""
    network, uses = scenario.network, Counter((f.kind, f.runway) for f in scenario.flights if f.runway)
    kinds, named = Counter(f.kind for f in scenario.flights), {ARRIVAL: arrive, DEPARTURE: depart}
    main = max(uses, key=uses.__getitem__, default=None)
    for kind in KINDS:
        named[kind] = named[kind] or sorted(
            use[1]
            for use, count in uses.items()
            if use[0] == kind
            and count >= _LEAST_SHARE * kinds[kind]
            and clash(network, use, main or use) != OPPOSED
        )
    return ends_in_use(network, scenario.rules, named[DEPARTURE], named[ARRIVAL])


def ends_in_use(network: Network, rules: Rules, depart: Sequence[str], arrive: Sequence[str]) -> Flow:
    if not network.stands:
        raise InputError("the airport has no stands")
    named = {DEPARTURE: named_ends(network, DEPARTURE, depart), ARRIVAL: named_ends(network, ARRIVAL, arrive)}
    probes = [Flight(kind, kind, usual_class(rules.arrival_wake_s), "", "", 0) for kind in KINDS]
    return flow_in_use(probes, reach_of(network, rules), named)[0]


def waiting_flights(
    network: Network, rules: Rules, flow: Flow, mix: Mapping[str, float], count: int, seed: int
) -> Scenario:
    """This many for each end and kind, in the mix's exact shares. All are ready from the start."""
    _check_mix(mix)
    bounds, rng, flights = list(accumulate(mix.values())), random.Random(seed), list[Flight]()
    for kind, end in [(each, end) for each in KINDS for end in flow[each]]:
        marks = ((n + 0.5) / count * bounds[-1] for n in range(count))
        names = [next(name for name, bound in zip(mix, bounds, strict=True) if m <= bound) for m in marks]
        blank = Flight("-", kind, "", "", end, 0)
        flights += [
            replace(_of_type(blank, name, rules), id=f"{kind} {end} {n}") for n, name in enumerate(names)
        ]
    rng.shuffle(flights)
    # Stands are given as if the flights were spread over time, so that all of the terminal is used.
    spread = [replace(flight, time=float(_STAND_EVERY_S * n)) for n, flight in enumerate(flights)]
    return Scenario(
        network, tuple(replace(f, time=0.0) for f in assign(network, spread, rules).flights), rules
    )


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
