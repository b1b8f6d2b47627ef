import codecs
import csv
import datetime
from dataclasses import replace

import openpyxl
import pytest

from taxigui import solve
from taxigui.exports.columns import FIRST_COLUMNS
from taxigui.exports.spreadsheets import write_flight_table, write_schedule
from taxigui.model import Scenario
from taxigui.model.times import DAY_S
from tests.analysis.test_closures import FLIGHT, airport


@pytest.fixture
def planned():
    """It leaves a minute before the second day's midnight, and taxis 200 s round a closure."""
    flight = replace(FLIGHT, time=2 * DAY_S - 60, tail="N1")
    scenario = Scenario(airport([("A", "IN")]), (flight,), first_day=datetime.date(2026, 5, 31))
    return scenario, solve(scenario, method="fcfs")


def test_a_row_has_its_date_its_delay_and_no_paragraph(planned, tmp_path):
    write_schedule(*planned, path := tmp_path / "planned.csv")
    [row] = csv.DictReader(path.read_text("utf-8-sig").splitlines())
    wanted = {"date": "2026-06-01", "tail": "N1", "scheduled": "23:59:00", "ttot": "00:02:20 +1d"}
    assert row.items() >= (wanted | {"unimpeded_min": "2.67", "delay_min": "0.67"}).items()
    assert row.keys() >= {column.name for column in FIRST_COLUMNS} and max(map(len, row.values())) < 30


def test_a_workbook_has_true_dates_and_times(planned, tmp_path):
    write_schedule(*planned, path := tmp_path / "planned.xlsx")
    book = openpyxl.load_workbook(path)
    cell = {heading.value: below for heading, below in book["Flights"].iter_cols()}
    assert cell["date"].value.date() == datetime.date(2026, 6, 1)
    assert cell["scheduled"].value == datetime.time(23, 59) and "+1d" in cell["ttot"].number_format
    assert "Fuel is an estimate" in book["Notes"]["A3"].value


def test_only_the_csv_for_people_has_the_mark_that_excel_needs(planned, tmp_path):
    write_schedule(*planned, people := tmp_path / "planned.csv")
    write_flight_table(*planned, programs := tmp_path / "table.csv")
    assert people.read_bytes().startswith(codecs.BOM_UTF8) and programs.read_bytes().startswith(b"flight,")
