import datetime

import pytest

from taxigui.errors import InputError
from taxigui.formats.wind import read_wind

DAY = datetime.date(2024, 2, 29)


def wind(tmp_path, text, **options):
    (path := tmp_path / "wind.txt").write_text(text)
    found = read_wind(path, DAY, **options)
    return [(o.time_s / 3600, o.from_deg, round(o.speed_mps, 1), o.is_instrument) for o in found]


def test_reports_are_put_on_the_local_clock_across_the_end_of_a_month(tmp_path):
    reports = (
        "METAR KIAH 291800Z 27010G18KT 10SM FEW005 20/10 A3001=\n"
        "KIAH 010200Z VRB03KT 10SM OVC004 15/14 A3001\n"
        "KIAH 150200Z 09020KT 10SM CLR 15/14 A3001\n"
    )
    assert wind(tmp_path, reports) == [(12, 270, 5.1, False), (20, None, 1.5, True)]
    assert wind(tmp_path, reports, in_utc=True)[0][0] == 18


def test_an_archive_gives_each_report_its_month(tmp_path):
    archive = (
        "station,valid,metar\n"
        "PEK,2024-01-29 03:00,ZBAA 290300Z 18004MPS 9999 NSC 01/M10 Q1020\n"
        "PEK,2024-02-29 03:00,ZBAA 290300Z 36006MPS 1500 BR NSC 01/M10 Q1020\n"
    )
    assert wind(tmp_path, archive) == [(11 - 31 * 24, 180, 4, False), (11, 360, 6, True)]


@pytest.mark.parametrize(
    ("heading", "cell"), [("speed", "10"), ("Wind speed (m/s)", "5.1"), ("speed", "18.5 km/h")]
)
def test_a_table_has_knots_unless_it_says_otherwise(tmp_path, heading, cell):
    table = f"time,direction,{heading}\n2024-02-29 07:00,90,{cell}\n2024-02-29 08:00,M,M\n"
    assert wind(tmp_path, table) == [(7, 90, 5.1, False)]


def test_faults_name_the_file_and_the_row(tmp_path):
    with pytest.raises(InputError, match=r"wind\.txt: row 3: the direction must be"):
        wind(tmp_path, "time,direction,speed\n07:00,90,5\n08:00,900,5\n")
    with pytest.raises(InputError, match="time zone is not known"):
        wind(tmp_path, "time,direction,speed\n2024-02-29T07:00Z,90,5\n")
