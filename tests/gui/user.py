"""Works the window by mouse and keyboard."""

from contextlib import contextmanager

from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox, QProgressDialog, QToolButton

from taxigui.gui.flights.columns import COLUMNS
from tests.untimed import PATIENCE_S

LEFT = Qt.MouseButton.LeftButton
Choice = QMessageBox.StandardButton


def _question():
    """The dialog that waits for an answer, if there is one."""
    dialog = QApplication.activeModalWidget()
    return None if isinstance(dialog, QProgressDialog) else dialog


class User:
    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.sidebar = qtbot, window, window.sidebar
        self.workspace, self.document, self.clock = (
            window.workspace,
            window.workspace.document,
            window.workspace.clock,
        )
        self.messages = []
        self._answers, self._failures = [], []
        self._watch = QTimer(interval=10)
        self._watch.timeout.connect(lambda: QTimer.singleShot(0, self._answer_dialog))
        self._watch.start()
        self._is_answering = False

    def activate(self):
        self.window.activateWindow()
        self.wait_for(self.window.isActiveWindow)

    def wait_for(self, condition):
        self.qtbot.waitUntil(lambda: bool(self._failures or condition()), timeout=1000 * PATIENCE_S)
        assert not self._failures, repr(self._failures)

    def wait_until_idle(self):
        planner = self.workspace.planner
        jobs = (self.window.opener.job, self.window.commands.exporter.job)
        self.wait_for(lambda: not planner.is_busy and not any(job.is_running for job in jobs))

    def click(self, target):
        """A widget, or the visible button of an action."""
        if not target.isWidgetType():
            buttons = self.window.findChildren(QToolButton)
            target = next(b for b in buttons if b.defaultAction() is target and b.isVisible())
        QTest.mouseClick(target, LEFT)

    def choose_from_menu(self, title, *actions):
        bar = self.window.menuBar()
        entry = next(entry for entry in bar.actions() if entry.iconText() == title)
        menu = bar
        for action in (entry, *actions):
            QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
            if submenu := action.menu():
                self.wait_for(submenu.isVisible)
                menu = submenu

    def press(self, keys):
        QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(keys))
        QApplication.processEvents()

    def type(self, widget, text, then="Return"):
        widget.setFocus()
        QTest.keySequence(widget, QKeySequence("Ctrl+A"))
        QTest.keyClick(widget, Qt.Key.Key_Backspace)
        QTest.keyClicks(widget, text)
        if then:
            QTest.keySequence(widget, QKeySequence(then))
        QApplication.processEvents()

    def pick(self, combo, value):
        QTest.mouseClick(combo, LEFT)
        QTest.keyClick(combo.view(), Qt.Key.Key_Home)
        for _ in range(row := combo.findData(value)):
            if combo.view().currentIndex().row() < row:  # the key skips a choice that is greyed out
                QTest.keyClick(combo.view(), Qt.Key.Key_Down)
        QTest.keyClick(combo.view(), Qt.Key.Key_Return)
        assert combo.currentData() == value

    def open_tab(self, title):
        tabs = self.sidebar.tabBar()
        index = next(i for i in range(tabs.count()) if tabs.tabText(i).startswith(title))
        QTest.mouseClick(tabs, LEFT, pos=tabs.tabRect(index).center())
        assert tabs.currentIndex() == index

    def cell(self, flight, key):
        model = self.sidebar.flights.model
        return model.index(model.row_of(flight), list(COLUMNS).index(key))

    def click_cell(self, flight, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.open_tab("Flights")
        table, index = self.sidebar.flights.table, self.cell(flight, key)
        table.scrollTo(index)
        QTest.mouseClick(table.viewport(), LEFT, modifier, table.visualRect(index).center())

    def edit_cell(self, flight, key, text, then="Return"):
        self.click_cell(flight, key)
        self.press("F2")
        self.type(QApplication.focusWidget(), text, then)

    def on_map(self, x, y):
        return self.window.map.to_screen.map(QPointF(x, y)).toPoint()

    def click_map(self, x, y, button=LEFT):
        QTest.mouseClick(self.window.map.viewport(), button, pos=self.on_map(x, y))

    def drag_map(self, start, end):
        viewport = self.window.map.viewport()
        QTest.mousePress(viewport, LEFT, pos=self.on_map(*start))
        QTest.mouseMove(viewport, self.on_map(*end))
        QTest.mouseRelease(viewport, LEFT, pos=self.on_map(*end))

    @property
    def can_export(self):
        return self.window.commands.exporter.actions["plan.csv"].isEnabled()

    def export(self, path):
        with self.answering(self.naming(path)):
            self.window.commands.exporter.actions["plan.csv"].trigger()
        self.wait_until_idle()

    def open(self, *files):
        with self.answering(self.naming(*files)):
            self.click(self.window.commands.open_airport)

    @contextmanager
    def answering(self, *answers):
        """Each answer takes the next dialog that appears. Any other dialog fails the test."""
        self._answers += answers
        yield
        self.wait_for(lambda: not self._answers and not _question())
        self.activate()

    def naming(self, *paths):
        def answer(dialog):
            assert isinstance(dialog, QFileDialog)
            text = str(paths[0]) if len(paths) == 1 else " ".join(f'"{path}"' for path in paths)
            box = dialog.findChild(QLineEdit, "fileNameEdit")
            box.setFocus()
            box.setText(text)
            QTest.keyClick(box, Qt.Key.Key_Return)

        return answer

    def choosing(self, choice=Choice.Ok):
        def answer(box):
            assert box.textFormat() == Qt.TextFormat.PlainText
            self.messages.append(box.text())
            self.click(box.button(choice))

        return answer

    def leave(self):
        self._answers = [self.choosing(Choice.Discard)]
        self.window.close()
        self.window.statusBar().clearMessage()
        self._watch.stop()
        assert not self._failures, repr(self._failures)

    def _answer_dialog(self):
        dialog = _question()
        if dialog is None or self._is_answering:
            return
        self._is_answering = True
        try:
            assert self._answers, (
                f"unexpected: {dialog.text() if isinstance(dialog, QMessageBox) else dialog}"
            )
            dialog.activateWindow()  # until then it has no focus, and typing is not finished
            self.wait_for(dialog.isActiveWindow)
            self._answers.pop(0)(dialog)
            assert not dialog.isVisible(), "the answer did not close the dialog"
        except Exception as error:
            self._failures.append(error)
            dialog.done(0)
        self._is_answering = False
