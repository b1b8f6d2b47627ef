from taxigui.analysis.series import Steps, delay_by_link, queues, throughput
from tests.analysis.small_airport import arrival, departure, planned

CASE = planned(departure("A", 0, 0), departure("B", 0, 40, JK=5, H=15), arrival("C", 400, 400))


def test_queues_count_holding_waiting_and_both_together():
    found = queues(*CASE)
    assert found.under_way == Steps((0, 40, 130, 190, 400, 540), (1, 2, 1, 0, 1, 0))
    assert found.held == Steps((0, 40), (1, 0))
    assert found.waiting == Steps((50, 155, 165, 180), (1, 0, 1, 0))
    assert found.for_takeoff == Steps((130, 190), (1, 0))


def test_throughput_keeps_empty_bins():
    found = throughput(*CASE, bin_s=120)
    assert (found.starts_s, found.takeoffs, found.landings) == ((120, 240, 360), (2, 0, 0), (0, 0, 1))


def test_a_stop_counts_for_the_link_that_led_to_it():
    assert delay_by_link(*CASE) == {("J", "K"): 5, ("K", "H"): 15}
