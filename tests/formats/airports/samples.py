"""One made-up airfield near the equator, for each format to spell out."""

from pathlib import Path

import pytest

CASES = Path(__file__).parent / "cases"
NODES = {1: (0, 0), 2: (0, -200), 3: (1000, -200), 4: (3000, -200), 5: (3000, 0), 6: (1000, -260)}
TAXIWAY = [(1, 2), (2, 3), (3, 4), (4, 5)]


def degrees(point):
    return (round(point[1] / 110_574, 8), round(10 + point[0] / 111_320, 8))


def assert_is_the_airfield(airport, stand="G1"):
    network = airport.network
    assert [runway.id for runway in network.runways] == ["09/27"]
    assert [node.id for node in network.stands] == [stand]
    entry = network.node[network.end["09"].entries[0]]
    offset = (network.node[stand].x - entry.x, network.node[stand].y - entry.y)
    assert offset == pytest.approx((1000, -260), abs=1)
    assert not [place for place in airport.places if place.is_problem]


def case(name):
    """The airport file of a folder in cases/."""
    return next(path for path in sorted((CASES / name).iterdir()) if path.name != "flights.csv")
