"""Every colour of the window."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication


@dataclass(frozen=True)
class Theme:
    scheme: Qt.ColorScheme = Qt.ColorScheme.Light
    window: str = "#f5f6f8"
    paper: str = "#ffffff"
    border: str = "#d5d9df"
    text: str = "#1d2530"
    muted: str = "#66707d"
    accent: str = "#1f62c9"
    good: str = "#17753f"
    warning: str = "#9a5b00"
    warning_paper: str = "#fff1cf"
    problem: str = "#c5262c"
    problem_paper: str = "#fde3e3"

    ground: str = "#eef2ea"
    apron: str = "#e0e3e4"
    terminal: str = "#b9c1cd"
    pavement: str = "#d0d4d8"
    link: str = "#8a939e"
    protected_link: str = "#c98b6b"
    runway: str = "#4a515b"
    marking: str = "#ffffff"
    stand: str = "#6d7886"
    taxiway_sign: str = "#f6e7a6"

    departure: str = "#1f62c9"
    arrival: str = "#0b8a5c"
    crossing: str = "#e8590c"
    holding: str = "#d49400"
    selected: str = "#b0249c"

    def of_flight(self, is_departure: bool) -> str:
        return self.departure if is_departure else self.arrival

    def apply(self, app: QApplication) -> None:
        app.setStyle("Fusion")
        app.styleHints().setColorScheme(self.scheme)
        role = QPalette.ColorRole
        palette = QPalette(QColor(self.window), QColor(self.window))
        for colour, roles in (
            (self.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
            (self.paper, (role.Base, role.HighlightedText, role.ToolTipBase)),
            (self.window, (role.AlternateBase,)),
            (self.muted, (role.PlaceholderText,)),
            (self.accent, (role.Highlight, role.Accent)),
        ):
            for each in roles:
                palette.setColor(each, QColor(colour))
        for each in (role.WindowText, role.Text, role.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, each, faded(self.text, 0.35))
        app.setPalette(palette)


def faded(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result
