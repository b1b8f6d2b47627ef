"""Two aircraft: what the checker refuses, and that the planner keeps the same gaps."""

from dataclasses import replace

import numpy as np
import pytest

import taxigui
from taxigui.analysis.waits import waits
from taxigui.model import Movement, Plan, Runway, RunwayEnd
from taxigui.motion.kinetics import course_of, trajectory_of
from tests.realistic.field import airfield, flight, scenario_of

FULL_LENGTH = {"intersection_charge_s": 900}


def unimpeded(scenario, name):
    return taxigui.solve(replace(scenario, flights=(scenario.flight[name],)), method="fcfs").plan.movements[0]


def later(movement, seconds, from_node=0):
    """From leaving this node on, or from the start."""
    arrive = tuple(t + seconds * (k > from_node or not from_node) for k, t in enumerate(movement.arrive_s))
    leave = tuple(t + seconds * (k >= from_node) for k, t in enumerate(movement.leave_s))
    return replace(movement, arrive_s=arrive, leave_s=leave)


def rolls_at(scenario, movement):
    return (
        movement.end_s
        if scenario.flight[movement.flight].is_departure
        else trajectory_of(scenario, movement).start_s
    )


def faults(scenario, *movements, rules=range(3, 10)):
    return [str(v) for v in taxigui.check(scenario, Plan(movements), allow_late=True) if v.rule in rules]


def least_gap_s(scenario, rules=(7, 8)):
    """The first whole second at which the checker's runway rules let B's roll follow A's."""
    a, b = (unimpeded(scenario, name) for name in "AB")
    together = later(b, rolls_at(scenario, a) - rolls_at(scenario, b))
    return next(s for s in range(1, 400) if not faults(scenario, a, later(together, s), rules=rules))


def pair(a, b, *, codes=("B738", "B738"), apart_m=400, **rules):
    (kind_a, runway_a), (kind_b, runway_b) = a.split(), b.split()
    flights = (
        flight("A", kind_a, 2000, "G0", runway_a, codes[0]),
        flight("B", kind_b, 2000, "G3", runway_b, codes[1]),
    )
    return scenario_of(
        *flights, **{"network": airfield(apart_m), "realistic": FULL_LENGTH, "gap2_s": 900, **rules}
    )


HEAVY = ("B77W", "B738")
TWO_MILES_S = 57  # 3,704 m at 143 kt, and 6 s from the threshold


@pytest.mark.parametrize(
    ("scenario", "seconds"),
    [
        (pair("departure 09R", "departure 09R"), 68),  # A and B draw one course
        (pair("departure 09R", "departure 09R", codes=HEAVY), 120),
        (pair("departure 09R", "departure 09R", codes=HEAVY, realistic={"intersection_charge_s": 0}), 180),
        (pair("departure 09R", "departure 09L"), 1),
        (pair("departure 09R", "departure 09L", codes=HEAVY), 120),
        (pair("departure 09R", "departure 09L", codes=HEAVY, apart_m=900), 1),
        (pair("departure 09R", "departure 09L", weather="instrument"), 68),
        (pair("arrival 09R", "arrival 09L", codes=HEAVY), 126),
        (pair("departure 09R", "arrival 09R"), TWO_MILES_S),
        (pair("departure 09R", "arrival 09L"), 1),
        (pair("departure 09R", "arrival 09L", apart_m=200), 1),
        (pair("departure 09R", "arrival 09L", apart_m=200, codes=HEAVY), TWO_MILES_S),
        (pair("departure 09R", "arrival 09L", weather="instrument"), TWO_MILES_S),
        (pair("departure 09R", "arrival 27R"), 300),
    ],
)
def test_runways_that_depend_on_each_other(scenario, seconds):
    assert least_gap_s(scenario) == seconds
    a, b = (unimpeded(scenario, name) for name in "AB")
    due = 2000 + rolls_at(scenario, a) - rolls_at(scenario, b) + 5
    flights = replace(scenario.flights[0], weight=100), replace(scenario.flights[1], time=due)
    plan = taxigui.solve(tight := replace(scenario, flights=flights), method="fcfs").plan
    first, second = (rolls_at(tight, movement) for movement in plan.movements)
    assert second - first > seconds - 1


def test_the_planner_keeps_the_trail_gap_behind_a_pushed_aircraft():
    due = ("A", 600, "G0"), ("B", 740, "G2"), ("C", 750, "G0")
    flights = (flight(name, "departure", time, stand) for name, time, stand in due)
    scenario = scenario_of(*flights, realistic={"trail_gap_m": 53, "engine_start_s": 146})
    plan = taxigui.solve(scenario, method="fcfs").plan
    assert taxigui.check(scenario, plan, allow_late=True) == []


def test_a_wait_for_the_other_runway_names_the_weather():
    scenario = pair("departure 09R", "arrival 09L", weather="instrument")
    a, b = (unimpeded(scenario, name) for name in "AB")
    due = 2000 + rolls_at(scenario, a) - rolls_at(scenario, b) + 5
    tight = replace(scenario, flights=(scenario.flights[0], replace(scenario.flights[1], time=due)))
    plan = taxigui.solve(tight, method="fcfs").plan
    assert any("in instrument weather" in str(wait) for name in "AB" for wait in waits(tight, plan, name))


