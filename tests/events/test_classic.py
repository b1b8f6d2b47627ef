"""Closures, changes of direction, own windows and given routes, on an airport that is worked out by hand."""

import itertools
import math
import random
from dataclasses import replace

import mip
import pytest

import taxigui
from taxigui.model import Event, Flight, Link, Network, Node, Rules, Runway, RunwayEnd, Scenario
from tests.analysis.small_airport import NETWORK, RULES

METHODS = ["auto", "fcfs", "controller", "rolling", "exact"]


def departure(name="D", time=1000, **more):
    """It takes 130 s by taxiway A, and 150 s by C."""
    return Flight(name, "departure", "large", "P", "27", time, **more)


def solved(flights, *events, method="auto", network=NETWORK, **rules):
    scenario = Scenario(network, tuple(flights), replace(RULES, **rules), events=events)
    result = taxigui.solve(scenario, method=method, work_limit=2)
    assert not any("safety check" in notice or "was lost" in notice for notice in result.notices)
    return result


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("until", [5000, None])
def test_a_flight_goes_round_a_closure_and_only_while_it_lasts(method, until):
    flights = departure("early", 500), departure(), departure("after", 6000)
    plan = solved(flights, Event("close", 900, until, "A"), method=method).plan
    assert [m.taxi_s for m in plan.movements] == [130, 150, 130 if until else 150]


@pytest.mark.parametrize("method", ["auto", "rolling", "exact"])
def test_it_waits_at_the_stand_if_that_is_cheaper(method):
    result = solved([departure()], Event("close", 0, 1050, "A"), method=method)
    assert result.cost == pytest.approx(130 + 0.25 * 40, abs=0.01) and result.plan.movements[
        0
    ].start_s == pytest.approx(1040, abs=0.01)
    assert result.status == "optimal"


@pytest.mark.parametrize(
    ("what", "start_s"), [("27", 1280), ("runway 09/27", 1280), ("P", 1400), ("B", 1290)]
)
def test_runways_and_stands_close_too(what, start_s):
    result = solved([departure()], Event("close", 0, 1400, what))
    assert result.plan.movements[0].start_s == pytest.approx(start_s, abs=0.01)


def test_the_checker_names_the_event():
    plan = solved([departure()]).plan
    for event, place in (
        (Event("close", 1100, 1200, "a"), "taxiway A"),
        (Event("close", 1160, None, "27"), "runway 09/27"),
    ):
        (violation,) = taxigui.check(Scenario(NETWORK, (departure(),), RULES, events=(event,)), plan)
        assert (violation.rule, violation.place) == (13, place) and str(event) in violation.cause
    assert (
        taxigui.check(
            Scenario(NETWORK, (departure(),), RULES, events=(Event("close", 1110, None, "A"),)), plan
        )
        == []
    )


def test_a_flight_that_is_cut_off_for_good_is_named_with_the_event():
    with pytest.raises(taxigui.InputError, match=r"flight D: no route .* 'close B from 00:00:00'"):
        solved([departure()], Event("close", 0, None, "B"))


def test_closing_a_taxiway_leaves_the_past_alone():
    flights = tuple(departure(f"D{k}", 1000 + 400 * k) for k in range(5))
    before = solved(flights).plan
    closed = Scenario(NETWORK, flights, RULES, events=(Event("close", 1700, None, "A"),))
    after = taxigui.solve(closed, previous=before, keep_until=1700, work_limit=1)
    assert after.plan.movements[:2] == before.movements[:2] and not after.notices
    assert all("L" in m.nodes for m in after.plan.movements[2:])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("via", [("C",), ("c", "B"), ("L",), ("J", "L", "K", "H", "R")])
def test_a_given_route_is_followed(method, via):
    result = solved([departure(via=via)], method=method)
    assert result.plan.movements[0].nodes == ("P", "J", "L", "K", "H", "R")
    assert result.cost == result.unimpeded_s == result.lower_bound == 150


def test_a_route_that_is_not_followed_or_cannot_be():
    (violation,) = taxigui.check(
        Scenario(NETWORK, (departure(via=("C",)),), RULES), solved([departure()]).plan
    )
    assert violation.rule == 1 and "taxiway C" in violation.cause
    with pytest.raises(taxigui.InputError, match="no route leads from stand P to runway 27 via B C"):
        solved([departure(via=("B", "C"))])
    with pytest.raises(taxigui.InputError, match="flight D: via: the airport has no taxiway or node 'Z'"):
        solved([departure(via=("Z",))])


