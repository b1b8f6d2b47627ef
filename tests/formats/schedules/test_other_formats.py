"""Schedules as SSIM, JSON and Parquet, and long ones that are filtered as they are read."""

import datetime
import json
import subprocess
import sys
from dataclasses import replace

import pyarrow
import pytest

from taxigui import InputError, load
from taxigui.formats.parsing import extras
from taxigui.formats.records.reading import read_records
from taxigui.formats.schedules import ScheduleOptions, read_schedule, sifting
from taxigui.model import Rules, limits
from tests.formats.schedules.airport import parallel_airport
from tests.formats.schedules.samples import leg, parquet, record, ssim
from tests.formats.tables.samples import MAP, airport, fixes

OUT = leg("ZZ1", "XYZ 0700 +0200", "LHR 0730 +0100", "12345  ")
BACK = leg("ZZ2", "JFK 1800 -0400", "XYZ 0800 +0200", " 2     ", equipment="333")
WEDNESDAY = {"date": "2025-07-16", "airport": "XYZ"}


@pytest.mark.parametrize("end", ["\n", "\r\n", ""])
def test_ssim_gives_one_day_with_the_arrivals_from_the_night_before(clocks, end):
    weekend = leg("ZZ3", "XYZ 0900 +0200", "LHR 0930 +0100", "     67")
    spring = leg("ZZ5", "XYZ 0900 +0200", "LHR 0930 +0100", period="30MAR2530JUN25")
    assert clocks(ssim(OUT, BACK, weekend, spring, end=end), **WEDNESDAY) == ["ZZ2 A 08:00", "ZZ1 D 07:00"]


def test_ssim_in_utc_is_planned_on_the_local_day(clocks):
    tuesday_night = leg("ZZ1", "XYZ 2330 +0200", "LHR 0100 +0100", " 2     ", "15JUL2515JUL25")
    assert clocks(ssim(tuesday_night, mode="U"), **WEDNESDAY) == ["ZZ1 D 01:30"]


def test_ssim_gives_the_aircrafts_time_and_type(read):
    (flight,) = read(ssim(leg("ZZ1", "XYZ 0700 +0200", "LHR 0730 +0100", b40="0640")), **WEDNESDAY).flights
    assert (flight.time, flight.type, flight.airline) == (7 * 3600, "320", "ZZ")


def test_ssim_flights_that_run_fortnightly_or_with_no_end(clocks):
    ends = "XYZ 0900 +0200", "LHR 0930 +0100"
    text = ssim(
        leg("ZZ1", *ends, "  3    ", "02JUL2527AUG25", b36="2"),
        leg("ZZ3", *ends, "  3    ", "09JUL2527AUG25", b36="2"),
        leg("ZZ5", "XYZ 1000 +0200", "LHR 1030 +0100", period="01JAN2500XXX00"),
    )
    assert clocks(text, **WEDNESDAY) == ["ZZ1 D 09:00", "ZZ5 D 10:00"]


def test_ssim_code_shares_and_buses_are_left_out(read):
    marketed = leg("YY61", "XYZ 0700 +0200", "LHR 0730 +0100", b129="ZZ", b149="L")
    flown_as = record(b1="4 YY   610101J", b29="AB050XYZLHRZZ    1")
    bus = leg("ZZ9", "XYZ 0800 +0200", "BSL 0930 +0200", equipment="BUS")
    found = read(ssim(marketed, flown_as, OUT, bus), **WEDNESDAY)
    assert [flight.id for flight in found.flights] == ["ZZ1"]
    assert "row 11 is sold on row 13" in " ".join(found.notices) and "rail or water: row 14" in " ".join(
        found.notices
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ssim(OUT.replace("30MAR", "31APR")), "record 11: '31APR25' is not a date"),
        (ssim(OUT.replace("0700", "0770")), "record 11: '0770' is not a time"),
        (ssim(OUT[:10] + OUT[11:]), "record 11: is no SSIM flight leg"),
        (ssim(OUT)[:-201], "cut short"),
        (OUT, "UTC .2U. or local"),
    ],
    ids=["date", "time", "shifted", "cut", "no carrier"],
)
def test_a_fault_in_ssim_is_named_with_its_record(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text, **WEDNESDAY)


ROWS = [{"flight": "ZZ1", "kind": "D", "time": "07:00"}, {"flight": "ZZ2", "kind": "A", "time": "08:00"}]
NESTED = [
    {
        "flight": {"iata": name},
        "departure": {"icao": origin, "scheduled": f"2025-07-16T{leaves}:00"},
        "arrival": {"icao": goal, "scheduled": f"2025-07-16T{arrives}:00"},
    }
    for name, origin, leaves, goal, arrives in (
        ("ZZ1", "KXYZ", "07:00", "KJFK", "09:00"),
        ("ZZ2", "KJFK", "06:00", "KXYZ", "08:00"),
    )
]


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(ROWS),
        json.dumps({"count": 2, "flights": ROWS}, indent=1),
        "\n".join(map(json.dumps, ROWS)),
        json.dumps({"columns": list(ROWS[0]), "data": [list(row.values()) for row in ROWS]}),
        json.dumps({"pagination": {"total": 2}, "data": NESTED}),
        json.dumps(
            {
                "departures": [{"flight": "ZZ1", "time": "07:00"}],
                "arrivals": [{"flight": "ZZ2", "time": "08:00"}],
            }
        ),
    ],
    ids=["list", "keyed", "lines", "split", "nested", "two lists"],
)
def test_json(clocks, text):
    assert sorted(clocks(text)) == ["ZZ1 D 07:00", "ZZ2 A 08:00"]


