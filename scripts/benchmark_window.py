"""Measure the window's four speed targets on Houston's whole day, and print a Markdown table.

    python scripts/benchmark_window.py DATA_FOLDER

The folder holds osm/KIAH.overpass.json and schedules/IAH_2008-04-16.csv. The program is started as users
start it, on the display in use (`xvfb-run -s "-screen 0 1920x1080x24"` gives one). Exits 1 on a miss.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from statistics import median
from typing import TYPE_CHECKING
from unittest.mock import patch

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

if TYPE_CHECKING:
    from taxigui.gui.window import MainWindow

_FILES = ("osm/KIAH.overpass.json", "schedules/IAH_2008-04-16.csv")
_LAUNCHES, _FRAMES, _EDITS = 3, 200, 10
_PATIENCE_S = 120
_BEAT_MS = 4
_LAUNCH, _EDIT = "Launch to the sample's plan on screen", "Edit of one flight to a new safe plan"
# How each measure's name begins, the figure that is held to its target, and that target in milliseconds.
_TARGETS = (
    ("Frame", "median", 16),
    ("Stall", "worst", 100),
    ("Edit", "median", 250),
    ("Launch", "median", 3000),
)


class Probe:
    """Drives a running window. `seconds` has the samples of each measure."""

    def __init__(self, window: "MainWindow") -> None:
        self.seconds: dict[str, list[float]] = defaultdict(list)
        self._window, self._document = window, window.workspace.document
        self._planner, self._clock = window.workspace.planner, window.workspace.clock
        self._random = random.Random(0)

    def launch(self, began: float) -> None:
        self._wait(lambda: self._document.has_current_plan)
        self._window.repaint()
        self.seconds[_LAUNCH].append(time.time() - began)

    def day(self, files: list[str]) -> None:
        self._settle()
        with self._stalls("Stall while importing"):
            self._window.opener.open_files(files)
            self._wait(lambda: not self._window.opener.job.is_running)
        with self._stalls("Stall while solving"):
            self._settle()
        self._frames("")
        with self._stalls("Stall while editing"):
            self._edits()
        charts = self._window.views.charts
        plan = self._document.current_plan
        assert plan is not None
        self._window.workspace.reveal(max(plan.movements, key=lambda movement: movement.taxi_s).flight)
        for index in range(len(charts.charts)):
            charts.show_chart(index)
            self._frames(f", {charts.charts[index].title.replace('&', '')} chart", scrub_only=True)
        charts.show_chart(0)
        self._planner.settings = replace(self._planner.settings, seed=1)
        with self._stalls("Stall while solving, with charts and a flight selected"):
            self._planner.solve()
            self._settle()

    def _frames(self, setting: str, *, scrub_only: bool = False) -> None:
        """A frame is moving the clock and painting all that follows it. Playing is at the day's peak."""
        clock, times = self._clock, [flight.time for flight in self._document.inputs.flights]
        peak_s = max(times, key=lambda start: sum(start <= other < start + 600 for other in times))
        moves = {
            "playing": [peak_s + 600 + frame * clock.speed / 60 for frame in range(_FRAMES)],
            "scrubbing": [self._random.choice(times) for _ in range(_FRAMES)],
        }
        for name in ("scrubbing",) if scrub_only else moves:
            self._pause(0.3)
            for time_s in moves[name]:
                began = time.perf_counter()
                clock.seek(time_s)
                QApplication.processEvents()
                QApplication.sendPostedEvents()  # a repaint that the first pass asked for
                self.seconds[f"Frame while {name}{setting}"].append(time.perf_counter() - began)

    def _edits(self) -> None:
        for index in self._random.sample(range(len(self._document.inputs.flights)), _EDITS):
            flights = list(self._document.inputs.flights)
            flights[index] = replace(flights[index], time=flights[index].time + 300)
            began = time.perf_counter()
            self._document.edit("Delay a flight", replace(self._document.inputs, flights=tuple(flights)))
            self._wait(lambda: self._document.has_current_plan)
            self._window.repaint()
            self.seconds[_EDIT].append(time.perf_counter() - began)
            self._settle()

    @contextmanager
    def _stalls(self, name: str) -> Iterator[None]:
        """The gaps between the beats of a quick timer are how long input would have waited."""
        beats = [time.perf_counter()]
        timer = QTimer(interval=_BEAT_MS, timerType=Qt.TimerType.PreciseTimer)
        timer.timeout.connect(lambda: beats.append(time.perf_counter()))
        timer.start()
        yield
        timer.stop()
        self.seconds[name] += (b - a for a, b in pairwise([*beats, time.perf_counter()]))

    def _settle(self) -> None:
        self._wait(lambda: self._document.has_current_plan and not self._planner.is_busy)
        self._pause(2)  # as a user would, between two commands

    def _pause(self, seconds: float) -> None:
        until = time.monotonic() + seconds
        self._wait(lambda: time.monotonic() >= until)

    def _wait(self, is_done: Callable[[], bool]) -> None:
        loop, timer, deadline = QEventLoop(), QTimer(interval=_BEAT_MS), time.monotonic() + _PATIENCE_S

        def look() -> None:
            dialog = QApplication.activeModalWidget()
            trouble = dialog.text() if isinstance(dialog, QMessageBox) else dialog or self._planner.problem
            if trouble or time.monotonic() > deadline:
                print(
                    f"The window stopped after {[*self.seconds][-1:]}: {trouble or 'it hung'}",
                    file=sys.stderr,
                )
                os._exit(2)
            if is_done():
                loop.quit()

        timer.timeout.connect(look)
        timer.start()
        loop.exec()
        timer.stop()


