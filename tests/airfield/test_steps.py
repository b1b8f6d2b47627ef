import math

import pytest
import shapely

from taxigui.airfield.steps import repair
from taxigui.airfield.survey import LinkTraits, Parking, unique_names
from taxigui.errors import InputError
from taxigui.model import DrawnArea
from taxigui.model.earth import Projection
from tests.airfield.fields import airfield, problems, route

PIERS = (
    (900, -420),
    (930, -420),
    (930, -700),
    (1070, -700),
    (1070, -420),
    (1100, -420),
    (1100, -760),
    (900, -760),
)


@pytest.mark.parametrize("start", [(1500, -200), (1500, -203), (1500, -220), (1500, -150)])
def test_a_taxiway_that_meets_another_without_a_shared_node_is_joined(start):
    airport = repair(airfield([start, (1500, -900)], stands=[Parking("FAR", (1560, -850), 270)]))
    assert not problems(airport)
    assert any(math.dist((place.x, place.y), (1500, -200)) < 25 for place in airport.places)


def test_nothing_is_drawn_across_a_runway():
    airport = repair(airfield([(1200, 40), (1200, 400)], stands=[Parking("NORTH", (1260, 120))]))
    assert problems(airport) == ["Stand NORTH has no route to any runway or from any runway."]
    assert "pieces that lead to no runway left out: 1" in airport.notices[0]
    assert not [node for node in airport.network.nodes if node.y > 0 and not node.is_stand]


def test_gates_in_an_alley_stand_outside_and_share_a_lane():
    gates = [Parking(f"G{x}-{y}", (x, -y)) for x in (926, 1074) for y in (480, 540, 600)]
    airport = repair(airfield(stands=gates, outlines=[DrawnArea("terminal", PIERS)]))
    network, terminal = airport.network, shapely.Polygon(PIERS)
    for link in network.links:
        line = shapely.LineString([network.node[link.source].point, network.node[link.target].point])
        assert terminal.distance(line) > 15
    routes = [route(network, gate.name, "departure", "09") for gate in gates]
    assert all(30 <= network.length(arcs[0].link) <= 80 for arcs in routes)
    assert (
        len({next(arc.target for arc in arcs if network.node[arc.target].y == -200) for arcs in routes}) == 1
    )


def test_a_distant_stand_pushes_back_a_short_way_and_then_taxis_slowly():
    network = repair(airfield(stands=[Parking("FAR", (1500, -500), 0)])).network
    pushback, lane, *_ = route(network, "FAR", "departure", "09")
    assert network.length(pushback.link) == 50
    assert lane.link.max_speed_mps == 5


def test_a_corner_too_sharp_to_take_is_eased_if_it_is_the_only_way():
    survey = airfield([(2500, -200), (2500, -900), (2800, -600)], stands=[Parking("S2", (2800, -600))])
    airport = repair(survey)
    assert not problems(airport)
    assert "corners eased: 1" in airport.notices[0]


def test_a_lead_in_that_doubles_back_is_redrawn():
    survey = airfield([(2500, -200), (2500, -400), (2505, -340)], stands=[Parking("S2", (2505, -340))])
    airport = repair(survey)
    assert not problems(airport)
    assert "lead-ins redrawn: 1" in airport.notices[0]


@pytest.mark.parametrize(("y", "expected"), [(-400, []), (-900, ["Stand IN has no route to any runway."])])
def test_a_one_way_dead_end_gets_a_way_out_or_is_reported(y, expected):
    survey = airfield(stands=[Parking("IN", (2500, y))])
    survey.taxiways.append(([(2500, -200), (2500, y)], LinkTraits(flow=1)))
    assert problems(repair(survey)) == expected


def test_curves_are_simplified_and_slow_and_straights_are_split():
    arc = [(2400 + 40 * math.sin(t / 20), -500 + 40 * math.cos(t / 20)) for t in range(32)]
    network = repair(airfield([(2000, -200), (2000, -460), *arc, (2440, -900)])).network
    assert all(10 <= network.length(link) <= 200 for link in network.links)
    on_arc = {node.id for node in network.nodes if math.dist(node.point, (2420, -480)) < 40}
    assert 2 <= len(on_arc) <= 4
    assert all(link.max_speed_mps < 9 for link in network.links if {link.source, link.target} <= on_arc)
    assert any(link.name == "A" and link.max_speed_mps is None for link in network.links)


def test_what_is_missing_is_named():
    survey = airfield()
    survey.stands = []
    with pytest.raises(InputError, match="no stands or gates"):
        repair(survey)


def test_names_are_made_unique_without_taking_one_that_is_in_use():
    assert unique_names(["A", "A", "A-2", "", "P1"], "P") == ["A", "A-3", "A-2", "P2", "P1"]


def test_projection_keeps_distances_even_across_the_date_line():
    project = Projection.amid([(60, 180)])
    assert project(60.01, 180) == pytest.approx((0, 1114.1), abs=0.2)
    assert math.dist(project(60, 179.99), project(60, -179.99)) == pytest.approx(1116, abs=0.2)
