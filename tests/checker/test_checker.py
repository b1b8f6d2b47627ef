"""One safe plan, worked out by reasoning, and each rule broken in turn."""

from dataclasses import replace

import pytest

from taxigui import check
from taxigui.model import Flight, Link, Movement, Network, Node, Plan, Rules, Runway, RunwayEnd, Scenario

#   X ---------------- runway M
#   |
#   N (hold line)
#   |          E ----- runway R, which N–S crosses and H–E enters
#   S ---A--B--H
#       G1  G2
POINTS = {
    "X": (0, 600),
    "N": (0, 200),
    "S": (0, 0),
    "A": (200, 0),
    "B": (400, 0),
    "H": (600, 0),
    "E": (600, 100),
}
NETWORK = Network(
    (
        *(Node(name, *at) for name, at in POINTS.items()),
        Node("G1", 200, -100, "stand"),
        Node("G2", 400, -100, "stand"),
    ),
    (
        Link("X", "N", one_way=True),
        Link("N", "S", runways=("R",)),
        *(Link(*pair) for pair in (("S", "A"), ("A", "B"), ("B", "H"), ("G1", "A"), ("G2", "B"))),
        Link("H", "E", runways=("R",)),
    ),
    (
        Runway("R", ((-2000, 100), (600, 100)), (RunwayEnd("27", entries=("E",)),)),
        Runway("M", ((-2000, 600), (600, 600)), (RunwayEnd("26", exits=("X",)),)),
    ),
)
DEPARTURE, ARRIVAL = ("G1", "A", "B", "H", "E"), ("X", "N", "S", "A", "G1")


def flown(name, nodes, *times):
    """A time is when the flight passes a node, or a pair for when it arrives and leaves."""
    spans = [time if isinstance(time, tuple) else (time, time) for time in times]
    return Movement(name, "", "", tuple(nodes), *zip(*spans, strict=True))


def departure(name, start):
    return flown(name, DEPARTURE, *(start + time for time in (0, 10, 30, 50, 60)))


def arrival(name, start):
    return flown(name, ARRIVAL, *(start + time for time in (0, 40, 60, 80, 90)))


def violations(*movements, network=NETWORK, time=None, flight=None, **rules):
    """Flights are due when they start. A name that starts with D departs, and one with H in it is heavy."""
    flights = tuple(
        Flight(
            m.flight,
            "departure" if m.flight[0] == "D" else "arrival",
            "heavy" if "H" in m.flight else "large",
            "G2" if "G2" in m.nodes else "G1",
            "27" if m.flight[0] == "D" else "26",
            m.start_s if time is None else time,
            **(flight or {}),
        )
        for m in movements
    )
    return check(Scenario(network, flights, Rules(**{"pushback_s": 0, **rules})), Plan(movements))


def broken(*movements, **settings):
    return {violation.rule for violation in violations(*movements, **settings)}


def with_link(pair, **changes):
    links = tuple(replace(k, **changes) if {k.source, k.target} == set(pair) else k for k in NETWORK.links)
    return replace(NETWORK, links=links)


def test_a_plan_that_uses_every_margin_is_safe():
    # The crossing starts as the first take-off ends, and ends as the second begins, one wake gap later.
    assert violations(departure("D1", 0), departure("D2", 60), arrival("A1", 60)) == []


@pytest.mark.parametrize(
    ("movement", "settings", "cause"),
    [
        (flown("D", DEPARTURE[:-1], 0, 10, 30, 50), {}, "not an entry of runway 27"),
        (flown("A", ARRIVAL[:-1], 0, 40, 60, 80), {}, "not its stand"),
        (flown("D", ("G1", "A", "H", "E"), 0, 10, 50, 60), {}, "no link leads to H"),
        (flown("D", ("G1", "A", "S", *DEPARTURE[1:]), *range(0, 140, 20)), {}, "passes this node 2 times"),
        (flown("A", (*ARRIVAL, "A", "B", "G2"), *range(0, 320, 40)), {}, "passes through a stand"),
        (flown("D", ("G1", "Z", "E"), 0, 10, 20), {}, "no such node"),
        (departure("D", 0), {"network": with_link("AB", closed=True)}, "is closed"),
        (departure("D", 0), {"network": with_link("AB", source="B", target="A", one_way=True)}, "one-way"),
        (departure("D", 0), {"network": replace(NETWORK, max_turn_deg=80)}, "turns 90°"),
        (
            departure("D", 0),
            {"network": with_link("AB", max_wingspan_m=36), "flight": {"wingspan_m": 60}},
            "wingspan",
        ),
    ],
)
def test_route(movement, settings, cause):
    found = violations(movement, **settings)
    assert {violation.rule for violation in found} == {1}
    assert any(cause in violation.cause for violation in found)


