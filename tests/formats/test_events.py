"""The events file and the flight columns that came with it, from the reader to the saved files."""

import json
from dataclasses import replace

import pytest

import taxigui
from taxigui import Event, InputError, cli
from taxigui.formats.airports.network_json import write_network
from taxigui.formats.events_csv import read_events, write_events
from taxigui.formats.rules_toml import with_wake
from taxigui.formats.scenario_file import ScenarioFile, write_scenario_file
from taxigui.loading import save_inputs
from tests.realistic.field import airfield

EVENTS = (Event("close", 36_000, 50_400, "C700, R"), Event("depart", 43_200, None, "27L"))
PLAIN = "id,kind,class,stand,runway,time\nD,departure,large,G0,09R,9:00\n"
FULL = """Callsign,A/D,Gate,RWY,Time,Not before,Latest,Via,SID,To stand
D,D,G0,09R,23:50,23:45,00:20,L > a,NORTH1,
A,A,,09R,23:55,,,,NORTH1,G2
T,tow,G1,,23:58,,,,,G3
"""


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_network(airfield(), "airport.json")

    def load(flights=PLAIN, events=None, profile="realistic"):
        (tmp_path / "day.csv").write_text(flights)
        (tmp_path / "changes.csv").write_text(events or "")
        return taxigui.load("airport.json", "day.csv", events=events and "changes.csv", profile=profile)

    return load


@pytest.mark.parametrize(
    "text",
    [
        'event,from,until,what\nclose,10:00,14:00,"C700, R"\ndepart,12:00,,27L\n',
        "event,from,until,what\nclose,36000,50400,C700,R\n# noon\n\ndepart,43200,n/a,27L\n",
        "Works\nWhat;Type;Start (HHMM);End;Note\nC700, R;Closed;1000;1400;tar\n27L;Departures;1200;;\n",
        'close,10:00,2 pm,"C700, R"\ndepart,12:00,,27L\n',
    ],
)
def test_events_are_read_however_they_are_written(load, text):
    assert load(events=text).events == EVENTS


def test_dates_count_from_the_schedules_first_day_and_a_night_passes_midnight(load):
    scenario = load(
        PLAIN.replace("9:00", "2024-03-02 09:00"),
        "event,from,until,what\nclose,2024-03-01 20:00,2024-03-03 01:00,R\nclose,22:00,02:00,G3\n"
        "close,2024-03-01 08:00,09:00,A\n",
    )
    assert [(e.start_s, e.until_s) for e in scenario.events] == [(0, 90_000), (79_200, 93_600)]
    assert "over before the first day: row 4" in " ".join(scenario.notices)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("shut,10:00,,A", "event must be one of"),
        ("close,ten,,A", "from: 'ten' is not a time"),
        ("close,10:00,09:00,A", "until is not after from"),
        ("close,10:00,,", "what is blank"),
        ("close,10:00,,ZZ", "the airport has no taxiway"),
    ],
)
def test_a_fault_is_named_with_its_file_and_row(load, row, cause):
    with pytest.raises(InputError, match=f"^changes.csv: row 3: {cause}"):
        load(events=f"event,from,until,what\nclose,0,,R\n{row}\n")


def test_a_later_version_is_refused(load):
    with pytest.raises(InputError, match="is version 9"):
        load(events="event,from,until,what,version\nclose,0,,R,9\n")


def test_the_later_columns_are_read_by_their_usual_names(load):
    leaving, landing, tow = load(FULL).flights
    assert (leaving.earliest, leaving.latest, leaving.via, leaving.fix) == (
        85_500,
        87_600,
        ("L", "a"),
        "NORTH1",
    )
    assert (landing.stand, landing.fix) == ("G2", "")
    assert (tow.kind, tow.stand, tow.to_stand) == ("tow", "G1", "G3")


def test_classic_says_what_it_does_not_use(load):
    scenario = load(FULL, profile="classic")
    assert [flight.id for flight in scenario.flights] == ["D", "A"]
    assert all(words in " ".join(scenario.notices) for words in ("tows are not planned", "fix is not used"))


