"""Make the manual's pictures from the synthetic sample, in docs/images or the folder named."""

import os
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPolygonF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from taxigui import Procedure
from taxigui.exports.shot import Shot
from taxigui.gui.exporting.days import export_days
from taxigui.gui.procedures.changes import set_procedures
from taxigui.gui.state.inputs import PARTS, CheckedPlan, Inputs, Settings, Sources
from taxigui.gui.state.tracks import Phase
from taxigui.gui.storage.samples import sample_request
from taxigui.gui.tasks.planning import outcomes
from taxigui.gui.tasks.reading import read
from taxigui.gui.widgets.theme import Theme
from taxigui.gui.window import MainWindow

IMAGES = Path(__file__).parent.parent / "docs" / "images"
SIZE, TUTORIAL_SIZE, PIXEL_RATIO = (1440, 900), (1366, 660), 1.5
GIF_SIZE, GIF_S, BUSIER = (960, 440), 420, 2
QUEUE = (2150, -300), 1900  # the centre and the width of the view from the terminals to 26L
TO_CLOSE = QPointF(2430, -760)  # taxiway SF, east of the terminals
PROCEDURES = (
    Procedure("flow", "depart 26L; arrive 26R", "West"),
    Procedure("one-way", "RA westbound", "West"),
    Procedure("forbid", "SF", flights="size F"),
    Procedure("route", "A* to 26L via NC NF NB", "West"),
)


class SameEverywhere(Settings):
    """A fixed amount of search in place of the time limit, so that a busy machine makes the same pictures."""

    def solve_options(self) -> dict[str, Any]:
        return super().solve_options() | {"time_limit": None, "work_limit": 40}


def liveliest_crossing_s(outcome: CheckedPlan) -> float:
    def liveliness(time_s: float) -> tuple[bool, bool, int]:
        rolling = sum(use.start_s + 10 < time_s < use.end_s - 10 for use in outcome.occupancies)
        is_held = held_s(outcome, longest_held(outcome, time_s)) >= 30
        return is_held, rolling > 0, len(outcome.traffic.poses(time_s))

    return max(((use.start_s + use.end_s) / 2 for use in outcome.crossings), key=liveliness)


def longest_held(outcome: CheckedPlan, time_s: float) -> str:
    """Of the flights under way."""
    flights = (pose.flight.id for pose in outcome.traffic.poses(time_s))
    return max(flights, key=lambda flight: held_s(outcome, flight))


def held_s(outcome: CheckedPlan, flight: str) -> float:
    return outcome.timings[flight].start_s - outcome.ready_s(flight)


def open_sample(window: MainWindow) -> CheckedPlan:
    window.commands.follow_edits.setChecked(False)
    opened = read(sample_request(), Inputs(), Sources())
    *_, outcome = outcomes(opened.inputs, SameEverywhere())
    workspace, time_s = window.workspace, liveliest_crossing_s(outcome)
    workspace.document.open(opened.inputs, opened.sources, tuple(PARTS), outcome)
    workspace.clock.seek(time_s)
    workspace.selection.select(longest_held(outcome, time_s))
    return outcome


def solve(window: MainWindow, settings: Settings) -> None:
    document = window.workspace.document
    *_, outcome = outcomes(document.inputs, settings)
    document.set_plan(document.inputs, outcome)


def settle(window: MainWindow) -> None:
    QTest.qWait(300)
    while window.workspace.planner.is_busy or window.views.card.is_working or window.map.study.is_working:
        QTest.qWait(50)


