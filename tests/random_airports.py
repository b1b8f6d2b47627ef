"""Seeded random airports, traffic and rules, small enough for exact methods."""

import random
from dataclasses import replace
from itertools import product

from taxigui.model import Flight, Link, Network, Node, Rules, Runway, RunwayEnd, Scenario
from taxigui.routes import RouteMap

CLASSES = ("light", "heavy")


def random_scenario(seed, flights=3, columns=2, **rules):
    """Stands lie south of a grid of taxiways, runway N north of it, and runway M beyond that."""
    rng = random.Random(seed)
    while True:
        network, chosen = _network(rng, columns), replace(_rules(rng), **rules)
        routes = RouteMap(network, chosen)
        wanted = [_flight(rng, network, number, flights) for number in range(flights)]
        if all(routes.unimpeded_s(flight) < float("inf") for flight in wanted):
            return Scenario(network, tuple(wanted), chosen)


def _network(rng, columns):
    nodes, links = [], []

    def node(name, x, y, kind=""):
        nodes.append(Node(name, x + rng.randint(-15, 15), y + rng.randint(-15, 15), kind))

    def link(a, b, **more):
        speed = rng.choice([None, None, 4.0, 7.0])
        links.append(Link(a, b, max_speed_mps=speed, passing=rng.random() < 0.2, **more))

    step = rng.choice([70, 200])
    for column, row in product(range(columns), range(2)):
        node(f"T{column}{row}", column * step, row * step)
        if row:
            link(f"T{column}0", f"T{column}1")
        if column and (row or rng.random() < 0.7):
            link(f"T{column - 1}{row}", f"T{column}{row}", one_way=not row and rng.random() < 0.3)
    for column in range(columns):
        node(f"G{column}", column * step, -60, "stand")
        link(f"G{column}", f"T{column}0")
    east, north = columns - 1, step + 90
    for name, column in (("NW", 0), ("NE", east)):
        node(name, column * step, north)
        link(f"T{column}1", name, runways=("N",))
    node("H", east * step, north + 90)
    link("NE", "H", runways=("N",))
    node("MX", east * step, north + 250)
    link("H", "MX", runways=rng.choice([(), ("M",)]))
    west_end = RunwayEnd("09", rng.choice([("NW",), ("NW", "NE")]), rng.choice([("NE",), ("NW", "NE")]))
    runways = (
        Runway("N", ((-50, north), (2000, north)), (west_end,), conflicts_with=rng.choice([(), (), ("M",)])),
        Runway("M", ((-50, north + 250), (2000, north + 250)), (RunwayEnd("08", ("MX",), ("MX",)),)),
    )
    return Network(tuple(nodes), tuple(links), runways, max_turn_deg=rng.choice([None, None, 125]))


def _rules(rng):
    def wake():
        return {
            leader: {follower: rng.choice([20, 45, 60, 130]) for follower in CLASSES} for leader in CLASSES
        }

    return Rules(
        gap1_s=rng.choice([0, 40, 150, 600]),
        gap2_s=rng.choice([0, 30, 120]),
        hold_cost=rng.choice([0, 0.25, 0.25, 2]),
        separation_s=rng.choice([0, 10, 10, 25]),
        min_distance_m=rng.choice([0, 30, 50, 80]),
        min_speed_mps=rng.choice([0, 0, 0.5, 2]),
        pushback_s=rng.choice([0, 15]),
        takeoff_occupancy_s=rng.choice([40, {"light": 15, "heavy": 55}]),
        landing_occupancy_s=rng.choice([0, 50]),
        departure_wake_s=wake(),
        arrival_wake_s=wake(),
    )


def _flight(rng, network, number, count):
    kind = rng.choice(["departure", "arrival"])
    stand, runway = rng.choice(network.stands).id, rng.choice(["09", "09", "08"])
    time = 1000 + rng.randrange(45 * count)
    return Flight(
        f"F{number}", kind, rng.choice(CLASSES), stand, runway, time, weight=rng.choice([1, 1, 1, 3])
    )


def with_options(scenario, seed):
    """Adds tails and slots, and turns on a random choice of the optional rules."""
    rng, flights = random.Random(seed), []
    for flight in scenario.flights:
        tail = rng.choice(["", f"N{flight.stand}", f"N{flight.stand}"])
        ctot = (
            flight.time + rng.choice([-500, 200, 450]) if flight.is_departure and rng.random() < 0.3 else None
        )
        flights.append(replace(flight, tail=tail, ctot=ctot, airline=rng.choice("XY")))
    rules = replace(
        scenario.rules,
        stand_occupancy=rng.random() < 0.7,
        min_ground_s=rng.choice([0, 30, 100]),
        buffer_s=rng.choice([0, 0, 8]),
        airline_weights=rng.choice([{}, {"X": 2}]),
        fairness_cap_s=rng.choice([None, None, 0, 60]),
        objective=rng.choice(["time", "fuel"]),
    )
    return replace(scenario, flights=tuple(flights), rules=rules)
