"""Telling how a flight table was read."""

from collections.abc import Iterator

from taxigui.formats.parsing.tables import Table
from taxigui.formats.schedules.options import ScheduleOptions, left_out_notice
from taxigui.formats.schedules.row_times import MOVES
from taxigui.formats.schedules.rows import RowReader
from taxigui.messages import listed_rows


def encoding_notices(table: Table, options: ScheduleOptions) -> Iterator[str]:
    if "cp1252" in table.encoding and not options.encoding:
        yield f"The text was taken to be {table.encoding}; if names look wrong, use --encoding."


def row_notices(reader: RowReader) -> Iterator[str]:
    for rows, numbers in reader.left_out.items():
        yield left_out_notice(rows, numbers, rows)
    for remark, numbers in reader.remarks.items():
        way_out = " To keep one day, use --midnight same-day." if remark in MOVES else ""
        yield f"{remark}: {listed_rows(numbers)}.{way_out}"
