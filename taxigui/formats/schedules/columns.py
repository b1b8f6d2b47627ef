"""A schedule's columns, and what their arrangement tells of its rows."""

from taxigui.formats.parsing.tables import Row, plain
from taxigui.formats.tables.columns import Columns
from taxigui.formats.tables.values import is_blank
from taxigui.model import ARRIVAL, DEPARTURE

NATIVE = {"id", "kind", "class", "time"}


class ScheduleColumns(Columns):
    def time_columns(self, kind: str = "") -> list[int]:
        fields = ("time", f"{kind}_time") if kind else ("time", "departure_time", "arrival_time")
        return list(dict.fromkeys(index for field in fields for index in self.candidates.get(field, ())))

    def own_time(self, row: Row, kind: str) -> int | None:
        """The row's best time among the columns that are only for this kind of flight."""
        columns = (index for index in self.time_columns(kind) if self.meanings[index].side == kind)
        return next((index for index in columns if not is_blank(row.cell(index))), None)

    @property
    def lists_arrival_first(self) -> bool:
        """Return whether the arrival's time comes first, as in a row for a visit and not for a trip."""
        arrival, departure = (self.candidates.get(f"{kind}_time") for kind in (ARRIVAL, DEPARTURE))
        return bool(arrival and departure and arrival[0] < departure[0])

    @property
    def is_native(self) -> bool:
        return all(plain(self.heading(field)) == field and field in self for field in NATIVE)
