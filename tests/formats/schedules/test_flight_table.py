import datetime
import pickle

import openpyxl
import pytest

from taxigui.errors import InputError
from taxigui.formats.schedules import AmbiguousInput, ScheduleOptions, read_schedule
from taxigui.model import Flight, Rules
from tests.formats.schedules.airport import parallel_airport

NETWORK = parallel_airport(codes=("KXYZ",))
CLEAN = (
    Flight("UA1", "departure", "large", "A1", "09R", 63000),
    Flight("DL2", "arrival", "heavy", "A12", "09L", 63900),
)


@pytest.fixture
def times(read):
    def times(*cells, **options):
        rows = "".join(f"F{n};D;{cell}\n" for n, cell in enumerate(cells))
        return [flight.time for flight in read("Flight;A/D;STD\n" + rows, **options).flights]

    return times


@pytest.mark.parametrize(
    "text",
    [
        "id,kind,class,stand,runway,time\nUA1,departure,large,A1,09R,63000\nDL2,arrival,heavy,A12,09L,17:45",
        "Flights, today\n\nCALLSIGN;A/D;WTC;Gate;RWY;Time (UTC)\n"
        "UA1;D;M;a01;9r;17:30\nDL2;A;H;Gate A 12;RWY 9L;17:45",
        "Flight\tType\tWake\tStand\tRunway\tTOBT\tETA\n"
        "UA1\tdep\tL\tA1\t9R\t17:30\t\nDL2\tarr\tH\tA12\t9L\t\t17:45",
        "Flight,Wake,Gate,RWY,STD,STA\nUA1,Large,A1,9R,17:30,\nDL2,HEAVY,A12,9L,-,17:45\nTotal,2",
        "Aircraft,Weight class,Origin,Destination,time_s\nUA1,large,A1,W09R,63000\nDL2,heavy,E27R,A12,63900",
        "Flight,From,To,Wake,Gate,RWY,STD,STA\n"
        "UA1,XYZ,LAX,M,A1,9R,17:30,19:00\nDL2,JFK,KXYZ,H,A12,9L,14:00,17:45",
    ],
)
def test_each_way_of_writing_gives_the_clean_flights(read, text):
    assert read(text).flights == CLEAN


@pytest.mark.parametrize(
    "cells",
    [
        ("23:30", "24:15"),
        ("23:30", "00:15"),
        ("11:30 PM", "12:15 a.m."),
        ("23h30", "00:15+1"),
        ("2330", "0015"),
        ("2330Z", "0015Z"),
        ("84600", "87300,0"),
        ("2024-04-30T23:30:00Z", "2024-05-01T02:15:00+02:00"),
        ("30/04/2024 23:30", "01/05/2024 00:15"),
        ("4/30/24 11:30 pm", "5/1/24 12:15 am"),
        ("30.04.2024 23:30", "1.5.2024 0:15"),
        ("30-Apr-2024 23:30", "May 1, 2024 00:15"),
        ("45412,979167", "45413,010417"),
        ("0,979167", "1,010417"),
        ("1714519800", "1714522500"),
    ],
)
def test_times_across_midnight(times, cells):
    assert times(*cells) == [84600, 87300]


def test_only_a_night_or_an_ordered_list_passes_midnight(times):
    assert times("00:10", "23:50") == [87000, 85800]
    assert times("06:00", "14:00", "23:00", "01:00") == [21600, 50400, 82800, 90000]
    assert times("20:00", "06:00") == [72000, 21600]
    assert times("12:00", "23:50", "00:10", "18:00", "05:00") == [43200, 85800, 600, 64800, 18000]
    assert times("23:50", "00:10", midnight="same-day") == [85800, 600]
    assert times("20:00", "06:00", midnight="next-day") == [72000, 108000]


def test_arrivals_listed_after_departures_are_on_the_same_day(read):
    flights = read("id,kind,time\n1,D,09:00\n2,D,23:50\n3,A,00:20\n4,A,15:00").flights
    assert flights[2].time == 1200


def test_one_date_of_several(times):
    cells = ("2024-04-16 10:00", "2024-04-17 23:30", "2024-04-18 00:30")
    assert times(*cells, date="2024-04-17") == [84600]
    assert times(*cells, date="2024-04-17", start=82800, until=3600) == [84600, 88200]


