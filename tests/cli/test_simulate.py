"""`taxigui simulate`."""

import csv
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import openpyxl
import pytest

import taxigui
from taxigui.cli import main, studying
from taxigui.formats.scenario_file import ScenarioFile, write_scenario_file
from taxigui.loading import save_inputs
from taxigui.operations import simulator
from tests.cli.test_outputs import lock
from tests.paths import REFEREE, needs_referee
from tests.realistic.field import flight, scenario_of

COLUMNS = (
    "control draw flight kind airline stand runway ready_s start_s end_s unimpeded_s "
    "stand_wait_s fuel_kg nox_kg"
)
# A0 finds its stand taken for the next hour.
DAY = scenario_of(
    flight("=D0", "departure", 2000, "G0", airline="AA"),
    flight("D1", "departure", 2020, "G1", airline="BB"),
    flight("A0", "arrival", 6000, "G3", airline="AA", tail="N1"),
    flight("A1", "arrival", 6300, "G3", airline="BB"),
    flight("D2", "departure", 12000, "G3", airline="AA", tail="N1"),
)


@pytest.fixture
def simulate(tmp_path, monkeypatch, capsys):
    """Its exit code, output and messages."""
    save_inputs(DAY, tmp_path / "in")
    monkeypatch.chdir(tmp_path)

    def run(*words, inputs=("in/network.json", "in/flights.csv")):
        return main(["simulate", *inputs, "--fresh", "--draws", "2", *words]), *capsys.readouterr()

    with ThreadPoolExecutor(1) as executor:
        monkeypatch.setattr(studying, "Runner", partial(taxigui.Runner, executor=executor))
        yield run


def rows_of(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def test_the_table_the_report_and_the_json_agree(simulate, tmp_path):
    code, out, _ = simulate("--on-time", "--table", "t.csv", "--report", "r.html", "--json")
    summary, rows = json.loads(out), rows_of(tmp_path / "t.csv")
    assert code == 0 and summary["safe"] and set(COLUMNS.split()) <= set(rows[0])
    assert [(row["draw"], float(row["ready_s"])) for row in rows] == [
        (draw, each.time) for draw in "01" for each in DAY.flights
    ]
    means = summary["controls"]["none"]["means"]
    assert means["fuel_kg"] == pytest.approx(sum(float(row["fuel_kg"]) for row in rows) / 2, abs=0.01)
    assert f"{means['fuel_kg']:,.0f} kg" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_stands_are_occupied_unless_that_is_turned_off(simulate):
    for words, changed in (((), 1), (("--no-stand-occupancy",), 0)):
        summary = json.loads(simulate("--on-time", "--json", *words)[1])
        assert summary["controls"]["none"]["means"]["changed_stand"] == changed


def test_a_table_named_xlsx_is_a_workbook_with_no_formulas(simulate, tmp_path):
    simulate("--table", "t.xlsx")
    heading, first, *others = openpyxl.load_workbook(tmp_path / "t.xlsx").active.rows
    cells = {name.value: cell for name, cell in zip(heading, first, strict=True)}
    assert (cells["flight"].value, cells["flight"].data_type, cells["end_s"].data_type) == ("=D0", "s", "n")
    assert len(others) == 9


def test_saved_inputs_have_the_stands_used_and_the_users_rules(simulate, tmp_path):
    simulate("--on-time", "--save-inputs", "out", "--table", "t.csv")
    saved = taxigui.load(*(tmp_path / "out" / name for name in ("network.json", "flights.csv", "rules.toml")))
    assert saved.flight["A1"].stand == rows_of(tmp_path / "t.csv")[3]["stand"] != "G3"
    assert saved.rules.realistic == DAY.rules.realistic and saved.rules.stand_occupancy


@needs_referee
def test_the_referees_pass_its_trajectories(simulate, tmp_path):
    simulate("--save-inputs", "out", "--trajectories", "t.csv")
    inputs = {
        "motion": ["out/network.json", "out/flights.csv", "out/rules.toml"],
        "tower": ["out/network.json"],
    }
    for name, files in inputs.items():
        referee = REFEREE.with_name(f"{name}_referee.py")
        said = subprocess.run(
            [sys.executable, referee, *files, "t.csv"], capture_output=True, text=True, check=False
        )
        assert (said.returncode, json.loads(said.stdout.splitlines()[-1])["flights"]) == (0, 5), said.stdout


def test_a_scenario_file_stands_for_the_inputs(simulate, tmp_path):
    write_scenario_file(ScenarioFile.of(DAY), tmp_path / "day.taxigui")
    assert simulate("--json", inputs=["day.taxigui"])[:2] == simulate("--json")[:2]


def test_an_unsafe_draw_is_said_first_and_is_not_exported(simulate, tmp_path, monkeypatch):
    broken = taxigui.Violation(1, ("D1",), "node A0", 2100, "too near")
    monkeypatch.setattr(simulator, "check", lambda *args, **options: [broken])
    code, out, _ = simulate("--trajectories", "t.csv")
    assert code == 1 and out.splitlines()[1].startswith("NOT SAFE: 2 of 2") and "too near" in out
    assert "passed" not in out and not (tmp_path / "t.csv").exists()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--control magic", "no control 'magic'"),
        ("--draws 0", "draws"),
        ("--meter-target 2", "needs --control with meter"),
        ("--profile classic", "needs the realistic profile"),
        ("--punctuality -1", "punctuality"),
        ("--punctuality 1 --on-time", "contradict"),
        ("--table t.xls", "writes .csv or .xlsx"),
        ("--table t.csv --trajectories t.csv", "named twice"),
        ("--save-inputs in", "one of the input files"),
    ],
)
def test_bad_options_are_refused(simulate, words, message):
    code, out, err = simulate(*words.split())
    assert (code, out) == (2, "") and message in err


def test_results_whose_files_are_open_elsewhere_are_kept_under_free_names(simulate, monkeypatch, tmp_path):
    outputs = {"--table": "rows.csv", "--report": "report.html", "--trajectories": "motion.csv"}
    for name in outputs.values():
        (tmp_path / name).write_text("earlier")
        lock(monkeypatch, name)
    code, printed, said = simulate("--control", "none", *(word for pair in outputs.items() for word in pair))
    assert code == 2 and printed and said.count("The result is kept as") == 3
    for name in outputs.values():
        assert (tmp_path / name).read_text() == "earlier"
        assert (tmp_path / name.replace(".", "-2.")).stat().st_size > 500
