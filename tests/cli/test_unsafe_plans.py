import pytest

import taxigui
from taxigui.cli import main
from tests.paths import UNSAFE_SCENARIO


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
