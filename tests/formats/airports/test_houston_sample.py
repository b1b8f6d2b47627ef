import pytest

import taxigui
from taxigui.airfield.steps import review
from taxigui.checker.runway_use import crossings
from taxigui.formats.airports import read_airport
from tests.paths import ROOT

HOUSTON = ROOT / "sample_data" / "houston"


def test_every_stand_reaches_all_five_runways():
    network = read_airport(HOUSTON / "network.json").network
    assert len(network.runways) == 5
    assert len(network.stands) > 100
    assert {stand.id[0] for stand in network.stands} == set("ABCDE")
    assert all(place.message.startswith(("Exit", "Entry")) for place in review(network).places)


@pytest.mark.parametrize(("name", "least_crossings"), [("peak-hour-crossing.csv", 28), ("peak-hour.csv", 1)])
def test_the_peak_hours_plan_on_time_with_crossings(name, least_crossings):
    scenario = taxigui.load(HOUSTON / "network.json", HOUSTON / name)
    result = taxigui.solve(scenario, work_limit=1)
    assert not result.late
    assert len(crossings(scenario, result.plan)) >= least_crossings
