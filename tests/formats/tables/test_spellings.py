"""Kinds of synthetic table that are easily misread, each in several spellings."""

import math

import pytest

import taxigui
from taxigui import InputError, cli
from taxigui.formats.airports import read_airport
from taxigui.formats.records.reading import read_records
from taxigui.formats.schedules import AmbiguousInput, ScheduleOptions, read_schedule
from taxigui.model import Rules
from taxigui.model.earth import to_degrees
from tests.formats.tables.samples import LINKS, MAP, NODES, airport, fixes

TWO_DAYS = "Flight,A/D,Time\nZZ1,D,2025-03-14 09:30\nZZ2,D,2025-03-15 09:30\n"


@pytest.fixture
def write(tmp_path):
    def write(text, name="table.csv"):
        (tmp_path / name).write_text(text.replace("|", "\n"))
        return tmp_path / name

    return write


@pytest.fixture
def flights(write):
    def flights(text, **options):
        found = read_schedule(write(text), airport().network, Rules(), ScheduleOptions(**options)).flights
        return " ".join(
            f"{f.id}{f.kind[0].upper()}{f.time // 3600:02.0f}{f.time // 60 % 60:02.0f}" for f in found
        )

    return flights


@pytest.mark.parametrize(
    "text",
    [
        "Flight,Dep time (minutes),sch_dep,sch_arr|1,385,9,17|2,472,30,27",
        "Flight,STD,Scheduled arrivals,Actual departures|1,06:25,112,3|2,07:52,87,41",
        "Flight,Dep,Arr|1,06:25,4|2,07:52,11",
        "Flight,A/D,DEP_TIME_M|1,D,385|2,D,472",
        "Flight,A/D,Minute of day|1,D,385|2,D,472",
        "Flight,A/D,MinutesAfterMidnight|1,D,385|2,D,472",
        "Flight,A/D,Time|1,D,14-MAR-25 06.25.00|2,D,14-MAR-25 07.52",
        "Flight,A/D,Time|1,D,6.25 am|2,D,7.52 AM",
        "Flight,STD,Aircraft|1,06:25,320|7,06:26,BUS|8,06:30,TGV|9,06:40,LCH|2,07:52,73H",
        "Flight,A/D,time_mins_local|1,D,385|2,D,472",
        "Flight,A/D,Time|,,min|1,D,385|2,D,472",
        "Flight,Departure time (h)|1,6.4167|2,7.8667",
        "Flight,A/D,Time|1,D,6.25|2,D,7.52",
        "Flight,Time,is_dep|1,06:25,1|2,07:52,1.0",
        "Flight,Time,Arrival|1,06:25,N|2,07:52,N",
        "Flight,Time,Inbound?,Outbound?|1,06:25,,X|2,07:52,,X",
        "Flight,STD,Equipment|1,06:25,320|8,06:30,RFS|9,06:40,Train|2,07:52,73H",
        "Flight,STD,Service type|1,06:25,J|8,06:30,U|2,07:52,F",
        "Flight,STD,Transport mode|1,06:25,Air|8,06:30,Rail|2,07:52,Air",
        "Carrier,Flight,STD,To,Operating|YY,8,06:25,LHR,N|ZZ,1,06:25,LHR,O|ZZ,2,07:52,CDG,O",
        "Carrier,Flight,STD,To,Dup marker|YY,8,06:25,LHR,D|ZZ,1,06:25,LHR,|ZZ,2,07:52,CDG,",
        "Carrier,Flight,STD,To,Operating/Marketing|YY,8,06:25,LHR,M|ZZ,1,06:25,LHR,O|ZZ,2,07:52,CDG,O",
        "Carrier,Flight,STD,To,Operated by|YY,8,06:25,LHR,ZZ|ZZ,1,06:25,LHR,|YY,2,07:52,CDG,XX",
        "Carrier,Flight,STD,To,Op Carrier|YY,8,06:25,LHR,ZZ|ZZ,1,06:25,LHR,ZZ|ZZ,2,07:52,CDG,ZZ",
        "Flight,STD,Actual departure time,Wheels-off time,Taxi-Out time (Minutes)|1,06:25,06:30,06:40,10|"
        "8,23:00,00:00,00:00,0|2,07:52,00:00,00:10,10",
        "Flight,STD,ATD|1,06:25,06:30|8,07:00,00:00|2,07:52,",
    ],
)
def test_two_departures(flights, text):
    assert flights(text) == "1D0625 2D0752"


