import csv
import io
import sys

import pytest

import taxigui
from taxigui import cli
from taxigui.formats.schedules import read_schedule, write_flights
from taxigui.model import Flight, Movement, Plan, Rules
from tests.formats.schedules.airport import parallel_airport
from tests.paths import THESIS


def written(tmp_path, name):
    flight = Flight(name, "departure", "large", "A1", "09R", 60, airline=name, tail=name)
    plan = Plan((Movement(name, name, name, (name, "B"), (-5, 9), (-5, 9)),), attribution=name)
    write_flights([flight], tmp_path / "flights.csv")
    plan.to_csv(tmp_path / "plan.csv")
    assert read_schedule(tmp_path / "flights.csv", parallel_airport(), Rules()).flights == (flight,)
    assert taxigui.read_plan(tmp_path / "plan.csv") == plan
    texts = ((tmp_path / file).read_text(encoding="utf-8") for file in ("flights.csv", "plan.csv"))
    return [next(csv.DictReader(io.StringIO(text))) for text in texts]


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "'=1+1", "''-x", '=A("b,c")'])
def test_a_formula_stays_text_and_reads_back(tmp_path, name):
    flight, step = written(tmp_path, name)
    texts = [flight[c] for c in ("id", "airline", "tail")]
    texts += [step[c] for c in ("flight", "stand", "runway", "node", "attribution")]
    assert set(texts) == {"'" + name}
    assert (flight["version"], step["version"], step["arrive_s"]) == ("2", "2", "-5.000")


@pytest.mark.parametrize("name", ["UA1", "'t Hooft", "-12", "A=B"])
def test_other_names_are_written_as_they_are_in_version_1(tmp_path, name):
    flight, step = written(tmp_path, name)
    assert (flight["id"], step["flight"], flight["version"], step["version"]) == (name, name, "1", "1")


def test_an_apostrophe_in_version_1_is_part_of_the_id(tmp_path):
    (flights := tmp_path / "flights.csv").write_text("id,kind,class,time,version\n'=1,departure,large,5,1")
    (plan := tmp_path / "plan.csv").write_text("flight,seq,node,arrive_s,leave_s,version\n'=1,0,A,5,5,1")
    assert read_schedule(flights, parallel_airport(), Rules()).flights[0].id == "'=1"
    assert list(taxigui.read_plan(plan).movement) == ["'=1"]


def test_output_redirected_in_a_legacy_code_page(tmp_path, monkeypatch):
    flights = tmp_path / "flights.csv"
    flights.write_text("id,kind,class,stand,runway,time\nŁOT1é,departure,large,,,10:00", encoding="utf-8")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(output := io.BytesIO(), "cp1252"))
    words = ["solve", str(THESIS / "network.json"), str(flights), "--method", "fcfs", "--by-flight"]
    assert cli.main(words) == 0
    assert "\\u0141OT1é" in output.getvalue().decode("cp1252")
