"""The key to the map's colours."""

from PySide6.QtWidgets import QLabel

from taxigui.gui.theme import Theme


def legend(theme: Theme) -> QLabel:
    entries = (
        ("●", theme.departure, "departure"),
        ("●", theme.arrival, "arrival"),
        ("○", theme.holding, "held at stand"),
        ("▬", theme.crossing, "crossing"),
    )
    label = QLabel(
        "&emsp;".join(f"<b style='color: {colour}'>{mark}</b> {name}" for mark, colour, name in entries)
    )
    label.setToolTip(
        "A hollow aircraft is waiting. A runway takes the colour of the flight that occupies it."
    )
    label.setContentsMargins(8, 0, 8, 0)
    return label
