"""A row's aircraft type and wake class."""

import re
from collections.abc import Callable

from taxigui.formats.parsing.tables import Row
from taxigui.formats.schedules.columns import ScheduleColumns
from taxigui.formats.schedules.values import wake_class_named
from taxigui.model.aircraft import aircraft_type, names_a_family
from taxigui.model.wake import WakeTable, usual_class

_NESTED = re.compile(r"""['"]: *['"]([^'"]+)""")


class RowAircraft:
    def __init__(self, layout: ScheduleColumns, remark: Callable[[str, Row], None]) -> None:
        self._layout, self._remark = layout, remark
        letters = {layout.cell(row, "class").upper() for row in layout.body}
        self._letter_l = "small" if letters & {"M", "J"} and "S" not in letters else "large"
        self._is_l_doubtful = not letters & {"M", "J", "S"}

    def type(self, row: Row, kind: str) -> str:
        """Return the row's aircraft type, from the first column that names a known one."""
        if texts := self._layout.texts(row, "type", kind) or self._layout.texts(row, "type"):
            # An API's nested cell goes from the general to the exact: {'iataMain': '737', 'iataSub': '73H'}.
            texts = [name for text in texts for name in _NESTED.findall(text)[::-1] or [text]]
            return next(filter(aircraft_type, texts), texts[0])
        text = self._layout.text(row, "class", kind)
        return text if len(text) > 2 and "757" not in text and aircraft_type(text) else ""

    def class_named(self, row: Row, text: str, table: WakeTable) -> str:
        if text.upper() == "L" and self._is_l_doubtful and "L" not in table:
            self._remark("Class L was read as large; for ICAO's light use --wake icao", row)
        return wake_class_named(text, table, self._letter_l)

    def wake_class(self, row: Row, kind: str, given: str, table: WakeTable) -> str:
        """The class that is given, or else that of the type."""
        aircraft = aircraft_type(text := self.type(row, kind))
        if aircraft and names_a_family(text):
            self._remark(f"Type {text} could be several models, and was taken as {aircraft.code}", row)
        elif text and not aircraft and given:
            self._remark(f"Type {text} is not known, so it gives no size or fuel flow", row)
        if given:
            return given
        if aircraft:
            return aircraft.wake_class(table)
        cause = f"type {text} is not known" if text else "neither class nor type is given"
        self._remark(f"Wake class {usual_class(table)} was assumed, since {cause}", row)
        return usual_class(table)
