"""Telling how a flight table was read."""

from collections.abc import Iterator

from taxigui.formats.parsing.tables import Table
from taxigui.formats.schedules.columns import FALLING_BACK, Layout
from taxigui.formats.schedules.headings import FIELDS, USUAL, side_of
from taxigui.formats.schedules.options import ELSEWHERE, ScheduleOptions, left_out_notice
from taxigui.formats.schedules.row_times import MOVES
from taxigui.formats.schedules.rows import RowReader
from taxigui.messages import listed, listed_rows
from taxigui.model import ARRIVAL, DEPARTURE


def encoding_notices(table: Table, options: ScheduleOptions) -> Iterator[str]:
    if "cp1252" in table.encoding and not options.encoding:
        yield f"The text was taken to be {table.encoding}; if names look wrong, use --encoding."


def layout_notices(layout: Layout) -> Iterator[str]:
    inferred = []
    for field in FIELDS:
        name = field.replace("_", " ")
        kinds = [side] if (side := side_of(field)) else [DEPARTURE, ARRIVAL]
        by_kind = (tuple(layout.columns(field, kind)) for kind in kinds)
        for first, *others in dict.fromkeys(filter(None, by_kind)):
            if others and field != "status":
                use = "only where it is blank" if field in FALLING_BACK else "not at all"
                rest = listed((layout.header[index] for index in others), most=4)
                yield f"Column {layout.header[first]} gives the {name}; {rest} was used {use}."
            elif layout.meanings[first].fit != USUAL and field != "status":
                inferred.append(f"{layout.header[first]} as the {name}")
    if inferred:
        yield f"Columns were read by their words: {listed(inferred, most=20)}."
    used = {index for columns in layout.candidates.values() for index in columns}
    unused = [index for index in range(len(layout.header)) if index not in used]
    if names := [layout.header[index] for index in unused if any(row.cell(index) for row in layout.body)]:
        yield f"Columns not used: {listed(names)}. To use one, give --column FIELD=HEADING."
    if "id" not in layout:
        yield "No column gives flight ids, so flights are named by kind and row."


def row_notices(reader: RowReader) -> Iterator[str]:
    for rows, numbers in reader.left_out.items():
        yield left_out_notice("movements at other airports" if rows == ELSEWHERE else rows, numbers, rows)
    for remark, numbers in reader.remarks.items():
        way_out = " To keep one day, use --midnight same-day." if remark in MOVES else ""
        yield f"{remark}: {listed_rows(numbers)}.{way_out}"