def measure(began: float, files: list[str]) -> None:
    """Start the program, with the probe in place of its event loop."""
    from taxigui.cli import main as start

    def drive(_app: QApplication) -> int:
        from taxigui.gui.window import MainWindow

        sys.excepthook = sys.__excepthook__
        window = next(each for each in QApplication.topLevelWidgets() if isinstance(each, MainWindow))
        probe = Probe(window)
        probe.launch(began)
        if files:
            probe.day(files)
        flights, screen = len(window.workspace.document.inputs.flights), QApplication.platformName()
        setting = f"{flights:,} flights, in a window of {window.width()}×{window.height()} on {screen}."
        print(json.dumps([setting, probe.seconds]), flush=True)
        window.workspace.planner.close()
        return 0

    with patch.object(QApplication, "exec", drive):
        sys.exit(start([]))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path, metavar="DATA_FOLDER")
    parser.add_argument("--launched-at", type=float, help=argparse.SUPPRESS)
    parser.add_argument("--whole-day", action="store_true", help=argparse.SUPPRESS)
    args = parser.parse_args()
    files = [str(args.data / name) for name in _FILES]
    if missing := [name for name in files if not Path(name).is_file()]:
        parser.error(f"there is no {missing[0]}")
    if args.launched_at:
        measure(args.launched_at, files if args.whole_day else [])
    seconds: dict[str, list[float]] = defaultdict(list)
    for launch in range(1, _LAUNCHES + 1):
        more = ["--whole-day"] if launch == _LAUNCHES else []
        with tempfile.TemporaryDirectory() as folder:
            command = [sys.executable, __file__, str(args.data), "--launched-at", str(time.time()), *more]
            fresh = {
                **os.environ,
                "TAXIGUI_SETTINGS": str(Path(folder, "settings.ini")),
                "TAXIGUI_CACHE": folder,
            }
            run = subprocess.run(command, env=fresh, stdout=subprocess.PIPE, check=False)
        if run.returncode:
            return run.returncode
        setting, samples = json.loads(run.stdout)
        for name, values in samples.items():
            seconds[name] += values
    print(f"{setting}\n")
    return int(not _print_table(seconds))


def _print_table(seconds: dict[str, list[float]]) -> bool:
    print("| measure | samples | median, ms | worst, ms | target | met |")
    print("| --- | ---: | ---: | ---: | --- | --- |")
    met = []
    for family, figure, target_ms in _TARGETS:
        for name in (name for name in seconds if name.startswith(family)):
            ms = {"median": 1000 * median(seconds[name]), "worst": 1000 * max(seconds[name])}
            met.append(ms[figure] < target_ms)
            cells = (name, f"{len(seconds[name]):,}", *(f"{value:,.1f}" for value in ms.values()))
            print(
                "|", " | ".join([*cells, f"{figure} under {target_ms:,} ms", "yes" if met[-1] else "no"]), "|"
            )
    return all(met)


if __name__ == "__main__":
    sys.exit(main())
