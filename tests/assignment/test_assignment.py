import math
from dataclasses import replace
from itertools import combinations

import pytest

from taxigui.assignment import assign
from taxigui.assignment.flow import FlowChooser
from taxigui.assignment.reach import StandReach
from taxigui.errors import InputError
from taxigui.model import DrawnArea, Flight, Link, Network, Node, Rules, Runway, RunwayEnd
from tests.formats.schedules.airport import parallel_airport

AIRPORT = parallel_airport()


def choose_flow(network, rules):
    return FlowChooser(StandReach(network, rules)).choose()


def departure(name, time, stand="", runway="", **more):
    return Flight(name, "departure", "large", stand, runway, time, **more)


def arrival(name, time, stand="", runway="", **more):
    return Flight(name, "arrival", "large", stand, runway, time, **more)


def assigned(flights, network=AIRPORT, **flow):
    return assign(network, flights, Rules(), **flow).flight


def test_the_order_of_rows_makes_no_difference():
    flights = [(departure, arrival)[n % 2](f"F{n}", 200 * n, airline="XYZ"[n % 3]) for n in range(40)]
    assert assigned(flights) == assigned(flights[::-1])


def test_a_tail_leaves_from_where_it_arrived_and_keeps_its_stand_meanwhile():
    turn = [arrival("in", 0, tail="N1"), departure("out", 9000, tail="N1")]
    done = assigned([*turn, *(departure(f"D{n}", 4000 + n) for n in range(11))])
    assert done["in"].stand == done["out"].stand
    assert len({flight.stand for flight in done.values()}) == 12


def test_named_stands_are_kept_and_kept_clear():
    flights = [departure(f"D{n}", 1500, f"A{n}", tail=f"N{n}") for n in range(1, 12)]
    done = assigned([arrival("early", 0), arrival("in", 0, tail="N3"), *flights])
    assert (done["early"].stand, done["in"].stand, done["D7"].stand) == ("A12", "A3", "A7")


def test_a_full_apron_is_reported():
    scenario = assign(AIRPORT, [departure(f"D{n}", n) for n in range(14)], Rules())
    assert "No stand was free for 2 aircraft" in scenario.notices[-1]


def test_aircraft_that_push_together_are_not_neighbours():
    network = parallel_airport(stands=30, spacing_m=40)
    done = assigned([departure(f"D{n}", 0) for n in range(8)], network)
    points = [network.node[flight.stand].point for flight in done.values()]
    assert min(math.dist(a, b) for a, b in combinations(points, 2)) > 50


def test_airlines_keep_to_their_own_areas():
    done = assigned([departure(f"F{n}", 2000 * n, airline="XY"[n % 2]) for n in range(40)])
    x, y = ([int(f.stand[1:]) for f in done.values() if f.airline == airline] for airline in "XY")
    assert max(x) < min(y)


def test_reserved_stands_and_terminals_are_preferred():
    terminal = DrawnArea("terminal", ((100, 90), (400, 90), (400, 150), (100, 150)))
    network = replace(parallel_airport(airlines={"A9": ("UAL",)}), outlines=(terminal,))
    done = assigned(
        [departure("own", 0, airline="UA"), *(departure(f"D{n}", 4000 * n) for n in range(9))], network
    )
    assert done.pop("own").stand == "A9"
    assert {flight.stand for flight in done.values()} <= {"A1", "A2", "A3", "A4"}


def test_a_wide_aircraft_gets_a_stand_that_fits():
    network = parallel_airport(wingspans={f"A{n}": 65 if n == 5 else 36 for n in range(1, 13)})
    assert assigned([departure("wide", 0, type="B77W")], network)["wide"].stand == "A5"
    with pytest.raises(InputError, match=r"flight huge: no stand .* wingspan of 79.8 m"):
        assigned([departure("huge", 0, type="A388")], network)


def test_stands_with_no_route_are_passed_over():
    links = tuple(
        replace(link, closed=link.source[0] == "A" and link.source != "A4") for link in AIRPORT.links
    )
    network = replace(AIRPORT, links=links)
    assert assigned([arrival("free", 0)], network)["free"].stand == "A4"
    with pytest.raises(InputError, match="flight stuck: stand A1 has no route to runway"):
        assigned([departure("stuck", 0, "A1")], network)


def test_a_lone_landing_takes_the_nearer_runway():
    assert assigned([arrival("A", 0)], arrive=["27R", "27l"])["A"].runway == "27L"


def test_a_rush_of_landings_is_spread_to_meet_its_windows():
    done = assigned([arrival(f"A{n}", 31 * n) for n in range(100)], arrive=["27L", "27R"])
    for end in ("27L", "27R"):
        landing = -math.inf
        for flight in (flight for flight in done.values() if flight.runway == end):
            landing = max(landing + 60, flight.time - 120)
            assert landing <= flight.time + 120


def test_the_flow_departs_near_and_lands_far_and_is_told():
    assert choose_flow(AIRPORT, Rules()) == (("27L",), ("27R",))
    notices = assign(AIRPORT, [departure("D", 0), arrival("A", 0)], Rules()).notices
    assert "27L (1). No runways were named" in notices[0]


def test_half_a_flow_is_completed_in_the_same_direction():
    assert assigned([arrival("A", 0)], depart=["9R"])["A"].runway == "09L"
    done = assigned([departure("named", 0, runway="09L"), departure("D", 0), arrival("A", 0)])
    assert (done["D"].runway, done["A"].runway) == ("09L", "09R")


def test_one_named_runway_sets_the_direction_but_does_not_draw_all_flights():
    done = assigned([departure("named", 0, runway="09L"), departure("D1", 0), departure("D2", 0)])
    assert {done["D1"].runway, done["D2"].runway} == {"09R"}


def test_a_crosswind_runway_is_opened_only_for_a_peak():
    extra = Runway("18/36", ((3000, 1000), (3000, -1700)), (RunwayEnd("18", ("N",)),))
    network = replace(
        AIRPORT,
        nodes=(*AIRPORT.nodes, Node("N", 3000, 1000)),
        links=(*AIRPORT.links, Link("T12", "N")),
        runways=(*AIRPORT.runways, extra),
    )
    for apart_s, ends in ((300, {"27L"}), (40, {"27L", "18"})):
        done = assigned([departure(f"D{n}", apart_s * n) for n in range(60)], network)
        assert {flight.runway for flight in done.values()} == ends


def test_a_single_runway_serves_both_kinds():
    depart, arrive = choose_flow(replace(AIRPORT, runways=AIRPORT.runways[:1]), Rules())
    assert depart == arrive == ("27R",)


def test_the_direction_that_needs_no_backtrack_wins_though_its_taxi_is_longer():
    nodes = (Node("S", 1500, 300, "stand"), Node("T", 1500, 200), Node("M", 1500, 0), Node("E", 2000, 0))
    nodes += (Node("W", 0, 0), Node("X", 1200, 0))
    links = (Link("S", "T"), Link("T", "M"), Link("T", "W"), Link("T", "X"))
    runway = Runway(
        "09/27", ((0, 0), (2000, 0)), (RunwayEnd("09", ("W",), ("M",)), RunwayEnd("27", ("E",), ("X",)))
    )
    for name, end in (("A", "27"), ("09/27", "09")):
        network = Network(nodes, (*links, Link("M", "E", name=name, runways=("09/27",))), (runway,))
        assert choose_flow(network, Rules()) == ((end,), (end,))
