import pytest

from taxigui.errors import InputError
from taxigui.loading import load, save_inputs
from taxigui.model import Movement, Plan
from tests.paths import REAL_DATA, THESIS, needs_real_data

NETWORK = THESIS / "network.json"


def reloaded(scenario, directory):
    save_inputs(scenario, directory)
    return load(directory / "network.json", directory / "flights.csv", directory / "rules.toml")


def test_the_thesis_case_loads_with_nothing_assumed():
    scenario = load(NETWORK, THESIS / "table6.csv", THESIS / "rules.toml")
    assert [flight.time for flight in scenario.flights] == [200, 240, 280, 320, 150, 200, 250, 300]
    assert (scenario.rules.pushback_s, scenario.notices) == (0, ())


def test_saved_inputs_read_back_equal(tmp_path):
    (path := tmp_path / "mine.csv").write_text(
        "Callsign,A/D,Type,Time,CTOT,Weight,Airline\n"
        'UAL1,D,B77W,17:30:00.25,17:50,0.1,"U, A"\nUAL1,A,E145,16:00,,,\n'
    )
    scenario = load(NETWORK, path, wake="recat-eu")
    assert [(f.wake_class, f.wingspan_m) for f in scenario.flights] == [("B", 64.8), ("E", 20)]
    assert reloaded(scenario, tmp_path / "out") == scenario


def test_a_span_keeps_its_start_and_not_its_end():
    scenario = load(NETWORK, THESIS / "table6.csv", start="00:04", until=300)
    assert [flight.id for flight in scenario.flights] == ["2", "3", "7"]
    assert "Kept 3 of 8" in scenario.notices[0]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"start": "noonish"}, "--from"),
        ({"start": "10:00"}, "no flights from 10:00:00"),
        ({"start": "10:00", "until": "09:00"}, "must be later"),
        ({"date": "April"}, "YYYY-MM-DD"),
        ({"date": "2024-04-16"}, "no dates"),
        ({"depart": ["99"]}, "--depart: the airport has no runway"),
        ({"arrive": ["26L"]}, "--arrive: runway 26L has no exit"),
        ({"time_format": "weeks"}, "--time-format must be"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(InputError, match=cause):
        load(NETWORK, THESIS / "table6.csv", **options)


def test_a_plan_fills_only_the_blanks(tmp_path):
    (path := tmp_path / "flights.csv").write_text(
        "id,kind,class,stand,runway,time\nA,D,large,,,0\nB,D,large,G2,,0"
    )
    plan = Plan(tuple(Movement(name, "G19", "26L", ("G19",), (0,), (0,)) for name in "AB"))
    assert [flight.stand for flight in load(NETWORK, path, plan=plan).flights] == ["G19", "G2"]


def test_an_airport_is_no_schedule():
    with pytest.raises(InputError, match="is an airport"):
        load(NETWORK, NETWORK)


@needs_real_data
def test_a_real_day_at_houston_takes_the_usual_flow(tmp_path):
    scenario = load(REAL_DATA / "osm/KIAH.overpass.json", REAL_DATA / "schedules/IAH_2008-04-16.csv")
    assert {f.runway for f in scenario.flights if f.is_departure} == {"15L", "15R"}
    assert {f.runway for f in scenario.flights if not f.is_departure} == {"26L", "26R", "27"}
    assert len(scenario.flights) == 1086
    assert reloaded(scenario, tmp_path) == scenario


@needs_real_data
def test_a_benchmark_file_is_its_own_schedule():
    path = REAL_DATA / "gm/MANC_1day_1.0_GM.txt"
    scenario = load(path, path, wake="icao")
    assert len(scenario.flights) > 500
    assert {flight.wake_class for flight in scenario.flights} == {"M"}
