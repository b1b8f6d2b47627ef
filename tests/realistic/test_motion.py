"""One aircraft alone: its phases, its exit or entry, and its route."""

from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest

import taxigui
from taxigui.model import Link, Node
from taxigui.model.airframes import MIX, airframe
from taxigui.motion.kinetics import trajectory_of
from taxigui.motion.trajectory import ENGINE_START, PHASES, PUSHBACK, TAKEOFF, TAXI
from tests.realistic.field import RULES, airfield, flight, scenario_of


def alone(kind, *, network=None, realistic=None, **traits):
    scenario = scenario_of(flight("F", kind, 1000, **traits), network=network, realistic=realistic)
    result = taxigui.solve(scenario, work_limit=0)
    (movement,) = result.plan.movements
    return result, movement, trajectory_of(scenario, movement)


def phases(motion):
    return [(PHASES[phase], len(list(seconds))) for phase, seconds in groupby(motion.phases)]


def test_a_departure_is_pushed_tail_first_starts_its_engines_and_rolls():
    result, movement, motion = alone("departure")
    names, seconds = zip(*phases(motion), strict=True)
    assert names == ("pushback", "engine_start", "taxi", "line_up", "takeoff")
    assert seconds[:2] == (67, 146) and 28 < seconds[3] < 45
    assert result.status == "optimal" and result.cost == pytest.approx(result.unimpeded_s, abs=0.01)
    assert (
        result.taxi_s == pytest.approx(len(motion.times_s) - 1, abs=1)
        and result.taxi_s > movement.taxi_s + 30
    )

    assert motion.points[0] == pytest.approx(1300 - 470j, abs=0.1) and motion.headings_deg[
        0
    ] == pytest.approx(180)
    assert motion.points[10].imag > -470 and motion.speeds_mps[motion.phases == PUSHBACK].max() < 2
    starting = motion.phases == ENGINE_START
    assert motion.speeds_mps[starting].max() < 1e-6
    assert motion.points[starting] == pytest.approx(1320 - 400j, abs=0.2)  # on the lane, facing its way west
    assert motion.headings_deg[starting] == pytest.approx(270, abs=0.5)
    assert np.abs(motion.points[motion.phases == TAKEOFF].imag).max() < 0.2 and motion.speeds_mps[-1] > 75


def test_a_stand_that_allows_it_is_left_under_power():
    _, _, motion = alone("departure", network=airfield(drive_out=True))
    assert phases(motion)[0][0] == "taxi" and motion.speeds_mps[0] == 0
    assert motion.headings_deg[0] == pytest.approx(0, abs=0.1)


def test_a_heavier_type_rolls_farther():
    rolls = [alone("departure", code=code)[2].course.roll for code in ("AT72", "B738", "B77W")]
    assert rolls[0].distance_m < rolls[1].distance_m < rolls[2].distance_m


@pytest.mark.parametrize(("code", "entry"), [("B738", "s700"), ("B77W", "s0")])
def test_an_intersection_is_only_for_types_that_it_leaves_enough_runway(code, entry):
    assert alone("departure", code=code, realistic={"intersection_charge_s": 0})[1].nodes[-1] == entry


def test_a_dear_intersection_is_passed_by():
    assert alone("departure", realistic={"intersection_charge_s": 300})[1].nodes[-1] == "s0"


@pytest.mark.parametrize(("code", "exit_node"), [("AT72", "s1200"), ("B738", "s1700"), ("B748", "s2300")])
def test_a_landing_takes_the_first_exit_that_it_can_make(code, exit_node):
    result, movement, motion = alone("arrival", code=code)
    assert movement.nodes[0] == exit_node
    assert motion.start_s == pytest.approx(1000, abs=0.01) and movement.start_s > 1015
    assert [name for name, _ in phases(motion)] == ["landing", "taxi"]
    turning_off = motion.speeds_mps[motion.phases == TAXI][0]
    assert turning_off > 12 if exit_node == "s1700" else turning_off < 8
    assert motion.points[-1] == pytest.approx(1300 - 470j, abs=0.3) and motion.speeds_mps[-1] < 0.3
    assert result.taxi_s == pytest.approx(movement.end_s - 1000, abs=0.01)