def test_minutes_are_offered_where_a_day_would_last_only_some(flights):
    with pytest.raises(AmbiguousInput, match=r"--time-format seconds \| minutes"):
        flights("Flight,A/D,Time|1,D,385|2,D,472|3,D,1395")
    assert flights("Flight,A/D,Time|1,D,60|2,D,1395") == "1D0001 2D0023"


@pytest.mark.parametrize("landing", ["datetime_landed", "Wheels on", "touchdown_ts_radar"])
def test_a_landing_comes_before_the_last_sighting(flights, landing):
    assert flights(f"Flight,A/D,last_seen,{landing}|1,A,13:08,13:00") == "1A1300"


def test_a_wingspan_in_feet(write):
    scenario = taxigui.load(MAP, write("Flight,STD,Wingspan (ft)|1,10:00,100"))
    assert scenario.flights[0].wingspan_m == 30.48


@pytest.mark.parametrize(
    ("days", "wednesday", "weekend"),
    [
        ("Days of Op", "12345", "67"),
        ("Frequency", "1.3.5..", ".....67"),
        ("Days", "X67", "6-7"),
        ("Weekdays", "Mon-Fri", '"Sat, Sun"'),
        ("DOW", "3", "7"),
        ("Op Days", "MTWTF..", "0000011"),
        ("Mon,Tue,Wed,Thu,Fri,Sat,Sun", "Y,N,Y,N,N,N,N", ",,,,,6,7"),
    ],
)
@pytest.mark.parametrize(
    ("bounds", "summer", "spring"),
    [
        ("Effective From,Effective To", "2025-07-01,2025-10-25", "2025-03-30,2025-06-30"),
        ("Eff Date,Disc Date", "07/01/2025,10/25/2025", "03/30/2025,06/30/2025"),
        ("Start,End", "01JUL,25OCT", "30MAR,30JUN"),
        ("Period", "01JUL25-25OCT25", "2025-03-30 to 2025-06-30"),
    ],
)
def test_a_timetable_gives_one_day(flights, days, wednesday, weekend, bounds, summer, spring):
    text = f"Flight,STD,{days},{bounds}|1,07:00,{wednesday},{summer}|2,08:00,{weekend},{summer}"
    text += f"|3,09:00,{wednesday},{spring}"
    assert flights(text, date="2025-07-16") == "1D0700"


def test_a_timetable_asks_for_its_day_and_brings_in_the_night_before(flights):
    text = "Flight,From,To,Dep Time,Arr Time,Days,Valid from,Valid to"
    text += "|1,JFK,ZRH,18:00,08:00,2,2025-03-30,2025-10-25"
    with pytest.raises(
        AmbiguousInput, match="is a timetable, valid from 2025-03-30 to 2025-10-25; settle it with --date"
    ):
        flights(text)
    assert flights(text, airport="ZRH", date="2025-07-16") == "1A0800"
    assert flights(text, airport="JFK", date="2025-07-15..2025-07-22") == "1D1800 1-2D18600"
    with pytest.raises(InputError, match="no flights on 2025-07-15"):
        flights(text, airport="ZRH", date="2025-07-15")


