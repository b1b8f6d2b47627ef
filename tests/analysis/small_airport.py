"""A synthetic airport on which every time can be worked out by hand, at 10 m/s.

P ── J ── K ── H ┄┄ R (take-offs on 27)      Links are 10 s long, but J–K (100 s).
Q ───┘└ L ┘└── N ┄┄ F ── X (landings on 26)  J–L–K takes 120 s. Dotted links are protected.
"""

from dataclasses import replace
from itertools import accumulate, pairwise

from taxigui.checker import check
from taxigui.model import Flight, Link, Movement, Network, Node, Plan, Rules, Runway, RunwayEnd, Scenario

_POINTS = {"J": (0, 0), "K": (1000, 0), "H": (1100, 0), "R": (1200, 0), "L": (500, -300)}
_POINTS |= {"N": (1000, -100), "F": (1000, -200), "X": (1000, -300)}
NETWORK = Network(
    (Node("P", -100, 0, "stand"), Node("Q", 0, 100, "stand"), *(Node(n, *at) for n, at in _POINTS.items())),
    (
        *(Link("P", "J"), Link("Q", "J"), Link("J", "K", name="A"), Link("K", "H", name="B")),
        *(Link("J", "L", name="C", length_m=600), Link("L", "K", name="C", length_m=600)),
        *(Link("H", "R", name="B", runways=("09/27",)), Link("K", "N", name="D")),
        *(Link("N", "F", name="D", runways=("09/27",)), Link("F", "X", name="E")),
    ),
    (
        Runway("09/27", ((0, -150), (1200, -150)), (RunwayEnd("27", entries=("R",)),)),
        Runway("08/26", ((0, -400), (1200, -400)), (RunwayEnd("26", exits=("X",)),)),
    ),
    name="Small",
    attribution="© The map's makers",
)
RULES = Rules(pushback_s=0, min_distance_m=0)


def departure(name, time, start, *, stand="P", via="JKH", wake="large", **delays):
    return _planned(Flight(name, "departure", wake, stand, "27", time), (stand, *via, "R"), start, delays)


def arrival(name, time, start, *, stand="Q", via="FNKJ", **delays):
    return _planned(Flight(name, "arrival", "large", stand, "26", time), ("X", *via, stand), start, delays)


def planned(*flights, **rules):
    """The scenario and its plan, which must be safe."""
    scenario = Scenario(NETWORK, tuple(flight for flight, _ in flights), replace(RULES, **rules))
    plan = Plan(tuple(movement for _, movement in flights), attribution=NETWORK.attribution)
    assert check(scenario, plan, allow_late=True) == []
    return scenario, plan


def _planned(flight, nodes, start, delays):
    """`H=5` stands 5 s at node H, and `JK=5` takes 5 s longer on that link."""
    steps = [0]
    for a, b in pairwise(nodes):
        steps += [NETWORK.length(NETWORK.link[a, b]) / 10 + delays.get(a + b, 0), delays.get(b, 0)]
    times = tuple(accumulate(steps, initial=start))
    return flight, Movement(flight.id, flight.stand, flight.runway, nodes, times[::2], times[1::2])
