"""A study outlives a worker that dies and a kept run that is damaged."""

import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from taxigui import InputError, Runner


def dying(marker, deaths):
    """It ends its process the first few times that it is called."""
    with marker.open("a+b") as stream:
        stream.write(b".")
        calls = stream.tell()
    if calls <= deaths:
        os._exit(1)
    return {"calls": calls}


def test_a_worker_that_dies_costs_one_run(tmp_path):
    tasks = [(tmp_path / "dies", 1), (tmp_path / "lives", 0)]
    assert Runner().run(dying, tasks) == [{"calls": 2}, {"calls": 1}]


def test_a_run_that_always_kills_its_worker_ends_the_study_with_a_message(tmp_path):
    with pytest.raises(InputError, match="given up after 3 tries: a background process ended"):
        Runner().run(dying, [(tmp_path / "dies", 99)])


@pytest.mark.parametrize(
    "damage",
    [lambda text: "{}", lambda text: text.replace('"calls": 1', '"calls": 91'), lambda text: text[:-3], None],
)
def test_a_damaged_kept_run_is_made_again_and_a_whole_one_is_not(tmp_path, damage):
    with ThreadPoolExecutor(1) as executor:
        runner, task = Runner(executor=executor, keep=tmp_path / "kept"), (tmp_path / "marker", 0)
        runner.run(dying, [task])
        if damage:
            (kept,) = (tmp_path / "kept").iterdir()
            kept.write_text(damage(kept.read_text()))
        assert runner.run(dying, [task]) == [{"calls": 2 if damage else 1}]