def test_an_airport_on_the_way_is_no_taxiway(load):
    assert load("Flight,STD,Destination,Via\nEK1,10:00,Sydney,Dubai\n").flights[0].via == ()


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("L > a", "L Q9", "row 2, column Via: the airport has no taxiway or node 'Q9'"),
        ("23:45,00:20", "23:55,23:52", "row 2, column earliest: is after latest"),
        (",G3", ",", "row 4, column To stand: a tow needs"),
        (",G3", ",G9", "row 4, column To stand: the airport has no stand 'G9'"),
    ],
)
def test_a_fault_in_a_later_column_is_named(load, old, new, problem):
    with pytest.raises(InputError, match=f"^day.csv: {problem}"):
        load(FULL.replace(old, new))


def test_what_is_saved_reads_back_the_same(load, tmp_path):
    scenario = load(FULL, "event,from,until,what\nclose,0.5,14:00,C700,R\nSuspended,1:00,2:00,09L\n")
    assert scenario.events[1] == Event("suspend", 3600, 7200, "09L")
    save_inputs(scenario, "saved")
    files = ("saved/network.json", "saved/flights.csv", "saved/rules.toml")
    assert taxigui.load(*files, events="saved/events.csv") == scenario
    write_scenario_file(ScenarioFile.of(scenario), "work.taxigui")
    assert taxigui.load("work.taxigui") == scenario
    assert taxigui.load("work.taxigui", events=EVENTS).events == EVENTS
    assert "changes.csv" not in (tmp_path / "work.taxigui").read_text()


def test_files_that_use_nothing_new_keep_their_version(load, tmp_path):
    save_inputs(scenario := load(), "saved")
    in_seconds = replace(scenario, rules=with_wake(scenario.rules, "thesis"))
    write_scenario_file(ScenarioFile.of(in_seconds), "work.taxigui")
    assert json.loads((tmp_path / "work.taxigui").read_text())["version"] == 1
    header, row = (tmp_path / "saved/flights.csv").read_text().splitlines()
    assert header.endswith("wingspan_m,version") and row.endswith(",1")
    assert not (tmp_path / "saved/events.csv").exists()


def test_the_command_line_converts_events_and_never_overwrites_them(load, capsys):
    load(events="event,from,until,what\ndepart,12:00,,27L\n")
    command = ["convert", "airport.json", "day.csv", "-o", "saved", "--events"]
    assert cli.main([*command, "changes.csv"]) == 0
    assert read_events("saved/events.csv")[0] == EVENTS[1:]
    assert cli.main([*command, "saved/events.csv"]) == 2
    assert "would be overwritten" in capsys.readouterr().err


@pytest.mark.parametrize("profile", ["classic", "realistic"])
def test_a_route_that_cannot_be_followed_is_named_with_its_row(load, profile):
    with pytest.raises(InputError, match=r"^day.csv: row 2: flight D: no route .* via A0 L0"):
        taxigui.solve(load(PLAIN.replace("time", "time,via").replace("9:00", "9:00,A0 L0"), profile=profile))
    with pytest.raises(InputError, match=r"^changes.csv: row 2: .*no route"):
        taxigui.solve(load(events="event,from,until,what\nroute,0,,G0 to 09R via A0 L0\n", profile=profile))


@pytest.mark.parametrize(("kind", "versions"), [("close", ("1", 2)), ("suspend", ("3", 3))])
def test_a_suspended_runway_raises_the_versions(tmp_path, kind, versions):
    events = (Event(kind, 0, 60, "09L"),)
    write_events(events, path := tmp_path / "events.csv")
    write_scenario_file(ScenarioFile(airfield(), events=events), saved := tmp_path / "all.taxigui")
    assert (path.read_text().strip()[-1], json.loads(saved.read_text())["version"]) == versions
    assert read_events(path)[0] == events