def read_parquet(tmp_path, columns, **options):
    (path := tmp_path / "flights.parquet").write_bytes(parquet(columns, row_group_size=50))
    return read_schedule(path, parallel_airport(codes=("KXYZ",)), Rules(), ScheduleOptions(**options))


@pytest.mark.parametrize(
    "time",
    [
        {"time": [datetime.datetime(2025, 7, 16, 7, 5)]},
        {"time": pyarrow.array([1752642300 * 10**9], pyarrow.timestamp("ns", "Europe/Zurich"))},
        {"date": [datetime.date(2025, 7, 16)], "time": [datetime.time(7, 5)]},
        {"date": [datetime.date(2025, 7, 16)], "time": [datetime.timedelta(minutes=425)]},
        {"scheduled": [{"date": "2025-07-16", "time": "07:05"}]},
    ],
)
def test_parquet_times_of_each_type(tmp_path, time):
    found = read_parquet(
        tmp_path, {"flight": [1.0], "kind": pyarrow.array(["D"]).dictionary_encode(), **time}
    )
    assert [(f.id, f.time) for f in found.flights] == [("1", 25_500)]
    assert str(found.calendar.first_day) == "2025-07-16"


def test_tracks_in_parquet_as_the_traffic_library_writes_them(tmp_path):
    seconds, latitudes, longitudes = zip(*fixes(), strict=True)
    times = pyarrow.array([(1728723600 + s) * 10**9 for s in seconds], pyarrow.timestamp("ns", "UTC"))
    columns = {"timestamp": times, "icao24": ["4b1234"] * len(times), "callsign": ["ZZ2  "] * len(times)}
    (path := tmp_path / "tracks").write_bytes(
        parquet(columns | {"latitude": latitudes, "longitude": longitudes})
    )
    found = read_records(path, airport().network, Rules())
    assert [(r.flight.id, r.flight.stand, r.taxi_s) for r in found.records] == [("ZZ2", "2", 223)]


@pytest.mark.parametrize("form", ["csv", "parquet"])
def test_a_long_file_gives_one_day_of_one_airport(tmp_path, read, monkeypatch, form):
    monkeypatch.setattr(sifting, "LONG_ROWS", 100)
    monkeypatch.setattr(limits, "SCHEDULE_ROWS", replace(limits.SCHEDULE_ROWS, most=20))
    days = [datetime.date(2025, 1, 1) + datetime.timedelta(n) for n in range(365)]
    rows = [
        (f"ZZ{n}", origin, "LHR", f"{day} 07:00") for n, day in enumerate(days) for origin in ("XYZ", "CDG")
    ]
    header = ("flight", "origin", "destination", "STD")
    if form == "csv":
        found = read("\n".join(map(",".join, [header, *rows])), **WEDNESDAY)
    else:
        found = read_parquet(tmp_path, dict(zip(header, zip(*rows, strict=True), strict=True)), **WEDNESDAY)
    assert [flight.id for flight in found.flights] == ["ZZ196"] and sifting.SIFTED in found.notices


def test_an_arrival_that_landed_elsewhere_is_left_out(read):
    found = read(
        "Flight,Origin,Destination,Actual destination,STA\n1,JFK,KXYZ,KXYZ,10:00\n2,JFK,KXYZ,KDFW,11:00"
    )
    assert [flight.id for flight in found.flights] == ["1"] and "diverted" in " ".join(found.notices)


def test_a_missing_library_is_named_with_the_command_that_installs_it(monkeypatch):
    monkeypatch.delenv("TAXIGUI_INSTALL_WITH", raising=False)
    monkeypatch.setitem(sys.modules, "osmium", None)
    with pytest.raises(InputError, match=r"needs osmium .* -m pip install osmium$"):
        extras.library("osmium")


def test_the_launcher_installs_a_missing_library_with_its_pins(monkeypatch):
    commands = []
    monkeypatch.setenv("TAXIGUI_INSTALL_WITH", "pins.txt")
    monkeypatch.setattr(extras, "find_spec", lambda _: None)
    monkeypatch.setattr(subprocess, "run", lambda command, **_: commands.append(command))
    assert extras.library("pyarrow") is pyarrow
    assert [(words[1:5], words[-1]) for words in commands] == [
        (["-m", "pip", "install", "pyarrow"], "pins.txt")
    ]


@pytest.mark.parametrize(("heading", "are_actual"), [("STD", False), ("AOBT", True)])
def test_a_scenario_knows_whether_its_times_were_recorded(tmp_path, heading, are_actual):
    (path := tmp_path / "day.csv").write_text(f"Flight,{heading}\nZZ1,10:00\n")
    assert load(MAP, path).has_actual_times == are_actual
