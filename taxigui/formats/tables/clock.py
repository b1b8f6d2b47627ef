"""A table's times: their units, the order of their dates, and the columns that give their days."""

import re
from collections.abc import Sequence
from dataclasses import replace

from taxigui.errors import InputError
from taxigui.formats.parsing.numbers import decimal_mark
from taxigui.formats.parsing.tables import Row
from taxigui.formats.tables.columns import Columns
from taxigui.formats.tables.days import CellFault, RowDays, date_cells
from taxigui.formats.tables.options import AmbiguousInput, ask
from taxigui.formats.tables.stamps import Stamp
from taxigui.formats.tables.times import TimeReader, date_order, number_format, stated_format, stated_order


class Clock:
    """Raises `AmbiguousInput` where the cells can be read two ways. `notices` tell what was assumed.

    Bare numbers are judged by the columns `timed`, unless `unit` says what they count. A `native` table has
    seconds unless it plainly does not. `numbers` are more cells that show the decimal mark, and `dates`
    those that show the order of day and month.
    """

    def __init__(
        self,
        columns: Columns,
        timed: Sequence[int] = (),
        *,
        native: bool = False,
        unit: str | None = None,
        numbers: Sequence[str] = (),
        dates: Sequence[str] = (),
        decimal: str | None = None,
    ) -> None:
        self._columns, options, header = columns, columns.options, columns.header
        self.notices: list[str] = []
        timed = timed or columns.time_columns()
        cells = {i: [cell for row in columns.body if (cell := row.cell(i))] for i in columns.time_columns()}
        times = [cell for index in timed for cell in cells[index]]
        try:
            decimal = options.decimal_mark or decimal or _decimal([*times, *numbers], columns.table.separator)
            if not (unit := options.time_format or unit):
                unit, notice = number_format(times, header[timed[0]] if timed else "", decimal, native=native)
                self.notices += filter(None, [notice])
            order = options.date_order or stated_order(header)
            self.reader = TimeReader(
                unit, decimal, order or date_order(dates or date_cells(columns), options)
            )
            self.days = RowDays(columns, self.reader)
        except AmbiguousInput as question:
            raise question.showing(columns.preview) from None
        self._readers = {
            index: replace(self.reader, number_format=stated)
            for index in (() if options.time_format else cells)
            if (stated := stated_format(header[index], cells[index]))
        }

    def read(self, row: Row, column: int) -> Stamp:
        """Read the time in the cell alone, by its heading's unit and zone. Raises `CellFault`."""
        try:
            stamp = self._readers.get(column, self.reader).read(row.cell(column))
        except InputError as error:
            raise CellFault(column, str(error)) from None
        is_utc = stamp.zone_s is None and self._columns.meanings[column].is_utc
        return stamp._replace(zone_s=0) if is_utc else stamp

    def dated(self, row: Row, column: int, kind: str = "") -> Stamp:
        """Read a time, with the day that other columns give, if the cell has none."""
        if (stamp := self.read(row, column)).day:
            return stamp
        return stamp._replace(day=self.days.day(row, kind, self._columns.meanings[column].state)[0])


def _decimal(numbers: Sequence[str], separator: str) -> str:
    if mark := decimal_mark(numbers, separator):
        return mark
    example = next(cell for cell in numbers if re.fullmatch(r"[+-]?\d+[.,]\d{3}", cell))
    raise ask(f"in {example} the mark may set off decimals or thousands", "decimal", ("point", "comma"))
