from dataclasses import replace

from taxigui.analysis.clearance import clearance, taxiways
from taxigui.analysis.flight_times import flight_times
from tests.analysis.small_airport import NETWORK, arrival, departure, planned

SCENARIO, PLAN = planned(departure("D", 0, 5, K=5), arrival("A", 150, 140, F=30), gap1_s=2)


def test_a_departure_has_its_three_times_and_its_lateness():
    t = flight_times(SCENARIO, PLAN)["D"]
    assert (t.tobt_s, t.tsat_s, t.ttot_s, t.in_block_s) == (0, 5, 140, None)
    assert (t.taxi_s, t.hold_s, t.wait_s, t.late_s, t.distance_m) == (135, 5, 5, 3, 1300)
    assert (t.route, t.crossings) == (("A", "B"), ())


def test_an_arrival_has_its_move_and_its_crossing():
    t = flight_times(SCENARIO, PLAN)["A"]
    assert (t.ttot_s, t.runway_exit_s, t.in_block_s, t.hold_s, t.wait_s) == (None, 140, 310, -10, 30)
    assert [(c.runway, c.start_s, c.end_s) for c in t.crossings] == [("09/27", 180, 190)]


def test_pushback_is_not_waiting():
    assert flight_times(*planned(departure("D", 0, 0, PJ=115), pushback_s=120))["D"].wait_s == 5


def test_clearances_name_taxiways_crossings_and_where_to_hold():
    assert [clearance(SCENARIO, movement) for movement in PLAN.movements] == [
        "From stand P, taxi to runway 27 via A, B, hold short of 27",
        "From runway 26, taxi to stand Q via E, hold short of 09/27, then cross, D, A",
    ]
    assert "via E, cross 09/27, D, A" in clearance(SCENARIO, arrival("A", 0, 0)[1])


def test_only_the_table_names_nodes_where_no_taxiway_has_a_name():
    bare = replace(NETWORK, links=tuple(replace(link, name="") for link in NETWORK.links))
    assert taxiways(bare, PLAN.movement["D"]) == tuple("PJKHR")
    assert "to stand Q, cross 09/27" in clearance(replace(SCENARIO, network=bare), arrival("A", 0, 0)[1])
