import random
from dataclasses import replace

import pytest

import taxigui
from taxigui.assignment import assign
from taxigui.model import Flight, Link, Network, Node, Rules, Runway, RunwayEnd
from taxigui.model.network import DrawnArea

RULES = Rules(stand_occupancy=True)


def apron(*stands, terminal_to_m=None):
    """Stands S0, S1, ... lie 150 m apart along one taxiway, S0 nearest to the runway."""
    nodes, links = [Node("R", -600, 0), Node("X", -600, 200)], [Link("R", "T0"), Link("X", "T0")]
    for n, more in enumerate(stands):
        nodes += [Node(f"T{n}", 150 * n, 0), Node(f"S{n}", 150 * n, -100, "stand", **more)]
        links += [Link(f"S{n}", f"T{n}"), *([Link(f"T{n - 1}", f"T{n}")] if n else [])]
    runway = Runway("18/36", ((-700, -999), (-700, 999)), (RunwayEnd("36", entries=("R",), exits=("X",)),))
    network = Network(tuple(nodes), tuple(links), (runway,))
    if terminal_to_m is None:
        return network
    corners = ((150, -130), (terminal_to_m, -130), (terminal_to_m, -200), (150, -200))
    return replace(network, outlines=(DrawnArea("terminal", corners),))


def turn(tail, lands_s, leaves_s, stand="", **more):
    return [
        Flight(f"{tail}-in", "arrival", "large", "", "", lands_s, tail=tail, **more),
        Flight(f"{tail}-out", "departure", "large", stand, "", leaves_s, tail=tail, **more),
    ]


def stands(scenario):
    return {flight.tail: flight.stand for flight in scenario.flights}


def test_visits_that_follow_each_other_reuse_the_nearest_stand():
    flights = turn("a", 0, 3000) + turn("b", 5000, 8000) + turn("c", 2000, 6500)
    assert stands(assign(apron({}, {}, {}), flights, RULES)) == {"a": "S0", "b": "S0", "c": "S1"}


def test_a_free_stand_is_preferred_to_one_with_no_slack():
    scenario = assign(apron({}, {}), turn("a", 0, 3000) + turn("b", 3000, 6000), RULES)
    assert len(set(stands(scenario).values())) == 2


def test_a_given_stand_holds_for_the_turnaround_and_is_kept_free():
    scenario = assign(apron({}, {}), turn("a", 0, 3000) + turn("b", 1000, 4000, "S0"), RULES)
    assert [flight.stand for flight in scenario.flights] == ["S1", "S1", "S0", "S0"]


def test_the_one_wide_stand_is_left_for_the_wide_aircraft():
    flights = turn("a", 0, 3000, type="A320") + turn("b", 1000, 4000, type="B772")
    network = apron({"max_wingspan_m": 65}, {"max_wingspan_m": 36})
    assert stands(assign(network, flights, RULES)) == {"a": "S1", "b": "S0"}


def test_an_airline_goes_to_its_own_stand():
    network = apron({"airlines": ("BB",)}, {}, {"airlines": ("AA",)})
    assert stands(assign(network, turn("a", 0, 3000, airline="AA"), RULES)) == {"a": "S2"}


def test_a_remote_stand_is_used_only_when_the_terminal_is_full():
    network = apron({}, {}, {}, terminal_to_m=300)
    flights = turn("a", 0, 5000) + turn("b", 600, 5600)
    assert set(stands(assign(network, flights, RULES)).values()) == {"S1", "S2"}
    scenario = assign(network, flights + turn("c", 1200, 6200), RULES)
    assert set(stands(scenario).values()) == {"S0", "S1", "S2"}
    assert any(notice.startswith("At remote stands") for notice in scenario.notices)


def test_too_few_stands_are_reported():
    scenario = assign(apron({}), turn("a", 0, 3000) + turn("b", 1000, 4000), RULES)
    assert "too few suitable stands" in scenario.notices[-1]
    assert "2 aircraft need a stand; the airport has 1" in scenario.notices[-1]


def test_a_turnaround_that_names_two_stands_is_refused():
    arrival, departure = turn("a", 0, 3000, "S0")
    with pytest.raises(taxigui.InputError, match="one turnaround"):
        assign(apron({}, {}), [replace(arrival, stand="S1"), departure], RULES)


def test_a_busy_day_is_repeatable_and_planned_on_time():
    rng, network = random.Random(1), apron(*[{}] * 7)
    flights = [f for n in range(20) for f in turn(f"t{n}", 1000 * n, 1000 * n + rng.randrange(2000, 4500))]
    scenario = assign(network, flights, RULES)
    assert stands(assign(network, flights[::-1], RULES)) == stands(scenario)
    result = taxigui.solve(scenario, work_limit=1)
    assert result.late == () and taxigui.check(scenario, result.plan) == []
