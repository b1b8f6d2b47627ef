"""The form for one more procedure. Clicks on the map write its text, and the map shows what it means."""

from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from taxigui.gui.widgets.text import Hint, tooltip
from taxigui.model import Procedure

EVERY_FLOW = "Every flow"


class _Guide(NamedTuple):
    title: str
    example: str
    how: str


_STANDS = "Click the stands, or Ctrl+drag a box round them"
_GUIDES = {
    "one-way": _Guide("One-way taxiway", "NB from NE to NF", "Click where it begins, then where it ends."),
    "forbid": _Guide(
        "Forbidden taxiway", "NB between NE and NF", "Click each stretch. Shift+click takes a whole taxiway."
    ),
    "route": _Guide(
        "Standard route",
        "C* to 15L via NB WB",
        "Click the stands, each taxiway in turn, and the runway near its threshold. For arrivals, click the "
        "runway first.",
    ),
    "runway": _Guide(
        "Runway for some flights", "15L", "Say which flights, and click each runway near its threshold."
    ),
    "exits": _Guide(
        "Exit shares",
        "26L: NE 60%, NF 40%",
        "Click each exit where it leaves the runway, then change the shares in the text.",
    ),
    "pushback": _Guide(
        "Pushback direction",
        "C1 C2 facing east",
        f"{_STANDS}. Then click two points, in the direction that aircraft are to face.",
    ),
    "stands": _Guide("Stands for some flights", "C*", f"Say which flights. {_STANDS}."),
    "drive-out": _Guide("Drive-out stands", "A1 A2", f"Aircraft leave these with no pushback. {_STANDS}."),
    "flow": _Guide(
        "Flow: runways used together",
        "depart 15L 15R; arrive 26L 27; tailwind 5 kt",
        "Name it. Click each take-off runway near its threshold, and Shift+click each landing runway.",
    ),
}
_FLIGHTS = (
    "Such as: departures; airline UA DL; size E F; wingspan over 52 m; type B73*; class heavy; fix LFK; "
    "destination ORD; bearing 180 to 270; stand C*; terminal C"
)


class ProcedureForm(QWidget):
    changed = Signal()
    submitted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.rule, self.flow, self.hint = QComboBox(), QComboBox(), Hint()
        self.name = QLineEdit(placeholderText="Such as West")
        self.flights, self.what = (
            QLineEdit(placeholderText="All, or such as: airline UA; size E F"),
            QLineEdit(),
        )
        self.flights.setToolTip(tooltip(_FLIGHTS))
        for rule, guide in _GUIDES.items():
            self.rule.addItem(guide.title, rule)
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        fields = (self.rule, self.flow, self.name, self.flights, self.what)
        for title, field in zip(("New rule", "In flow", "Name", "Flights", "What"), fields, strict=True):
            field.setAccessibleName(title)
            self._form.addRow(title, field)
        self._form.addRow(self.hint)
        for line in (self.name, self.flights, self.what):
            line.textChanged.connect(self.changed)
            line.returnPressed.connect(self.submitted)
        self.flow.currentIndexChanged.connect(self.changed)
        self.rule.currentIndexChanged.connect(self._guide)
        self._guide()

    @property
    def procedure(self) -> Procedure:
        """Raises `InputError` if a field that it needs is blank."""
        rule, what = self.rule.currentData(), self.what.text().strip()
        if rule in ("flow", "drive-out"):
            return Procedure(rule, what, self.name.text().strip() if rule == "flow" else "")
        return Procedure(rule, what, self.flow.currentData() or "", self.flights.text().strip())

    def _guide(self) -> None:
        guide = _GUIDES[rule := self.rule.currentData()]
        for field in (self.flow, self.flights):
            self._form.setRowVisible(field, rule not in ("flow", "drive-out"))
        self._form.setRowVisible(self.name, rule == "flow")
        self.what.clear()
        self.what.setPlaceholderText(f"Such as {guide.example}")
        self.hint.setText(f"{guide.how} A right click takes back a click.")
