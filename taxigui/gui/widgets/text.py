"""Showing text. Qt reads anything that looks like HTML as HTML, and names in users' files must not be."""

import html
import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QPalette
from PySide6.QtWidgets import QLabel

from taxigui.errors import InputError
from taxigui.formats.parsing.numbers import parse_number
from taxigui.formats.tables.stamps import parse_time
from taxigui.gui.widgets.theme import Theme
from taxigui.model.times import DAY_S

_FLAG = r"(?<![\w'\"/.-])--[a-z]"
_IN_THE_WINDOW = {  # what a message says for the command line, and what the window says instead
    r"see --depart\b": "to choose, use Depart on in the Plan tab",
    r"see --arrive\b": "to choose, use Arrive on in the Plan tab",
    r"^--depart\b": "Depart on",
    r"^--arrive\b": "Arrive on",
    r"(choose|use) --wake [\w-]+( or --wake [\w-]+)?": "choose that scheme under Rules, then open it again",
    r", whose code --airport gives": "",
    r"use --tow-long-stays": "press Tow long stays in the Events tab",
    r"--profile realistic": "the realistic profile",
    r"use --keep \w+": "choose File > Keep left-out rows",
    r"After the last midnight, hours go on past 24": "After the last midnight, and marked with their day",
    r"To use one, give --(column|layer) \S+": "To use one, choose File > Open with preview.",
    r"name that with --crs": "name that in File > Open with preview",
    r" To keep one day, \w+ --.*": "",
}


def plain_label(text: str = "", *, wrap: bool = False, bold: bool = False) -> QLabel:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    label.setText(text)
    font = label.font()
    font.setBold(bold)
    label.setFont(font)
    return label


def headline_style(colour: str) -> str:
    """Return a style sheet for text that is a quarter larger than the user's font."""
    font = QFont()
    size = f"{1.25 * font.pointSizeF():.1f}pt" if font.pixelSize() < 0 else f"{1.25 * font.pixelSize():.0f}px"
    return f"color: {colour}; font-size: {size}"


def tooltip(text: str) -> str:
    return f"<p style='white-space: pre-wrap'>{html.escape(text)}</p>" if text else ""


def for_window(message: str) -> str:
    """Reword a message for the window, replacing or dropping its command-line options."""
    for pattern, instead in _IN_THE_WINDOW.items():
        message = re.sub(pattern, instead, message, flags=re.MULTILINE)
    return re.sub(rf";[^;\n]*{_FLAG}.*?(\.(?= [A-Z])|$)", ".", message, flags=re.MULTILINE)


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


def natural_order(name: str) -> str:
    """A key by which A9 sorts before A10."""
    return re.sub(r"\d+", lambda number: number[0].zfill(12), name)


def typed_time(text: str) -> float:
    """Parse a time that the user typed.

    Only a clock time is taken, since 1730 might be one or might be seconds.
    """
    if ":" not in text:
        raise InputError(f"write the time as HH:MM or HH:MM:SS, not {text!r}")
    if later := re.fullmatch(r"(.+?) *([-+]\d{1,3})d *", text):  # as `day_clock` writes it
        return parse_time(later[1]) + int(later[2]) * DAY_S
    return parse_time(text)


def typed_shift(text: str) -> float:
    """Parse signed minutes, such as +5 or -2:30, into seconds."""
    if (parts := re.fullmatch(r"([-+−]) *(\d{1,6})(?::([0-5]\d))?", text)) is None:
        raise InputError(f"write a shift as minutes, such as +5 or -2:30, not {text!r}")
    return (1 if parts[1] == "+" else -1) * (60 * int(parts[2]) + int(parts[3] or 0))


def typed_number(text: str) -> float:
    if (number := parse_number(text.strip(), "," if "," in text else ".")) is None:
        raise InputError(f"{text!r} is not a number")
    return number


class Hint(QLabel):
    """A quiet line of help."""

    def __init__(self, text: str = "") -> None:
        super().__init__(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setForegroundRole(QPalette.ColorRole.PlaceholderText)


class Complaint(QLabel):
    """Says why an entry was not taken, and takes no room otherwise."""

    def __init__(self, theme: Theme) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self._theme = theme
        theme.changed.connect(self._colour)
        self._colour()
        self.hide()

    def say(self, problem: str = "") -> None:
        self.setText(for_window(problem))
        self.setVisible(bool(problem))

    def _colour(self) -> None:
        colours = f"color: {self._theme.problem}; background: {self._theme.problem_paper}"
        self.setStyleSheet(f"QLabel {{ {colours}; padding: 5px }}")
