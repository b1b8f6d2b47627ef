"""The map, with a second one beside it while two simulated days are shown."""

from PySide6.QtWidgets import QHBoxLayout, QWidget

from taxigui.gui.map.view import MapView
from taxigui.gui.state.workspace import Workspace


class Stage(QWidget):
    """Both maps show the same ground: panning or zooming one moves the other."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._is_following = workspace, False
        self.maps = first, second = MapView(workspace), MapView(workspace, pane=1)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(2)
        for view in self.maps:
            row.addWidget(view, 1)
        second.hide()
        first.share_heat_scale(second)
        second.share_heat_scale(first)
        first.camera.sigRangeChanged.connect(lambda: self._follow(first, second))
        second.camera.sigRangeChanged.connect(lambda: self._follow(second, first))
        workspace.shown_changed.connect(self._arrange)

    def _arrange(self) -> None:
        first, second = self.maps
        if (has_two := len(self._workspace.on_maps) > 1) != second.isVisibleTo(self):
            area, self._is_following = first.visible_area, True
            second.setVisible(has_two)
            if layout := self.layout():
                layout.activate()
            first.camera.setRange(xRange=(area.left(), area.right()), padding=0)
            self._is_following = False
            self._follow(first, second)

    def _follow(self, leader: MapView, follower: MapView) -> None:
        if self.maps[1].isVisibleTo(self) and not self._is_following:
            self._is_following = True
            follower.camera.setRange(leader.camera.viewRect(), padding=0)
            self._is_following = False
