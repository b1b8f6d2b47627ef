from dataclasses import replace

import numpy as np
import pytest

import taxigui
from taxigui.model import Flight, Link, Network, Node, Rules, Runway, RunwayEnd, Scenario
from taxigui.planning.problem import Problem
from taxigui.studies.stress.draws import Disturbances
from taxigui.studies.stress.replay import replay
from taxigui.studies.stress.study import unbuffered
from taxigui.studies.stress.timetable import Timetable
from tests.paths import REAL_DATA, needs_real_data
from tests.random_airports import random_scenario, with_options

CALM = Disturbances(pushback_mean_s=0, landing_sd_s=0, speed_loss=0)


def delayed(problem, plan, delays):
    """The plan with one replay's delays, which are in the order of its timetable."""
    movements, at = [], 0
    for m in (plan.movement[flight] for flight in problem.scenario.flight):
        own = delays[at : (at := at + 2 * len(m.nodes))]
        arrive, leave = (own[::2] + m.arrive_s).round(3), (own[1::2] + m.leave_s).round(3)
        movements.append(replace(m, arrive_s=tuple(arrive.tolist()), leave_s=tuple(leave.tolist())))
    return replace(plan, movements=tuple(movements))


def fork(*flights, **rules):
    """From stand A or B it is 10 s to the junction, and 50 s more to the runway. Wake times are 60 s."""
    nodes = (Node("A", -100, 0, "stand"), Node("B", 100, 0, "stand"), Node("J", 0, 0), Node("R", 0, 500))
    runway = Runway("N", ((0, 500), (2000, 500)), (RunwayEnd("09", ("R",), ("R",)),))
    network, wake = Network(nodes, tuple(Link(end, "J") for end in "ABR"), (runway,)), {"x": {"x": 60}}
    rules = {"pushback_s": 0, "min_distance_m": 0, "departure_wake_s": wake, "arrival_wake_s": wake, **rules}
    return Scenario(network, flights, Rules(**rules))


def out(name, stand, time, **more):
    return Flight(name, "departure", "x", stand, "09", time, **more)


def inbound(name, stand, time, **more):
    return Flight(name, "arrival", "x", stand, "09", time, **more)


def first_plan(scenario, method="auto"):
    return taxigui.solve(scenario, method=method, stop=lambda: True).plan


def spans(scenario, shifts, speeds=(1, 1)):
    problem, plan = Problem(unbuffered(scenario)), first_plan(scenario)
    found = replay(Timetable(problem, plan), *np.array([shifts, speeds], dtype=float)[..., None])
    return [(m.start_s, m.end_s) for m in delayed(problem, plan, found.delays_s[:, 0]).movements]


def replayed(scenario, plan, disturbances):
    problem = Problem(unbuffered(scenario))
    timetable = Timetable(problem, plan)
    found = replay(timetable, *disturbances.draw(timetable.departs, range(disturbances.runs)))
    return [delayed(problem, plan, delays) for delays in found.delays_s.T]


def assert_replays_are_safe(scenario, plan, disturbances):
    plain = replace(scenario, rules=replace(scenario.rules, buffer_s=0))
    for again in replayed(scenario, plan, disturbances):
        assert again != plan
        assert [m.nodes for m in again.movements] == [m.nodes for m in plan.movements]
        for violation in taxigui.check(plain, again, allow_late=True):  # only landing early may break a rule
            assert (violation.rule, scenario.flight[violation.flights[0]].kind) == (2, "arrival"), violation
    assert replayed(scenario, plan, replace(CALM, runs=1)) == [plan]


TWO_OUT = (out("1", "A", 1000), out("2", "B", 1001))


