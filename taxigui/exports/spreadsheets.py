"""One row for each flight, as CSV or as an Excel workbook."""

import datetime
import io
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

from taxigui.analysis.fuel import fuel_assumptions
from taxigui.analysis.timings import DELAY_MEANING
from taxigui.errors import InputError
from taxigui.exports.columns import (
    EMISSION_COLUMNS,
    FIRST_COLUMNS,
    LATER_COLUMNS,
    Cell,
    Column,
    ExportRow,
    rows_of,
    schedule_columns,
)
from taxigui.files import PathLike, write_bytes, write_csv
from taxigui.formulas import guarded
from taxigui.model import Result, Scenario
from taxigui.model.times import DAY_S, clock, day_clock

_WIDEST_COLUMN = 50
_MOST_ROWS = 2**20 - 1
_SHAPES = {
    "text": "@",
    "date": "yyyy-mm-dd",
    "clock": "[hh]:mm:ss",
    "number": "0",
    "minutes": "0.0",
    "mass": "0.000",
}


def write_flight_table(scenario: Scenario, result: Result, path: PathLike) -> None:
    """Write the table of flight times, for programs.

    A workbook if the name ends in .xlsx, else CSV. What holds for all flights is in the first row.
    """
    rows = rows_of(scenario, result.plan)
    fuel = _once("fuel_assumptions", fuel_assumptions(scenario), rows)
    later = [*LATER_COLUMNS, *_towed_to(rows), *EMISSION_COLUMNS]
    _write([*FIRST_COLUMNS, *fuel, *_credit(scenario, rows), *later], rows, path)


def write_schedule(scenario: Scenario, result: Result, path: PathLike) -> None:
    """Write the planned schedule, for people. A workbook has its notes on a second sheet."""
    rows = rows_of(scenario, result.plan)
    notes = (f"Planned with the {scenario.rules.profile} profile.", DELAY_MEANING, fuel_assumptions(scenario))
    _write(
        [*schedule_columns(), *_towed_to(rows), *_credit(scenario, rows), *EMISSION_COLUMNS],
        rows,
        path,
        notes,
        for_excel=True,
    )


def write_table(path: PathLike, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write plain text and numbers, a row at a time: a workbook if the name ends in .xlsx, else CSV."""
    if not is_workbook(path):
        write_csv(path, header, ([guarded(v) if isinstance(v, str) else v for v in row] for row in rows))
        return
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": True, "nan_inf_to_errors": True}) as book:
        sheet = book.add_worksheet("Table")
        sheet.set_column(0, len(header) - 1, 14)
        sheet.freeze_panes(1, 0)
        sheet.write_row(0, 0, header, book.add_format({"bold": True, "bottom": 1}))
        for y, row in enumerate(rows, 1):
            require_room(path, y)
            for x, value in enumerate(row):
                if value is None or isinstance(value, int | float):
                    sheet.write(y, x, value)
                else:
                    sheet.write_string(y, x, str(value))
    write_bytes(path, content.getvalue())


def is_workbook(path: PathLike) -> bool:
    return Path(path).suffix.lower() == ".xlsx"


def require_room(path: PathLike, rows: int) -> None:
    if rows > _MOST_ROWS and is_workbook(path):
        raise InputError(f"{path}: a workbook holds at most {_MOST_ROWS:,} rows; name a .csv file instead")


def _towed_to(rows: list[ExportRow]) -> list[Column]:
    return [Column("to_stand", "text", lambda row: row.flight.to_stand)] * any(r.flight.is_tow for r in rows)


def _credit(scenario: Scenario, rows: list[ExportRow]) -> list[Column]:
    return _once("attribution", scenario.network.attribution, rows)


def _once(name: str, text: str, rows: list[ExportRow]) -> list[Column]:
    return [Column(name, "text", lambda row: text if row is rows[0] else "")] if text else []


def _write(
    columns: list[Column],
    rows: list[ExportRow],
    path: PathLike,
    notes: Sequence[str] = (),
    *,
    for_excel: bool = False,
) -> None:
    if is_workbook(path):
        write_bytes(path, _workbook(columns, rows, notes))
    else:
        cells = ([_csv_cell(column, column.value(row)) for column in columns] for row in rows)
        write_csv(path, [column.name for column in columns], cells, for_excel=for_excel)


def _csv_cell(column: Column, value: Cell) -> str:
    if value is None:
        return ""
    if isinstance(value, str | datetime.date):
        return guarded(str(value))
    if column.kind in ("clock", "time"):
        return clock(value) if column.kind == "clock" else day_clock(value)
    return f"{_rounded(column, value) + 0.0:.12g}"


def _rounded(column: Column, number: float) -> float:
    return round(number, 5 if column.kind == "mass" else 2)


def _workbook(columns: list[Column], rows: list[ExportRow], notes: Sequence[str]) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Flights")
        heading = book.add_format({"bold": True, "bottom": 1})
        style = cache(lambda shape: book.add_format({"num_format": shape}))
        for x, column in enumerate(columns):
            values = [column.value(row) for row in rows]
            sheet.write_string(0, x, column.name, heading)
            for y, value in enumerate(values, 1):
                if value is None or value == "":
                    continue
                if isinstance(value, datetime.date):
                    sheet.write_datetime(y, x, value, style(_SHAPES["date"]))
                elif isinstance(value, str):
                    sheet.write_string(y, x, value, style(_SHAPES["text"]))
                elif column.kind not in ("clock", "time"):
                    sheet.write_number(y, x, _rounded(column, value), style(_SHAPES[column.kind]))
                elif value < 0:  # Excel cannot show a time before midnight of the first day
                    sheet.write_string(y, x, _csv_cell(column, value), style(_SHAPES["text"]))
                else:
                    day = day_clock(value)[len("00:00:00") :]
                    shape = _SHAPES.get(column.kind, f'hh:mm:ss"{day}"' if day else "hh:mm:ss")
                    sheet.write_number(y, x, round(value) / DAY_S, style(shape))
            least = 11 if column.kind in ("date", "time") else 8
            widest = max(least, len(column.name) + 2, *(len(v) for v in values if isinstance(v, str)))
            sheet.set_column(x, x, min(widest + 2, _WIDEST_COLUMN))
        sheet.freeze_panes(1, 1 + [column.name for column in columns].index("flight"))
        sheet.autofilter(0, 0, len(rows), len(columns) - 1)
        if notes:
            book.add_worksheet("Notes").write_column(0, 0, notes)
    return content.getvalue()
