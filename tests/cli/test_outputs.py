"""Outputs that cannot be written."""

import errno
import os
import sys
from pathlib import Path

import pytest

from taxigui.cli import main
from taxigui.formats.plan_csv import read_plan
from tests.paths import THESIS

SOLVE = ["solve", str(THESIS / "network.json"), str(THESIS / "table6.csv"), "--until=250", "--method=fcfs"]


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("buffering", [1, -1], ids=["fails as it prints", "fails at the end"])
@pytest.mark.parametrize("words", [SOLVE, ["--version"]], ids=["solve", "version"])
def test_a_full_disk_under_standard_output_is_a_plain_error(capsys, monkeypatch, words, buffering):
    with Path("/dev/full").open("w", buffering) as full, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", full)
        assert main(words) == 2
    assert "error: standard output: cannot be written: No space left" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform == "win32", reason="a closed pipe is another error there")
def test_a_closed_pipe_is_no_error(capsys, monkeypatch):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "w") as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        assert main(SOLVE) == 141
    assert "error" not in capsys.readouterr().err


def lock(monkeypatch, pattern):
    """Refuse to replace these files, as Windows does while another program has them open."""
    replace = Path.replace

    def refusing(draft, target):
        if target.match(pattern):
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", refusing)


def test_a_plan_whose_file_is_open_elsewhere_is_kept_under_a_free_name(capsys, monkeypatch, tmp_path):
    wanted, taken, spare = (tmp_path / name for name in ("plan.csv", "plan-2.csv", "plan-3.csv"))
    assert main([*SOLVE, "-o", str(taken)]) == 0
    plan = read_plan(taken)
    for path in (wanted, taken):
        path.write_text("earlier")
    lock(monkeypatch, "plan.csv")
    capsys.readouterr()
    assert main([*SOLVE, "-o", str(wanted)]) == 2
    printed = capsys.readouterr()
    assert f"{wanted}: cannot be written" in printed.err and f"kept as {spare}" in printed.err
    assert "taxi time" in printed.out
    assert read_plan(spare) == plan and wanted.read_text() == taken.read_text() == "earlier"


def test_a_plan_that_cannot_be_kept_either_is_not_said_to_be(capsys, monkeypatch, tmp_path):
    (wanted := tmp_path / "plan.csv").write_text("earlier")
    lock(monkeypatch, "*.csv")
    assert main([*SOLVE, "-o", str(wanted)]) == 2
    assert capsys.readouterr().err.endswith(f"{wanted}: cannot be written: Access is denied\n")
    assert list(tmp_path.iterdir()) == [wanted]
