"""An aircraft leaves from the stand that it came to, with stand occupancy or without."""

from dataclasses import replace

import pytest

import taxigui
from taxigui import InputError
from taxigui.assignment import assign
from tests.realistic.field import RULES, airfield, flight

ARRIVAL, DEPARTURE = (
    flight("A1", "arrival", 1000, "", tail="T"),
    flight("D1", "departure", 9000, "", tail="T"),
)
APART = [replace(ARRIVAL, stand="G0"), replace(DEPARTURE, stand="G3")]


def test_it_is_refused_if_no_stand_serves_both_flights():
    network = airfield()
    only_in, only_out = {("L0", "G0"), ("L1", "G1")}, {("L2", "G2"), ("L3", "G3")}

    def directed(link):
        if (step := (link.source, link.target)) not in only_in | only_out:
            return link
        return replace(link if step in only_in else link.starting_at(link.target), one_way=True)

    with pytest.raises(InputError, match="A1 and D1 are one turnaround, but no stand has a route for both"):
        assign(replace(network, links=tuple(map(directed, network.links))), [ARRIVAL, DEPARTURE], RULES)


def test_it_keeps_its_stand_for_days():
    flights = [replace(ARRIVAL, stand="G2"), replace(DEPARTURE, time=200_000)]
    assert assign(airfield(), flights, RULES).flights[1].stand == "G2"


@pytest.mark.parametrize("has_occupancy", [False, True])
def test_the_checker_rejects_a_plan_that_moves_it(has_occupancy):
    plan = taxigui.solve(assign(airfield(), APART, RULES), method="fcfs").plan
    rules = replace(RULES, stand_occupancy=has_occupancy)
    found = taxigui.check(assign(airfield(), [ARRIVAL, DEPARTURE], rules, plan=plan), plan)
    assert any(
        each.rule == 10 and "came to stand G0, and leaves from here with no tow" in each.cause
        for each in found
    )


def test_a_schedule_that_names_two_stands_is_warned_of():
    assert any("A1 at G0 and D1 at G3" in notice for notice in assign(airfield(), APART, RULES).notices)
