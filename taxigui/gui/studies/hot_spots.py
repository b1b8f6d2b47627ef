"""The hot spots, in a table and on the map."""

import math
from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QWidget

from taxigui.analysis.hot_spots import HotSpot
from taxigui.errors import InputError
from taxigui.exports.figures import moved_apart
from taxigui.formats.scenario_file import ScenarioFile
from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.view import MapView
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.studies.dialog import StudyDialog, Task
from taxigui.gui.studies.tasks import hot_spots_of
from taxigui.studies.hot_spots.findings import SHOWN, HotSpots


class HotSpotsDialog(StudyDialog):
    title = "Hot spots"
    purpose = (
        "Run ranks the junctions and crossings by delay and close meetings, and numbers them on the map."
    )

    def __init__(self, workspace: Workspace, parent: QWidget, view: MapView) -> None:
        self._view = view
        super().__init__(workspace, parent)
        self.plan = QComboBox()
        self.plan.addItems(["The airport as operated", "The plan in hand"])
        self.add_option("&Study", self.plan)
        self.options.addStretch()
        self.resize(620, 700)
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.cellClicked.connect(self._look_at)
        view.overlays.append(self._paint)

    @property
    def shown(self) -> tuple[HotSpot, ...]:
        is_current = self.isVisible() and not self.is_outdated
        return self.found.spots[:SHOWN] if is_current and isinstance(self.found, HotSpots) else ()

    def task(self) -> Task:
        if self.plan.currentIndex() and not self.document.has_current_plan:
            raise InputError("There is no safe plan for these inputs. Solve first (F5 in the main window).")
        return hot_spots_of, self.content(), {}

    def content(self) -> ScenarioFile:
        return replace(
            super().content(), plan=self.document.current_plan if self.plan.currentIndex() else None
        )

    def refresh(self) -> None:
        super().refresh()
        self._view.redraw()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous() and self.document.inputs.flights_to_plan and not self.shown:
            self.start()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self._view.redraw()

    def _look_at(self, row: int) -> None:
        if self.shown:
            self._view.look_at(self.shown[row].point)

    def _paint(self, canvas: Canvas) -> None:
        spots, theme = self.shown, canvas.theme
        points = (canvas.at(spot.point) for spot in spots)
        centres = [QPointF(*xy) for xy in moved_apart((point.x(), point.y()) for point in points)]
        for spot, centre in reversed(list(zip(spots, centres, strict=True))):
            radius = 9 + 7 * math.sqrt(spot.score / spots[0].score)
            canvas.fill(theme.crossing, theme.paper).drawEllipse(centre, radius, radius)
        painter = canvas.stroke(theme.paper, 1)
        for rank, centre in enumerate(centres, 1):
            painter.drawText(
                QRectF(-12, -12, 24, 24).translated(centre), Qt.AlignmentFlag.AlignCenter, str(rank)
            )
