"""Choosing the profile, and its files."""

import csv
import json
from dataclasses import replace

import pytest

import taxigui
from taxigui import cli
from taxigui.formats.rules_toml import read_rules, write_rules
from taxigui.loading import save_inputs
from taxigui.model.earth import to_metres
from tests.realistic.field import RULES, flight, scenario_of


@pytest.fixture
def files(tmp_path):
    save_inputs(scenario_of(flight("D", "departure", 600), flight("A", "arrival", 700, "G2")), tmp_path)
    return [str(tmp_path / name) for name in ("network.json", "flights.csv")]


def test_one_line_is_a_complete_rules_file(tmp_path):
    (path := tmp_path / "rules.toml").write_text('profile = "realistic"')
    assert replace(read_rules(path), pushback_s=RULES.pushback_s) == RULES
    changed = replace(RULES, weather="instrument", realistic=replace(RULES.realistic, engine_start_s=10))
    write_rules(changed, path)
    assert read_rules(path) == changed


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('profile = "real"', "profile must be classic or realistic"),
        ('weather = "fog"', "weather must be visual or instrument"),
        ("realistic = true", 'write profile = "realistic"'),
        ("[realistic]\nengine_start = 1", "did you mean engine_start_s"),
        ("[realistic]\nturn_speed_mps = 40", "realistic.turn_speed_mps must be from"),
        ('profile = "realistic"\nmin_speed_mps = 2', "min_speed_mps must be 0"),
    ],
)
def test_bad_rules_are_named(tmp_path, text, words):
    (path := tmp_path / "rules.toml").write_text(text)
    with pytest.raises(taxigui.InputError, match=words):
        read_rules(path)


def test_classic_stays_the_default_and_says_that_there_is_more(files, capsys):
    assert (
        not taxigui.load(*files).rules.is_realistic
        and taxigui.load(*files, profile="realistic").rules == RULES
    )
    for flags, is_told in (
        ([], True),
        (["--profile", "classic"], False),
        (["--profile", "realistic"], False),
    ):
        assert cli.main(["solve", *files, "--method", "fcfs", *flags]) == 0
        assert ("--profile realistic" in capsys.readouterr().err) == is_told


def test_solve_and_export_write_the_same_trajectories(files, tmp_path, capsys):
    plan, solved, exported = (str(tmp_path / name) for name in ("plan.csv", "solved.csv", "exported.csv"))
    realistic = ["--profile", "realistic"]
    assert (
        cli.main(
            ["solve", *files, *realistic, "--work-limit", "0", "-o", plan, "--trajectories", solved, "--json"]
        )
        == 0
    )
    summary = json.loads(capsys.readouterr().out)
    assert cli.main(["check", *files, plan, *realistic]) == 0
    assert cli.main(["export", *files, plan, *realistic, "--trajectories", exported]) == 0
    text = (tmp_path / "solved.csv").read_text()
    assert text == (tmp_path / "exported.csv").read_text()
    rows = list(csv.DictReader(text.splitlines()))
    assert len(rows) == pytest.approx(summary["taxi_s"], abs=4)
    last = rows[-1]
    assert (last["flight"], last["length_m"], last["wingspan_m"]) == ("A", "39.5", "35.8")
    on_earth = to_metres((50, 8), float(last["latitude"]), float(last["longitude"]))
    assert on_earth == pytest.approx((float(last["x"]), float(last["y"])), abs=0.05)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--trajectories", "motion.csv"], "only the realistic profile has trajectories"),
        (["--profile", "realistic", "--method", "exact"], "only the classic profile"),
        (["--profile", "realistic", "--method", "thesis"], "only the classic profile"),
    ],
)
def test_what_one_profile_lacks_is_refused(files, flags, words, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli.main(["solve", *files, *flags]) == 2
    assert words in capsys.readouterr().err
