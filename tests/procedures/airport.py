"""The synthetic airfield with procedures, and a second taxiway so that there are other ways to go."""

from dataclasses import replace
from itertools import pairwise

import taxigui
from taxigui import Procedure
from taxigui.assignment import assign
from taxigui.model import DrawnArea, Link, Node
from taxigui.operations.simulator import Simulator
from tests.realistic.field import RULES, airfield

EAST = "flow|East||depart 09R; arrive 09R"
WEST = "flow|West||depart 27L; arrive 27L"


def airport(*rows):
    """Each row is `rule|flow|flights|what`. Taxiway B lies south of A, from A0 to the lane's west end."""
    network = airfield()
    points = [("A0", 0, -180), *((f"B{x}", x, -400) for x in range(0, 1200, 100)), ("L-1", 1200, -400)]
    nodes = (*network.nodes, *(Node(*point) for point in points[1:-1]))
    links = (*network.links, *(Link(a[0], b[0], name="B") for a, b in pairwise(points)))
    building = DrawnArea(
        "terminal", ((1480, -500), (1700, -500), (1700, -550), (1480, -550)), "Terminal North"
    )
    other = DrawnArea("terminal", ((1200, -500), (1420, -500), (1420, -550), (1200, -550)), "South")
    cells = (row.split("|") for row in rows)
    procedures = tuple(Procedure(rule, what, flow, flights) for rule, flow, flights, what in cells)
    return replace(network, nodes=nodes, links=links, outlines=(building, other), procedures=procedures)


def assigned(flights, *rows, rules=RULES, **options):
    return assign(airport(*rows), flights, rules, **options)


def planned(scenario, method):
    """The plan, with the scenario that it is for, once the checker has passed it."""
    if method == "simulator":
        draw = Simulator(scenario).draw(seed=1)
        scenario, plan = draw.scenario, draw.plan
    else:
        plan = taxigui.solve(scenario, method=method, work_limit=1).plan
        scenario = scenario.as_planned(plan)
    assert taxigui.check(scenario, plan, allow_late=True) == []
    return scenario, plan


def taxiways(scenario, movement):
    return list(
        dict.fromkeys(filter(None, (scenario.network.link[s].name for s in pairwise(movement.nodes))))
    )
