"""What must hold on any airfield, under every control."""

import math
from dataclasses import replace

import pytest

from taxigui.operations.controls.optimiser import Optimiser
from taxigui.operations.draws import TYPICAL, Chance
from taxigui.operations.simulator import Simulator
from tests.operations.airfields import control_named, random_day

CONTROLS = ("none", "meter", "plan")


def places_before(draw, time_s):
    """Each flight's nodes and times, as far as it had got."""
    found = {}
    for operated in draw.flights:
        movement = operated.movement
        rows = [(n, t) for n, t in zip(movement.nodes, movement.leave_s, strict=True) if t < time_s]
        found |= {operated.flight.id: rows} if rows else {}
    return found


def put_off(scenario, pilots, after_s, by_s):
    """The pilots, with every departure that is ready after that time made later. Nobody is told."""
    late = [f.id for f in scenario.flights if f.is_departure and f.time + pilots[f.id].late_s > after_s]
    assert late
    return pilots | {name: replace(pilots[name], late_s=pilots[name].late_s + by_s) for name in late}


def middle_s(scenario, pilots):
    times = sorted(f.time + pilots[f.id].late_s for f in scenario.flights if f.is_departure)
    return times[len(times) // 2] - 1


@pytest.mark.parametrize("control", CONTROLS)
@pytest.mark.parametrize("seed", range(14))
def test_every_flight_finishes_and_the_checker_passes_the_day(seed, control):
    scenario = random_day(seed)
    draw = Simulator(scenario).draw(seed, 0, control_named(control))
    assert [operated.planned for operated in draw.flights] == list(scenario.flights)
    assert draw.violations == []
    assert all(operated.start_s >= operated.ready_s - 1e-6 for operated in draw.flights)


@pytest.mark.parametrize("seed", [*range(20, 26), 89, 216, 260, 286, 340])
def test_a_day_that_keeps_its_stands_and_runways_ends_too(seed):
    scenario = random_day(seed, 24)
    draw = Simulator(scenario, TYPICAL, keeps_assignments=True).draw()
    assert [operated.flight.ends for operated in draw.flights] == [f.ends for f in scenario.flights]
    assert draw.violations == []


@pytest.mark.parametrize("control", ["none", "meter"])
@pytest.mark.parametrize("seed", range(6))
def test_later_departures_change_nothing_that_came_before(seed, control):
    scenario = random_day(seed, 20)
    simulator = Simulator(scenario)
    pilots = simulator.pilots(seed, 0)
    noon_s = middle_s(scenario, pilots)
    one = simulator.draw(seed, 0, control_named(control), pilots=pilots)
    other = simulator.draw(seed, 0, control_named(control), pilots=put_off(scenario, pilots, noon_s, 900))
    assert places_before(one, noon_s) == places_before(other, noon_s)
    assert places_before(one, math.inf) != places_before(other, math.inf)


@pytest.mark.parametrize("seed", range(6))
def test_later_times_in_the_schedule_change_nothing_that_came_before(seed):
    scenario = random_day(seed, 20)
    noon_s = sorted(f.time for f in scenario.flights if f.is_departure)[-3] - 1
    later = [
        replace(f, time=f.time + 600) if f.is_departure and f.time > noon_s else f for f in scenario.flights
    ]
    one, other = (
        Simulator(each, Chance(punctuality=0)).draw(seed)
        for each in (scenario, replace(scenario, flights=tuple(later)))
    )
    assert places_before(one, noon_s - 60) == places_before(other, noon_s - 60)


@pytest.mark.parametrize("seed", range(4))
def test_the_optimiser_cannot_see_a_drawn_time_early(seed):
    """With the schedule alone it sees nothing of them, and with estimates nothing beyond their reach."""
    scenario = random_day(seed, 20)
    simulator = Simulator(scenario)
    pilots = simulator.pilots(seed, 0)
    noon_s = middle_s(scenario, pilots)
    later = put_off(scenario, pilots, noon_s, 900)
    for error_s, blind_s in ((math.inf, noon_s), (60, noon_s - 1800 - 3 * 60)):
        one, other = (simulator.draw(seed, 0, Optimiser(error_s), pilots=each) for each in (pilots, later))
        assert places_before(one, blind_s) == places_before(other, blind_s)


@pytest.mark.parametrize("seed", range(3))
def test_a_flights_draws_depend_on_the_seed_the_draw_and_its_id_alone(seed):
    scenario = random_day(seed, events=False)
    fewer = replace(scenario, flights=scenario.flights[:4:-1])
    pilots, others = Simulator(scenario).pilots(7, 2), Simulator(fewer).pilots(7, 2)
    assert others == {name: pilots[name] for name in others}
    assert len(set(pilots.values())) == len(pilots)
    assert Simulator(scenario).pilots(7, 3) != pilots != Simulator(scenario).pilots(8, 2)


def test_every_control_meets_the_same_arrivals():
    simulator = Simulator(random_day(3))
    due = [
        [each.ready_s for each in simulator.draw(5, 1, control_named(name)).flights if each.flight.is_arrival]
        for name in CONTROLS
    ]
    assert due[0] and due[0] == due[1] == due[2]


@pytest.mark.parametrize("control", CONTROLS)
def test_a_draw_is_the_same_whatever_was_simulated_before(control):
    scenario = random_day(8, 24)
    used = Simulator(scenario)
    used.draw(1, 0, control_named(control))
    fresh = Simulator(scenario).draw(1, 1, control_named(control))
    assert used.draw(1, 1, control_named(control)).flights == fresh.flights
