import pytest

import taxigui
from taxigui.formats.records.reading import read_records
from taxigui.formats.schedules import AmbiguousInput, ScheduleOptions
from tests.paths import THESIS
from tests.recorded import HOUSTON, SLOW, flown

MINUTES = """date,callsign,kind,runway,stand,start_min,end_min,taxi_min
20240301,ZZ1,departure,15L,,1430,5,15
20240301,ZZ2,arrival,26L,Q99,600,607,7
20240301,ZZ2,arrival,26L,Q99,600,607,7
20240301,ZZ3,arrival,26L,A16,700,700,0
20240301,ZZ4,arrival,26L,A16,soon,710,
20240302,ZZ5,arrival,26L,A16,10,20,10
"""
BTS = """FlightDate,Carrier,FlightNum,Origin,Dest,DepTime,ArrTime,TaxiOut,TaxiIn
2024-03-01,ZZ,1,IAH,DFW,0800,0900,17,5
2024-03-01,ZZ,2,DFW,IAH,0800,0910,12,10
2024-03-01,ZZ,3,IAH,DFW,0830,0930,,5
"""


def read(tmp_path, text, **options):
    (path := tmp_path / "records.csv").write_text(text)
    return read_records(path, flown()[0].network, SLOW, ScheduleOptions(**options))


def times(found):
    return [(record.flight.id, record.flight.time, record.taxi_s) for record in found.records]


@pytest.mark.parametrize(
    "header",
    [
        "Flight;ALDT;AIBT;AOBT;ATOT",
        "Flight;Wheels on;Gate in;Gate out;Wheels off",
        "Flight;Actual landing time;In-block time;Off-block (UTC);Take-off time",
    ],
)
def test_a_turnaround_is_two_movements_under_any_usual_names(tmp_path, header):
    found = read(tmp_path, f"{header}\nZZ1;10:00;10:07;11:00;11:15:30\n")
    assert times(found) == [("ZZ1-A", 36_000, 420), ("ZZ1-D", 39_600, 930)]


def test_a_row_that_says_its_kind_ignores_the_times_at_the_other_airport(tmp_path):
    found = read(tmp_path, "Flight,A/D,AOBT,ATOT,ALDT,AIBT\nZZ1,A,08:00,08:10,10:00,10:07\n")
    assert times(found) == [("ZZ1", 36_000, 420)]


def test_trips_give_only_their_end_at_this_airport(tmp_path):
    trips = ("KIAH,KDFW", "KDFW,KIAH", "KDFW,KATL")
    rows = (f"ZZ{number},{trip},08:00,08:10,10:00,10:07\n" for number, trip in enumerate(trips))
    found = read(tmp_path, "Flight,ADEP,ADES,AOBT,ATOT,ALDT,AIBT\n" + "".join(rows), airport="IAH")
    assert times(found) == [("ZZ0", 28_800, 600), ("ZZ1", 36_000, 420)]
    assert "at other airports: 1 (row 4)" in found.notices[-1]


@pytest.mark.parametrize("stand", ["A16", "Q99"])
def test_a_movement_table_serves_as_a_schedule_even_with_a_stand_off_the_map(tmp_path, stand):
    text = f"Flight,Stand,AOBT,ATOT,ALDT,AIBT\nZZ1,A12,08:00,08:10,,\nZZ2,{stand},,,10:00,10:07\n"
    recorded = read(tmp_path, text).flights
    scenario = taxigui.load(HOUSTON, tmp_path / "records.csv", profile="realistic")
    assert [(f.id, f.kind, f.time) for f in scenario.flights] == [(f.id, f.kind, f.time) for f in recorded]


def test_dirty_rows_are_accounted_for(tmp_path):
    found = read(tmp_path, MINUTES, date="2024-03-01")
    assert times(found) == [("ZZ2", 36_000, 420), ("ZZ3", 42_000, None), ("ZZ1", 85_800, 900)]
    said = "\n".join(found.notices)
    for reason in (
        "not on the map, so that one is assumed: 2 (Q99)",
        "repeats: 1 (row 4)",
        "read: 1 (row 6)",
    ):
        assert reason in said


def test_several_days_need_a_choice_and_then_serve_as_a_schedule(tmp_path):
    with pytest.raises(AmbiguousInput, match="covers 2 days"):
        read(tmp_path, MINUTES)
    scenario = taxigui.load(HOUSTON, tmp_path / "records.csv", profile="realistic", date="2024-03-02")
    assert [(f.id, f.stand, f.runway, f.time) for f in scenario.flights] == [("ZZ5", "A16", "26L", 600)]


def test_bts_arrivals_count_from_touchdown(tmp_path):
    found = read(tmp_path, BTS, airport="IAH")
    assert times(found) == [("ZZ1", 28_800, 1020), ("ZZ3", 30_600, None), ("ZZ2", 32_400, 600)]
    for profile, time in (("realistic", 32_400), ("classic", 32_450)):
        scenario = taxigui.load(HOUSTON, tmp_path / "records.csv", profile=profile, airport="IAH")
        assert scenario.flight["ZZ2"].time == time


def test_unusual_headings_can_be_named(tmp_path):
    found = read(
        tmp_path, "id,left,flew\nZZ1,10:00,10:20\n", columns={"off_block": "left", "take_off": "flew"}
    )
    assert times(found) == [("ZZ1", 36_000, 1200)]


def test_a_schedule_is_no_record(tmp_path):
    with pytest.raises(taxigui.InputError, match=r"records\.csv: holds no recorded taxi times"):
        read(tmp_path, (THESIS / "table6.csv").read_text())
