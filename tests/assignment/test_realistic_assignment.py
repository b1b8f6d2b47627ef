import math
from collections import Counter
from dataclasses import replace
from itertools import combinations, pairwise

import pytest

from taxigui import load
from taxigui.assignment import assign
from taxigui.assignment.areas import stand_gaps
from taxigui.assignment.reach import reach_of
from taxigui.assignment.spacing import Spacing
from taxigui.model import Link, Node, Rules, Runway, RunwayEnd
from taxigui.model.network import Flow
from taxigui.routes import route_map
from tests.assignment.test_assignment import AIRPORT, arrival, departure
from tests.formats.schedules.airport import parallel_airport
from tests.paths import REAL_DATA, needs_real_data
from tests.realistic.field import airfield, flight

RULES = Rules(profile="realistic")
EITHER_OCCUPANCY = pytest.mark.parametrize("rules", [RULES, replace(RULES, stand_occupancy=True)])


def told(scenario, words):
    return [notice for notice in scenario.notices if words in notice]


def with_runway(network, west, east, y, east_m=2000):
    w, e = f"W{west}", f"E{east}"
    ends = (RunwayEnd(west, (w,), (e,)), RunwayEnd(east, (e,), (w,)))
    return replace(
        network,
        nodes=(*network.nodes, Node(w, -700, y), Node(e, east_m, y)),
        links=(*network.links, Link("T1", w), Link("T12", e)),
        runways=(*network.runways, Runway(f"{west}/{east}", ((-700, y), (east_m, y)), ends)),
    )


def ends_used(scenario, kind):
    return {flight.runway for flight in scenario.flights if flight.kind == kind}


def test_unknown_types_get_a_span_from_the_mix_and_only_in_this_profile():
    flights = [departure(f"D{n}", 900 * n) for n in range(40)]
    scenario = assign(AIRPORT, flights, RULES)
    assert {flight.wingspan_m for flight in scenario.flights} > {35.8}
    assert told(scenario, "40 flights of no known type follow an assumed mix (large: 40% B738")
    assert {flight.wingspan_m for flight in assign(AIRPORT, flights, Rules()).flights} == {None}


def test_a_turnaround_is_made_small_enough_for_its_named_stand():
    network = parallel_airport(wingspans={"A3": 24})
    for tail in "ABCDE":
        flights = [arrival("in", 0, tail=tail), departure("out", 4000, "A3", tail=tail)]
        done = assign(network, flights, RULES).flights
        assert done[0].wingspan_m == done[1].wingspan_m <= 24
        assert done[0].stand == "A3"


def test_filling_in_the_same_stands_and_runways_gives_the_same_sizes():
    network = parallel_airport(wingspans={f"A{n}": 30 if n > 8 else 22 for n in range(1, 13)})
    first = assign(network, [(departure, arrival)[n % 2](f"F{n}", 600 * n) for n in range(20)], RULES)
    assert told(first, "a smaller type was assumed")
    assert assign(network, [replace(f, wingspan_m=None) for f in first.flights], RULES) == first


@EITHER_OCCUPANCY
def test_wings_are_kept_clear_of_parked_neighbours(rules):
    network = parallel_airport(spacing_m=38)
    scenario = assign(network, [departure(f"D{n}", 2000 + 200 * n, type="B738") for n in range(4)], rules)
    points = [network.node[flight.stand].point for flight in scenario.flights]
    assert min(math.dist(a, b) for a, b in combinations(points, 2)) >= 35.8 + 4.5
    assert not told(scenario, "wings")


@EITHER_OCCUPANCY
def test_wings_that_cannot_be_kept_clear_are_reported(rules):
    network = parallel_airport(stands=2, spacing_m=38)
    flights = [departure("D1", 2000, "A1", type="B738"), departure("D2", 2100, "A2", type="B738")]
    assert told(
        assign(network, flights, rules), "own stands leave too little room between the wings of 1 pair"
    )
    crowded = assign(network, [flights[0], replace(flights[1], stand="")], rules)
    assert told(crowded, "No stand was found with room") or told(crowded, "shares one")
    assert not told(assign(parallel_airport(stands=2, spacing_m=41), flights, rules), "wings")


@pytest.mark.parametrize("y", [-700, -300])
def test_a_close_pair_lands_on_the_outer_and_departs_from_the_inner(y):
    network = with_runway(replace(AIRPORT, runways=AIRPORT.runways[1:]), "09C", "27C", y)
    scenario = assign(network, [departure("D", 0), arrival("A", 0)], RULES)
    departing, landing = (network.runway_of[f.runway].centerline[0][1] for f in scenario.flights)
    assert landing < departing


def test_the_airports_own_flow_is_widened_only_for_a_peak_that_needs_it():
    network = replace(AIRPORT, flows=(Flow(("27L",), ("27L",), "West"),))
    for gap_s, ends in ((300, {"27L"}), (50, {"27L", "27R"})):
        flights = [(departure, arrival)[n % 2](f"F{n}", gap_s * n) for n in range(70)]
        scenario = assign(network, flights, RULES)
        assert {flight.runway for flight in scenario.flights} == ends
        assert bool(told(scenario, "too narrow")) == (len(ends) == 2)


