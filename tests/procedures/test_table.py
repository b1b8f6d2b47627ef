"""Reading and saving the table, and what is said of a faulty row."""

import json
from dataclasses import replace

import pytest

import taxigui
from taxigui import InputError, Procedure
from taxigui.cli import main
from taxigui.formats.airports.network_json import write_network
from taxigui.formats.procedures_csv import is_procedures_file, read_procedures, write_procedures
from taxigui.formats.scenario_file import ScenarioFile, read_scenario_file, write_scenario_file
from taxigui.loading import save_inputs
from taxigui.model.procedures.book import ProcedureBook
from tests.procedures.airport import EAST, WEST, airport, assigned
from tests.realistic.field import flight

TABLE = """Procedure,Configuration,Applies to,What,Remarks
# synthetic
flow,East,,depart 09R; arrive 09R,
flow,West,,"depart 27L, arrive 27L, tailwind 10 kt",
One way,East,,B eastbound,=works
runway,East,destination KLAX,09L,
"""
FLIGHTS = (
    "id,kind,time,type,stand,destination\nD1,departure,10:00,B738,G0,LAX\nD2,departure,10:30,A320,G1,JFK\n"
)


@pytest.fixture
def files(tmp_path):
    write_network(airport(), tmp_path / "network.json")
    (tmp_path / "flights.csv").write_text(FLIGHTS)
    (tmp_path / "procedures.csv").write_text(TABLE)
    return [str(tmp_path / name) for name in ("network.json", "flights.csv", "procedures.csv")]


def test_a_table_is_written_as_it_was_read(files, tmp_path):
    rows, _ = read_procedures(files[2])
    assert rows[2] == Procedure("one-way", "B eastbound", "East", note="=works")
    write_procedures(rows, path := tmp_path / "again.csv")
    assert read_procedures(path) == (rows, ()) and "'=works,1" in path.read_text()
    assert is_procedures_file(path) and not is_procedures_file(files[1])
    path.write_text(path.read_text().replace(",1\n", ",2\n"))
    with pytest.raises(InputError, match="is version 2"):
        read_procedures(path)


def test_they_are_kept_with_the_scenario_and_the_saved_inputs(files, tmp_path):
    scenario = taxigui.load(*files[:2], procedures=files[2], profile="realistic")
    assert [each.runway for each in scenario.flights] == ["09L", "09R"]
    write_scenario_file(ScenarioFile.of(scenario), path := tmp_path / "all.taxigui")
    document = json.loads(path.read_text())
    assert (document["version"], document["network"]["version"]) == (3, 2)
    assert str(tmp_path) not in path.read_text()
    assert read_scenario_file(path).network.procedures == scenario.network.procedures
    assert taxigui.load(path) == scenario
    assert taxigui.load(path, procedures=[]).network.procedures == ()
    save_inputs(scenario, saved := tmp_path / "saved")
    assert taxigui.load(*(saved / name for name in ("network.json", "flights.csv", "rules.toml"))) == scenario


def test_the_commands_take_the_table_and_a_flow(files, tmp_path, capsys):
    given, plan = [*files[:2], "--profile", "realistic"], str(tmp_path / "plan.csv")
    assert (
        main(["solve", *given, "--procedures", files[2], "--flow", "west", "--method", "fcfs", "-o", plan])
        == 0
    )
    assert {each.runway for each in taxigui.read_plan(plan).movements} == {"27L"}
    assert main(["solve", *given, "--depart", "09R", "--method", "fcfs", "-o", plan]) == 0
    capsys.readouterr()
    assert main(["check", *given, plan, "--procedures", files[2]]) == 1
    out = capsys.readouterr().out
    assert "procedures.csv: row 5" in out and "D1 at runway 09R" in out
    assert main(["solve", *given, "--procedures", files[2], "--flow", "Wets"]) == 2
    assert "did you mean West?" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("forbid|||C2030", "no taxiway or stand or node 'C2030'; did you mean C2300"),
        ("forbid|Eastt||B", "no row of the rule flow is named 'Eastt'; did you mean East"),
        ("forbid||airlin UA|B", "does not say which flights; did you mean airline"),
        ("forbid||size G|B", "code letter from A to F"),
        ("forbid||type B7378X|B", "there is no aircraft type 'B7378X'; did you mean"),
        ("forbid||terminal Nort|B", "no terminal 'Nort' (it has NORTH, SOUTH); did you mean NORTH?"),
        ("forbid||wingspan 50|B", "a wingspan is written as"),
        ("one-way|||B", "is written as 'NB from NE to NF'"),
        ("one-way|||C700 eastbound", "taxiway C700 does not run eastbound"),
        ("route|||G* to 09X via A", "no runway end '09X'"),
        ("route|||G7 to 09R via A", "no stand 'G7'; did you mean G"),
        ("exits|||09R: R 60%, C2300 30%", "the shares add up to 90%"),
        ("exits|||09R: C2030 100%", "no exit 'C2030' (it has C1200 at 1220 m, R at 1720 m,"),
        ("pushback|||G0 facing south", "stand G0 cannot be left facing south; it can face west or east"),
        ("stands||stand G0|G1", "cannot be chosen by their stand"),
        ("flow|Calm||depart 09L", "a flow is written as"),
        ("flow|Calm||depart 09L arrive 09L tailwind 5", "tailwind needs a speed with its unit"),
        ("flow|Calm||depart 9R arrive 9R", "flow East has the same runways"),
    ],
)
def test_a_faulty_row_is_named_with_its_cause(row, message):
    with pytest.raises(InputError) as refused:
        ProcedureBook(airport(EAST, WEST, row))
    assert str(refused.value).startswith("row 3 of the procedures: ") and message in str(refused.value)


def test_a_row_for_no_flight_is_named():
    flights = [replace(flight("D1", "departure", 1000), fix="NORTH")]
    notices = assigned(flights, "runway||fix NROTH|09L").notices
    assert any("is for no flight: none has that fix; did you mean NORTH?" in notice for notice in notices)