def frame_routes(window: MainWindow, outcome: CheckedPlan) -> None:
    settle(window)
    ways = (outcome.traffic.track(flight.id).route for flight in outcome.scenario.flights)
    area = QPolygonF([QPointF(*point) for way in ways for point in way]).boundingRect()
    card = window.views.card
    window.map.show_area(area, card.width() * 7 // 8 if card.isVisible() else 0)


def show_procedures(window: MainWindow) -> None:
    document = window.workspace.document
    set_procedures(document, "Add procedures", PROCEDURES)
    solve(window, Settings(method="fcfs"))  # its figures are not shown
    window.sidebar.show_procedures()
    window.sidebar.procedures.table.selectRow(len(PROCEDURES) - 1)


def simulate_two(window: MainWindow) -> None:
    """Show the airport as operated beside metering, at the longest queue of a busier hour."""
    document, simulation = window.workspace.document, window.workspace.simulation
    first_s, panel = document.inputs.flights[0].time, window.sidebar.simulate
    flights = (replace(f, time=round(first_s + (f.time - first_s) / BUSIER)) for f in document.inputs.flights)
    document.edit("More traffic", replace(document.inputs, flights=tuple(flights)))
    panel.controls.beside.setCurrentIndex(panel.controls.beside.findData("meter"))
    panel.on_time.setChecked(True)
    window.commands.simulate.trigger()
    while simulation.job.is_running:
        QTest.qWait(50)

    def waiting(time_s: float) -> int:
        poses = simulation.shown[0].traffic.poses(time_s)
        return sum(pose.phase is Phase.WAIT and pose.flight.is_departure for pose in poses)

    clock = window.workspace.clock
    clock.seek(max(range(round(clock.start_s), round(clock.end_s), 10), key=waiting))
    window.map.look_at(*QUEUE)


def animate(window: MainWindow, path: Path) -> None:
    """Write the two days that are shown as a small GIF."""
    (x, y), width_m = QUEUE
    height_m = width_m * GIF_SIZE[1] / (GIF_SIZE[0] / 2)
    shot = Shot(
        time_s=window.workspace.clock.time_s - GIF_S / 2,
        duration_s=GIF_S,
        speed=60,
        size=GIF_SIZE,
        area=(x - width_m / 2, y - height_m / 2, width_m, height_m),
    )
    for _ in export_days("animation", window.workspace.simulation.shown, path, shot):
        pass


def pictures(window: MainWindow) -> Iterator[tuple[str, QWidget]]:
    """Takes the tutorial's steps, and yields what to photograph after each."""
    outcome, charts = open_sample(window), window.views.charts
    charts.show()
    frame_routes(window, outcome)
    chart = charts.chart
    chart.span.pan(liveliest_crossing_s(outcome) - chart.time_at(chart.width() / 2), chart.limits())
    yield "window", window

    charts.hide()
    window.resize(*TUTORIAL_SIZE)
    frame_routes(window, outcome)
    yield "tutorial-totals", window.sidebar
    yield "tutorial-flight", window.views.card

    window.workspace.selection.select("")
    window.sidebar.compare.pin.trigger()
    window.sidebar.show_airport("Close")
    frame_routes(window, outcome)
    place = window.map.to_screen.map(TO_CLOSE).toPoint()
    QTest.mouseClick(window.map.viewport(), Qt.MouseButton.LeftButton, pos=place)
    solve(window, SameEverywhere())
    window.sidebar.setCurrentWidget(window.sidebar.compare)
    yield "tutorial-closure", window.splitter

    window.workspace.document.undo_stack.undo()
    window.workspace.document.pin(None)
    show_procedures(window)
    frame_routes(window, outcome)
    yield "procedures", window.splitter

    window.workspace.document.undo_stack.undo()
    simulate_two(window)
    yield "simulated", window


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["TAXIGUI_SETTINGS"] = str(Path(scratch, "settings.ini"))
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        os.environ.setdefault("QT_SCALE_FACTOR", str(PIXEL_RATIO))
        app, theme = QApplication([]), Theme()
        theme.apply(app)
        window = MainWindow(theme)
        window.resize(*SIZE)
        window.show()
        try:
            for name, widget in pictures(window):
                settle(window)
                if not widget.grab().save(str(path := folder / f"{name}.png")):
                    sys.exit(f"{path} cannot be written")
            animate(window, folder / "simulated.gif")
        finally:
            document = window.workspace.document
            document.mark_saved(document.sources)  # or closing would ask
            window.close()


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else IMAGES)