@pytest.mark.parametrize(
    ("cells", "option", "answers"),
    [
        (("1730", "1745"), "time_format", {"seconds": 1745, "hhmm": 63900}),
        (("1,500", "2,575"), "decimal", {"point": 2575, "comma": 2.575}),
        (("01/02/2024 0:00", "02/02/2024 0:00"), "date_order", {"dmy": 86400, "mdy": 31 * 86400}),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(times, cells, option, answers):
    with pytest.raises(AmbiguousInput, match="flights.csv: .*--" + option.replace("_", "-")) as caught:
        times(*cells)
    question = pickle.loads(pickle.dumps(caught.value))
    assert (question.option, question.choices) == (option, tuple(answers))
    assert question.preview.rows[0].cells == ("F0", "D", cells[0])
    assert {choice: times(*cells, **{option: choice})[1] for choice in answers} == answers


def test_the_native_time_column_is_in_seconds(read):
    schedule = read("id,kind,class,stand,runway,time\n1,departure,large,,,1730")
    assert schedule.flights[0].time == 1730
    assert "--time-format hhmm" in schedule.notices[0]


def test_unknown_headings_are_chosen(read):
    text = "Lot,Way,Moment\nAF1,D,17:30"
    with pytest.raises(AmbiguousInput, match="--column time=") as caught:
        read(text)
    assert caught.value.choices == ("Lot", "Way", "Moment")
    [flight] = read(text, columns={"id": "lot", "kind": "2", "time": "Moment"}).flights
    assert (flight.id, flight.kind, flight.time) == ("AF1", "departure", 63000)


def test_a_table_with_no_header_loses_no_row(read):
    schedule = read("AF1,17:30\nAF2,17:40", columns={"id": "column 1", "time": "2"}, kind="arrival")
    assert [flight.id for flight in schedule.flights] == ["AF1", "AF2"]


def test_all_faults_are_told_by_row_and_column(read):
    with pytest.raises(InputError) as caught:
        read(
            "id,kind,class,Gate,runway,time,weight\n"
            "1,D,large,A1,9R,10:00,1\n"
            "2,sideways,large,Z9,9R,10:61,1\n"
            "1,A,large,A1,9R,10:00,1\n"
            "4,A,tiny,A1,36,,0\n"
        )
    places = {problem.split(": ")[1] for problem in caught.value.problems}
    expected = {3: "kind Gate time", 4: "id", 5: "class runway time weight"}
    assert places == {
        f"row {row}, column {name}" for row, names in expected.items() for name in names.split()
    }


def test_what_was_assumed_or_left_out_is_told(read):
    schedule = read("Callsign,A/D,Type,Time,Crew\nX1,A,ZZZZ,10:00,hi\nX1,D,B744,11:00\nX2,tow,A320,12:00")
    assert [(f.id, f.wake_class) for f in schedule.flights] == [("X1-A", "large"), ("X1-D", "heavy")]
    for told in (
        "type ZZZZ is not known: row 2",
        "tows are not planned in the classic profile: row 4",
        "not used: Crew",
        "suffix",
    ):
        assert told in " ".join(schedule.notices)


def test_a_turnaround_row_is_two_flights_of_one_aircraft(read):
    arrival, departure = read("Flight,STA,STD\nBA9,10:00,11:00").flights
    assert (arrival.id, arrival.time, departure.id, departure.time) == ("BA9-A", 36000, "BA9-D", 39600)
    assert arrival.tail == departure.tail != ""


def test_a_slot_after_midnight(read):
    assert read("id,kind,time,ctot\n1,D,23:55,00:10").flights[0].ctot == 87000


def workbook(path, sheets):
    book = openpyxl.Workbook()
    book.active.append(["Notes on this plan"])
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in (["Flight", "Wake", "Gate", "RWY", "Time"], *rows):
            sheet.append(row)
    book.save(path)
    return path


def test_sheets_of_departures_and_arrivals(tmp_path):
    sheets = {
        "Departures": [["UA1", "M", "A1", "9R", datetime.datetime(2024, 4, 16, 17, 30)]],
        "Arrivals": [["DL2", "H", "A12", "9L", datetime.datetime(2024, 4, 16, 17, 45)]],
    }
    assert read_schedule(workbook(tmp_path / "a.xlsx", sheets), NETWORK, Rules()).flights == CLEAN


def test_an_error_names_the_sheet_of_its_row(tmp_path):
    sheets = {
        "Departures": [["UA1", "M", "A1", "9R", datetime.time(17, 30)]],
        "Arrivals": [["DL2", "H", "A12", "9L", datetime.datetime(2024, 4, 16, 17, 45)]],
    }
    with pytest.raises(InputError, match=r"sheet Departures, row .* has no date"):
        read_schedule(workbook(tmp_path / "a.xlsx", sheets), NETWORK, Rules())


def test_a_sheet_is_asked_for(tmp_path):
    path = workbook(
        tmp_path / "a.xlsx", {day: [[day, "M", "", "", datetime.time(9)]] for day in ("Mon", "Tue")}
    )
    with pytest.raises(AmbiguousInput, match=r"--sheet Mon \| Tue"):
        read_schedule(path, NETWORK, Rules())
    [flight] = read_schedule(path, NETWORK, Rules(), ScheduleOptions(sheet="tue", kind="arrival")).flights
    assert (flight.id, flight.time) == ("Tue", 32400)


def test_a_row_whose_kind_cannot_be_told_is_refused_and_not_lost(read):
    text = "Flight,From,Time\nUA1,XYZ,17:30\nDL2,LHR,17:45\n"
    with pytest.raises(InputError, match="row 3, column From: does not tell a departure from an arrival"):
        read(text)
    assert [flight.id for flight in read(text, kind="arrival").flights] == ["UA1", "DL2"]
