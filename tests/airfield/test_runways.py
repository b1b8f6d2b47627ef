import pytest

from taxigui.airfield.steps import repair
from taxigui.airfield.strips import RunwayPiece, conflicts, join_pieces
from taxigui.airfield.survey import LinkTraits, Parking, Survey, SurveyedRunway
from tests.airfield.fields import RUNWAY, airfield, points, problems, route


def test_take_offs_start_at_the_end_and_landings_leave_after_their_roll():
    network = repair(airfield()).network
    assert points(network, network.end["09"].entries) == [(0, 0)]
    assert points(network, network.end["09"].exits) == [(2000, 0), (3000, 0)]
    assert points(network, network.end["27"].exits) == [(0, 0), (500, 0)]


def test_an_exit_that_points_backwards_serves_only_the_other_direction():
    network = repair(airfield([(1500, 0), (1150, -200)])).network
    assert (1500, 0) in points(network, network.end["27"].exits)
    assert (1500, 0) not in points(network, network.end["09"].exits)


def test_a_displaced_threshold_lengthens_the_way_to_the_first_exit():
    survey = airfield()
    survey.strips = [SurveyedRunway(RUNWAY.ends, RUNWAY.start, RUNWAY.finish, displaced_m=(700, 0))]
    network = repair(survey).network
    assert points(network, network.end["09"].exits) == [(3000, 0)]


@pytest.mark.parametrize(("holds", "distance"), [([], 75), ([(500, -90), (2000, -90)], 90)])
def test_a_crossing_is_protected_from_hold_line_to_hold_line(holds, distance):
    network = repair(airfield([(1400, -200), (1400, 300)], hold_points=holds)).network
    protected = {node for link in network.links if link.runways for node in (link.source, link.target)}
    assert [y for x, y in points(network, protected) if x == 1400] == [-distance, 0, distance]


def test_links_along_the_runway_are_left_out_when_there_is_another_way():
    network = repair(airfield([(0, 0), (500, 0), (2000, 0), (3000, 0)])).network
    assert not [k for k in network.links if network.node[k.source].y == network.node[k.target].y == 0]


def test_an_airport_with_one_taxiway_backtracks():
    lines = [([(1000, 0), (1000, -300)], LinkTraits())]
    airport = repair(Survey(taxiways=lines, strips=[RUNWAY], stands=[Parking("S", (1060, -250))]))
    network = airport.network
    departure = route(network, "S", "departure", "27")
    assert network.node[departure[-1].target].x > 2950
    assert sum(network.length(arc.link) for arc in departure if arc.link.runways) > 2000
    assert route(network, "S", "arrival", "09")
    assert not problems(airport)


def test_an_airfield_with_only_its_runway_gets_a_way_onto_it():
    lines = [([RUNWAY.start, RUNWAY.finish], LinkTraits(is_runway=True))]
    airport = repair(Survey(taxiways=lines, strips=[RUNWAY], stands=[Parking("S", (100, -200))]))
    assert not problems(airport)
    assert "ways onto the runway drawn: 1" in airport.notices[0]


def test_runways_conflict_if_they_cross_or_are_close_parallels():
    close = SurveyedRunway(("09L", "27R"), (0, 750), (3000, 750))
    far = SurveyedRunway(("09R", "27L"), (0, -770), (3000, -770))
    crossing = SurveyedRunway(("36", "18"), (900, -300), (900, 300))
    found = conflicts([RUNWAY, close, far, crossing])
    assert found == {"09/27": ("09L/27R", "18/36"), "09L/27R": ("09/27",), "09R/27L": (), "18/36": ("09/27",)}


def test_pieces_in_line_are_one_runway():
    pieces = [
        RunwayPiece([(3000, 0), (1500, 0)], "27L / 9R"),
        RunwayPiece([(1500, 0), (300, 0)]),
        RunwayPiece([(0, 0), (300, 0)], is_displaced=True),
        RunwayPiece([(9000, 900), (9030, 900)], "H1"),
    ]
    assert join_pieces(pieces, []) == [
        SurveyedRunway(("09R", "27L"), (0, 0), (3000, 0), displaced_m=(300, 0))
    ]


def test_unnamed_runways_drawn_as_areas_are_named_by_bearing():
    notices = []
    areas = [RunwayPiece([(0, y), (2000, y), (2000, y + 60), (0, y + 60), (0, y)]) for y in (0, 1000)]
    strips = join_pieces(areas, notices)
    assert {(s.id, s.start[1], s.width_m) for s in strips} == {("09R/27L", 30, 60), ("09L/27R", 1030, 60)}
    assert len(notices) == 2
