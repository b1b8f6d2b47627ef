import pytest

import taxigui
from taxigui.cli import main
from tests.paths import SAVED_2, UNSAFE_SCENARIO


@pytest.mark.parametrize("words", [["check"], ["export", "--report", "report.html"]])
def test_a_command_gives_the_reason_and_the_way_to_plan_again(words, capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    assert main([words[0], str(UNSAFE_SCENARIO), *words[1:]]) == 1
    out, err = capsys.readouterr()
    assert "rule 7 (wake): SUPER1 and SMALL1" in out + err
    assert "To plan again, run `taxigui solve" in err
    assert list(tmp_path.iterdir()) == []


def test_the_advice_works(tmp_path):
    assert main(["solve", str(UNSAFE_SCENARIO), "-o", str(tmp_path / "plan.csv")]) == 0
    assert main(["check", str(UNSAFE_SCENARIO), str(tmp_path / "plan.csv")]) == 0


def test_a_program_still_reads_the_plan():
    scenario, plan = taxigui.load(UNSAFE_SCENARIO), taxigui.read_plan(UNSAFE_SCENARIO)
    assert [violation.rule for violation in taxigui.check(scenario, plan)] == [7]


def test_a_plan_that_crosses_ahead_of_a_departure_opens_whole_with_its_rule_named(capsys):
    path = SAVED_2 / "crossing-ahead.taxigui"
    scenario, plan = taxigui.load(path), taxigui.read_plan(path)
    assert [movement.flight for movement in plan.movements] == list(scenario.flight) == ["D", "A"]
    assert [(found.rule, found.flights) for found in taxigui.check(scenario, plan)] == [(9, ("A", "D"))]
    assert main(["check", str(path)]) == 1
    assert "rule 9" in "".join(capsys.readouterr())
