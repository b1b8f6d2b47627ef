"""Synthetic rows under the headings that airports and flight services use."""

import pytest

from taxigui.errors import InputError

EXPORTS = {
    "schiphol": """\
id,flightName,flightNumber,mainFlight,flightDirection,scheduleDate,scheduleTime,scheduleDateTime,\
lastUpdatedAt,gate,aircraftType.iataMain,aircraftType.iataSub,publicFlightState.flightStates,\
route.destinations,codeshares.codeshares,prefixIATA,airlineCode,expectedTimeBoarding
131000001,YY7001,7001,ZZ1,D,2024-04-16,10:00:00,2024-04-16T10:00:00.000+02:00,2024-04-15T08:00:00.000+02:00,\
A1,737,73H,['SCH'],['CNX'],['YY7001'],YY,5,2024-04-16T09:30:00.000+02:00
131000002,ZZ1,1,ZZ1,D,2024-04-16,10:00:00,2024-04-16T10:00:00.000+02:00,2024-04-15T08:00:00.000+02:00,\
A1,737,73H,['SCH'],['CNX'],['YY7001'],ZZ,6,2024-04-16T09:30:00.000+02:00
131000003,ZZ2,2,ZZ2,A,2024-04-16,10:20:00,2024-04-16T10:20:00.000+02:00,2024-04-15T08:00:00.000+02:00,\
A2,777,77W,"['LND', 'ARR']",['JFK'],,ZZ,6,
131000004,ZZ3,3,ZZ3,A,2024-04-16,10:30:00,2024-04-16T10:30:00.000+02:00,2024-04-15T08:00:00.000+02:00,\
Z99,777,77W,['CNX'],['JFK'],,ZZ,6,""",
    "aviationstack": """\
flight_date,flight_status,departure.airport,departure.iata,departure.gate,departure.delay,departure.scheduled,\
arrival.airport,arrival.iata,arrival.gate,arrival.scheduled,airline.name,airline.iata,flight.number,flight.iata,\
flight.codeshared.airline_iata,flight.codeshared.flight_number,flight.codeshared.flight_iata,aircraft.iata,\
aircraft.icao24
2024-04-16,active,Here,XYZ,A1,5,2024-04-16T10:00:00+00:00,Heathrow,LHR,22,2024-04-16T12:00:00+00:00,Why,YY,\
7001,YY7001,zz,1,zz1,,
2024-04-16,active,Here,XYZ,A1,5,2024-04-16T10:00:00+00:00,Heathrow,LHR,22,2024-04-16T12:00:00+00:00,Zed,ZZ,\
1,ZZ1,,,,B738,4B1234
2024-04-15,landed,Kennedy,JFK,7,,2024-04-15T22:00:00+00:00,Here,XYZ,A2,2024-04-16T10:20:00+00:00,Zed,ZZ,\
2,ZZ2,,,,B77W,4B1235""",
    "aerodatabox": """\
number,status,codeshareStatus,departure.airport.iata,departure.scheduledTime.utc,departure.scheduledTime.local,\
departure.gate,arrival.airport.iata,arrival.scheduledTime.utc,arrival.scheduledTime.local,arrival.gate,\
aircraft.model
YY7001,Expected,IsCodeshared,,2024-04-16 08:00Z,2024-04-16 10:00+02:00,A1,LHR,2024-04-16 10:00Z,\
2024-04-16 11:00+01:00,,
ZZ1,Expected,IsOperator,,2024-04-16 08:00Z,2024-04-16 10:00+02:00,A1,LHR,2024-04-16 10:00Z,\
2024-04-16 11:00+01:00,,Boeing 737-800
ZZ2,Arrived,IsOperator,JFK,2024-04-16 01:00Z,2024-04-15 21:00-04:00,7,,2024-04-16 08:20Z,\
2024-04-16 10:20+02:00,A2,Boeing 777-300ER""",
    "flightaware": """\
ident,fa_flight_id,codeshares,cancelled,diverted,origin.code_icao,destination.code_icao,scheduled_out,\
scheduled_off,scheduled_on,scheduled_in,gate_origin,gate_destination,aircraft_type,filed_ete
ZZ1,ZZ1-171-airline-0,['YY7001'],False,False,KXYZ,EGLL,2024-04-16T10:00:00Z,2024-04-16T10:10:00Z,\
2024-04-16T18:00:00Z,2024-04-16T18:10:00Z,A1,22,B738,3600
ZZ2,ZZ2-171-airline-0,[],False,False,KJFK,KXYZ,2024-04-16T08:00:00Z,2024-04-16T08:10:00Z,\
2024-04-16T10:20:00Z,2024-04-16T10:30:00Z,7,A2,B77W,3600
ZZ3,ZZ3-171-airline-0,[],True,False,KJFK,KXYZ,2024-04-16T09:00:00Z,,,,7,A2,B77W,3600""",
    "apdf": """\
FLTID,ADEP_ICAO,ADES_ICAO,SRC_PHASE,MVT_TIME_UTC,BLOCK_TIME_UTC,SCHED_TIME_UTC,ARCTYP,AC_CLASS,AP_C_STND
ZZ1,KXYZ,EGLL,DEP,2024-04-16 10:12:00,2024-04-16 10:00:00,2024-04-16 09:50:00,B738,MJ,A1
ZZ1,KXYZ,EGLL,ARR,2024-04-16 18:12:00,2024-04-16 18:20:00,2024-04-16 18:00:00,B738,MJ,522
ZZ2,KJFK,KXYZ,ARR,2024-04-16 10:20:00,2024-04-16 10:26:00,2024-04-16 10:15:00,B77W,H,A2""",
    "airport database": """\
Flight Designator,Arr/Dep Indicator,Sched. Date,Sched. Time (LT),A/C Type Code,Parking Stand No.,Op. Status
ZZ1,D,16APR24,10:00,738,A1,DEP
ZZ2,A,16APR24,10:20,77W,A2,LND
ZZ3,A,16APR24,10:25,77W,A2,CXX""",
    "chinese": """\
航班号,进出港,日期,计划时间,机型,停机位,航班状态
ZZ1,出港,2024年4月16日,10:00,B738,A1,起飞
ZZ2,进港,2024年4月16日,10:20,B77W,A2,到达
ZZ3,进港,2024年4月16日,10:25,B77W,A2,航班取消""",
    "german": """\
Flugnummer;Richtung;Datum;Geplante Zeit;Flugzeugtyp;Standplatz;Bemerkung
ZZ1;Abflug;16.04.2024;10:00;B738;A1;
ZZ2;Ankunft;16.04.2024;10:20;B77W;A2;gelandet
ZZ3;Ankunft;16.04.2024;10:25;B77W;A2;annulliert""",
}


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_needs_no_options(read, name):
    assert [(f.id, f.kind, f.wake_class, f.stand, f.time) for f in read(EXPORTS[name]).flights] == [
        ("ZZ1", "departure", "large", "A1", 36000),
        ("ZZ2", "arrival", "heavy", "A2", 37200),
    ]


