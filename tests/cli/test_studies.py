import json

import pytest

from taxigui.cli import main
from tests.paths import THESIS

FILES = [str(THESIS / "network.json"), str(THESIS / "table6.csv"), "--rules", str(THESIS / "rules.toml")]
QUICK = ["--draws", "2", "--work-limit", "0", "--fresh"]


def studied(capsys, folder, *words):
    report, table = folder / "report.html", folder / "table.csv"
    assert main([*words, "--report", str(report), "--table", str(table)]) == 0
    assert f"taxigui {words[0]}" in report.read_text(encoding="utf-8")
    assert table.read_text().splitlines()[0].endswith("version")
    return capsys.readouterr().out


def test_grow(capsys, tmp_path):
    words = ["--levels", "1,1.5", "--save-schedules", str(tmp_path), "--json"]
    levels = json.loads(studied(capsys, tmp_path, "grow", *FILES, *QUICK, *words))["levels"]
    assert [row["level"] for row in levels] == [1, 1.5]
    assert levels[1]["mean_delay_s"] >= 0
    assert len((tmp_path / "flights-1.5.csv").read_text().splitlines()) == levels[1]["flights"] + 1


def test_compare(capsys, tmp_path):
    saved = str(tmp_path / "a.taxigui")
    assert main(["solve", *FILES, "--method", "fcfs", "-o", saved]) == 0
    capsys.readouterr()
    summary = json.loads(studied(capsys, tmp_path, "compare", saved, saved, *QUICK, "--json"))
    assert summary["verdict"] == "no difference found"
    assert main(["compare", saved]) == 2
    assert "name a second scenario" in capsys.readouterr().err


def test_capacity(capsys, tmp_path):
    words = ["--profile", "classic", "--draws", "2", "--fresh", "--json"]
    summary = json.loads(studied(capsys, tmp_path, "capacity", *FILES, *words))
    assert summary["points"][0]["arrivals_per_h"] == summary["points"][-1]["departures_per_h"] == 0
    assert summary["balanced_per_h"] > 0
    assert summary["hours"]


@pytest.mark.parametrize(
    "words",
    [
        ["hotspots"],
        ["sweep", "--method", "fcfs"],
        ["stress", "--method", "fcfs", "--runs", "3", "--buffers", "5"],
    ],
)
def test_the_others_export_too_with_a_validation(capsys, tmp_path, words):
    errors = {"flights": 7, "recorded_mean_s": 744, "model_mean_s": 700, "error_s": 90}
    (path := tmp_path / "v.json").write_text(
        json.dumps({"days": ["2020-01-02"], "taxi_out": errors, "warnings": []})
    )
    assert studied(capsys, tmp_path, words[0], *FILES, *words[1:], "--validation", str(path))
    assert "12.4" in (tmp_path / "report.html").read_text(encoding="utf-8").partition("2020-01-02")[2]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["grow", *FILES, "--levels", "1,lots"], "--levels: the levels must be"),
        (["grow", *FILES, "--levels", "110"], "a level must be"),
        (["capacity", *FILES[:2], "--mix", "Zeppelin=5"], "no known type"),
        (["capacity", FILES[0], "--draws", "1"], "draws must be"),
        (["compare", *FILES[:2]], "is not a scenario file"),
        (["hotspots", *FILES, "--validation", FILES[0]], "is not what `taxigui validate --json` prints"),
    ],
)
def test_bad_input(capsys, words, cause):
    assert main(words) == 2
    assert cause in capsys.readouterr().err