def test_on_an_intersecting_runway_the_second_goes_once_the_first_is_past():
    network = airfield()
    across = Runway("09L/27R", ((0, 400), (1500, -200)), (RunwayEnd("09L", ("n0",)),))
    scenario = pair(
        "departure 09R", "departure 09L", network=replace(network, runways=(network.runways[0], across))
    )
    roll = course_of(scenario, unimpeded(scenario, "A")).roll
    assert least_gap_s(scenario) == np.ceil(np.sqrt(2 * (1000 + 75 - 30) / roll.rate_mps2)) < roll.seconds


def test_a_take_off_waits_for_a_landing_to_clear_but_may_line_up_behind_it():
    scenario = pair("arrival 09R", "departure 09R")
    arrival, departure = (unimpeded(scenario, name) for name in "AB")
    gap = least_gap_s(scenario, rules=(7, 8, 9))
    assert gap > arrival.arrive_s[1] - 2000
    assert gap - (departure.end_s - departure.leave_s[-2]) < arrival.start_s - 2000


def test_a_crossing_waits_with_its_nose_behind_the_hold_line():
    scenario = pair("departure 09R", "arrival 09L", codes=("B738", "B77W"))
    departure, arrival = (unimpeded(scenario, name) for name in "AB")
    hold = arrival.nodes.index("m2300")
    shift = departure.end_s + 5 - arrival.leave_s[hold]
    (fault,) = faults(scenario, departure, later(arrival, shift), rules=(9,))[-1:]
    assert "B" in fault and "A" in fault
    waiting = later(later(arrival, shift), 60, hold)
    assert faults(scenario, departure, waiting) == []
    motion = trajectory_of(scenario, waiting)
    standing = motion.points[(motion.speeds_mps == 0) & (motion.points.imag > 0)]
    assert len(standing) > 30 and 80 < standing.imag.min() - 73.9 / 2 < 90


def test_nobody_waits_in_a_protected_area():
    scenario = scenario_of(flight("B", "arrival", 2000, runway="09L"))
    movement = unimpeded(scenario, "B")
    for node in ("s2300", "h2300"):  # on the runway, and with its tail over the line
        assert "may not stop" in faults(scenario, later(movement, 30, movement.nodes.index(node)))[0]


def test_rows_quicker_than_the_motion_allows_are_refused():
    scenario = scenario_of(flight("A", "departure", 2000))
    movement = unimpeded(scenario, "A")
    classic = taxigui.solve(replace(scenario, rules=taxigui.Rules()), method="fcfs").plan.movements[0]
    assert faults(scenario, movement) == [] and "it needs" in faults(scenario, classic)[0]


def test_an_exit_that_the_type_cannot_make_is_refused():
    early = unimpeded(scenario_of(flight("A", "arrival", 2000, code="AT72")), "A")
    heavy = scenario_of(flight("A", "arrival", 2000, code="B77W"))
    assert "cannot make this exit" in faults(heavy, early, rules=(1,))[0]


@pytest.mark.parametrize("nodes", [("G0",), ("G0", "nowhere"), ("s1700", "G0")])
def test_a_broken_route_is_reported_and_given_no_motion(nodes):
    times = (2000.0,) * len(nodes)
    assert faults(
        scenario_of(flight("A", "arrival", 2000)), Movement("A", "", "", nodes, times, times), rules=(1,)
    )


@pytest.mark.parametrize(("code", "is_clear"), [("B738", True), ("B77W", False)])
def test_the_gap_in_trail_counts_from_the_tail(code, is_clear):
    """Both stand on taxiway A, with their middles 100 m apart."""
    scenario = pair(
        "departure 09R", "departure 09R", codes=(code, code), realistic={"trail_gap_m": 40, **FULL_LENGTH}
    )
    a, b = (unimpeded(scenario, name) for name in "AB")
    a, b = later(a, 600, a.nodes.index("A300")), later(later(b, 300), 500, b.nodes.index("A400"))
    assert [fault for fault in faults(scenario, a, b) if "26.1 m behind the tail of A" not in fault] == []
    assert (faults(scenario, a, b) == []) == is_clear


@pytest.mark.parametrize(("code", "passes"), [("B738", True), ("B77W", False)])
def test_wing_tips_decide_who_can_pass_on_parallel_taxiways(code, passes):
    """Taxiway A is moved to 70 m from the lane, where B starts its engines."""
    network = airfield()
    nodes = tuple(
        replace(n, y=-330) if n.id in ("A1300", "A1400", "A1500", "A1600") else n for n in network.nodes
    )
    flights = (
        flight("A", "departure", 2000, "G0", "27L", code),
        flight("B", "departure", 2000, "G2", code=code),
    )
    scenario = scenario_of(*flights, network=replace(network, nodes=nodes, max_turn_deg=150))
    route = ("G0", "L0", "L-1", *(f"A{x}" for x in range(1200, 3500, 100)), "h3400", "s3400")
    untimed = Movement("A", "", "", route, (0.0,) * len(route), (0.0,) * len(route))
    times = tuple(2000 + np.append(0, np.cumsum(course_of(scenario, untimed).least_s)))
    a, b = replace(untimed, arrive_s=times, leave_s=times), unimpeded(scenario, "B")
    found = faults(scenario, a, later(b, times[route.index("A1500")] - 2150), rules=(6,))
    assert found == [] if passes else "clear of each other" in found[0]
