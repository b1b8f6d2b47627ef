"""Showing text. Qt reads anything that looks like HTML as HTML, and names in users' files must not be."""

import html

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from taxigui.errors import InputError
from taxigui.formats.schedules.stamps import parse_time
from taxigui.gui.theme import Theme


def plain_label(text: str = "", *, wrap: bool = False, bold: bool = False) -> QLabel:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    label.setText(text)
    font = label.font()
    font.setBold(bold)
    label.setFont(font)
    return label


def tooltip(text: str) -> str:
    return f"<p style='white-space: pre-wrap'>{html.escape(text)}</p>" if text else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


def duration(seconds: float, *, hours: bool = False) -> str:
    """M:SS, or H:MM:SS from an hour up or when asked."""
    minutes, second = divmod(abs(round(seconds)), 60)
    whole = f"{minutes // 60}:{minutes % 60:02}" if hours or minutes >= 60 else str(minutes)
    return f"{'−' if round(seconds) < 0 else ''}{whole}:{second:02}"


def typed_time(text: str) -> float:
    """Only a clock time is taken, since 1730 might be one or might be seconds."""
    if ":" not in text:
        raise InputError(f"write the time as HH:MM or HH:MM:SS, not {text!r}")
    return parse_time(text)


class Complaint(QLabel):
    """Says why an entry was not taken, and takes no room otherwise."""

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setStyleSheet(
            f"QLabel {{ color: {theme.problem}; background: {theme.problem_paper}; padding: 5px }}"
        )
        self.hide()

    def say(self, problem: str = "") -> None:
        self.setText(problem)
        self.setVisible(bool(problem))
