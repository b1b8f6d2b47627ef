"""What a closed taxiway or runway does to a plan and its figures."""

from dataclasses import replace

import pytest

from taxigui import InputError, solve
from taxigui.analysis.timings import headline, timings
from taxigui.assignment import assign
from taxigui.model import Flight, Link, Network, Node, Rules, Runway, RunwayEnd, Scenario

FLIGHT = Flight("D", "departure", "large", "G", "27", 0)


def airport(closed=()):
    """From A to runway 27 it is 400 m straight, or 800 m by B and C. Runway 28 starts at C."""
    spots = {"G": (0, -50), "A": (0, 0), "B": (0, 200), "C": (400, 200), "IN": (400, 0)}
    nodes = tuple(Node(name, x, y, "stand" if name == "G" else "") for name, (x, y) in spots.items())
    pairs = (("G", "A"), ("A", "IN"), ("A", "B"), ("B", "C"), ("C", "IN"))
    runways = tuple(
        Runway(end, ((-2000, y), (400, y)), (RunwayEnd(end, (entry,)),), closed=end in closed)
        for end, entry, y in (("27", "IN", 0), ("28", "C", 200))
    )
    return Network(nodes, tuple(Link(*pair, closed=pair in closed) for pair in pairs), runways)


def test_delay_counts_the_way_round_a_closure():
    scenario = Scenario(airport([("A", "IN")]), (FLIGHT,))
    result = solve(scenario, method="fcfs")
    by_flight = timings(scenario, result.plan)
    assert result.takeoff_delay_s == by_flight["D"].closure_s == pytest.approx(40)
    figures = headline(scenario, by_flight)
    assert (figures.taxi_out_s, figures.taxi_in_s, figures.departure_delay_s) == (200, None, 40)


def test_flights_move_off_a_closed_runway():
    scenario = assign(airport(["27"]), [FLIGHT], Rules(), depart=["27"])
    assert scenario.flights == (replace(FLIGHT, runway="28"),)
    assert scenario.network.closed_ends == {"27"} and "1 flight" in scenario.notices[0]
    with pytest.raises(InputError, match="runway 27 is closed"):
        Scenario(airport(["27"]), (FLIGHT,))
    with pytest.raises(InputError, match="every runway is closed"):
        assign(airport(["27", "28"]), [FLIGHT], Rules())
