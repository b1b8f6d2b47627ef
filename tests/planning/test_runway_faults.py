"""Plans that would be unsafe on real runways: wake between close parallels, and short cuts along a runway."""

from dataclasses import replace
from itertools import pairwise

import pytest

import taxigui
from taxigui.model import Flight, Link, Network, Node, Rules, Runway, RunwayEnd, Scenario

RULES = Rules(pushback_s=0, min_distance_m=0)


def two_runways(far_end=(3000, 300), kind="departure", leader="super"):
    nodes = (Node("A", 0, -100, "stand"), Node("B", 0, 400, "stand"), Node("a", 0, 0), Node("b", 0, 300))
    runways = (
        Runway("S", ((0, 0), (3000, 0)), (RunwayEnd("09R", ("a",), ("a",)),), conflicts_with=("N",)),
        Runway("N", ((0, 300), far_end), (RunwayEnd("09L", ("b",), ("b",)),)),
    )
    flights = (Flight("F1", kind, leader, "A", "09R", 1000), Flight("F2", kind, "small", "B", "09L", 1001))
    network = Network(nodes, (Link("A", "a"), Link("B", "b")), runways)
    return Scenario(network, tuple(replace(f, weight=9 - 8 * k) for k, f in enumerate(flights)), RULES)


def apart_s(plan):
    return plan.movement["F2"].end_s - plan.movement["F1"].end_s


@pytest.mark.parametrize("method", ["auto", "fcfs", "rolling", "exact", "thesis"])
def test_every_method_keeps_wake_between_close_parallels(method):
    result = taxigui.solve(two_runways(), method=method, work_limit=1)
    assert apart_s(result.plan) == pytest.approx(180, abs=0.01)
    assert result.lower_bound == pytest.approx(9 * 10 + 10 + 0.25 * 179, abs=0.1)


def test_plain_spacing_and_intersecting_runways_need_only_the_occupancy():
    for scenario in (two_runways(leader="large"), two_runways(far_end=(3000, -900))):
        assert apart_s(taxigui.solve(scenario, method="fcfs").plan) == pytest.approx(40, abs=0.01)


@pytest.mark.parametrize("kind", ["departure", "arrival"])
def test_the_checker_names_the_wake_rule(kind):
    plan = taxigui.solve(two_runways(kind=kind, leader="large", far_end=(3000, -900)), method="fcfs").plan
    (violation,) = taxigui.check(two_runways(kind=kind), plan)
    assert violation.rule == 7 and "close parallel" in violation.place


def test_replays_keep_that_wake():
    scenario = two_runways()
    found = taxigui.stress(scenario, taxigui.solve(scenario, method="fcfs").plan, runs=50, speed_loss=0)
    assert found.plan.flights["F2"].mean > 10


def with_short_cut(runway, detour=True):
    """From stand G, the way along runway S to its far side is shorter than the taxiway round its end."""
    points = {"t": (0, -100), "a": (0, 0), "b": (500, 0), "n": (500, 900), "far": (-900, 400)}
    nodes = (Node("G", 0, -200, "stand"), *(Node(name, *at) for name, at in points.items()))
    links = [Link("G", "t"), Link("t", "a", runways=("S",)), Link("a", "b", name="S", runways=("S",))]
    links += [Link("b", "n", runways=("S",)), Link("t", "far", closed=not detour), Link("far", "n")]
    runways = (
        Runway("S", ((-100, 0), (600, 0)), (RunwayEnd("27", ("b",)),)),
        Runway("N", ((500, 900), (3000, 900)), (RunwayEnd("09", ("n",)),)),
    )
    flight = Flight("F", "departure", "large", "G", runway, 0)
    return Scenario(Network(nodes, tuple(links), runways), (flight,), RULES)


@pytest.mark.parametrize("runway", ["09", "27"])
@pytest.mark.parametrize("method", ["auto", "fcfs", "exact"])
def test_only_a_flight_with_no_other_way_taxis_along_a_runway(runway, method):
    def solved(scenario):
        return taxigui.solve(scenario, method=method, work_limit=1).plan

    free, cornered = with_short_cut(runway), with_short_cut(runway, detour=False)
    assert ("a", "b") not in pairwise(solved(free).movement["F"].nodes)
    short_cut = solved(cornered)
    assert ("a", "b") in pairwise(short_cut.movement["F"].nodes)
    (violation,) = taxigui.check(free, short_cut)
    assert "taxis along runway S" in violation.cause


def test_planning_again_leaves_a_short_cut():
    short_cut = taxigui.solve(with_short_cut("09", detour=False), method="fcfs").plan
    assert "far" in taxigui.solve(with_short_cut("09"), previous=short_cut).plan.movement["F"].nodes
