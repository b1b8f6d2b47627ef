import pytest


@pytest.fixture
def ids(read):
    return lambda text, **options: [flight.id for flight in read(text, **options).flights]


@pytest.mark.parametrize(
    ("heading", "flown", "not_flown"),
    [
        ("Status", "Landed 10:02", "Canceled"),
        ("flight_status", "not cancelled", "Diverted to LHR"),
        ("State", "L", "D"),
        ("Status", "D", "C"),
        ("Remarks", "Gate change cancelled", "CNX"),
        ("Info", "On time", "CANCELLED"),
        ("Statut", "Prévu", "Annulé"),
        ("isCancelled", "0.0", "1.0"),
        ("航班是否取消", "正常", "取消"),
        ("Cancellation code", "", "B"),
        ("Diverted to", "N/A", "LHR"),
        ("ATA", "10:02", "Cancelled"),
    ],
)
def test_each_mark_of_a_flight_that_did_not_come(ids, heading, flown, not_flown):
    assert ids(f"Flight,A/D,Time,{heading}\nZZ1,A,10:00,{flown}\nZZ2,A,10:10,{not_flown}") == ["ZZ1"]


def test_a_diverted_departure_took_off_and_cnx_is_an_airport(ids):
    assert ids("Flight,A/D,Time,To,Status\nZZ1,D,10:00,LHR,Diverted\nZZ2,D,10:10,CNX,") == ["ZZ1", "ZZ2"]


def test_a_cancelled_row_need_not_be_whole(ids):
    text = "Flight,A/D,Time,Gate,Status\nZZ1,D,10:00,A1,\nZZ2,D,,Z99,Cancelled"
    assert ids(text) == ids(text, keep=("all",)) == ["ZZ1"]


@pytest.mark.parametrize(
    ("heading", "sold", "flown"),
    [
        ("Codeshare", "Y", "N"),
        ("is_operator", "false", "true"),
        ("Master Flight", "ZZ 001", ""),
        ("Operating flight number", "ZZ1", "ZZ1"),
        ("cs_flight_iata", "ZZ1", ""),
        ("Remarks", "Operated by Zed as ZZ1", ""),
        ("主航班号", "ZZ1", ""),
    ],
)
def test_the_operator_is_kept_whichever_row_is_first(ids, heading, sold, flown):
    text = f"Flight,A/D,Time,{heading}\nYY7,D,10:00,{sold}\nZZ1,D,10:00,{flown}\nZZ3,D,11:00,{flown and ''}"
    assert ids(text) == ["ZZ1", "ZZ3"]
    assert ids(text, keep=("codeshares",)) == ["YY7", "ZZ1", "ZZ3"]


def test_a_list_of_code_shares(ids):
    assert ids("Flight;A/D;Time;Codeshares\nZZ1;D;10:00;YY7, XX8\nYY7;D;10:00;\nXX9;D;10:00;") == [
        "ZZ1",
        "XX9",
    ]


def test_a_movement_whose_operator_is_not_listed_is_planned_once(ids):
    text = "Flight,A/D,Time,Main flight\nYY7,D,10:00,ZZ1\nXX8,D,10:00,ZZ1\nWW2,D,10:00,WW2"
    assert ids(text) == ["YY7", "WW2"]


def test_unmarked_code_shares_need_the_same_gate(read):
    rows = "ZZ1,D,10:00,LHR,A1\nYY7,D,10:00,LHR,A1\nXX8,D,10:00,LHR,A2\nWW2,D,11:00,CDG,\nVV3,D,11:00,CDG,"
    schedule = read("Flight,A/D,Time,To,Gate\n" + rows)
    assert [flight.id for flight in schedule.flights] == ["ZZ1", "XX8", "WW2", "VV3"]
    assert "perhaps code shares, since another row has the same time and other airport: row 6" in str(
        schedule
    )


def test_a_call_sign_may_come_back_at_once(ids):
    assert ids("Callsign,A/D,Time\nN1,D,10:00\nN1,D,10:40") == ["N1", "N1-2"]


def test_a_flight_listed_again_with_a_new_estimate(ids):
    assert ids("Flight,STD,ETD,Page\nZZ1,10:00,10:05,1\nZZ1,10:00,10:20,2") == ["ZZ1"]


def test_rows_with_no_names_and_native_rows_are_never_repeats(ids):
    assert ids("A/D,Time\nD,10:00\nD,10:00") == ["D2", "D3"]
    assert ids("id,kind,class,time,tail\na,D,large,5,N1\nb,D,large,5,N1") == ["a", "b"]


def test_bts_doubles_and_kept_rows(clocks):
    text = """YEAR,MONTH,DAY,AIRLINE,FLIGHT_NUMBER,TAIL_NUMBER,ORIGIN_AIRPORT,DESTINATION_AIRPORT,\
SCHEDULED_DEPARTURE,DEPARTURE_TIME,TAXI_OUT,WHEELS_ON,TAXI_IN,SCHEDULED_ARRIVAL,DIVERTED,CANCELLED
2015,1,1,ZZ,1,N1,XYZ,LAX,1000,1005,9,1200,5,1200,0,0
2015,1,1,ZZ,1,N1,XYZ,LAX,1000,1005,9,1200,5,1200,0,0
2015,1,1,YY,7,N1,XYZ,LAX,1000,1005,9,1200,5,1200,0,0
2015,1,1,ZZ,3,N2,XYZ,LAX,1100,,,,,1300,0,1
2015,1,1,ZZ,4,N3,LAX,XYZ,2300,2300,9,,,0100,1,0"""
    assert clocks(text) == ["ZZ1 D 10:05"]
    assert clocks(text, keep=("cancelled", "diverted")) == ["ZZ1 D 10:05", "ZZ3 D 11:00", "ZZ4 A 25:00"]
