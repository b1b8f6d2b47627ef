"""Make the manual's pictures from the synthetic sample, in docs/images or the folder named."""

import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPolygonF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from taxigui.gui.state.inputs import PARTS, Inputs, Outcome, Settings, Sources
from taxigui.gui.storage.samples import sample_request
from taxigui.gui.tasks.planning import outcomes
from taxigui.gui.tasks.reading import read
from taxigui.gui.widgets.theme import Theme
from taxigui.gui.window import MainWindow

IMAGES = Path(__file__).parent.parent / "docs" / "images"
SIZE, TUTORIAL_SIZE, PIXEL_RATIO = (1440, 900), (1366, 660), 1.5
QUEUE = (1900, -250), 1900  # the centre and the width of the view from the terminals to 26L
TO_CLOSE = QPointF(2430, -760)  # taxiway SF, east of the terminals


def liveliest_crossing_s(outcome: Outcome) -> float:
    def liveliness(time_s: float) -> tuple[int, int]:
        rolling = sum(use.start_s + 10 < time_s < use.end_s - 10 for use in outcome.occupancies)
        return min(rolling, 1), len(outcome.traffic.poses(time_s))

    return max(((use.start_s + use.end_s) / 2 for use in outcome.crossings), key=liveliness)


def longest_held(outcome: Outcome, time_s: float) -> str:
    """Of the flights under way."""
    movement = outcome.result.plan.movement
    flights = (pose.flight for pose in outcome.traffic.poses(time_s))
    return max(flights, key=lambda flight: movement[flight.id].start_s - flight.time).id


def open_sample(window: MainWindow) -> Outcome:
    opened = read(sample_request(), Inputs(), Sources())
    *_, outcome = outcomes(opened.inputs, Settings())
    workspace, time_s = window.workspace, liveliest_crossing_s(outcome)
    workspace.document.open(opened.inputs, opened.sources, tuple(PARTS), outcome)
    workspace.clock.seek(time_s)
    workspace.selection.select(longest_held(outcome, time_s))
    return outcome


def settle(window: MainWindow) -> None:
    QTest.qWait(300)
    while window.workspace.planner.is_busy or window.views.card.is_working or window.map.study.is_working:
        QTest.qWait(50)


def frame_routes(window: MainWindow, outcome: Outcome) -> None:
    settle(window)
    ways = (outcome.traffic.track(flight.id).route for flight in outcome.scenario.flights)
    area = QPolygonF([QPointF(*point) for way in ways for point in way]).boundingRect()
    card = window.views.card
    window.map.show_area(area, card.width() * 7 // 8 if card.isVisible() else 0)


def simulate_two(window: MainWindow) -> None:
    """As operated beside metering, when the most are held."""
    beside, simulation = window.sidebar.simulate.controls.beside, window.workspace.simulation
    beside.setCurrentIndex(beside.findData("meter"))
    window.commands.simulate.trigger()
    while simulation.job.is_running:
        QTest.qWait(50)
    metered, clock = simulation.shown[1], window.workspace.clock
    clock.seek(max(range(round(clock.start_s), round(clock.end_s), 10), key=lambda at: metered.tally(at)[:2]))
    window.map.look_at(*QUEUE)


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
    settle(window)
    window.workspace.planner.solve()
    window.sidebar.setCurrentWidget(window.sidebar.compare)
    yield "tutorial-closure", window.splitter

    window.workspace.document.undo_stack.undo()
    window.workspace.document.pin(None)
    window.resize(*SIZE)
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
        finally:
            document = window.workspace.document
            document.mark_saved(document.sources)  # or closing would ask
            window.close()


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else IMAGES)