def test_a_nested_cell_gives_the_exact_type(read):
    text = "Flight;A/D;Time;aircraftType\nZZ1;D;10:00;{'iataMain': '777', 'iataSub': '77W'}"
    assert read(text).flights[0].type == "77W"


def test_an_export_with_no_rows_is_empty(read):
    assert read(EXPORTS["flightaware"].splitlines()[0]).flights == ()


def test_a_row_that_names_an_airport_in_words_is_not_taken_to_be_elsewhere(read):
    with pytest.raises(InputError, match="row 3, column From: neither end"):
        read("Flight,From,To,STD,STA\nZZ1,xyz.,LHR,10:00,11:00\nZZ2,Hereabouts,LHR,10:00,11:00")


def test_opensky_flights(clocks):
    text = """icao24,firstSeen,estDepartureAirport,lastSeen,estArrivalAirport,callsign,\
estDepartureAirportHorizDistance,departureAirportCandidatesCount
4b1,1713261600,KXYZ,1713270000,,ZZ1     ,900,1
4b2,1713240000,,1713262800,KXYZ,,900,1
4b3,1713240000,EGLL,1713262800,,ZZ3,900,1"""
    assert clocks(text) == ["ZZ1 D 10:00", "A3 A 10:20"]


def test_eurocontrol_flights_of_many_airports(read, clocks):
    text = """ECTRL ID,ADEP,ADEP Latitude,ADES,FILED OFF BLOCK TIME,FILED ARRIVAL TIME,ACTUAL OFF BLOCK TIME,\
ACTUAL ARRIVAL TIME,AC Type,AC Operator,AC Registration,ICAO Flight Type
1,EHAM,52.3,EGLL,16-04-2024 10:00:00,16-04-2024 11:00:00,16-04-2024 10:05:00,16-04-2024 11:05:00,B738,ZZZ,P,S
2,EGLL,51.5,EHAM,16-04-2024 09:00:00,16-04-2024 10:20:00,16-04-2024 09:05:00,16-04-2024 10:25:00,B77W,ZZZ,Q,S
3,EGLL,51.5,LFPG,16-04-2024 09:00:00,16-04-2024 10:20:00,16-04-2024 09:05:00,16-04-2024 10:25:00,B77W,ZZZ,R,S
"""
    assert clocks(text, codes=("AMS",)) == ["D2 D 10:00", "A3 A 10:20"]
    assert "other airports: row 4" in " ".join(read(text, codes=("AMS",)).notices)
    with pytest.raises(InputError, match="neither end of the flight is this airport"):
        read(text)


