"""Make docs/images/window.png: the window on the synthetic sample, at a busy runway crossing."""

import os
import sys
from pathlib import Path

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPolygonF
from PySide6.QtWidgets import QApplication

from taxigui.gui.samples import sample_request
from taxigui.gui.state.document import SAVED_PARTS
from taxigui.gui.state.inputs import Inputs, Outcome, Settings, Sources
from taxigui.gui.tasks.planning import baseline, outcomes
from taxigui.gui.tasks.reading import read
from taxigui.gui.theme import Theme
from taxigui.gui.window import MainWindow

PICTURE = Path(__file__).parent.parent / "docs" / "images" / "window.png"


def liveliest_crossing_s(outcome: Outcome) -> float:
    def liveliness(time_s: float) -> tuple[int, int]:
        rolling = sum(use.start_s + 10 < time_s < use.end_s - 10 for use in outcome.occupancies)
        return min(rolling, 1), len(outcome.traffic.poses(time_s))

    return max(((use.start_s + use.end_s) / 2 for use in outcome.crossings), key=liveliness)


def main(picture: Path) -> None:
    opened = read(sample_request(), Inputs(), Sources())
    *_, outcome = outcomes(opened.inputs, Settings())

    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    app, theme = QApplication([]), Theme()
    theme.apply(app)
    window = MainWindow(theme)
    window.resize(1366, 768)
    window.show()
    document = window.workspace.document
    document.open(opened.inputs, opened.sources, SAVED_PARTS)
    document.set_plan(opened.inputs, outcome)
    document.set_baseline(baseline(outcome.scenario))
    window.workspace.clock.seek(liveliest_crossing_s(outcome))
    app.processEvents()
    ways = (outcome.traffic.track(flight.id).route for flight in outcome.scenario.flights)
    window.map.camera.setRange(
        QPolygonF([QPointF(*p) for way in ways for p in way]).boundingRect(), padding=0.13
    )
    picture.parent.mkdir(parents=True, exist_ok=True)
    if not window.grab().save(str(picture)):
        sys.exit(f"{picture} cannot be written")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else PICTURE)
