"""The parts of the main window, laid out. The menus and the remembered layout work on these."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMainWindow, QSplitter, QVBoxLayout, QWidget

from taxigui.gui.map.legend import legend
from taxigui.gui.map.stage import Stage
from taxigui.gui.panels.banner import Banner
from taxigui.gui.panels.progress import Progress
from taxigui.gui.panels.sidebar import Sidebar
from taxigui.gui.panels.transport import Transport
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.storage.opening import Opener
from taxigui.gui.storage.recovery import Recovery
from taxigui.gui.storage.saving import Saver
from taxigui.gui.tasks.standby import Standby
from taxigui.gui.views import Views
from taxigui.gui.widgets.theme import Theme


class Frame(QMainWindow):
    def __init__(self, theme: Theme, standby: Standby | None = None) -> None:
        super().__init__()
        self.workspace = workspace = Workspace(theme, self, standby)
        self.saver = Saver(workspace, self)
        self.opener = Opener(workspace, self.saver, self)
        self.recovery = Recovery(workspace, self)
        self.stage, self.transport = Stage(workspace), Transport(workspace)
        self.map = self.stage.maps[0]
        self.sidebar = Sidebar(workspace, self.map)
        self.progress, self.banner = Progress(workspace), Banner(theme)
        self.splitter = QSplitter(childrenCollapsible=False)
        self.views = Views(self, workspace, self.stage, self.transport)
        self._lay_out()

    def stop(self) -> None:
        if self.opener.job.is_running:
            self.opener.job.stop()
        else:
            self.workspace.simulation.job.stop()
            self.workspace.planner.interrupt()

    def _lay_out(self) -> None:
        over_map = QVBoxLayout(self.map)
        over_map.setContentsMargins(8, 8, 8, 32)
        over_map.addWidget(
            self.banner, alignment=Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignHCenter
        )
        left = QWidget()
        column = QVBoxLayout(left)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.stage, 1)
        column.addWidget(self.transport)
        self.splitter.addWidget(left)
        self.splitter.addWidget(self.sidebar)
        self.splitter.setSizes([6700, 3300])
        self.setCentralWidget(self.splitter)
        self.statusBar().addPermanentWidget(legend(self.workspace.theme))
        self.map.setFocus()
