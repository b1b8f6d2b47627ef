"""Outputs that cannot be written."""

import os
import sys

import pytest

from taxigui.cli import main
from tests.paths import THESIS

SOLVE = ["solve", str(THESIS / "network.json"), str(THESIS / "table6.csv"), "--until=250", "--method=fcfs"]


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("buffering", [1, -1], ids=["fails as it prints", "fails at the end"])
@pytest.mark.parametrize("words", [SOLVE, ["--version"]], ids=["solve", "version"])
def test_a_full_disk_under_standard_output_is_a_plain_error(capsys, monkeypatch, words, buffering):
    with open("/dev/full", "w", buffering) as full, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", full)
        assert main(words) == 2
    assert "error: standard output: cannot be written: No space left" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform == "win32", reason="a closed pipe is another error there")
def test_a_closed_pipe_is_no_error(capsys, monkeypatch):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w") as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        assert main(SOLVE) == 141
    assert "error" not in capsys.readouterr().err
