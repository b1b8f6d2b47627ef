"""Seeded random days for the simulator, on the synthetic airfield with a random apron south of it."""

import random
from dataclasses import replace
from itertools import pairwise

from taxigui.model import Event, Link, Node, Scenario
from taxigui.operations.control import Control
from taxigui.operations.controls.meter import Meter
from taxigui.operations.controls.optimiser import Optimiser
from tests.realistic.field import RULES, airfield, flight

CODES = ("B738", "B738", "A320", "E145", "B752", "B77W", "AT72")


def random_airfield(rng):
    """Piers hang off the parallel taxiway. Some are dead ends, and some have stands too close together."""
    base = airfield(rng.choice([200, 400, 900]), drive_out=rng.random() < 0.2)
    nodes, links, ends = list(base.nodes), list(base.links), []
    for pier, x in enumerate(sorted(rng.sample([200, 500, 800, 2100, 2500, 2800, 3100], rng.randint(1, 4)))):
        step, lane = rng.choice([42, 55, 80]), [f"A{x}"]
        for k in range(rng.randint(2, 4)):
            y = -300 - step * k
            nodes.append(Node(f"P{pier}-{k}", x + rng.randint(-3, 3), y))
            lane.append(nodes[-1].id)
            for side in rng.sample([-1, 1], rng.randint(1, 2)):
                nodes.append(Node(f"S{pier}{k}{'EW'[side < 0]}", x + 75 * side, y, "stand"))
                links.append(Link(lane[-1], nodes[-1].id, apron=True, max_speed_mps=5))
        nodes.append(Node(f"P{pier}-end", x, -700))
        lane.append(nodes[-1].id)
        links += [Link(a, b, name=f"P{pier}", apron=True, max_speed_mps=6) for a, b in pairwise(lane)]
        ends.append(lane[-1])
    links += [Link(a, b, name="B") for a, b in pairwise(ends) if rng.random() < 0.5]
    return replace(base, nodes=tuple(nodes), links=tuple(links))


def random_day(seed, count=16, events=True):
    rng = random.Random(seed)
    network, flights = random_airfield(rng), []
    stands, span_s = [stand.id for stand in network.stands], count * rng.choice([40, 90, 200])
    runways = rng.choice([("09R",), ("09R", "09L"), ("09R", "09R", "09L")])
    while len(flights) < count:
        time, stand, code, tail = 2000 + rng.randrange(span_s), rng.choice(stands), rng.choice(CODES), ""
        kinds = rng.choice(
            [["arrival"], ["departure"], ["arrival", "departure"], ["arrival", "tow", "departure"]]
        )
        for kind in kinds if rng.random() < 0.5 or "tow" not in kinds else kinds[::2]:
            name, more = f"F{len(flights)}", {}
            tail = tail or f"N{name}"
            if kind == "tow":
                more["to_stand"] = rng.choice([other for other in stands if other != stand])
            elif kind == "departure" and rng.random() < 0.15:
                more["ctot"] = time + rng.choice([0, 600, 1500])
            runway = "" if kind == "tow" else rng.choice(runways)
            flights.append(flight(name, kind, time, stand, runway, code, tail=tail, **more))
            time, stand = time + rng.randrange(600, 2400), more.get("to_stand", stand)
    rules = replace(
        RULES,
        stand_occupancy=rng.random() < 0.75,
        min_ground_s=rng.choice([120, 600]),
        weather=rng.choice(["visual", "visual", "instrument"]),
        buffer_s=rng.choice([0, 0, 8]),
    )
    chosen = [_event(rng, span_s, stands) for _ in range(rng.choice([0, 1, 2]) * events)]
    return Scenario(network, tuple(flights), rules, events=tuple(chosen))


def _event(rng, span_s, stands):
    kind, what = rng.choice(
        [
            ("close", "C2300"),
            ("close", "R"),
            ("close", "L"),
            ("close", "P0"),
            ("close", f"stand {rng.choice(stands)}"),
            ("close", "runway 09L"),
            ("suspend", "09R"),
            ("weather", "instrument"),
            ("depart", "27L"),
            ("arrive", "09L"),
            ("deice", "node A100"),
        ]
    )
    start_s = 2000 + rng.randrange(span_s)
    return Event(kind, start_s, start_s + rng.choice([200, 900, 2500]), what)


def control_named(name):
    return {"none": Control, "meter": lambda: Meter(0.5), "plan": Optimiser}[name]()


def many_stands():
    """Twelve drive-out stands, S0 to S11, each with its own way to the parallel taxiway."""
    base, xs = airfield(900), range(800, 3200, 200)
    stands = [Node(f"S{k}", x, -420, "stand", drive_out=True) for k, x in enumerate(xs)]
    bends = [Node(f"B{k}", x, -300) for k, x in enumerate(xs)]
    kept = [link for link in base.links if not link.apron]
    used = {name for link in kept for name in (link.source, link.target)}
    links = [
        Link(a, b, apron=True) for k, x in enumerate(xs) for a, b in pairwise((f"A{x}", f"B{k}", f"S{k}"))
    ]
    nodes = [node for node in base.nodes if node.id in used]
    return replace(base, nodes=(*nodes, *bends, *stands), links=(*kept, *links))
