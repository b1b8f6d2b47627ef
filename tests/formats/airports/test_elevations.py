import pytest

from taxigui.airfield.survey import Survey
from taxigui.formats.airports import read_airport
from taxigui.formats.airports.elevations import elevation_m
from taxigui.formats.airports.network_json import write_network
from tests.formats.airports import test_apt_dat, test_osm

DENVER, AT_SEA = (39.86, -104.67), (0.0, -30.0)


@pytest.mark.parametrize(("stated", "metres"), [("1656", 1656), ("-3,4 m", -3.4), ("1000 ft", 304.8)])
def test_a_stated_elevation_wins(stated, metres):
    assert elevation_m(Survey(origin=DENVER), stated) == metres


@pytest.mark.parametrize("stated", ["1,656", "high", "99999"])
def test_an_unreadable_elevation_is_reported_and_looked_up(stated):
    survey = Survey(origin=DENVER)
    assert elevation_m(survey, stated) == pytest.approx(1655, abs=10)
    assert repr(stated) in survey.notices[0]


def test_a_code_counts_only_in_its_own_region():
    assert elevation_m(Survey(origin=AT_SEA, codes=("KDEN",))) is None
    assert elevation_m(Survey(origin=(40.1, -104.67), codes=("KDEN",))) == pytest.approx(1655, abs=10)


def test_the_readers_keep_it_and_so_does_the_native_file(tmp_path):
    assert test_apt_dat.read(tmp_path, test_apt_dat.block("ZAAA")).network.elevation_m == 3.0
    *features, (tags, place) = test_osm.FEATURES
    network = test_osm.read(tmp_path, test_osm.inline([*features, (tags | {"ele": "800"}, place)])).network
    write_network(network, tmp_path / "network.json")
    assert read_airport(tmp_path / "network.json").network.elevation_m == 800
