"""Every colour of the window, light and dark, and the units that it shows."""

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from taxigui.gui.widgets.units import DisplayUnit, unit

MODES = {"system": Qt.ColorScheme.Unknown, "light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}


class _Colour:
    def __init__(self, light: str, dark: str) -> None:
        self._light, self._dark = light, dark

    def __get__(self, theme: "Theme", owner: type) -> str:
        return self._dark if theme.is_dark else self._light


class Theme(QObject):
    """Whatever keeps a colour or a unit, in a style sheet or a picture, takes it again on `changed`."""

    changed = Signal()

    window = _Colour("#f5f6f8", "#23272e")
    paper = _Colour("#ffffff", "#181b20")
    border = _Colour("#d5d9df", "#3a404a")
    text = _Colour("#1d2530", "#e4e8ee")
    muted = _Colour("#66707d", "#9aa4b1")
    accent = _Colour("#1f62c9", "#5c9dff")
    simulated = _Colour("#5f3dc4", "#b197fc")
    good = _Colour("#17753f", "#58cf8a")
    warning = _Colour("#9a5b00", "#f0b650")
    warning_paper = _Colour("#fff1cf", "#453714")
    problem = _Colour("#c5262c", "#ff7378")
    problem_paper = _Colour("#fde3e3", "#4b2226")

    ground = _Colour("#eef2ea", "#14191b")
    apron = _Colour("#dfe2e4", "#252b31")
    terminal = _Colour("#97a3b6", "#2f3a55")
    pavement = _Colour("#b7bec7", "#5f6975")
    centre_line = _Colour("#f7e27a", "#d9bd4a")
    link = _Colour("#7d8793", "#7f8a98")
    protected_link = _Colour("#c0714a", "#d08a62")
    hold_line = _Colour("#b8321f", "#f0725e")
    runway = _Colour("#454c56", "#78828f")
    marking = _Colour("#ffffff", "#f2f4f7")
    stand = _Colour("#6d7886", "#8792a1")
    taxiway_sign = _Colour("#f6e7a6", "#4d4318")

    departure = _Colour("#1f62c9", "#66a6ff")
    arrival = _Colour("#0b8a5c", "#3fd39b")
    tow = _Colour("#7a4a21", "#d9a877")
    crossing = _Colour("#e8590c", "#ff8c42")
    holding = _Colour("#d49400", "#f2c14b")
    selected = _Colour("#b0249c", "#f07ae0")
    parked = _Colour("#4a5b75", "#9fb0c9")
    ghost = _Colour("#5d5a78", "#b9b5d8")
    heat_low = _Colour("#f9d648", "#8c7a22")
    heat_high = _Colour("#b3121f", "#ff4d4d")

    def __init__(self, mode: str = "light") -> None:
        super().__init__()
        self.mode, self.is_dark = mode, mode == "dark"
        self.in_feet = False

    def unit(self, metric: str) -> DisplayUnit:
        """What is shown for `m`, `m/s` or any other metric unit."""
        return unit(metric, self.in_feet)

    def set_in_feet(self, in_feet: bool) -> None:
        self.in_feet = in_feet
        self.changed.emit()

    def of_flight(self, kind: str) -> str:
        return str(getattr(self, kind))

    def apply(self, app: QApplication) -> None:
        app.setStyle("Fusion")
        app.styleHints().colorSchemeChanged.connect(self._recolour)
        self.set_mode(self.mode)

    def set_mode(self, mode: str) -> None:
        """Choose one of `MODES`. Anything else, as from damaged settings, follows the system."""
        self.mode = mode if mode in MODES else "system"
        QApplication.styleHints().setColorScheme(MODES[self.mode])
        self._recolour()

    def _recolour(self) -> None:
        scheme = QApplication.styleHints().colorScheme() if self.mode == "system" else MODES[self.mode]
        self.is_dark = scheme == Qt.ColorScheme.Dark
        role = QPalette.ColorRole
        palette = QPalette(QColor(self.border if self.is_dark else self.window), QColor(self.window))
        for colour, roles in (
            (self.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
            (self.paper, (role.Base, role.HighlightedText, role.ToolTipBase)),
            (self.window, (role.AlternateBase,)),
            (self.muted, (role.PlaceholderText,)),
            (self.accent, (role.Highlight, role.Accent, role.Link)),
        ):
            for each in roles:
                palette.setColor(each, QColor(colour))
        for each in (role.WindowText, role.Text, role.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, each, faded(self.text, 0.35))
        QApplication.setPalette(palette)
        for widget in QApplication.allWidgets():
            if sheet := widget.styleSheet():  # such a widget keeps its old palette until it is styled again
                widget.setStyleSheet(sheet)
        self.changed.emit()


def faded(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def blend(first: str, second: str, share: float) -> QColor:
    """The colour that lies this share of the way from the first to the second."""
    a, b = QColor(first), QColor(second)
    channels = ((a.red(), b.red()), (a.green(), b.green()), (a.blue(), b.blue()))
    red, green, blue = (round(start + share * (end - start)) for start, end in channels)
    return QColor(red, green, blue)
