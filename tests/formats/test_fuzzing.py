"""A damaged file is planned or refused, and nothing else. Set TAXIGUI_FUZZ_CASES for a longer run."""

import os
from random import Random

import pytest

from taxigui.cli import main
from tests.formats.mutation import mutated
from tests.formats.valid_files import arguments, valid_files, write_valid_files

CASES = int(os.environ.get("TAXIGUI_FUZZ_CASES", "25"))
DAMAGED = [name for name in valid_files() if not name.startswith(("runways.", "stands.", "taxiways.c"))]


def run(folder, name):
    words = arguments(folder, name)
    if words[0] == "solve":
        words += ["--method", "fcfs", "-o", str(folder / "out.taxigui")]
    return main(words)


@pytest.mark.parametrize("name", DAMAGED)
def test_a_damaged_file_is_planned_or_refused(tmp_path, capsys, name):
    write_valid_files(tmp_path)
    assert run(tmp_path, name) == 0
    for seed in range(CASES):
        (tmp_path / name).write_bytes(mutated(valid_files()[name], Random(f"{name} {seed}")))
        capsys.readouterr()
        status = run(tmp_path, name)
        assert status in (0, 1, 2, 3), seed
        assert (status == 2) == ("taxigui: error: " in capsys.readouterr().err), seed