@pytest.mark.parametrize(
    "text",
    [
        "Date,Event,From,Until,What|2025-03-15,close,10:00,14:30,B",
        "Day,Event,From,Valid until,What|15 Mar 2025,close,10.00,14.30,B",
        "Type,Start date,Start time,End date,End time,Location|closure,15/03/2025,10:00,15/03/2025,14:30,B",
        "Event,Effective from,Expires,Taxiway|close,2025-03-15 10:00,2025-03-15 14:30,B",
        "Event,Start date,End date,What|close,2025-03-15 10:00,2025-03-15 14:30,B",
        "Event,Year,Month,Day,From,Reopens at,What|close,2025,3,15,10:00,14:30,B",
        "Event,Datum,From,Duration (min),What|close,15.03.2025,10:00,270,B",
        "Event,Date,From,Duration,What,Status|close,2025-03-15,10:00,4.5 "
        "h,B,|close,2025-03-15,1:00,1:00,A,Withdrawn",
    ],
)
def test_a_closure_on_the_second_day(write, text):
    (event,) = taxigui.load(MAP, write(TWO_DAYS), events=write(text, "events.csv")).events
    assert (event.start_s / 3600, event.until_s / 3600, event.what) == (34, 38.5, "B")


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("event,from,until,what|close,1000,1430,B", "--time-format seconds . hhmm"),
        ("event,from,until,what|close,10,14,B", "hours"),
        ("event,from,Free again,what|close,10:00,14:00,B", "--column events.until="),
        ("Day,event,from,until,what|2,close,10:00,14:00,B", "gives no whole date"),
        ("event,from,Duration,what|close,10:00,4,B", "has no unit"),
    ],
)
def test_doubtful_events_are_asked_about(write, text, advice):
    with pytest.raises(InputError, match=advice):
        taxigui.load(MAP, write(TWO_DAYS), events=write(text, "events.csv"))


def links_with(heading, usual, last):
    return (
        f"from,to,{heading}|"
        + "".join(f"{ends},{usual}|" for ends in ("G1,J", "G2,K", "J,K", "X,K", "K,E"))
        + f"J,E,{last}"
    )


@pytest.mark.parametrize(
    ("heading", "usual", "last", "key", "value"),
    [
        ("length_ft", "", "3281", "length_m", 1000),
        ("Distance (km)", "", "1", "length_m", 1000),
        ("lengthNM", "", "0.54", "length_m", 1000),
        ("Length", "", "3281 ft", "length_m", 1000),
        ("Max speed (kt)", "", "15", "max_speed_mps", 7.72),
        ("speed_limit_kmh", "", "36", "max_speed_mps", 10),
        ("Speed [m/s]", "", "10", "max_speed_mps", 10),
        ("Max wingspan (feet)", "", "118", "max_wingspan_m", 36),
        ("Status", "open", "Closed", "closed", True),
        ("Condition", "in service", "out of service", "closed", True),
        ("is_open", "true", "false", "closed", True),
        ("Available", "Y", "N", "closed", True),
        ("Direction", "both", "forward", "one_way", True),
        ("dir_flag", "0", "1", "one_way", True),
        ("Bidirectional", "yes", "no", "one_way", True),
        ("Direction", "270", "90", "one_way", False),
        ("oneway", "0", "-1", "source", "E"),
    ],
)
def test_units_and_rules_of_links(write, heading, usual, last, key, value):
    network = read_airport(write(NODES + links_with(heading, usual, last))).network
    plain = read_airport(write(NODES + links_with("Zork", "", ""))).network
    assert network.links[:-1] == plain.links[:-1]
    assert getattr(network.links[-1], key) == (value if key == "source" else pytest.approx(value, rel=0.002))


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        (links_with("Status", "1", "0"), "--column links.open="),
        (links_with("Length (furlongs)", "1", "5"), "may hold the length"),
        ("from,to,length|G1,J,656|G2,K,656|J,K,394|J,E,2075|X,K,4250", "length_ft"),
        (LINKS + "K,J,180", "already joins"),
    ],
)
def test_doubtful_links_are_asked_about(write, text, advice):
    with pytest.raises(InputError, match=advice):
        read_airport(write(NODES + text))


