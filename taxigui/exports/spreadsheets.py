"""One row for each flight, as CSV or as an Excel workbook."""

import io
from collections.abc import Callable
from pathlib import Path
from typing import Literal, NamedTuple

from taxigui.analysis.flight_times import FlightTimes, flight_times
from taxigui.analysis.fuel import fuel_assumptions
from taxigui.files import PathLike, write_bytes, write_csv
from taxigui.formulas import guarded
from taxigui.model import Result, Scenario
from taxigui.model.times import DAY_S, clock

TABLE_VERSION = 1
_WIDEST_COLUMN = 50

Cell = str | float | None


class Column(NamedTuple):
    name: str
    kind: Literal["text", "clock", "number"]
    value: Callable[[FlightTimes], Cell]


COLUMNS = (
    Column("flight", "text", lambda t: t.flight.id),
    Column("kind", "text", lambda t: t.flight.kind),
    Column("airline", "text", lambda t: t.flight.airline),
    Column("type", "text", lambda t: t.flight.type),
    Column("class", "text", lambda t: t.flight.wake_class),
    Column("stand", "text", lambda t: t.flight.stand),
    Column("runway", "text", lambda t: t.flight.runway),
    Column("tobt", "clock", lambda t: t.tobt_s),
    Column("tsat", "clock", lambda t: t.tsat_s),
    Column("ttot", "clock", lambda t: t.ttot_s),
    Column("runway_exit", "clock", lambda t: t.runway_exit_s),
    Column("in_block", "clock", lambda t: t.in_block_s),
    Column("taxi_s", "number", lambda t: t.taxi_s),
    Column("hold_s", "number", lambda t: t.hold_s),
    Column("wait_s", "number", lambda t: t.wait_s),
    Column("late_s", "number", lambda t: t.late_s),
    Column("distance_m", "number", lambda t: t.distance_m),
    Column("route", "text", lambda t: ", ".join(t.route)),
    Column(
        "crossings", "text", lambda t: ", ".join(f"{c.runway} at {clock(c.start_s)}" for c in t.crossings)
    ),
    Column("ctot", "clock", lambda t: t.flight.ctot),
    Column("fuel_kg", "number", lambda t: t.burn.fuel_kg),
    Column("co2_kg", "number", lambda t: t.burn.co2_kg),
    Column("version", "number", lambda _: TABLE_VERSION),
)


def write_flight_table(scenario: Scenario, result: Result, path: PathLike) -> None:
    """A workbook if the name ends in .xlsx, else CSV. What holds for all flights is in the first row."""
    times = list(flight_times(scenario, result.plan).values())
    assumed = fuel_assumptions(scenario)
    columns = [*COLUMNS, Column("fuel_assumptions", "text", lambda t: assumed if t is times[0] else "")]
    if credit := scenario.network.attribution:
        columns.append(Column("attribution", "text", lambda t: credit if t is times[0] else ""))
    if Path(path).suffix.lower() == ".xlsx":
        write_bytes(path, _workbook(columns, times))
    else:
        rows = ([_csv_cell(column, column.value(each)) for column in columns] for each in times)
        write_csv(path, [column.name for column in columns], rows)


def _csv_cell(column: Column, value: Cell) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return guarded(value)
    return clock(value) if column.kind == "clock" else f"{round(value, 2) + 0.0:.12g}"


def _workbook(columns: list[Column], times: list[FlightTimes]) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Flights")
        heading = book.add_format({"bold": True, "bottom": 1})
        shapes = {"text": "@", "clock": "[hh]:mm:ss", "number": "0"}
        styles = {kind: book.add_format({"num_format": shape}) for kind, shape in shapes.items()}
        for x, column in enumerate(columns):
            values, style = [column.value(each) for each in times], styles[column.kind]
            sheet.write_string(0, x, column.name, heading)
            for y, value in enumerate(values, 1):
                if value is None or value == "":
                    continue
                if isinstance(value, str):
                    sheet.write_string(y, x, value, style)
                elif column.kind != "clock":
                    sheet.write_number(y, x, round(value, 2), style)
                elif value < 0:  # Excel cannot show a time before midnight of the first day
                    sheet.write_string(y, x, clock(value), styles["text"])
                else:
                    sheet.write_number(y, x, round(value) / DAY_S, style)
            widest = max(8, len(column.name) + 2, *(len(v) for v in values if isinstance(v, str)))
            sheet.set_column(x, x, min(widest + 2, _WIDEST_COLUMN))
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(times), len(columns) - 1)
    return content.getvalue()
