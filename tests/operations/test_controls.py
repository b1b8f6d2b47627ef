"""What the meter and the optimiser do with a queue."""

from dataclasses import replace
from statistics import fmean

import pytest

from taxigui.errors import InputError
from taxigui.model import Link, Node
from taxigui.operations.control import Control
from taxigui.operations.controls.meter import Meter
from taxigui.operations.controls.optimiser import Optimiser
from taxigui.operations.draws import TYPICAL
from taxigui.operations.picture import Picture
from taxigui.operations.simulator import Simulator
from tests.operations.airfields import many_stands
from tests.realistic.field import airfield, flight, scenario_of


def under(control, flights, **rules):
    draw = Simulator(scenario_of(*flights, network=many_stands(), **rules), TYPICAL).draw(control=control)
    assert draw.violations == []
    return {operated.flight.id: operated for operated in draw.flights}


def queue(count=10, **more):
    return [flight(f"D{k}", "departure", 1000 + 10 * k, f"S{k}", code="B77W", **more) for k in range(count)]


def excess_s(day):
    return fmean(each.end_s - each.start_s - each.unimpeded_s for each in day.values())


def take_off_s(day):
    return fmean(each.end_s for each in day.values())


@pytest.mark.parametrize("control", [Meter(0.5, 0), Optimiser(0, 0)])
def test_a_control_moves_waiting_to_the_stand_and_keeps_the_runway_busy(control):
    operated, controlled = under(None, queue()), under(control, queue())
    assert excess_s(operated) > 200
    assert excess_s(controlled) < 0.4 * excess_s(operated)
    assert take_off_s(controlled) < take_off_s(operated) + 30


def test_the_optimiser_keeps_a_longer_queue_where_its_pace_is_uneven(monkeypatch):
    even = under(Optimiser(0, 0), queue())
    monkeypatch.setattr(Picture, "lost_spread_s", lambda *_: 30.0)
    assert excess_s(under(Optimiser(0, 0), queue())) > excess_s(even) + 10


def test_a_lower_target_holds_longer():
    short, long = (under(Meter(target, 0), queue()) for target in (0.5, 4))
    assert excess_s(short) < excess_s(long) - 60


@pytest.mark.parametrize("control", [Meter(), Optimiser()])
def test_a_lone_departure_is_not_held(control):
    assert under(control, queue(1))["D0"].start_s == 1000


def test_the_meter_releases_a_departure_whose_stand_is_wanted():
    rules = {"stand_occupancy": True, "min_ground_s": 120}
    held = under(Meter(0, 0), queue(), **rules)["D9"]
    day = under(Meter(0, 0), [*queue(), flight("A", "arrival", 1350, "S9", "09L")], **rules)
    assert day["D9"].start_s < held.start_s - 120
    assert day["A"].flight.stand == "S9"


def test_the_meter_holds_nobody_past_a_slot():
    flights = [*queue(9), flight("slot", "departure", 1100, "S9", code="B77W", ctot=1500)]
    plain = under(Meter(0, 0), queue())["D9"]
    assert under(Meter(0, 0), flights)["slot"].start_s < plain.start_s - 120


def test_the_optimiser_alternates_fixes_that_would_have_to_be_spaced():
    flights = [flight(f"D{k}", "departure", 1000 + 5 * k, f"S{k}", fix="AABB"[k % 4]) for k in range(8)]
    metered, planned = under(Meter(1, 0), flights), under(Optimiser(0, 0), flights)
    assert take_off_s(planned) < take_off_s(metered) - 30


def test_the_optimiser_uses_an_idle_runway_unless_told_to_keep_them():
    flights = [*queue(), flight("north", "departure", 9000, "S0", "09L")]
    free, kept = (under(Optimiser(0, 0, keeps), flights, weather="visual") for keeps in (False, True))
    assert any(each.flight.runway != each.planned.runway for each in free.values())
    assert all(each.flight.runway == each.planned.runway for each in kept.values())
    assert take_off_s(free) < take_off_s(kept)


def test_a_flight_with_a_fix_keeps_its_runway():
    day = under(Optimiser(0, 0), [*queue(fix="NORTH"), flight("north", "departure", 9000, "S0", "09L")])
    assert all(each.flight.runway == each.planned.runway for each in day.values())


@pytest.mark.parametrize("make", [lambda: Meter(-1), lambda: Meter(1, -5), lambda: Optimiser(-1)])
def test_a_bad_setting_is_refused(make):
    with pytest.raises(InputError, match="must be"):
        make()


class AdvisesTheFarEnd(Control):
    def runway(self, flight):
        return "27L" if flight.id == "out" else flight.runway


def test_advice_that_a_parked_aircraft_blocks_is_dropped():
    field = airfield()
    stand, lead_in = Node("X", 3000, -208, "stand"), Link("A3000", "X", apron=True)
    field = replace(field, nodes=(*field.nodes, stand), links=(*field.links, lead_in))
    flights = [
        flight("in", "arrival", 500, "G1", tail="N1"),
        flight("out", "departure", 3000, "G1", tail="N1"),
        flight("parks", "arrival", 1500, "X", tail="N2"),
        flight("stays", "departure", 20_000, "X", tail="N2"),
    ]
    simulator = Simulator(scenario_of(*flights, network=field, stand_occupancy=True), TYPICAL)
    draw = simulator.draw(control=AdvisesTheFarEnd())
    _, out, parks, _ = draw.flights
    assert draw.violations == [] and parks.flight.stand == "X"
    assert (out.start_s, out.flight.runway) == (3000, "09R")