def test_load_is_spread_over_the_runways_named():
    flights = [arrival(f"A{n}", 40 * n) for n in range(60)]
    loads = Counter(f.runway for f in assign(AIRPORT, flights, RULES, arrive=["27L", "27R"]).flights)
    assert min(loads["27L"], loads["27R"]) >= 20


def test_a_heavy_goes_to_the_long_runway_and_a_short_one_is_reported():
    network = with_runway(AIRPORT, "09C", "27C", 2500, east_m=3300)
    flights = [departure("big", 0, type="B77W"), departure("small", 900, type="E145")]
    scenario = assign(network, flights, RULES, depart=["09R", "09C"])
    assert [flight.runway for flight in scenario.flights] == ["09C", "09R"]
    assert not told(scenario, "shorter")
    assert told(assign(network, flights, RULES, depart=["09R"]), "big (B77W on 09R")


@pytest.mark.parametrize("rules", [Rules(), RULES])
def test_opposed_paths_are_warned_of_unless_hours_apart(rules):
    flagged = assign(AIRPORT, [departure("D", 0), arrival("A", 100)], rules, depart=["09L"], arrive=["27L"])
    assert told(flagged, "are opposed when departing 09L while landing 27L")
    for time, count in ((100, 1), (9000, 0)):
        scenario = assign(AIRPORT, [departure("D", 0, "A1", "09L"), arrival("A", time, "A5", "27L")], rules)
        assert len(told(scenario, "flight paths")) == count


def test_a_climb_across_a_final_approach_is_warned_of():
    north = Runway("36", ((3000, -4000), (3000, -1500)), (RunwayEnd("36", ("S",)),))
    network = replace(
        AIRPORT,
        nodes=(*AIRPORT.nodes, Node("S", 3000, -4000)),
        links=(*AIRPORT.links, Link("T12", "S")),
        runways=(*AIRPORT.runways, north),
    )
    for end, count in (("27L", 1), ("09R", 0)):
        scenario = assign(network, [departure("D", 0, "A1", "36"), arrival("A", 0, "A5", end)], Rules())
        assert len(told(scenario, "paths cross")) == count


def test_times_take_no_short_cut_along_a_runway_where_there_is_another_way():
    plain = reach_of(AIRPORT, RULES).taxi_s("departure", ["09R"])
    slow = tuple(replace(link, max_speed_mps=1) if link.source == "T6" else link for link in AIRPORT.links)
    along = Link("E27L", "W09R", name="09R/27L", runways=("09R/27L",))
    network = replace(AIRPORT, links=(*slow, along))
    times, routes = reach_of(network, RULES).taxi_s("departure", ["09R"]), route_map(network, RULES)
    assert not routes.backtracks(departure("D", 0, "A12", "09R"))
    assert times[-1] == pytest.approx(plain[-1] + 90)


@needs_real_data
def test_atlanta_departs_from_its_inner_runways():
    files = REAL_DATA / "osm/KATL.json.gz", REAL_DATA / "schedules/ATL_2008-04-16.csv"
    scenario = load(*files, profile="realistic")
    assert (ends_used(scenario, "departure"), ends_used(scenario, "arrival")) in [
        ({"26L", "27R"}, {"26R", "27L", "28"}),
        ({"08R", "09L"}, {"08L", "09R", "10"}),
    ]


def test_a_runway_lies_between_a_flight_s_own_and_its_stand():
    spacing = Spacing(airfield(), RULES)
    assert spacing.lies_between("27L", flight("A", "arrival", 0, runway="09L"))
    assert not any(spacing.lies_between(end, flight("A", "arrival", 0)) for end in ("09L", "27L"))


def test_stands_on_one_lane_are_neighbours_only_where_engines_start_on_it():
    near = [stand_gaps(reach_of(airfield(), rules))[1][0, 3] for rules in (RULES, Rules())]
    assert near == [True, False]


def test_no_stand_is_assigned_that_can_be_reached_only_by_a_loop():
    network = airfield()
    # The way to X turns back too sharply from the north, so a landing would have to go round a ring.
    points = {"J": (3000, -400), "K": (3000, -600), "P": (2900, -750), "Q": (3100, -750), "Y": (3020, -300)}
    nodes = [*(Node(name, *point) for name, point in points.items()), Node("X", 3040, -230, kind="stand")]
    ring = ("A3000", "J", "K", "P", "Q", "K")
    links = [*(Link(a, b) for a, b in pairwise(ring)), Link("J", "Y"), Link("Y", "X")]
    network = replace(
        network, nodes=(*network.nodes, *nodes), links=(*network.links, *links), max_turn_deg=130
    )
    routes, looping = route_map(network, RULES), flight("A", "arrival", 0, "X")
    assert routes.has_route(looping) and not routes.unimpeded_nodes(looping)
    arrivals = [flight(f"A{k}", "arrival", 200 * k, "") for k in range(5)]
    assert "X" not in {f.stand for f in assign(network, arrivals, RULES).flights}
