"""A synthetic airfield of true size, for the realistic profile.

09L ════╤═══════╤═══════╗════ 27R      `apart_m` north of 09R/27L
09R ═╤══╪═══╤═══╪══╲════╪════ 27L      entries at 0 and 700 m; a rapid exit at 1,700 m, square ones later
     A──A───A───A───A───A              a parallel taxiway, 180 m south
        └─ lane with stands G0 to G3 ─┘
"""

from dataclasses import replace
from itertools import pairwise

from taxigui.model import Flight, Link, Network, Node, Rules, Runway, RunwayEnd, Scenario
from taxigui.model.aircraft import aircraft_type

RULES = Rules(profile="realistic")
SOUTH, NORTH = "09R/27L", "09L/27R"
_SQUARE = (0, 700, 1200, 2300, 3400)


def airfield(apart_m=400, drive_out=False):
    nodes, links = {}, []

    def chain(*points, **traits):
        for name, x, y in points:
            nodes[name] = Node(name, x, y)
        links.extend(Link(a[0], b[0], **traits) for a, b in pairwise(points))

    chain(*((f"A{x}", x, -180) for x in range(0, 3500, 100)), name="A")
    for x in _SQUARE:
        chain((f"A{x}", x, -180), (f"h{x}", x, -80), name=f"C{x}")
        chain((f"h{x}", x, -80), (f"s{x}", x, 0), name=f"C{x}", runways=(SOUTH,))
    chain(("s1700", 1700, 0), ("h1840", 1840, -80), name="R", runways=(SOUTH,))
    chain(("h1840", 1840, -80), ("A2000", 2000, -180), name="R")
    chain(("h1840", 1840, -80), ("A1800", 1800, -180), name="R")
    for x in (0, 2300, 3400):
        chain((f"s{x}", x, 0), (f"m{x}", x, 80), name=f"C{x}", runways=(SOUTH,))
        between = [(f"q{x}-{y}", x, y) for y in range(180, apart_m - 170, 100)]
        chain((f"m{x}", x, 80), *between, (f"k{x}", x, apart_m - 80), name=f"C{x}")
        chain((f"k{x}", x, apart_m - 80), (f"n{x}", x, apart_m), name=f"C{x}", runways=(NORTH,))
    lane = [(f"L{k}", 1300 + 100 * k, -400) for k in range(-1, 5)]
    chain(("A1200", 1200, -180), *lane, ("A1700", 1700, -180), name="L", apron=True, max_speed_mps=6)
    for k in range(4):
        chain(lane[k + 1], (f"G{k}", 1300 + 100 * k, -470), apron=True, max_speed_mps=5)
        nodes[f"G{k}"] = replace(nodes[f"G{k}"], kind="stand", drive_out=drive_out)
    east = RunwayEnd(
        "09R", ("s0",), ("s1700", "s2300", "s3400"), intersections=("s700",), early_exits=("s1200",)
    )
    runways = (
        Runway(SOUTH, ((-20, 0), (3420, 0)), (east, RunwayEnd("27L", ("s3400",), ("s1200", "s700", "s0")))),
        Runway(
            NORTH,
            ((-20, apart_m), (3420, apart_m)),
            (RunwayEnd("09L", ("n0",), ("n2300", "n3400")), RunwayEnd("27R", ("n3400",), ("n0",))),
        ),
    )
    return Network(tuple(nodes.values()), tuple(links), runways, max_turn_deg=120, origin=(50.0, 8.0))


def flight(name, kind, time, stand="G0", runway="09R", code="B738", **more):
    aircraft = aircraft_type(code)
    return Flight(
        name,
        kind,
        aircraft.weight_class,
        stand,
        runway,
        time,
        type=code,
        wingspan_m=aircraft.wingspan_m,
        **more,
    )


def scenario_of(*flights, network=None, realistic=None, **rules):
    realism = replace(RULES.realistic, **(realistic or {}))
    return Scenario(network or airfield(), flights, replace(RULES, realistic=realism, **rules))


def traffic(rng, count, span_s, codes=("B738", "A320", "E145", "B752", "B77W", "AT72", "A388", "C550")):
    return [
        flight(
            f"F{k}",
            rng.choice(["departure", "arrival"]),
            1000 + rng.randrange(span_s),
            f"G{rng.randrange(4)}",
            rng.choice(["09R", "09R", "09L"]),
            rng.choice(codes),
        )
        for k in range(count)
    ]