def test_a_missing_flight_and_a_stranger_are_both_reported():
    scenario = Scenario(NETWORK, (Flight("D1", "departure", "large", "G1", "27", 0),))
    found = check(scenario, Plan((departure("D2", 5),)))
    assert [(v.flights, v.cause) for v in found] == [
        (("D1",), "is not in the plan"),
        (("D2",), "is not in the schedule"),
    ]


def test_window():
    assert broken(departure("D", 99), time=100) == broken(departure("D", 1001), time=100) == {2}
    assert broken(arrival("A", 79), time=200) == broken(arrival("A", 321), time=200) == {2}
    assert broken(departure("D", 1000), time=100) == broken(arrival("A", 80), time=200) == set()


def test_speed():
    stopping = flown("D", DEPARTURE, 0, (10, 15), 35, 55, 65)
    assert broken(flown("D", DEPARTURE, 0, 10, 29, 50, 60)) == {3}
    assert broken(departure("D", 0), network=with_link("AB", max_speed_mps=9)) == {3}
    assert broken(flown("D", DEPARTURE, 0, 10, 111, 131, 141), min_speed_mps=2) == {3}
    assert broken(departure("D", 0), pushback_s=11) == {3}
    assert (broken(stopping), broken(stopping, min_speed_mps=1)) == (set(), {3})
    assert broken(flown("D", DEPARTURE, 0, 10, 30, 50, (60, 65))) == {3}
    assert broken(flown("D", DEPARTURE, 0, (10, 8), 30, 50, 60)) == {3}


def test_node():
    waiting, follower = (
        flown("D1", DEPARTURE, 0, (10, 61), 81, 101, 111),
        flown("D2", DEPARTURE, 40, 70, 110, 150, 171),
    )
    (found,) = violations(waiting, follower, min_distance_m=0)
    assert (found.rule, found.flights, found.place, found.time_s) == (4, ("D1", "D2"), "node A", 70)
    assert str(found).startswith(
        "rule 4 (node): D1 and D2 at node A, 00:01:10 (70.00 s): D2 arrives 9.00 s after"
    )


def test_head_on():
    inbound = flown("A", ("X", "N", "S", "A", "B", "G2"), 0, 40, 60, 80, 100, 200)
    outbound = flown("D", ("G2", "B", "H", "E"), 120, 180, 200, 210)
    (found,) = violations(inbound, outbound, min_distance_m=0)
    assert (found.rule, found.place) == (5, "link G2–B")


def test_overtaking_needs_a_passing_link():
    pair = flown("D1", DEPARTURE, 0, 10, 200, 220, 230), departure("D2", 20)
    assert broken(*pair, min_distance_m=0) == {5}
    assert broken(*pair, min_distance_m=0, network=with_link("AB", passing=True)) == set()


def test_distance_is_checked_between_nodes_too():
    # They pass each other on parallel links, 200 m apart half way and 224 m apart at the nodes.
    arriving = flown("A", ARRIVAL, 0, 40, 60, 80, 200)
    leaving = flown("D", ("G2", "B", "H", "E"), 80, 200, 220, 230)
    assert broken(arriving, leaving, min_distance_m=200) == set()
    (found,) = violations(arriving, leaving, min_distance_m=205)
    assert (found.rule, found.time_s) == (6, pytest.approx(140))


def test_wake_counts_every_pair_and_landings_too():
    table = {"heavy": {"heavy": 60, "large": 150}, "large": {"heavy": 60, "large": 60}}
    found = violations(departure("DH", 0), departure("DH2", 60), departure("D3", 140), departure_wake_s=table)
    assert {(v.rule, v.flights) for v in found} == {(7, ("DH", "D3")), (7, ("DH2", "D3"))}
    assert broken(arrival("AH", 0), arrival("A2", 119)) == {7}
    assert broken(arrival("A", 0), arrival("AH", 60)) == set()


def test_occupancy_of_one_runway_and_of_conflicting_ones():
    assert broken(departure("D1", 0), departure("D2", 60), takeoff_occupancy_s=61) == {8}
    crossing = replace(
        NETWORK, runways=(NETWORK.runways[0], replace(NETWORK.runways[1], conflicts_with=("R",)))
    )
    pair = departure("D", 0), arrival("A", 149)
    assert (broken(*pair), broken(*pair, network=crossing)) == (set(), {8})


def test_crossing():
    for start in (1, 59):
        (found,) = violations(departure("D", 0), arrival("A", start))
        assert (found.rule, found.flights, found.place) == (9, ("A", "D"), "runway R, from node N")


def test_a_departure_may_line_up_behind_a_take_off():
    assert violations(departure("D1", 0), flown("D2", DEPARTURE, 20, 30, 50, 70, 120)) == []
