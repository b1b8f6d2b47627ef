"""An overnight aircraft holds its stand in the assignment, in a plan, in a simulated day and on the map."""

import math
from dataclasses import replace

import pytest

import taxigui
from taxigui.analysis.overnight import overnight_stays
from taxigui.assignment import assign
from taxigui.gui.state.motion import AnimatedTraffic
from taxigui.operations.draws import TYPICAL
from taxigui.operations.simulator import Simulator
from taxigui.studies.simulation.rows import figures_of, flight_rows
from tests.realistic.field import RULES, airfield, flight, scenario_of

HOUR = 3600
FIELD = airfield()


def turn(name, from_h, stand):
    kinds = ("arrival", "departure")
    return [flight(f"{name} {k}", k, (from_h + n) * HOUR, stand, tail=name) for n, k in enumerate(kinds)]


def mornings(*stands):
    return [flight(f"M{n}", "departure", 7 * HOUR + 300 * n, s, tail=f"M{n}") for n, s in enumerate(stands)]


def evening(stand):
    return flight("E", "arrival", 20 * HOUR, stand, tail="E")


def simulated(*flights):
    simulator = Simulator(scenario_of(*flights, network=FIELD, stand_occupancy=True), TYPICAL)
    draw = simulator.draw()
    assert not draw.violations
    return draw, figures_of(flight_rows(draw, RULES, simulator.pilots(0, 0)))


def test_blank_stands_keep_off_overnight_aircraft():
    flights = [*mornings("", "", ""), *turn("X", 3, ""), evening(""), *turn("Y", 22, "")]
    stand = {f.id: f.stand for f in assign(FIELD, flights, replace(RULES, stand_occupancy=True)).flights}
    assert len({stand[name] for name in ("M0", "M1", "M2", "X arrival")}) == 4
    assert stand["E"] != stand["Y arrival"]


def test_a_simulated_arrival_leaves_them_their_stands():
    draw, figures = simulated(*mornings("G0"), *turn("X", 3, "G0"), evening("G1"), *turn("Y", 22, "G1"))
    stand = {f.id: f.stand for f in draw.scenario.flights}
    assert stand["M0"] == "G0" != stand["X arrival"] and stand["E"] == "G1" != stand["Y arrival"]
    assert (figures["night_tows"], figures["changed_stand"]) == (0, 4)
    traffic = AnimatedTraffic(draw.scenario, draw.plan)
    parked = [{pose.flight.id for pose in traffic.parked(hour * HOUR)} for hour in (0, 3.5, 12, 30)]
    assert parked == [{"M0"}, {"M0", "X departure"}, set(), {"E"}]


def test_with_no_stand_to_spare_one_is_towed_and_nobody_waits():
    draw, figures = simulated(*mornings("G0", "G1", "G2", "G3"), *turn("X", 3, "G0"), evening("G1"))
    assert (figures["night_tows"], figures["stand_wait_s"], figures["changed_stand"]) == (1, 0, 0)
    starts_s = {stay.flight: stay.start_s for stay in overnight_stays(draw.scenario, draw.plan)}
    assert starts_s["M0"] == pytest.approx(4 * HOUR, abs=900) and starts_s["M1"] == -math.inf


@pytest.mark.parametrize("method", ["fcfs", "controller"])
def test_a_plan_keeps_the_stands_that_are_named_and_tells_of_the_tow(method):
    flights = (*mornings("G0", "G1"), *turn("X", 3, "G0"), evening("G1"))
    [notice] = taxigui.solve(scenario_of(*flights, stand_occupancy=True), method=method).notices
    assert "Of the 3 aircraft" in notice and "1 must be towed to make room: M0 at G0" in notice
    assert not taxigui.solve(scenario_of(*flights), method=method).notices
