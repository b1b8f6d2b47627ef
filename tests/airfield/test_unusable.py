"""Exits that the map means are joined, and those that stay unusable are named."""

import pytest

from taxigui.airfield.steps import repair
from taxigui.airfield.survey import LinkTraits, SurveyedRunway
from taxigui.formats.airports import read_airport
from taxigui.routes import route_map
from tests.airfield.fields import airfield, points, problems
from tests.paths import REAL_DATA, needs_real_data
from tests.realistic.field import RULES, flight

OUTER = SurveyedRunway(("09L", "27R"), (0, 250), (3000, 250))
TO_OUTER = [[(0, 0), (0, 250)], [(3000, 0), (3000, 250)]]


def along_runway(network):
    ends = (points(network, (link.source, link.target)) for link in network.links if link.runways)
    return [(a[0], b[0]) for a, b in ends if a[1] == b[1] == 0]


def test_an_exit_that_ends_on_the_next_runway_goes_on_to_the_taxiway_beyond():
    airport = repair(airfield([(1600, 250), (1850, 120), (1850, 0)], *TO_OUTER, strips=[OUTER]))
    assert along_runway(airport.network) == [(1850, 2000)]
    assert not any(link.along_runway for link in airport.network.links)
    assert not [problem for problem in problems(airport) if "09L" in problem]
    assert "staggered crossings joined: 1" in airport.notices[0]


def test_an_exit_with_no_taxiway_near_is_named_and_marked():
    survey = airfield(*TO_OUTER, strips=[OUTER])
    survey.taxiways.append(([(1200, 250), (1450, 120), (1450, 0)], LinkTraits(name="R")))
    airport = repair(survey)
    message = "Exit R of 09L at 1,200 m has no route to any stand."
    assert not along_runway(airport.network)
    assert [(p.x, p.y) for p in airport.places if p.is_problem and p.message == message] == [(1200, 250)]
    assert message in airport.notices[-1]


def test_an_entry_that_no_stand_leads_to_is_named():
    found = problems(repair(airfield([(100, 0), (100, 300)])))
    assert "Entry of 09 at 100 m has no route from any stand." in found


def test_a_fillet_between_intersecting_runways_is_no_crossing():
    across = SurveyedRunway(("18", "36"), (1900, 1500), (1900, -1500))
    airport = repair(airfield([(1820, 0), (1870, 40), (1900, 100)], strips=[across]))
    assert not along_runway(airport.network)


def test_a_rapid_exit_may_turn_back_where_nothing_lies_ahead():
    airport = repair(airfield([(2300, 0), (2650, -200)]))
    assert not problems(airport)
    assert any("an exit had no other way" in place.message for place in airport.places)


@pytest.mark.parametrize(
    ("name", "kept"), [("Route", ""), ("New Taxiway 12", ""), ("Romeo", "Romeo"), ("Route 5", "Route 5")]
)
def test_a_name_that_says_nothing_is_dropped_with_a_notice(name, kept):
    survey = airfield()
    survey.taxiways.append(([(1500, 0), (1500, -200)], LinkTraits(name=name)))
    airport = repair(survey)
    assert {link.name for link in airport.network.links} == {"", "A", kept}
    assert any(name in notice for notice in airport.notices) == (not kept)


@needs_real_data
def test_gatwicks_first_rapid_exit_serves_a_regional_jet():
    network = read_airport(REAL_DATA / "groundnet/EGKK.groundnet.xml").network
    routes = route_map(network, RULES)
    turn_off = routes.unimpeded_nodes(flight("A", "arrival", 0, "61", "26L", "E75L"))[0]
    assert routes.runways.strip["26L"].turn_off_m(turn_off) == pytest.approx(1649, abs=5)