def test_the_airport_is_the_one_that_every_row_names(clocks):
    text = "Flight,From,To,STD,STA\nZZ1,AMS,LHR,10:00,11:00\nZZ2,CDG,AMS,09:00,10:20"
    assert clocks(text, codes=()) == ["ZZ1 D 10:00", "ZZ2 A 10:20"]


def test_a_visit_with_a_number_and_a_date_for_each_way(clocks):
    text = "到达日期,到达时刻,到达航班,出发日期,出发时刻,出发航班\n2018-01-19,22:05,ZZ1,2018-01-21,08:10,ZZ2"
    assert clocks(text) == ["ZZ1 A 22:05", "ZZ2 D 56:10"]


def test_a_board_lists_one_end_only(clocks):
    assert clocks("Time,Flight,Destination\n10:00,ZZ1,Oslo\n10:05,ZZ3,Rome") == ["ZZ1 D 10:00", "ZZ3 D 10:05"]


def test_columns_that_only_look_like_fields_are_not_used(read):
    header = "Flight,A/D,STD,Flight Time,Block Time,Gate Open Time,Runway Length,Flight Rules,Taxi Time"
    with pytest.raises(InputError, match="row 3, column STD: gives no time"):
        read(f"{header}\nZZ1,D,10:00,01:00,01:20,09:00,3000,I,00:10\nZZ3,D,,01:00,01:20,09:00,3000,I,00:10")


def test_an_unknown_stand_under_a_worded_heading_is_assigned(read):
    schedule = read("Flight,A/D,Time,Departure Gate\nZZ1,D,10:00,Z99")
    assert schedule.flights[0].stand == "" and "Departure Gate names no known stand" in str(schedule.notices)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("SCR\nS24\n16APR\nAMS\n", "slot message"),
        ('{"flights": []}', "JSON"),
        ('<?xml version="1.0"?>\n<flights/>', "XML"),
        ("%PDF-1.7\n", "PDF"),
    ],
)
def test_an_unsupported_format_is_named(read, text, name):
    with pytest.raises(InputError, match=f"flights.csv: is .*{name}.*, which is not supported"):
        read(text)