@pytest.mark.parametrize("ends", ["n1.id,n2.id", "Node A,Node B", "i,j", "origin,destination", "von,nach"])
def test_a_links_ends_are_known_by_their_words_or_values(write, ends):
    expected, links = read_airport(write(NODES + LINKS)).network, LINKS.replace("from,to", ends)
    write(links, "links.csv")
    assert (
        read_airport(write(NODES, "nodes.csv")).network
        == read_airport(write(NODES + links)).network
        == expected
    )


def test_a_link_that_is_listed_twice(write):
    assert (
        read_airport(write(NODES + LINKS + "K,J,120.4|J,E,999.99|J,G1,")).network
        == read_airport(write(NODES + LINKS)).network
    )


@pytest.mark.parametrize(
    ("kind", "stands"),
    [
        *(
            (kind, 2)
            for kind in (
                "remote stand",
                "Contact Gate",
                "parking_spot",
                "hardstand",
                "PARKING_NOSE_IN",
                "Gate/Stand",
            )
        ),
        ("stand entry", 1),
    ],
)
def test_kinds_of_stand(write, kind, stands):
    found = read_airport(write(NODES.replace("120,0,stand", f"120,0,{kind}") + LINKS))
    assert len(found.network.stands) == stands and (kind in " ".join(found.notices)) == (stands == 1)


@pytest.mark.parametrize(
    ("header", "form"), [("x,y", "{1},{0}"), ("x,y", "{0},{1}"), ("wkt", "POINT ({1} {0})")]
)
def test_degrees_under_x_and_y(write, header, form):
    rows = [row.split(",") for row in NODES.splitlines()[1:]]
    places = [form.format(*to_degrees((47, 9), float(x), float(y))) for _, x, y, *_ in rows]
    nodes = "".join(f"|{row[0]},{place},{row[3]},{row[4]}" for row, place in zip(rows, places, strict=True))
    node = read_airport(write(f"id,{header},kind,runway{nodes}|{LINKS.replace('1000', '632')}")).network.node
    assert math.dist(node["E"].point, node["X"].point) == pytest.approx(2000, abs=1)


@pytest.mark.parametrize(
    "text",
    [
        "Date of flight,Callsign,Stand No,RWY "
        "used,AOBT,ATOT,ALDT,AIBT|2025-03-14,1,3,27,10:00,10:09,,|2025-03-15,2,2,27,,,11:00,11:05",
        "Ops,Flight,A/D,Parking pos,Runway,Chocks time,Runway "
        "time|14.03.2025,1,D,3,27,10:00,10:09|15.03.2025,2,A,2,27,11:05,11:00",
        "Year,Month,Day,Flight,is_arrival,Gate,RWY,AOBT/AIBT,ATOT/ALDT|2025,3,14,1,0,3,27,10:00,10:09|2025,3,15,2,1,2,27,11:05,11:00",
        "Date,Flight,Dep gate,Arr gate,RWY,ATD,Taxi out,ATA,Taxi in "
        "(s)|2025-03-14,1,3,1,27,10:00,9,,|2025-03-15,2,1,2,27,,,11:05,300",
        # EUROCONTROL's airport operator data
        "AP_C_FLTID,ADEP_ICAO,ADES_ICAO,SRC_PHASE,MVT_TIME_UTC,BLOCK_TIME_UTC,SCHED_TIME_UTC,ARCTYP,AP_C_RWY,AP_C_STND|"
        "1,LSXX,EGLL,DEP,2025-03-14 10:09:00,2025-03-14 10:00:00,2025-03-14 09:50:00,A320,27,3|"
        "9,EGLL,LSXX,DEP,2025-03-15 09:40:00,2025-03-15 09:20:00,2025-03-15 09:20:00,A320,27,1|"
        "2,EGLL,LSXX,ARR,2025-03-15 11:00:00,2025-03-15 11:05:00,2025-03-15 11:10:00,A320,27,2",
        # ASPM's individual flights
        "ACID,Departure Airport,Arrival Airport,Actual Departure Date,Actual Arrival Date,Scheduled "
        "Gate Out,Actual Gate Out,"
        "Actual Airborne Time,Actual Wheels Off,Actual Wheels On,Actual Gate In,Actual Block "
        "Time,Stand,Runway|"
        "1,LSXX,EGLL,03/14/2025,03/14/2025,09:50,10:00,60,10:09,10:09,10:20,80,3,27|"
        "2,KJFK,LSXX,03/14/2025,03/15/2025,21:00,21:00,460,21:20,11:00,11:05,485,2,27",
    ],
)
def test_a_recorded_departure_and_an_arrival_the_day_after(write, text):
    found = read_records(write(text), airport().network, Rules(), ScheduleOptions(date="all", airport="LSXX"))
    assert [(f.id, f.stand, f.runway, f.time / 3600) for f in found.flights] == [
        ("1", "3", "27", 10),
        ("2", "2", "27", 35),
    ]
    assert [record.taxi_s for record in found.records] == [540, 300] and str(found.first_day) == "2025-03-14"


