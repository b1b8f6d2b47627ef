import zipfile

import pytest

from taxigui.errors import InputError
from taxigui.formats.schedules import AmbiguousInput, ScheduleOptions, read_schedule
from taxigui.model import Rules
from tests.formats.schedules.airport import parallel_airport
from tests.paths import REAL_DATA, needs_real_data

OLD = (
    "Year,Month,DayofMonth,UniqueCarrier,FlightNum,TailNum,Origin,Dest,DepTime,DepDelay,"
    "ArrTime,TaxiIn,ActualElapsedTime,CancellationCode,Diverted"
)
NEW = (
    "YEAR,MONTH,DAY_OF_MONTH,OP_UNIQUE_CARRIER,OP_CARRIER_FL_NUM,TAIL_NUM,ORIGIN,DEST,"
    "DEP_TIME,DEP_DELAY,ARR_TIME,TAXI_IN,ACTUAL_ELAPSED_TIME,CANCELLATION_CODE,DIVERTED"
)
SYNTHETIC_DAY = [
    "2020,3,1,ZZ,1,N1,AAA,XYZ,630,0,805,5,95,,0",
    "2020,3,1,ZZ,1,N1,XYZ,BBB,905,5,1100,9,115,,0",
    "2020,3,1,ZZ,2,N2,XYZ,CCC,2400,10,130,4,90,,0",
    "2020,3,1,ZZ,3,N3,XYZ,CCC,20,45,150,4,90,,0",
    "2020,3,1,ZZ,4,N4,CCC,XYZ,2200,0,3,8,123,,0",
    "2020,3,1,ZZ,5,N5,DDD,XYZ,2330,0,510,10,220,,0",
    "2020,3,1,ZZ,6,N6,XYZ,AAA,NA,NA,NA,NA,NA,B,0",
    "2020,3,1,ZZ,7,N7,AAA,XYZ,1200,0,\\N,\\N,\\N,,1",
]
OTHERS = ["2020,3,2,ZZ,2,N2,XYZ,CCC,1000,0,1130,4,90,,0", "2020,3,1,ZZ,9,N9,AAA,BBB,1000,0,1130,4,90,,0"]


@pytest.fixture
def read(tmp_path):
    def read(rows, header=OLD, codes=(), **options):
        with zipfile.ZipFile(path := tmp_path / "bts.zip", "w") as archive:
            archive.writestr("month.csv", "\n".join([header, *rows]))
        return read_schedule(path, parallel_airport(codes=codes), Rules(), ScheduleOptions(**options))

    return read


def at(hour, minute):
    return hour * 3600 + minute * 60


@pytest.mark.parametrize("header", [OLD, NEW])
def test_gate_times_and_exit_times_across_midnight(read, header):
    schedule = read(SYNTHETIC_DAY, header)
    assert {flight.id: flight.time for flight in schedule.flights} == {
        "ZZ1-A": at(8, 0) + 50,
        "ZZ1-D": at(9, 5),
        "ZZ2": at(24, 0),
        "ZZ3": at(24, 20),
        "ZZ4": at(23, 55) + 50,
        "ZZ5": at(29, 0) + 50,
    }
    assert schedule.notices[-2:] == (
        "Left out as cancelled: row 8. To keep them, use --keep cancelled.",
        "Left out as diverted: row 9. To keep them, use --keep diverted.",
    )


def test_a_day_and_airport_from_a_month_of_all(read):
    month = OTHERS + SYNTHETIC_DAY
    with pytest.raises(AmbiguousInput, match="--airport XYZ"):
        read(month)
    with pytest.raises(AmbiguousInput, match="--date 2020-03-01"):
        read(month, airport="kxyz")
    assert read(month, codes=("KXYZ",), date="2020-03-01").flights == read(SYNTHETIC_DAY).flights
    last = read(month, airport="XYZ", date="all").flights[-1]
    assert (last.id, last.time) == ("ZZ2-2", at(34, 0))


def test_faults_are_told_together(read):
    rows = [SYNTHETIC_DAY[0].replace("805", "875"), SYNTHETIC_DAY[1].replace("2020,3,1", "2020,2,31")]
    with pytest.raises(InputError) as caught:
        read(rows, airport="XYZ")
    assert "row 2, column ArrTime: '875'" in str(caught.value)
    assert "2020-2-31 is not a date" in str(caught.value)


@needs_real_data
@pytest.mark.parametrize(
    ("name", "options", "count"),
    [
        ("ATL_2008-04-16", {}, 2368),
        ("DFW_2008-04-16", {}, 1598),
        ("JFK_2008-04-16", {}, 647),
        ("IAH_departures_2011-07-01", {}, 538),
        ("bts_native_header_sample", {"airport": "SAT", "date": "all"}, 3),
    ],
)
def test_real_downloads(name, options, count):
    path = REAL_DATA / "schedules" / f"{name}.csv"
    flights = read_schedule(path, parallel_airport(), Rules(), ScheduleOptions(**options)).flights
    assert len({flight.id for flight in flights}) == count
