"""Make docs/images/window.png: the window on the synthetic sample, at a busy runway crossing."""

import os
import sys
import tempfile
from pathlib import Path

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPolygonF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from taxigui.gui.samples import sample_request
from taxigui.gui.state.inputs import PARTS, Inputs, Outcome, Settings, Sources
from taxigui.gui.tasks.planning import baseline, outcomes
from taxigui.gui.tasks.reading import read
from taxigui.gui.theme import Theme
from taxigui.gui.window import MainWindow

PICTURE = Path(__file__).parent.parent / "docs" / "images" / "window.png"
SIZE, PIXEL_RATIO = (1440, 900), 1.5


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


def stage(window: MainWindow) -> None:
    opened = read(sample_request(), Inputs(), Sources())
    *_, outcome = outcomes(opened.inputs, Settings())
    workspace, time_s = window.workspace, liveliest_crossing_s(outcome)
    workspace.planner.follows_edits = False
    workspace.document.open(opened.inputs, opened.sources, tuple(PARTS), outcome)
    workspace.document.set_fcfs(baseline(outcome.scenario))
    workspace.clock.seek(time_s)
    workspace.selection.select(longest_held(outcome, time_s))
    window.views.charts.show()
    QTest.qWait(200)
    chart = window.views.charts.chart
    chart.span.pan(time_s - chart.time_at(chart.width() / 2), chart.limits())
    ways = (outcome.traffic.track(flight.id).route for flight in outcome.scenario.flights)
    area = QPolygonF([QPointF(*point) for way in ways for point in way]).boundingRect()
    window.map.show_area(area, window.views.card.width() // 2)
    while window.views.card.is_working or window.map.study.is_working:
        QTest.qWait(50)


def main(picture: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TAXIGUI_SETTINGS"] = str(Path(folder, "settings.ini"))
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        os.environ.setdefault("QT_SCALE_FACTOR", str(PIXEL_RATIO))
        app, theme = QApplication([]), Theme()
        theme.apply(app)
        window = MainWindow(theme)
        window.resize(*SIZE)
        window.show()
        stage(window)
        picture.parent.mkdir(parents=True, exist_ok=True)
        is_written = window.grab().save(str(picture))
        window.close()
    if not is_written:
        sys.exit(f"{picture} cannot be written")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else PICTURE)