@pytest.mark.parametrize(
    ("rules", "shifts", "speeds", "expected"),
    [
        ({}, (0, 0), (1, 1), [(1000, 1060), (1060, 1120)]),
        ({}, (25, 0), (1, 1), [(1025, 1085), (1060, 1145)]),  # the second waits out the wake at the runway
        ({}, (0, 25), (1, 1), [(1000, 1060), (1085, 1145)]),
        ({}, (9000, 0), (1, 1), [(10_000, 10_060), (1060, 10_120)]),  # the order holds however late
        ({}, (0, 0), (0.5, 1), [(1000, 1120), (1060, 1180)]),
        ({"buffer_s": 20}, (15, 0), (1, 1), [(1015, 1075), (1080, 1140)]),  # the buffer absorbs it
        ({"buffer_s": 20}, (25, 0), (1, 1), [(1025, 1085), (1080, 1145)]),  # or all but 5 s
        (
            {"min_speed_mps": 10},
            (25, 0),
            (1, 1),
            [(1025, 1085), (1085, 1145)],
        ),  # it can wait only at its stand
        ({"min_speed_mps": 5}, (100, 0), (1, 1), [(1100, 1160), (1100, 1220)]),  # it can lose 60 s on the way
        (
            {"min_speed_mps": 8},
            (0, 0),
            (1, 0.5),
            [(1000, 1060), (1060, 1135)],
        ),  # nobody goes below the minimum
    ],
)
def test_two_departures(rules, shifts, speeds, expected):
    assert spans(fork(*TWO_OUT, **rules), shifts, speeds) == expected


def test_an_early_landing_stays_behind_the_one_before():
    scenario = fork(inbound("1", "A", 1000), inbound("2", "B", 1100))
    assert spans(scenario, (0, -30)) == [(1000, 1060), (1070, 1130)]
    assert spans(scenario, (0, -70)) == [(1000, 1060), (1060, 1120)]


def test_a_late_arrival_delays_its_turnaround():
    flights = inbound("1", "A", 1000, tail="N1"), out("2", "A", 1400, tail="N1")
    assert spans(fork(*flights, stand_occupancy=True, min_ground_s=300), (100, 0))[1] == (1460, 1520)
    assert spans(fork(*flights), (100, 0))[1] == (1400, 1460)


def test_knock_on_is_what_the_leader_is_later_than_the_follower():
    """Of two exponential delays with mean m, the first exceeds the second by m / 2 on average."""
    scenario = fork(*TWO_OUT)
    found = taxigui.stress(scenario, first_plan(scenario), runs=4000, pushback_mean_s=40, speed_loss=0).plan
    assert list(found.flights) == ["2", "1"]
    assert found.flights["1"].mean == 0
    assert found.flights["2"].mean == pytest.approx(20, abs=2)
    assert found.delay_s.planned == 59 / 2
    assert found.delay_s.mean == pytest.approx(59 / 2 + 40 + 10, abs=2)
    assert (found.taxi_s.planned, found.taxi_s.mean) == (60, pytest.approx(70, abs=1))


def test_missed_slots_are_counted():
    """The slot closes 40 s after the planned take-off, and a delay exceeds its mean once in e times."""
    scenario = fork(out("1", "A", 1000, ctot=500))
    found = taxigui.stress(scenario, first_plan(scenario), runs=2000, pushback_mean_s=40, speed_loss=0)
    assert found.plan.missed_slots.planned == 0
    assert found.plan.missed_slots.mean == pytest.approx(1 / np.e, abs=0.04)


@pytest.mark.parametrize("seed", range(120))
def test_replays_on_random_airports_are_safe(seed):
    scenario = random_scenario(seed, flights=9, columns=3)
    scenario = with_options(scenario, seed) if seed % 2 else scenario
    plan = first_plan(scenario, "auto" if seed % 3 else "fcfs")
    assert_replays_are_safe(scenario, plan, Disturbances(runs=5, seed=seed, speed_loss=0.4))


@needs_real_data
@pytest.mark.parametrize(
    ("method", "rules"), [("fcfs", {}), ("auto", {"stand_occupancy": True, "buffer_s": 5})]
)
def test_replays_of_houston_are_safe(method, rules):
    files = REAL_DATA / "osm" / "KIAH.overpass.json", REAL_DATA / "schedules" / "IAH_2008-04-16.csv"
    flow = {"depart": ("15L", "15R"), "arrive": ("26L", "26R", "27")}
    scenario = taxigui.load(*files, Rules(**rules), start="19:00", until="20:00", **flow)
    assert_replays_are_safe(scenario, first_plan(scenario, method), Disturbances(runs=8))
