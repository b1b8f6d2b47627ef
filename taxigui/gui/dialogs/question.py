"""The frame of a dialog that asks for what a file does not say."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from taxigui.gui.widgets.text import plain_label


class Question(QDialog):
    def __init__(self, parent: QWidget, title: str, text: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(460)
        self.body = QVBoxLayout()
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        self.explanation = plain_label(text, wrap=True)
        self.explanation.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        column = QVBoxLayout(self)
        column.setSpacing(10)
        column.addWidget(self.explanation)
        column.addLayout(self.body, 1)
        column.addWidget(buttons)

    def ask(self) -> bool:
        """Whether it was answered. The answer can be read until the event loop runs again."""
        answered = self.exec() == QDialog.DialogCode.Accepted
        self.deleteLater()
        return answered