def test_a_standard_route_holds_for_its_stands_and_its_time():
    flights = departure(), replace(departure("Q", 1500), stand="Q"), departure("later", 3000)
    plan = solved(flights, Event("route", 0, 2000, "P* to 27 via C")).plan
    assert ["L" in m.nodes for m in plan.movements] == [True, False, False]


def strip():
    """Each landing has its own exit and stand, so that only the runway matters."""
    nodes = [Node(f"{kind}{k}", 1000 * k, y, kind) for k in range(8) for kind, y in (("", 0), ("stand", 100))]
    exits = tuple(str(k) for k in range(8))
    runway = Runway(
        "R", ((0, 0), (8000, 0)), (RunwayEnd("09", ("0",), exits), RunwayEnd("27", ("7",), exits))
    )
    return Network(tuple(nodes), tuple(Link(k, f"stand{k}") for k in exits), (runway,))


@pytest.mark.parametrize("method", ["auto", "fcfs", "exact"])
def test_a_change_of_direction_leaves_time_for_the_last_take_off(method):
    flights = (
        Flight("D", "departure", "large", "stand0", "09", 1000, latest=1000),
        Flight("A", "arrival", "large", "stand3", "27", 1200, earliest=1200),
    )
    flow = Event("arrive", 1100, None, "27")
    plain, changing = (
        solved(flights, *events, network=strip(), method=method).plan for events in ((), (flow,))
    )
    assert (plain.movements[1].start_s, changing.movements[1].start_s) == pytest.approx(
        (1200, 1310), abs=0.01
    )
    (violation,) = taxigui.check(Scenario(strip(), flights, RULES, events=(flow,)), plain)
    assert "opposite ways need 300 s" in violation.cause


def test_a_flight_s_own_window_replaces_the_gaps():
    flights = departure("A", earliest=1300), departure("B", 1300, earliest=900, latest=1200)
    plan = solved(flights, gap1_s=0).plan
    assert [m.start_s for m in plan.movements] == [1300, 1200]
    (violation,) = taxigui.check(
        Scenario(NETWORK, (flights[0], replace(flights[1], latest=1100)), RULES), plan
    )
    assert violation.rule == 2 and violation.flights == ("B",)


def best_landing_cost(flights, table):
    """The least weighted move from the target times, over every order."""
    best = math.inf
    for order in itertools.permutations(flights):
        soonest = []
        for b in order:
            soonest.append(
                max(
                    [
                        b.earliest,
                        *(
                            t + table[a.wake_class][b.wake_class]
                            for a, t in zip(order, soonest, strict=False)
                        ),
                    ]
                )
            )
        if any(time > flight.latest for flight, time in zip(order, soonest, strict=True)):
            continue
        model = mip.Model(solver_name=mip.CBC)
        model.verbose = 0
        at = {flight: model.add_var(lb=flight.earliest, ub=flight.latest) for flight in order}
        moved = {flight: model.add_var(obj=flight.weight) for flight in order}
        for flight in order:
            model += moved[flight] >= at[flight] - flight.time
            model += moved[flight] >= flight.time - at[flight]
        for a, b in itertools.combinations(order, 2):
            model += at[b] >= at[a] + table[a.wake_class][b.wake_class]
        model.optimize()
        best = min(best, model.objective_value)
    return best


@pytest.mark.parametrize("seed", range(6))
def test_landings_with_their_own_windows_reach_the_optimum(seed):
    rng = random.Random(seed)
    table = {a: {b: rng.choice([3, 8, 15]) for b in "xyz"} for a in "xyz"}
    flights = []
    for k in range(5):
        time = 200 + rng.randrange(25)
        window = {"earliest": time - rng.randrange(30), "latest": time + rng.choice([2, 20, 400])}
        flights.append(
            Flight(
                f"F{k}",
                "arrival",
                rng.choice("xyz"),
                f"stand{k}",
                "09",
                time,
                weight=rng.choice([10, 30]),
                **window,
            )
        )
    rules = Rules(hold_cost=1, landing_occupancy_s=0, min_distance_m=0, arrival_wake_s=table)
    result, best = (
        taxigui.solve(Scenario(strip(), tuple(flights), rules), work_limit=30),
        best_landing_cost(flights, table),
    )
    if best == math.inf:
        assert result.status == "infeasible"
    else:
        assert result.status == "optimal"
        assert result.cost - 10 * sum(flight.weight for flight in flights) == pytest.approx(best, abs=0.1)