def test_it_speeds_up_gently_and_slows_for_a_turn():
    _, _, motion = alone("departure", realistic={"acceleration_mps2": 0.3, "intersection_charge_s": 300})
    taxiing = motion.phases == TAXI
    assert 0.25 < np.abs(np.diff(motion.speeds_mps[taxiing])).max() <= 0.3 + 1e-6
    assert motion.speeds_mps[taxiing].max() == pytest.approx(10)
    assert motion.speeds_mps[np.abs(motion.points - (0 - 180j)).argmin()] < 6.5


def test_on_a_runway_too_short_for_it_the_roll_still_fits():
    network = airfield()
    short = replace(network.runways[0], centerline=((-20, 0), (1250, 0)))
    _, _, motion = alone(
        "departure", code="A388", network=replace(network, runways=(short, network.runways[1]))
    )
    assert motion.points[-1].real < 1250


def with_parallel(**traits):
    """A second taxiway, 80 m south of A, from the apron's west end to the runway's."""
    network = airfield()
    nodes = [Node(f"B{x}", x, -260) for x in range(0, 1300, 100)]
    links = [Link(f"B{x}", f"B{x + 100}", name="B", **traits) for x in range(0, 1200, 100)]
    links += [Link("B0", "A0"), Link("B1200", "A1200"), Link("L-1", "B1200")]
    kept = [link for link in network.links if {link.source, link.target} != {"A1200", "L-1"}]
    return replace(network, nodes=(*network.nodes, *nodes), links=(*kept, *links))


def test_each_of_two_parallel_taxiways_has_its_direction():
    free = {"intersection_charge_s": 900, "turn_charge_s": 0}
    assert "A500" in alone("departure", network=with_parallel(), realistic=free)[1].nodes
    network = with_parallel()
    last_exit = replace(
        network.runways[0], ends=(network.end["09R"], replace(network.end["27L"], exits=("s0",)))
    )
    network = replace(network, runways=(last_exit, network.runways[1]))
    assert "B500" in alone("arrival", runway="27L", network=network, realistic=free)[1].nodes


def test_an_apron_lane_is_no_through_route():
    network = with_parallel(apron=True)
    slow = tuple(replace(link, max_speed_mps=9) if link.name == "A" else link for link in network.links)
    for charge, node in ((0, "B500"), (0.5, "A500")):
        charges = {"intersection_charge_s": 900, "apron_charge": charge}
        assert node in alone("departure", network=replace(network, links=slow), realistic=charges)[1].nodes


def test_no_fuel_is_burnt_before_the_engines_start():
    scenario = scenario_of(flight("F", "departure", 0))
    result = taxigui.solve(scenario, work_limit=0)
    burn = taxigui.fuel_by_flight(scenario, result.plan)["F"]
    assert burn.by_phase_kg["pushback"] == 0 and burn.by_phase_kg["engine_start"] == pytest.approx(
        146 * 0.113
    )
    assert burn.by_phase_kg["taxi"] == pytest.approx(
        0.226 * (result.plan.movements[0].taxi_s - 213), abs=0.01
    )
    assert result.fuel_kg == burn.fuel_kg == pytest.approx(sum(burn.by_phase_kg.values()))


def test_a_flight_of_no_type_is_drawn_from_the_mix_and_keeps_it_with_its_tail():
    blank = replace(flight("F", "arrival", 0), type="", wingspan_m=None)
    assert {airframe(replace(blank, id=f"F{k}"), RULES).code for k in range(200)} == set(MIX["large"])
    assert len({airframe(replace(blank, id=f"F{k}", tail="N1"), RULES) for k in range(20)}) == 1
    assert airframe(replace(blank, wingspan_m=21), RULES).wingspan_m == 21


def test_the_taxiway_speed_does_not_slow_a_runway_crossing():
    _, _, motion = alone("arrival", runway="09L", realistic={"taxiway_speed_mps": 6})
    for where, speed_mps in ((2300 + 0j, 10), (2100 - 180j, 6)):
        assert motion.speeds_mps[np.abs(motion.points - where).argmin()] == pytest.approx(speed_mps, abs=1)
