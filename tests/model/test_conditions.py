from dataclasses import replace

import pytest

from taxigui.errors import InputError
from taxigui.model import Event, Flight, Rules
from taxigui.model.conditions import Conditions
from taxigui.model.visits import visits
from tests.realistic.field import RULES, SOUTH, airfield, flight

NETWORK = airfield()


def conditions(*events, rules=RULES):
    return Conditions(NETWORK, rules, [Event(*event) for event in events])


def test_a_stretch_closes_only_the_links_between_two_junctions():
    [closure] = conditions(("close", 0, None, "a between C700 and c1200")).closures
    assert {node for step in closure.steps for node in step} == {f"A{x}" for x in range(700, 1300, 100)}
    assert closure.nodes == {f"A{x}" for x in range(800, 1200, 100)}


def test_one_row_may_close_several_things_of_different_kinds():
    runway, stand, taxiway = conditions(("close", 0, None, "9R, gate g1, R")).closures
    assert (runway.runway, stand.stand, taxiway.name) == (SOUTH, "G1", "taxiway R")
    assert ("h0", "s0") in runway.steps and ("A0", "h0") not in runway.steps


def test_the_later_of_two_events_holds_and_the_earlier_then_resumes():
    day = conditions(("depart", 500, 900, "27L"), ("depart", 100, None, "09R 09L"))
    flows = [day.flow_at("departure", time) for time in (0, 100, 500, 900)]
    assert flows == [(), ("09R", "09L"), ("27L",), ("09R", "09L")]


def test_a_standard_route_is_for_its_stands_runway_and_kind_and_yields_to_a_via():
    day = conditions(("route", 0, 5000, "G[01] to 09R via L A"))
    assert day.via(flight("D", "departure", 10)) == (("taxiway", "L"), ("taxiway", "A"))
    assert day.via(flight("D", "departure", 10, via=("A700",))) == (("node", "A700"),)
    others = [("departure", 10, "G2"), ("arrival", 10), ("departure", 5000), ("departure", 10, "G0", "09L")]
    assert not any(day.via(flight("X", *other)) for other in others)


def test_only_departures_that_are_ready_during_deicing_need_a_pad():
    day = conditions(("deice", 100, 200, "A:2"))
    assert len(day.pad_nodes(flight("D", "departure", 100))) == 2
    assert not day.pad_nodes(flight("D", "departure", 200)) and not day.pad_nodes(flight("A", "arrival", 150))


@pytest.mark.parametrize(
    ("event", "cause"),
    [
        (("close", 0, None, "C70"), "no taxiway or runway or stand or node 'C70'; did you mean C700"),
        (("close", 0, None, "L between C0 and A"), "taxiway L does not meet taxiway C0"),
        (("arrive", 0, None, "18"), "no runway end '18'"),
        (("weather", 0, None, "fog"), "visual or instrument"),
        (("deice", 0, None, "R:9"), "pad R has room for"),
        (("route", 0, None, "G0 09R"), "a route is written as"),
        (("close", 9, 9, "A"), "until is not after from"),
    ],
)
def test_an_event_that_does_not_fit_says_why(event, cause):
    with pytest.raises(InputError, match=cause):
        conditions(event)


def test_weather_needs_the_realistic_profile():
    with pytest.raises(InputError, match="needs the realistic profile"):
        conditions(("weather", 0, None, "instrument"), rules=Rules())


def test_one_end_of_a_window_takes_the_other_along():
    landing = flight("A", "arrival", 1000)
    changes = [{}, {"earliest": 500}, {"earliest": 2000}, {"latest": 100}]
    windows = [RULES.window(replace(landing, **change)) for change in changes]
    assert windows == [(880, 1120), (500, 1120), (2000, 2000), (100, 100)]


def test_a_tow_ends_one_visit_and_begins_the_next():
    landing = Flight("A", "arrival", "large", "G0", "09R", 0, tail="N1")
    tow = replace(landing, id="T", kind="tow", runway="", to_stand="G1", time=3000)
    leaving = replace(landing, id="D", kind="departure", stand="G1", time=9000)
    found = [(visit.flights, visit.stand) for visit in visits([leaving, tow, landing])]
    assert found == [((landing, tow), "G0"), ((tow, leaving), "G1")]
