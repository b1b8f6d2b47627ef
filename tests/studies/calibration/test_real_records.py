from functools import cache

from taxigui.formats.airports import read_airport
from taxigui.formats.records.reading import read_records
from taxigui.formats.schedules import ScheduleOptions
from taxigui.model import Rules
from taxigui.studies.calibration.fitting import calibrations
from taxigui.studies.calibration.simulation import Setup
from taxigui.studies.calibration.validation import validate
from tests.paths import REAL_DATA, needs_real_data

pytestmark = needs_real_data
NINE_S = 9 * 3600


@cache
def barcelona():
    return Setup(read_airport(REAL_DATA / "groundnet" / "LEBL.groundnet.xml").network, Rules())


def tracks(**span):
    path = REAL_DATA / "records" / "LEBL_2020-10-02.tracks.csv.gz"
    return read_records(path, barcelona().network, Rules(), ScheduleOptions(**span))


def test_the_default_rules_are_near_barcelonas_tracks():
    found = validate(barcelona(), tracks(), draws=2)
    assert [abs(errors.bias) < 0.15 for errors in found.errors.values()] == [True, True]
    # Two exits share the landings evenly, and the tracks give no types to tell them apart.
    assert found.routes.same_exit >= 0.45 * found.routes.landings > 9


def test_barcelonas_first_hour_teaches_the_routes_of_the_second():
    *_, fit = calibrations(barcelona(), tracks(until=NINE_S), ScheduleOptions(until=NINE_S))
    before, after = (validate(setup, tracks(start=NINE_S), draws=2) for setup in (barcelona(), fit.setup))
    assert after.routes.share > before.routes.share + 0.14  # either moves by 0.01 with the exits drawn
    assert not after.warnings
