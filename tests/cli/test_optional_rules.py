import csv
import json
from dataclasses import replace

import pytest

from taxigui.cli import main
from taxigui.formats.rules_toml import read_rules
from taxigui.formats.scenario_file import read_scenario_file
from taxigui.loading import save_inputs
from taxigui.model import Scenario
from tests.analysis.small_airport import NETWORK, RULES
from tests.analysis.test_optional_rules import RIVALS


@pytest.fixture
def inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_inputs(Scenario(NETWORK, RIVALS, RULES), tmp_path)
    return ["network.json", "flights.csv", "--rules", "rules.toml"]


def test_the_flags_survive_rules_files_and_scenario_files(inputs):
    flags = "--stand-occupancy --min-ground 900 --objective fuel --fairness-cap 0 --buffer 5"
    flags += " --airline-weight AA=2 --airline-weight BB=0.5 --save-inputs saved -o work.taxigui"
    assert main(["solve", *inputs, *flags.split()]) == 0
    wanted = replace(RULES, stand_occupancy=True, min_ground_s=900, objective="fuel", buffer_s=5)
    wanted = replace(wanted, fairness_cap_s=0, airline_weights={"AA": 2, "BB": 0.5})
    assert read_rules("saved/rules.toml") == read_scenario_file("work.taxigui").rules == wanted
    assert main(["check", "work.taxigui"]) == 0
    off = "solve work.taxigui --no-stand-occupancy --fairness-cap none --save-inputs off"
    assert main(off.split()) == 0
    assert read_rules("off/rules.toml") == replace(wanted, stand_occupancy=False, fairness_cap_s=None)


def test_a_bad_or_idle_weight_is_named(inputs, capsys):
    assert main(["solve", *inputs, "--airline-weight", "AA"]) == 2
    assert "--airline-weight: 'AA' is not AIRLINE=WEIGHT" in capsys.readouterr().err
    assert main(["solve", *inputs, "--airline-weight", "ZZ=2"]) == 0
    assert "given for ZZ, but no flight is of that airline" in capsys.readouterr().err


def test_the_summary_by_airline_and_by_flight(inputs, capsys):
    assert main(["solve", *inputs, "--airline-weight", "BB=3", "--by-airline", "--by-flight", "--json"]) == 0
    summary = json.loads(capsys.readouterr().out)
    assert [(round(r["mean_s"]), round(r["fcfs_mean_s"])) for r in summary["by_airline"]] == [
        (61, 0),
        (0, 59),
    ]
    assert sum(row["co2_kg"] for row in summary["by_flight"]) == pytest.approx(summary["co2_kg"], abs=0.01)


def test_exports_have_fuel_airlines_and_a_missed_cap(inputs, tmp_path):
    assert main(["solve", *inputs, "--airline-weight", "BB=3", "-o", "plan.csv"]) == 0
    files = [*inputs[:2], "plan.csv", *inputs[2:], "--fairness-cap", "30"]
    assert main(["check", *files]) == 1
    assert main(["export", *files, "--table", "table.csv", "--report", "report.html"]) == 0
    first, second = csv.DictReader((tmp_path / "table.csv").read_text("utf-8-sig").splitlines())
    assert (second["flight"], round(float(second["late_s"]))) == ("A", 31)
    assert float(first["co2_kg"]) == pytest.approx(3.16 * float(first["fuel_kg"]), abs=0.05)
    report = (tmp_path / "report.html").read_text("utf-8")
    assert first["fuel_assumptions"] in report
    assert "<th>BB" + "".join(f'<td class="n">{n}' for n in (1, 1, 0.0, 0.0, 1.0, 1.0, 0.0)) in report