def test_bts_detailed_statistics_are_records(write):
    text = (
        "Detailed Statistics Departures|Origin Airport: Synthetic (XXA)||"
        "Carrier Code,Date (MM/DD/YYYY),Flight Number,Destination Airport,Scheduled departure "
        "time,Actual departure time,"
        "Actual elapsed time (Minutes),Wheels-off time,Taxi-Out time (Minutes)|"
        "ZZ,12/03/2022,1,ATL,06:00,06:04,120,06:19,15|ZZ,12/03/2022,3,MSP,07:40,00:00,0,00:00,0|"
        "ZZ,12/03/2022,5,DTW,23:50,00:30,55,00:42,12||SOURCE: Bureau of Transportation Statistics"
    )
    found = read_records(write(text), airport().network, Rules(), ScheduleOptions(date="all"))
    assert [(r.flight.id, r.flight.time / 60, r.taxi_s) for r in found.records] == [
        ("1", 364, 900),
        ("5", 1470, 720),
    ]
    assert str(found.first_day) == "2022-12-03"


@pytest.mark.parametrize(
    ("header", "form"),
    [
        (
            "Timestamp,UTC,Callsign,Position,Direction",
            '{u},2024-10-12T{c}Z,ZZ2,"{lat},{lon}",90',
        ),  # Flightradar24
        ("Date,Time (UTC),Reg,geom,Dir", "12 Oct 2024,{c},ZZ2,POINT ({lon} {lat}),270"),
        ("snapshot_time,hex_id,gps_lat,gps_lon", "{u}000,ZZ2,{lat},{lon}"),
    ],
)
def test_tracks(write, header, form):
    rows = (
        form.format(u=1728723600 + s, c=f"09:{s // 60:02}:{s % 60:02}", lat=f"{lat:f}", lon=f"{lon:f}")
        for s, lat, lon in fixes()
    )
    found = read_records(write("|".join([header, *rows])), airport().network, Rules())
    assert [(r.flight.id, r.flight.stand, r.taxi_s) for r in found.records] == [("ZZ2", "2", 223)]
    assert str(found.first_day) == "2024-10-12"


def test_each_column_option_goes_to_the_file_that_it_fits(write, tmp_path, capsys):
    network = write(NODES + LINKS.replace("length", "Metres"), "airport.csv")
    day, events = (
        write("Who,A/D,When|1,D,10:00"),
        write("event,from,Free,what|close,11:00,12:00,G1", "events.csv"),
    )
    words = ["convert", str(network), str(day), "--events", str(events), "-o", str(tmp_path / "out")]
    words += [f"--column={pair}" for pair in ("id=Who", "time=When", "until=Free", "length=Metres")]
    assert cli.main(words) == 0
    scenario = taxigui.load(
        *(tmp_path / "out" / name for name in ("network.json", "flights.csv")),
        events=tmp_path / "out/events.csv",
    )
    assert (scenario.flights[0].id, scenario.events[0].until_s, scenario.network.link["J", "E"].length_m) == (
        "1",
        43_200,
        1000,
    )
    assert cli.main([*words, "--column", "plan.node=At"]) == 2 and "plan.node" in capsys.readouterr().err
