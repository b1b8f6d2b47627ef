from dataclasses import replace

import pytest

import taxigui
from taxigui.analysis.waits import waits
from taxigui.model import Plan
from tests.analysis.small_airport import arrival, departure, planned
from tests.paths import THESIS


def only_wait(flight, *flights, **rules):
    (wait,) = waits(*planned(*flights, **rules), flight)
    return wait


def test_a_flight_on_time_at_full_speed_has_no_waits():
    assert waits(*planned(departure("D", 0, 0)), "D") == []


def test_a_hold_at_the_stand_is_traced_to_the_wake_at_the_runway():
    wait = only_wait("B", departure("A", 0, 0, wake="heavy"), departure("B", 70, 120, stand="Q"))
    assert (wait.kind, wait.node, wait.start_s, wait.end_s, wait.cut_s) == ("hold", "Q", 70, 120, 1)
    assert str(wait) == (
        "Held 50 s at stand Q. Any sooner, "
        "it would take off on 27 less than the wake gap of 120 s behind A at 00:04:09."
    )


def test_a_long_hold_names_the_flight_just_ahead_and_the_one_that_began_it():
    wait = only_wait("C", departure("A", 0, 0), departure("B", 60, 60), departure("C", 0, 120, stand="Q"))
    assert (wait.cause.flight, wait.cause.rule) == ("B", 7)
    assert (wait.undelayed.flight, wait.undelayed.rule) == ("A", 4)
    assert "On time, it would be less than 10 s from A on A" in wait.why


def test_a_hold_that_is_longer_than_needed_says_how_much_could_go():
    wait = only_wait("B", departure("A", 0, 0), departure("B", 20, 85))
    assert (wait.cut_s, wait.cause.rule) == (26, 7)


def test_a_needless_hold_blames_nobody():
    wait = only_wait("B", departure("A", 0, 0), departure("B", 60, 200))
    assert wait.cause is None
    assert "No rule requires" in wait.why


@pytest.mark.parametrize("delay", [{"F": 30}, {"XF": 30}, {"XF": 10, "F": 20}])
def test_standing_or_rolling_slowly_before_a_crossing_is_one_wait_for_the_take_off(delay):
    wait = only_wait("A", departure("D", 0, 0), arrival("A", 130, 130, **delay))
    assert (wait.kind, wait.lost_s, wait.end_s, wait.cut_s) == ("wait", 30, 170, 1)
    assert "be in the protected area of runway 27 during the take-off of D" in wait.why


def test_a_take_off_waits_for_a_crossing():
    wait = only_wait("D", departure("D", 0, 0, H=10), arrival("A", 120, 120))
    assert wait.what == "Waits 10 s short of 09/27."
    assert "take off on 27 with A in its protected area" in wait.why


def test_arrivals_moved_apart_each_name_the_other():
    flights = (arrival("A", 100, 70), arrival("B", 100, 130, stand="P"))
    first, second = only_wait("A", *flights), only_wait("B", *flights)
    assert (first.kind, second.kind) == ("earlier", "later")
    assert "Any later" in first.why and "60 s ahead of B" in first.why
    assert "Any sooner" in second.why and "60 s behind A" in second.why


def test_the_long_way_round_is_traced_to_oncoming_traffic():
    flights = (arrival("A", 0, 0), departure("D", 30, 30, via="JLKH"))
    wait = only_wait("D", *flights)
    assert (wait.kind, wait.lost_s, wait.cause.rule) == ("detour", 20, 5)
    assert "meet A head-on on A" in wait.why
    assert only_wait("A", departure("D", 30, 30), arrival("A", 0, 0, via="FNKLJ")).cause.flight == "D"


def test_distance_is_named_where_it_is_the_only_rule_in_the_way():
    flights = (departure("A", 0, 0), departure("B", 15, 20, H=40))
    hold, wait = waits(*planned(*flights, min_distance_m=200), "B")
    assert "come within 200 m of A" in hold.why
    assert (wait.cause.flight, wait.cause.rule) == ("A", 7)


def test_every_cause_in_a_solved_hour_is_a_violation_that_the_whole_checker_finds():
    scenario = taxigui.load(THESIS / "network.json", THESIS / "hour-1.csv", THESIS / "rules.toml")
    plan = taxigui.solve(scenario, method="fcfs").plan
    held = [(m, w) for m in plan.movements for w in waits(scenario, plan, m.flight) if w.kind == "hold"]
    assert len(held) > 5
    for movement, wait in held[:12]:
        cut = wait.cut_s if wait.cause else wait.lost_s
        sooner = {key: tuple(t - cut for t in getattr(movement, key)) for key in ("arrive_s", "leave_s")}
        trial = Plan(tuple(replace(m, **sooner) if m is movement else m for m in plan.movements))
        found = {(v.rule, f) for v in taxigui.check(scenario, trial, allow_late=True) for f in v.flights}
        assert (wait.cause.rule, wait.cause.flight) in found if wait.cause else not found
