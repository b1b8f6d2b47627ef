import pytest

from taxigui.errors import InputError


@pytest.mark.parametrize(
    ("headings", "first", "second"),
    [
        ("Year,Month,Day", "2024,4,30", "2024,5,1"),
        ("Jahr,Monat,Tag", "23,Dec,31", "24,Jan,1"),
        ("Month,Day of month", "12,31", "1,1"),
        ("Month,Day", "2,28", "3,1"),
        ("Day", "1", "2"),
        ("Day", "30", "1"),
        ("Day", "Sun", "Mon"),
        ("Day", "2024-04-30", "2024-05-01"),
        ("Weekday", "3", "4"),
        ("Date of operation", "30/04/2024", "01/05/2024"),
        ("Date (MM/DD/YYYY)", "01/02/2024", "01/03/2024"),
        ("day", "2024-04-30 00:00:00+00:00", "2024-05-01 00:00:00+00:00"),
        ("FLT_DATE", "20240430", "20240501"),
        ("When", "2024-04-30", "2024-05-01"),
        ("Last updated,Dep Date", "2024-01-01,2024-04-30", "2024-01-01,2024-05-01"),
    ],
)
def test_the_date_is_applied_wherever_it_stands(clocks, headings, first, second):
    text = f"Flight,A/D,Time,{headings}\nZZ1,D,10:00,{first}\nZZ2,D,11:00,{second}"
    assert clocks(text) == ["ZZ1 D 10:00", "ZZ2 D 35:00"]


def test_a_date_column_that_holds_the_time_too(clocks):
    assert clocks("Flight,A/D,Date\nZZ1,D,2024-04-16 10:00") == ["ZZ1 D 10:00"]


def test_utc_does_not_stand_in_for_a_local_time(read):
    with pytest.raises(InputError, match="row 3, column STD: gives no time"):
        read("Flight,A/D,STD,STD UTC\nZZ1,D,10:00,08:00\nZZ2,D,,09:00")


def test_dates_that_head_the_rows_below(clocks):
    text = "Tuesday 16 April 2024\nFlight,A/D,Time\nZZ1,D,10:00\nWednesday 17 April 2024\nZZ2,D,11:00"
    assert clocks(text) == ["ZZ1 D 10:00", "ZZ2 D 35:00"]


def test_two_unexplained_date_columns_are_asked_about(read):
    with pytest.raises(InputError, match=r"Begins, Ends hold different dates.*--column date="):
        read("Flight,A/D,Time,Begins,Ends\nZZ1,D,10:00,2024-04-01,2024-10-26")


def test_an_impossible_date_names_its_row(read):
    with pytest.raises(InputError, match="row 2, column Day: '2023-2-29' is not a date"):
        read("Flight,A/D,Time,Year,Month,Day\nZZ1,D,10:00,2023,2,29")


def test_a_delay_past_midnight(clocks):
    text = "Flight,Date,STD,ETD\nZZ1,2024-04-16,23:50,00:20\nZZ2,2024-04-17,00:05,23:58"
    assert clocks(text) == ["ZZ1 D 24:20", "ZZ2 D 23:58"]


def test_each_time_takes_the_date_beside_it(clocks):
    header = "Flight,A/D,Scheduled Date,Scheduled Time,Estimated Date,Estimated Time"
    assert clocks(f"{header}\nZZ1,D,2024-04-16,09:00,2024-04-17,11:00\nZZ2,D,2024-04-16,09:30,,") == [
        "ZZ1 D 35:00",
        "ZZ2 D 09:30",
    ]


@pytest.mark.parametrize("date", ["", "2024-04-16"])
def test_a_night_stop(clocks, date):
    assert clocks(f"Flight,Date,STA,STD\nZZ1,{date},20:00,07:00") == ["ZZ1-A A 20:00", "ZZ1-D D 31:00"]


def test_time_zones_tell_which_arrivals_are_overnight(clocks):
    rows = "ZZ1,2024-04-16,NRT,HNL,21:00,09:00\nZZ2,2024-04-16,LAX,HNL,23:00,02:00"
    assert clocks("Flight,Date,From,To,STD,STA\n" + rows, codes=("PHNL",)) == ["ZZ1 A 09:00", "ZZ2 A 26:00"]


def test_bts_with_no_dates_cannot_choose_one(read):
    with pytest.raises(InputError, match="gives no dates"):
        read("Origin,Dest,DepTime,DepDelay\nXYZ,LAX,1000,0", date="2024-04-16")
