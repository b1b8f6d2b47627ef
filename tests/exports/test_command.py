import os
import subprocess
import sys
from dataclasses import replace

import av
import pytest
from PIL import Image, ImageChops, ImageStat

from taxigui import read_plan
from taxigui.cli import main
from taxigui.formats.scenario_file import ScenarioFile, read_scenario_file, write_scenario_file
from taxigui.loading import save_inputs
from tests.analysis.small_airport import NETWORK, arrival, departure, planned

SCENARIO, PLAN = planned(departure("D", 0, 0), arrival("A", 130, 130, F=30))
CONTENT = ScenarioFile(NETWORK, SCENARIO.flights, SCENARIO.rules, plan=PLAN)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_scenario_file(CONTENT, "s.taxigui")
    return tmp_path


def export(words):
    return main(["export", *words.split()])


def test_separate_files_and_a_scenario_file_convert_both_ways():
    assert export("s.taxigui --plan-csv plan.csv") == 0
    assert read_plan("plan.csv") == PLAN
    save_inputs(SCENARIO, ".")
    assert export("network.json flights.csv plan.csv --rules rules.toml --scenario again.taxigui") == 0
    assert read_scenario_file("again.taxigui") == CONTENT


def test_an_unsafe_plan_is_not_exported(folder, capsys):
    write_scenario_file(replace(CONTENT, rules=replace(SCENARIO.rules, takeoff_occupancy_s=60)), "s.taxigui")
    assert export("s.taxigui --report r.html") == 1
    assert "rule 9" in capsys.readouterr().err
    assert not (folder / "r.html").exists()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "say what to write"),
        ("--map m.jpg", "--map writes .png"),
        ("--scenario s.taxigui", "would be overwritten"),
        ("--table t.csv --plan-csv t.csv", "named twice"),
        ("--map m.png --at 12:00", "the plan runs from 00:00:00 to 00:05:00"),
        ("--map m.png --select Z", "no flight 'Z'"),
        ("--animation a.gif --speed 1", "shorten it or raise its speed"),
    ],
)
def test_bad_requests_are_explained(words, message, capsys):
    assert export(f"s.taxigui {words}") == 2
    assert message in capsys.readouterr().err


def test_pictures_need_no_display_and_the_last_frame_shows_its_moment():
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    bare = {name: value for name, value in os.environ.items() if name not in unset}
    for words in ("--animation a.gif --at 0:01 --duration 40 --speed 50", "--map m.png --at 0:01:40"):
        command = [
            sys.executable,
            "-m",
            "taxigui",
            "export",
            "s.taxigui",
            "--size",
            "501x300",
            *words.split(),
        ]
        subprocess.run(command, env=bare, check=True)
    with Image.open("m.png") as still, Image.open("a.gif") as film:
        assert still.size == film.size == (501, 300)
        assert still.text["Copyright"] == film.info["comment"].decode() == NETWORK.attribution
        assert film.n_frames == 11

        def differing_pixels(frame):
            film.seek(frame)
            difference = ImageChops.difference(film.convert("RGB"), still).convert("L")
            difference = difference.crop((0, 92, 501, 110))  # taxiway A; labels remember their side
            return ImageStat.Stat(difference.point(lambda level: int(level > 50))).sum[0]

        assert differing_pixels(10) < 10 < differing_pixels(0)


def test_a_video_of_an_odd_size_is_written_with_no_display():
    words = "s.taxigui --animation a.mp4 --at 0:01 --duration 40 --speed 50 --size 501x301"
    bare = {name: value for name, value in os.environ.items() if "DISPLAY" not in name and "QT_" not in name}
    subprocess.run([sys.executable, "-m", "taxigui", "export", *words.split()], env=bare, check=True)
    with av.open("a.mp4") as film:
        assert [(frame.width, frame.height) for frame in film.decode(video=0)] == [(500, 300)] * 21
